# predict(): a risk measure as a data frame, at each row of newdata if the fit has a trend.

measure_arguments <- c(
  quantile = "q", expected_shortfall = "q", return_level = "years",
  exceedance_probability = "amount"
)

predict.tail_fit <- function(object, newdata = NULL, type = NULL, ..., q = NULL, years = NULL,
                             amount = NULL, per_year = NULL) {
  refuse_extra(...)
  given <- without_null(list(q = q, years = years, amount = amount))
  type <- measure_asked(object, type, names(given))
  argument <- measure_arguments[[type]]
  at <- given[[argument]] %||% switch(argument,
    q = c(0.99, 0.999), years = c(10, 100), amount = refuse("Give the amount that is exceeded.")
  )
  if (!is.numeric(at) || length(at) == 0) refuse("Give at least one number for ", argument, ".")
  if (!is.null(per_year) && argument != "years") refuse("per_year is only for return levels.")
  settings <- as_settings(without_null(list(per_year = per_year)))
  asked <- stats::setNames(list(as.double(at)), argument)
  if (is.null(newdata)) {
    return(list2DF(c(asked, measure(object, type, at, labels_of, settings))))
  }
  points <- as_points(newdata, object)
  found <- call_python(
    "predict",
    fit = recipe(object), points = points, name = type, at = as.double(at), settings = settings
  )
  list2DF(c(lapply(points, rep, each = length(at)), lapply(asked, rep, nrow(newdata)), found))
}

predict.tail_forecast <- function(object, q = c(0.99, 0.999), type = "quantile", ...) {
  refuse_extra(...)
  type <- one_of(type, c("quantile", "expected_shortfall"), "type")
  found <- measure(object, type, q, labels_of)
  list2DF(c(list(q = as.double(q)), found))
}

# Without a type, the argument that is given decides, and else the kind of data.
measure_asked <- function(fit, type, given) {
  if (length(given) > 1) refuse("Give only one of q, years and amount.")
  if (is.null(type)) {
    counts_events <- (fit[["events"]][["kind"]] %||% "values") != "values"
    argument <- if (length(given) == 1) given else if (counts_events) "years" else "q"
    return(names(measure_arguments)[match(argument, measure_arguments)])
  }
  type <- one_of(type, names(measure_arguments), "type")
  if (length(given) == 1 && given != measure_arguments[[type]]) {
    refuse('type = "', type, '" takes ', measure_arguments[[type]], ", not ", given, ".")
  }
  type
}

# The columns of newdata that the trend moves with.
as_points <- function(newdata, fit) {
  if (!is.data.frame(newdata)) {
    refuse("newdata must be a data frame of covariates; give probabilities as q = 0.99.")
  }
  wanted <- names(fit[["trend"]][["at"]])
  if (length(wanted) == 0) refuse("This fit has no trend; leave out newdata, or fit a trend.")
  if (nrow(newdata) == 0) refuse("newdata has no rows.")
  # As in the fit's covariates, the year may be written with capitals.
  names(newdata)[tolower(names(newdata)) == "year"] <- "year"
  lapply(stats::setNames(nm = wanted), function(name) {
    if (!name %in% names(newdata)) refuse("newdata needs the column '", name, "' of the trend.")
    column <- as_column(newdata[[name]], paste0("The column '", name, "' of newdata"))
    if (anyNA(column)) refuse("The column '", name, "' of newdata has missing values.")
    column
  })
}
