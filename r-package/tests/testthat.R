library(testthat)
library(wynn)

test_check("wynn")
