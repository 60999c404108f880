# Our own second version of the censored fits, the Pareto variants and layers, in base R.

# The Kaplan-Meier mass of each value, largest first. A censored largest value keeps what is left.
claims_masses <- function(x_censored) {
  at_risk <- seq_along(x_censored)
  left <- rev(cumprod(rev(ifelse(x_censored & at_risk > 1, 1, 1 - 1 / at_risk))))
  diff(c(left, 1))
}

# Each excess w could be seen only from its floor up.
claims_censored_gpd <- function(w, known, floors = 0) {
  unit <- median(w[w > 0])
  w <- w / unit
  shape <- function(a) sum(log1p(a * w) - log1p(a * floors / unit)) / sum(known)
  height <- function(t) {
    a <- expm1(t) / max(w)
    if (shape(a) <= -1) -Inf else sum(known) * log(a / shape(a)) - sum(log1p(a * w[known]))
  }
  t <- seq(-15.01, 30, by = 0.05)
  heights <- vapply(t, height, 0)
  rises <- diff(heights) > 0 & is.finite(heights[-length(t)])
  peaks <- which(rises[-length(rises)] & !rises[-1]) + 1
  if (length(peaks) == 0) {
    return(list(gamma = NaN, scale = NaN))
  }
  best <- t[peaks[which.max(heights[peaks])]]
  peak <- optimize(height, best + c(-0.05, 0.05), maximum = TRUE, tol = 1e-10)
  a <- expm1(peak$maximum) / max(w)
  log_likelihood <- peak$objective - sum(known) * (1 + log(unit))
  list(gamma = shape(a), scale = unit * shape(a) / a, log_likelihood = log_likelihood)
}

claims_censored_moment <- function(x, x_censored, k) {
  run <- which.min(x_censored) - 1
  if (run < 5 && !(run > 1 && x[1] == x[2])) run <- 0
  v <- log_excesses(pmin(x, x[max(run, 1)]), k)
  s <- run / k
  known <- sum(!x_censored[1:k]) / (k - run)
  part <- function(power) (1 - s^power) / power
  gap <- function(xi) 2 * (part(1 - 2 * xi) - part(1 - xi)) / xi / part(1 - xi)^2 - mean(v^2) / mean(v)^2
  xi <- if (run == 0) {
    1 - 0.5 / (1 - mean(v)^2 / mean(v^2))
  } else {
    tryCatch(uniroot(gap, c(-30, 10.1), tol = 1e-12)$root, error = function(error) NaN)
  }
  list(gamma = (mean(v) / (1 - s) + xi) / known, scale = x[k + 1] * mean(v) / part(1 - xi) / known)
}

claims_extended <- function(x, k, rho) {
  h <- hill(x, k)
  e <- mean((x[1:k] / x[k + 1])^(rho / h))
  delta <- h * (1 - 2 * rho) * (1 - rho)^3 * (e - 1 / (1 - rho)) / rho^4
  tail <- power_tail(x, k, h - delta * rho / (1 - rho), 0, x[k + 1])
  tail$bent <- function(log_c) {
    if (delta <= max(-1, h / rho)) {
      return(log_c * NaN)
    }
    low <- 0 * log_c
    high <- tail$gamma * log_c + abs(log1p(delta)) + 1
    for (i in 1:60) {
      v <- (low + high) / 2
      short <- v + log1p(delta - delta * exp(rho / h * v)) < tail$gamma * log_c
      low[short] <- v[short]
      high[!short] <- v[!short]
    }
    v / tail$gamma
  }
  tail
}

claims_truncated <- function(x, k) {
  n <- length(x)
  h <- hill(x, k)
  ratio <- x[k + 1] / x[1]
  gap <- function(g) g + ratio^(1 / g) * log(ratio) / -expm1(log(ratio) / g) - h
  g <- if (h < -log(ratio) / 2) uniroot(gap, c(h / 2, 1e5), tol = 1e-14)$root else NaN
  r <- ratio^(1 / g)
  odds <- max(0, ((k + 1) * r - 1) / ((n + 1) * (1 - r)))
  e <- mean((x[k + 1] / x[1:k])^(1 / h))
  tail <- power_tail(x, k, g, 0, x[k + 1])
  tail$bent <- function(log_c) log((odds + (k + 1) / (n + 1)) / (odds + k / n * exp(-log_c)))
  tail$endpoint <- max(x[1], x[k + 1] * exp(g * tail$bent(Inf)))
  tail$p_value <- pnorm(sqrt(12 * k) * (e - 0.5) / (1 - e))
  tail
}

