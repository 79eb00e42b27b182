# Each solver on each provider. WYNN_BENCHMARK_MKL is the path of an MKL.
source("benchmarks/common.R")
providers <- c(
  OpenBLAS = "libopenblas.so.0", MKL = Sys.getenv("WYNN_BENCHMARK_MKL"),
  managed = "managed"
)
if (!nzchar(providers[["MKL"]])) {
  cat("WYNN_BENCHMARK_MKL is not set, so MKL's column is empty.\n")
}

bfi <- psych::bfi[1:25]
wide <- noise_items(500, 100, 1)
s <- stats::cov(factor_data(600, 500, 1))
x <- factor_data(1000, 100, 1)
w <- matrix(stats::rexp(1e5), 1000)
cases <- list(
  `princals, bfi` = function() wynn::princals(bfi),
  `princals, 500 x 100 noise` = function() wynn::princals(wide),
  `select_variables, bfi` = function() wynn::select_variables(bfi),
  `spEigen, m = 500` = function() wynn::spEigen(s, 3),
  `spEigenCov, m = 500` = function() wynn::spEigenCov(s, 3),
  `wlra, 1000 x 100` = function() wynn::wlra(x, w, 3)
)

# The provider is chosen once in a process, so each case runs in a new one.
measure <- function(provider, run) {
  if (!nzchar(provider)) {
    return("")
  }
  parallel::mccollect(parallel::mcparallel({
    Sys.setenv(WYNN_BLAS = provider)
    wynn::wynn_info()
    memory <- peak_memory(run)
    paste(figure(c(1000 * timed(run)$seconds, memory), 2), collapse = " / ")
  }))[[1L]]
}
print_table("Milliseconds / peak MB", lapply(names(cases), function(case) {
  c(case = case, vapply(providers, measure, "", cases[[case]]))
}))
