# Reads new rows as a fit read its own.

# The columns of `newdata` that a model needs, in its order.
matched_columns <- function(newdata, model, name) {
  columns <- as_columns(newdata, name)
  if (model$has_names && !is.null(colnames(newdata))) {
    wanted <- stored_text(model$names, model)
    absent <- setdiff(wanted, names(columns))
    lacking <- intersect(absent, stored_text(model$required, model))
    refuse_lacking(lacking, setdiff(names(columns), wanted), name)
    columns[absent] <- list(rep(NA_real_, nrow(newdata)))
    columns <- columns[wanted]
  } else if (length(columns) != length(model$names)) {
    fail(
      name, " has ", length(columns), " columns but the fit has ",
      length(model$names), "; without names, give the same columns in order"
    )
  }
  stats::setNames(columns, model$names)
}

refuse_lacking <- function(lacking, spare, name) {
  if (length(lacking) > 0L) {
    fail(
      name, " lacks the column(s) ", quoted(lacking), "; ",
      nearest_hint(lacking[1L], spare, "add them")
    )
  }
}

# The first release, which kept no `reading`, stored a byte that the locale
# could not read as "<e8>".
stored_text <- function(text, model) {
  escape <- "<[89a-f][0-9a-f]>"
  for (k in if (is.null(model[["reading"]])) grep(escape, text)) {
    places <- gregexpr(escape, text[k], useBytes = TRUE)[[1L]]
    bytes <- charToRaw(text[k])
    bytes[places] <- as.raw(strtoi(
      vapply(places, function(at) rawToChar(bytes[at + 1:2]), ""), 16L
    ))
    text[k] <- as_utf8(rawToChar(bytes[-outer(places, 1:3, `+`)]))
  }
  text
}

# The same columns, as the numbers that the model knows.
recode_columns <- function(newdata, model, unseen) {
  columns <- matched_columns(newdata, model, "newdata")
  labels <- model$labels
  if (is.null(model$reading)) {
    labels <- lapply(labels, stored_text, model)
  }
  as_fitted_numbers(columns, labels, model$reading, unseen)
}

as_fitted_numbers <- function(columns, labels, reading, unseen) {
  is_coded <- vapply(labels, function(x) {
    !is.null(x) && is.null(attr(x, "values"))
  }, NA)
  has_codes <- if (is.null(reading)) FALSE else lengths(reading$na) > 0L
  read <- list()
  at <- integer()
  for (j in which(!is_plain(columns) | is_coded | has_codes)) {
    column <- read_in_unit(columns[[j]], names(columns)[j], reading, j)
    if (is.null(column$labels) && !is_coded[j]) {
      columns[[j]] <- column$values
    } else {
      at <- c(at, j)
      read[[length(at)]] <- with_labels(column)
    }
  }
  names(read) <- names(columns)[at]
  columns[at] <- match_labels(read, labels[at], reading$notations[at], unseen)
  columns
}

read_in_unit <- function(x, name, reading, j) {
  column <- read_column(x, name, reading$na[[j]])
  if (!is.null(reading) && !is.null(column$unit)) {
    column$values <- in_unit(column, reading$units[j], name)
    column$unit <- reading$units[j]
  }
  column
}
