# How often wlra's test of the rank rejects a true model at the 5% level.
source("benchmarks/common.R")

# `draw` returns the arguments of wlra for one table.
level <- function(label, draw, replicates = 2000) {
  p <- replicate(replicates, {
    fit <- suppressWarnings(do.call(wynn::wlra, draw()))
    c(c(fit$p.value, NA)[1], stats::pchisq(fit$loss, fit$df, lower = FALSE))
  })
  percent <- function(x) figure(100 * mean(x, na.rm = TRUE), 2)
  c(
    tables = label, `given, %` = percent(!is.na(p[1, ])),
    `rejected, %` = percent(p[1, ] < 0.05),
    `by the loss, %` = percent(p[2, ] < 0.05)
  )
}

low_rank <- function(n, m, rank) {
  positive <- function(k) matrix(stats::runif(k * rank, 0.7, 1.3)^rank, k)
  means <- tcrossprod(positive(n), positive(m))
  means / mean(means)
}

counts <- function(n, m, rank, mean, missing = 0) {
  label <- sprintf(
    "Poisson, %d x %d, rank %d, mean %g%s", n, m, rank, mean,
    if (missing > 0) sprintf(", %g%% missing", 100 * missing) else ""
  )
  level(label, function() {
    x <- matrix(stats::rpois(n * m, mean * low_rank(n, m, rank)), n)
    list(replace(x, stats::runif(n * m) < missing, NA), "poisson", rank)
  })
}

set.seed(1)
print_table("The level of the test of the rank, of 2000 tables each", list(
  counts(20, 10, 1, 2), counts(20, 10, 1, 4), counts(20, 10, 1, 10),
  counts(6, 4, 1, 5), counts(100, 30, 1, 5), counts(20, 10, 1, 10, 0.2),
  counts(20, 10, 2, 10), counts(20, 10, 2, 500),
  level("normal with known variances, 20 x 10, rank 2", function() {
    w <- matrix(stats::runif(200, 0.2, 5), 20)
    list(50 * low_rank(20, 10, 2) + stats::rnorm(200) / sqrt(w), w, 2)
  })
))
