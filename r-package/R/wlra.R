wlra <- function(x, weights = NULL, rank = 2, ..., center = FALSE, ridge = 0,
                 route = "auto", eps = 1e-8, itmax = 1000, starts = 1, seed = 1,
                 threads = NULL, scale = FALSE, row_weights = NULL,
                 na_values = NULL, ndim = rank) {
  reject_dots(...)
  if (!missing(rank) && !missing(ndim)) {
    fail("rank is another name for ndim; give one of them")
  }
  aliases <- c(data = "x", rank = if (!missing(ndim)) "ndim")
  weights <- from_arrow(weights, "weights")
  read <- read_dense_or_sparse(x, "x", na_values)
  x <- read$x
  outputs <- if (is_sparse_matrix(x)) list() else list(fitted = shape_of(x))
  core <- call_core("wynn_wlra_fit", c(
    weighted_data(x, weights, row_weights),
    list(
      rank = ndim, center = center, scale = scale, ridge = ridge, route = route,
      eps = eps, itmax = itmax, starts = starts, seed = seed, threads = threads
    )
  ), outputs, aliases = aliases)
  pass_on_warnings(core, itmax)
  dimensions <- paste0("D", seq_len(ndim))
  structure(list(
    fitted = core[["fitted"]],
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
    scale = stats::setNames(core$scale, colnames(x)),
    ridge = core$ridge,
    pearson = core[["pearson"]],
    call = match.call(),
    model = list(
      format = 1L, core = core$model, x = x, weights = weights,
      reading = read$reading
    ),
    ndim = length(dimensions),
    iterations = core$evaluations
  ), class = "wynn_wlra")
}

wlra_rank <- function(x, weights = NULL, ranks = seq_len(min(10, dim(x) - 1)),
                      folds = 5, ..., center = FALSE, ridge = 0, eps = 1e-5,
                      itmax = 200, starts = 1, seed = 1,
                      progress = interactive(), threads = NULL, scale = FALSE,
                      row_weights = NULL, na_values = NULL) {
  reject_dots(...)
  x <- as_dense_or_sparse(x, "x", na_values)
  arguments <- c(weighted_data(x, weights, row_weights), list(
    ranks = ranks, folds = folds, center = center, scale = scale, ridge = ridge,
    eps = eps, itmax = itmax, starts = starts, seed = seed, threads = threads
  ))
  core <- with_progress(progress, "cross-validation", function(listener) {
    call_core(
      "wynn_wlra_select_rank", arguments,
      progress = listener, aliases = c(data = "x")
    )
  })
  if (core$unconverged > 0) {
    warn(
      core$unconverged, " of the fits did not converge, as happens at too ",
      "high a rank; set ridge to 'auto' or above 0, or raise itmax"
    )
  }
  errors <- data.frame(
    rank = ranks, error = core$errors, std.error = core$standard_errors
  )
  if (is.character(ridge)) {
    errors$ridge <- core$ridges
  }
  structure(list(
    rank = core$rank, errors = errors, unconverged = core$unconverged,
    ndim = core$rank
  ), class = "wynn_wlra_rank")
}

weighted_data <- function(x, weights, row_weights = NULL) {
  if (!is.null(row_weights)) {
    row_weights <- as_numbers(row_weights, "row_weights")
    check_numbers(row_weights, "row_weights")
  }
  list(
    data = core_matrix(x), weights = cell_weights(weights, x),
    row_weights = row_weights
  )
}

cell_weights <- function(weights, x, name = "weights") {
  weights <- from_arrow(weights, name)
  if (is.null(weights) || (is.character(weights) && length(weights) == 1L)) {
    return(weights)
  }
  if (length(dim(weights)) > 1L) {
    return(core_matrix(as_dense_or_sparse(weights, name)))
  }
  if (!is.numeric(weights) && !is.logical(weights)) {
    fail(name, " must be a vector or matrix of numbers, or 'poisson'")
  }
  line_weights(stats::setNames(as_numbers(weights, name), names(weights)), x)
}

# One weight without a name is that of every row.
line_weights <- function(weights, x) {
  if (length(weights) == 1L && is.null(names(weights))) {
    return(matrix(weights, nrow(x)))
  }
  by_column_name(weights, colnames(x))
}

# A vector that names every column is theirs, as a matrix of one row.
by_column_name <- function(weights, columns) {
  is_by_name <- length(columns) > 0L && !anyDuplicated(columns) &&
    identical(sort(names(weights)), sort(columns))
  if (is_by_name) t(as.double(weights[columns])) else as.double(weights)
}

