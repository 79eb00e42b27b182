missing_rules <- c(
  s = "category", m = "multiple", a = "average",
  passive = "passive", listwise = "listwise", mean = "mean", auto = "auto"
)
tie_rules <- c(s = "secondary", p = "primary", t = "tertiary")

# The options that all three fitting functions share, in the core's terms.
shared_options <- function(ndim, accel, eps, itmax, missing, ties, rotation,
                           weights, starts, seed, threads) {
  if (is.null(ndim)) {
    fail("ndim is NULL; give the number of dimensions")
  }
  list(
    ndim = ndim, accel = accel, eps = eps, itmax = itmax,
    missing = match_rule(missing, missing_rules, "missing"),
    ties = match_rule(ties, tie_rules, "ties"),
    rotation = rotation,
    weights = as_case_weights(weights),
    starts = starts, seed = seed, threads = threads
  )
}

as_case_weights <- function(weights) {
  if (!is.null(weights) && length(weights) == 0L) {
    fail("weights is empty; give one weight per row, or NULL")
  }
  if (!is.null(weights)) {
    check_numbers(as_numbers(weights, "weights"), "weights")
  }
}

as_knots <- function(knots, columns) {
  if (!is.list(knots)) {
    fail("knots must be a list with a vector for each column; see knotsGifi()")
  }
  lapply(per_column(knots, columns, "knots", list(NULL)), function(values) {
    if (is.null(values)) double() else as.double(check_numbers(values, "knots"))
  })
}

# The columns to fit, with the options that encode_columns() reads them by.
fit_columns <- function(data, na_values = NULL, order = NULL) {
  is_counts <- inherits(data, "wynn_counts")
  columns <- if (is_counts) stand_in(data, na_values) else as_columns(data)
  options <- list(na_values = if (!is_counts) na_values, order = order)
  structure(columns, options = options[lengths(options) > 0L])
}

# Fits an encoded table, and returns the core's result with the stored model.
# `tables` may ask it to leave out some of its tables by variable.
fit_core <- function(data, table, options, tables = NULL) {
  arguments <- c(list(spectrum = TRUE), options, label_arguments(table))
  core <- if (inherits(data, "wynn_counts")) {
    fit_counts(data, table, arguments)
  } else {
    rows <- list(data = table$columns, most_points = 250000)
    call_core("wynn_nlpca_fit", c(rows, arguments, tables))
  }
  if (is.null(core$category_points)) {
    core$category_points <- Map(
      lazy_product, core$quantifications, core$structure
    )
  }
  pass_on_warnings(core, options$itmax)
  core$model <- stored_model(core, data, table, options)
  core
}

lazy_product <- function(left, right) {
  lazy_matrix(nrow(left), ncol(right), NULL, function() left %*% right)
}

# All that predict(), bootstrap() and the plots need. It is saved with the fit,
# so a change to it needs a new format version and a migration.
stored_model <- function(core, data, table, options) {
  columns <- names(table$columns)
  labels <- fitted_labels(table$labels, options$levels, core$categories)
  copies <- rep(columns, core$copies)
  several <- rep(core$copies > 1, core$copies)
  if (any(several)) {
    copies[several] <- paste0(copies, ".", sequence(core$copies))[several]
  }
  options$threads <- NULL
  is_counts <- inherits(data, "wynn_counts")
  list(
    format = 1L, core = core$model, options = options,
    names = columns, labels = labels, reading = table$reading,
    has_names = if (is_counts) data$has_names else !is.null(colnames(data)),
    required = columns[options$active], copies = core$copies,
    copy_names = make.unique(copies),
    dimensions = paste0("D", seq_along(core$eigenvalues)),
    categories = core$categories, quantifications = core$quantifications,
    points = core$category_points, loadings = core$loadings,
    explained = core$explained_variance, share = core$explained_share,
    total_weight = core$total_weight, scale = 1, score_scale = 1,
    diagnosis = diagnosis_of(core)
  )
}

# A nominal label seen only in supplementary rows is unknown to the fit.
fitted_labels <- function(labels, levels, categories) {
  for (j in which(lengths(labels) > 0L & levels == "nominal")) {
    labels[[j]][!label_values(labels[[j]]) %in% categories[[j]]] <- NA
  }
  labels
}

model_of <- function(fit) {
  if (!inherits(fit, "wynn_nlpca")) {
    fail("fit must come from principals(), princals() or homals()")
  }
  check_format(fit$model$format)
  fit$model
}

# The names of a column's categories, given their numbers; NaN is missing.
category_names <- function(values, labels) {
  if (!is.null(labels)) {
    found <- labels[match(values, label_values(labels))]
    return(replace(found, !values %in% label_values(labels), "NA"))
  }
  # R converts doubles to text slowly, and only when the text is first used.
  if (!anyNA(values)) {
    return(as.character(values))
  }
  whole <- all(values == trunc(values) & abs(values) < 1e5, na.rm = TRUE)
  paste(if (whole) as.integer(values) else replace(values, is.na(values), NA))
}

# Applies the model. `wanted` is some of scores, transformed, first_dimension.
apply_model <- function(model, columns, rows, wanted, unseen, threads = NULL) {
  headings <- list(
    scores = model$dimensions, transformed = model$copy_names,
    first_dimension = model$names
  )
  shapes <- lapply(headings[wanted], function(heading) {
    list(length(rows), length(heading), list(rows, heading))
  })
  arguments <- list(
    model = model$core, data = columns, scale = model$scale, unseen = unseen,
    threads = threads
  )
  outputs <- call_core("wynn_nlpca_transform", arguments, shapes)
  if (model$score_scale != 1 && "scores" %in% wanted) {
    outputs$scores <- outputs$scores * model$score_scale
  }
  outputs
}

# The fields that every fit has beyond those of its paper or of Gifi.
common_fields <- function(core) {
  model <- core$model
  fields <- list(
    converged = core$converged == 1,
    iterations = core$evaluations,
    trace = trace_frame(core$trace),
    start.losses = core$start_losses,
    vaf = with_names(core$vaf, model$names, model$dimensions),
    alpha = stats::setNames(core$alpha, c(model$dimensions, "total")),
    rotmat = core$rotation,
    phi = with_names(
      core$component_correlations, model$dimensions, model$dimensions
    ),
    model = model,
    correlations = if (!is.null(core$score_correlations)) {
      with_names(core$score_correlations, model$copy_names, model$dimensions)
    }
  )
  c(fields, rule_fields(core, model$names))
}
