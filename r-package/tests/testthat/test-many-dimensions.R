test_that("a linear fit in many dimensions is prcomp's, points and all", {
  set.seed(1)
  data <- matrix(stats::rnorm(200 * 60), 200)
  fit <- principals(data, 25, "numeric")
  peer <- stats::prcomp(data, scale. = TRUE)
  loadings <- peer$rotation[, 1:25] %*% diag(peer$sdev[1:25])
  expect_equal(fit$evals, peer$sdev^2)
  expect_equal(abs(fit$loadings), abs(loadings), ignore_attr = TRUE)

  # 300,000 numbers in all, so they are formed only now.
  standardized <- sort(scale(data[, 7])) * sqrt(200 / 199)
  expect_equal(
    fit$model$points[[7]], standardized %o% fit$loadings[7, ],
    ignore_attr = TRUE
  )
})
