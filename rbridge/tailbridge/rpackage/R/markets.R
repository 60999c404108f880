tail_forecast <- function(losses, volatility = "gjr", ..., method = "auto", k = NULL,
                          confidence = 0.95, seed = 0, dates = NULL, horizon = 1) {
  tail <- as_settings(list(method = method, k = k, confidence = confidence, seed = seed, ...))
  settings <- c(as_settings(list(volatility = volatility, horizon = horizon)), tail)
  losses <- as_losses(losses, dates)
  result <- call_python("forecast", x = with_real_dates_only(losses), settings = settings)
  result$time <- nominal_time(losses)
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
  losses <- as_losses(losses, dates)
  result <- call_python(
    "backtest", x = with_real_dates_only(losses), settings = settings,
    var = beside_losses(var, "var", losses), shortfall = beside_losses(shortfall, "shortfall", losses)
  )
  result$time <- nominal_time(losses)[result$day_numbers]
  result$day_numbers <- NULL
  structure(with_dates(result), class = "tail_backtest")
}

as_losses <- function(losses, dates) {
  if (is.null(dates)) as_data(losses) else tail_sample(losses, dates)
}

# Forecasts and their warnings name days, which nominal dates would get wrong.
with_real_dates_only <- function(losses) {
  if (has_nominal_dates(losses)) losses$dates <- NULL
  losses
}

# What time() gives for each loss that is not missing, if the dates are nominal.
nominal_time <- function(losses) {
  if (has_nominal_dates(losses)) seconds_as_years(losses$dates[!is.na(losses$values)])
}

# The user's own forecasts, with the dates by which Python matches them to the losses.
beside_losses <- function(column, name, losses) {
  if (is.null(column)) {
    return(NULL)
  }
  column <- only_column(column)
  values <- as_column(column, name)
  calendar <- calendar_of(column)
  loss_dates <- if (inherits(losses, "tail_sample")) losses$dates
  if (is.null(calendar) || is.null(loss_dates)) {
    return(list(values = values))
  }
  if (calendar$is_nominal != has_nominal_dates(losses)) {
    refuse(
      "Of the losses and ", name, ", one has dates and the other only the times of a ts, so they ",
      "cannot be matched; give both the same dates, or give ", name, " as plain numbers."
    )
  }
  list(values = values, dates = calendar$seconds, loss_dates = loss_dates)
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
