# R matches a name partially only before the dots, so an option `c` is never taken for `confidence`.
tail_fit <- function(x, method = "auto", k = NULL, ..., confidence = 0.95, seed = 0,
                     threshold = NULL, dates = NULL, censored = NULL, counts = NULL,
                     high = NULL, historic = NULL, covariates = NULL, trend = NULL, at = NULL,
                     truncated_at = NULL, period = NULL, exposure = NULL, as_of = NULL) {
  known <- without_null(list(
    dates = dates, censored = censored, counts = counts,
    high = high, historic = historic, covariates = covariates,
    truncated_at = truncated_at, period = period, exposure = exposure, as_of = as_of
  ))
  x <- if (length(known) == 0) as_data(x) else do.call(tail_sample, c(list(x), known), quote = TRUE)
  settings <- as_settings(list(
    method = method, k = k, threshold = threshold, confidence = confidence, seed = seed, ...
  ))
  settings <- c(settings, as_settings(without_null(list(trend = trend))))
  settings[["at"]] <- as_point(at)
  as_fit(call_python("fit", x = x, settings = settings), x, settings)
}

# The dot keeps a covariate named `f` or `fit` from being taken for the fit.
tail_at <- function(.fit, ...) {
  known <- recipe(.fit)
  stated <- list(...)
  if (length(stated) == 1 && is.null(names(stated))) stated <- stated[[1]]
  if (length(stated) == 0) refuse("Say where to read the trend, as in tail_at(fit, year = 2050).")
  fit <- call_python("at", fit = known, at = as_point(stated))
  known$settings[["at"]] <- fit$trend$at
  as_fit(fit, known$x, known$settings)
}

as_fit <- function(fit, x, settings) {
  part <- function(name) vapply(fit$parameters, function(each) each[[name]], 0, USE.NAMES = FALSE)
  fit$parameters <- data.frame(
    value = part("value"), low = part("low"), high = part("high"), row.names = names(fit$parameters)
  )
  if (!is.null(fit[["trend"]])) {
    fit$trend[c("at", "first")] <- lapply(fit$trend[c("at", "first")], unlist)
  }
  structure(c(fit, list(x = x, settings = settings)), class = "tail_fit")
}

# A list keeps its names on the way to Python, which a vector does not.
as_point <- function(at) {
  if (is.null(at)) {
    return(NULL)
  }
  labels <- if (is.null(names(at))) character(length(at)) else enc2utf8(names(at))
  is_number <- function(each) is.numeric(each) && length(each) == 1
  if (length(at) == 0 || !all(vapply(at, is_number, NA)) || anyNA(labels) || anyDuplicated(labels)) {
    refuse("at must be one number, or one for each name, as in c(year = 2050, SOI = 0).")
  }
  stats::setNames(lapply(at, as.double), labels)
}

# What Python needs to rebuild the fit, and to see that it rebuilt the same one.
recipe <- function(fit) {
  if (!inherits(fit, "tail_fit")) {
    refuse("This takes the result of tail_fit(), not a value of class ", class(fit)[1], ".")
  }
  list(x = fit$x, settings = fit$settings, gamma = fit$gamma$value, k = fit$k, curve = fit[["curve"]])
}

print.tail_fit <- function(x, ...) {
  show_lines(x$text)
  invisible(x)
}

summary.tail_fit <- function(object, q = c(0.99, 0.999), ...) {
  refuse_extra(...)
  structure(c(list(fit = object), risk_tables(object, q)), class = "summary.tail_fit")
}

# The quantiles and expected shortfalls, with their warnings as notes.
risk_tables <- function(object, q) {
  notes <- character()
  measures <- withCallingHandlers(
    list(quantile = quantile(object, q), expected_shortfall = expected_shortfall(object, q)),
    tailcore_warning = function(note) {
      notes <<- union(notes, conditionMessage(note))
      invokeRestart("muffleWarning")
    }
  )
  c(measures, list(notes = notes))
}

print.summary.tail_fit <- function(x, digits = 4, ...) {
  print(x$fit)
  show_risk_tables(x, digits)
  invisible(x)
}

show_risk_tables <- function(x, digits) {
  cat("\nQuantile (Value at Risk)\n")
  print(x$quantile, digits = digits)
  cat("\nExpected shortfall\n")
  print(x$expected_shortfall, digits = digits)
  if (length(x$notes) > 0) show_lines(c("", paste("Note:", x$notes)))
}

show_lines <- function(lines, wrap = TRUE) {
  if (!l10n_info()[["UTF-8"]]) {
    greek <- c(gamma = "\u03b3", alpha = "\u03b1", rho = "\u03c1", beta = "\u03b2")
    for (name in names(greek)) lines <- gsub(greek[[name]], name, lines, fixed = TRUE)
  }
  width <- max(getOption("width"), 80)
  long <- wrap & nchar(lines) > width
  lines <- as.list(lines)
  lines[long] <- lapply(lines[long], strwrap, width, exdent = 2)
  writeLines(unlist(lines))
}

labels_of <- function(numbers) trimws(formatC(numbers, digits = 12, format = "fg"))

# A law for annual maxima or minima has no threshold.
fits_every_value <- function(fit) {
  fit$k == fit$n && fit$method != "gpd" && !identical(fit[["events"]][["kind"]], "peaks")
}
