# The codes and labels that mean missing.

# Those of one column: `values`, `labels` and SPSS's `range`; NULL if none.
column_na <- function(codes, range = NULL) {
  codes <- lapply(as_vectors(codes), function(x) {
    if (is.factor(x)) as.character(x) else x[!is.na(x)]
  })
  codes <- codes[lengths(codes) > 0L]
  if (length(codes) == 0L && is.null(range)) {
    return(NULL)
  }
  is_text <- vapply(codes, is.character, NA)
  if (!all(is_text | vapply(codes, is.numeric, NA))) {
    fail("na_values must be numbers or labels, or a list of these by column")
  }
  list(
    values = as.double(unlist(lapply(codes[!is_text], as.double))),
    labels = label_text(as.character(unlist(codes[is_text]))), range = range
  )
}

as_vectors <- function(codes) {
  if (is.list(codes)) do.call(c, lapply(codes, as_vectors)) else list(codes)
}

join_na <- function(first, second) {
  if (is.null(first) || is.null(second)) {
    return(if (is.null(first)) second else first)
  }
  list(
    values = union(first$values, second$values),
    labels = union(first$labels, second$labels),
    range = if (is.null(second$range)) first$range else second$range
  )
}

# A column_na() for each column. Entries without a name are for all of them.
na_by_column <- function(na_values, columns) {
  if (inherits(na_values, "wynn_na")) {
    return(unclass(na_values))
  }
  if (length(na_values) == 0L) {
    return(vector("list", length(columns)))
  }
  entries <- split_by_name(as.list(na_values), columns, "na_values")
  lapply(seq_along(columns), function(j) {
    column_na(c(entries$shared, entries$own[entries$columns == j]))
  })
}

# Some entries of na_by_column(), as the na_values of just those columns.
by_position <- function(na) {
  if (any(lengths(na) > 0L)) structure(na, class = "wynn_na")
}

without_codes <- function(values, na) {
  if (is.null(na)) {
    return(values)
  }
  # c(99, "Refused") has turned its number into text.
  codes <- c(na$values, suppressWarnings(as.double(na$labels)))
  for (code in codes[!is.na(codes)]) {
    values <- blanked(values, values == code)
  }
  if (!is.null(na$range)) {
    values <- blanked(values, values >= na$range[1L] & values <= na$range[2L])
  }
  values
}

# Without a copy if there is nothing to blank.
blanked <- function(values, cells) {
  cells <- which(cells)
  if (length(cells) > 0L) replace(values, cells, NA) else values
}

# The codes whose value labels mean missing.
labelled_as_missing <- function(value_labels, na) {
  if (length(na$labels) == 0L) {
    return(NULL)
  }
  column <- list(
    codes = seq_along(value_labels), labels = names(value_labels),
    kind = "unordered", na = list(labels = na$labels)
  )
  coding <- encode_labels(list(labels = column), "nominal", block = TRUE)[[1L]]
  unname(value_labels[is.na(coding$codes) & nzchar(names(value_labels))])
}
