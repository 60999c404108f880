library(testthat)
library(tailcore)

test_check("tailcore")
