# The reader, for the variables of a formula.

# stats::model.frame(), whose columns are numbers, logicals, text, factors or
# matrices of numbers. `...` goes to it.
read_frame <- function(formula, data, na_values = NULL, ...) {
  used <- all.vars(formula)
  inside <- if ("." %in% used) names(data) else intersect(used, names(data))
  outside <- setdiff(used, c(inside, "."))
  na <- na_by_name(na_values, union(names(data), outside))
  if (is.list(data)) {
    data <- if (is.data.frame(data)) as.data.frame(data) else data
    for (name in inside) {
      data[[name]] <- without_missing(data[[name]], name, na[[name]])
    }
  }
  home <- if (is.environment(data)) data else environment(formula)
  scope <- new.env(parent = if (is.null(home)) globalenv() else home)
  for (name in if (is.list(data)) outside else used) {
    x <- get0(name, parent.env(scope))
    if (is.atomic(x) && length(x) > 1L) {
      scope[[name]] <- without_missing(x, name, na[[name]])
    }
  }
  environment(formula) <- scope
  frame <- stats::model.frame(formula, if (is.list(data)) data else scope, ...)
  for (j in which(!is_plain(frame))) {
    frame[[j]] <- as_term(frame[[j]], names(frame)[j])
  }
  frame
}

na_by_name <- function(na_values, names) {
  stats::setNames(na_by_column(na_values, distinct_names(names)), names)
}

# A variable before the formula's expressions see it. Those may need the class
# of a date or a labelled column, so only its missing cells change.
without_missing <- function(x, name, na) {
  if ((is.null(na) && is_plain(list(x))) || !is_readable(x)) {
    return(x)
  }
  column <- read_column(x, name, na)
  if (is.null(column$labels)) {
    is_raw <- inherits(x, "integer64")
    return(if (is_raw) column$values else blanked(x, is.na(column$values)))
  }
  use <- if (is.numeric(x)) "numbers" else "term"
  named <- stats::setNames(list(column), name)
  coding <- encode_labels(named, use, block = TRUE)[[1L]]
  if (is.factor(x)) {
    return(with_levels(x, column$labels, labels_of(coding)))
  }
  values <- look_up(coding$codes, column)
  is_text <- !is.null(coding$labels) && is.null(coding$values)
  if (is_text) labels_of(coding)[values] else values
}

is_readable <- function(x) {
  is_vector <- is.atomic(x) && is.null(dim(x)) && !is.complex(x) && !is.raw(x)
  is_vector && (is.factor(x) || is.character(x) || is_transparent(x) ||
    inherits(x, "integer64") || !is.null(unit_of(x)))
}

# A factor with its levels in UTF-8, and only those that are `kept`. In a model,
# addNA() asks for a category.
with_levels <- function(x, labels, kept) {
  labels[is.na(levels(x))] <- NA
  kept <- unique(labels[labels %in% kept | is.na(labels)])
  if (identical(labels, kept)) {
    return(`attr<-`(x, "levels", labels))
  }
  structure(match(labels, kept)[x], levels = kept, class = oldClass(x))
}

as_term <- function(x, name) {
  if (is.matrix(x)) {
    is_bare <- holds_numbers(x) || inherits(x, c("poly", "basis"))
    return(if (is_bare) x else as_number_matrix(x, name))
  }
  if (is.logical(x)) {
    return(as.vector(unclass(x)))
  }
  column <- read_column(x, name)
  if (is.null(column$labels)) {
    return(column$values)
  }
  # For its warnings.
  encode_labels(stats::setNames(list(column), name), "term")
  if (is.factor(x)) x else blanked(column$labels[column$codes], is.na(x))
}

# A vector whose values are only told apart, with NA where it is missing.
as_identities <- function(x, name, na = NULL) {
  if (inherits(x, "integer64")) {
    column <- read_column(x, name)
    x <- c(column$values, column$labels[column$codes])
  }
  blanked(x, is.na(without_missing(x, name, na)))
}
