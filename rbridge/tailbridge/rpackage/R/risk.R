# One row for each value of `at`, named as `label` names it.
measure <- function(fit, name, at, label, settings = list()) {
  at <- as_plain(at, "The argument")
  if (length(at) == 0 || is.character(at)) refuse("Give at least one number for ", name, ".")
  columns <- if (inherits(fit, "tail_forecast")) {
    next_day(fit, name, at)
  } else {
    call_python("measure", fit = recipe(fit), name = name, at = at, settings = settings)
  }
  data.frame(columns, row.names = make.unique(label(at)))
}

percent <- function(q) paste0(labels_of(100 * q), "%")

quantile.tail_fit <- function(x, q = c(0.99, 0.999), ..., probs = q) {
  refuse_extra(...)
  if (!missing(q) && !missing(probs)) refuse("q and probs are the same argument; give one of them.")
  measure(x, "quantile", probs, percent)
}

expected_shortfall <- function(fit, q = c(0.99, 0.999)) {
  measure(fit, "expected_shortfall", q, percent)
}

exceedance_probability <- function(fit, level) {
  measure(fit, "exceedance_probability", level, function(level) paste(">", labels_of(level)))
}

return_level <- function(fit, years, per_year = NULL) {
  label <- function(years) paste0(labels_of(years), "-year")
  measure(fit, "return_level", years, label, as_settings(list(per_year = per_year)))
}

tail_measure <- function(fit, name, at) {
  measure(fit, as_settings(list(name = name))[["name"]], at, labels_of)
}
