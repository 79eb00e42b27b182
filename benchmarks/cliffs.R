# Nonlinear PCA one step off its main path, each case against a yardstick.
# Usage: Rscript benchmarks/cliffs.R [pattern of the cases' names]
source("benchmarks/common.R")
library(wynn)
pattern <- c(commandArgs(trailingOnly = TRUE), "")[1L]

quietly <- function(run) timed(function() suppressWarnings(run()))

compare <- function(case, run, yardstick, against) {
  own <- quietly(run)
  other <- quietly(against)
  loss <- c(own$value[["loss"]], own$value[["f"]], NA)[1L]
  list(c(
    case = case, `wynn, ms` = figure(1000 * own$seconds),
    against = yardstick, ms = figure(1000 * other$seconds),
    `wynn's share` = figure(own$seconds / other$seconds, 2),
    loss = figure(loss, 9)
  ))
}

with_gaps <- function(data, share) {
  data[] <- lapply(data, function(x) {
    replace(x, stats::runif(length(x)) < share, NA)
  })
  data
}

many_dimensions <- function() {
  data <- as.data.frame(factor_data(600, 400, 1))
  compare(
    "600 x 400 numeric, 100 dimensions",
    function() principals(data, 100, "numeric"),
    "`prcomp`", function() stats::prcomp(data, scale. = TRUE, rank. = 100)
  )
}

wide_noise <- function() {
  data <- noise_items(600, 400, 1, categories = 5L)
  sapply(c(2, 5, 10), function(ndim) {
    compare(
      paste("600 x 400 five-point noise,", ndim, "dimensions"),
      function() principals(data, ndim),
      "`prcomp`", function() stats::prcomp(data, scale. = TRUE, rank. = ndim)
    )
  })
}

free_missing <- function() {
  sapply(c(20000, 200000), function(rows) {
    data <- with_gaps(five_point_items(rows, 50, 1), 0.2)
    compare(
      paste0("`missing = \"m\"`, ", figure(rows), " x 50, a fifth missing"),
      function() principals(data, missing = "m"),
      "`\"s\"`", function() principals(data, missing = "s")
    )
  })
}

sampling_weights <- function() {
  data <- five_point_items(1e6, 50, 1)
  weights <- stats::rlnorm(nrow(data), sdlog = 0.5)
  compare(
    "sampling weights, 1,000,000 x 50",
    function() principals(data, weights = weights),
    "no weights", function() principals(data)
  )
}

replicates <- function() {
  data <- five_point_items(1e5, 50, 1)
  fit <- principals(data)
  compare(
    "200 bootstrap replicates, 100,000 x 50", function() bootstrap(fit, 200),
    "one fit", function() principals(data)
  )
}

survey <- function() {
  if (!has_peer("Gifi")) {
    return(list())
  }
  bfi <- psych::bfi[, 1:25]
  compare(
    "`princals` on bfi with its NAs, 5 dimensions",
    function() princals(bfi, 5), "Gifi", function() Gifi::princals(bfi, 5)
  )
}

options(scipen = 10)
cases <- list(
  dimensions = many_dimensions, noise = wide_noise, missing = free_missing,
  weights = sampling_weights, bootstrap = replicates, survey = survey
)
rows <- lapply(cases[grepl(pattern, names(cases))], function(case) case())
print_table("Off the main path", unlist(rows, recursive = FALSE))
