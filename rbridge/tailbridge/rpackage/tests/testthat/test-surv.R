skip_if_not_installed("survival")
Surv <- survival::Surv

test_that("a status of 0 is censored", {
  paid <- pmin(claims, 10)
  largest <- pmin(top[1:100], 10)
  expected <- sum(log(largest / top[101])) / sum(largest < 10)
  for (x in list(Surv(paid, claims < 10), data.frame(x = Surv(paid, 1 + (claims < 10))))) {
    expect_equal(quietly(tail_fit(x, "hill", 100))$gamma$value, expected)
    expect_equal(tail_path(x, k = 100)$gamma, expected)
  }
  expect_identical(quietly(tail_fit(Surv(claims, c(NA, rep(1, 999))), "hill", 100))$missing, 1L)
})

test_that("the entry of a counting process is a truncation", {
  entry <- rep(c(1, 4), 500)
  x <- entry * (1 + claims)
  fit <- quietly(tail_fit(Surv(entry, x, x < 40), "hill", 800))
  above <- x > fit$threshold
  exposure <- sum(log(x / pmax(entry, fit$threshold))[above])
  expect_lt(fit$threshold, 4)
  expect_equal(fit$gamma$value, exposure / sum(x[above] < 40))
  # The log hazards of the exact values, less the hazard that all the values ran.
  hazard <- ifelse(x < 40, -log(fit$gamma$value * x), 0)[above]
  expect_equal(c(logLik(fit)), sum(hazard) - exposure / fit$gamma$value)
})

test_that("an interval is a range", {
  found <- tail_sample(Surv(c(1, 2, 3), c(1, 5, NA), type = "interval2"))
  expect_identical(found$values, c(1, 2, 3))
  expect_identical(found$high, c(NA, 5, NA))
  expect_identical(found$censored, c(FALSE, FALSE, TRUE))
  ranges <- Surv(claims, claims + (claims > 9), type = "interval2")
  expect_refused(tail_path(ranges), "cannot use historic periods or ranges")
})

test_that("what no method takes is refused", {
  expect_refused(tail_fit(Surv(1:3, c(1, 0, 1), type = "left")), "number 2 of the Surv object is left-censored")
  expect_refused(tail_fit(Surv(c(1, 2, NA), 1:3, type = "interval2")), "left-censored")
  expect_refused(tail_fit(Surv(1:3, factor(c("open", "paid", "void")))), "several kinds of event")
  expect_refused(tail_fit(Surv(claims), censored = claims > 9), "gives censored already")
})
