# R's generics for models, on a fit.

coef.tail_fit <- function(object, ..., parameters = FALSE) {
  if (!isTRUE(parameters)) {
    return(c(gamma = object$gamma$value, alpha = object$alpha$value))
  }
  table <- parameter_table(object)
  values <- stats::setNames(table$value, table$parameter)
  # Those of the law, in the order of vcov().
  in_order <- rownames(object[["parameters"]])
  own <- setdiff(names(values), c("gamma", "alpha"))
  values[if (length(own) > 0 && all(own %in% in_order)) in_order else c(own, "gamma")]
}

nobs.tail_fit <- function(object, ...) object$n

confint.tail_fit <- function(object, parm = c("gamma", "alpha"), level = object$confidence, ...) {
  refuse_extra(...)
  known <- names(coef(object))
  if (is.numeric(parm)) parm <- known[parm]
  table <- if (all(parm %in% known)) index_table(object, level) else parameter_table(object, level)
  known <- union(known, table$parameter[!is.na(table$low)])
  if (length(parm) == 0 || !all(parm %in% known)) {
    listed <- paste(paste(utils::head(known, -1), collapse = ", "), "and", utils::tail(known, 1))
    refuse("Only ", listed, " have intervals; give one of them as parm.")
  }
  rows <- match(parm, table$parameter)
  labels <- paste(labels_of(50 + c(-50, 50) * level), "%")
  matrix(c(table$low[rows], table$high[rows]), ncol = 2, dimnames = list(parm, labels))
}

vcov.tail_fit <- function(object, ...) {
  found <- call_python("covariance", fit = recipe(object))
  matrix(found$matrix, length(found$names), dimnames = list(found$names, found$names))
}

logLik.tail_fit <- function(object, ...) {
  found <- call_python("likelihood", fit = recipe(object))
  structure(
    found$log_likelihood,
    df = found$degrees_of_freedom, nobs = found$observations, class = "logLik"
  )
}

as.data.frame.tail_fit <- function(x, ...) parameter_table(x)

# A row for gamma and one for alpha.
index_table <- function(fit, level) {
  if (!identical(level, fit$confidence)) {
    level <- as_settings(list(level = level))[["level"]]
    fit <- call_python("at_confidence", fit = recipe(fit), level = level)
  }
  estimate_rows(fit[c("gamma", "alpha")])
}

# Those two rows, and one for each other parameter of the law.
parameter_table <- function(fit, level = fit$confidence) {
  index <- index_table(fit, level)
  rbind(index, estimate_rows(call_python("parameters", fit = recipe(fit), level = level)))
}

estimate_rows <- function(estimates) {
  part <- function(name) vapply(estimates, `[[`, 0, name, USE.NAMES = FALSE)
  data.frame(
    parameter = as.character(names(estimates)),
    value = part("value"), low = part("low"), high = part("high")
  )
}