# Made dense, its absent cells would be zeros, where wlra() has them missing.
refuse_sparse <- function(x, name) {
  if (is_sparse_matrix(x)) {
    fail(name, " is sparse; use wlra(), or a dense matrix with NA if missing")
  }
}

shape_of <- function(x) {
  list(nrow(x), ncol(x), if (length(unlist(dimnames(x))) > 0L) dimnames(x))
}

predict.wynn_wlra <- function(object, newdata = NULL, weights = NULL,
                              type = "scores", ..., threads = NULL,
                              cells = NULL) {
  reject_dots(...)
  model <- object$model
  check_format(model$format)
  type <- match_choice(type, c("scores", "fitted", "completed"), "type")
  as_fitted <- function(x, name, reading = NULL) {
    match_dense_or_sparse(x, colnames(model$x), ncol(model$x), name, reading)
  }
  given <- if (is.null(newdata)) model$x else from_arrow(newdata, "newdata")
  weights <- from_arrow(weights, "weights")
  x <- as_fitted(given, "newdata", model[["reading"]])
  if (!is.null(weights) && !is.character(weights)) {
    weights <- following_columns(weights, given, as_fitted)
  } else if (is.null(weights)) {
    is_inherited <- is.null(newdata) || is.character(model$weights)
    weights <- if (is_inherited) model$weights
  }
  pairs <- cell_pairs(cells, type)
  is_dense <- type != "scores" && is.null(pairs)
  core <- call_core(
    "wynn_wlra_transform",
    c(
      weighted_data(x, weights),
      list(model = model$core, cells = pairs, threads = threads)
    ),
    stats::setNames(list(shape_of(x)), type)[is_dense],
    aliases = c(data = "newdata")
  )
  pass_on_warnings(core)
  if (is_dense) {
    core[[type]]
  } else if (is.null(pairs)) {
    with_names(core$scores, rownames(x), colnames(object$scores))
  } else {
    core$values
  }
}

# The core counts from 0.
cell_pairs <- function(cells, type) {
  if (is.null(cells)) {
    return(NULL)
  }
  if (type == "completed") {
    fail("cells gives the fit alone; leave type out, or make it 'fitted'")
  }
  as_number_matrix(if (is.null(dim(cells))) t(cells) else cells, "cells") - 1
}

# Weights belong to the cells or columns in the same places, whatever their own
# names, so they must follow the columns into the order of the fit.
following_columns <- function(weights, data, as_fitted) {
  as_rows <- function(x) if (is.null(dim(x))) t(x) else x
  data <- as_rows(data)
  if (is.null(dim(weights))) {
    weights <- cell_weights(weights, data)
    if (is.null(dim(weights)) && length(weights) == nrow(data)) {
      return(weights)
    }
  }
  weights <- as_rows(weights)
  if (ncol(weights) == 1L && nrow(weights) == nrow(data)) {
    return(weights)
  }
  if (ncol(weights) != ncol(data) || !nrow(weights) %in% c(1L, nrow(data))) {
    fail(
      "weights must have the shape of newdata, or an entry for each of its ",
      "rows or columns"
    )
  }
  colnames(weights) <- colnames(data)
  as_fitted(weights, "weights")
}

print.wynn_wlra <- function(x, digits = 4, ...) {
  cat(
    "Rank ", length(x$d), " approximation of a ", nrow(x$scores), " x ",
    nrow(x$loadings), " matrix", if (!x$converged) " (not converged)", "\n",
    "Loss: ", format(x$loss, digits = digits), " of ",
    format(x$total, digits = digits), "\n",
    sep = ""
  )
  if (isTRUE(x$ridge > 0)) {
    cat("Ridge:", format(x$ridge, digits = digits), "\n")
  }
  if (!is.null(x$pearson)) {
    cat(
      "Pearson's chi-square", format(x$pearson, digits = digits), "on", x$df,
      "degrees of freedom, p-value", format.pval(x$p.value, digits), "\n"
    )
  } else if (!is.null(x$chisq) && !is.null(x$df) && is.null(x$p.value)) {
    cat("No p-value: the chi-square does not hold for these counts and fit\n")
  }
  cat("Singular values:", format(x$d, digits = digits), "\n")
  invisible(x)
}

print.wynn_wlra_rank <- function(x, digits = 4, ...) {
  cat("Best rank:", x$ndim, "\n\n")
  print(x$errors, digits = digits, row.names = FALSE)
  invisible(x)
}
