tail_forecast <- function(losses, volatility = "gjr", ..., method = "auto", k = NULL,
                          confidence = 0.95, seed = 0, dates = NULL, horizon = 1) {
  tail <- as_settings(list(method = method, k = k, confidence = confidence, seed = seed, ...))
  settings <- c(as_settings(list(volatility = volatility, horizon = horizon)), tail)
  result <- call_python("forecast", x = as_losses(losses, dates), settings = settings)
  result$residuals <- structure(c(result$residuals, list(settings = tail)), class = "tail_fit")
  result$parameters <- unlist(result$parameters)
  if (!is.null(result[["after"]])) result$after <- utils::tail(with_dates(result)$dates, 1)
  structure(with_dates(result), class = "tail_forecast")
}

tail_backtest <- function(losses, model = "filtered", q = 0.99, window = 1000, refit = 1, ...,
                          volatility = "gjr", method = "auto", k = NULL, seed = 0, dates = NULL,
                          horizon = 1, var = NULL, shortfall = NULL) {
  settings <- as_settings(list(
    model = model, q = q, window = window, refit = refit, volatility = volatility,
    method = method, k = k, seed = seed, horizon = horizon, ...
  ))
  result <- call_python(
    "backtest", x = as_losses(losses, dates), settings = settings,
    var = as_column(var, "var"), shortfall = as_column(shortfall, "shortfall")
  )
  structure(with_dates(result), class = "tail_backtest")
}

as_losses <- function(losses, dates) {
  if (is.null(dates)) as_data(losses) else tail_sample(losses, dates)
}

with_dates <- function(result) {
  seconds <- result[["dates"]]
  if (!is.null(seconds)) {
    whole_days <- all(seconds %% 86400 == 0, na.rm = TRUE)
    result$dates <- if (whole_days) .Date(seconds / 86400) else .POSIXct(seconds, "UTC")
  }
  result
}

next_day <- function(forecast, name, at) {
  call_python(
    "next_day", fit = recipe(forecast$residuals), name = name, at = at,
    mean = forecast$mean, sigma = forecast$sigma, noise = forecast$noise,
    horizon = forecast[["horizon"]], chances = forecast[["chances"]], sums = forecast[["sums"]]
  )
}

quantile.tail_forecast <- function(x, ...) quantile.tail_fit(x, ...)

print.tail_forecast <- function(x, ...) print.tail_fit(x)

print.tail_backtest <- function(x, ...) print.tail_fit(x)

as.data.frame.tail_backtest <- function(x, ...) {
  columns <- list(
    date = x$dates, loss = x$losses, value_at_risk = x$value_at_risk,
    expected_shortfall = x$expected_shortfall, hit = x$is_hit
  )
  as.data.frame(Filter(Negate(is.null), columns))
}

plot.tail_forecast <- function(x, q = 0.99, ...) {
  if (length(q) != 1) refuse("q has ", length(q), " values; give one.")
  at_risk <- x$mean + x$sigmas * quantile(x$residuals, q)$value
  draw_losses(x, at_risk, paste("Fitted Value at Risk", percent(q)), ...)
  invisible(x)
}

plot.tail_backtest <- function(x, ...) {
  draw_losses(x, x$value_at_risk, paste0("Value at Risk ", percent(x$probability), ", ", x$model), ...)
  invisible(x)
}

draw_losses <- function(result, at_risk, title, ...) {
  losses <- result$losses
  dated <- !is.null(result$dates) && !anyNA(result$dates)
  days <- if (dated) result$dates else seq_along(losses)
  open_plot(list(
    xlim = range(days), ylim = range(0, losses[losses > 0], at_risk, finite = TRUE), main = title,
    xlab = if (dated) "Date" else "Day", ylab = "Loss", xaxt = "n"
  ), ...)
  graphics::Axis(days, side = 1)
  graphics::lines(days, pmax(losses, 0), type = "h", col = "grey75")
  graphics::lines(days, at_risk, col = line_colour, lwd = 1.5)
  hit <- losses > at_risk
  graphics::points(days[hit], losses[hit], col = mark_colour, pch = 16, cex = 0.8)
}
