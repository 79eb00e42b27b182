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

# as_number_matrix() for a solver that takes sparse matrices too.
as_dense_or_sparse <- function(x, name) {
  if (is_sparse_matrix(x)) {
    return(as_sparse_columns(x))
  }
  is_dense_class <- isS4(x) && methods::is(x, "denseMatrix")
  as_number_matrix(if (is_dense_class) as.matrix(x) else x, name)
}

# match_columns() for a solver that takes sparse matrices too.
match_dense_or_sparse <- function(x, names, count, name = "newdata") {
  if (!isS4(x)) {
    return(match_columns(x, names, count, name))
  }
  x <- as_dense_or_sparse(x, name)
  positions <- matrix(seq_len(ncol(x)), 1L, dimnames = list(NULL, colnames(x)))
  wanted <- as.integer(match_columns(positions, names, count, name))
  if (identical(wanted, seq_len(ncol(x)))) x else x[, wanted, drop = FALSE]
}
