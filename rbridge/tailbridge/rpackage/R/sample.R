# Values with what is known of them. Dates are held as seconds of local time from 1970.

tail_sample <- function(x, dates = NULL, censored = NULL, counts = NULL,
                        high = NULL, historic = NULL, covariates = NULL,
                        truncated_at = NULL, period = NULL, exposure = NULL, as_of = NULL) {
  if (inherits(x, "tail_sample")) refuse("This is a sample already; leave out dates and the like.")
  x <- only_column(x)
  calendar <- calendar_of(x)
  columns <- list(censored = censored, counts = counts, high = high, truncated_at = truncated_at)
  require_same_dates(calendar, c(columns, list(covariates = covariates)))
  if (is.list(covariates)) require_same_dates(calendar, covariates)
  if (!is.null(dates)) calendar <- list(seconds = as_seconds(dates))
  parts <- list(
    values = if (!inherits(x, "Surv")) as_values(x), dates = calendar$seconds,
    censored = as_plain(censored, "censored"), counts = as_plain(counts, "counts"),
    high = as_column(high, "high"), covariates = as_covariates(covariates),
    historic = as_periods(historic), truncated_at = as_column(truncated_at, "truncated_at"),
    period = as_span(period), exposure = as_exposure(exposure),
    as_of = as_settings(list(as_of = as_of))[["as_of"]]
  )
  if (inherits(x, "Surv")) parts <- with_surv(parts, x)
  as_sample(parts, is_nominal = isTRUE(calendar$is_nominal))
}

# The time observed as text: FROM..TO, or its two ends.
as_span <- function(period) {
  if (is.null(period)) {
    return(NULL)
  }
  if (inherits(period, c("Date", "POSIXt"))) period <- format(period, "%Y-%m-%d")
  is_text <- is.character(period) || is.factor(period)
  if (!(is_text || is.numeric(period)) || anyNA(period) || !length(period) %in% c(2, if (is_text) 1)) {
    refuse('period must be text such as "2016..2025-03-31", two years, or two dates.')
  }
  enc2utf8(as.character(period))
}

# A data frame of year, exposure and share reported.
as_exposure <- function(exposure) {
  if (is.null(exposure)) {
    return(NULL)
  }
  if (is.matrix(exposure)) exposure <- as.data.frame(exposure)
  # tapply() and table() give an array of one dimension, which has names too.
  if (is.numeric(exposure) && !is.null(names(exposure))) {
    exposure <- list2DF(list(year = names(exposure), exposure = as.double(exposure)))
  }
  if (!is.data.frame(exposure) || !ncol(exposure) %in% 2:3 || nrow(exposure) == 0) {
    refuse(
      "exposure must be numbers that are named by their years, or a data frame of year, exposure ",
      "and perhaps the share reported."
    )
  }
  # A column with one of these names is that one, and the others follow in their order.
  parts <- c("year", "exposure", "reported")
  at <- match(parts, tolower(names(exposure)))
  at[is.na(at)] <- setdiff(seq_along(exposure), at)[seq_len(sum(is.na(at)))]
  years <- if (!is.na(at[1])) suppressWarnings(as.double(as.character(exposure[[at[1]]])))
  if (is.null(years) || !all(years %in% 1000:9999)) {
    refuse("exposure needs whole years such as 2024, as its names or its first column.")
  }
  if (anyDuplicated(years)) {
    refuse("exposure has ", years[anyDuplicated(years)], " twice; give each year once.")
  }
  column <- function(at, name) if (is.na(at)) 1 else as_column(exposure[[at]], name)
  data.frame(
    year = years, exposure = column(at[2], "The exposure"),
    reported = column(at[3], "The share reported")
  )
}

# A switch is a column of 0 and 1, and a column of nothing but NA is logical too.
as_column <- function(column, name) {
  if (is.null(column)) {
    return(NULL)
  }
  if (is_series(column)) column <- series_values(column, name)
  if (NCOL(column) > 1) refuse(name, " has several columns; give a single column.")
  if (!is.numeric(column) && !is.logical(column)) {
    refuse(name, " is of class ", class(column)[1], "; give a numeric vector.")
  }
  as.double(column)
}

as_covariates <- function(covariates) {
  if (length(covariates) == 0) {
    return(NULL)
  }
  if (is.matrix(covariates) && !is.null(colnames(covariates))) covariates <- as.data.frame(covariates)
  labels <- names(covariates)
  if (!is.list(covariates) || is.null(labels) || anyNA(labels) || !all(nzchar(labels))) {
    refuse("covariates need names; give a data frame, or a list such as list(SOI = values).")
  }
  if (anyDuplicated(labels)) {
    refuse("covariates has ", labels[anyDuplicated(labels)], " twice; give it once.")
  }
  columns <- Map(as_column, as.list(covariates), paste0("The covariate '", labels, "'"))
  stats::setNames(columns, enc2utf8(labels))
}

