# Our own second version of the risk measures, in base R. p is the chance of being exceeded.

# Above the threshold the quantile is start + scale (c^gamma - 1) / gamma, with c = k / (n p). A
# second-order term of this size and rho bends ln c.
pareto_tail <- function(x, k, gamma, scale, size = 0, rho = -1, threshold = x[k + 1],
                        start = threshold) {
  list(
    x = x, k = k, u = threshold, rate = k / length(x), gamma = gamma, start = start, scale = scale,
    bent = function(log_c) log_c + size * expm1(rho * log_c) / rho
  )
}

# shift + base c^gamma
power_tail <- function(x, k, gamma, shift, base, size = 0, rho = -1) {
  pareto_tail(x, k, gamma, base * gamma, size, rho, start = shift + base)
}

# (c^gamma - 1) / gamma. It keeps its digits near a gamma of 0, which rounded data can give.
box_cox <- function(log_c, gamma) if (isTRUE(gamma == 0)) log_c else expm1(gamma * log_c) / gamma

# 1 - q is rounded, and must not fall below the threshold because of that.
is_fitted <- function(tail, p) p <= tail$rate * (1 + 1e-9)

own_quantile <- function(tail, p) {
  if (!is_fitted(tail, p)) {
    return(min(quantile(tail$x, 1 - p, names = FALSE), tail$u))
  }
  with(tail, max(start + scale * box_cox(bent(log(rate / p)), gamma), u))
}

# The mean of the quantiles at the chances p exp(-t), for an exponential t.
own_shortfall <- function(tail, p) {
  with(tail, {
    if (gamma >= 1) {
      return(Inf)
    }
    if (!is_fitted(tail, p)) {
      shares <- pmin(pmax(length(x) * p - seq_along(x) + 1, 0), 1)
      return((k * own_shortfall(tail, rate) + sum((shares * x)[-seq_len(k)])) / (length(x) * p))
    }
    growth <- function(s) {
      t <- s / (1 - gamma)
      log_c <- bent(log(rate / p) + t)
      # Far out, c^gamma alone would overflow.
      far <- (exp(gamma * log_c - t) - exp(-t)) / gamma
      ifelse(gamma * log_c > 1, far, box_cox(log_c, gamma) * exp(-t))
    }
    # In pieces, as the bend can die away far sooner than the rest.
    ends <- c(0, 10^(-4:1), Inf)
    piece <- function(from, to) integrate(growth, from, to, rel.tol = 1e-12)$value
    start + scale * sum(mapply(piece, ends[-length(ends)], ends[-1])) / (1 - gamma)
  })
}

own_chance <- function(tail, level) {
  with(tail, {
    if (level < u) {
      return(mean(x > level))
    }
    z <- (level - start) / scale
    if (gamma * z <= -1) {
      return(if (gamma < 0) 0 else rate)
    }
    reach <- if (gamma == 0) z else log1p(gamma * z) / gamma
    if (reach <= 0) {
      return(rate)
    }
    gap <- function(log_c) bent(log_c) - reach
    rate * exp(-uniroot(gap, c(0, reach), extendInt = "upX", tol = 1e-14)$root)
  })
}
