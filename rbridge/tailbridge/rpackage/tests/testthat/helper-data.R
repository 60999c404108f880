set.seed(1)
claims <- rexp(1000)^-0.5
top <- sort(claims, decreasing = TRUE)

plain_hill <- function(k) mean(log(top[1:k] / top[k + 1]))

expect_refused <- function(call, text) {
  expect_error(call, text, fixed = TRUE, class = "tailcore_input_error")
}

quietly <- function(call) suppressWarnings(call, classes = "tailcore_warning")
