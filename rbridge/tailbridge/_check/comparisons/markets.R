# The volatility of daily losses, by a plain loop and from fGarch's fits.

own_volatility <- function(next_day) {
  if (next_day$volatility == "ewma") {
    return(list(mu = 0, omega = 0, a = 0.06, b = 0.94, g = 0))
  }
  utils::modifyList(list(mu = next_day$mean, g = 0), as.list(next_day$parameters))
}

# For each day and the next.
own_variances <- function(losses, model) {
  e <- losses - model$mu
  variances <- numeric(length(e) + 1)
  variances[1] <- model$omega + (model$a + model$g / 2 + model$b) * mean(e^2)
  for (t in seq_along(e)) {
    variances[t + 1] <- model$omega + (model$a + model$g * (e[t] > 0)) * e[t]^2 +
      model$b * variances[t]
  }
  variances
}

own_deviance <- function(losses, model) {
  variances <- own_variances(losses, model)[seq_along(losses)]
  sum(log(variances) + (losses - model$mu)^2 / variances)
}

# fGarch's fit to losses / sd(losses), in our terms. Its weight is alpha (|e| - gamma e)^2.
garch_outcome <- function(fitted, losses, next_day) {
  found <- as.list(fitted@fit$par)
  lean <- if (is.null(found$gamma1)) 0 else found$gamma1
  unit <- sd(losses)
  model <- list(
    mu = unit * found$mu, omega = unit^2 * found$omega, a = found$alpha1 * (1 + lean)^2,
    b = found$beta1, g = -4 * found$alpha1 * lean
  )
  if (model$a + model$g / 2 + model$b >= 1) {
    stop("fGarch's persistence is 1 or more, which our fit does not allow.")
  }
  if (own_deviance(losses, model) > own_deviance(losses, own_volatility(next_day)) + 0.1) {
    stop("fGarch stops at a local maximum of the likelihood that is lower than ours.")
  }
  sigma <- unit * fGarch::predict(fitted, n.ahead = 1)$standardDeviation
  c(model, list(sigma = sigma, z = fitted@residuals / fitted@sigma.t))
}

garch_pareto <- function(fit, k, probability) {
  chance <- (1 - probability) * length(fit$z) / k
  if (chance > 1) stop("It lies below the threshold, where the residuals themselves answer.")
  u <- sort(fit$z, decreasing = TRUE)[k + 1]
  found <- evd::fpot(fit$z, u, std.err = FALSE, control = list(reltol = 1e-12))$estimate
  z <- evd::qgpd(chance, u, found[["scale"]], found[["shape"]], lower.tail = FALSE)
  beyond <- (z + found[["scale"]] - found[["shape"]] * u) / (1 - found[["shape"]])
  list(quantile = fit$mu + fit$sigma * z, shortfall = fit$mu + fit$sigma * beyond)
}
