# Samples from a covariance whose q leading eigenvectors have k non-zeros each.
spiked <- function(m, n, q, k, seed, values = 100 * (q:1), shape = rep(1, k)) {
  set.seed(seed)
  truth <- matrix(0, m, q)
  truth[cbind(1:(q * k), rep(1:q, each = k))] <- shape / sqrt(sum(Mod(shape)^2))
  x <- matrix(rnorm(n * m), n) +
    matrix(rnorm(n * q), n) %*% (Conj(t(truth)) * sqrt(values - 1))
  centred <- x - rep(colMeans(x), each = n)
  list(x = x, truth = truth, s = Conj(t(centred)) %*% centred / (n - 1))
}

recovery <- function(fit, case) {
  Mod(colSums(Conj(fit$vectors[, seq_len(ncol(case$truth))]) * case$truth))
}

test_that("spEigen is at least as good as sparseEigen", {
  # sparseEigen 0.1.0.9000 at rho = 0.6: three inner products and the objective.
  peer <- rbind(
    c(0.9974, 0.9968, 0.9954, 11.61), c(0.9983, 0.9961, 0.9928, 7.89),
    c(0.9975, 0.9975, 0.9928, 14.16), c(0.9978, 0.9957, 0.9903, 6.33)
  )
  for (seed in 1:4) {
    case <- spiked(500, 100, 3, 100, seed)
    fit <- spEigen(case$s, 3, 0.6)
    expect_identical(fit$vectors != 0, case$truth != 0)
    expect_true(all(c(recovery(fit, case), fit$objective) > peer[seed, ]))
    expect_close(crossprod(fit$vectors), diag(3), 1e-12)
    from_data <- spEigen(case$x, 3, 0.6, data = TRUE)
    expect_close(from_data$vectors, fit$vectors, 1e-5)
  }
})

test_that("spEigenCov is at least as good as sparseEigen", {
  # The same peer and rho: three inner products, and the Gaussian loss.
  check <- function(case, peer) {
    fit <- spEigenCov(case$s, 3, 0.6)
    expect_lte(sum((fit$vectors[, 1:3] != 0) != (case$truth != 0)), 1)
    expect_true(all(recovery(fit, case) > peer[1:3]))
    expect_lt(fit$loss, peer[4])
    expect_close(
      fit$loss, determinant(fit$cov)$modulus + sum(case$s * solve(fit$cov))
    )
  }
  check(spiked(100, 150, 3, 20, 1), c(0.9996, 0.9997, 0.9995, 73.22))
  check(
    spiked(100, 150, 3, 20, 3, shape = seq(0.3, 1, length.out = 20)),
    c(0.963, 0.9581, 0.966, 88.47)
  )
  check(
    spiked(100, 150, 3, 20, 5, c(20, 12, 6)), c(0.9949, 0.9801, 0.9663, 63.97)
  )
})

test_that("the eigenvalue step solves its convex programme when orders bind", {
  s <- cor(mtcars)
  fit <- spEigenCov(s, 3, 10)
  variances <- diag(crossprod(fit$vectors, s %*% fit$vectors))
  expect_gt(max(abs(variances - fit$values)), 0.1)
  order <- diag(11)[c(1, 2, rep(3, 8)), ] - diag(11)[2:11, ]
  least_squares <- quadprog::solve.QP(diag(11), variances, t(order))
  expect_close(fit$values, least_squares$solution)
  # The paper's convex form, in non-negative increments of the precisions.
  sums <- solve(rbind(diag(11)[1, ], -order))
  convex <- optim(
    rep(1, 11), function(t) sum(variances * sums %*% t - log(sums %*% t)),
    function(t) crossprod(sums, variances - 1 / sums %*% t),
    method = "L-BFGS-B", lower = 1e-12, control = list(factr = 1, maxit = 1e4)
  )
  expect_close(fit$loss, convex$value)
})

