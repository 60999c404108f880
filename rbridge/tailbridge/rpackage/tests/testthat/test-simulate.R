test_that("Hill on a Pareto parent has its known error", {
  study <- tail_simulate("pareto:0.5", 200, 2000, "hill", k = c(25, 100), workers = 1)
  expect_equal(study$paths$rmse, 0.5 / sqrt(c(25, 100)), tolerance = 0.05)
  expect_identical(summary(study)$k, 100L)
  expect_output(print(study), "2,000 runs")
  pdf(NULL)
  on.exit(dev.off())
  expect_silent(plot(study, "coverage"))
})

test_that("a study of rules alone has no paths, and workers change nothing", {
  run <- function(workers) tail_simulate("frechet:1", 200, 40, k = "plug_in", workers = workers)
  study <- run(1)
  expect_identical(nrow(study$paths), 0L)
  expect_refused(plot(study), "no rmse by level")
  expect_identical(run(2), study)
})

test_that("the parents are listed, and another is refused", {
  expect_true("burr" %in% tail_parents()$name)
  expect_refused(tail_simulate("bur:1,-1"), "did you mean 'burr'?")
})
