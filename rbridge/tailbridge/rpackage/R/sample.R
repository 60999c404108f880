# Values with what is known of them. Dates are held as seconds of local time from 1970.

tail_sample <- function(x, dates = NULL, censored = NULL, counts = NULL) {
  if (inherits(x, "tail_sample")) refuse("This is a sample already; leave out dates and the like.")
  as_sample(list(
    values = as_data(x), dates = as_seconds(dates),
    censored = as_plain(censored, "censored"), counts = as_plain(counts, "counts")
  ))
}

# The application reads, in a process of its own, so that it works wherever Python runs.
tail_read <- function(path = NULL, ..., example = NULL) {
  if (!is.null(path)) path <- path.expand(path)
  choices <- as_settings(list(path = path, example = example), list(...))
  route <- process_route(module = "tailgui._serve_r")
  read <- call_python("read", settings = choices, route = route)
  if (is.null(read[["groups"]])) as_sample(read) else lapply(read[["groups"]], as_sample)
}

as_sample <- function(parts) structure(parts, class = "tail_sample")

as_seconds <- function(dates) {
  if (is.null(dates) || is.character(dates) || is.factor(dates)) {
    as_plain(dates, "dates")
  } else if (inherits(dates, "Date")) {
    86400 * as.double(dates)
  } else if (inherits(dates, "POSIXt")) {
    as.double(as.POSIXct(format(dates, "%Y-%m-%d %H:%M:%S"), tz = "UTC"))
  } else if (is.numeric(dates) && all(dates %in% c(1:9999, NA))) {
    as.double(ISOdate(dates, 1, 1, 0))
  } else {
    refuse("The dates are neither dates nor whole years; convert them with as.Date().")
  }
}

as.data.frame.tail_sample <- function(x, ...) {
  columns <- list(date = x$dates, value = x$values, censored = x$censored, count = x$counts)
  if (is.numeric(columns$date)) columns$date <- .POSIXct(columns$date, "UTC")
  as.data.frame(Filter(Negate(is.null), columns))
}

print.tail_sample <- function(x, ...) {
  rows <- as.data.frame(x)
  cat("A sample of", format(nrow(rows), big.mark = ","), "rows, which starts:\n")
  print(rows[seq_len(min(6, nrow(rows))), , drop = FALSE], ...)
  invisible(x)
}
