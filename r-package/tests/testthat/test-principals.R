test_that("numeric data give prcomp", {
  fit <- principals(cars, 3, "numeric")
  pca <- prcomp(cars, scale. = TRUE)
  expect_close(fit$evals, pca$sdev^2)
  expect_close(
    abs(fit$loadings), abs(pca$rotation %*% diag(pca$sdev))[, 1:3]
  )
  expect_close(fit$transform, scale(cars) * sqrt(32 / 31))
})

test_that("homals gives multiple correspondence analysis", {
  mca <- MASS::mca(MASS::farms, nf = 3)
  fit <- homals(MASS::farms, 3)
  expect_close(fit$evals[1:3] / 4, mca$d^2)
  expect_close(abs(diag(cor(fit$objectscores, mca$rs))), rep(1, 3))
})

test_that("the fields satisfy their definitions", {
  fit <- principals(items, 3, rep(c("ordinal", "nominal"), 4))
  x <- fit$transform
  expect_close(colMeans(x), rep(0, 8))
  expect_close(colMeans(x^2), rep(1, 8))
  expect_close(fit$loss, sum((x - fit$objectscores %*% t(fit$loadings))^2))
  expect_close(fit$loadings, cor(x, fit$objectscores))
  expect_close(fit$vaf, fit$loadings^2)
  expect_close(fit$alpha[1:3], 8 / 7 * (1 - 1 / fit$evals[1:3]))
  expect_close(x[, "N1"], fit$quantifications$N1[paste(items$N1)])
  expect_false(is.unsorted(fit$quantifications$A2[1:6]))
  expect_true(all(apply(fit$loadings, 2, max) > -apply(fit$loadings, 2, min)))
  expect_equal(nrow(fit$trace), fit$ntel)
  expect_false(is.unsorted(-fit$trace$loss))
})

test_that("fitting leaves the random seed and the data alone", {
  set.seed(1)
  before <- list(.Random.seed, serialize(items, NULL))
  fit <- principals(items, levels = "nominal", starts = 4, seed = 7)
  bootstrap(fit, 10)
  expect_identical(list(.Random.seed, serialize(items, NULL)), before)
  expect_identical(
    fit, principals(items, levels = "nominal", starts = 4, seed = 7)
  )
  expect_length(fit$start.losses, 4)
})

test_that("the iteration limit gives a warning and a flag", {
  expect_warning(fit <- principals(items, itmax = 2), "itmax = 2")
  expect_false(fit$converged)
  expect_output(print(fit), "not converged")
})

test_that("bad input names the argument or column", {
  bad <- function(values) principals(with_column(items, "x", values))
  expect_error(bad(1), "'x' is constant")
  expect_error(bad(NA), "'x' is empty")
  expect_error(bad(c(1, Inf)), "'x' has an infinite value in row 2")
  expect_error(bad(as.list(1:300)), "'x' is a list")
  expect_error(bad(matrix(1:600, 300)), "'x' is a matrix")
  expect_error(principals(items[1:2, ]), "2 usable row")
  expect_error(principals(items[0, ]), "0 usable row")
  expect_error(principals(items[1]), "at least 2")
  expect_error(principals(1:5), "data frame or a matrix")
  expect_error(principals(items, 9), "ndim is 9")
  expect_error(principals(cars[c(1, 1, 1)]), "span only 1")
  expect_error(principals(items, NA), "ndim is NaN")
  expect_error(principals(items, NULL), "ndim")
  expect_error(principals(items, levels = "interval"), "levels is 'interval'")
  expect_error(princals(items, levels = rep("metric", 3)), "has 3 entries")
  expect_error(principals(items, levels = c(a2 = "nominal")), "mean 'A2'")
  expect_error(principals(items, accel = "fast"), "accel is 'fast'")
  expect_error(principals(items, weight = 1), "unknown argument 'weight'")
  expect_error(principals(items, weights = 1:3), "weights has 3 entries")
  expect_error(princals(items, copies = 0), "copies below 1")
  expect_error(princals(items, knots = 1:3), "knots must be a list")
  expect_error(princals(items, active = NA), "active must be")
})

test_that("a continuous ordinal column with 100,000 values fits", {
  set.seed(1)
  z <- rnorm(1e5)
  data <- data.frame(x = exp(z), a = round(z + rnorm(1e5)), b = z > rnorm(1e5))
  fit <- principals(data, 1)
  expect_length(fit$quantifications$x, 1e5)
  expect_false(is.unsorted(fit$quantifications$x))
  expect_gt(cor(fit$transform[, "x"], z), 0.99)
})
