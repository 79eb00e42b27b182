count_rows <- function(data, counts = NULL, ..., weights = NULL, missing = "s",
                       active = TRUE, continuous = NULL, knots = NULL,
                       threads = NULL, na_values = NULL) {
  reject_dots(...)
  if (is.null(counts)) {
    columns <- as_columns(data)
    settings <- count_settings(columns, missing, active, continuous, knots)
    na <- na_by_column(na_values, names(columns))
    read <- Map(read_column, columns, names(columns), na)
  } else {
    check_counts(counts)
    fixed <- c("missing", "active", "continuous", "knots")
    if (any(fixed %in% names(match.call()))) {
      fail(quoted(fixed), " are taken from counts; leave them out")
    }
    check_counted_na(counts, na_values)
    columns <- matched_columns(data, counts, "data")
    settings <- counts$settings
    na <- counted_na(counts)
    read <- read_like(columns, counts$reading)
  }
  block <- code_block(read, settings$continuous)
  arguments <- c(settings, list(
    data = block$columns, threads = threads,
    weights = if (nrow(data) > 0L) as_case_weights(weights)
  ))
  is_coded <- vapply(block$types, is_coded_type, NA)
  arguments$continuous <- settings$continuous & !is_coded
  block <- structure(c(call_core("wynn_nlpca_count", arguments), list(
    format = 1L, names = names(columns), required = names(columns),
    has_names = !is.null(colnames(data)), types = block$types,
    settings = settings, na = na,
    reading = note_columns(new_reading(length(read)), seq_along(read), read)
  )), class = "wynn_counts")
  if (is.null(counts)) block else merge(counts, block)
}

count_settings <- function(columns, missing, active, continuous, knots) {
  names <- names(columns)
  knots <- if (!is.null(knots)) unname(as_knots(knots, names))
  declared <- (seq_along(names) - 1) %in%
    column_offsets(continuous, names, "continuous")
  has_knots <- if (is.null(knots)) FALSE else lengths(knots) > 0L
  list(
    missing = match_rule(missing, missing_rules, "missing"),
    active = per_column(check_flags(active, "active"), names, "active", TRUE),
    continuous = declared | has_knots, knots = knots
  )
}

check_counts <- function(counts) {
  if (!inherits(counts, "wynn_counts")) {
    fail("counts must come from count_rows(), not be a ", class(counts)[1L])
  }
  check_format(counts$format)
}

# The na_values that counts were made with, by column.
counted_na <- function(counts) {
  na <- counts[["na"]]
  if (is.null(na)) vector("list", length(counts$names)) else na
}

check_counted_na <- function(counts, na_values) {
  na <- na_by_column(na_values, counts$names)
  if (!is.null(na_values) && !identical(na, counted_na(counts))) {
    fail(
      "na_values differs from what the rows were counted with; give it to the ",
      "first call of count_rows(), and the counts will keep it"
    )
  }
}

# A column that was empty so far has no unit to follow.
read_like <- function(columns, reading) {
  read <- lapply(seq_along(columns), function(j) {
    name <- names(columns)[j]
    if (isFALSE(is.na(reading$units[j]))) {
      return(read_in_unit(columns[[j]], name, reading, j))
    }
    read_column(columns[[j]], name, reading$na[[j]])
  })
  stats::setNames(read, names(columns))
}

# Labels are only numbered here. What they mean is decided when all are known.
# A column's type is its entry in the argument labels of wynn_nlpca_merge.
code_block <- function(read, continuous) {
  at <- has_labels(read)
  use <- ifelse(continuous, "spaced", "categories")
  codings <- encode_labels(
    read[at], use[at], block = TRUE, alone = length(read) == 1L
  )
  columns <- lapply(read, `[[`, "values")
  columns[at] <- Map(look_up, lapply(codings, `[[`, "codes"), read[at])
  types <- lapply(read, function(column) {
    is_flag <- !is.null(column$level) && !all(is.na(column$values))
    if (is_flag) list(kind = "unordered") else list()
  })
  types[at] <- Map(function(coding, column) {
    as_type(c(list(kind = column$kind), coding))
  }, codings, read[at])
  list(columns = columns, types = types)
}

