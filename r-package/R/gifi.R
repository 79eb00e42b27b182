princals <- function(data, ndim = 2, levels = "ordinal", ordinal, knots,
                     ties = "s", degrees = 1, copies = 1, missing = "s",
                     normobj.z = TRUE, # nolint: object_name_linter.
                     active = TRUE, itmax = 1000, eps = 1e-06, verbose = FALSE,
                     accel = "auto", weights = NULL, rotation = "none",
                     starts = 1, seed = 1, threads = NULL, signs = "largest",
                     init = NULL, na_values = NULL, order = NULL) {
  options <- shared_options(
    ndim, accel, eps, itmax, missing, ties, rotation, weights, starts, seed,
    threads
  )
  spec <- gifi_spec(
    fit_columns(data, na_values, order), if (!base::missing(levels)) levels,
    if (!base::missing(ordinal)) ordinal, if (!base::missing(knots)) knots,
    degrees, options$ties, list(level = "ordinal", degree = 1)
  )
  each <- function(x) per_column(x, names(spec$table$columns), "copies", 1)
  check_numbers(copies, "copies")
  copies <- if (is.null(names(copies))) {
    doubled_copies(copies, spec)
  } else {
    each(copies)
  }
  options$copies <- each(copies)
  fit <- fit_gifi(data, spec, options, active, normobj.z, verbose, signs, init)
  if (length(copies) > 1L) {
    fit["transform"] <- list(split_copies(fit$transform, fit$model))
  }
  fit$copies <- copies
  fit$call <- match.call()
  structure(fit, class = c("wynn_princals", "wynn_nlpca"))
}

homals <- function(data, ndim = 2, levels = "nominal", ordinal, knots,
                   ties = "s", degrees = -1, missing = "s",
                   normobj.z = TRUE, # nolint: object_name_linter.
                   active = TRUE, itmax = 1000, eps = 1e-6, verbose = FALSE,
                   accel = "auto", weights = NULL, rotation = "none",
                   starts = 1, seed = 1, threads = NULL, signs = "largest",
                   init = NULL, ..., na_values = NULL, order = NULL) {
  advise_older_caller(names(match.call(function(...) NULL)))
  reject_dots(...)
  options <- shared_options(
    ndim, accel, eps, itmax, missing, ties, rotation, weights, starts, seed,
    threads
  )
  spec <- gifi_spec(
    fit_columns(data, na_values, order), if (!base::missing(levels)) levels,
    if (!base::missing(ordinal)) ordinal, if (!base::missing(knots)) knots,
    degrees, options$ties, list(level = "nominal", degree = -1)
  )
  options$copies <- ndim
  fit <- fit_gifi(data, spec, options, active, normobj.z, verbose, signs, init)
  fit["transform"] <- list(split_copies(fit$transform, fit$model))
  fit$loadings <- split_copies(t(fit$loadings), fit$model)
  fit$weights <- lapply(fit$loadings, function(x) unname(t(x)))
  fit$call <- match.call()
  structure(fit, class = c("wynn_homals", "wynn_nlpca"))
}

fit_gifi <- function(data, spec, options, active, standardize, verbose, signs,
                     init) {
  columns <- spec$table$columns
  standardize <- check_flag(standardize, "normobj.z")
  verbose <- check_flag(verbose, "verbose")
  active <- check_flags(active, "active")
  active <- per_column(active, names(columns), "active", TRUE)
  options <- c(
    options, spec$options,
    list(method = "princals", correlations = TRUE, active = active)
  )
  if (match_choice(signs, c("largest", "gifi"), "signs") == "gifi") {
    options$signs <- gifi_scores(data, spec$table, options)
  }
  options$init <- as_scores(init, "init")
  core <- fit_core(data, spec$table, options)
  if (verbose) {
    print_trace(core$trace)
  }

  # Gifi scales to a unit sum of squares, where the core has unit mean square.
  core$model$scale <- 1 / sqrt(core$total_weight)
  core$model$score_scale <- if (standardize) 1 else core$model$scale
  model <- core$model
  rows <- row_fields(
    model, columns, data, c("transformed", "first_dimension", "numbers"),
    options$threads
  )
  by_column <- function(x) `names<-`(x, model$names)
  square <- list(model$dimensions, model$dimensions)
  loadings <- with_names(core$loadings, model$copy_names, model$dimensions)
  knots <- reported_knots(spec, core$categories)
  fit <- list(
    transform = rows$transformed,
    rhat = with_names(core$correlations, model$copy_names, model$copy_names),
    evals = core$spectrum,
    objectscores = rows$scores,
    scoremat = rows$first_dimension,
    quantifications = by_column(gifi_quantifications(core, spec, knots)),
    dmeasures = by_column(lapply(core$discrimination, `dimnames<-`, square)),
    lambda = `dimnames<-`(core$mean_discrimination, square),
    weights = loadings,
    loadings = loadings,
    ntel = core$evaluations,
    f = core$meet_loss,
    data = from_arrow(data),
    datanum = rows$numbers,
    ndim = options$ndim,
    knots = by_column(knots),
    degrees = by_column(spec$degrees),
    ordinal = by_column(spec$ordinal)
  )
  c(fit, common_fields(core))
}

as_scores <- function(scores, name) {
  if (!is.null(scores)) {
    scores <- check_numbers(as.matrix(scores), name)
    matrix(as.double(scores), nrow(scores))
  }
}

# One row per basis function, named where those are the categories.
gifi_quantifications <- function(core, spec, knots) {
  model <- core$model
  tables <- core$basis_points
  by_category <- spec$options$degrees < 0
  for (j in which(!by_category & spec$degrees == 1)) {
    by_category[j] <- identical(
      as.double(knots[[j]]), observed_interior(core$categories[[j]])
    )
  }
  # Neighbouring columns mostly share a scale, and so their names.
  named <- NULL
  for (j in seq_along(tables)) {
    scale <- list(
      core$categories[[j]], model$labels[[j]], dim(tables[[j]]), by_category[j]
    )
    if (!identical(scale, named)) {
      named <- scale
      values <- scale[[1L]][!is.na(scale[[1L]])][seq_len(scale[[3L]][1L])]
      rows <- if (by_category[j]) category_names(values, scale[[2L]])
      headings <- list(rows, model$dimensions)
    }
    tables[[j]] <- `dimnames<-`(tables[[j]] * model$scale, headings)
  }
  tables
}
