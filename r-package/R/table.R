# Reads a table for a fit, and new rows as that fit read its own.

distinct_names <- function(given) {
  given <- as_utf8(given)
  absent <- is.na(given) | !nzchar(given)
  given[absent] <- paste0("V", which(absent))
  make.unique(given)
}

column_names <- function(data) {
  given <- colnames(data)
  distinct_names(if (is.null(given)) character(NCOL(data)) else given)
}

# The columns of a data frame or matrix, with a distinct name each.
as_columns <- function(data, name = "data") {
  data <- as_base_table(data, name)
  if (is.matrix(data)) {
    columns <- lapply(seq_len(ncol(data)), matrix_column, data)
  } else if (is.data.frame(data)) {
    columns <- unclass(data)
    attributes(columns) <- NULL
    columns <- with_titles(columns, data)
  } else {
    fail(name, " must be a data frame or a matrix, not ", class(data)[1L])
  }
  if (length(columns) == 0L) {
    fail(name, " has no columns; give one column per variable")
  }
  names(columns) <- column_names(data)
  columns
}

as_base_table <- function(data, name = "data") {
  is_matrix_class <- isS4(data) && !is.data.frame(data) &&
    requireNamespace("Matrix", quietly = TRUE) && methods::is(data, "Matrix")
  if (is_matrix_class) as.matrix(data) else from_arrow(data, name)
}

# `[` drops a class that has no method for it.
matrix_column <- function(j, data) {
  column <- unname(data[, j])
  if (!is.object(column) && !is_transparent(data)) {
    oldClass(column) <- oldClass(data)
  }
  column
}

# The package foreign keeps the variable labels on the data frame.
with_titles <- function(columns, data) {
  titles <- c(attr(data, "variable.labels"), attr(data, "var.labels", TRUE))
  if (!is.null(names(titles))) {
    titles <- titles[names(data)]
  }
  if (length(titles) == length(columns)) {
    for (j in which(nzchar(titles) & !is.na(titles))) {
      attr(columns[[j]], "label") <- titles[[j]]
    }
  }
  columns
}

row_labels <- function(data) {
  given <- rownames(data)
  if (is.null(given)) as.character(seq_len(nrow(data))) else given
}

is_plain <- function(columns) {
  vapply(columns, is_bare, NA)
}

has_labels <- function(columns) {
  !vapply(columns, function(column) is.null(column$labels), NA)
}

# One field of each of some lists, or `absent`.
field_of <- function(lists, name, absent) {
  vapply(lists, function(x) {
    if (is.null(x[[name]])) absent else x[[name]]
  }, absent, USE.NAMES = FALSE)
}

# What a model keeps of how its columns were read, with an entry for each.
# Models of the first release have none.
new_reading <- function(count) {
  list(
    na = vector("list", count), units = rep(NA_character_, count),
    notations = rep(NA_character_, count), titles = character(count),
    value_labels = vector("list", count), arbitrary_signs = logical(count)
  )
}

note_columns <- function(reading, at, read) {
  reading$na[at] <- lapply(read, `[[`, "na")
  reading$units[at] <- field_of(read, "unit", NA_character_)
  reading$titles[at] <- field_of(read, "title", "")
  reading$value_labels[at] <- lapply(read, `[[`, "value_labels")
  reading
}

# Turns columns into numbers. For each it also gives the `labels` that the
# numbers stand for (NULL if they are the data), where their `order` comes from,
# and the level that is `implied` by its type, if any. The attribute "options"
# of `columns` may hold na_values and order. `keep_gaps` says where distances
# matter, and `use` is that of wynn_encode_labels for the other columns.
encode_columns <- function(columns, keep_gaps, use = "categories") {
  options <- attr(columns, "options")
  attr(columns, "options") <- NULL
  count <- length(columns)
  table <- list(
    columns = columns, labels = vector("list", count),
    order = rep("given", count), implied = rep(NA_character_, count),
    doubts = character(count), reading = new_reading(count)
  )
  if (length(options) == 0L && count > 1L && all(is_plain(columns))) {
    return(table)
  }
  orders <- orders_by_column(options$order, names(columns))
  na <- na_by_column(options$na_values, names(columns))
  read <- Map(read_column, columns, names(columns), na)
  has_order <- lengths(orders$own) > 0L
  read[has_order] <- lapply(read[has_order], with_labels)
  table$reading <- note_columns(table$reading, seq_len(count), read)
  table$implied <- field_of(read, "level", NA_character_)

  at <- has_labels(read)
  table$columns[!at] <- lapply(read[!at], `[[`, "values")
  codings <- encode_labels(
    read[at], ifelse(rep_len(keep_gaps, count), "spaced", use)[at],
    orders$own[at], scales = orders$scales, alone = count == 1L
  )
  follows <- field_of(codings, "follows_order", 0)[!has_order[at]]
  if (length(orders$scales) > 0L && !any(follows == 1)) {
    fail(
      "order has the labels of no column; spell them as the data do, or name ",
      "the column, as in order = list(name = labels)"
    )
  }
  with_codings(table, which(at), read[at], codings)
}

