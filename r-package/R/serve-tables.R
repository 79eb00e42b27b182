# Reads a table as the served packages do, which is not always as wynn would.

require_table <- function(data) {
  if (!is.data.frame(data) && !is.matrix(data)) {
    fail("data is neither a data frame nor a matrix")
  }
  if (is.matrix(data)) data else as.data.frame(data)
}

# The columns as the installed Gifi numbers them, with the labels behind those
# numbers.
gifi_numbers <- function(data) {
  given <- if (is.matrix(data)) {
    lapply(seq_len(ncol(data)), function(j) unname(data[, j]))
  } else {
    as.list(data)
  }
  names(given) <- colnames(data, do.NULL = FALSE)
  if (any(lengths(given) != nrow(data))) {
    fail("data has a column that is not a vector")
  }
  make_numeric <- getExportedValue("Gifi", "makeNumeric")
  coded <- which(!is_plain(given))
  has_text <- any(vapply(given[coded], is.character, NA))
  if (has_text) {
    # One column of text turns all into text, and their order alphabetical.
    coded <- seq_along(given)
  }

  # Gifi is slow at this, so it is shown each value once.
  found <- lapply(given[coded], distinct_values)
  values <- lapply(found, `[[`, "values")
  size <- max(2L, lengths(values))
  samples <- lapply(values, function(x) x[rep_len(seq_along(x), size)])
  read <- if (length(coded) > 0L) as.matrix(make_numeric(list2DF(samples)))
  columns <- given
  labels <- vector("list", length(given))
  for (k in seq_along(coded)) {
    codes <- read[seq_along(values[[k]]), k]
    codes <- as.double(if (has_text) factor(codes) else codes)
    columns[[coded[k]]] <- codes[found[[k]]$places]
    labels[[coded[k]]] <- structure(as.character(values[[k]]), values = codes)
  }
  numbers <- if (has_text) {
    make_numeric(data)
  } else if (is.matrix(data)) {
    data
  } else {
    numeric_matrix(columns)
  }
  list(columns = columns, labels = labels, numbers = numbers)
}

# The observed `values` of a column, and the `places` of its cells among them.
distinct_values <- function(x) {
  cells <- as.vector(unclass(x))
  top <- if (is.integer(cells)) max(cells, 1L, na.rm = TRUE) else Inf
  if (top < 1e4 && min(cells, 1L, na.rm = TRUE) == 1L) {
    used <- tabulate(cells, top) > 0L
    values <- which(used)
    places <- if (all(used)) cells else cumsum(used)[cells]
  } else {
    values <- unique(cells)
    values <- values[!is.na(values)]
    places <- match(cells, values)
  }
  kept <- attributes(x)
  attributes(values) <- kept[!names(kept) %in% c("names", "dim", "dimnames")]
  list(values = values, places = places)
}

# The package homals sorts every column's values as text, even a factor's.
as_text_factors <- function(frame, has_order) {
  columns <- unclass(frame)
  columns[] <- Map(as_text_factor, columns, names(columns))
  moved <- logical(length(columns))
  moved[has_order] <- vapply(which(has_order), function(j) {
    x <- .subset2(frame, j)
    labels <- levels(columns[[j]])
    places <- if (is.factor(x)) match(labels, levels(x)) else labels
    is.unsorted(if (is.numeric(x)) as.double(labels) else places)
  }, NA)
  if (any(moved)) {
    warn(
      "as in the homals package, the values of ",
      quoted(names(frame)[moved]), " were put in alphabetical ",
      "order, which is not their own; recode them as 'a', 'b', 'c' and so on"
    )
  }
  structure(columns, class = "data.frame")
}

as_text_factor <- function(x, name) {
  found <- if (is.atomic(x) && !is.array(x)) distinct_values(x)
  labels <- as.character(found$values)
  if (length(labels) == 0L || anyNA(labels) || anyDuplicated(labels)) {
    fail("column '", name, "' has no distinct labels")
  }
  codes <- found$places
  if (is.unsorted(labels)) {
    sorted <- sort(labels)
    codes <- match(labels, sorted)[codes]
    labels <- sorted
  }
  attributes(codes) <- list(levels = labels, class = "factor")
  codes
}
