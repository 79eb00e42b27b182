test_that("the suite runs on the provider that it was asked for", {
  expected <- Sys.getenv("WYNN_EXPECTED_PROVIDER", "mkl openblas lapack")
  expect_match(expected, wynn_info()$provider, fixed = TRUE)
})
