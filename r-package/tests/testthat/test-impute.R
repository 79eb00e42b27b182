with_holes <- function(x, share = 0.15, seed = 1) {
  set.seed(seed)
  x <- as.matrix(x)
  replace(x, runif(length(x)) < share, NA)
}

imputation_error <- function(completed, truth, holey) {
  truth <- as.matrix(truth)
  scaled <- t(t(completed - truth) / apply(truth, 2, sd))
  sqrt(mean(scaled[is.na(holey)]^2))
}

test_that("real tables are completed as well as by missMDA", {
  # missMDA 1.20: imputePCA(x, estim_ncpPCA(x)$ncp), the mean over five seeds.
  peer <- c(
    mtcars = 0.587, swiss = 0.889, iris = 0.515, Boston = 0.787, wide = 0.143
  )
  tables <- list(
    mtcars = mtcars, swiss = swiss, iris = iris[1:4], Boston = MASS::Boston,
    wide = t(volcano)[seq(1, 61, 2), ]
  )
  for (name in names(tables)) {
    runs <- vapply(1:5, function(seed) {
      x <- with_holes(tables[[name]], seed = seed)
      fit <- suppressWarnings(impute_pca(x))
      c(imputation_error(fit$completed, tables[[name]], x), fit$error)
    }, numeric(2))
    expect_lt(mean(runs[1, ]), peer[[name]])
    expect_close(mean(runs[2, ]) / mean(runs[1, ]), 1, 0.25)
  }
})

test_that("an exact relation is followed beyond the observed range", {
  line <- cbind(1:20, 2 * 1:20 + 5, 10 - 1:20, 3 * 1:20)
  fit <- impute_pca(replace(line, 71:80, NA))
  expect_close(fit$completed, line, 0.05)
  expect_close(fit$center, colMeans(line), 0.05)
})

test_that("the fields describe the imputations, in any units", {
  x <- with_holes(mtcars)
  fit <- impute_pca(x)
  z <- scale(fit$completed, fit$center, fit$scale)
  rebuilt <- z %*% fit$loadings %*% (fit$shrinkage * t(fit$loadings))
  expect_close(rebuilt[is.na(x)], z[is.na(x)])
  expect_close(fit$scale, apply(x, 2, sd, na.rm = TRUE))
  expect_identical(fit$rank, ncol(fit$loadings))
  expect_identical(fit$imputed, sum(is.na(x)))
  expect_identical(fit$completed[!is.na(x)], x[!is.na(x)])
  units <- rep(10^(-5:5), each = 32)
  expect_close(impute_pca(units * (7 - x))$completed / units, 7 - fit$completed)
  expect_output(print(fit), paste("Imputed", sum(is.na(x)), "cell"))
})

test_that("a data frame keeps its class and its other columns", {
  x <- tibble::as_tibble(iris)
  x$Petal.Length[c(3, 140)] <- NA
  fit <- impute_pca(x)
  expect_identical(fit$completed[-3], x[-3])
  expect_close(fit$completed$Petal.Length, iris$Petal.Length, 0.5)
  expect_identical(predict(fit), fit$completed)
  expect_equal(predict(fit, x[5:1]), fit$completed[5:1])
  expect_equal(predict(fit, unlist(x[3, 4:1]))[1, ],
               unlist(fit$completed[3, 4:1]))
  unknown <- predict(fit, transform(iris, Petal.Length = NA))
  expect_close(unknown$Petal.Length[140], fit$completed$Petal.Length[140])
  x$Species[1] <- NA
  expect_warning(impute_pca(x), "keeps its missing values in 'Species'")
})

test_that("degenerate tables get the means, and bad ones an error", {
  expect_close(impute_pca(cbind(c(1, NA, 3), 1))$completed[, 1], 1:3)
  x <- cbind(with_holes(swiss), constant = c(NA, rep(4, 46)))
  x[2, ] <- NA
  expect_warning(fit <- impute_pca(x), "1 row.*no observed cell.*: 2")
  expect_close(fit$completed[2, ], fit$center)
  expect_identical(unique(fit$completed[, "constant"]), 4)
  expect_warning(impute_pca(with_holes(swiss, 0.1), itmax = 1), "raise itmax")
  expect_error(impute_pca(cbind(x, none = NA)), "no observed value in 'none'")
  expect_error(impute_pca(replace(x, 1, Inf)), "x has an infinite value")
  expect_error(impute_pca(iris[5]), "no numeric column")
  expect_error(predict(fit, swiss), "lacks the column.*'constant'")
})
