dax <- -100 * diff(log(EuStockMarkets[, "DAX"]))
losses <- as.numeric(dax)
days <- as.Date("1991-07-01") + seq_along(dax)

dates_of <- function(x) format(as.data.frame(tail_sample(x))$date, "%Y-%m-%d")

test_that("a ts of years, quarters or months has their first days", {
  expect_identical(dates_of(ts(1:2, start = 1999)), c("1999-01-01", "2000-01-01"))
  expect_identical(dates_of(ts(1:2, start = c(1999, 4), frequency = 4)), c("1999-10-01", "2000-01-01"))
  months <- seq(as.Date("1949-01-01"), by = "month", length.out = 144)
  expect_identical(dates_of(AirPassengers), format(months))
  expect_identical(tail_fit(Nile)$events$kind, "annual-maxima")
  expect_equal(as.data.frame(tail_sample(Nile, dates = 1:100 + 1900))$date[1], ISOdate(1901, 1, 1, 0, tz = "UTC"))
})

test_that("a ts that does not count years has no dates", {
  undated <- list(
    ts(claims), diff(ts(claims)), ts(claims, frequency = 365), window(ts(claims), 500),
    ts(claims, start = 2000), ts(claims, start = 2020, frequency = 7)
  )
  for (x in undated) expect_null(tail_sample(x)$dates)
})

test_that("a ts of weeks or days keeps its years and its times", {
  for (frequency in c(52, 260, 365, 365.25)) {
    x <- ts(rexp(ceiling(12 * frequency)), start = 1999, frequency = frequency)
    maxima <- as.data.frame(quietly(tail_annual_maxima(x)))
    expect_equal(maxima$value, as.vector(tapply(x, floor(time(x) + 1e-9), max)))
    expect_equal(maxima$time, time(x)[match(maxima$value, x)], tolerance = 1e-10)
    expect_null(maxima[["date"]])
    expect_equal(quietly(tail_fit(x, "hill", 50))$events$years, 12, tolerance = 1e-3)
  }
  weekly <- as.data.frame(tail_over_duration(x, 7))$value
  expect_equal(weekly, rowMeans(embed(as.numeric(x), 7)))
})

test_that("a ts of trading days keeps its numbers, and no day is named", {
  dated <- quietly(tail_forecast(dax))
  plain <- quietly(tail_forecast(losses))
  expect_identical(dated[names(plain)], unclass(plain))
  expect_equal(dated$time, as.numeric(time(dax)))
  dax[1700] <- NA
  result <- tail_backtest(dax, "normal", window = 1500)
  expect_equal(as.data.frame(result)$time, time(dax)[-c(1:1500, 1700)])
  expect_null(result[["dates"]])
})

test_that("zoo and xts series bring their index", {
  skip_if_not_installed("xts")
  expect_identical(tail_sample(zoo::zoo(losses, days)), tail_sample(losses, days))
  expect_identical(tail_sample(xts::xts(losses, days)), tail_sample(losses, days))
  expect_identical(dates_of(xts::xts(1:2, zoo::as.yearmon(2020 + 1:2 / 12))), c("2020-02-01", "2020-03-01"))
  expect_identical(dates_of(zoo::zoo(1:2, zoo::as.yearqtr(2020 + 3:4 / 4))), c("2020-10-01", "2021-01-01"))
  in_tokyo <- as.POSIXct(c("2020-01-01 01:00", "2020-01-02 01:00"), "Asia/Tokyo")
  expect_identical(dates_of(xts::xts(1:2, in_tokyo)), c("2020-01-01", "2020-01-02"))
  summer <- as.POSIXct(c("1969-12-31 23:59:58", "2020-07-01 17:30:05"), "Europe/Berlin")
  expect_identical(format(as.data.frame(tail_sample(zoo::zoo(1:2, summer)))$date), format(summer))
  expect_identical(dates_of(zoo::zoo(1:2, c(1950, 1960))), c("1950-01-01", "1960-01-01"))
  expect_equal(as.data.frame(tail_sample(zoo::as.zoo(dax)))$time, as.numeric(time(dax)))
  expect_null(tail_sample(zoo::zoo(claims))$dates)
})

test_that("the functions for data take a series", {
  skip_if_not_installed("xts")
  series <- xts::xts(claims, days[1:1000])
  expect_equal(tail_path(series, k = 100)$gamma, plain_hill(100))
  expect_equal(tail_fit(series, "hill", 100)$events$years, 1000 / 365.2425)
  expect_identical(quietly(tail_peaks(series, 5, 2)), quietly(tail_peaks(claims, 5, 2, days[1:1000])))
  indexed <- suppressMessages(tail_indexed(series, 0.1, as_of = 1994))
  expected <- claims * 1.1^(1994 - as.numeric(format(days[1:1000], "%Y")))
  # Indexing raises the lowest threshold too, and leaves out the claims below it.
  expect_equal(indexed$values, expected[expected >= min(indexed$values) - 1e-12])
})

test_that("the NA that diff() leaves in an xts series is missing", {
  skip_if_not_installed("xts")
  prices <- xts::xts(as.numeric(EuStockMarkets[, "DAX"]), c(days[1] - 1, days))
  tomorrow <- quietly(tail_forecast(-100 * diff(log(prices)), "ewma"))
  expect_equal(tomorrow$losses, losses)
  expect_equal(tomorrow$dates, days)
  expect_equal(tomorrow$after, max(days))
})

test_that("a dated Value at Risk is matched by date", {
  skip_if_not_installed("xts")
  at_risk <- 2 + seq_along(losses) / 2000
  own <- xts::xts(c(at_risk[-(1:5)], rep(9, 5)), days + 5)
  at_the_close <- as.POSIXct(paste(days, "17:30"), "Europe/Berlin")
  for (dates in list(days, format(days), at_the_close)) {
    result <- quietly(tail_backtest(losses, dates = dates, var = own, shortfall = 1.2 * own[-1]))
    expect_equal(result$losses, losses[-(1:5)])
    expect_equal(result$value_at_risk, at_risk[-(1:5)])
    expect_equal(result$expected_shortfall, c(NA, 1.2 * at_risk[-(1:6)]))
  }
  later <- window(ts(at_risk, start = start(dax), frequency = 260), 1995)
  expect_equal(quietly(tail_backtest(dax, var = later))$losses, as.numeric(window(dax, 1995)))
  series <- xts::xts(losses, days)
  expect_equal(tail_backtest(series, var = at_risk)$value_at_risk, at_risk)
  expect_refused(tail_backtest(series, var = rbind(own, own[3])), "several values on 1991-07-09")
  expect_refused(tail_backtest(series, var = xts::xts(at_risk, days + 9000)), "its dates")
  expect_refused(tail_backtest(dax, var = own), "cannot be matched")
  expect_refused(tail_backtest(series, var = merge(own, own)), "var has several columns")
})

test_that("series that do not fit are refused", {
  skip_if_not_installed("xts")
  series <- xts::xts(losses, days)
  expect_refused(tail_fit(EuStockMarkets), "several columns")
  expect_refused(tail_forecast(merge(series, series)), "several columns")
  expect_refused(tail_fit(xts::xts(letters, days[1:26])), "class character")
  expect_refused(tail_fit(zoo::zoo(factor(letters), days[1:26])), "factor")
  expect_refused(tail_fit(series[0]), "empty")
  shifted <- list(SOI = zoo::zoo(losses, days + 1))
  expect_refused(tail_sample(series, covariates = shifted), "SOI has other dates")
})
