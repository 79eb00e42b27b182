# Sparse PCA, low rank, imputation, selection, nonresponse and Bartlett.

# Rank three, with a block of ten variables on each of `blocks` signals.
blocked <- function(rows, columns, blocks = 3) {
  x <- factor_data(rows, columns, 1) / 4
  signals <- stats::rnorm(rows * blocks) * rep(2 + 1 / seq_len(blocks),
                                               each = rows)
  strong <- seq_len(10 * blocks)
  x[, strong] <- x[, strong] + matrix(signals, rows)[, (strong + 9) %/% 10]
  x
}

with_holes <- function(rows, columns, share = 0.2, rank = 3) {
  set.seed(1)
  x <- matrix(stats::rnorm(rows * rank), rows) %*%
    matrix(stats::rnorm(rank * columns), rank) + stats::rnorm(rows * columns)
  replace(x, stats::runif(rows * columns) < share, NA)
}

# `make` turns a size into the input, and `run` takes both.
case <- function(name, varied, from, needs, make, run) {
  prepare <- function(size) {
    input <- make(size)
    function() run(input, size)
  }
  sweep_case(name, varied, from, needs, prepare) # nolint: object_usage_linter.
}

on_data <- function(x, q = 3, ...) wynn::spEigen(x, q, data = TRUE, ...)
case("spEigen", "rows", 2000, 1, function(n) blocked(n, 100),
     function(x, n) on_data(x))
case("spEigen", "columns", 1000, 1, function(m) blocked(100, m),
     function(x, m) on_data(x))
case("spEigen, covariance", "columns", 150, 3,
     function(m) stats::cov(blocked(100, m)), function(s, m) spEigen(s, 3))
case("spEigen", "q", 3, 2, function(q) stats::cov(blocked(600, 400, q)),
     function(s, q) spEigen(s, q))
case("spEigen", "starts", 2, 1, function(k) blocked(200, 200),
     function(x, k) on_data(x, starts = k))
case("spEigenPath", "values of rho", 3, 1, function(k) blocked(200, 200),
     function(x, k) spEigenPath(x, 3, seq_len(k) / k, data = TRUE))
case("card", "columns", 300, 1, function(m) blocked(100, m),
     function(x, m) on_data(x, card = 10))
case("card", "non-zeros", 10, 2, function(k) blocked(400, 400),
     function(x, k) on_data(x, card = k))
case("card", "q", 2, 2, function(q) blocked(400, 300, q),
     function(x, q) on_data(x, q, card = 10))
case("spEigenCov", "columns", 80, 3,
     function(m) stats::cov(blocked(1000, m)), function(s, m) spEigenCov(s, 3))
case("spEigenCov", "q", 2, 2, function(q) stats::cov(blocked(600, 300, q)),
     function(s, q) spEigenCov(s, q))

case("wlra", "rows", 2000, 1, function(n) with_holes(n, 50),
     function(x, n) wlra(x, rank = 3))
case("wlra", "columns", 500, 1, function(m) with_holes(200, m),
     function(x, m) wlra(x, rank = 3))
case("wlra", "rank", 4, 2, function(r) with_holes(600, 300, rank = r),
     function(x, r) wlra(x, rank = r))
case("wlra", "starts", 2, 1, function(k) with_holes(1000, 50),
     function(x, k) wlra(x, rank = 3, starts = k))
case("wlra, ridge = \"auto\"", "rows", 500, 1, function(n) with_holes(n, 50),
     function(x, n) wlra(x, rank = 3, ridge = "auto"))
case("wlra, Poisson", "columns", 30, 1,
     function(m) matrix(stats::rpois(500 * m, 20), 500),
     function(x, m) wlra(x, "poisson", 1))
case("wlra_rank", "rows", 300, 1, function(n) with_holes(n, 30),
     function(x, n) wlra_rank(x, ranks = 1:4))
case("wlra_rank", "folds", 3, 1, function(k) with_holes(300, 30),
     function(x, k) wlra_rank(x, ranks = 1:4, folds = k))

weighted <- function(rows, columns, rank = 3) {
  x <- with_holes(rows, columns, 0, rank)
  list(x = x, w = matrix(stats::runif(length(x), 0.5, 1), rows))
}
case("wPCA", "rows", 300, 1, function(n) weighted(n, 30),
     function(d, n) wPCA(d$x, d$w, 3))
