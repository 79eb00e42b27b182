# Sparse matrices, on their way to the compressed columns of wynn.h.

# softImpute's Incomplete is one too, by inheritance.
is_sparse_matrix <- function(x) {
  isS4(x) && requireNamespace("Matrix", quietly = TRUE) &&
    methods::is(x, "sparseMatrix")
}

# Any sparse class as a dgCMatrix, without a copy of the cells if it is one.
# Stored zeros stay stored, and what a symmetric or unit triangular class
# leaves implicit is written out.
as_sparse_columns <- function(x) {
  if (methods::is(x, "dgCMatrix")) {
    return(methods::as(x, "dgCMatrix"))
  }
  for (class in c("dMatrix", "generalMatrix", "CsparseMatrix")) {
    x <- methods::as(x, class)
  }
  x
}

# What call_core() takes for a matrix: a dense one as it is.
core_matrix <- function(x) {
  if (!is_sparse_matrix(x)) {
    return(x)
  }
  list(rows = nrow(x), column_starts = x@p, row_indices = x@i, values = x@x)
}

# read_matrix() for a solver that takes sparse matrices too.
read_dense_or_sparse <- function(x, name, na_values = NULL) {
  if (!is_sparse_matrix(x)) {
    return(read_matrix(x, name, na_values))
  }
  reading <- NULL
  if (length(na_values) > 0L) {
    reading <- new_reading(ncol(x))
    reading$na <- na_by_column(na_values, column_names(x))
  }
  x <- without_stored_codes(as_sparse_columns(x), reading)
  list(x = x, reading = reading)
}

as_dense_or_sparse <- function(x, name, na_values = NULL) {
  read_dense_or_sparse(x, name, na_values)$x
}

without_stored_codes <- function(x, reading) {
  kinds <- unique(reading$na[lengths(reading$na) > 0L])
  for (na in kinds) {
    cells <- rep(vapply(reading$na, identical, NA, na), diff(x@p))
    x@x[cells] <- without_codes(x@x[cells], na)
  }
  x
}

# match_columns() for a solver that takes sparse matrices too.
match_dense_or_sparse <- function(x, names, count, name = "newdata",
                                  reading = NULL) {
  if (!is_sparse_matrix(x)) {
    return(match_columns(x, names, count, name, reading))
  }
  x <- as_sparse_columns(x)
  positions <- matrix(seq_len(ncol(x)), 1L, dimnames = list(NULL, colnames(x)))
  wanted <- as.integer(match_columns(positions, names, count, name))
  if (!identical(wanted, seq_len(ncol(x)))) {
    x <- x[, wanted, drop = FALSE]
  }
  without_stored_codes(x, reading)
}
