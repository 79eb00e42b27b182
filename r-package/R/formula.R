# The reader, for the variables of a formula.

# stats::model.frame(), whose columns are numbers, logicals, text, factors or
# matrices of numbers. `...` goes to it.
read_frame <- function(formula, data, na_values = NULL, ...) {
  home <- if (is.environment(data)) data else environment(formula)
  columns <- if (is.data.frame(data)) as.data.frame(data) else data
  columns <- if (is.list(columns)) columns
  used <- all.vars(formula)
  used <- if ("." %in% used) union(setdiff(used, "."), names(columns)) else used
  na <- na_by_name(na_values, union(names(columns), used))
  responses <- if (length(formula) == 3L) all.vars(formula[[2L]])
  read <- function(x, name) {
    x <- without_missing(x, name, na[[name]])
    if (name %in% responses) as_response(x, name) else x
  }
  for (name in intersect(used, names(columns))) {
    columns[[name]] <- read(columns[[name]], name)
  }
  environment(formula) <- read_scope(home, setdiff(used, names(columns)), read)
  frame <- explaining_text(
    stats::model.frame(formula, columns, ...), formula, columns
  )
  as_terms(frame)
}

# An environment in front of `home`, with its vectors of these names as read.
read_scope <- function(home, names, read) {
  scope <- new.env(parent = if (is.null(home)) globalenv() else home)
  for (name in names) {
    x <- get0(name, scope)
    if (is.atomic(x) && length(x) > 1L) {
      scope[[name]] <- read(x, name)
    }
  }
  scope
}

# In a response, "5 - Very much" is its number.
as_response <- function(x, name) {
  if (!is.character(x) || !is.null(dim(x))) {
    return(x)
  }
  tryCatch(as_numbers(x, name), error = function(problem) x)
}

# R's own error for arithmetic on text names neither the column nor the cause.
explaining_text <- function(frame, formula, data) {
  tryCatch(frame, error = function(problem) {
    variables <- as.list(attr(stats::terms(formula, data = data), "variables"))
    in_calls <- unique(unlist(lapply(Filter(is.call, variables), all.vars)))
    causes <- lapply(intersect(in_calls, names(data)), function(name) {
      if (is.character(data[[name]])) {
        tryCatch(
          as_numbers(data[[name]], name)[0L], error = conditionMessage
        )
      }
    })
    fail(paste(c(conditionMessage(problem), unlist(causes)), collapse = "; "))
  })
}

as_terms <- function(frame) {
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
  if ((is.null(na) && is_bare(x)) || !is_readable(x)) {
    return(x)
  }
  column <- read_column(x, name, na)
  if (is.null(column$labels)) {
    is_raw <- inherits(x, "integer64")
    return(if (is_raw) column$values else blanked(x, is.na(column$values)))
  }
  without_missing_labels(x, column, name)
}

without_missing_labels <- function(x, column, name) {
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
  is_known <- inherits(x, c("factor", "integer64")) || is.character(x) ||
    is_transparent(x) || !is.null(unit_of(x))
  is.null(dim(x)) && is_one_column(x) && is_known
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
    is_ready <- holds_numbers(x) || inherits(x, c("poly", "basis"))
    return(if (is_ready) x else as_number_matrix(x, name))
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
