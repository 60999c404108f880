# Where an optimiser and we disagree on a generalized Pareto fit to the excesses y.

pareto_log_likelihood <- function(shape, scale, y) {
  z <- shape * y / scale
  if (!is.finite(shape + scale) || scale <= 0 || any(z <= -1)) {
    return(-Inf)
  }
  -length(y) * log(scale) - if (shape == 0) sum(y) / scale else (1 + 1 / shape) * sum(log1p(z))
}

# The likelihood at our shape, with the scale that suits it, and at their shape and scale; and the
# shape at the highest maximum that a patient search reaches from either. Below -1 there is none.
pareto_referee <- function(shape, theirs, y) {
  height <- function(fit) pareto_log_likelihood(fit[1], fit[2], y)
  ours <- c(shape, NaN)
  if (is.finite(shape)) {
    scale <- function(t) max(0, -shape * max(y)) + exp(t)
    profile <- function(t) height(c(shape, scale(t)))
    ours[2] <- scale(optimize(profile, c(-25, 25), maximum = TRUE, tol = 1e-10)$maximum)
  }
  starts <- Filter(function(fit) is.finite(height(fit)), list(ours, unname(theirs)))
  peaks <- lapply(starts, function(fit) {
    for (restart in 1:3) {
      fit <- optim(fit, height, control = list(fnscale = -1, reltol = 1e-14))$par
    }
    fit
  })
  peaks <- Filter(function(fit) fit[1] > -1, peaks)
  best <- if (length(peaks) > 0) peaks[[which.max(vapply(peaks, height, 0))]][1] else NaN
  list(ours = height(ours), theirs = height(unname(theirs)), shape = best)
}
