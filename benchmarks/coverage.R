# The coverage of the bootstrap's 95% intervals, with bfi as the population.
library(wynn)
source("benchmarks/common.R")

population <- stats::na.omit(psych::bfi[1:25])

# The truth in the order and signs of a fit's dimensions.
facing <- function(truth, loadings, by_rank) {
  overlap <- crossprod(truth, loadings)
  pairs <- if (by_rank) seq_len(ncol(truth)) else max.col(t(abs(overlap)))
  signs <- sign(overlap[cbind(pairs, seq_along(pairs))])
  truth[, pairs] * rep(signs, each = nrow(truth))
}

coverage <- function(ndim, rotation, rows = 500, samples = 40) {
  fit_of <- function(data) {
    suppressWarnings(principals(data, ndim, rotation = rotation))
  }
  truth <- fit_of(population)$loadings
  set.seed(1)
  covered <- replicate(samples, {
    fit <- fit_of(population[sample(nrow(population), rows, TRUE), ])
    limits <- bootstrap(fit, 200)$loadings
    target <- c(facing(truth, fit$loadings, rotation == "none"))
    mean(limits$conf.low <= target & target <= limits$conf.high)
  })
  c(
    ndim = ndim, Rotation = rotation, Samples = samples,
    "Covered, %" = sprintf("%.1f", 100 * mean(covered)),
    "Standard error" = sprintf("%.1f", 100 * stats::sd(covered) / sqrt(samples))
  )
}

print_table("Loadings from 500 rows, 200 replicates", list(
  coverage(5, "none"), coverage(2, "none"), coverage(5, "varimax"),
  coverage(5, "promax")
))
