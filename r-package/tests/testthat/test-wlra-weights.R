standard_cars <- scale(mtcars)

test_that("the means are fitted with the factors", {
  line <- cbind(1:20, 2 * 1:20 + 5, 10 - 1:20, 3 * 1:20)
  for (route in c("criss-cross", "majorization")) {
    expect_silent(
      fit <- wlra(replace(line, 71:80, NA), NULL, 1, center = TRUE,
                  route = route)
    )
    expect_close(fit$fitted, line, 1e-6)
    expect_close(fit$center, colMeans(line), 1e-6)
  }
})

test_that("row weights equal repeated rows, however they are given", {
  x <- as.matrix(USArrests)
  w <- ifelse(state.region == "South", 10, 1)
  plain <- prcomp(x[rep(1:50, w), ], scale. = TRUE)
  fit_with <- function(...) wlra(x, ..., center = TRUE, scale = TRUE)
  for (fit in list(fit_with(w), fit_with(matrix(w, 50, 4)),
                   fit_with(row_weights = w), fit_with(cbind(w)))) {
    expect_close(abs(fit$loadings), abs(plain$rotation[, 1:2]), 1e-5)
    expect_close(abs(fit$scores), abs(predict(plain, x)[, 1:2]), 1e-4)
    expect_close(fit$d, plain$sdev[1:2] * sqrt(sum(w) - 1), 1e-6)
    expect_close(c(fit$center, fit$scale), c(plain$center, plain$scale))
    expect_null(fit$p.value)
  }
  shrunk <- fit_with(matrix(w, 50, 4), ridge = 3)
  expect_close(shrunk$d, fit$d - 3, 1e-3)
  expect_close(predict(shrunk), shrunk$scores)
  expect_close(predict(shrunk, x, type = "fitted"), shrunk$fitted)
})

test_that("column weights stay with the fit and follow their names", {
  x <- standard_cars[, 1:4]
  w <- c(mpg = 1, cyl = 4, disp = 9, hp = 16)
  fit <- wlra(x, rev(w))
  expect_close(fit$loss, sum(svd(t(t(x) * sqrt(w)))$d[3:4]^2), 1e-6)
  expect_close(predict(fit, x), fit$scores)
  expect_close(predict(fit, x[, 4:1], unname(rev(w))), fit$scores)
  expect_error(wlra(x[1:4, ], 1:4), "could be for the rows or the columns")
  expect_error(wlra(x, 1:5), "give 32 for the rows, 4 for the columns")
  expect_error(wlra(x, -w), "weights has -1 for column 1")
  expect_error(wlra(x, row_weights = 1:4), "row_weights has 4 entries")
})

test_that("a fit that predicts worse than the means warns, and auto cures it", {
  set.seed(1)
  errors <- replicate(12, {
    hole <- runif(length(standard_cars)) < 0.1
    x <- replace(standard_cars, hole, NA)
    error_of <- function(fit) sqrt(mean((fit$fitted - standard_cars)[hole]^2))
    said <- capture_warnings(plain <- wlra(x, rank = 5, center = TRUE))
    expect_true(error_of(plain) < 1 || any(grepl("than the column", said)))
    expect_silent(wlra(x, rank = 2, center = TRUE))
    expect_silent(auto <- wlra(x, rank = 5, center = TRUE, ridge = "auto"))
    same <- wlra(x, rank = 5, center = TRUE, ridge = auto$ridge)
    expect_identical(auto$fitted, same$fitted)
    c(error_of(plain), error_of(auto))
  })
  expect_gt(sum(errors[1, ] > 1), 2)
  expect_lt(mean(errors[2, ]), 0.58)
  chosen <- wlra_rank(standard_cars, ranks = 2:3, ridge = "auto")
  expect_identical(
    chosen$errors$ridge[1], wlra(standard_cars, ridge = "auto")$ridge
  )
  expect_error(wlra(standard_cars, ridge = "best"), "give one of 'auto'")
})

test_that("a p-value is given only where it holds its level", {
  set.seed(1)
  counts <- function(mean) matrix(rpois(200, mean), 20)
  p <- replicate(400, wlra(counts(10), "poisson", rank = 1)$p.value)
  expect_close(mean(p < 0.05), 0.05, 0.03)
  x <- counts(10)
  independence <- chisq.test(x)
  for (fit in list(wlra(x, "poisson", 1), wlra(x, 1 / x, 1))) {
    expect_close(fit$pearson, independence$statistic, 0.02)
    expect_close(fit$p.value, independence$p.value, 1e-3)
  }
  expect_output(print(wlra(counts(1), "poisson", 1)), "No p-value")
  expect_null(wlra(x)$p.value)
  expect_null(wlra(x, x > 0)$p.value)
  known <- wlra(x, matrix(0.1, 20, 10), 1)
  expect_close(known$p.value, pchisq(known$loss, 171, lower.tail = FALSE))
})

test_that("an absent cell is missing, and a stored zero is observed", {
  set.seed(1)
  x <- round(matrix(rnorm(120), 60) %*% matrix(rnorm(80), 2))
  x[runif(2400) < 0.5] <- NA
  seen <- which(!is.na(x), arr.ind = TRUE)
  absent <- which(is.na(x), arr.ind = TRUE)
  stored <- function(values) {
    Matrix::sparseMatrix(seen[, 1], seen[, 2], x = values[seen], repr = "T")
  }
  w <- matrix(runif(2400), 60)
  dense <- wlra(x, w, center = TRUE, ridge = 1)
  fit <- wlra(stored(x), stored(w), center = TRUE, ridge = 1)
  expect_null(fit$fitted)
  expect_identical(fit[c("scores", "loss")], dense[c("scores", "loss")])
  expect_close(predict(fit, cells = absent), dense$fitted[absent])
  expect_close(
    predict(fit, type = "completed"), predict(dense, type = "completed")
  )
  expect_close(predict(dense, stored(x)), predict(dense, x))
  expect_identical(
    wlra_rank(stored(x), ranks = 1:2), wlra_rank(x, ranks = 1:2)
  )
  expect_output(print(fit), "60 x 40 matrix")
  expect_error(impute_pca(stored(x)), "x is sparse; use wlra")
  expect_error(wPCA(stored(x), w), "x is sparse; use wlra")
  expect_error(wlra(stored(x), w), "sparse like the data")
  expect_error(wlra(stored(x), Matrix::drop0(stored(x)^2)), "same cells")
  expect_error(predict(fit, cells = c(61, 1)), "outside the 60 x 40 matrix")
})
