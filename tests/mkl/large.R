# Factorizations large enough for MKL's threads, beside the libgomp of R.
stopifnot(wynn::wynn_info()$provider == "mkl")
set.seed(1)
x <- matrix(stats::rnorm(1200 * 1000), 1200) + 0.15 * stats::rnorm(1200)
s <- stats::cor(x)
fit <- wynn::principals(x, 2, "numeric", threads = 2)
estimate <- wynn::spEigenCov(s, 1, rho = 0, threads = 2)

# R loads its LAPACK only now, and must still get its own.
expected <- eigen(s, only.values = TRUE)$values
is_hosts <- function(text) any(grepl("libmkl_(rt|intel_thread)", text))
stopifnot(
  isTRUE(all.equal(unname(fit$evals), expected, tolerance = 1e-9)),
  isTRUE(all.equal(estimate$values, expected, tolerance = 1e-6)),
  is_hosts(readLines("/proc/self/maps")) == is_hosts(Sys.getenv("LD_PRELOAD"))
)
