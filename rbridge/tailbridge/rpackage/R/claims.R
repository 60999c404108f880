tail_layer <- function(fit, limit, attachment, per_year = NULL, aggregate_deductible = 0,
                       reinstatements = NULL, reinstatement_cost = 0, aggregate_limit = NULL) {
  terms <- as_terms(
    limit, attachment, aggregate_deductible, reinstatements, reinstatement_cost, aggregate_limit
  )
  found <- call_python(
    "layer",
    fit = recipe(fit), terms = terms,
    per_year = as_settings(list(per_year = per_year))[["per_year"]]
  )
  data.frame(found$columns, row.names = make.unique(unlist(found$names)))
}

tail_past_years <- function(fit, limit, attachment, aggregate_deductible = 0,
                            reinstatements = NULL, aggregate_limit = NULL) {
  terms <- as_terms(limit, attachment, aggregate_deductible, reinstatements, 0, aggregate_limit)
  found <- call_python("past_years", fit = recipe(fit), terms = terms)
  labels <- make.unique(unlist(found$names))
  tables <- Map(function(label, years) data.frame(layer = label, years), labels, found$tables)
  years <- do.call(rbind, unname(tables))
  # A factor keeps the layers in their order in tables and plots.
  years$layer <- factor(years$layer, labels)
  years
}

# A column for each term, with a row for each layer.
as_terms <- function(limit, attachment, aggregate_deductible, reinstatements, reinstatement_cost,
                     aggregate_limit) {
  or_unlimited <- function(term) if (is.null(term)) Inf else term
  terms <- list(
    limit = or_unlimited(limit),
    attachment = attachment,
    aggregate_deductible = aggregate_deductible,
    reinstatements = or_unlimited(reinstatements),
    reinstatement_cost = reinstatement_cost,
    aggregate_limit = or_unlimited(aggregate_limit)
  )
  count <- max(lengths(terms))
  for (name in names(terms)) {
    if (!is.numeric(terms[[name]]) || !length(terms[[name]]) %in% c(1, count)) {
      refuse(name, " must be one number, or one for each layer.")
    }
  }
  lapply(terms, function(term) rep_len(as.double(term), count))
}

tail_indexed <- function(x, inflation = NULL, index = NULL, as_of = NULL,
                         reporting_threshold = NULL) {
  if (!is.null(index) && (!is.numeric(index) || is.null(names(index)))) {
    refuse("The index must be numbers that are named by their years.")
  }
  x <- as_data(x)
  found <- call_python(
    "indexed",
    x = x, years = names(index), levels = as_plain(index, "index"),
    settings = as_settings(list(
      inflation = inflation, as_of = as_of, reporting_threshold = reporting_threshold
    ))
  )
  message(paste(unlist(found$notes), collapse = "\n"))
  as_sample(found$sample, has_nominal_dates(x))
}
