# Shared by the simulations of nonresponse.
source("benchmarks/common.R")
replicates <- as.integer(c(commandArgs(trailingOnly = TRUE), 10000)[1L])

respond <- function(data) {
  absent <- stats::runif(nrow(data)) > data$chance
  data$y[absent] <- data$g[absent] <- NA
  data
}

simulate <- function(count, draw) {
  simplify2array(parallel::mclapply(seq_len(count), function(seed) {
    set.seed(seed + 10)
    draw()
  }))
}

weigh <- function(data, ...) wynn::nonresponse_weights(y ~ x, data, ...)
