# Methods for broom's tidy() and glance(). NA stands for a figure that the method does not have.

unless_refused <- function(value) tryCatch(value, tailcore_input_error = function(error) NULL)

tidy.tail_fit <- function(x, conf.int = TRUE, conf.level = x$confidence, ...) {
  table <- parameter_table(x, conf.level)
  covariance <- unless_refused(vcov(x))
  errors <- if (is.null(covariance)) numeric() else sqrt(diag(covariance))
  # The delta method, for alpha = 1/gamma.
  errors[["alpha"]] <- unname(errors["gamma"]) * x$alpha$value^2
  tidied <- data.frame(
    term = table$parameter, estimate = table$value, std.error = unname(errors[table$parameter]),
    conf.low = table$low, conf.high = table$high
  )
  if (conf.int) tidied else tidied[1:3]
}

glance.tail_fit <- function(x, ...) {
  likelihood <- unless_refused(logLik(x))
  of_likelihood <- function(read) if (is.null(likelihood)) NA_real_ else as.double(read(likelihood))
  data.frame(
    method = x$method, gamma = x$gamma$value, k = x$k,
    threshold = if (fits_every_value(x)) NA_real_ else x$threshold,
    df = of_likelihood(function(each) attr(each, "df")), logLik = of_likelihood(identity),
    AIC = of_likelihood(stats::AIC), BIC = of_likelihood(stats::BIC), nobs = nobs(x)
  )
}

tidy.tail_forecast <- function(x, ...) {
  data.frame(term = names(coef(x)), estimate = unname(coef(x)))
}

glance.tail_forecast <- function(x, ...) {
  data.frame(
    volatility = x$volatility, horizon = x[["horizon"]] %||% 1L, mean = x$mean, sigma = x$sigma,
    gamma = x$residuals$gamma$value, converged = x$converged, nobs = length(x$losses)
  )
}

tidy.tail_backtest <- function(x, ...) {
  tests <- backtest_tests(x)
  data.frame(test = rownames(tests), statistic = tests$statistic, p.value = tests$p)
}

glance.tail_backtest <- function(x, ...) {
  data.frame(x[c("model", "probability", "days", "hits", "due", "quantile_loss", "zone", "passed")])
}