with_codings <- function(table, at, read, codings) {
  codes <- lapply(codings, `[[`, "codes")
  table$columns[at] <- Map(look_up, codes, read)
  table$labels[at] <- lapply(codings, labels_of)
  table$order[at] <- field_of(codings, "order", "")
  table$implied[at] <- field_of(codings, "level", "")
  table$doubts[at] <- field_of(codings, "doubt", "")
  table$reading$notations[at] <- field_of(codings, "notation", NA_character_)
  signs <- field_of(codings, "arbitrary_sign", 0)
  table$reading$arbitrary_signs[at] <- signs == 1
  for (k in which(lengths(table$reading$value_labels[at]) > 0L)) {
    given <- read[[k]]$value_labels
    stored <- if (is.numeric(given)) number_labels(given) else as_utf8(given)
    table$reading$value_labels[[at[k]]] <- stats::setNames(
      codes[[k]][match(stored, read[[k]]$labels)], names(given)
    )
  }
  table
}

# encode_columns() with each column's level, and whether it was `chosen`. Where
# it was not, it is `default`, but text without an order is nominal.
encode_levels <- function(columns, levels, levels_given, is_spline = FALSE,
                          default = "ordinal") {
  levels <- choose_levels(if (levels_given) levels, names(columns))
  chosen <- !is.na(levels) & levels != "auto"
  is_open <- is.na(levels)
  levels[is_open] <- default
  levels[levels == "auto" & is_spline] <- "ordinal"
  spaced <- levels == "numeric" | is_spline
  table <- encode_columns(columns, keep_gaps = spaced, use_at(levels))
  levels[is_open & table$order == "none"] <- "nominal"
  levels <- with_implied_levels(levels, table)
  check_orders(table, spaced | levels == "ordinal")
  c(table, list(levels = levels, chosen = chosen))
}

# A level for each column, or NA where none is given.
choose_levels <- function(levels, columns) {
  each <- rep(NA_character_, length(columns))
  if (is.null(levels)) {
    return(each)
  }
  choices <- c("numeric", "ordinal", "nominal", "metric", "auto")
  levels <- stats::setNames(
    match_choices(levels, choices, "levels"), names(levels)
  )
  levels[levels == "metric"] <- "numeric"
  each[] <- per_column(levels, columns, "levels", NA)
  each
}

use_at <- function(levels) {
  uses <- c(auto = "inferred", nominal = "nominal")[levels]
  unname(replace(uses, is.na(uses), "categories"))
}

with_implied_levels <- function(levels, table) {
  is_auto <- levels == "auto"
  levels[is_auto] <- table$implied[is_auto]
  if (anyNA(levels)) {
    numbers <- list(data = table$columns[is.na(levels)])
    levels[is.na(levels)] <- unlist(call_core("wynn_infer_levels", numbers))
  }
  levels
}

# Stops or warns where an order is needed and the column gives none.
check_orders <- function(table, needs_order) {
  unknown <- which(needs_order & table$order == "none")[1L]
  if (!is.na(unknown) && nzchar(table$doubts[unknown])) {
    fail(table$doubts[unknown])
  }
  if (!is.na(unknown)) {
    fail(
      "column '", names(table$columns)[unknown], "' is text, which has no ",
      "order; list its labels from low to high in the argument order, as in ",
      "order = c(\"Low\", \"Middle\", \"High\"), or make it an ordered ",
      "factor, or give it the level \"nominal\""
    )
  }
  doubtful <- needs_order & table$order == "alphabetical"
  if (any(doubtful)) {
    warn(
      "the factor levels of ", quoted(names(table$columns)[doubtful]),
      " are in alphabetical order, and that order was used; confirm or ",
      "change it with the argument order, or give the level \"nominal\""
    )
  }
}
