set.seed(1)
from <- rep(c(1, 2), 150)
amounts <- from * runif(300)^-0.5
years <- rep(2021:2025, each = 60)
premium <- setNames(c(80, 85, 90, 95, 100, 120), 2021:2026)

quietly <- function(call) suppressMessages(suppressWarnings(call))
hill_fit <- function(x, ...) quietly(tail_fit(x, "hill", k = 100, ...))
# The claims a year above 0 are all of them.
number <- function(fit) quietly(tail_layer(fit, 1, 0))$count

test_that("a truncated claim counts from its own threshold", {
  fit <- quietly(tail_fit(amounts, "hill", k = 250, truncated_at = from))
  above <- amounts > fit$threshold
  expect_equal(fit$gamma$value, mean(log(amounts / pmax(from, fit$threshold))[above]))
  expect_refused(tail_fit(amounts, "moment", truncated_at = from), "thresholds differ")
})

test_that("a period is text, two years or two dates", {
  within <- function(period) number(hill_fit(amounts, dates = years, period = period))
  expect_equal(within(c(2020, 2025)), 300 / 6)
  expect_equal(within("2021..2025-03-31"), 300 / (4 + 90 / 365))
  expect_equal(within(as.Date(c("2021-01-01", "2025-03-31"))), 300 / (4 + 90 / 365))
  expect_refused(tail_sample(amounts, period = 2021), "two years")
  expect_refused(tail_fit(amounts, dates = years, period = c(2022, 2025)), "excludes 60")
})

test_that("exposure is a named vector or a data frame", {
  with_exposure <- function(...) number(hill_fit(amounts, dates = years, ...))
  expect_equal(with_exposure(exposure = premium), 300 * 100 / 450)
  expect_equal(with_exposure(exposure = premium, as_of = 2026), 300 * 120 / 450)
  table <- data.frame(Year = 2021:2026, Premium = premium, Share = c(1, 1, 1, 1, 0.5, 0))
  expect_equal(with_exposure(exposure = table), 300 * 100 / 400)
  expect_equal(with_exposure(exposure = table[c(2, 1, 3)]), 300 * 100 / 400)
  expect_refused(tail_sample(amounts, exposure = unname(premium)), "named by their years")
  expect_refused(tail_sample(amounts, exposure = table[c(1, 1), ]), "2021 twice")
  expect_refused(tail_fit(amounts, dates = years, as_of = 2026), "the exposure (exposure)")
})

test_that("a ledger survives indexing and saving", {
  ledger <- tail_sample(amounts, years, truncated_at = from, period = "2021..2025", exposure = premium)
  expect_message(later <- tail_indexed(ledger, 0, as_of = 2026), "exposure of 2026")
  expect_equal(later$exposure, ledger$exposure)
  expect_named(as.data.frame(later), c("date", "value", "truncated_at"))
  expect_output(print(later), "Observed 2021-01-01..2025-12-31")
  saveRDS(hill_fit(later), file <- tempfile())
  expect_equal(number(readRDS(file)), 1.2 * number(hill_fit(ledger)))
})

test_that("a warning about the thresholds is given once", {
  from[which.max(amounts)] <- max(amounts)
  ledger <- quietly(tail_indexed(tail_sample(amounts, years, truncated_at = from), 0))
  said <- capture_warnings(tail_fit(ledger, "hill", k = 100))
  expect_length(grep("highest thresholds", said), 1)
})

test_that("each layer has its own aggregate limit, spread and past years", {
  fit <- hill_fit(amounts, dates = years, exposure = premium)
  layers <- tail_layer(fit, 5, c(5, 5), aggregate_limit = c(8, Inf))
  expect_equal(names(layers)[21:22], c("burning_cost", "standard_deviation"))
  expect_equal(layers$one_in_200[1], 8)
  above <- function(y) layers$count[2] * (1 + y / 5)^(-1 / fit$gamma$value)
  variance <- integrate(function(y) 2 * y * above(y), 0, 5)$value
  expect_equal(layers$standard_deviation[2], sqrt(variance), tolerance = 1e-3)
  stated <- tail_layer(fit, 5, 5, per_year = 300 * 100 / 450)
  expect_equal(stated$loss, layers$loss[2])
  expect_gt(layers$loss_high[2], stated$loss_high)

  past <- tail_past_years(fit, 5, c(5, 5), aggregate_limit = c(8, Inf))
  totals <- as.vector(tapply(pmin(pmax(amounts - 5, 0), 5), years, sum))
  expect_equal(levels(past$layer), rownames(layers))
  expect_equal(past$year, rep(2021:2025, 2))
  expect_equal(past$loss, c(pmin(totals, 8), totals))
  expect_equal(past$as_if[6:10], totals * 100 / unname(premium[1:5]))
  expect_refused(tail_past_years(hill_fit(amounts), 5, 5), "with their dates")
})
