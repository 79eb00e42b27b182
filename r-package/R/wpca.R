wpca_aliases <- c(data = "x", weights = "w", rank = "p", bound = "bnd")

wPCA <- function(x, w, p = 2, bnd = "opt", # nolint: object_name_linter.
                 itmax = 1000, eps = 1e-6, verbose = FALSE, symmetric = FALSE,
                 threads = NULL, na_values = NULL) {
  verbose <- check_flag(verbose, "verbose")
  refuse_sparse(x, "x")
  x <- as_number_matrix(x, "x", na_values)
  problem <- list(
    data = x, weights = cell_weights(w, x, "w"), rank = p,
    symmetric = symmetric
  )
  core <- call_core(
    "wynn_wpca_fit",
    c(problem, list(bound = bnd, eps = eps, itmax = itmax, threads = threads)),
    aliases = wpca_aliases
  )
  pass_on_warnings(core, itmax)
  if (verbose) {
    print_trace(core$trace)
  }
  structure(list(
    z = with_names(core$fitted, rownames(x), colnames(x)), f = core$loss,
    itel = core$evaluations, u = core$u, v = core$v,
    converged = core$converged == 1, trace = trace_frame(core$trace),
    model = list(format = 1L, problem = problem), ndim = p,
    iterations = core$evaluations
  ), class = "wynn_wpca")
}

mbound <- function(w, threads = NULL) {
  core <- call_core(
    "wynn_weight_bound",
    list(weights = as_number_matrix(w, "w"), threads = threads),
    aliases = c(data = "w", weights = "w")
  )
  if (core$converged == 0) {
    warn("the bound holds, but it did not converge to the optimal one")
  }
  c(core[c("u", "v", "objective")], converged = core$converged == 1)
}

convergence_rate <- function(fit, threads = NULL) {
  if (!inherits(fit, "wynn_wpca")) {
    fail("fit must come from wPCA()")
  }
  check_format(fit$model$format)
  core <- call_core("wynn_wpca_rate", c(
    fit$model$problem,
    list(fitted = fit$z, u = fit$u, v = fit$v, threads = threads)
  ))
  if (core$converged == 0) {
    warn("the rate did not converge, and the true one is a little higher")
  }
  core$rate
}

print.wynn_wpca <- function(x, ...) {
  cat(
    "Rank ", x$ndim, " fit by majorization: loss ", format(x$f),
    " after ", x$iterations, " iterations",
    if (!x$converged) " (not converged)", "\n",
    sep = ""
  )
  invisible(x)
}