case("wPCA", "columns", 100, 1, function(m) weighted(100, m),
     function(d, m) wPCA(d$x, d$w, 3))
case("wPCA", "rank", 2, 1, function(r) weighted(300, 200, r),
     function(d, r) wPCA(d$x, d$w, r, "row"))
case("mbound", "rows and columns", 50, 3, function(m) weighted(m, m),
     function(d, m) mbound(d$w))

case("impute_pca", "rows", 2000, 1, function(n) with_holes(n, 30),
     function(x, n) impute_pca(x))
case("impute_pca", "columns", 20, 3, function(m) with_holes(500, m),
     function(x, m) impute_pca(x))
case("impute_pca, wide", "columns", 200, 1, function(m) with_holes(50, m),
     function(x, m) impute_pca(x))
case("impute_pca", "percent missing", 5, 1,
     function(k) with_holes(1000, 50, k / 100), function(x, k) impute_pca(x))

select <- function(x, ...) wynn::select_variables(x, ..., progress = FALSE)
case("select_variables", "rows", 2000, 1,
     function(n) five_point_items(n, 15, 1), function(x, n) select(x))
case("select_variables", "columns", 10, 3,
     function(p) five_point_items(2000, p, 1), function(x, p) select(x))
case("select_variables, forward", "columns", 8, 3,
     function(p) five_point_items(2000, p, 1),
     function(x, p) select(x, direction = "forward"))
case("select_variables, numeric", "columns", 12, 4,
     function(p) factor_data(500, p, 1),
     function(x, p) select(x, levels = "numeric"))
case("select_variables", "categories", 3, 2,
     function(k) noise_items(3000, 8, 1, k),
     function(x, k) select(x, smooth = 0))
case("select_variables", "ndim", 1, 2,
     function(r) five_point_items(1000, 20, 1), function(x, r) select(x, r))

# An outcome y, and whether it was given, that both depend on the covariates.
survey <- function(rows, covariates = 3) {
  set.seed(1)
  x <- matrix(stats::rnorm(rows * covariates), rows)
  trend <- rowSums(x) / sqrt(covariates)
  given <- stats::runif(rows) < stats::plogis(0.5 + trend / 2)
  data.frame(y = ifelse(given, trend + stats::rnorm(rows), NA), x)
}
weigh <- function(d, ...) {
  formula <- stats::reformulate(grep("^X", names(d), value = TRUE), "y")
  wynn::nonresponse_weights(formula, d, ..., progress = FALSE)
}
case("nonresponse", "rows", 1000, 1, survey, function(d, n) weigh(d))
case("nonresponse", "covariates", 3, 2, function(p) survey(2000, p),
     function(d, p) weigh(d))
case("nonresponse", "starts", 2, 1, function(k) survey(2000),
     function(d, k) weigh(d, starts = k))
case("nonresponse", "max_groups", 2, 2, function(k) survey(1000),
     function(d, k) weigh(d, max_groups = k, starts = 2))
case("nonresponse", "replicates", 10, 1, function(k) survey(1000),
     function(d, k) weigh(d, replicates = k))
case("nonresponse", "strata", 100, 0,
     function(k) cbind(survey(10000), stratum = seq_len(k)),
     function(d, k) weigh(d, strata = ~stratum, method = "auxiliary"))
case("nonresponse", "calibration cells", 10, 2,
     function(k) cbind(survey(5000), cell = factor(seq_len(k))),
     function(d, k) {
       weigh(d, method = "auxiliary", calibrate = ~ 0 + cell,
             population = rep(1e4, k))
     })

trials <- function(rows, covariates = 3) {
  d <- survey(rows, covariates)
  d$y <- is.na(d$y)
  d$dead <- stats::rbinom(rows, 20, 0.3 + 0.4 * d$y)
  d[-1L]
}
test <- function(d, ...) {
  wynn::bartlett_deviance(cbind(dead, 20 - dead) ~ ., d, ..., progress = FALSE)
}
case("Bartlett", "rows", 5000, 1, trials, function(d, n) test(d))
case("Bartlett", "covariates", 6, 3, function(p) trials(2000, p),
     function(d, p) test(d))
case("Bartlett", "replicates", 100, 1, function(k) trials(200),
     function(d, k) test(d, replicates = k))
