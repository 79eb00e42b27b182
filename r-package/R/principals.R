principals <- function(data, ndim = 2, levels = "ordinal", accel = "auto",
                       eps = 1e-8, itmax = 10000, ..., weights = NULL,
                       missing = "auto", ties = "s", degrees = -1, knots = NULL,
                       active = TRUE, rotation = "none", starts = 1, seed = 1,
                       threads = NULL, na_values = NULL, order = NULL,
                       smooth = NULL) {
  reject_dots(...)
  columns <- fit_columns(data, na_values, order)
  each <- function(value, ...) per_column(value, names(columns), ...)
  degrees <- each(check_numbers(degrees, "degrees"), "degrees", -1)
  if (!is.null(knots) && all(degrees < 0)) {
    fail("knots are given without a spline; set degrees to 0 or more")
  }

  table <- encode_levels(columns, levels, !base::missing(levels), degrees >= 0)
  levels <- table$levels
  options <- c(
    shared_options(
      ndim, accel, eps, itmax, missing, ties, rotation, weights, starts, seed,
      threads
    ),
    list(
      levels = levels, degrees = degrees,
      knots = if (!is.null(knots)) as_knots(knots, names(columns)),
      active = each(check_flags(active, "active"), "active", TRUE),
      smooth = as_smooth(smooth, names(columns)), default_levels = !table$chosen
    )
  )
  core <- fit_core(
    data, table, options, list(basis_points = FALSE, discrimination = FALSE)
  )

  model <- core$model
  rows <- row_fields(model, table$columns, data, "transformed", threads)
  quantifications <- lapply(seq_along(columns), function(j) {
    values <- core$quantifications[[j]][, 1L]
    names(values) <- category_names(core$categories[[j]], model$labels[[j]])
    values
  })
  fit <- list(
    transform = rows$transformed,
    objectscores = rows$scores,
    loadings = with_names(core$loadings, model$names, model$dimensions),
    evals = core$spectrum,
    quantifications = stats::setNames(quantifications, model$names),
    loss = core$loss,
    ntel = core$evaluations,
    levels = stats::setNames(levels, model$names),
    data = from_arrow(data),
    ndim = ndim,
    call = match.call()
  )
  structure(
    c(fit, common_fields(core)),
    class = c("wynn_principals", "wynn_nlpca")
  )
}
