maxima <- 50 + 10 * (rexp(60)^-0.1 - 1) / 0.1 + 0.1 * 1:60
years <- 1961:2020
precisely <- list(reltol = 1e-14, maxit = 1000)

# In units of the standard errors, so that no large entry hides a small one.
expect_covariance <- function(found, expected, tolerance = 1e-3) {
  expect_lt(max(abs(found - expected) / sqrt(outer(diag(expected), diag(expected)))), tolerance)
}

expect_as_evd <- function(fit, theirs, order = seq_along(fitted(theirs))) {
  expect_covariance(vcov(fit), vcov(theirs)[order, order])
  expect_equal(unname(coef(fit, parameters = TRUE)), unname(fitted(theirs)[order]), tolerance = 1e-4)
  expect_identical(names(coef(fit, parameters = TRUE)), rownames(vcov(fit)))
  expect_equal(AIC(fit), AIC(theirs))
}

test_that("covariances and likelihoods are evd's", {
  skip_if_not_installed("evd")
  gev <- function(...) evd::fgev(maxima, ..., control = precisely)
  expect_as_evd(quietly(tail_fit(maxima, "gev")), gev())
  expect_as_evd(quietly(tail_fit(maxima, "gumbel")), gev(shape = 0))
  moving <- quietly(tail_fit(maxima, "gev", dates = years, trend = "location"))
  expect_as_evd(tail_at(moving, 1990), gev(nsloc = years - 1990), c(1, 3, 4, 2))
  above <- quietly(tail_fit(claims, "gpd", threshold = 2))
  expect_as_evd(above, evd::fpot(claims, 2, control = precisely))
  expect_equal(BIC(above), AIC(above) + 2 * (log(sum(claims > 2)) - 2))
  theirs <- evd::fpot(claims, top[101], control = precisely)
  expect_equal(AIC(quietly(tail_fit(claims, "port_ml", 100))), AIC(theirs))
})

test_that("a censored fit has the curvature of its own likelihood", {
  fit <- quietly(tail_fit(pmin(claims, 8), "gpd", threshold = 2, censored = claims > 8))
  excess <- pmin(claims, 8)[claims > 2] - 2
  deviance <- function(p) sum((1 / p[2] + (excess < 6)) * log1p(p[2] * excess / p[1]) + (excess < 6) * log(p[1]))
  best <- coef(fit, parameters = TRUE)
  expect_covariance(vcov(fit), solve(optimHess(best, deviance)))
  expect_equal(logLik(fit), structure(-deviance(best), df = 2, nobs = length(excess), class = "logLik"))
})

test_that("the covariance of a Bayesian fit is that of its posterior on a plain grid", {
  skip_if_not_installed("evd")
  grid <- expand.grid(
    location = mean(maxima) + sd(maxima) * seq(-1.2, 0.2, length.out = 25),
    scale = sd(maxima) * exp(seq(-1.3, 0.4, length.out = 25)), gamma = seq(-0.49, 0.9, by = 0.05)
  )
  heights <- unlist(lapply(split(grid, grid$gamma), function(part) {
    densities <- evd::dgev(rep(maxima, each = nrow(part)), part$location, part$scale, part$gamma[1], TRUE)
    rowSums(matrix(densities, nrow(part)))
  }))
  prior <- 0.8 * dnorm(grid$gamma, 0.1, 0.122) + 0.2 * dnorm(grid$gamma, 0.2, 0.5)
  expected <- cov.wt(grid, prior * exp(heights - max(heights)), method = "ML")$cov
  # The posterior is drawn at a few thousand points.
  expect_covariance(vcov(quietly(tail_fit(maxima, dates = years))), expected, 0.03)
})

test_that("each slope of a trend in peaks costs one degree of freedom", {
  dates <- as.Date("1990-01-01") + 10 * seq_along(claims)
  peaks <- quietly(tail_peaks(claims, 3, 10, dates))
  steady <- logLik(quietly(tail_fit(peaks, "gpd")))
  for (trend in c("location", "scale")) {
    fit <- quietly(tail_fit(peaks, "gpd", trend = trend))
    expect_identical(attr(logLik(fit), "df"), 3L)
    expect_equal(pchisq(2 * c(logLik(fit) - steady), 1, lower.tail = FALSE), fit$trend$p, tolerance = 1e-3)
  }
})

