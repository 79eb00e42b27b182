# From answers to scores without the model, and from scores back to answers.

coef.wynn_nlpca <- function(object, ...) {
  model <- model_of(object)
  core <- describe_model(model)
  coefficients <- with_names(
    core$coefficients * model$score_scale / model$scale,
    model$copy_names, model$dimensions
  )
  if (any(core$offsets != 0)) {
    attr(coefficients, "intercept") <- stats::setNames(
      core$offsets * model$score_scale, model$dimensions
    )
  }
  coefficients
}

scoring_table <- function(fit) {
  model <- model_of(fit)
  # A numeric column with few values has each of them listed.
  is_few <- vapply(model$categories, function(x) sum(!is.na(x)) <= 20L, NA)
  core <- call_core("wynn_nlpca_scoring_table", list(
    model = model$core,
    categories = categories_where(is_few | lengths(model$labels) > 0L, model)
  ))
  pass_on_warnings(core)
  table <- do.call(rbind, lapply(core$columns, answer_points, model))
  with_label_columns(table, model)
}

categories_where <- function(wanted, model) {
  unname(replace(model$categories, !wanted, list(double())))
}

# The label of each value; NA for the unticked value of a checkbox.
labels_at <- function(values, labels) {
  as.vector(labels)[match(values, label_values(labels))]
}

answer_points <- function(column, model) {
  j <- column$column + 1L
  labels <- model$labels[[j]]
  values <- column$values
  categories <- if (is.null(labels)) {
    category_names(values, NULL)
  } else {
    labels_at(values, labels)
  }
  known <- !is.na(categories)
  is_coded <- !is.null(labels) && is.null(attr(labels, "values"))
  answers <- data.frame(
    category = categories, value = if (is_coded) NA_real_ else values,
    rule = if (is_coded) "lookup" else column$rule
  )[known, ]

  gaps <- missing_answers(model$reading$na[[j]])
  missing <- column[["missing"]]
  if (is.null(missing)) {
    missing <- rep(NA_real_, ncol(column$points))
  }
  points <- rbind(
    column$points[known, , drop = FALSE],
    if (is.null(column[["blank"]])) missing else column[["blank"]],
    t(missing)[rep(1L, nrow(gaps) - 1L), , drop = FALSE]
  )
  data.frame(
    variable = model$names[j], rbind(answers, gaps),
    with_names(points * model$score_scale, NULL, model$dimensions),
    row.names = NULL
  )
}

# The empty cell, and then each code, label and range that means missing.
missing_answers <- function(na) {
  words <- c(na$labels, if (!is.null(na$range)) {
    paste(na$range, collapse = " to ")
  })
  data.frame(
    category = c(NA_character_, as.character(na$values), words),
    value = c(NA_real_, na$values, rep(NA_real_, length(words))),
    rule = "missing"
  )
}

inverse_transform <- function(fit, scores = NULL, threads = NULL) {
  model <- model_of(fit)
  if (is.null(scores)) {
    scores <- require_rows(fit, "inverse_transform() without scores")
    scores <- scores$objectscores
  }
  if (NROW(scores) == 0L) {
    fail("scores has no rows; give a row for each case")
  }
  if (setequal(colnames(scores), model$dimensions)) {
    scores <- scores[, model$dimensions, drop = FALSE]
  }
  if (is.null(dim(scores)) && length(model$dimensions) > 1L) {
    scores <- t(scores)
  }
  values <- call_core(
    "wynn_nlpca_inverse_transform",
    list(
      model = model$core, threads = threads,
      scores = as_scores(scores, "scores") / model$score_scale,
      categories = categories_where(lengths(model$labels) > 0L, model)
    ),
    list(values = list(NROW(scores), length(model$names), NULL))
  )$values
  columns <- lapply(seq_along(model$names), function(j) {
    as_answers(values[, j], model, j)
  })
  table <- list2DF(stats::setNames(columns, model$names))
  if (!anyDuplicated(rownames(scores))) {
    rownames(table) <- rownames(scores)
  }
  table
}

# The numbers of column j as the labels, dates or durations that they stand for.
as_answers <- function(values, model, j) {
  labels <- model$labels[[j]]
  unit <- c(model$reading$units[j], NA)[1L]
  if (!is.null(labels)) {
    factor(labels_at(values, labels), unique(labels[!is.na(labels)]))
  } else if (unit %in% names(time_units[[2L]])) {
    .difftime(values, unit)
  } else if (unit %in% names(time_units[[1L]])) {
    if (unit == "dates") .Date(values) else .POSIXct(values, "UTC")
  } else {
    values
  }
}
