tail_layer <- function(fit, limit, attachment, per_year = NULL, aggregate_deductible = 0,
                       reinstatements = NULL, reinstatement_cost = 0) {
  terms <- list(
    limit = if (is.null(limit)) Inf else limit,
    attachment = attachment,
    aggregate_deductible = aggregate_deductible,
    reinstatements = if (is.null(reinstatements)) Inf else reinstatements,
    reinstatement_cost = reinstatement_cost
  )
  count <- max(lengths(terms))
  for (name in names(terms)) {
    if (!is.numeric(terms[[name]]) || !length(terms[[name]]) %in% c(1, count)) {
      refuse(name, " must be one number, or one for each layer.")
    }
  }
  found <- call_python(
    "layer",
    fit = recipe(fit),
    terms = lapply(terms, function(term) rep_len(as.double(term), count)),
    per_year = as_settings(list(per_year = per_year))[["per_year"]]
  )
  data.frame(found$columns, row.names = make.unique(unlist(found$names)))
}

tail_indexed <- function(x, inflation = NULL, index = NULL, as_of = NULL,
                         reporting_threshold = NULL) {
  if (!is.null(index) && (!is.numeric(index) || is.null(names(index)))) {
    refuse("The index must be numbers that are named by their years.")
  }
  found <- call_python(
    "indexed",
    x = as_data(x), years = names(index), levels = as_plain(index, "index"),
    settings = as_settings(list(
      inflation = inflation, as_of = as_of, reporting_threshold = reporting_threshold
    ))
  )
  message(paste(unlist(found$notes), collapse = "\n"))
  as_sample(found$sample)
}
