# SPSS's and Stata's labels, and dates, as results show them. Fields stay named
# by column and code, so that programs can look them up.

# The variable label of each column, or "".
variable_labels <- function(model) {
  titles <- model$reading$titles
  if (is.null(titles)) character(length(model$names)) else titles
}

# What a plot calls the columns at these positions.
variable_captions <- function(model, at = seq_along(model$names), width = 30) {
  captions_of(model$names, variable_labels(model), width)[at]
}

# Names, each followed by its variable label if it has one.
captions_of <- function(names, titles, width) {
  has_title <- nzchar(titles) & titles != names
  captions <- shorten(names, width)
  if (any(has_title)) {
    captions[has_title] <- joined_captions(
      names[has_title], titles[has_title], ": ", width + 4
    )
  }
  captions
}

# Those of a table with the columns variable and perhaps variable_label.
frame_captions <- function(frame, width) {
  titles <- frame[["variable_label"]]
  titles <- if (is.null(titles)) "" else replace(titles, is.na(titles), "")
  captions_of(frame$variable, titles, width)
}

# What a plot calls each copy of each column.
copy_captions <- function(model, width = 30) {
  captions <- variable_captions(model, width = width)
  if (all(model$copies == 1)) {
    return(captions)
  }
  at <- rep(seq_along(model$names), model$copies)
  copies <- paste0(".", sequence(model$copies))
  copies[model$copies[at] == 1] <- ""
  names <- paste0(shorten(model$names, width)[at], copies)
  ifelse(
    nzchar(variable_labels(model)[at]),
    captions_of(model$copy_names, variable_labels(model)[at], width), names
  )
}

# Pairs of texts in about `width` characters. Each side is shortened alone, so
# that a variable or a category reads the same wherever it stands.
joined_captions <- function(first, second, separator, width) {
  if (is.infinite(width)) {
    return(paste0(first, separator, second))
  }
  second <- paste(second)
  first <- shorten(first, max(ceiling(width / 2), width - max(nchar(second))))
  paste0(first, separator, shorten(second, width - max(nchar(first))))
}

# The value label or the date for each of some values of column j, or NA.
value_labels <- function(model, j, values) {
  unit <- model$reading$units[j]
  if (isTRUE(unit %in% names(time_units[[1L]]))) {
    return(format(.POSIXct(values * time_units[[1L]][[unit]], "UTC")))
  }
  labels <- model$reading$value_labels[[j]]
  as.character(names(labels))[match(values, labels, incomparables = c(NA, NaN))]
}

# What a plot calls those values.
category_captions <- function(model, j, values) {
  labels <- value_labels(model, j, values)
  is_whole <- !is.na(values) & values == round(values)
  names <- category_names(values, model$labels[[j]])
  if (is.null(model$labels[[j]])) {
    names <- sprintf(ifelse(is_whole, "%.15g", "%.6g"), as.double(values))
    names[is.na(values)] <- "NA"
  }
  ifelse(is.na(labels), names, labels)
}

# A table with the columns `variable` and perhaps `category`, with their labels
# added if the fit has any.
with_label_columns <- function(frame, model) {
  owners <- c(seq_along(model$names), rep(seq_along(model$names), model$copies))
  at <- owners[match(frame$variable, c(model$names, model$copy_names))]
  titles <- variable_labels(model)
  if (any(nzchar(titles))) {
    frame$variable_label <- replace(titles, !nzchar(titles), NA)[at]
  }
  labels <- rep(NA_character_, nrow(frame))
  for (j in if (!is.null(frame[["category"]])) unique(at)) {
    values <- model$categories[[j]]
    names <- category_names(values, model$labels[[j]])
    rows <- which(at == j)
    labels[rows] <- value_labels(model, j, values)[
      match(frame$category[rows], names)
    ]
  }
  if (!all(is.na(labels))) {
    frame$category_label <- labels
  }
  frame
}

# The lines that explain the columns at these positions in a printed result.
legend_lines <- function(model, at = seq_along(model$names)) {
  titles <- variable_labels(model)[at]
  names <- model$names[at]
  scales <- vapply(at, function(j) {
    labels <- model$reading$value_labels[[j]]
    labels <- labels[!is.na(labels) & !labels %in% model$reading$na[[j]]$values]
    codes <- if (length(labels) > 0L) category_names(labels, model$labels[[j]])
    toString(sprintf("%s = %s", codes, names(labels)))
  }, "")
  shared <- split(names, factor(scales, setdiff(scales, "")))
  c(
    if (any(nzchar(titles))) {
      c("", "Variable labels:", paste0("  ", format(names), "  ", titles)[
        nzchar(titles)
      ])
    },
    if (length(shared) > 0L) {
      lines <- paste0(vapply(shared, toString, ""), ": ", names(shared))
      c("", "Value labels:", strwrap(lines, indent = 2, exdent = 4))
    }
  )
}

# The line that keeps a reader from taking a column for a reversed item.
sign_lines <- function(model) {
  arbitrary <- model$names[model$reading$arbitrary_signs]
  if (length(arbitrary) == 0L) {
    return(character())
  }
  c("", strwrap(paste0(
    "The sign of a loading means nothing for ", toString(arbitrary),
    ": it follows the alphabet. See the quantifications, or give an order."
  )))
}
