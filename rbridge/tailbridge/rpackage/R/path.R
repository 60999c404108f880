tail_path <- function(x, method = "hill", k = NULL, ..., confidence = 0.95, quantile = NULL) {
  columns <- call_python(
    "path",
    x = as_data(x),
    settings = as_settings(list(method = method, confidence = confidence, ...), list(k = k)),
    quantile = as_settings(list(quantile = quantile))[["quantile"]]
  )
  structure(list2DF(columns), class = c("tail_path", "data.frame"))
}

tail_second_order <- function(x, ...) {
  call_python("second_order", x = as_data(x), settings = as_settings(list(...)))
}

tail_second_order_path <- function(x, k = NULL, ...) {
  settings <- as_settings(list(...), list(k = k))
  list2DF(call_python("second_order_path", x = as_data(x), settings = settings))
}

tail_methods <- function(every = FALSE) list2DF(call_python("methods", every = isTRUE(every)))

tail_options <- function() list2DF(call_python("options"))
