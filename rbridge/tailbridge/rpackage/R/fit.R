# R matches a name partially only before the dots, so an option `c` is never taken for `confidence`.
tail_fit <- function(x, method = "auto", k = NULL, ..., confidence = 0.95, seed = 0,
                     threshold = NULL, dates = NULL, censored = NULL, counts = NULL) {
  plain <- is.null(dates) && is.null(censored) && is.null(counts)
  x <- if (plain) as_data(x) else tail_sample(x, dates, censored, counts)
  settings <- as_settings(list(
    method = method, k = k, threshold = threshold, confidence = confidence, seed = seed, ...
  ))
  fit <- call_python("fit", x = x, settings = settings)
  structure(c(fit, list(x = x, settings = settings)), class = "tail_fit")
}

# What Python needs to rebuild the fit, and to see that it rebuilt the same one.
recipe <- function(fit) {
  if (!inherits(fit, "tail_fit")) {
    refuse("This takes the result of tail_fit(), not a value of class ", class(fit)[1], ".")
  }
  list(x = fit$x, settings = fit$settings, gamma = fit$gamma$value, k = fit$k, curve = fit[["curve"]])
}

coef.tail_fit <- function(object, ...) {
  c(gamma = object$gamma$value, alpha = object$alpha$value)
}

nobs.tail_fit <- function(object, ...) object$n

confint.tail_fit <- function(object, parm = c("gamma", "alpha"), level = object$confidence, ...) {
  refuse_extra(...)
  known <- names(coef(object))
  if (is.numeric(parm)) parm <- known[parm]
  if (length(parm) == 0 || !all(parm %in% known)) {
    refuse("Only gamma and alpha have intervals; give one of them as parm.")
  }
  if (!identical(level, object$confidence)) {
    level <- as_settings(list(level = level))[["level"]]
    object <- call_python("at_confidence", fit = recipe(object), level = level)
  }
  limits <- t(vapply(object[parm], function(each) c(each$low, each$high), numeric(2)))
  colnames(limits) <- paste(labels_of(50 + c(-50, 50) * object$confidence), "%")
  limits
}

print.tail_fit <- function(x, ...) {
  show_lines(x$text)
  invisible(x)
}

summary.tail_fit <- function(object, q = c(0.99, 0.999), ...) {
  refuse_extra(...)
  notes <- character()
  measures <- withCallingHandlers(
    list(quantile = quantile(object, q), expected_shortfall = expected_shortfall(object, q)),
    tailcore_warning = function(note) {
      notes <<- union(notes, conditionMessage(note))
      invokeRestart("muffleWarning")
    }
  )
  structure(c(list(fit = object), measures, list(notes = notes)), class = "summary.tail_fit")
}

print.summary.tail_fit <- function(x, digits = 4, ...) {
  print(x$fit)
  cat("\nQuantile (Value at Risk)\n")
  print(x$quantile, digits = digits)
  cat("\nExpected shortfall\n")
  print(x$expected_shortfall, digits = digits)
  if (length(x$notes) > 0) show_lines(c("", paste("Note:", x$notes)))
  invisible(x)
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
