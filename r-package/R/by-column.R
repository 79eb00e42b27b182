# Arguments that are given for all columns, for each, or for some by name.

# One entry for each column. Those that are not named get the entry without a
# name if there is one, and otherwise `default`.
per_column <- function(value, columns, name, default) {
  count <- length(columns)
  given <- names(value)
  if (!any(nzchar(given)) || identical(distinct_names(given), columns)) {
    if (length(value) != 1L && length(value) != count) {
      fail(
        name, " has ", length(value), " entries but data has ", count,
        " columns; give one, one per column, or some by name"
      )
    }
    return(rep_len(value, count))
  }
  entries <- split_by_name(value, columns, name)
  refuse_repeats(entries, columns, name)
  rest <- entries$shared
  if (length(rest) == 0L && length(entries$own) < count) {
    if (missing(default)) {
      fail(
        name, " has names but no entry for ", quoted(columns[-entries$columns]),
        "; name those too, or add one entry without a name for them"
      )
    }
    rest <- default
  }
  each <- c(entries$own, rest)
  each[match(seq_len(count), entries$columns, nomatch = length(each))]
}

refuse_repeats <- function(entries, columns, name) {
  repeated <- columns[entries$columns[duplicated(entries$columns)]]
  if (length(repeated) > 0L) {
    fail(name, " has more than one entry for ", quoted(repeated), "; give one")
  }
  if (length(entries$shared) > 1L) {
    fail(name, " has names, and more than one entry without; name those too")
  }
}

# The entries without a name, `shared`, and the others, `own`, with the
# positions of their `columns`.
split_by_name <- function(value, columns, name) {
  given <- names(value)
  named <- if (is.null(given)) logical(length(value)) else nzchar(given)
  value <- unname(value)
  list(
    shared = value[!named], own = value[named],
    columns = column_positions(as.character(given[named]), columns, name)
  )
}

column_positions <- function(chosen, columns, name) {
  found <- match(as_utf8(chosen), columns)
  if (anyNA(found)) {
    unknown <- as_utf8(chosen[is.na(found)])
    fail(
      name, " has ", quoted(unknown), ", which data lacks; ",
      nearest_hint(unknown[1L], columns, "give the names of columns")
    )
  }
  found
}

# Names or positions, counted from 0.
column_offsets <- function(chosen, columns, name) {
  if (length(chosen) == 0L) {
    return(NULL)
  }
  if (!is.numeric(chosen)) {
    return(column_positions(as.character(chosen), columns, name) - 1)
  }
  if (!all(chosen %in% seq_along(columns))) {
    fail(
      name, " has ", quoted(setdiff(chosen, seq_along(columns))),
      ", which data lacks; give column names or positions"
    )
  }
  as.double(chosen) - 1
}

# A suggestion, if some name is less than half different.
nearest_hint <- function(unknown, names, otherwise) {
  distances <- c(utils::adist(unknown, names, ignore.case = TRUE))
  best <- which.min(distances)
  if (length(best) == 0L ||
    distances[best] > max(nchar(c(unknown, names[best]))) / 2) {
    return(otherwise)
  }
  paste0("did you mean '", names[best], "'?")
}