claims_fit <- function(method, x, x_censored, x_from, k, u, options, rule = NULL) {
  if (any(is.finite(x_from))) {
    return(ledger_fit(method, x, x_censored, x_from, k, u))
  }
  if (any(x_censored)) {
    known <- !x_censored[1:k]
    tail <- switch(method,
      hill = power_tail(x, k, sum(log_excesses(x, k)) / sum(known), 0, x[k + 1]),
      moment = with(claims_censored_moment(x, x_censored, k), pareto_tail(x, k, gamma, scale)),
      gpd = with(claims_censored_gpd(x[1:k] - u, known), pareto_tail(x, k, gamma, scale, threshold = u))
    )
    tail$masses <- claims_masses(x_censored)
    tail$rate <- sum(tail$masses[1:k])
    return(tail)
  }
  switch(method,
    gpd = with(pareto_root(c(x[1:k], u), k), pareto_tail(x, k, gamma, scale, threshold = u)),
    extended_pareto = claims_extended(x, k, own_second_order(x, options)$rho),
    truncated_pareto = claims_truncated(x, k),
    trimmed_hill = {
      i <- (options[["k0"]] + 1):k
      power_tail(x, k, mean(i * log(x[i] / x[i + 1])), 0, x[k + 1])
    },
    pickands = {
      spacings <- -diff(x[k %/% 4 * c(1, 2, 4)])
      g <- log2(spacings[1] / spacings[2])
      pareto_tail(x, k, g, spacings[2] / box_cox(log(2), g))
    },
    own_fit(method, x, k, options, rule)
  )
}

# Layers ---------------------------------------------------------------------------------------

# The edges of thin slices of a law, as minus the logarithm of the chance of exceeding them.
claims_slices <- function() c(seq(0, 25, by = 5e-4), seq(25.025, 500, by = 0.025))

# A claim as amounts with their masses: the sample below the threshold, and thin slices above it.
claims_sizes <- function(tail) {
  edges <- claims_slices()
  depth <- edges[-1] - diff(edges) / 2
  masses <- if (is.null(tail$masses)) rep(1 / length(tail$x), length(tail$x)) else tail$masses
  with(tail, list(
    amount = c(x[-(1:k)], pmax(start + scale * box_cox(bent(depth), gamma), u)),
    mass = c(masses[-(1:k)], -rate * diff(exp(-edges)))
  ))
}

# The same for a law that is fitted to all the values, from its level at each chance.
claims_sizes_from <- function(level) {
  edges <- claims_slices()
  list(amount = level(exp(diff(edges) / 2 - edges[-1])), mass = -diff(exp(-edges)))
}

claims_paid <- function(amount, limit, attachment) pmin(pmax(amount - attachment, 0), limit)

claims_loss <- function(sizes, limit, attachment) {
  sum(sizes$mass * claims_paid(sizes$amount, limit, attachment))
}

# The mean square of what a claim pays. Beyond the last slices, the terms are a geometric series.
claims_square <- function(sizes, limit, attachment) {
  terms <- (sqrt(sizes$mass) * claims_paid(sizes$amount, limit, attachment))^2
  last <- terms[length(terms) - 0:1]
  if (last[1] == 0) {
    return(sum(terms))
  }
  if (last[1] >= last[2]) Inf else sum(terms) + last[1] / (last[2] / last[1] - 1)
}

# The masses of a year's total at 0, 1, ..., size steps, from the yearly rate of claims at each.
claims_panjer <- function(rates, size) {
  g <- c(exp(-sum(rates)), numeric(size))
  weights <- seq_along(rates) * rates
  for (s in seq_len(size)) {
    j <- seq_len(min(s, length(rates)))
    g[s + 1] <- sum(weights[j] * g[s + 1 - j]) / s
  }
  g
}

claims_actuar <- function(rates, size) {
  total <- suppressWarnings(actuar::aggregateDist("recursive",
    model.freq = "poisson", model.sev = c(0, rates / sum(rates)), lambda = sum(rates),
    tol = 1e-14, maxit = size + 1
  ))
  c(diff(total), numeric(size + 1))[seq_len(size + 1)]
}

