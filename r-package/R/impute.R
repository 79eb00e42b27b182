impute_pca <- function(x, ..., itmax = 500, seed = 1, threads = NULL,
                       na_values = NULL) {
  reject_dots(...)
  refuse_sparse(x, "x")
  x <- as_base_table(x, "x")
  na <- na_by_column(na_values, column_names(x))
  columns <- imputed_columns(x, "x", na)
  read <- read_matrix(take_columns(x, columns), "x", by_position(na[columns]))
  numbers <- read$x
  refuse_empty_columns(numbers)
  core <- call_core(
    "wynn_impute_fit",
    list(data = numbers, itmax = itmax, seed = seed, threads = threads),
    list(completed = shape_of(numbers)), aliases = c(data = "x")
  )
  pass_on_warnings(core, itmax)
  names <- colnames(numbers)
  structure(list(
    completed = put_columns(x, columns, numbers, core$completed),
    rank = as.integer(core$rank),
    shrinkage = core$shrinkage,
    loadings = with_names(
      core$loadings, names, sprintf("D%d", seq_len(core$rank))
    ),
    center = stats::setNames(core$center, names),
    scale = stats::setNames(core$scale, names),
    error = core[["error"]],
    imputed = sum(is.na(numbers)),
    ntel = core$evaluations,
    converged = core$converged == 1,
    call = match.call(),
    model = list(format = 1L, core = core$model, reading = read$reading),
    ndim = as.integer(core$rank),
    iterations = core$evaluations
  ), class = "wynn_imputation")
}

predict.wynn_imputation <- function(object, newdata = NULL, ...,
                                    threads = NULL) {
  reject_dots(...)
  check_format(object$model$format)
  if (is.null(newdata)) {
    return(object$completed)
  }
  refuse_sparse(newdata, "newdata")
  if (is.atomic(newdata) && is.null(dim(newdata))) {
    newdata <- t(newdata)
  }
  newdata <- as_base_table(newdata, "newdata")
  names <- names(object$center)
  is_by_name <- !is.null(names) && !anyDuplicated(names) &&
    !is.null(colnames(newdata))
  columns <- if (is_by_name) {
    match(names, colnames(newdata))
  } else {
    imputed_columns(newdata, "newdata", NULL)
  }
  numbers <- match_columns(
    if (is_by_name) newdata else take_columns(newdata, columns),
    names, length(object$center), reading = object$model$reading
  )
  core <- call_core(
    "wynn_impute_transform",
    list(model = object$model$core, data = numbers, threads = threads),
    list(completed = shape_of(numbers)), aliases = c(data = "newdata")
  )
  pass_on_warnings(core)
  put_columns(newdata, columns, numbers, core$completed)
}

print.wynn_imputation <- function(x, digits = 3, ...) {
  cat(
    "Imputed ", x$imputed, " cell(s) of a ", nrow(x$completed), " x ",
    ncol(x$completed), " table from ", x$ndim, " component(s)",
    if (!x$converged) " (not converged)", "\n",
    sep = ""
  )
  if (!is.null(x$error)) {
    cat(
      "Held-out error:", format(x$error, digits = digits),
      "standard deviations; column means give about 1\n"
    )
  }
  if (x$ndim > 0L) {
    shown <- format(utils::head(x$shrinkage, 10L), digits = digits)
    cat("Share kept of each:", shown, if (x$ndim > 10L) "...", "\n")
  }
  cat("The table is in $completed.\n")
  invisible(x)
}

# A data frame's words, factors and dates are carried along as they are.
imputed_columns <- function(x, name, na) {
  if (!is.data.frame(x)) {
    return(seq_len(NCOL(x)))
  }
  is_imputed <- vapply(seq_along(x), function(j) {
    column <- .subset2(x, j)
    if (is.character(column) && is.null(dim(column))) {
      column <- without_missing(column, names(x)[j], na[[j]])
      return(is.numeric(column) && !all(is.na(column)))
    }
    is.null(dim(column)) &&
      (is.numeric(column) || (is.logical(column) && all(is.na(column))))
  }, NA)
  if (!any(is_imputed)) {
    fail(name, " has no numeric column; give some")
  }
  left <- names(x)[!is_imputed][vapply(unclass(x)[!is_imputed], anyNA, NA)]
  if (length(left) > 0L) {
    warn(
      name, " keeps its missing values in ", quoted(left),
      ", since only numeric columns are imputed"
    )
  }
  which(is_imputed)
}

take_columns <- function(x, columns) {
  if (length(columns) == NCOL(x)) x else as.data.frame(x)[columns]
}

# x with the missing cells of those columns filled in, and all else as it was.
put_columns <- function(x, columns, numbers, completed) {
  if (!is.data.frame(x)) {
    if (identical(columns, seq_len(ncol(x)))) {
      return(completed)
    }
    x[, columns] <- completed
    return(x)
  }
  # As a plain list, because the methods of data frames copy at every step.
  kind <- oldClass(x)
  x <- unclass(x)
  for (k in seq_along(columns)) {
    if (anyNA(numbers[, k])) {
      j <- columns[k]
      x[[j]] <- with_values(x[[j]], completed[, k])
    }
  }
  oldClass(x) <- kind
  x
}

# Text, or a class of whole numbers or of codes, cannot hold the imputations.
with_values <- function(column, values) {
  if (is.object(column) || is.character(column)) {
    return(structure(unname(values), label = attr(column, "label", TRUE)))
  }
  replace(column, seq_along(column), values)
}

refuse_empty_columns <- function(numbers) {
  names <- colnames(numbers)
  suspects <- if (nrow(numbers) > 0L) which(is.na(numbers[1L, ]))
  empty <- Filter(function(j) all(is.na(numbers[, j])), suspects)
  if (length(empty) > 0L && !is.null(names)) {
    fail("x has no observed value in ", quoted(names[empty]), "; drop that")
  }
}
