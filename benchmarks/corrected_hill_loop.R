# The baseline of simulation.py: a loop over runs that computes only the corrected Hill path, with
# its rho (tau = 0) and beta, and sums its errors. Each run is vectorised over k.
# Arguments: "plain" or "evt0", the parent ("frechet", "ev" or "student"), its parameter, n, runs.
# Prints the seconds on the clock, the least RMSE and the seconds of CPU.
arguments <- commandArgs(trailingOnly = TRUE)
parameter <- as.numeric(arguments[3])
gamma <- if (arguments[2] == "student") 1 / parameter else parameter
n <- as.integer(arguments[4])
runs <- as.integer(arguments[5])

plain <- function(x) {
  logs <- log(sort(x, decreasing = TRUE))
  m <- length(logs)
  k <- seq_len(m - 1)
  spacings <- k * (logs[k] - logs[k + 1])
  k1 <- floor(m^0.999)
  top <- seq_len(k1)
  excess <- logs[top] - logs[k1 + 1]
  squares <- excess * excess
  moments <- log(c(sum(excess), sum(squares) / 2, sum(squares * excess) / 6) / k1) / 1:3
  t <- (moments[1] - moments[2]) / (moments[2] - moments[3])
  rho <- -abs(3 * (t - 1) / (t - 3))
  decay <- (k / m)^-rho
  weights <- decay[top]
  weighted <- weights * spacings[top]
  d <- sum(weights) / k1
  beta <- (d * sum(spacings[top]) - sum(weighted)) / (d * sum(weighted) - sum(weights * weighted))
  cumsum(spacings) / k * (1 - beta / (1 - rho) * decay)
}
packaged <- function(x) evt0::mop(x, seq_len(length(x) - 1), 0, "RBMOP")$EVI
path <- if (arguments[1] == "plain") plain else packaged

study <- function(runs) {
  count <- total <- squares <- numeric(n - 1)
  for (run in seq_len(runs)) {
    x <- if (arguments[2] == "student") rt(n, parameter) else (-log(runif(n)))^-gamma
    if (arguments[2] == "student") x <- x[x > 0]
    if (arguments[2] == "ev") x <- (x[x > 1] - 1) / gamma
    error <- path(x) - gamma
    if (length(error) == n - 1) {
      count <- count + 1
    } else {
      count <- count + (seq_len(n - 1) <= length(error))
      error <- c(error, numeric(n - 1 - length(error)))
    }
    total <- total + error
    squares <- squares + error * error
  }
  min(sqrt(squares / count)[count == runs])
}

set.seed(1)
invisible(study(3))
seconds <- system.time(rmse <- study(runs))
cat(seconds[["elapsed"]], rmse, seconds[["user.self"]] + seconds[["sys.self"]], "\n")
