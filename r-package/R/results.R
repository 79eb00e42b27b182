# What the results of all solvers share.

pass_on_warnings <- function(core, itmax) {
  for (message in core$warnings) {
    warn(message)
  }
  if (identical(core$converged, 0)) {
    warn("the fit did not converge in itmax = ", itmax, "; raise itmax")
  }
}

check_format <- function(format) {
  if (!identical(format, 1L)) {
    fail("this fit is damaged or from a later release of wynn; upgrade wynn")
  }
}

with_names <- function(x, rows, columns) {
  dimnames(x) <- if (!is.null(rows) || !is.null(columns)) list(rows, columns)
  x
}

trace_frame <- function(trace) {
  trace$accepted <- trace$accepted == 1
  list2DF(c(list(iteration = seq_along(trace$loss)), trace))
}

print_trace <- function(trace) {
  cat(sprintf(
    "Iteration: %4d  loss: %.8f  step: %.3e\n",
    seq_along(trace$loss), trace$loss, trace$step
  ), sep = "")
}
