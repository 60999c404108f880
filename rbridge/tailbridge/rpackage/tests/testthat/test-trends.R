set.seed(2)
years <- 1961:2020
swing <- rnorm(60)
tides <- 2 + 0.005 * (years - 1960) + 0.05 * swing - 0.1 * log(rexp(60))
floods <- c(5200, rlnorm(40, 7, 0.5))
flood_years <- c(1913, 1981:2020)
moving <- suppressWarnings(tail_fit(
  tides, "gumbel",
  dates = years, covariates = data.frame(year = years, f = swing), trend = "location",
  at = c(f = 0)
))
estimates <- stats::setNames(moving$parameters$value, rownames(moving$parameters))

test_that("a trend has the parameters of Gumbel's likelihood, where it is read", {
  expect_identical(moving$trend$at, c(year = 2020, f = 0))
  expect_named(coef(moving), c("gamma", "alpha"))
  location <- estimates[["location"]] + estimates[["location_per_year"]] * (years - 2020) +
    estimates[["location_per_f"]] * swing
  z <- (tides - location) / estimates[["scale"]]
  expect_equal(moving$log_likelihood, sum(-z - exp(-z)) - 60 * log(estimates[["scale"]]))
  expect_equal(mean(exp(-z)), 1, tolerance = 1e-5)
})

test_that("a saved fit is read at another point", {
  file <- tempfile()
  saveRDS(moving, file)
  later <- suppressWarnings(tail_at(readRDS(file), year = 2030, f = 1))
  rise <- 10 * estimates[["location_per_year"]] + estimates[["location_per_f"]]
  expect_equal(
    return_level(later, 50)$value - return_level(moving, 50)$value, rise,
    tolerance = 1e-5
  )
  expect_identical(tail_at(later, 2000)$trend$at, c(year = 2000, f = 1))
  expect_gt(tail_design_life(later, 100, 30), 1 - 0.99^30)
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  expect_identical(plot(later), later)
})

test_that("historic periods are the same in every form", {
  periods <- list(c(1900, 1950, 4000), c(1951, 1980, 3000))
  table <- data.frame(threshold = c(4000, 3000), first = c(1900L, 1951L), last = c(1950, 1980))
  forms <- list(
    table, as.list(table), as.matrix(table), do.call(rbind, periods), periods,
    c("1900-1950:4000", "1951-1980:3000")
  )
  for (form in forms) {
    sample <- tail_annual_maxima(tail_sample(floods, flood_years, historic = form))
    expect_identical(sample$historic, periods)
  }
  expect_identical(tail_sample(floods, historic = periods[[1]])$historic, periods[1])
})

test_that("Bulletin 17C takes history and its options", {
  fit <- suppressWarnings(tail_fit(
    floods, "bulletin_17c",
    dates = flood_years, historic = "1900-1980:4000", high = c(6000, rep(NA, 40)),
    low_outliers = 600, regional_skew = -0.1, regional_skew_mse = 1e-9
  ))
  expect_equal(fit$parameters["skew", "value"], -0.1, tolerance = 1e-5)
  expect_equal(fit$low_outliers$count, sum(floods < 600))
  expect_identical(as.data.frame(fit$x)$high[1:2], c(6000, NA))
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  expect_identical(plot(fit), fit)
})

test_that("covariates follow their values through the transforms", {
  days <- as.Date("2001-01-01") + 0:3651
  day <- as.double(days)
  flow <- tail_sample(rexp(3652), days, covariates = list(`the day` = day))
  made <- suppressMessages(list(
    tail_peaks(flow, 4, 2), tail_annual_maxima(flow), tail_over_duration(flow, 1),
    tail_indexed(flow, inflation = 0.02)
  ))
  for (rows in lapply(made, as.data.frame)) {
    expect_identical(rows[["the day"]], as.double(as.Date(rows$date)))
  }
})

test_that("bad trends and history are refused in R's words", {
  expect_refused(tail_fit(tides, at = 2050), "choose one (trend)")
  expect_refused(tail_fit(tides, trend = "location", at = c(1, 2)), "at must be one number")
  expect_refused(tail_at(moving), "Say where")
  expect_refused(tail_at(moving, soi = 1), "soi")
  expect_refused(tail_at(tail_fit(claims, "hill", 100), 2050), "fit a trend first (trend)")
  expect_refused(tail_sample(tides, covariates = swing), "covariates need names")
  expect_refused(tail_sample(tides, covariates = list(a = factor(years))), "class factor")
  expect_refused(tail_sample(tides, historic = c(1900, 1950)), "historic must be")
})
