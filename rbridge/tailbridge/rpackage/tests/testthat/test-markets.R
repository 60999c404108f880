dax <- -100 * diff(log(as.numeric(EuStockMarkets[, "DAX"])))
days <- as.Date("1991-07-01") + seq_along(dax)

test_that("a forecast is the mean plus sigma times the residuals' measure", {
  tomorrow <- suppressWarnings(tail_forecast(dax, "garch", method = "gpd", k = 100))
  with(as.list(tomorrow$parameters), expect_equal(
    tomorrow$sigma^2, omega + a * (tail(dax, 1) - tomorrow$mean)^2 + b * tail(tomorrow$sigmas, 1)^2
  ))
  residuals <- suppressWarnings(tail_fit((dax - tomorrow$mean) / tomorrow$sigmas, "gpd", k = 100))
  for (measure in list(quantile, expected_shortfall)) {
    plain <- tomorrow$mean + tomorrow$sigma * measure(residuals, c(0.975, 0.99))
    found <- measure(tomorrow, c(0.975, 0.99))
    expect_equal(found$value, plain$value)
    expect_true(all(found$low < plain$low & found$high > plain$high))
  }
  expect_error(return_level(tomorrow, 10), "only quantile")
})

test_that("a saved forecast answers as it printed", {
  file <- tempfile()
  saveRDS(suppressWarnings(tail_forecast(dax, dates = days)), file)
  tomorrow <- readRDS(file)
  expect_output(print(tomorrow), sprintf("99%% +%.3f", quantile(tomorrow, 0.99)$value))
  expect_identical(tomorrow$dates, days)
})

test_that("historical simulation is R's own quantile of each window", {
  result <- tail_backtest(dax, "historical", 0.95, window = 1500, dates = days)
  daily <- as.data.frame(result)
  expected <- vapply(1501:length(dax), function(t) quantile(dax[t - 1:1500], 0.95), numeric(1))
  expect_equal(daily$value_at_risk, expected)
  expect_identical(daily$date, days[-(1:1500)])
  expect_equal(result$hits, sum(dax[-(1:1500)] > expected))
  expect_equal(result$kupiec$p, pchisq(result$kupiec$statistic, 1, lower.tail = FALSE))
  expect_output(print(result), "were due")
})

test_that("both plots span the losses", {
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  for (result in suppressWarnings(list(tail_forecast(dax), tail_backtest(dax, refit = 200, dates = days)))) {
    plot(result)
    expect_gte(graphics::par("usr")[4], max(result$losses))
  }
})

test_that("prices and short series are refused", {
  expect_error(tail_forecast(EuStockMarkets[, "DAX"]), "look like prices")
  expect_error(tail_backtest(dax[1:500]), "window alone takes 1,000")
})

test_that("a forecast names its date, and warns of the last days without a loss", {
  expect_warning(
    tomorrow <- tail_forecast(c(dax[1:997], NaN, NA, NaN), dates = days[1:1000]),
    "after 1994-03-24: 3 later rows"
  )
  expect_identical(tomorrow$after, days[997])
  expect_warning(tail_backtest(c(dax, NA), "normal"), "one later row")
})

test_that("a saved forecast of ten days answers as it printed", {
  file <- tempfile()
  saveRDS(suppressWarnings(tail_forecast(dax, horizon = 10)), file)
  ahead <- readRDS(file)
  at_risk <- quantile(ahead, 0.99)$value
  expect_output(print(ahead), paste0("Value at Risk 99% +", format(at_risk, digits = 4)))
  expect_gt(at_risk, 2 * quantile(suppressWarnings(tail_forecast(dax)), 0.99)$value)
})

test_that("a desk's own Value at Risk stays with its losses", {
  at_risk <- 2 + seq_along(dax) / 2000
  result <- tail_backtest(rev(dax), var = -rev(at_risk), dates = rev(days))
  expect_equal(result$value_at_risk, at_risk)
  expect_equal(c(result$days, result$hits), c(length(dax), sum(dax > at_risk)))
  expect_error(tail_backtest(dax, var = 1000 * at_risk), "another unit")
})

test_that("a forecast has coefficients, a summary and a data frame", {
  tomorrow <- quietly(tail_forecast(dax, "garch", dates = days))
  daily <- as.data.frame(tomorrow)
  expect_identical(daily$date, days)
  expect_named(coef(tomorrow), c("mean", "omega", "a", "b", "gamma"))
  with(as.list(coef(tomorrow)), expect_equal(
    daily$sigma[-1]^2, head(omega + a * (dax - mean)^2 + b * daily$sigma^2, -1)
  ))
  expect_identical(summary(tomorrow, 0.99)$quantile$value, predict(tomorrow, 0.99)$value)
  expect_output(print(summary(tomorrow)), "97.5%")
})

test_that("a backtest has coefficients and a summary by year", {
  result <- tail_backtest(dax, var = rep(2.5, length(dax)), dates = days)
  expect_equal(coef(result)[["hit_rate"]], mean(dax > 2.5))
  fit_at <- function(p) sum(dbinom(dax > 2.5, 1, p, log = TRUE))
  statistic <- 2 * (fit_at(mean(dax > 2.5)) - fit_at(0.01))
  expect_equal(summary(result)$tests["kupiec", "statistic"], statistic)
  expect_equal(coef(result)[["kupiec_p"]], pchisq(statistic, 1, lower.tail = FALSE))
  expect_equal(summary(result)$years$hits, as.vector(tapply(dax > 2.5, format(days, "%Y"), sum)))
  expect_output(print(summary(result)), "Hits by year")
  skip_if_not_installed("generics")
  expect_equal(generics::tidy(result)$statistic[1], statistic)
  expect_equal(generics::glance(result)$hits, sum(dax > 2.5))
})
