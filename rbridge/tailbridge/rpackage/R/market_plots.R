# The plots of forecasts and backtests: the losses under their Value at Risk.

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

draw_losses <- function(.result, .at_risk, .main, ...) {
  style <- style_of(...)
  losses <- .result$losses
  dates <- .result[["dates"]]
  if (anyNA(dates)) dates <- NULL
  days <- dates %||% .result[["time"]] %||% seq_along(losses)
  open_plot(list(
    x = days, y = c(0, losses[losses > 0], .at_risk), main = .main, ylab = "Loss",
    xlab = if (!is.null(dates)) "Date" else if (is.null(.result[["time"]])) "Day" else "Time"
  ), ...)
  is_loss <- losses > 0
  draw(days[is_loss], losses[is_loss], "h", list(col = "grey75"))
  draw(days, .at_risk, style$type %||% "l", line_style(style, 1.5))
  hit <- losses > .at_risk
  draw(days[hit], losses[hit], "p", point_style(style, mark_colour, 16, 0.8))
}
