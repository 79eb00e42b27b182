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
# OpenBLAS may lack kernels for wider registers, which would flatter wynn's own.
if (any(grepl("\\bavx2\\b", readLines("/proc/cpuinfo")))) {
  Sys.setenv(WYNN_CORE = "avx2")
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
covariance <- stats::cov(large)
phases <- exp(1i * seq_len(300))
hermitian <- s[1:300, 1:300] * outer(phases, Conj(phases))
holey <- replace(large[, 1:200], stats::runif(240000) < 0.1, NA)
weights <- matrix(stats::rexp(150000), 500)
cases <- list(
  `princals, bfi` = function() wynn::princals(bfi),
  `princals, 500 x 100 noise` = function() wynn::princals(wide),
  `select_variables, bfi` = function() wynn::select_variables(bfi),
  `spEigen, m = 500` = function() wynn::spEigen(s, 3),
  `spEigenCov, m = 500` = function() wynn::spEigenCov(s, 3),
  `principals, 1200 x 1000` = function() wynn::principals(large, 2, "numeric"),
  `wlra, 1000 x 100` = function() wynn::wlra(x, w, 3),
  `spEigen, m = 1000` = function() wynn::spEigen(covariance, 3),
  `spEigenCov, m = 1000` = function() wynn::spEigenCov(covariance, 3),
  `spEigenCov, m = 300, complex` = function() wynn::spEigenCov(hermitian, 3),
  `impute_pca, 1200 x 200` = function() wynn::impute_pca(holey),
  `wPCA, 1000 x 100` = function() wynn::wPCA(x, w, 3, "row"),
  `mbound, 500 x 300` = function() wynn::mbound(weights)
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
  found <- on_provider(provider, function(info) {
    memory <- peak_memory(run)
    c(1000 * timed(run, seconds = 0.3)$seconds, memory)
  })
  if (is.numeric(found)) found else c(NA, NA)
}
print_table("Milliseconds / peak MB", lapply(names(cases), function(case) {
  found <- vapply(providers, measure, double(2L), cases[[case]])
  cells <- paste(figure(found[1L, ], 2), "/", figure(found[2L, ], 2))
  c(
    case = case,
    stats::setNames(ifelse(nzchar(providers), cells, ""), names(providers)),
    `managed / OpenBLAS` = figure(
      unname(found[1L, "managed"] / found[1L, "OpenBLAS"]), 2
    )
  )
}))
cat(on_provider(providers[["MKL"]], function(info) {
  version <- sub(".*Version (\\S+).*", "\\1", info$provider_details)
  sprintf("\nMKL is version %s, found through `libmkl_rt`.\n", version)
}))
