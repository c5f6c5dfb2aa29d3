library(testthat)
library(isobath)

test_check("isobath")
