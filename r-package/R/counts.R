count_rows <- function(data, counts = NULL, ..., weights = NULL, missing = "s",
                       active = TRUE, continuous = NULL, knots = NULL,
                       threads = NULL) {
  reject_dots(...)
  if (is.null(counts)) {
    columns <- as_columns(data)
    settings <- count_settings(columns, missing, active, continuous, knots)
  } else {
    check_counts(counts)
    fixed <- c("missing", "active", "continuous", "knots")
    if (any(fixed %in% names(match.call()))) {
      fail(quoted(fixed), " are taken from counts; leave them out")
    }
    columns <- matched_columns(data, counts, "data")
    settings <- counts$settings
  }
  coded <- Map(code_for_counting, columns, names(columns))
  types <- lapply(coded, `[[`, "type")
  arguments <- c(settings, list(
    data = lapply(coded, `[[`, "values"), threads = threads,
    weights = if (nrow(data) > 0L) as_case_weights(weights)
  ))
  has_labels <- vapply(types, function(type) !is.null(type$labels), NA)
  arguments$continuous <- settings$continuous & !has_labels
  block <- structure(c(call_core("wynn_nlpca_count", arguments), list(
    format = 1L, names = names(columns), required = names(columns),
    has_names = !is.null(colnames(data)), types = types, settings = settings
  )), class = "wynn_counts")
  if (is.null(counts)) block else merge(counts, block)
}

count_settings <- function(columns, missing, active, continuous, knots) {
  names <- names(columns)
  knots <- if (!is.null(knots)) unname(as_knots(knots, names))
  declared <- (seq_along(names) - 1) %in%
    column_offsets(continuous, names, "continuous")
  rule <- match_choice(missing, names(missing_rules), "missing")
  has_knots <- if (is.null(knots)) FALSE else lengths(knots) > 0L
  list(
    missing = missing_rules[[rule]],
    active = per_column(check_flags(active, "active"), names, "active"),
    continuous = declared | has_knots, knots = knots
  )
}

check_counts <- function(counts) {
  if (!inherits(counts, "wynn_counts")) {
    fail("counts must come from count_rows(), not be a ", class(counts)[1L])
  }
  check_format(counts$format)
}

# Labels are only numbered here. What they mean is decided when all are known.
code_for_counting <- function(x, name) {
  kind <- if (is.ordered(x)) "ordered" else if (is.factor(x)) "factor"
  if (is_plain(list(x))) {
    return(list(values = x, type = list()))
  }
  x <- simplify_column(x, name)
  if (is.factor(x) && is.null(kind) && !anyNA(as_numbers(levels(x)))) {
    x <- as_numbers(levels(x))[x]
  }
  if (!is.factor(x)) {
    return(list(values = x, type = list()))
  }
  type <- list(labels = levels(x), kind = if (is.null(kind)) "text" else kind)
  list(values = as.integer(x), type = type)
}

shown_categories <- function(counts, j) {
  labels <- counts$types[[j]]$labels
  values <- counts$categories[[j]]
  if (is.null(labels)) values else labels[values]
}

# The type of a column whose blocks have these types and these categories.
unite_types <- function(types, categories, name) {
  labels <- lapply(types, `[[`, "labels")
  if (all(lengths(labels) == 0L)) {
    return(list())
  }
  longest <- types[[which.max(lengths(labels))]]
  within <- vapply(labels, function(x) {
    identical(intersect(longest$labels, x), as.character(x))
  }, NA)
  seen <- unique(unlist(lapply(categories, as.character)))
  if (all(within) && all(seen %in% longest$labels)) {
    return(longest)
  }
  if ("ordered" %in% unlist(lapply(types, `[[`, "kind"))) {
    fail(
      "column '", name, "' has different ordered levels in different blocks; ",
      "give every block the same with factor(levels = , ordered = TRUE)"
    )
  }
  list(labels = sort(seen, method = "radix"), kind = "text")
}

merge.wynn_counts <- function(x, y, ...) {
  parts <- list(x, y, ...)
  lapply(parts, check_counts)
  if (!all(vapply(parts, function(part) identical(part$names, x$names), NA))) {
    fail("the counts have different columns; give the same, in the same order")
  }
  recode <- rep(list(rep(list(double()), length(x$names))), length(parts))
  for (j in seq_along(x$names)) {
    types <- lapply(parts, function(part) part$types[[j]])
    shown <- lapply(parts, shown_categories, j)
    x$types[[j]] <- unite_types(types, shown, x$names[j])
    for (k in seq_along(parts)[length(x$types[[j]]) > 0L]) {
      codes <- match(as.character(shown[[k]]), x$types[[j]]$labels)
      recode[[k]][[j]] <- as.double(codes)
    }
  }
  core <- call_core("wynn_nlpca_merge", list(
    counts = lapply(parts, `[[`, "counts"), recode = recode, names = x$names
  ))
  x[names(core)] <- core
  x
}

print.wynn_counts <- function(x, ...) {
  cat(sprintf(
    "Counts of %s rows and %d columns (%d binned)\n",
    format(x$rows, big.mark = ",", scientific = FALSE), length(x$names),
    as.integer(sum(x$binned))
  ))
  invisible(x)
}

# A small table with every category of the counts. It stands in for the data,
# so that levels and labels follow the same rules as in memory.
stand_in <- function(counts) {
  check_counts(counts)
  rows <- seq_len(max(1L, lengths(counts$categories)))
  columns <- lapply(seq_along(counts$names), function(j) {
    type <- counts$types[[j]]
    x <- shown_categories(counts, j)[rows]
    if (length(type) == 0L || type$kind == "text") {
      return(x)
    }
    factor(x, type$labels, ordered = type$kind == "ordered")
  })
  list2DF(stats::setNames(columns, counts$names))
}

# The core's fit of counts, given their stand-in as it was encoded.
fit_counts <- function(counts, table, options) {
  recode <- lapply(seq_along(counts$names), function(j) {
    has_labels <- length(counts$types[[j]]) > 0L
    as.double(table$columns[[j]][seq_along(counts$categories[[j]])[has_labels]])
  })
  recoded <- call_core("wynn_nlpca_merge", list(
    counts = list(counts$counts), recode = list(recode), names = counts$names
  ))
  call_core(
    "wynn_nlpca_fit_counts",
    c(list(counts = recoded$counts, names = counts$names), options)
  )
}
