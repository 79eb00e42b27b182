# The same work on each core that this processor can run.
source("benchmarks/common.R")
bfi <- psych::bfi[1:25]
noise <- noise_items(500, 100, 1)
tall <- five_point_items(5e5, 50, 1)
factors <- as.data.frame(lapply(tall[1:20000, ], factor))
s <- stats::cov(factor_data(600, 500, 1))
x <- factor_data(1000, 100, 1)
w <- matrix(stats::rexp(1e5), 1000)
holey <- replace(x, stats::runif(1e5) < 0.1, NA)
cases <- list(
  `princals, bfi` = function() wynn::princals(bfi),
  `princals, 500 x 100 noise` = function() wynn::princals(noise),
  `princals, 500,000 x 50` = function() wynn::princals(tall),
  `20 replicates of 20,000 x 50` = function() {
    wynn::bootstrap(wynn::principals(factors), 20)
  },
  `mca, 20,000 x 50` = function() wynn::mca(factors),
  `select_variables, bfi` = function() wynn::select_variables(bfi),
  `spEigenCov, m = 500` = function() wynn::spEigenCov(s, 3),
  `wlra, 1000 x 100, rank 10` = function() wynn::wlra(x, w, 10),
  `impute_pca, 1000 x 100` = function() wynn::impute_pca(holey)
)

# The core is chosen once in a process. NA stands for one that cannot run here.
milliseconds <- function(core, run) {
  found <- parallel::mccollect(parallel::mcparallel({
    Sys.setenv(WYNN_CORE = core)
    run()
    1000 * min(replicate(3L, timed(run, seconds = 0.15)$seconds))
  }))[[1L]]
  if (is.numeric(found)) found else NA_real_
}

print_table("Milliseconds by core", lapply(names(cases), function(case) {
  times <- vapply(
    c("baseline", "avx2", "avx512"), milliseconds, 0, cases[[case]]
  )
  gain <- times[["avx2"]] / times[["avx512"]]
  c(case = case, figure(times, 2), `avx2 / avx512` = figure(gain, 3))
}))
