# Each solver on each provider. WYNN_BENCHMARK_MKL is the path of a libmkl_rt;
# by default it is Debian's.
source("benchmarks/common.R")
mkl <- Sys.getenv("WYNN_BENCHMARK_MKL")
if (!nzchar(mkl)) {
  mkl <- Sys.glob(file.path(
    system2("scripts/fetch-mkl", stdout = TRUE), "lib", "libmkl_rt.so"
  ))
}
if (!length(mkl)) {
  cat("No MKL was found, so its column is empty.\n")
}
providers <- c(
  OpenBLAS = "libopenblas.so.0", MKL = c(mkl, "")[1L], managed = "managed"
)

bfi <- psych::bfi[1:25]
wide <- noise_items(500, 100, 1)
s <- stats::cov(factor_data(600, 500, 1))
x <- factor_data(1000, 100, 1)
w <- matrix(stats::rexp(1e5), 1000)
large <- factor_data(1200, 1000, 1)
cases <- list(
  `princals, bfi` = function() wynn::princals(bfi),
  `princals, 500 x 100 noise` = function() wynn::princals(wide),
  `select_variables, bfi` = function() wynn::select_variables(bfi),
  `spEigen, m = 500` = function() wynn::spEigen(s, 3),
  `spEigenCov, m = 500` = function() wynn::spEigenCov(s, 3),
  `principals, 1200 x 1000` = function() wynn::principals(large, 2, "numeric"),
  `wlra, 1000 x 100` = function() wynn::wlra(x, w, 3)
)

# The provider is chosen once in a process, so each case runs in a new one.
on_provider <- function(provider, describe) {
  if (!nzchar(provider)) {
    return("")
  }
  text <- parallel::mccollect(parallel::mcparallel({
    Sys.setenv(WYNN_BLAS = provider)
    describe(wynn::wynn_info())
  }))[[1L]]
  if (is.null(text) || inherits(text, "try-error")) {
    stop("the benchmark failed on ", provider, ": ", text)
  }
  text
}
measure <- function(provider, run) {
  on_provider(provider, function(info) {
    memory <- peak_memory(run)
    paste(figure(c(1000 * timed(run)$seconds, memory), 2), collapse = " / ")
  })
}
print_table("Milliseconds / peak MB", lapply(names(cases), function(case) {
  c(case = case, vapply(providers, measure, "", cases[[case]]))
}))
cat(on_provider(providers[["MKL"]], function(info) {
  version <- sub(".*Version (\\S+).*", "\\1", info$provider_details)
  sprintf("\nMKL is version %s, found through `libmkl_rt`.\n", version)
}))
