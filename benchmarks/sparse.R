# spEigen and spEigenCov against sparseEigen, on the same BLAS.
source("benchmarks/common.R")
has_sparse_eigen <- has_peer("sparseEigen")

spiked <- function(m, n, q, k, seed, is_complex = FALSE) {
  set.seed(seed)
  draw <- function(count) {
    if (!is_complex) {
      return(stats::rnorm(count))
    }
    complex(real = stats::rnorm(count), imaginary = stats::rnorm(count)) / 2^0.5
  }
  truth <- matrix(0, m, q)
  phases <- if (is_complex) exp(2i * pi * stats::runif(q * k)) else 1
  truth[cbind(1:(q * k), rep(1:q, each = k))] <- phases / sqrt(k)
  x <- matrix(draw(n * m), n) +
    matrix(draw(n * q), n) %*% (Conj(t(truth)) * sqrt(100 * (q:1) - 1))
  x <- x - rep(colMeans(x), each = n)
  list(x = x, truth = truth, s = if (m <= 2000) Conj(t(x)) %*% x / (n - 1))
}

# The objective with each non-zero charged in full, as a loss: lower is better.
penalised <- function(fit, case, rho, values) {
  q <- ncol(case$truth)
  u <- fit$vectors[, 1:q]
  charges <- rho * values / values[1] * colSums(u != 0)
  if (is.null(fit$cov)) {
    d <- seq(1, 0.5, length.out = q)
    variances <- Re(colSums(Conj(u) * (case$s %*% u)))
    return(sum(d * (max(Re(diag(case$s))) * charges - variances)))
  }
  variances <- Re(colSums(Conj(fit$vectors) * (case$s %*% fit$vectors)))
  sum(log(fit$values) + variances / fit$values) +
    10 * sqrt(sum(Mod(case$s)^2)) * sum(charges)
}

compare <- function(label, cases, method, data = FALSE) {
  runs <- vapply(cases, function(case) {
    q <- ncol(case$truth)
    values <- wynn::spEigen(case$s, q, 0)$values
    run <- function(package) {
      solver <- getExportedValue(package, method)
      result <- timed(function() {
        if (data) solver(case$x, q, 0.6, TRUE) else solver(case$s, q, 0.6)
      }, seconds = 0.3)
      u <- result$value$vectors[, 1:q]
      c(
        result$seconds, sum((u != 0) != (case$truth != 0)),
        min(Mod(colSums(Conj(u) * case$truth))),
        penalised(result$value, case, 0.6, values)
      )
    }
    c(run("wynn"), if (has_sparse_eigen) run("sparseEigen") else rep(NA, 4))
  }, double(8L))
  both <- function(k, digits) {
    paste(figure(rowMeans(runs)[c(k + 4, k)], digits), collapse = " / ")
  }
  c(
    case = label, `peer, s` = figure(stats::median(runs[5, ])),
    `wynn, ms` = figure(1000 * stats::median(runs[1, ])),
    ratio = figure(stats::median(runs[5, ] / runs[1, ]), 2),
    `wrong zeros` = both(2, 2), `least inner product` = both(3, 4),
    `objective no worse` = paste(sum(runs[4, ] <= runs[8, ]), "of", ncol(runs))
  )
}

draws <- function(count, ...) lapply(seq_len(count), spiked, ...)
large <- draws(5, m = 2000, n = 400, q = 5, k = 100)
print_table("Against sparseEigen (pairs are peer / wynn)", list(
  compare("`spEigen`, m = 2000, covariance", large, "spEigen"),
  compare("`spEigen`, 400 x 2000 data", large, "spEigen", data = TRUE),
  compare(
    "`spEigen`, m = 500, n = 100", draws(20, m = 500, n = 100, q = 3, k = 100),
    "spEigen"
  ),
  compare(
    "`spEigenCov`, m = 500, n = 600",
    draws(5, m = 500, n = 600, q = 3, k = 100), "spEigenCov"
  ),
  compare(
    "`spEigen`, the same, complex",
    draws(1, m = 500, n = 600, q = 3, k = 100, is_complex = TRUE), "spEigen"
  ),
  compare(
    "`spEigenCov`, the same, complex",
    draws(1, m = 500, n = 600, q = 3, k = 100, is_complex = TRUE), "spEigenCov"
  )
))

wide <- spiked(50000, 200, 3, 100, 1)$x
fit_wide <- function() wynn::spEigen(wide, 3, data = TRUE)
memory <- peak_memory(fit_wide)
cat(
  "\n200 x 50,000:", figure(timed(fit_wide)$seconds, 2), "s, and",
  figure(memory / (length(wide) * 8 / 2^20), 2), "times the input in memory\n"
)

# Three groups of 50 columns, each with a common signal in 2000 of the rows.
large_sparse <- function(rows = 1e5, columns = 2e4, cells = 1e7) {
  set.seed(1)
  noise <- cells - 3 * 50 * 2000
  signal <- matrix(stats::rnorm(3 * 2000, sd = rep(4:2, each = 2000)), 2000)
  group <- rep(1:3, each = 50)
  x <- Matrix::sparseMatrix(
    i = c(sample(rows, noise, TRUE), outer(1:2000, 2000 * group, "+")),
    j = c(sample(columns, noise, TRUE), rep(1:150, each = 2000)),
    x = c(stats::rpois(noise, 1) + 1, signal[, group]), dims = c(rows, columns)
  )
  truth <- outer(c(group, double(columns - 150)), 1:3, "==")
  runs <- list(`rho = 0.5` = NULL, `card = 50` = 50)
  lapply(names(runs), function(label) {
    fit <- function() wynn::spEigen(x, 3, data = TRUE, card = runs[[label]])
    run <- timed(fit, seconds = 0)
    c(
      `q = 3` = label, s = figure(run$seconds, 2),
      `added MB` = figure(peak_memory(fit), 2),
      `input, MB` = figure(as.double(utils::object.size(x)) / 2^20, 2),
      `wrong zeros` = sum((run$value$vectors != 0) != truth)
    )
  })
}
print_table("Sparse data: 100,000 x 20,000, ten million cells", large_sparse())
