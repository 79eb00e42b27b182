# impute_pca against missMDA, on real tables with cells taken out.
source("benchmarks/common.R")

numbers_of <- function(table) {
  table <- as.data.frame(table)
  stats::na.omit(table[vapply(table, is.numeric, NA)])
}

# The constants of the method were tuned on the first group, not on the second.
tables <- lapply(list(
  mtcars = mtcars, USArrests = USArrests, swiss = swiss, iris = iris,
  attitude = attitude, Boston = MASS::Boston, UScrime = MASS::UScrime,
  bfi = psych::bfi[1:25],
  rock = rock, Seatbelts = Seatbelts, cpus = MASS::cpus, petrol = MASS::petrol,
  survey = MASS::survey, road = MASS::road, sat.act = psych::sat.act,
  pbc = survival::pbc[11:19], lung = survival::lung[-1],
  chorSub = cluster::chorSub, urine = boot::urine, frets = boot::frets
), numbers_of)

patterns <- list(
  `10% at random` = function(n, m) matrix(stats::runif(n * m) < 0.1, n),
  `30% at random` = function(n, m) matrix(stats::runif(n * m) < 0.3, n),
  # Twice, a quarter of the rows lose three tenths of the columns.
  blocks = function(n, m) {
    holes <- matrix(FALSE, n, m)
    for (block in 1:2) {
      holes[sample(n, round(n / 4)), sample(m, round(0.3 * m))] <- TRUE
    }
    holes
  }
)

ours <- function(x) wynn::impute_pca(x)$completed
peer <- function(x) {
  fit <- missMDA::imputePCA(x, missMDA::estim_ncpPCA(x)$ncp)
  if ("completeObs" %in% names(fit)) fit$completeObs else fit
}
methods <- if (has_peer("missMDA")) list(ours, peer) else list(ours)

# For each method, the mean squared error in standard deviations, and seconds.
trial <- function(table, pattern, seed) {
  set.seed(seed)
  holes <- pattern(nrow(table), ncol(table))
  x <- replace(table, holes, NA)
  results <- vapply(methods, function(method) {
    start <- Sys.time()
    completed <- suppressWarnings(method(x))
    seconds <- as.double(Sys.time() - start, units = "secs")
    errors <- t(t(as.matrix(completed) - table) / vapply(table, stats::sd, 0))
    c(mean(errors[holes]^2), seconds)
  }, numeric(2))
  c(results, NA, NA)[1:4]
}

invisible(trial(tables$swiss, patterns$blocks, 1))
print_table(
  "Held-out error, wynn / missMDA at the rank of `estim_ncpPCA`",
  lapply(names(tables), function(name) {
    table <- tables[[name]]
    seeds <- seq_len(if (prod(dim(table)) > 3000) 2 else 8)
    means <- vapply(patterns, function(pattern) {
      rowMeans(vapply(seeds, trial, numeric(4), table = table,
                      pattern = pattern))
    }, numeric(4))
    seconds <- rowMeans(means[c(2, 4), ])
    errors <- sprintf("%.3f / %.3f", sqrt(means[1, ]), sqrt(means[3, ]))
    c(
      table = paste0(name, ", ", nrow(table), " x ", ncol(table)),
      stats::setNames(sub(" / NA", "", errors), names(patterns)),
      `wynn, ms` = figure(1000 * seconds[1], 2),
      `times sooner` = figure(seconds[2] / seconds[1], 2)
    )
  })
)
