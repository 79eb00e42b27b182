# The level and the power of choose_ndim() and permute_variables(), on simulated
# questionnaires. The first argument is the number of tables of each kind.
library(wynn)
source("benchmarks/common.R")

draws <- as.integer(c(commandArgs(TRUE), 40)[1L])
replicates <- 19
even <- function(item) c(-1.3, -0.5, 0.5, 1.3)

# Twelve normal items that share `factors` equally, each with loading 0.7.
latent <- function(factors, rows, correlation = 0) {
  noise <- matrix(stats::rnorm(rows * 12), rows)
  if (factors == 0) {
    return(noise)
  }
  common <- sqrt(1 - correlation) * matrix(stats::rnorm(rows * factors), rows) +
    sqrt(correlation) * stats::rnorm(rows)
  0.7 * common[, rep_len(seq_len(factors), 12)] + sqrt(0.51) * noise
}

items <- function(factors, rows = 300, cuts = even, ...) {
  y <- latent(factors, rows, ...)
  vapply(1:12, function(j) findInterval(y[, j], cuts(j)) + 1, double(rows))
}

with_gaps <- function(x) {
  skips <- ifelse(stats::runif(nrow(x)) < 0.05, 0.4, 0.03)
  replace(x, stats::runif(length(x)) < skips, NA)
}

# Each gives the arguments of choose_ndim() for a number of factors.
designs <- list(
  "Five-point items" = function(k) list(items(k)),
  "The same, 100 rows" = function(k) list(items(k, 100)),
  "Factors that correlate 0.5" = function(k) list(items(k, correlation = 0.5)),
  "Skewed both ways, with rare answers" = function(k) {
    list(items(k, cuts = function(j) sort((-1)^j * c(0.3, 1.1, 1.8, 2.4))))
  },
  "Binary, easy to hard, 2,000 rows" = function(k) {
    list(items(k, 2000, function(j) (j - 6.5) / 3.5))
  },
  "Gaps, many of them in a few rows" = function(k) list(with_gaps(items(k))),
  "Sampling weights" = function(k) {
    list(items(k), weights = exp(stats::rnorm(300, sd = 0.5)))
  },
  "Nominal, with shuffled codes" = function(k) {
    list(apply(items(k), 2L, function(x) sample(5)[x]), levels = "nominal")
  },
  "Numeric, lognormal" = function(k) {
    list(exp(latent(k, 300) / 2), levels = "numeric")
  }
)

found <- function(design, factors) {
  set.seed(factors)
  chosen <- vapply(seq_len(draws), function(seed) {
    arguments <- c(design(factors), replicates = replicates, seed = seed)
    suppressWarnings(do.call(choose_ndim, arguments))$ndim
  }, 0L)
  sprintf(
    "%.0f (%.0f)", 100 * mean(chosen == factors), 100 * mean(chosen > factors)
  )
}

print_table(
  paste0("Right number of dimensions in ", draws, " tables, % (too many, %)"),
  Map(function(name, design) {
    c(
      Design = name, Noise = found(design, 0), "One factor" = found(design, 1),
      "Three factors" = found(design, 3)
    )
  }, names(designs), designs)
)

# Twelve items of two factors, and four that are unrelated.
rejected <- function(name) {
  set.seed(1)
  rates <- rowMeans(vapply(seq_len(draws), function(seed) {
    arguments <- designs[[name]](2)
    arguments[[1L]] <- cbind(arguments[[1L]], designs[[name]](0)[[1L]][, 1:4])
    test <- suppressWarnings(permute_variables(
      do.call(principals, c(arguments, ndim = 2)), replicates, seed = seed
    ))
    c(mean(test$p.value[13:16] <= 0.05), mean(test$p.value[1:12] <= 0.05))
  }, double(2)))
  c(
    Design = name, "Unrelated items, %" = sprintf("%.1f", 100 * rates[1L]),
    "Related items, %" = sprintf("%.1f", 100 * rates[2L])
  )
}

print_table(
  "Variables with an unadjusted p-value of 0.05 or less",
  lapply(names(designs)[c(1, 6, 8)], rejected)
)

bfi <- psych::bfi[1:25]
fit <- suppressWarnings(principals(bfi, 5))
seconds <- function(run) figure(timed(run)$seconds, 2)
print_table("bfi, 2,800 x 25, with 199 replicates", list(c(
  "choose_ndim, s" = seconds(function() suppressWarnings(choose_ndim(bfi))),
  "permute_variables, s" = seconds(function() permute_variables(fit))
)))
