crashes <- as.matrix(VGAM::crashi)

holey <- function(rank, noise = 0, missing = 0.4) {
  set.seed(1)
  truth <- matrix(rnorm(60 * rank), 60) %*% matrix(rnorm(rank * 30), rank)
  x <- truth + noise * rnorm(1800)
  list(truth = truth, x = replace(x, runif(1800) < missing, NA))
}

test_that("the crash example of De Leeuw (2017) reproduces", {
  bounds <- c("all", "col", "row", "opt")
  losses <- c(709.9526292976, 215.349822881)
  counts <- list(c(208, 151, 21, 17), c(164, 99, 46, 35))
  rates <- list(
    c(0.9710924907, 0.955475149, 0.660381091, 0.6152936489),
    c(0.9715807406, 0.961724624, 0.9042846128, 0.8856193743)
  )
  for (p in 1:2) {
    fits <- lapply(bounds, function(bnd) wPCA(crashes, 1 / crashes, p, bnd))
    expect_identical(sapply(fits, `[[`, "itel"), counts[[p]])
    expect_close(sapply(fits, convergence_rate), rates[[p]])
    expect_close(fits[[1]]$f, losses[p])
    fast <- wlra(crashes, "poisson", p)
    expect_close(fast$chisq, losses[p], 2e-5)
    expect_close(fast$fitted, fits[[4]]$z, 0.05)
    expect_identical(fast$df, c(138, 110)[p])
    expect_equal(fast$p.value, pchisq(fast$pearson, fast$df, lower = FALSE))
  }
  expect_output(wPCA(crashes, 1 / crashes, verbose = TRUE), "Iteration: +35")
})

test_that("the optimal bound is quadprog's", {
  expect_close(mbound(1 / crashes)$objective, 68.7159, 5e-5)
  set.seed(1)
  for (shape in list(c(9, 5), c(4, 11), c(7, 7))) {
    w <- matrix(rexp(prod(shape)), shape[1])
    w[sample(length(w), 5)] <- 0
    design <- cbind(diag(shape[1])[row(w), ], diag(shape[2])[col(w), -1])
    design <- design[w > 0, ]
    target <- log(w[w > 0])
    solution <- quadprog::solve.QP(
      crossprod(design), crossprod(design, target), t(design), target
    )$solution
    bound <- mbound(w)
    expect_close(log(bound$u %o% bound$v)[w > 0], design %*% solution, 1e-6)
    expect_true(all(bound$u %o% bound$v >= w))
  }
})

test_that("the symmetric case gives least-squares factor analysis", {
  r <- Harman23.cor$cov
  fit <- wPCA(r, 1 - diag(8), 2, symmetric = TRUE, eps = 1e-14)
  minres <- psych::fa(r, 2, rotate = "none", fm = "minres")
  expect_close(fit$z, tcrossprod(minres$loadings), 1e-4)
  expect_error(wPCA(crashes, "poisson", symmetric = TRUE), "x is not symmetric")
})

test_that("complete data give the SVD, prcomp and soft thresholding", {
  x <- as.matrix(cars)
  expect_close(wlra(x, rank = 3)$d, svd(x)$d[1:3], 1e-6)
  centred <- wlra(x, center = TRUE)
  expect_close(abs(centred$scores), abs(prcomp(x)$x[, 1:2]), 1e-4)
  shrunk <- wlra(x, rank = 4, ridge = 20, eps = 1e-14)
  expect_close(shrunk$d, pmax(svd(x)$d[1:4] - 20, 0), 1e-3)
  w <- matrix(1:192, 32)
  residuals <- x - wlra(x, w, center = TRUE, eps = 1e-14)$fitted
  expect_close(colSums(w * residuals) / colSums(w), rep(0, 6), 1e-5)
})

test_that("missing cells are recovered, in old rows and new", {
  case <- holey(3)
  fit <- wlra(case$x[1:50, ], rank = 3)
  expect_close(fit$fitted, case$truth[1:50, ], 1e-7)
  expect_close(predict(fit), fit$scores)
  completed <- predict(fit, case$x[51:60, ], type = "completed")
  expect_close(completed, case$truth[51:60, ], 1e-7)
  seen <- !is.na(case$x[51:60, ])
  expect_identical(completed[seen], case$x[51:60, ][seen])
  expect_close(predict(fit, case$x[7, ], type = "fitted"), fit$fitted[7, ])
  poisoned <- replace(case$x, is.na(case$x), Inf)
  expect_close(wlra(poisoned, is.finite(poisoned), 3)$fitted, case$truth, 1e-7)
})

test_that("new weights follow their columns", {
  fit <- wlra(crashes, 1 / crashes)
  turned <- crashes[1:2, 7:1]
  expect_close(predict(fit, turned, unname(1 / turned)), fit$scores[1:2, ])
})

test_that("cross-validation finds the rank", {
  x <- holey(3, noise = 0.3, missing = 0.2)$x
  chosen <- wlra_rank(x, ranks = 1:5, ridge = 0.5)
  expect_identical(chosen$rank, 3)
  expect_close(chosen$errors$error[3], 0.3^2 * 1.3, 0.03)
  expect_output(print(chosen), "Best rank: 3")
  expect_true("Rank" %in% drawn_text(chosen))
})

test_that("degenerate data keep their shapes and give no NaN", {
  x <- holey(3, missing = 0.1)$x
  x[5, ] <- NA
  x[-1, 9] <- NA
  expect_warning(
    expect_warning(fit <- wlra(x, rank = 3), "1 row.*no observed cell.*: 5"),
    "1 column.*fewer observed cells.*: 9"
  )
  expect_false(anyNA(fit$fitted))
  expect_close(fit$fitted[5, ], rep(0, 30))
  for (low in list(1:6 %o% 1:5, matrix(0, 6, 5))) {
    fit <- wlra(low, rank = 4)
    expect_close(crossprod(fit$loadings), diag(4))
    expect_close(tcrossprod(fit$scores, fit$loadings), low)
  }
})

test_that("a diverging fit warns, and a ridge cures it", {
  x <- matrix(c(1e-3, 1, 1, NA), 2)
  expect_match(capture_warnings(wlra(x, rank = 1)), "ridge", all = FALSE)
  expect_lt(max(abs(wlra(x, rank = 1, ridge = 0.1)$fitted)), 2)
})

test_that("bad input is named", {
  w <- 1 / crashes
  expect_error(wlra(crashes, -w), "weights has -0.0625 in row 1, column 1")
  expect_error(wlra(crashes, replace(w, 26, NA)), "row 2, column 2")
  expect_error(wlra(crashes, t(w)), "weights is 7 x 24; give 24 x 7")
  expect_error(wlra(crashes, 0 * w), "no observed cell")
  expect_error(wlra(replace(crashes, 1, Inf)), "x has an infinite value")
  expect_error(wlra(-crashes, "poisson"), "counts of 0 or more")
  expect_error(wlra(crashes, rank = 8), "rank is 8")
  expect_error(wPCA(crashes, w, 8), "p is 8")
  expect_error(wPCA(crashes, w, bnd = "best"), "bnd is 'best'")
  expect_error(mbound(-w), "w has -0.0625")
  expect_error(convergence_rate(wlra(crashes)), "must come from wPCA")
})

test_that("the plots and the printout show the fit", {
  fit <- wlra(crashes, "poisson", starts = 3)
  expect_true("Sun" %in% drawn_text(fit))
  expect_true("Singular value" %in% drawn_text(fit, "screeplot"))
  expect_output(print(fit), "110 degrees of freedom")
})