# The chances that a year's total exceeds 0, 1, ..., size - 1 steps, when no claim pays more than
# `width` steps. NA where the recursion would underflow or take too long.
claims_exceeded <- function(sizes, per_year, attachment, step, width, size, compound) {
  steps <- claims_paid(sizes$amount, width * step, attachment) / step
  share <- steps - floor(steps)
  rates <- rowsum(
    c(sizes$mass * (1 - share), sizes$mass * share, numeric(width + 2)),
    as.integer(c(floor(steps), floor(steps) + 1, 0:(width + 1)))
  )[-1] * per_year
  if (size > 5e4 || sum(rates) > 700 || sum(rates) < 1e-7) {
    return(NA)
  }
  1 - cumsum(compound(rates, size))[1:size]
}

# `most` is what the layer pays in a year at most, after its aggregate deductible.
claims_year <- function(sizes, per_year, limit, attachment, deductible, most, cost, compound,
                        width = 400) {
  loss <- per_year * claims_loss(sizes, limit, attachment)
  top <- deductible + if (is.finite(most)) most else 0
  above <- edges <- 0
  if (top > 0) {
    step <- min(limit, top) / width
    size <- ceiling(top / step - 1e-9)
    above <- claims_exceeded(sizes, per_year, attachment, step, width, size, compound)
    if (anyNA(above)) {
      return(c(recovery = NA, premium = NA, exhaustion = NA, standard_deviation = NA))
    }
    edges <- step * 0:size
  }
  # The mean of a power of the part of the total that lies in `cover` xs `start`.
  moment <- function(cover, start, power) sum(above * diff(claims_paid(edges, cover, start)^power))
  if (is.finite(most)) {
    recovery <- moment(most, deductible, 1)
    reinstated <- moment(max(most - limit, 0), deductible, 1)
    square <- moment(most, deductible, 2)
  } else {
    recovery <- reinstated <- loss - moment(deductible, 0, 1)
    whole <- per_year * claims_square(sizes, limit, attachment)
    square <- whole + loss^2 - moment(deductible, 0, 2) - 2 * deductible * recovery
  }
  # A smaller chance is lost in the rounding of the recursion.
  least <- 1e-11 * per_year * sum(sizes$mass[sizes$amount > attachment])
  c(
    recovery = recovery,
    premium = recovery / if (cost > 0) 1 + cost * reinstated / limit else 1,
    exhaustion = if (is.finite(most) && above[size] > least) above[size] else 0,
    standard_deviation = sqrt(max(square - recovery^2, 0))
  )
}

# The layers are as in JSON, which has NULL for what is unlimited.
claims_total_premium <- function(sizes, layers, compound) {
  sum(vapply(layers, function(layer) {
    term <- function(name) c(layer[[name]], Inf)[1]
    most <- min((term("reinstatements") + 1) * term("limit"), term("aggregate_limit"))
    claims_year(
      sizes, term("per_year"), term("limit"), term("attachment"), term("aggregate_deductible"),
      most, term("reinstatement_cost"), compound
    )[["premium"]]
  }, 0))
}

# A grid adds to the spread of claims that are small beside its step, so the step is halved until
# that no longer shows.
claims_spread <- function(sizes, per_year, limit, attachment, deductible, most, compound) {
  before <- NA
  for (width in 200 * 2^(0:4)) {
    year <- claims_year(sizes, per_year, limit, attachment, deductible, most, 0, compound, width)
    found <- year[["standard_deviation"]]
    if (!is.finite(found) || isTRUE(abs(found - before) <= 5e-4 * found)) {
      return(found)
    }
    before <- found
  }
  stop("the claims are too small beside this layer for a grid in plain R")
}

# What the layer pays in the worst year of 200, on a grid that is doubled until it reaches that.
claims_rare_year <- function(sizes, per_year, limit, attachment, deductible, most, compound) {
  paid <- sort(claims_paid(sizes$amount, limit, attachment), decreasing = TRUE, index.return = TRUE)
  one_claim <- paid$x[which.max(per_year * cumsum(sizes$mass[paid$ix]) > 0.005)]
  reach <- 1.5 * (one_claim + per_year * claims_loss(sizes, one_claim, attachment))
  if (reach == 0) reach <- min(limit, attachment + 1)
  repeat {
    # Claims that use the whole limit fall on the grid.
    width <- ceiling(2000 * min(limit / reach, 1))
    step <- min(limit, reach) / width
    size <- ceiling(reach / step - 1e-9)
    above <- claims_exceeded(sizes, per_year, attachment, step, width, size, compound)
    if (anyNA(above) || above[size] <= 0.005 || reach > deductible + most) {
      return(claims_paid(step * sum(above > 0.005), most, deductible))
    }
    reach <- 2 * reach
  }
}
