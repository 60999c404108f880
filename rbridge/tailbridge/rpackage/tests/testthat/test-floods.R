set.seed(1)
days <- seq(as.Date("1980-10-01"), as.Date("2010-09-30"), by = "day")
flow <- as.numeric(exp(stats::filter(rnorm(length(days)) / 2, 0.8, "recursive")))
river <- tail_sample(flow, days)

test_that("peaks are the largest values of their runs", {
  above <- which(flow > 6)
  expected <- tapply(flow[above], cumsum(c(TRUE, diff(above) > 5)), max)
  peaks <- tail_peaks(flow, 6, 5, dates = days)
  expect_equal(peaks$values, as.numeric(expected))
  expect_equal(as.Date(as.data.frame(peaks)$date), days[match(expected, flow)])

  fit <- tail_fit(peaks, "gpd")
  rate <- length(expected) / (length(days) / 365.2425)
  expect_equal(fit$threshold, 6)
  expect_equal(return_level(fit, 50)$value, quantile(fit, 1 - 1 / (50 * rate))$value)
  expect_equal(tail_design_life(fit, c(10, 50), 20), c("10-year" = 1, "50-year" = 1) - exp(-c(2, 0.4)))
})

test_that("water years give their maxima, and the GEV its annual chance", {
  year <- as.integer(format(days, "%Y")) + (format(days, "%m") >= "10")
  maxima <- tail_annual_maxima(river, "October")
  expect_equal(maxima$values, as.numeric(tapply(flow, year, max)))
  fit <- tail_fit(maxima, "gev")
  pdf(NULL)
  expect_error(plot(fit), NA)
  dev.off()
  gamma <- fit$gamma$value
  level <- fit$tuning$location + fit$tuning$scale * ((-log(0.99))^-gamma - 1) / gamma
  expect_equal(return_level(fit, 100)$value, level)
  expect_equal(unname(tail_design_life(fit, 100, 30)), 1 - 0.99^30)
  expect_match(suppressWarnings(tail_annual_maxima(river))$notes[2], "1980 (25%)", fixed = TRUE)
})

test_that("low flows are the minima of running means", {
  means <- as.numeric(stats::filter(flow, rep(1 / 7, 7), sides = 1))
  year <- as.integer(format(days, "%Y")) + (format(days, "%m") >= "04")
  lows <- suppressWarnings(tail_annual_minima(tail_over_duration(river, 7)))
  expect_equal(lows$values, as.numeric(tapply(means, year, min))[2:30])
  expect_lt(return_level(suppressWarnings(tail_fit(lows)), 10)$value, median(lows$values))
})

test_that("a saved fit of a series keeps the levels of its peaks", {
  file <- tempfile()
  saveRDS(suppressWarnings(tail_fit(river)), file)
  expected <- return_level(suppressWarnings(tail_fit(tail_peaks(river))), 100)
  expect_equal(return_level(readRDS(file), 100), expected)
})

test_that("events need dates and enough years", {
  expect_refused(tail_peaks(flow), "need dates")
  expect_refused(tail_annual_maxima(flow[1:500], dates = days[1:500]), "too few complete years")
})
