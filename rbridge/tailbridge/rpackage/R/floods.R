# The events of a dated series, each as a sample that knows its time observed.

tail_peaks <- function(x, threshold = NULL, run_length = NULL, dates = NULL) {
  events_of("peaks", x, dates, list(threshold = threshold, run_length = run_length))
}

tail_annual_maxima <- function(x, year_start = 1, dates = NULL, least_coverage = 0.85) {
  settings <- list(year_start = year_start, least_coverage = least_coverage)
  events_of("annual_maxima", x, dates, settings)
}

tail_annual_minima <- function(x, year_start = 4, dates = NULL, least_coverage = 0.85) {
  settings <- list(year_start = year_start, least_coverage = least_coverage)
  events_of("annual_minima", x, dates, settings)
}

tail_over_duration <- function(x, days, total = FALSE, dates = NULL) {
  events_of("over_duration", x, dates, list(days = days, total = total))
}

events_of <- function(name, x, dates, settings) {
  x <- if (is.null(dates)) as_data(x) else tail_sample(x, dates)
  as_sample(call_python(name, x = x, settings = as_settings(settings)), has_nominal_dates(x))
}

tail_design_life <- function(fit, years, life) {
  years <- as_plain(years, "years")
  if (length(years) == 0 || is.character(years)) refuse("Give at least one number for years.")
  life <- as_settings(list(life = life))[["life"]]
  chances <- call_python("design_life", fit = recipe(fit), years = years, life = life)$chance
  stats::setNames(chances, paste0(labels_of(years), "-year"))
}
