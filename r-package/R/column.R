# A column as numbers, or as a factor without blank levels.
simplify_column <- function(x, name) {
  if (NCOL(x) != 1L || !is.atomic(x) || is.complex(x) || is.raw(x)) {
    fail(
      "column '", name, "' is a ", class(x)[1L], "; give a vector of numbers, ",
      "text or logicals, or a factor"
    )
  }
  if (inherits(x, "haven_labelled")) {
    x <- without_user_missing(x)
  }
  if (is.character(x)) {
    x <- enc2utf8(as.vector(x))
    x <- factor(x, sort(unique(x), method = "radix"))
  }
  if (is.factor(x)) without_blank_levels(x, name) else as.double(x)
}

without_blank_levels <- function(x, name) {
  if (!all(validUTF8(enc2utf8(levels(x))))) {
    fail(
      "column '", name, "' has text that is not valid UTF-8; read the file ",
      "with its encoding, as in read.csv(fileEncoding = \"latin1\")"
    )
  }
  blank <- is.na(levels(x)) | !nzchar(trimws(levels(x)))
  if (any(blank)) factor(x, levels(x)[!blank]) else x
}

# SPSS declares some codes missing; haven keeps them under read_sav(user_na).
without_user_missing <- function(x) {
  values <- as.vector(unclass(x))
  range <- attr(x, "na_range", exact = TRUE)
  values[values %in% attr(x, "na_values", exact = TRUE)] <- NA
  if (!is.null(range)) {
    values[which(values >= range[1L] & values <= range[2L])] <- NA
  }
  values
}

as_numbers <- function(labels) {
  numbers <- suppressWarnings(as.double(labels))
  # as.double() also reads hexadecimal, and codes such as "1d2" or "3e".
  decimal <- "^\\s*[-+]?(([0-9]+[.]?|[.][0-9])[0-9]*(e[-+]?[0-9]+)?|inf)\\s*$"
  replace(numbers, !grepl(decimal, labels, ignore.case = TRUE), NA)
}

is_alphabetical <- function(labels) {
  !is.unsorted(labels) || identical(labels, sort(labels, method = "radix"))
}

encode_column <- function(x, name, keep_gaps) {
  is_text <- is.character(x)
  x <- simplify_column(x, name)
  if (!is.factor(x)) {
    return(list(values = x, order = "given"))
  }
  used <- tabulate(x, nlevels(x)) > 0L
  labels <- levels(x)[used]
  numbers <- as_numbers(levels(x))
  # Only an order that someone plainly chose overrides that of the numbers.
  chosen <- is.ordered(x) && !is_alphabetical(labels) &&
    isTRUE(is.unsorted(numbers[used]))
  if (!anyNA(numbers[used]) && !chosen) {
    return(list(values = numbers[x], order = "given"))
  }
  warn_about_labels(labels, numbers[used], name, is.ordered(x))
  list(
    values = if (keep_gaps) as.integer(x) else cumsum(used)[x],
    labels = if (keep_gaps) levels(x) else labels,
    order = source_of_order(labels, is_text, is.ordered(x))
  )
}

# Two labels fit the same in either order.
source_of_order <- function(labels, is_text, is_ordered) {
  if (is_ordered || length(labels) <= 2L || !is_alphabetical(labels)) {
    "given"
  } else if (is_text) {
    "none"
  } else {
    "alphabetical"
  }
}

warn_about_labels <- function(labels, numbers, name, is_ordered) {
  folded <- tolower(trimws(labels, whitespace = "[ \t\r\n.]"))
  alike <- folded %in% folded[duplicated(folded)]
  if (any(alike)) {
    warn(
      "column '", name, "' has labels that differ only by case or spaces or a ",
      "full stop (",
      quoted(labels[alike]), ") and they are kept apart; merge them with ",
      "tolower(trimws()) if they mean the same"
    )
  }
  if (!is_ordered && anyNA(numbers) && mean(is.na(numbers)) <= 0.5) {
    warn(
      "column '", name, "' is treated as text because it has ",
      quoted(labels[is.na(numbers)]), " among its numbers; set those to NA ",
      "if they mean missing"
    )
  }
}

recode_column <- function(x, name, labels, unseen) {
  x <- simplify_column(x, name)
  if (!is.factor(x)) {
    if (is.null(labels)) {
      return(x)
    }
    x <- factor(x, exclude = c(NA, NaN))
  }
  known <- if (is.null(labels)) {
    as_numbers(levels(x))
  } else {
    match(levels(x), labels)
  }
  new <- is.na(known) & tabulate(x, nlevels(x)) > 0L
  if (any(new) && unseen == "error") {
    fail(
      "column '", name, "' has the category ", quoted(levels(x)[new]),
      ", which the fit has not seen; recode it, or set unseen to 'missing'"
    )
  }
  known[x]
}
