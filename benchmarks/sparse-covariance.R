# The error of spEigenCov against that of sparseEigen at the same arguments.
source("benchmarks/common.R")
source("benchmarks/sparse-tables.R")
has_sparse_eigen <- has_peer("sparseEigen")

# sparseEigen fails for q = 1, and now and then it does not return.
peer_estimate <- function(s, q, rho) {
  on.exit(setTimeLimit())
  setTimeLimit(cpu = 1)
  tryCatch(sparseEigen::spEigenCov(s, q, rho)$cov, error = function(e) NA)
}

# Each of q = 2, 3, 4 meets each rho once, on a new draw.
mean_errors <- function(draw, truth) {
  settings <- expand.grid(q = 2:4, rho = c(0.1, 0.5, 1))
  errors <- mapply(function(q, rho) {
    s <- draw()
    estimates <- list(
      sample = s, wynn = wynn::spEigenCov(s, q, rho)$cov,
      peer = if (has_sparse_eigen) peer_estimate(s, q, rho) else NA
    )
    vapply(estimates, function(x) sqrt(sum((x - truth)^2)), 0)
  }, settings$q, settings$rho)
  rowMeans(errors[, !has_sparse_eigen | !is.na(errors["peer", ])])
}

row_of <- function(label, sizes, draw, truth) {
  set.seed(1)
  cells <- vapply(sizes, function(n) {
    errors <- mean_errors(function() draw(n), truth)
    ratios <- errors[c("peer", "wynn")] / errors["sample"]
    paste(ifelse(is.na(ratios), "", sprintf("%.2f", ratios)), collapse = " / ")
  }, "")
  c(truth = label, stats::setNames(cells, c("n small", "n = 300", "n = 3000")))
}

real_row <- function(name, kind, tables, tuned) {
  x <- tables[[name]]
  summarise <- match.fun(kind)
  draw <- function(n) summarise(x[sample(nrow(x), n, TRUE), ])
  label <- paste0(kind, "(", name, ")", if (name %in% tuned) "*")
  row_of(label, c(max(60, 4 * ncol(x)), 300, 3000), draw, summarise(x))
}

planted_row <- function(label, values, shape, m = 48, noise = rep(1, m)) {
  spikes <- diag(length(values)) %x% (shape / sqrt(sum(shape^2)))
  spikes <- rbind(spikes, matrix(0, m - nrow(spikes), length(values)))
  truth <- diag(noise) + spikes %*% (values * t(spikes))
  draw <- function(n) stats::cov(MASS::mvrnorm(n, double(m), truth))
  row_of(label, c(1.5 * m, 300, 3000), draw, truth)
}

tuned <- names(tuning_tables)
title <- "Frobenius error over the sample covariance's (pairs are peer / wynn)"
print_table(title, c(
  lapply(names(real_tables), real_row, "cor", real_tables, tuned),
  lapply(names(real_tables), real_row, "cov", real_tables, tuned),
  list(
    planted_row("strong spikes", 100 * (4:1), rep(1, 10)),
    planted_row("weak spikes", c(16, 12, 8, 5), rep(1, 6)),
    planted_row("equal spikes", rep(25, 4), rep(1, 8)),
    planted_row("uneven loadings", 20 * (4:1), seq(0.3, 1, length.out = 8)),
    planted_row("fading loadings", 10 * (4:1), 0.6^(1:10)),
    planted_row("spikes that fill the table", 15 * (4:1), rep(1, 12)),
    planted_row("fewer spikes than q", c(40, 15), rep(1, 10)),
    planted_row(
      "uneven noise", 15 * (4:1), rep(1, 8), noise = rep(c(0.5, 2), each = 24)
    )
  )
))
