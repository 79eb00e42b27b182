stored <- c(
  readRDS(test_path("stored", "format-1.rds"))$fits,
  list(imputation = readRDS(test_path("stored-imputation", "format-1.rds"))$fit)
)
fresh <- c(
  lapply(solvers, function(solver) solver()),
  list(imputation = impute_pca(poll_with_gaps))
)
kinds <- c(
  "principals", "princals", "homals", "selection", "spEigen", "spEigenCov",
  "wlra", "wPCA"
)

test_that("every fit has iterations and ndim, stored ones too", {
  for (fits in list(stored, fresh)) {
    for (kind in c(kinds, "imputation")) {
      fields <- unclass(fits[[kind]])
      older <- intersect(c("ntel", "itel", "iterations"), names(fields))[1L]
      expect_identical(fits[[kind]]$iterations, fields[[older]])
      expect_gt(fits[[kind]]$iterations, 0)
    }
    ndim <- vapply(fits[kinds], function(fit) as.double(fit$ndim), 0)
    expect_equal(unname(ndim), c(2, 2, 2, 2, 2, 2, 2, 1))
    expect_equal(fits$selection$models[[2L]]$ndim, 2)
    expect_equal(fits$imputation$ndim, ncol(fits$imputation$loadings))
  }
  for (fit in fresh[c(kinds, "imputation")]) {
    expect_true(all(c("iterations", "ndim") %in% names(fit)))
  }
})

test_that("every abbreviation of a released field still works", {
  for (kind in c(kinds, "imputation")) {
    fit <- fresh[[kind]]
    added <- setdiff(c("iterations", "ndim"), names(stored[[kind]]))
    before <- unclass(fit)[setdiff(names(fit), added)]
    for (name in c("i", "it", "ite", "n", "load", "conv")) {
      value <- before[[name, exact = FALSE]]
      if (!is.null(value)) {
        expect_identical(do.call(`$`, list(fit, name)), value)
      }
    }
    expect_null(fit$absent)
  }
  expect_identical(fresh$wPCA$it, fresh$wPCA$itel)
})

test_that("the low-rank solvers speak of ndim", {
  expect_identical(wlra(poll, ndim = 3)$fitted, wlra(poll, rank = 3)$fitted)
  expect_identical(wlra(poll, ndim = 3)$ndim, 3L)
  expect_error(wlra(poll, ndim = 9), "^ndim is 9")
  expect_error(wlra(poll, rank = 9), "^rank is 9")
  expect_error(wlra(poll, rank = 1, ndim = 1), "give one of them")
  chosen <- wlra_rank(poll, ranks = 1:2, ridge = 1)
  expect_equal(chosen$ndim, which.min(chosen$errors$error))
})
