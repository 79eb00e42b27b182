# A matrix of doubles or complex numbers, without a copy if it is one already.
as_number_matrix <- function(x, name) {
  is_numbers <- function(x) is.numeric(x) || is.complex(x) || is.logical(x)
  if (is.data.frame(x)) {
    other <- names(x)[!vapply(x, is_numbers, NA)]
    if (length(other) > 0L) {
      fail(name, " has the column(s) ", quoted(other), "; give numbers only")
    }
    x <- as.matrix(x)
  }
  if (!is.matrix(x) || !is_numbers(x)) {
    fail(name, " must be a matrix or data frame of numbers")
  }
  if (!is.double(x) && !is.complex(x)) {
    storage.mode(x) <- "double"
  }
  x
}

# The fit's columns of new rows: by name if both sides have distinct names.
match_columns <- function(x, names, count, name = "newdata") {
  if (is.atomic(x) && is.null(dim(x))) {
    x <- t(x)
  }
  if (!is.null(names) && !anyDuplicated(names) && !is.null(colnames(x))) {
    absent <- setdiff(names, colnames(x))
    if (length(absent) > 0L) {
      fail(name, " lacks the column(s) ", quoted(absent), "; add them")
    }
    x <- if (is.data.frame(x)) as.data.frame(x) else x
    x <- x[, names, drop = FALSE]
  }
  x <- as_number_matrix(x, name)
  if (ncol(x) != count) {
    fail(name, " has ", ncol(x), " columns but the fit has ", count)
  }
  x
}
