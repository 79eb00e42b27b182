# nolint start: object_name_linter. These are sparseEigen's names.
spEigen <- function(X, q = 1, rho = 0.5, data = FALSE, d = NA, V = NA,
                    thres = 1e-09, card = NULL, itmax = 5000, threads = NULL,
                    starts = NULL, seed = 1, na_values = NULL) {
  if (!is.null(card) && !missing(rho)) {
    fail("rho and card both set the sparsity; give one of them")
  }
  read <- read_dense_or_sparse(X, "X", na_values)
  x <- read$x
  start <- unless_na(V)
  if (!is.null(start)) {
    start <- as_number_matrix(
      if (is.null(dim(start))) as.matrix(start) else start, "V"
    )
    start <- if (is.complex(x)) start + 0i else start
  }
  core <- call_sparse("wynn_sparse_eigen", x, data, list(
    q = q, rho = rho, d = unless_na(d), start = start, thres = thres,
    card = card, itmax = itmax, threads = threads, starts = starts, seed = seed
  ))
  sparse_fit(core, colnames(x), itmax, read$reading)
}

spEigenPath <- function(X, q = 1, rho = seq(0, 1, by = 0.1), data = FALSE,
                        d = NA, thres = 1e-09, itmax = 5000, threads = NULL,
                        na_values = NULL) {
  read <- read_dense_or_sparse(X, "X", na_values)
  x <- read$x
  core <- call_sparse("wynn_sparse_eigen_path", x, data, list(
    q = q, rho = rho, d = unless_na(d), thres = thres, itmax = itmax,
    threads = threads
  ))
  fits <- lapply(core$fits, sparse_fit, colnames(x), itmax, read$reading)
  field <- function(name) unlist(lapply(fits, `[[`, name))
  path <- data.frame(
    rho = rep(rho, each = q), component = seq_len(q),
    nonzeros = field("nonzeros"), explained_share = field("explained_share")
  )
  structure(list(path = path, fits = fits), class = "wynn_sparse_path")
}

spEigenCov <- function(S, q = 1, rho = 0.5, thres = 1e-09, shrinkage = 0,
                       data = FALSE, itmax = 5000, threads = NULL,
                       na_values = NULL) {
  read <- read_dense_or_sparse(S, "S", na_values)
  x <- read$x
  core <- call_sparse("wynn_sparse_covariance", x, data, list(
    q = q, rho = rho, thres = thres, shrinkage = shrinkage, itmax = itmax,
    threads = threads
  ), "S")
  names <- colnames(x)
  as_sparse(core, names, itmax, read$reading, list(
    cov = with_names(core$covariance, names, names),
    precision = with_names(core$precision, names, names),
    loss = core$loss
  ))
}
# nolint end

unless_na <- function(x) {
  if (length(x) != 1L || !is.na(x)) x
}

call_sparse <- function(name, x, holds_data, arguments, alias = "X") {
  kind <- if (check_flag(holds_data, "data")) "data" else "covariance"
  arguments[[kind]] <- core_matrix(x)
  call_core(
    name, arguments, aliases = c(data = alias, covariance = alias, start = "V")
  )
}

sparse_fit <- function(core, names, itmax, reading) {
  as_sparse(core, names, itmax, reading, c(
    list(standard_vectors = with_names(core$standard_vectors, names, NULL)),
    core[c("explained_variance", "explained_share", "objective")]
  ))
}

as_sparse <- function(core, names, itmax, reading, fields) {
  pass_on_warnings(core, itmax)
  vectors <- with_names(core$vectors, names, NULL)
  structure(c(
    list(vectors = vectors, values = core$values),
    fields,
    list(
      nonzeros = core$nonzeros, center = drop(core$means),
      ntel = core$evaluations, converged = core$converged == 1, format = 1L,
      reading = reading, ndim = length(core$nonzeros),
      iterations = core$evaluations,
      loadings = vectors[, seq_along(core$nonzeros), drop = FALSE]
    )
  ), class = "wynn_sparse")
}

sparse_vectors <- function(fit) {
  check_format(fit$format)
  fit$vectors[, seq_along(fit$nonzeros), drop = FALSE]
}

predict.wynn_sparse <- function(object, newdata, center = object$center, ...) {
  reject_dots(...)
  vectors <- sparse_vectors(object)
  x <- match_dense_or_sparse(
    newdata, rownames(vectors), nrow(vectors), reading = object[["reading"]]
  )
  if (!all(is.finite(if (is_sparse_matrix(x)) x@x else x))) {
    fail("newdata has a missing or infinite value; remove or impute it")
  }
  center <- if (is.null(center)) double(ncol(x)) else center
  if (length(center) != ncol(x) || !all(is.finite(center))) {
    fail("center must have a finite number for each of the variables")
  }
  if (!is_sparse_matrix(x)) {
    return((x - rep(center, each = nrow(x))) %*% vectors)
  }
  # Centring the rows would fill them in, so the scores are centred.
  scores <- as.matrix(x %*% Re(vectors))
  if (is.complex(vectors)) {
    scores <- scores + 1i * as.matrix(x %*% Im(vectors))
  }
  scores - rep(crossprod(vectors, c(center)), each = nrow(x))
}

print.wynn_sparse <- function(x, digits = 3, ...) {
  count <- length(x$nonzeros)
  cat(
    count, " sparse eigenvector(s) of ", nrow(x$vectors), " variables",
    if (!x$converged) " (not converged)", "\n\n",
    sep = ""
  )
  table <- data.frame(nonzeros = x$nonzeros, value = x$values[seq_len(count)])
  table$explained_variance <- x$explained_variance
  table$explained_share <- x$explained_share
  print(table, digits = digits)
  invisible(x)
}

print.wynn_sparse_path <- function(x, digits = 3, ...) {
  print(x$path, digits = digits, row.names = FALSE)
  invisible(x)
}
