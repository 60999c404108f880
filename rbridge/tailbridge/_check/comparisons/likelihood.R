# Fits with a trend or with history: by evd where it can, and by our own likelihood in base R.
# Both give the same list, whose functions take a point, which is a value for each covariate.

# The optimisers get covariates that are centred and rescaled, as they stall on calendar years.
standardiser <- function(columns) {
  centres <- vapply(columns, mean, 0)
  spreads <- vapply(columns, sd, 0)
  rows <- function(columns, count) {
    t((t(matrix(as.double(unlist(columns)), count, length(centres))) - centres) / spreads)
  }
  list(rows = rows, spreads = spreads)
}

require_a_maximum <- function(gamma) {
  if (gamma < -0.99) stop("The search ran to a gamma of -1, where the likelihood has no maximum.")
}

trend_p_value <- function(gain, slopes) pchisq(2 * max(gain, 0), slopes, lower.tail = FALSE)

location_trend <- function(fgev, series, record) {
  standard <- standardiser(record$covariates)
  unit <- sd(series)
  values <- (series - median(series)) / unit
  # A second search, from where the first ended, as one alone can stop short.
  search <- function(...) {
    count <- length(fgev(values, ...)$estimate)
    control <- list(reltol = 1e-14, ndeps = rep(1e-5, count), maxit = 1000)
    first <- fgev(values, ..., control = control)
    fgev(values, start = as.list(first$estimate), ..., control = control)
  }
  fit <- search(nsloc = as.data.frame(standard$rows(record$covariates, length(series))))
  gamma <- fit$param[["shape"]]
  require_a_maximum(gamma)
  slopes <- fit$estimate[1 + seq_along(record$covariates)]
  law <- function(point) {
    location <- fit$estimate[[1]] + sum(slopes * standard$rows(point, 1))
    list(location = median(series) + unit * location, scale = unit * fit$estimate[["scale"]])
  }
  steady <- tryCatch(search(), error = function(error) NULL)
  gain <- if (isTRUE(steady$param[["shape"]] > -0.99)) (steady$deviance - fit$deviance) / 2 else NA
  list(
    gamma = gamma, law = law, shifts = unit * slopes / standard$spreads, per_year = 1,
    spreads = standard$spreads, p_value = trend_p_value(gain, length(slopes)),
    log_likelihood = -fit$deviance / 2 - length(series) * log(unit),
    level = function(p, at) with(law(at), evd::qgev(p, location, scale, gamma, lower.tail = FALSE)),
    chance = function(x, at) with(law(at), evd::pgev(x, location, scale, gamma, lower.tail = FALSE))
  )
}

# (1 + gamma z)^(-1 / gamma), which is 0 above an upper endpoint and infinite below a lower one.
intensity <- function(x, law, gamma) {
  z <- (x - law$location) / law$scale
  if (abs(gamma) < 1e-12) exp(-z) else exp(-log1p(pmax(gamma * z, -1)) / gamma)
}

# The simplex copes with the endpoints, and the gradient method finishes what it leaves.
highest_point <- function(height, start) {
  cost <- function(theta) if (is.finite(found <- height(theta))) -found else 1e300
  best <- list(par = start, value = Inf)
  for (round in 1:20) {
    before <- best$value
    best <- optim(best$par, cost, control = list(reltol = 1e-10, maxit = 500))
    control <- list(reltol = 1e-15, ndeps = rep(1e-6, length(start)), maxit = 200)
    best <- tryCatch(optim(best$par, cost, method = "BFGS", control = control), error = function(e) best)
    if (before - best$value < 1e-9) {
      return(best)
    }
  }
  stop("The search for the likelihood's maximum did not settle.")
}

# Every year or peak as the range that it lay in. An exact value has two equal ends.
observed_ranges <- function(series, censored, record, rows) {
  high <- if (is.null(record[["high"]])) series else pmax(series, record$high, na.rm = TRUE)
  high[censored] <- Inf
  seen <- list(low = series[rows], high = high[rows], columns = lapply(record$covariates, `[`, rows))
  for (period in record[["periods"]]) {
    quiet <- setdiff(period[1]:period[2], record$years)
    seen$low <- c(seen$low, rep(-Inf, length(quiet)))
    seen$high <- c(seen$high, rep(period[3], length(quiet)))
    # The year is the only covariate that such a year can have.
    seen$columns <- lapply(seen$columns, c, quiet)
  }
  seen
}

