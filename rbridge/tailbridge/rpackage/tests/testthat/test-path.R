test_that("a path is a data frame over every level", {
  path <- tail_path(claims)
  expect_s3_class(path, "data.frame")
  expect_identical(path$k, 1:999)
  expect_equal(path$gamma, vapply(1:999, plain_hill, 0))
})

test_that("one level is a data frame too, with its quantile on request", {
  path <- tail_path(claims, k = 100, quantile = 0.999)
  expect_identical(nrow(path), 1L)
  expect_equal(path$quantile, top[101] * 100^plain_hill(100))
})

test_that("the second-order parameters are those of corrected Hill", {
  second <- tail_second_order(claims)
  bias <- second$beta * 10^second$rho / (1 - second$rho)
  expect_equal(tail_path(claims, "corrected_hill", 100)$gamma, plain_hill(100) * (1 - bias))
  expect_equal(tail_second_order_path(claims, second$k1)$rho, second$rho)
})

test_that("every listed method has a path that plots", {
  pdf(NULL)
  on.exit(dev.off())
  for (method in tail_methods()$name) expect_silent(plot(tail_path(claims, method)))
  expect_true(all(c("tau", "resamples") %in% tail_options()$name))
})