as_type <- function(fields) {
  type <- list(
    kind = fields$kind, labels = c(labels_of(fields)), values = fields$values
  )
  type[lengths(type) > 0L]
}

is_coded_type <- function(type) {
  !is.null(type$labels) && is.null(type$values)
}

merge.wynn_counts <- function(x, y, ...) {
  parts <- list(x, y, ...)
  lapply(parts, check_counts)
  if (!all(vapply(parts, function(part) identical(part$names, x$names), NA))) {
    fail("the counts have different columns; give the same, in the same order")
  }
  if (length(unique(lapply(parts, counted_na))) > 1L) {
    fail("the counts have different na_values; give every block the same")
  }
  core <- call_core("wynn_nlpca_merge", list(
    counts = lapply(parts, `[[`, "counts"), names = x$names,
    labels = lapply(parts, function(part) unname(stored_types(part)))
  ))
  x$reading <- Reduce(
    function(first, second) join_readings(first, second, x$names),
    lapply(parts, `[[`, "reading")
  )
  x$types[] <- lapply(core$labels, as_type)
  core$labels <- NULL
  x[names(core)] <- core
  x
}

stored_types <- function(counts) {
  lapply(counts$types, function(type) {
    type$labels <- stored_text(type$labels, counts)
    type
  })
}

join_readings <- function(first, second, names) {
  if (is.null(first) || is.null(second)) {
    return(if (is.null(first)) second else first)
  }
  for (j in which(first$units != second$units)) {
    fail(
      "column '", names[j], "' holds ", first$units[j], " in some blocks and ",
      second$units[j], " in others; give it one type, or add each block with ",
      "count_rows(block, counts)"
    )
  }
  first$units <- ifelse(is.na(first$units), second$units, first$units)
  first$na <- Map(join_na, first$na, second$na)
  first
}

print.wynn_counts <- function(x, ...) {
  cat(sprintf(
    "Counts of %s rows and %d columns (%d binned)\n",
    format(x$rows, big.mark = ",", scientific = FALSE), length(x$names),
    as.integer(sum(x$binned))
  ))
  invisible(x)
}

# Columns, as read_column() gives them, with every category of the counts. They
# stand in for the data, so that levels and labels follow the same rules.
stand_in <- function(counts, na_values) {
  check_counts(counts)
  check_counted_na(counts, na_values)
  rows <- seq_len(max(1L, lengths(counts$categories)))
  types <- stored_types(counts)
  reading <- counts$reading
  columns <- lapply(seq_along(counts$names), function(j) {
    column <- counted_column(
      types[[j]], counts$categories[[j]][rows], counts$binned[j] == 1
    )
    column$na <- reading$na[[j]]
    column$unit <- reading$units[j]
    column$title <- reading$titles[j]
    column$value_labels <- reading$value_labels[[j]]
    structure(column, class = "wynn_column")
  })
  stats::setNames(columns, counts$names)
}

counted_column <- function(type, values, is_binned) {
  if (is_coded_type(type)) {
    return(list(
      codes = as.integer(values), labels = type$labels, kind = type$kind
    ))
  }
  if (is.null(type$labels) || is_binned) {
    is_flag <- identical(type$kind, "unordered")
    level <- if (is_binned) "numeric" else if (is_flag) "nominal"
    return(list(values = values, level = level))
  }
  spelled <- type$labels[match(values, type$values)]
  read_text(ifelse(is.na(spelled), number_labels(values), spelled))
}

# The core's fit of counts, given their stand-in as it was encoded.
fit_counts <- function(counts, table, options,
                       name = "wynn_nlpca_fit_counts") {
  recode <- lapply(seq_along(counts$names), function(j) {
    kept <- if (counts$binned[j] == 0) seq_along(counts$categories[[j]])
    as.double(table$columns[[j]][kept])
  })
  recoded <- call_core("wynn_nlpca_merge", list(
    counts = list(counts$counts), recode = list(recode), names = counts$names
  ))
  call_core(
    name, c(list(counts = recoded$counts, names = counts$names), options)
  )
}
