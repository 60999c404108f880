# The values and the dates of ts, zoo and xts series.

# A ts counts from 1 unless it is given a start, so only these times are taken for years.
earliest_year <- 1600
latest_year <- 2500

is_series <- function(x) inherits(x, c("ts", "zoo"))

# A series that was read from a file may come before its package and its methods are loaded.
load_series_package <- function(x) {
  package <- if (inherits(x, "xts")) "xts" else "zoo"
  if (!requireNamespace(package, quietly = TRUE)) {
    refuse("This series needs the package ", package, "; install it, or give a numeric vector.")
  }
}

series_values <- function(x, name) {
  if (NCOL(x) > 1) {
    refuse(name, " has several columns; choose one of the ", NCOL(x), ", as in x[, 1].")
  }
  if (inherits(x, "ts")) {
    return(as.vector(x))
  }
  load_series_package(x)
  drop(zoo::coredata(x))
}

# The `seconds` of each value, or NULL for data without dates. They are nominal where a series
# tells only how far into the year each value lies, as a ts of 260 trading days a year does.
calendar_of <- function(x) {
  if (inherits(x, "ts")) {
    return(calendar_of_years(as.double(stats::time(x)), stats::frequency(x)))
  }
  if (!inherits(x, "zoo")) {
    return(NULL)
  }
  load_series_package(x)
  index <- zoo::index(x)
  if (inherits(index, c("timeDate", "dates"))) index <- as.POSIXct(index, tz = "UTC")
  is_iso_text <- is.character(index) && all(grepl("^\\d{4}-\\d{2}-\\d{2}", index))
  if (is_iso_text || inherits(index, c("Date", "POSIXt", "yearmon", "yearqtr"))) {
    return(list(seconds = as_seconds(index), is_nominal = FALSE))
  }
  # as.zoo() keeps the times and the frequency of a ts.
  if (is.numeric(index) && !is.object(index)) calendar_of_years(index, attr(x, "frequency"))
}

calendar_of_years <- function(time, frequency) {
  if (length(time) == 0 || anyNA(time) || min(time) < earliest_year || max(time) >= latest_year) {
    return(NULL)
  }
  is_whole <- function(numbers) all(abs(numbers - round(numbers)) < 1e-4)
  if (is.null(frequency)) {
    return(if (is_whole(time)) list(seconds = month_seconds(time), is_nominal = FALSE))
  }
  if (is_whole(12 * time) && is_whole(12 / frequency)) {
    return(list(seconds = month_seconds(time), is_nominal = FALSE))
  }
  # Weeks, trading days, days and hours. A cycle of 7 or 24 values is not a year.
  if (round(frequency) %in% c(1, 4, 12, 52, 53, 240:262, 360:366, 8760:8784)) {
    # Rounding gives one time the same second in every window of a series.
    list(seconds = years_as_seconds(round(time * frequency, 3) / frequency), is_nominal = TRUE)
  }
}

# The first day of the month that a time in years stands for.
month_seconds <- function(time) {
  months <- round(12 * time)
  as.double(ISOdate(months %/% 12, months %% 12 + 1, 1, 0))
}

year_start <- function(years) {
  distinct <- unique(years)
  month_seconds(distinct)[match(years, distinct)]
}

years_as_seconds <- function(time) {
  years <- floor(time)
  round(year_start(years) + (time - years) * (year_start(years + 1) - year_start(years)))
}

seconds_as_years <- function(seconds) {
  years <- as.POSIXlt(.POSIXct(seconds, "UTC"))$year + 1900
  years + (seconds - year_start(years)) / (year_start(years + 1) - year_start(years))
}

# Columns are taken row by row, which would pair the wrong values of two series that differ.
require_same_dates <- function(calendar, columns) {
  for (name in names(columns)) {
    own <- if (!is.null(calendar)) calendar_of(columns[[name]])
    if (!is.null(own) && !identical(own$seconds, calendar$seconds)) {
      refuse(name, " has other dates than the data; merge the two series first.")
    }
  }
}
