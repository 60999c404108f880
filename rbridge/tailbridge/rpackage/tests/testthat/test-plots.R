# The drawing commands of a page, which an uncompressed PDF file has as text.
page_of <- function(drawing) {
  file <- tempfile()
  pdf(file, compress = FALSE, useKerning = FALSE)
  tryCatch(drawing, finally = dev.off())
  lines <- readLines(file, warn = FALSE)
  lines[validUTF8(lines) & !grepl("Date \\(D:", lines, useBytes = TRUE)]
}

# The points and lines that a plot draws, in order.
marks_of <- function(drawing) {
  pdf(NULL)
  on.exit(dev.off())
  dev.control("enable")
  force(drawing)
  calls <- lapply(recordPlot()[[1]], `[[`, 2)
  drawn <- Filter(function(call) identical(call[[1]]$name, "C_plotXY") && call[[3]] != "n", calls)
  lapply(drawn, `[[`, 2)
}

fit <- tail_fit(claims, "hill", 100)

test_that("every plot obeys the graphical arguments", {
  dax <- -100 * diff(log(EuStockMarkets[1:400, "DAX"]))
  path <- tail_path(claims, k = 1:20 * 10)
  sample <- tail_sample(claims)
  forecast <- quietly(tail_forecast(dax, "ewma", method = "gpd", k = 50))
  backtest <- tail_backtest(dax, "normal", 0.9, window = 200)
  study <- structure(class = "tail_simulation", list(paths = data.frame(
    parent = "burr", target = "gamma", method = "hill", k = 1:9, rmse = 1 / 1:9
  )))
  panel <- function(x, which) function(...) plot(x, which, ...)
  whole <- function(x) function(...) plot(x, ...)
  plots <- c(
    lapply(c("path", "tail", "mean_excess", "quantile"), function(which) panel(fit, which)),
    panel(sample, "mean_excess"), panel(sample, "quantile"),
    whole(path), whole(forecast), whole(backtest), whole(study)
  )
  for (draw in plots) {
    page <- page_of({
      expect_silent(draw(
        main = "Mine", xlab = "Across", ylab = "Up", xlim = c(1, 100), ylim = c(0.1, 10), log = "xy",
        col = "red", pch = "@", cex = 3, lwd = 8, lty = "17", xaxs = "i", yaxs = "i", las = 1,
        bty = "o", type = "o", legend = FALSE, panel.first = grid(col = "green")
      ))
      expect_equal(par("usr"), c(0, 2, -1, 1))
    })
    # PDF counts in points: a width of 8 is 6, and a character of size 3 is 36 high.
    marks <- c(
      "(Mine)", "(Across)", "(Up)", "1.000 0.000 0.000 SCN", "0.000 1.000 0.000 SCN", "6.00 w",
      "48.00] 0 d"
    )
    for (mark in marks) expect_match(page, mark, fixed = TRUE, all = FALSE)
    expect_match(page, "36.00 0.00 -?0.00 36.00 .*\\(@\\)", all = FALSE)
  }
})

test_that("the mean-excess plot has the data's and Pareto's mean excesses", {
  marks <- marks_of(plot(fit, "mean_excess", legend = FALSE))
  expect_equal(marks[[1]]$y, vapply(marks[[1]]$x, function(u) mean(claims[claims > u] - u), 0))
  expect_equal(marks[[2]]$y, marks[[2]]$x * plain_hill(100) / (1 - plain_hill(100)))
})

test_that("the quantile plots have the values against their quantiles", {
  points <- marks_of(plot(fit, "quantile", legend = FALSE))[[2]]
  expect_equal(points$y, top[1:100])
  expect_equal(points$x, top[101] * (0.1 / (1:100 / 1001))^plain_hill(100))
  points <- marks_of(plot(tail_sample(claims), "quantile"))[[1]]
  expect_equal(points[c("x", "y")], list(x = -log(1:1000 / 1001), y = log(top)))
})

test_that("a plot that cannot be drawn says why", {
  pdf(NULL)
  on.exit(dev.off())
  expect_refused(plot(fit, c("tail", "qq")), "which must be among")
  expect_refused(plot(tail_sample(-claims), "mean_excess", log = "x"), "no positive value")
  expect_refused(plot(tail_sample(claims, high = claims + 1)), "ranges")
})
