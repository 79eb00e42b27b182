wlra <- function(x, weights = NULL, rank = 2, ..., center = FALSE, ridge = 0,
                 route = "auto", eps = 1e-8, itmax = 1000, starts = 1, seed = 1,
                 threads = NULL) {
  reject_dots(...)
  x <- as_number_matrix(x, "x")
  core <- call_core("wynn_wlra_fit", list(
    data = x, weights = cell_weights(weights), rank = rank, center = center,
    ridge = ridge, route = route, eps = eps, itmax = itmax, starts = starts,
    seed = seed, threads = threads
  ), list(fitted = shape_of(x)), aliases = c(data = "x"))
  pass_on_warnings(core, itmax)
  dimensions <- paste0("D", seq_len(rank))
  structure(list(
    fitted = core$fitted,
    scores = with_names(core$scores, rownames(x), dimensions),
    loadings = with_names(core$loadings, colnames(x), dimensions),
    d = core$singular_values,
    center = stats::setNames(core$center, colnames(x)),
    loss = core$loss,
    total = core$total_squares,
    chisq = if (identical(weights, "poisson")) core$loss,
    df = core[["df"]],
    p.value = core[["p_value"]],
    route = core$route,
    ntel = core$evaluations,
    converged = core$converged == 1,
    trace = trace_frame(core$trace),
    start.losses = core$start_losses,
    call = match.call(),
    model = list(format = 1L, core = core$model, x = x, weights = weights)
  ), class = "wynn_wlra")
}

wlra_rank <- function(x, weights = NULL, ranks = seq_len(min(10, dim(x) - 1)),
                      folds = 5, ..., center = FALSE, ridge = 0, eps = 1e-5,
                      itmax = 200, starts = 1, seed = 1,
                      progress = interactive(), threads = NULL) {
  reject_dots(...)
  x <- as_number_matrix(x, "x")
  arguments <- list(
    data = x, weights = cell_weights(weights), ranks = ranks, folds = folds,
    center = center, ridge = ridge, eps = eps, itmax = itmax, starts = starts,
    seed = seed, threads = threads
  )
  core <- with_progress(progress, "cross-validation", function(listener) {
    call_core(
      "wynn_wlra_select_rank", arguments,
      progress = listener, aliases = c(data = "x")
    )
  })
  if (core$unconverged > 0) {
    warn(
      core$unconverged, " of the fits did not converge, as happens at too ",
      "high a rank; set ridge above 0, or raise itmax"
    )
  }
  errors <- data.frame(
    rank = ranks, error = core$errors, std.error = core$standard_errors
  )
  structure(
    list(rank = core$rank, errors = errors, unconverged = core$unconverged),
    class = "wynn_wlra_rank"
  )
}

cell_weights <- function(weights, name = "weights") {
  if (is.null(weights) || (is.character(weights) && length(weights) == 1L)) {
    return(weights)
  }
  as_number_matrix(weights, name)
}

shape_of <- function(x) {
  list(nrow(x), ncol(x), dimnames(x))
}

predict.wynn_wlra <- function(object, newdata = NULL, weights = NULL,
                              type = "scores", ..., threads = NULL) {
  reject_dots(...)
  model <- object$model
  check_format(model$format)
  type <- match_choice(type, c("scores", "fitted", "completed"), "type")
  if (is.null(weights) && (is.null(newdata) || is.character(model$weights))) {
    weights <- model$weights
  }
  newdata <- if (is.null(newdata)) model$x else newdata
  as_fitted <- function(x, name) {
    match_columns(x, colnames(model$x), ncol(model$x), name)
  }
  x <- as_fitted(newdata, "newdata")
  if (!is.null(weights) && !is.character(weights)) {
    weights <- as_fitted(laid_out_like(weights, newdata), "weights")
  }
  outputs <- stats::setNames(list(shape_of(x)), type)[type != "scores"]
  core <- call_core(
    "wynn_wlra_transform",
    list(model = model$core, data = x, weights = weights, threads = threads),
    outputs, aliases = c(data = "newdata")
  )
  pass_on_warnings(core)
  if (type != "scores") {
    return(core[[type]])
  }
  with_names(core$scores, rownames(x), colnames(object$scores))
}

# Weights belong to the cells in the same places, whatever their own names.
laid_out_like <- function(weights, data) {
  as_rows <- function(x) if (is.null(dim(x))) t(x) else x
  weights <- as_rows(weights)
  if (!identical(dim(weights), dim(as_rows(data)))) {
    fail("weights must have the shape of newdata")
  }
  colnames(weights) <- colnames(as_rows(data))
  weights
}

print.wynn_wlra <- function(x, digits = 4, ...) {
  cat(
    "Rank ", length(x$d), " approximation of a ", nrow(x$fitted), " x ",
    ncol(x$fitted), " matrix", if (!x$converged) " (not converged)", "\n",
    "Loss: ", format(x$loss, digits = digits), " of ",
    format(x$total, digits = digits), "\n",
    sep = ""
  )
  if (!is.null(x$chisq) && !is.null(x$p.value)) {
    cat(
      "Chi-square on", x$df, "degrees of freedom, p-value",
      format.pval(x$p.value, digits), "\n"
    )
  }
  cat("Singular values:", format(x$d, digits = digits), "\n")
  invisible(x)
}

print.wynn_wlra_rank <- function(x, digits = 4, ...) {
  cat("Best rank:", x$rank, "\n\n")
  print(x$errors, digits = digits, row.names = FALSE)
  invisible(x)
}
