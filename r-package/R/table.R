# The columns of a data frame or matrix, with a distinct name each.
as_columns <- function(data, name = "data") {
  if (is.matrix(data)) {
    given <- colnames(data)
    columns <- lapply(seq_len(ncol(data)), function(j) unname(data[, j]))
  } else if (is.data.frame(data)) {
    given <- names(data)
    columns <- unclass(data)
    attributes(columns) <- NULL
  } else {
    fail(name, " must be a data frame or a matrix, not ", class(data)[1L])
  }
  if (length(columns) == 0L) {
    fail(name, " has no columns; give one column per variable")
  }
  given <- if (is.null(given)) character(length(columns)) else enc2utf8(given)
  absent <- is.na(given) | !nzchar(given)
  given[absent] <- paste0("V", which(absent))
  names(columns) <- make.unique(given)
  columns
}

row_labels <- function(data) {
  given <- rownames(data)
  if (is.null(given)) as.character(seq_len(nrow(data))) else given
}

is_plain <- function(columns) {
  vapply(columns, function(x) is.numeric(x) && is.null(attributes(x)), NA)
}

# Turns columns into numbers. For each it also gives the labels that the numbers
# stand for (NULL if they are the data) and where their order comes from.
# `keep_gaps` says where an unused factor level still takes up a number.
encode_columns <- function(columns, keep_gaps) {
  keep_gaps <- rep_len(keep_gaps, length(columns))
  labels <- vector("list", length(columns))
  order <- rep("given", length(columns))
  for (j in which(!is_plain(columns))) {
    coded <- encode_column(columns[[j]], names(columns)[j], keep_gaps[j])
    columns[[j]] <- coded$values
    labels[j] <- list(coded$labels)
    order[j] <- coded$order
  }
  list(columns = columns, labels = labels, order = order)
}

# encode_columns() with each column's level. Unless `levels` was given, text is
# nominal.
encode_levels <- function(columns, levels, levels_given, is_spline = FALSE) {
  levels <- match_choices(
    per_column(levels, names(columns), "levels"),
    c("numeric", "ordinal", "nominal", "metric"), "levels"
  )
  levels[levels == "metric"] <- "numeric"
  spaced <- levels == "numeric" | is_spline
  table <- encode_columns(columns, keep_gaps = spaced)
  levels[!levels_given & table$order == "none"] <- "nominal"
  check_orders(table, spaced | levels == "ordinal")
  c(table, list(levels = levels))
}

# Stops or warns where an order is needed and the column gives none.
check_orders <- function(table, needs_order) {
  unknown <- which(needs_order & table$order == "none")
  if (length(unknown) > 0L) {
    name <- names(table$columns)[unknown[1L]]
    fail(
      "column '", name, "' is text, which has no order; give one with ",
      "data[[\"", name, "\"]] <- factor(data[[\"", name, "\"]], levels = c(",
      quoted(table$labels[[unknown[1L]]], 7L), "), ordered = TRUE), putting ",
      "the levels from low to high, or give it the level \"nominal\""
    )
  }
  doubtful <- needs_order & table$order == "alphabetical"
  if (any(doubtful)) {
    warn(
      "the factor levels of ", quoted(names(table$columns)[doubtful]),
      " are in alphabetical order, and that order was used; confirm or ",
      "change it with factor(levels = , ordered = TRUE), or give the level ",
      "\"nominal\""
    )
  }
}

# The columns of `newdata` that a model needs, in its order.
matched_columns <- function(newdata, model, name) {
  columns <- as_columns(newdata, name)
  if (model$has_names && !is.null(colnames(newdata))) {
    absent <- setdiff(model$names, names(columns))
    lacking <- intersect(absent, model$required)
    if (length(lacking) > 0L) {
      fail(name, " lacks the column(s) ", quoted(lacking), "; add them")
    }
    columns[absent] <- list(rep(NA_real_, nrow(newdata)))
    columns <- columns[model$names]
  } else if (length(columns) != length(model$names)) {
    fail(
      name, " has ", length(columns), " columns but the fit has ",
      length(model$names), "; without names, give the same columns in order"
    )
  }
  stats::setNames(columns, model$names)
}

# The same columns, as the numbers that the model knows.
recode_columns <- function(newdata, model, unseen) {
  columns <- matched_columns(newdata, model, "newdata")
  for (j in which(!is_plain(columns) | lengths(model$labels) > 0L)) {
    columns[[j]] <- recode_column(
      columns[[j]], model$names[j], model$labels[[j]], unseen
    )
  }
  columns
}
