# Our own second version of each estimator, in base R: the formulas of docs/methods.md, term by
# term and without regard to speed. It shares no code with tailcore or with any R package.
# x holds all the values, largest first.

log_excesses <- function(x, k) log(x[seq_len(k)] / x[k + 1])

hill <- function(x, k) mean(log_excesses(x, k))

# rho and beta ---------------------------------------------------------------------------------

rho_path <- function(x, k, tau, form) {
  # The powers of ln(x_i / x_{k+1}) are expanded, so that running sums serve every k.
  l <- log(x[seq_len(max(k) + 1)] / x[max(k) + 1])
  s <- lapply(1:3, function(j) cumsum(l^j)[k] / k)
  t <- l[k + 1]
  m1 <- s[[1]] - t
  m2 <- (s[[2]] - 2 * t * s[[1]] + t^2) / 2
  m3 <- (s[[3]] - 3 * t * s[[2]] + 3 * t^2 * s[[1]] - t^3) / 6
  power <- function(m, j) if (tau == 0) log(m) / j else m^(tau / j)
  ratio <- (power(m1, 1) - power(m2, 2)) / (power(m2, 2) - power(m3, 3))
  rho <- 3 * (ratio - 1) / (ratio - 3)
  if (form == "minimum") pmin(0, rho) else -abs(rho)
}

beta_at <- function(x, k, rho) {
  i <- seq_len(k)
  spacings <- i * log(x[i] / x[i + 1])
  weighted <- function(power) mean((i / k)^-power * spacings)
  d <- mean((i / k)^-rho)
  (k / sum(x > 0))^rho * (d * weighted(0) - weighted(rho)) / (d * weighted(rho) - weighted(2 * rho))
}

USUAL <- list(k1 = "power_0.999", rho_form = "absolute")

# The survey asks for the same few at every level of every method.
own_second_order <- local({
  known <- list()
  function(x, options = USUAL) {
    key <- list(lapply(c("tau", "k1", "rho", "beta", "rho_form"), function(o) options[[o]]), x)
    for (each in known) if (identical(each$key, key)) return(each$value)
    value <- second_order(x, options)
    known <<- c(list(list(key = key, value = value)), utils::head(known, 3))
    value
  }
})

second_order <- function(x, options) {
  m <- sum(x > 0)
  k1 <- options[["k1"]]
  if (is.character(k1)) {
    k1 <- switch(k1,
      power_0.999 = floor(m^0.999),
      power_0.995 = floor(m^0.995),
      log_log = min(m - 1, floor(2 * m / log(log(m))))
    )
  }
  rho <- options[["rho"]]
  if (is.null(rho)) {
    tau <- options[["tau"]]
    if (is.null(tau)) {
      spread <- function(tau) {
        path <- rho_path(x, floor(m^0.995):floor(m^0.999), tau, options[["rho_form"]])
        sum((path - median(path))^2)
      }
      tau <- if (isTRUE(spread(1) < spread(0))) 1 else 0
    }
    rho <- rho_path(x, k1, tau, options[["rho_form"]])
  }
  given <- options[["beta"]]
  beta <- if (is.null(given)) beta_at(x, k1, rho) else given
  # The size of the bias at level k.
  size <- function(k) (if (identical(beta, "at_k")) beta_at(x, k, rho) else beta) * (m / k)^rho
  list(rho = rho, beta = beta, m = m, size = size)
}

own_plug_in <- function(second) {
  with(second, {
    k <- ((1 - rho) * m^-rho / (abs(beta) * sqrt(-2 * rho)))^(2 / (1 - 2 * rho))
    max(1, min(floor(k), m - 1))
  })
}

# Estimators of gamma --------------------------------------------------------------------------

corrected_hill <- function(x, k, second) hill(x, k) * (1 - second$size(k) / (1 - second$rho))

bias_weights <- function(k, second) {
  share <- seq_len(k - 1) / k
  psi <- c(-(share^-second$rho - 1) / (second$rho * log(share)), 1)
  exp(-second$size(k) * psi)
}

jackknife <- function(estimate, k, q, theta = 0.5, a = NULL) {
  if (is.null(a)) a <- q / (q - 1)
  # In binary, theta k can fall just short of the whole number that it is.
  a * estimate(floor(theta * k + 1e-9)) + (1 - a) * estimate(k)
}

refined_weight <- function(k, second) {
  with(second, 2^-rho * (1 - (k / m)^-rho * (2^rho - 1)))
}

caeiro_gomes <- function(x, k, alpha) {
  v <- log_excesses(x, k)
  gamma(alpha) / mean(v^(alpha - 1)) * sqrt(mean(v^(2 * alpha)) / gamma(2 * alpha + 1))
}

mean_of_order_p <- function(x, k, p) {
  if (p == 0) hill(x, k) else (1 - 1 / mean((x[seq_len(k)] / x[k + 1])^p)) / p
}

LIKELIHOODS <- c("port_ml", "port_mp")

own_root <- function(method, x, k, second) {
  pareto_root(x, k, if (method == "port_mp") bias_weights(k, second) else 1)
}