# A list of periods, each as text or as its first year, its last year and its threshold.
as_periods <- function(historic) {
  if (NROW(historic) == 0) {
    return(NULL)
  }
  if (is.character(historic) && !is.matrix(historic) || is.factor(historic)) {
    return(as.list(as_plain(historic, "historic")))
  }
  if (is.matrix(historic)) historic <- as.data.frame(historic)
  if (!is.list(historic)) historic <- as.list(historic)
  parts <- c("first", "last", "threshold")
  is_number <- function(each) is.numeric(each) && length(each) == 1
  if (all(parts %in% names(historic))) {
    historic <- historic[parts]
  } else if (!is.data.frame(historic) && !all(vapply(historic, is_number, NA))) {
    return(do.call(c, lapply(unname(historic), as_periods)))
  }
  rows <- unique(lengths(historic))
  if (length(historic) != 3 || !all(vapply(historic, is.numeric, NA)) || length(rows) != 1) {
    refuse(
      'historic must be text such as "1890-1929:18000", or the numbers first, last and threshold ',
      "of each period."
    )
  }
  lapply(seq_len(rows), function(row) vapply(historic, `[[`, 0, row, USE.NAMES = FALSE))
}

has_history <- function(x) {
  inherits(x, "tail_sample") && (length(x[["historic"]]) > 0 || !all(is.na(x[["high"]])))
}

# The application reads, in a process of its own, so that it works wherever Python runs.
tail_read <- function(path = NULL, ..., example = NULL) {
  if (!is.null(path)) path <- path.expand(path)
  choices <- as_settings(list(path = path, example = example), list(...))
  route <- process_route(module = "tailgui._serve_r")
  read <- call_python("read", settings = choices, route = route)
  if (is.null(read[["groups"]])) as_sample(read) else lapply(read[["groups"]], as_sample)
}

# Nominal dates only place each value in its year: see calendar_of().
as_sample <- function(parts, is_nominal = FALSE) {
  if (!is.null(parts[["exposure"]])) parts$exposure <- as.data.frame(parts$exposure)
  structure(parts, class = "tail_sample", nominal_dates = if (is_nominal) TRUE)
}

has_nominal_dates <- function(x) isTRUE(attr(x, "nominal_dates"))

as_seconds <- function(dates) {
  if (is.null(dates) || is.character(dates) || is.factor(dates)) {
    as_plain(dates, "dates")
  } else if (inherits(dates, "Date")) {
    86400 * as.double(dates)
  } else if (inherits(dates, c("yearmon", "yearqtr"))) {
    month_seconds(as.double(unclass(dates)))
  } else if (inherits(dates, "POSIXt")) {
    clock <- as.POSIXlt(dates)
    86400 * as.double(as.Date(clock)) + 3600 * clock$hour + 60 * clock$min + floor(clock$sec)
  } else if (is.numeric(dates) && all(dates %in% c(1:9999, NA))) {
    as.double(ISOdate(dates, 1, 1, 0))
  } else {
    refuse("The dates are neither dates nor whole years; convert them with as.Date().")
  }
}

as.data.frame.tail_sample <- function(x, ...) {
  columns <- list(date = x$dates, value = x$values, censored = x$censored, count = x$counts)
  if (has_nominal_dates(x)) {
    columns <- c(list(time = seconds_as_years(x$dates)), columns[-1])
  } else if (is.numeric(columns$date)) {
    columns$date <- .POSIXct(columns$date, "UTC")
  }
  # Any other part has one entry for each value, under the name that Python gives it.
  apart <- c(
    "dates", "values", "censored", "counts", "covariates", "historic", "about", "notes",
    "period", "exposure", "as_of"
  )
  columns <- without_null(c(columns, unclass(x)[setdiff(names(x), apart)], x[["covariates"]]))
  rows <- as.data.frame(columns, col.names = make.unique(names(columns)), check.names = FALSE)
  structure(rows, historic = x[["historic"]])
}

print.tail_sample <- function(x, ...) {
  rows <- as.data.frame(x)
  cat("A sample of", format(nrow(rows), big.mark = ","), "rows, which starts:\n")
  print(rows[seq_len(min(6, nrow(rows))), , drop = FALSE], ...)
  for (period in x[["historic"]]) {
    if (is.numeric(period)) period <- paste0(labels_of(period), c("-", ":", ""), collapse = "")
    cat("Historic period ", period, "\n", sep = "")
  }
  if (!is.null(x[["period"]])) cat("Observed ", paste(x$period, collapse = ".."), "\n", sep = "")
  if (!is.null(x[["exposure"]])) {
    priced <- if (!is.null(x[["as_of"]])) paste(", priced at that of", x$as_of)
    cat("Exposure for ", paste(unique(range(x$exposure$year)), collapse = " to "), priced, "\n", sep = "")
  }
  invisible(x)
}
