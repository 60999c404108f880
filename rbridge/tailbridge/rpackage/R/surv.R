# What a Surv object of the package survival says of its values.

# The parts of a sample, with those that the object holds filled in.
with_surv <- function(parts, x) {
  known <- surv_parts(x)
  for (name in names(known)) {
    if (!is.null(parts[[name]])) refuse("The Surv object gives ", name, " already; leave it out.")
    parts[[name]] <- known[[name]]
  }
  parts
}

# The status is 0 if right-censored, 1 if exact, 2 if left-censored and 3 for an interval.
surv_parts <- function(x) {
  type <- attr(x, "type")
  if (!type %in% c("right", "left", "counting", "interval")) {
    refuse(
      "This Surv object has several kinds of event; give a status of 1 for an exact value and 0 ",
      "for a censored one, as numbers and not as a factor."
    )
  }
  table <- unclass(x)
  status <- as.double(table[, "status"])
  if (type == "left") status[status %in% 0] <- 2
  if (any(status %in% 2)) {
    refuse(
      "Value number ", match(2, status), " of the Surv object is left-censored, which no method ",
      'takes; give it a lower end, as in Surv(low, high, type = "interval2").'
    )
  }
  values <- as.double(table[, if (type == "counting") 2 else 1])
  values[!stats::complete.cases(table)] <- NA
  without_null(list(
    values = as_values(values),
    censored = status %in% 0,
    truncated_at = if (type == "counting") ifelse(is.na(values), NA_real_, as.double(table[, 1])),
    high = if (any(status %in% 3)) ifelse(status %in% 3, as.double(table[, 2]), NA_real_)
  ))
}
