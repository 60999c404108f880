test_that("Hill's fit is the plain formula", {
  fit <- tail_fit(claims, "hill", k = 100)
  gamma <- plain_hill(100)
  expect_equal(coef(fit), c(gamma = gamma, alpha = 1 / gamma))
  expect_identical(fit$threshold, top[101])
  expect_identical(nobs(fit), 1000L)
  expect_equal(confint(fit)["gamma", ], gamma * (1 + qnorm(c(`2.5 %` = 0.025, `97.5 %` = 0.975)) / 10))
  expect_equal(c(confint(fit, 1, level = 0.8)), gamma * (1 + qnorm(c(0.1, 0.9)) / 10))
})

test_that("the risk measures are Weissman's", {
  fit <- tail_fit(claims, "hill", k = 100)
  gamma <- plain_hill(100)
  quantiles <- top[101] * c(10, 100)^gamma
  expect_equal(quantile(fit, c(0.99, 0.999))$value, quantiles)
  expect_identical(quantile(fit, probs = 0.999), quantile(fit, q = 0.999))
  expect_identical(dimnames(quantile(fit)), list(c("99%", "99.9%"), c("value", "low", "high")))
  expect_equal(expected_shortfall(fit)$value, quantiles / (1 - gamma))
  expect_equal(exceedance_probability(fit, quantiles)$value, c(0.01, 0.001))
  expect_equal(return_level(fit, c(1, 10), per_year = 100)$value, quantiles)
})

test_that("a question goes to the fit that was asked, not to the latest", {
  first <- tail_fit(claims, "hill", k = 100)
  tail_fit(2 * claims, "hill", k = 100)
  expect_equal(quantile(first, 0.99)$value, top[101] * 10^plain_hill(100))
})

test_that("an edited fit is not answered for", {
  fit <- tail_fit(claims, "hill", k = 100)
  fit$x <- fit$x^2
  expect_refused(quantile(fit, 0.999), "fit it again")
})

test_that("short option names are not taken for other arguments", {
  given <- function(...) tail_fit(claims, ...)$options
  expect_identical(given("corrected_hill", k1 = 900), list(k1 = 900L))
  expect_identical(given("corrected_jackknife", 200, a = 1.5), list(a = 1.5))
  expect_identical(given("mean_of_order_p", 100, p = 0.25), list(p = 0.25))
  expect_identical(given("port_hill", 100, q = 0.2), list(q = 0.2))
  expect_identical(given("invariant_hill", c = 2, rho = -1), list(c = 2, rho = -1))
  expect_named(tail_path(claims, "port_hill", q = 0.2), c("k", "gamma", "low", "high"))
  expect_gt(nrow(tail_second_order_path(claims, k1 = 900)), 900)
})

test_that("Python's warnings arrive as conditions, and a summary keeps them", {
  expect_warning(fit <- tail_fit(claims, k = 100), "auto chooses", class = "tailcore_warning")
  expect_match(fit$warnings, "auto chooses", all = FALSE)
  expect_warning(quantile(fit, 0.5), "below the threshold", class = "tailcore_warning")
  expect_output(print(expect_silent(summary(fit, 0.5))), "Note: .*below the threshold")
})

test_that("an infinite shortfall stays infinite", {
  fit <- suppressWarnings(tail_fit(claims^4, "hill", k = 100))
  expect_warning(shortfall <- expected_shortfall(fit, 0.99), "infinite")
  expect_identical(shortfall$value, Inf)
})

test_that("fits print and plot, and leave the graphics settings alone", {
  pdf(NULL)
  on.exit(dev.off())
  fits <- suppressWarnings(list(
    tail_fit(claims), tail_fit(claims, "hill", "largest_run", decimals = 2),
    tail_fit(claims - 1000, "port_ml", 100), tail_fit(claims, "invariant_hill")
  ))
  for (fit in fits) {
    expect_output(print(fit), paste("Method +", fit$method))
    expect_silent(plot(fit, main = "Claims"))
  }
  expect_identical(par("mfrow"), c(1L, 1L))
})