# The root of the likelihood equation, weighted for port_mp, with the highest profile likelihood.
pareto_root <- function(x, k, weights = 1) {
  excesses <- x[seq_len(k)] - x[k + 1]
  w <- excesses / excesses[1]
  # t = ln(1 + alpha times the largest excess) spreads alpha's range over the whole line.
  shape <- function(t) mean(weights * log1p(expm1(t) * w))
  score <- function(t) {
    s <- expm1(t) * w
    s <- s / (1 + s)
    (1 - mean(s) - mean(weights * s) / shape(t)) / t
  }
  # With many values the likelihood has no narrow peak to miss.
  grid <- sinh(seq(-3.95, 5, by = if (k > 5000) 0.3 else 0.1))
  turns <- which(diff(sign(vapply(grid, score, 0))) < 0)
  roots <- vapply(turns, function(i) uniroot(score, grid[i + 0:1], tol = 1e-14)$root, 0)
  roots <- Filter(function(t) shape(t) > -1, roots)
  if (length(roots) == 0) {
    return(list(gamma = NaN, scale = NaN))
  }
  heights <- vapply(roots, function(t) -log(shape(t) / expm1(t)) - shape(t), 0)
  t <- roots[which.max(heights)]
  list(gamma = shape(t), scale = shape(t) / expm1(t) * excesses[1])
}

own_gamma <- function(method, x, k, options, second) {
  if (method %in% LIKELIHOODS) {
    return(own_root(method, x, k, second)$gamma)
  }
  h <- function(k) hill(x, k)
  ch <- function(k) corrected_hill(x, k, second)
  delayedAssign("m2", mean(log_excesses(x, k)^2))
  theta <- options[["theta"]]
  switch(method,
    hill = h(k),
    corrected_hill = ch(k),
    weighted_hill = mean(bias_weights(k, second) * log_excesses(x, k)),
    moment_jackknife = (sqrt(2 * m2) - (2 - second$rho) * m2 / (2 * h(k))) / second$rho,
    hill_jackknife = jackknife(h, k, theta^second$rho, theta),
    corrected_jackknife = jackknife(ch, k, theta^(2 * second$rho), theta, options[["a"]]),
    refined_hill_jackknife = jackknife(h, k, refined_weight(k, second)),
    refined_corrected_jackknife = jackknife(ch, k, refined_weight(k, second)^2),
    moment = h(k) + (1 - 1 / (m2 / h(k)^2 - 1)) / 2,
    mixed_moment = {
      l <- 1 - mean(x[k + 1] / x[seq_len(k)])
      phi <- (h(k) - l) / l^2
      (phi - 1) / (1 + 2 * min(phi - 1, 0))
    },
    generalized_hill = {
      i <- seq_len(k)
      path <- cumsum(i * log(x[i] / x[i + 1])) / i
      h(k) + mean(log(path / h(k)))
    },
    caeiro_gomes = ,
    invariant_caeiro_gomes = caeiro_gomes(x, k, options[["alpha"]]),
    invariant_hill = h(k) - if (options[["corrected"]]) sqrt(h(k) / (2 * k)) else 0,
    port_hill = if (options[["corrected"]]) ch(k) else h(k),
    mean_of_order_p = mean_of_order_p(x, k, options[["p"]]),
    corrected_mean_of_order_p = {
      p <- options[["p"]]
      hp <- mean_of_order_p(x, k, p)
      hp * (1 - second$size(k) * (1 - p * hp) / (1 - second$rho - p * hp))
    }
  )
}

# The median of the path from the plug-in k to five times that.
own_median <- function(method, x, options, second) {
  first <- own_plug_in(second)
  if (first > if (method %in% LIKELIHOODS) 300 else 4000) {
    stop("the median rule's path is too long for plain R")
  }
  levels <- first:min(5 * first, if (method == "port_ml") length(x) - 1 else second$m - 1)
  path <- vapply(levels, function(k) own_gamma(method, x, k, options, second), 0)
  median(path[is.finite(path)])
}

# The fitted tails, which measures.R reads --------------------------------------------------------

own_fit <- function(method, x, k, options, rule = NULL) {
  shift <- switch(method,
    invariant_hill = ,
    invariant_caeiro_gomes = x[options[["outer_k"]] + 1],
    port_hill = x[length(x) - floor(length(x) * options[["q"]])],
    # Only its rule for k needs positive values.
    port_ml = x[length(x) - floor(length(x) * 0.1)],
    0
  )
  z <- x - shift
  # Only where a formula asks for them.
  delayedAssign("second", own_second_order(z, if (method == "port_ml") USUAL else options))
  delayedAssign("root", own_root(method, z, k, second))
  g <- if (identical(rule, "median")) {
    own_median(method, z, options, second)
  } else if (method %in% LIKELIHOODS) {
    root$gamma
  } else {
    own_gamma(method, z, k, options, second)
  }
  if (method == "port_ml") {
    return(pareto_tail(x, k, g, root$scale))
  }
  if (method == "port_mp") {
    return(pareto_tail(x, k, g, root$scale, second$size(k), second$rho))
  }
  u <- z[k + 1]
  if (method %in% c("moment", "mixed_moment", "generalized_hill")) {
    return(pareto_tail(x, k, g, u * hill(x, k) * (1 + hill(x, k) - g)))
  }
  form <- options[["quantile_method"]]
  if (is.null(form)) form <- if (options[["corrected"]]) "corrected_weissman" else "weissman"
  switch(form,
    weissman = power_tail(x, k, g, shift, u),
    corrected_weissman = power_tail(x, k, g, shift, u, second$size(k), second$rho),
    spacing = {
      bias <- with(second, g * size(k) * (2^(g + rho) - 1) / (rho * (2^g - 1)))
      power_tail(x, k, g, shift, (z[k %/% 2 + 1] - u) / (2^g - 1) * (1 - bias))
    }
  )
}
