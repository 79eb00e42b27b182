items <- scale(stats::na.omit(psych::bfi[, 1:25]))

test_that("spEigenCov keeps the correlations of real tables", {
  estimate <- spEigenCov(cov(mtcars), 3)$cov
  expect_close(cov2cor(estimate), cor(mtcars), 0.02)
  expect_close(spEigenCov(cov(mtcars) / 1e8, 3)$cov * 1e8, estimate, 1e-3)
  set.seed(1)
  for (n in c(2000, 50000)) {
    s <- cov(items[sample(nrow(items), n, TRUE), ])
    error <- function(x) norm(x - cov(items), "F")
    expect_lt(error(spEigenCov(s, 3)$cov), 1.2 * error(s))
  }
  zeros <- vapply(c(0, 2, 5, 10), function(rho) {
    sum(25 - spEigenCov(cov(items), 3, rho)$nonzeros)
  }, 0)
  expect_identical(zeros[c(1, 4)], c(0, 72))
  expect_true(all(diff(zeros) > 0))
})

test_that("card finds the best support, and keeps a good start", {
  blocks <- diag(7)
  blocks[1:5, 1:5] <- 0.3
  blocks[6:7, 6:7] <- 0.95
  diag(blocks) <- 1
  expect_close(spEigen(blocks, card = 2)$explained_variance, 1.95)
  phases <- exp(1i * (1:7))
  turned <- blocks * outer(phases, Conj(phases))
  expect_close(spEigen(turned, 2, card = 2)$explained_variance, c(1.95, 1.3))

  s <- cov(items)
  best <- eigen(s[16:18, 16:18])
  start <- replace(double(25), 16:18, best$vectors[, 1])
  expect_close(spEigen(s, card = 3)$objective, best$values[1])
  started <- spEigen(s, card = 3, V = start, starts = 1)
  expect_close(started$objective, best$values[1])
  expect_identical(
    spEigen(s, 4, card = 5, threads = 1), spEigen(s, 4, card = 5, threads = 3)
  )
  expect_gt(spEigen(blocks, starts = 20)$objective, spEigen(blocks)$objective)
  expect_error(spEigen(s, starts = 0), "starts is 0")
})

test_that("sparse matrices give the fit and the scores of dense ones", {
  skip_if_not_installed("Matrix")
  set.seed(1)
  x <- Matrix::rsparsematrix(60, 1200, 0.05)
  x[1:20, 1:6] <- rnorm(20, 4)
  x[21:35, 7:12] <- rnorm(15, 3)
  dimnames(x) <- list(paste0("r", 1:60), paste0("v", 1:1200))
  dense <- as.matrix(x)
  for (card in list(NULL, 4)) {
    fit <- spEigen(x, 2, data = TRUE, card = card)
    expected <- spEigen(dense, 2, data = TRUE, card = card)
    expect_close(fit$vectors, expected$vectors, 1e-5)
    expect_equal(predict(fit, x[, 1200:1]), predict(fit, dense))
  }
  s <- cov(dense[, 1:30]) + diag(30)
  symmetric <- Matrix::Matrix(s, sparse = TRUE)
  expect_close(spEigenCov(symmetric, 2)$cov, spEigenCov(s, 2)$cov, 1e-5)
  expect_equal(spEigenPath(symmetric)$path, spEigenPath(s)$path)
  expect_error(spEigen(Matrix::triu(symmetric)), "X is not symmetric")
  x[3, 2] <- NA
  expect_error(spEigen(x, data = TRUE), "X has a missing .* column 2")
  expect_error(predict(fit, x), "newdata has a missing")
})

test_that("card is no worse than disjoint vectors found one by one", {
  for (table in list(psych::bfi[1:25], psychTools::spi[11:50], mtcars)) {
    s <- cor(na.omit(table))
    for (card in 3:min(8L, ncol(s) %/% 3L)) {
      left <- seq_len(ncol(s))
      variances <- numeric()
      for (q in 1:3) {
        one <- spEigen(s[left, left], card = card)
        variances[q] <- one$objective
        left <- left[one$vectors == 0]
        fit <- spEigen(s, q, card = card)
        weights <- seq(1, 0.5, length.out = q)
        expect_gte(fit$objective, 0.97 * sum(weights * variances))
        first <- spEigen(s, q, card = card, starts = 1)
        expect_gte(fit$objective, first$objective - 1e-6)
      }
    }
  }
})
