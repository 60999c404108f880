# R's generics, on a forecast and on a backtest.

quantile.tail_forecast <- function(x, ...) quantile.tail_fit(x, ...)

print.tail_forecast <- function(x, ...) print.tail_fit(x)

print.tail_backtest <- function(x, ...) print.tail_fit(x)

coef.tail_forecast <- function(object, ...) {
  c(mean = object$mean, object$parameters, gamma = object$residuals$gamma$value)
}

coef.tail_backtest <- function(object, ...) {
  tests <- backtest_tests(object)
  c(
    hits = object$hits, due = object$due, hit_rate = object$hits / object$days,
    quantile_loss = object$quantile_loss, stats::setNames(tests$p, paste0(rownames(tests), "_p"))
  )
}

backtest_tests <- function(backtest) {
  tests <- backtest[c("kupiec", "independence", "conditional_coverage", "shortfall")]
  data.frame(statistic = vapply(tests, `[[`, 0, "statistic"), p = vapply(tests, `[[`, 0, "p"))
}

summary.tail_forecast <- function(object, q = c(0.975, 0.99), ...) {
  refuse_extra(...)
  parts <- c(list(forecast = object, coefficients = coef(object)), risk_tables(object, q))
  structure(parts, class = "summary.tail_forecast")
}

print.summary.tail_forecast <- function(x, digits = 4, ...) {
  print(x$forecast)
  show_risk_tables(x, digits)
  invisible(x)
}

summary.tail_backtest <- function(object, ...) {
  refuse_extra(...)
  parts <- list(backtest = object, tests = backtest_tests(object), years = hits_by_year(object))
  structure(parts, class = "summary.tail_backtest")
}

hits_by_year <- function(backtest) {
  years <- if (!is.null(backtest[["time"]])) {
    floor(backtest$time)
  } else if (!is.null(backtest[["dates"]])) {
    as.POSIXlt(backtest$dates)$year + 1900
  }
  if (all(is.na(years))) {
    return(NULL)
  }
  hits <- split(backtest$is_hit, years)
  data.frame(
    year = as.integer(names(hits)), days = lengths(hits), hits = vapply(hits, sum, 0L),
    due = lengths(hits) * (1 - backtest$probability), row.names = NULL
  )
}

print.summary.tail_backtest <- function(x, digits = 4, ...) {
  print(x$backtest)
  cat("\nTests\n")
  print(x$tests, digits = digits)
  if (!is.null(x$years)) {
    cat("\nHits by year\n")
    print(x$years, digits = digits, row.names = FALSE)
  }
  invisible(x)
}

as.data.frame.tail_forecast <- function(x, ...) {
  as.data.frame(without_null(list(
    date = x[["dates"]], loss = x$losses, sigma = x$sigmas,
    residual = (x$losses - x$mean) / x$sigmas, time = x[["time"]]
  )))
}

as.data.frame.tail_backtest <- function(x, ...) {
  as.data.frame(without_null(list(
    date = x[["dates"]], loss = x$losses, value_at_risk = x$value_at_risk,
    expected_shortfall = x$expected_shortfall, hit = x$is_hit, time = x[["time"]]
  )))
}
