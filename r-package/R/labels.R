# Asks the core what labels stand for. The rules are all there.

# A column of read_column() as the core takes it.
label_fields <- function(column, name, ...) {
  fields <- list(
    name = name, labels = column$labels, kind = column$kind,
    used = .Call(c_used_codes, column$codes, length(column$labels)),
    na_values = column$na$values, na_labels = column$na$labels, ...
  )
  fields[lengths(fields) > 0L | names(fields) == "labels"]
}

# The coding of each of the named columns, as wynn_encode_labels gives it.
encode_labels <- function(columns, use, orders = NULL, ...) {
  if (length(columns) == 0L) {
    return(list())
  }
  use <- rep_len(use, length(columns))
  fields <- lapply(seq_along(columns), function(j) {
    label_fields(
      columns[[j]], names(columns)[j], use = use[j], order = orders[[j]]
    )
  })
  codings <- call_core("wynn_encode_labels", list(columns = fields, ...))
  for (coding in codings$columns) {
    lapply(coding$warnings, warn)
  }
  codings$columns
}

# The labels of a coding. Those of the numbers 1, 2, ... are a plain vector, and
# others have their numbers in the attribute "values".
labels_of <- function(coding) {
  if (!is.null(coding$labels)) {
    structure(as.character(unlist(coding$labels)), values = coding$values)
  }
}

label_values <- function(labels) {
  values <- attr(labels, "values")
  if (is.null(values)) seq_along(labels) else values
}

# The cells of a column, given the number for each of its labels.
look_up <- function(numbers, column) {
  if (all(numbers == seq_along(numbers) & !is.na(numbers))) {
    return(column$codes)
  }
  numbers[is.na(numbers)] <- NA
  if (all(numbers == trunc(numbers) & abs(numbers) < 1e9, na.rm = TRUE)) {
    return(.Call(c_coded_column, column$codes, as.double(numbers)))
  }
  numbers[column$codes]
}

# The named columns as the numbers of a fit with these labels and notations.
match_labels <- function(columns, known, notations, unseen) {
  if (length(columns) == 0L) {
    return(list())
  }
  fields <- lapply(seq_along(columns), function(j) {
    label_fields(
      columns[[j]], names(columns)[j],
      known = if (!is.null(known[[j]])) label_text(known[[j]]),
      values = attr(known[[j]], "values"),
      notation = if (isFALSE(is.na(notations[j]))) notations[j]
    )
  })
  core <- call_core(
    "wynn_match_labels", list(columns = fields, unseen = unseen)
  )
  Map(look_up, core$codes, columns)
}

# The argument `order`: the `scales` for any column, and each column's `own`.
orders_by_column <- function(order, columns) {
  order <- if (is.list(order) || is.null(order)) order else list(order)
  order <- lapply(order, function(labels) {
    if (!is.atomic(labels) || length(labels) < 2L || anyNA(labels)) {
      fail(
        "order must list two or more labels from low to high, or be a list of ",
        "such vectors"
      )
    }
    if (is.numeric(labels)) number_labels(labels) else as_utf8(paste(labels))
  })
  entries <- split_by_name(order, columns, "order")
  own <- vector("list", length(columns))
  own[entries$columns] <- entries$own
  list(scales = entries$shared, own = own)
}
