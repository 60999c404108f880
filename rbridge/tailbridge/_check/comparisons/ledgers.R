# Claims with thresholds that differ, the number a year, and a layer's past years, in base R.
# x_from is the threshold from which each claim of x was recorded.

# Lynden-Bell's mass of each claim, largest first. A censored largest claim keeps what is left.
ledger_masses <- function(x, x_censored, x_from) {
  # The claims that were seen from this amount or below, less those that ended before it.
  at_risk <- findInterval(x, sort(x_from)) - (length(x) - seq_along(x))
  hazard <- ifelse(x_censored & seq_along(x) > 1, 0, 1 / at_risk)
  diff(c(rev(cumprod(rev(1 - hazard))), 1))
}

# The claims from the lowest threshold up, recorded or not: each stands for 1 over the chance of
# reaching its threshold.
ledger_count <- function(x, x_censored, x_from) {
  reached <- cumsum(ledger_masses(x, x_censored, x_from))
  sum(1 / reached[findInterval(-x_from, -x)])
}

ledger_fit <- function(method, x, x_censored, x_from, k, u) {
  top <- seq_len(k)
  known <- !x_censored[top]
  if (method == "hill") {
    gamma <- sum(log(x[top] / pmax(x_from[top], x[k + 1]))) / sum(known)
    tail <- power_tail(x, k, gamma, 0, x[k + 1])
  } else {
    found <- claims_censored_gpd(x[top] - u, known, pmax(x_from[top] - u, 0))
    tail <- pareto_tail(x, k, found$gamma, found$scale, threshold = u)
    tail[c("scale", "log_likelihood")] <- list(found$scale, found$log_likelihood)
  }
  tail$masses <- ledger_masses(x, x_censored, x_from)
  tail$rate <- sum(tail$masses[top])
  tail
}

# Below the fit's threshold, the masses answer.
ledger_quantile <- function(tail, p) {
  if (is_fitted(tail, p)) {
    return(own_quantile(tail, p))
  }
  with(tail, min(x[min(sum(cumsum(masses) <= p * (1 + 1e-9)) + 1, length(x))], u))
}

ledger_shortfall <- function(tail, p) {
  if (is_fitted(tail, p)) {
    return(own_shortfall(tail, p))
  }
  shares <- diff(pmin(c(0, cumsum(tail$masses)), p))
  with(tail, (rate * own_shortfall(tail, rate) + sum((shares * x)[-seq_len(k)])) / p)
}

ledger_chance <- function(tail, level) {
  if (level < tail$u) sum(tail$masses[tail$x > level]) else own_chance(tail, level)
}

# survfit has a claim at risk only above its threshold, and we at it too. So it gets ranks, with
# each threshold half a rank lower.
ledger_ranks <- function(x, x_from, level) {
  amounts <- sort(unique(c(x, x_from)))
  list(
    threshold = match(x_from, amounts) - 0.5, amount = match(x, amounts),
    level = findInterval(level, amounts)
  )
}

# The time observed ------------------------------------------------------------------------------

# What each calendar year is of a whole, fully reported year at the priced exposure.
ledger_weights <- function(book) {
  years <- book[["years"]]
  weights <- book[["shares"]]
  if (!is.null(book[["period"]])) {
    ends <- as.Date(book$period)
    years <- do.call(seq, as.list(as.integer(format(ends, "%Y"))))
    opens <- as.double(as.Date(ISOdate(years, 1, 1)))
    closes <- as.double(as.Date(ISOdate(years, 12, 31)))
    days <- pmin(closes, as.double(ends[2])) - pmax(opens, as.double(ends[1])) + 1
    weights <- days / (closes - opens + 1)
  }
  if (!is.null(table <- book[["exposure"]])) {
    # A year that is not listed has what lies between its neighbours, or the nearest one's.
    of <- function(column, at) {
      if (length(column) == 1) column else approx(table$year, column, at, rule = 2)$y
    }
    priced <- c(book[["as_of"]], book[["indexed_to"]], max(years))[1]
    weights <- weights * of(table$reported, years) * of(table$exposure, years) / of(table$exposure, priced)
  }
  data.frame(year = years, weight = weights)[weights > 0, ]
}

ledger_years <- function(book) {
  is_stated <- !is.null(book[["period"]]) || !is.null(book[["exposure"]])
  if (is_stated) sum(ledger_weights(book)$weight) else book[["length"]]
}

# How many of the layer's past years R gets too, in every column. A year that it lacks counts against.
ledger_same_years <- function(layer, series, dates, book, limit, most) {
  years <- ledger_weights(book)
  of_claims <- factor(as.integer(format(dates, "%Y")), years$year)
  paid <- split(claims_paid(series, limit, layer$attachment), of_claims)
  totals <- vapply(paid, sum, 0)
  after_terms <- function(total) claims_paid(total, most, layer$aggregate_deductible)
  own <- cbind(
    year = years$year, claims = vapply(paid, function(each) sum(each > 0), 0),
    loss = after_terms(totals), weight = years$weight, as_if = after_terms(totals / years$weight)
  )
  listed <- vapply(layer$by_year, function(past) past$year, 0)
  is_same <- function(past) {
    row <- match(past$year, years$year)
    sizes <- c(1, 1, totals[row], years$weight[row], totals[row] / years$weight[row])
    isTRUE(all(abs(unlist(past[colnames(own)]) - own[row, ]) <= 1e-9 * sizes))
  }
  sum(vapply(layer$by_year, is_same, NA)) - sum(!years$year %in% listed)
}