# Maxima follow the GEV. Peaks are a point process if their location moves, and otherwise their
# excesses over u follow the generalized Pareto law. See Coles (2001), chapters 3, 4, 6 and 7.
own_likelihood <- function(method, kind, series, censored, record, k, u) {
  is_maximum <- method != "gpd"
  watched <- record[["watched"]]
  is_process <- !is.null(watched)
  seen <- observed_ranges(series, censored, record, rev(order(series, censored))[seq_len(k)])
  exact <- seen$low == seen$high
  standard <- standardiser(seen$columns)
  rows <- standard$rows(seen$columns, length(exact))
  watched_rows <- if (is_process) standard$rows(watched$covariates, length(watched$years))
  unit <- if (is_maximum) sd(seen$low[exact]) else mean(seen$low - u)
  rate <- if (is_process) k / sum(watched$years) else 1
  centre <- if (is_maximum) median(seen$low[exact]) else u + unit * log(rate)

  fit_with <- function(kind) {
    sizes <- c(
      gamma = method != "gumbel", location = is_maximum || is_process, scale = 1,
      shifts = ncol(rows) * kind %in% c("location", "both"),
      stretches = ncol(rows) * kind %in% c("scale", "both", "proportional")
    )
    parts <- factor(rep(names(sizes), sizes), names(sizes))
    law <- function(own, rows) {
      along <- function(slopes) if (length(slopes) > 0) drop(rows %*% slopes) else numeric(nrow(rows))
      growth <- exp(along(own$stretches))
      location <- centre + unit * (sum(own$location) + along(own$shifts))
      if (kind == "proportional") location <- location * growth
      list(location = location, scale = unit * exp(own$scale) * growth)
    }
    height <- function(theta) {
      own <- split(theta, parts)
      gamma <- sum(own$gamma)
      if (gamma < -1) {
        return(-Inf)
      }
      laws <- law(own, rows)
      low <- intensity(seen$low, laws, gamma)
      total <- sum((1 + gamma) * log(low[exact]) - log(laws$scale[exact] / unit))
      if (is_maximum) total <- total - sum(low[exact])
      if (!all(exact)) {
        high <- intensity(seen$high, laws, gamma)[!exact]
        low <- low[!exact]
        total <- total + sum(if (is_maximum) log(-expm1(high - low)) - high else log(low - high))
      }
      if (!is_process) {
        return(total)
      }
      # Given the number of peaks, so that without a trend it is the generalized Pareto law's.
      expected <- sum(watched$years * intensity(u, law(own, watched_rows), gamma))
      total - expected - k * (log(rate) - 1)
    }
    best <- highest_point(height, numeric(sum(sizes)))
    own <- split(best$par, parts)
    require_a_maximum(sum(own$gamma))
    list(
      gamma = sum(own$gamma), law = function(point) law(own, standard$rows(point, 1)),
      shifts = unit * own$shifts / standard$spreads, stretches = own$stretches / standard$spreads,
      log_likelihood = -best$value - sum(exact) * log(unit)
    )
  }

  fit <- fit_with(if (is.null(kind)) "none" else kind)
  if (!is.null(kind)) {
    steady <- tryCatch(fit_with("none")$log_likelihood, error = function(error) NA)
    slopes <- length(c(fit$shifts, fit$stretches))
    fit$p_value <- trend_p_value(fit$log_likelihood - steady, slopes)
  }
  per_year <- if (is_maximum || is.null(record[["per_year"]])) 1 else record$per_year
  # From the law's intensity to the chance of one value.
  share <- if (is_process) 1 / per_year else k / length(series)
  require_above <- function(x) {
    if (!is_maximum && x < u) stop("The level lies below the threshold, where the law says nothing.")
    x
  }
  level <- function(p, at) {
    y <- -log(if (is_maximum) -log1p(-p) else p / share)
    reach <- if (fit$gamma == 0) y else expm1(fit$gamma * y) / fit$gamma
    require_above(with(fit$law(at), location + scale * reach))
  }
  chance <- function(x, at) {
    found <- intensity(require_above(x), fit$law(at), fit$gamma)
    if (is_maximum) -expm1(-found) else min(share * found, 1)
  }
  c(fit, list(level = level, chance = chance, per_year = per_year, spreads = standard$spreads))
}

level_change <- function(fit, at, column) {
  step <- replace(0 * at, column, 1e-4 * fit$spreads[column])
  p <- 0.01 / fit$per_year
  (fit$level(p, at + step) - fit$level(p, at - step)) / (2 * step[column])
}

former_period <- function(fit, first, at) {
  period <- 1 / (fit$per_year * fit$chance(fit$level(0.01 / fit$per_year, first), at))
  if (period > 1e5 || period * fit$per_year <= 1) {
    stop("The level lies too near an end of the law for an optimiser to settle its period.")
  }
  period
}
