# R's values as the bare vectors that Python takes. Python checks what they hold.

# A sample if more than the values is known, as of a dated series or a Surv object.
as_data <- function(x) {
  if (inherits(x, "tail_sample")) {
    return(x)
  }
  x <- only_column(x)
  if (!is_series(x) && !inherits(x, "Surv")) {
    return(as_values(x))
  }
  sample <- tail_sample(x)
  if (is_series(x) && is.null(sample$dates)) sample$values else sample
}

only_column <- function(x) if (is.data.frame(x) && ncol(x) == 1) x[[1]] else x

as_values <- function(x) {
  if (is_series(x)) x <- series_values(x, "The series")
  if (is.factor(x)) {
    refuse(
      "The data is a factor, whose codes are not its values; ",
      "convert it with as.numeric(as.character(x))."
    )
  }
  if (is.data.frame(x) || sum(dim(x) > 1) > 1) {
    refuse("The data has several columns; give a single column.")
  }
  all_missing <- is.logical(x) && all(is.na(x))
  if (!is.numeric(x) && !is.null(x) && !all_missing) {
    refuse("The data is of class ", class(x)[1], "; give a numeric vector.")
  }
  # Python would take one value for a scalar, and miss that it is too few.
  if (length(x) == 1) list(as.double(x)) else as.double(x)
}

as_plain <- function(value, name) {
  if (is.null(value)) {
    NULL
  } else if (is.factor(value) || is.character(value)) {
    enc2utf8(as.character(value))
  } else if (is.logical(value) || is.integer(value)) {
    as.vector(value)
  } else if (is.numeric(value)) {
    as.double(value)
  } else {
    refuse(name, " is of class ", class(value)[1], "; give a number or a string.")
  }
}

# Arguments that Python takes by name. Those in `single` must be one value each.
as_settings <- function(single, several = list()) {
  settings <- c(single, several)
  labels <- names(settings)
  if (length(settings) > 0 && (is.null(labels) || !all(nzchar(labels)))) {
    refuse("An option has no name; write it like tau = 0.")
  }
  if (anyDuplicated(labels)) {
    refuse(labels[anyDuplicated(labels)], " is given twice; give it once.")
  }
  for (name in names(single)) {
    count <- length(single[[name]])
    if (count != 1 && !is.null(single[[name]])) {
      refuse(name, " has ", count, " values; give one.")
    }
  }
  Map(as_plain, settings, labels)
}

without_null <- function(parts) Filter(Negate(is.null), parts)

refuse_extra <- function(...) {
  if (...length() > 0) {
    name <- c(names(list(...)), "")[1]
    if (nzchar(name)) refuse("There is no argument ", name, " here; leave it out.")
    refuse("There is one argument too many; give several values as c(0.99, 0.999).")
  }
}

`%||%` <- function(given, default) if (is.null(given)) default else given

# As match.arg(), but with this package's error, and no wrong name is passed over.
some_of <- function(given, choices, name) {
  at <- if (is.character(given)) pmatch(given, choices, duplicates.ok = TRUE)
  if (length(at) == 0 || anyNA(at)) {
    refuse(name, " must be among ", paste0('"', choices, '"', collapse = ", "), ".")
  }
  choices[at]
}

one_of <- function(given, choices, name) {
  if (length(given) > 1) refuse(name, " has ", length(given), " values; give one.")
  some_of(given, choices, name)
}
