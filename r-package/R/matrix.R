# The reader, for solvers that take a matrix or a vector of numbers.

# The matrix `x` of doubles or complex numbers, without a copy if it is one
# already, and the `reading` that new rows need. Given one, it follows it.
read_matrix <- function(x, name, na_values = NULL, reading = NULL) {
  x <- as_base_table(x, name)
  if (!is.matrix(x) && !is.data.frame(x)) {
    fail(name, " must be a matrix or data frame of numbers")
  }
  x <- if (is.data.frame(x)) without_matrix_columns(x) else x
  has_codes <- length(na_values) + sum(lengths(reading$na)) > 0L
  if (is.complex(x) || ncol(x) == 0L || (!has_codes && holds_numbers(x))) {
    return(list(x = as_doubles(as.matrix(x)), reading = new_reading(ncol(x))))
  }
  read_by_column(x, name, na_values, reading)
}

as_doubles <- function(x) {
  if (!is.double(x) && !is.complex(x)) {
    storage.mode(x) <- "double"
  }
  x
}

read_by_column <- function(x, name, na_values, reading) {
  columns <- as_columns(x, name)
  if (is.null(reading)) {
    attr(columns, "options") <- if (!is.null(na_values)) {
      list(na_values = na_values)
    }
    table <- encode_columns(columns, keep_gaps = FALSE, "numbers")
    columns <- table$columns
    reading <- table$reading
  } else {
    labels <- vector("list", length(columns))
    columns <- as_fitted_numbers(columns, labels, reading, "error")
  }
  list(x = with_labels_of(numeric_matrix(columns), x), reading = reading)
}

holds_numbers <- function(x) {
  is.matrix(x) && (is.numeric(x) || is.logical(x)) && is_transparent(x)
}

# A data frame with complex numbers becomes a matrix, and one with matrices
# among its columns gets a column for each of theirs.
without_matrix_columns <- function(frame) {
  is_wide <- vapply(frame, function(x) is.matrix(x) && ncol(x) > 1L, NA)
  is_complex <- vapply(frame, is.complex, NA)
  if (any(is_complex) && all(is_complex | is_plain(frame))) {
    return(as.matrix(frame))
  }
  if (!any(is_wide)) {
    return(frame)
  }
  parts <- as.list(frame)
  parts[is_wide] <- lapply(parts[is_wide], function(x) {
    oldClass(x) <- setdiff(oldClass(x), "AsIs")
    names <- if (is.null(colnames(x))) seq_len(ncol(x)) else colnames(x)
    list2DF(stats::setNames(as_columns(x), names))
  })
  wide <- do.call(data.frame, c(parts, check.names = FALSE))
  `attr<-`(wide, "row.names", .row_names_info(frame, 0L))
}

with_labels_of <- function(numbers, x) {
  is_automatic <- is.data.frame(x) && .row_names_info(x) <= 0L
  dimnames(numbers) <- if (is_automatic) list(NULL, names(x)) else dimnames(x)
  numbers
}

as_number_matrix <- function(x, name, na_values = NULL) {
  read_matrix(x, name, na_values)$x
}

# The fit's columns of new rows: by name if both sides have distinct names.
match_columns <- function(x, names, count, name = "newdata", reading = NULL) {
  x <- as_base_table(x, name)
  if (is.atomic(x) && is.null(dim(x))) {
    x <- structure(x, dim = c(1L, length(x)), dimnames = list(NULL, names(x)))
  }
  x <- if (is.data.frame(x)) without_matrix_columns(x) else x
  if (!is.null(names) && !anyDuplicated(names) && !is.null(colnames(x))) {
    wanted <- as_utf8(names)
    given <- as_utf8(colnames(x))
    refuse_lacking(setdiff(wanted, given), setdiff(given, wanted), name)
    x <- columns_at(x, match(wanted, given))
  }
  if (length(dim(x)) == 2L && ncol(x) != count) {
    fail(name, " has ", ncol(x), " columns but the fit has ", count)
  }
  read_matrix(x, name, reading = reading)$x
}

columns_at <- function(x, positions) {
  if (identical(positions, seq_len(ncol(x)))) {
    return(x)
  }
  if (is.data.frame(x)) {
    return(as.data.frame(x)[positions])
  }
  taken <- x[, positions, drop = FALSE]
  if (!is.object(taken) && !is_transparent(x)) {
    oldClass(taken) <- oldClass(x)
  }
  taken
}

# A vector of doubles, such as weights or a response.
as_numbers <- function(x, name, na = NULL) {
  column <- read_column(x, name, na)
  if (is.null(column$labels)) {
    return(as.double(column$values))
  }
  coding <- encode_labels(stats::setNames(list(column), name), "numbers")[[1L]]
  as.double(look_up(coding$codes, column))
}