test_that("Hill's fit has Pareto's likelihood and the textbook variance", {
  fit <- tail_fit(claims, "hill", 100)
  gamma <- plain_hill(100)
  height <- sum(dexp(log(top[1:100] / top[101]), 1 / gamma, log = TRUE) - log(top[1:100]))
  expect_equal(logLik(fit), structure(height, df = 1, nobs = 100, class = "logLik"))
  expect_equal(vcov(fit), matrix(gamma^2 / 100, dimnames = list("gamma", "gamma")))
  mean_of_order <- quietly(tail_fit(claims, "mean_of_order_p", 100, p = 0.5))
  gamma <- mean_of_order$gamma$value
  expect_equal(c(vcov(mean_of_order)), gamma^2 * (1 - gamma / 2)^2 / (1 - gamma) / 100)
})

test_that("a method without a covariance or a likelihood says so", {
  expect_refused(vcov(tail_fit(claims)), "no covariance")
  expect_refused(AIC(tail_fit(claims)), "maximises no likelihood")
  expect_refused(logLik(quietly(tail_fit(maxima, dates = years))), "is Bayesian")
  expect_refused(vcov(quietly(tail_fit(maxima, "gev_lmoments"))), "no covariance")
  expect_refused(vcov(quietly(tail_fit(1 - ppoints(300)^0.7, "gpd", 200))), "below -0.5")
})

test_that("predict gives each measure, at each row of newdata", {
  fit <- tail_fit(claims, "hill", 100)
  quantiles <- top[101] * c(10, 100)^plain_hill(100)
  expect_named(predict(fit), c("q", "value", "low", "high"))
  expect_equal(predict(fit)$value, quantiles)
  expect_equal(predict(fit, type = "expected")$value, quantiles / (1 - plain_hill(100)))
  expect_equal(predict(fit, years = 10, per_year = 100)$value, quantiles[2])
  expect_equal(predict(fit, amount = quantiles)$value, c(0.01, 0.001))
  expect_refused(predict(fit, 0.99), "q = 0.99")
  expect_refused(predict(fit, data.frame(year = 2000)), "no trend")
  expect_refused(predict(fit, type = "quantile", years = 10), "takes q, not years")

  moving <- quietly(tail_fit(maxima, "gumbel", dates = years, trend = "location"))
  found <- predict(moving, data.frame(site = "a", year = c(1970, 2010)))
  expect_equal(found[1:2], data.frame(year = rep(c(1970, 2010), each = 2), years = c(10, 100)))
  with(as.list(coef(moving, parameters = TRUE)), expect_equal(
    found$value,
    location + location_per_year * (found$year - 2020) - scale * log(-log(1 - 1 / found$years))
  ))
  expect_refused(predict(moving, data.frame(SOI = 1)), "needs the column 'year'")
})

test_that("tables of a fit have gamma, alpha and the other parameters", {
  skip_if_not_installed("generics")
  fit <- quietly(tail_fit(claims, "gpd", threshold = 2))
  expect_named(coef(fit), c("gamma", "alpha"))
  expect_identical(as.data.frame(fit)$parameter, c("gamma", "alpha", "scale"))
  narrower <- quietly(tail_fit(claims, "gpd", threshold = 2, confidence = 0.8))$parameters
  expect_equal(c(confint(fit, "scale", 0.8)), c(narrower["scale", "low"], narrower["scale", "high"]))
  expect_equal(generics::tidy(fit, conf.level = 0.8)$conf.low[c(3, 1)], narrower$low)

  hill <- tail_fit(claims, "hill", 100)
  gamma <- plain_hill(100)
  expect_equal(
    generics::tidy(hill, conf.int = FALSE),
    data.frame(term = c("gamma", "alpha"), estimate = gamma^c(1, -1), std.error = gamma^c(1, -1) / 10)
  )
  rows <- rbind(generics::glance(hill), generics::glance(tail_fit(claims)))
  expect_equal(rows$AIC, c(200 * (log(gamma) + 1 + mean(log(top[1:100]))) + 2, NA))
  expect_identical(generics::tidy(tail_fit(claims))$std.error, c(NA_real_, NA_real_))
})