test_that("complex input works for both", {
  case <- spiked(60, 200, 2, 15, 1, shape = exp(2i * (1:15)))
  fit <- spEigen(case$s, 2)
  estimate <- spEigenCov(case$s, 2)
  expect_identical(fit$vectors != 0, case$truth != 0)
  expect_gt(min(recovery(fit, case), recovery(estimate, case)), 0.999)
  expect_close(spEigen(case$x, 2, data = TRUE)$vectors, fit$vectors, 1e-5)
  expect_close(
    estimate$vectors %*% (estimate$values * Conj(t(estimate$vectors))),
    estimate$cov
  )
})

test_that("the options beyond sparseEigen work", {
  case <- spiked(60, 200, 3, 10, 1)
  plain <- spEigen(case$s, 3, 0)
  expect_close(plain$vectors, plain$standard_vectors)
  expect_close(plain$explained_variance, eigen(case$s)$values[1:3])
  expect_close(spEigenCov(case$s, 3, 0)$cov, case$s)
  nonzeros <- function(...) spEigen(case$s, 3, ...)$nonzeros
  expect_identical(nonzeros(c(0, 0.5, 0.5)), c(60, 10, 10))
  expect_identical(nonzeros(card = c(4, 10, 7)), c(4, 10, 7))
  expect_identical(nonzeros(d = 3:1, V = case$truth), c(10, 10, 10))
  expect_close(spEigen(case$s * 1e-12, 3)$vectors, spEigen(case$s, 3)$vectors)

  coarse <- spEigen(case$s, 3, 0, thres = 0.01)$vectors
  expect_true(all(coarse == 0 | abs(coarse) > 0.01))
  expect_close(crossprod(coarse), diag(3), 1e-12)
  path <- spEigenPath(case$s, 3, c(0.5, 0, 0.01))
  expect_close(path$fits[[1]]$vectors, spEigen(case$s, 3)$vectors, 1e-5)
  expect_identical(path$path$nonzeros[4:6], c(60, 60, 60))
  expect_warning(short <- spEigen(case$s, 3, itmax = 1), "did not converge")
  expect_false(short$converged)
})

test_that("scores have the adjusted variances, and plots draw", {
  fit <- spEigen(scale(mtcars), 3, card = 4, data = TRUE)
  scores <- predict(fit, as.data.frame(scale(mtcars))[11:1])
  expect_close(diag(qr.R(qr(scores)))^2 / 31, fit$explained_variance)
  expect_close(fit$explained_share, fit$explained_variance / 11)
  expect_output(print(fit), "3 sparse eigenvector")
  expect_match(drawn_text(fit), "Component 2: 4 non", all = FALSE)
  expect_true("rho" %in% drawn_text(spEigenPath(cor(mtcars), 2)))
})

test_that("bad input is named, relative to the scale of the matrix", {
  s <- cov(cars) * 1e-20
  expect_error(spEigen(replace(s, 2, 0)), "X is not symmetric")
  expect_error(spEigen(replace(s, 1, NA)), "X has a missing or infinite")
  expect_error(spEigen(matrix(c(1, 2, 2, 1), 2) * 1e-20), "not positive semi")
  expect_error(spEigen(cars), "X is 32 x 6")
  expect_error(spEigen(cov(cars[1:3, ]), 3), "has rank 2")
  expect_error(spEigen(iris, data = TRUE), "'Species'")
  expect_error(spEigen(s, 7), "q is 7")
  expect_error(spEigen(s, 2, -1), "rho must be")
  expect_error(spEigen(s, 2, 1, card = 2), "give one of them")
  expect_error(spEigen(s, 2, d = 1:2), "d increases")
  expect_error(spEigen(s, 2, V = diag(2)), "V is 2 x 2")
  expect_error(spEigen(cor(cars), 1, 0, thres = 0.9), "lower thres")
  singular <- cor(cars[1:5, ])
  expect_error(spEigenCov(singular), "S is singular.*shrinkage")
  expect_gt(min(spEigenCov(singular, shrinkage = 0.1)$values), 0.09)
})
