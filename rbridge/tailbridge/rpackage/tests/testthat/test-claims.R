sizes <- (1:1000 / 1001)^-0.5

test_that("layers are priced as the Pareto formula says", {
  fit <- tail_fit(sizes, "hill", k = 100)
  layers <- tail_layer(fit, c(10, Inf), c(10, 20), per_year = 50)
  alpha <- 1 / fit$gamma$value
  above <- function(t) 50 * 0.1 * (t / fit$threshold)^-alpha
  beyond <- function(t) above(t) * t / (alpha - 1)
  expect_equal(rownames(layers), c("10 xs 10", "unlimited xs 20"))
  expect_equal(layers$count, above(c(10, 20)))
  expect_equal(layers$loss, c(beyond(10) - beyond(20), beyond(20)))
  expect_equal(layers$burning_cost[1], 50 * mean(pmin(pmax(sizes - 10, 0), 10)))
  expect_true(all(layers$loss_low < layers$loss & layers$loss < layers$loss_high))
  terms <- tail_layer(fit, 10, 10, 50, 2, reinstatements = 1, reinstatement_cost = 1)
  expect_true(terms$premium < terms$recovery && terms$recovery < terms$loss)
})

test_that("impossible terms are refused", {
  fit <- tail_fit(sizes, "hill", k = 100)
  expect_error(tail_layer(fit, -1, 10, 50), "limit must be an amount above 0")
  expect_error(tail_layer(fit, 10, 10), "claims a year")
  expect_error(tail_layer(fit, 1:3, 1:2, 50), "one for each layer")
})

test_that("censored and truncated fits come through", {
  capped <- suppressWarnings(tail_fit(pmin(sizes, 10), "hill", k = 100, censored = sizes >= 10))
  expect_equal(capped$censored, 10)
  expect_equal(capped$gamma$value, sum(log(pmin(sizes[1:100], 10) / sizes[101])) / 90)
  expect_warning(tail_layer(capped, 10, 10, 50), "before any policy limit")
  cut <- tail_fit(sizes[sizes < 5], "truncated_pareto", k = 300)
  expect_equal(cut$endpoint$value, 5, tolerance = 0.02)
})

test_that("claims are indexed, and kept where they are complete", {
  claims <- tail_sample(c(100, 300, 105, 150), dates = c(2020, 2020, 2021, 2021))
  expect_message(by_rate <- tail_indexed(claims, 0.1), "leaves out 1")
  expect_equal(by_rate$values, c(110, 330, 150))
  by_index <- suppressMessages(tail_indexed(claims, index = c("2020" = 10, "2021" = 11)))
  expect_equal(by_index$values, by_rate$values)
  expect_error(tail_indexed(claims, index = c("2020" = 10)), "no value for 2021")
})
