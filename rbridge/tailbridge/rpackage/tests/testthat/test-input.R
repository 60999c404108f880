test_that("R's kinds of numeric vector give one answer", {
  whole <- round(1e6 * claims)
  expected <- tail_path(whole)
  kinds <- list(
    as.integer(whole), ts(whole, frequency = 12), setNames(whole, seq_along(whole)),
    c(NA, whole, NaN), c(NA, as.integer(whole)), matrix(whole), data.frame(whole), I(whole)
  )
  for (kind in kinds) expect_identical(tail_path(kind), expected)
  expect_identical(tail_fit(c(NA, claims, NA), "hill", 100)$missing, 2L)
})

test_that("other data is refused", {
  expect_refused(tail_fit(factor(claims)), "factor")
  expect_refused(tail_fit(data.frame(a = factor(claims))), "factor")
  expect_refused(tail_fit(as.character(claims)), "class character")
  expect_refused(tail_fit(Sys.Date() + 1:50), "class Date")
  expect_refused(tail_fit(claims > 2), "class logical")
  expect_refused(tail_fit(cbind(claims, claims)), "several columns")
  expect_refused(tail_fit(NULL), "empty")
  expect_refused(tail_fit(c(NA, NA)), "all missing")
  expect_refused(tail_fit(1), "too few")
  expect_refused(tail_fit(c(1, 2, Inf, 4)), "Value number 3 is infinite")
})

test_that("bad arguments are refused", {
  expect_refused(tail_fit(claims, "hil"), "did you mean 'hill'?")
  expect_refused(tail_fit(claims, "hill", conf = 0.9), "'conf'")
  expect_refused(tail_fit(claims, "hill", 100, 0.9), "no name")
  expect_refused(tail_fit(claims, "hill", tau = 0, tau = 1), "twice")
  expect_refused(tail_fit(claims, "hill", k = 1:2), "2 values")
  expect_refused(tail_fit(claims, "hill", k = NA), "whole number")
  expect_refused(tail_fit(claims, "hill", k = 10.5), "whole number")
  expect_refused(tail_fit(claims, "hill", tau = mean), "class function")
  expect_refused(tail_path(claims, k = c(10L, NA)), "whole number")
  fit <- tail_fit(claims, "hill", 100)
  expect_refused(quantile(fit, 99), "between 0 and 1")
  expect_refused(quantile(fit, 0.99, 0.999), "one argument too many")
  expect_refused(quantile(fit, level = 0.9), "no argument level")
  expect_refused(confint(fit, "rho"), "Only gamma and alpha")
  expect_refused(return_level(fit, 100), "per_year")
  expect_refused(expected_shortfall(claims), "result of tail_fit()")
})

test_that("text stays text", {
  expect_refused(tail_fit(claims, "\"); quit() # \u03b3"), "\"); quit() # \u03b3")
})
