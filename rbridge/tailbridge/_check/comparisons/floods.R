# Events, and the fits to annual maxima that no installed package gives.

# evd counts a run in rows, so missing times get rows of their own. They must be NA, as evd ends a
# cluster at once at -Inf.
on_a_grid <- function(sample, run_length) {
  known <- !is.na(sample$dates)
  seconds <- round(86400 * as.numeric(sample$dates[known]))
  seconds <- seconds - seconds[1]
  gaps <- diff(unique(seconds))
  run <- round(86400 * run_length)
  # A change of the clocks does not split a run of daily readings.
  if (median(gaps) >= 86400) run <- run + 3600
  divisor <- function(a, b) if (b == 0) a else divisor(b, a %% b)
  step <- Reduce(divisor, unique(gaps))
  # evd needs a run of at least one row, so an empty row then parts the readings.
  if (run < step) step <- run <- step / 2
  if (max(seconds) / step > 2e7) stop("The times are too irregular for evd's grid.")
  values <- rep(NA_real_, max(seconds) / step + 1)
  rows <- order(sample$series[known])
  values[seconds[rows] / step + 1] <- sample$series[known][rows]
  list(values = values, r = floor(run / step))
}

own_annual <- function(sample, events) {
  date <- as.POSIXlt(sample$dates)
  year <- 1900 + date$year + (events$year_start > 1 & date$mon + 1 >= events$year_start)
  kept <- !year %in% unlist(events$years_left_out)
  tapply(sample$series[kept], year[kept], if (events$kind == "annual-maxima") max else min)
}

own_gev_lmoments <- function(x) {
  x <- sort(x)
  b <- sapply(0:2, function(r) mean(x * choose(seq_along(x) - 1, r) / choose(length(x) - 1, r)))
  l2 <- 2 * b[2] - b[1]
  t3 <- (6 * b[3] - 6 * b[2] + b[1]) / l2
  g <- uniroot(function(g) 2 * (3^g - 1) / (2^g - 1) - 3 - t3, c(-30, 1), tol = 1e-13)$root
  scale <- l2 * g / ((2^g - 1) * gamma(1 - g))
  list(gamma = g, level = function(p) b[1] + scale * ((-log1p(-p))^-g - gamma(1 - g)) / g)
}

own_log_pearson3 <- function(x) {
  y <- log(x[x > 0])
  m <- length(y)
  skew <- m * sum((y - mean(y))^3) / ((m - 1) * (m - 2) * sd(y)^3)
  shape <- 4 / skew^2
  level <- function(p) {
    p <- p * length(x) / m
    if (p > 1 - 1e-13) {
      return(0)
    }
    exp(mean(y) + sd(y) * skew / 2 * (qgamma(p, shape, lower.tail = skew < 0) - shape))
  }
  list(gamma = if (skew > 0) sd(y) * skew / 2 else -1 / shape, level = level)
}
