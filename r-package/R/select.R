select_variables <- function(data, ndim = 2, levels = "ordinal",
                             criterion = "P", direction = "backward", ...,
                             weights = NULL, include = NULL, exclude = NULL,
                             missing = "auto", accel = "auto", eps = 1e-8,
                             itmax = 10000, max_fits = 200000,
                             progress = interactive(), threads = NULL,
                             na_values = NULL, order = NULL, smooth = NULL) {
  reject_dots(...)
  if (inherits(data, "wynn_counts")) {
    fail("data must be a data frame or a matrix; selection needs the rows")
  }
  columns <- fit_columns(data, na_values, order)
  table <- encode_levels(columns, levels, !base::missing(levels))
  rules <- missing_rules[c("auto", "mean", "s", "a", "listwise")]
  arguments <- list(
    data = table$columns, ndim = check_numbers(ndim, "ndim"),
    levels = table$levels, criterion = criterion, direction = direction,
    include = column_offsets(include, names(columns), "include"),
    exclude = column_offsets(exclude, names(columns), "exclude"),
    weights = as_case_weights(weights),
    missing = match_rule(missing, rules, "missing"),
    accel = accel, eps = eps, itmax = itmax, max_fits = max_fits,
    threads = threads, smooth = as_smooth(smooth, names(columns)),
    default_levels = !table$chosen
  )
  arguments <- c(arguments, label_arguments(table))
  core <- with_progress(progress, "selecting", function(listener) {
    call_core("wynn_select_variables", arguments, progress = listener)
  })
  pass_on_warnings(core, itmax)

  shared <- list(
    format = 1L, names = names(columns), has_names = !is.null(colnames(data)),
    labels = fitted_labels(table$labels, table$levels, core$categories),
    copy_names = names(columns), dimensions = paste0("D", seq_len(ndim)),
    scale = 1, score_scale = 1, reading = table$reading
  )
  categories <- Map(category_names, core$categories, shared$labels)
  models <- lapply(core$path, modified_pca, shared, categories, criterion)
  subsets <- lapply(models, `[[`, "subset")
  selection <- list(
    path = list2DF(list(
      size = lengths(subsets), value = vapply(models, `[[`, 0, "value")
    )),
    subsets = subsets, models = stats::setNames(models, lengths(subsets)),
    fits = core$fits, iterations = core$evaluations,
    converged = core$converged == 1, criterion = criterion,
    direction = direction, call = match.call(), diagnosis = diagnosis_of(core),
    ndim = length(shared$dimensions)
  )
  structure(
    c(selection, rule_fields(core, names(columns))), class = "wynn_selection"
  )
}

modified_pca <- function(core, model, categories, criterion) {
  subset <- model$names[core$subset + 1]
  quantifications <- Map(stats::setNames, core$quantifications, categories)
  structure(list(
    subset = subset, criterion = criterion, value = core$value,
    evals = core$eigenvalues,
    coefficients = with_names(core$coefficients, subset, model$dimensions),
    loadings = with_names(core$loadings, model$names, model$dimensions),
    quantifications = stats::setNames(quantifications, model$names),
    model = c(model, list(core = core$model, required = subset)),
    ndim = length(model$dimensions)
  ), class = "wynn_mpca")
}

predict.wynn_mpca <- function(object, newdata, type = "scores",
                              unseen = "error", ..., threads = NULL) {
  reject_dots(...)
  check_format(object$model$format)
  if (missing(newdata)) {
    fail("newdata is missing; give the rows to score")
  }
  unseen <- match_choice(unseen, c("error", "missing"), "unseen")
  predict_rows(object$model, newdata, type, unseen, threads)
}

predict.wynn_selection <- function(object, newdata, size, ...) {
  sizes <- object$path$size
  if (missing(size) || length(size) != 1L || !size %in% sizes) {
    fail("size must be one number from ", min(sizes), " to ", max(sizes))
  }
  predict(object$models[[match(size, sizes)]], newdata, ...)
}

print.wynn_mpca <- function(x, digits = 3, ...) {
  cat(sprintf(
    "Modified PCA on %d of %d variables: %s = %.*f\n\nCoefficients:\n",
    length(x$subset), nrow(x$loadings), x$criterion, as.integer(digits), x$value
  ))
  print(round(x$coefficients, digits))
  kept <- match(x$subset, x$model$names)
  writeLines(c(sign_lines(x$model), legend_lines(x$model, kept)))
  invisible(x)
}

print.wynn_selection <- function(x, digits = 4, ...) {
  cat(
    "Variable selection by ", x$criterion, ", ", x$direction, ": ",
    sprintf("%.0f fits, %.0f iterations\n\n", x$fits, x$iterations),
    sep = ""
  )
  before <- c(x$subsets[1L], utils::head(x$subsets, -1L))
  changes <- function(from, to) {
    mapply(function(a, b) toString(setdiff(a, b)), from, to)
  }
  print(data.frame(
    size = x$path$size, value = round(x$path$value, digits),
    dropped = changes(before, x$subsets), added = changes(x$subsets, before)
  ), row.names = FALSE)
  cat("\nThe smallest subset:", toString(x$subsets[[which.min(x$path$size)]]))
  cat("\n")
  print_rules(x, x$diagnosis)
  writeLines(as.character(legend_lines(x$models[[1L]]$model)))
  invisible(x)
}
