# The plots of the low-rank solvers.

# nolint start: object_name_linter. As in the other plot methods.
plot.wynn_wlra <- function(x, type = "biplot", dims = c(1, 2), ...,
                           group = NULL, top = NULL, label.width = 30) {
  if (missing(type) && missing(dims) && length(x$d) == 1L) {
    type <- "loadplot"
  }
  maps <- c("biplot", "loadplot", "objplot")
  type <- match_choice(type, c(maps, "screeplot", "convergence"), "type")
  style <- style_of(top, label.width, group)
  refuse_group(style, type, maps)
  frame <- frame_of(list(...), if (type == "biplot") biplot_arguments)
  # The squares of d split the total only where the weights leave the residuals
  # orthogonal to the fit, which missing cells, for one, do not.
  adds_up <- abs(sum(x$d^2) + x$loss - x$total) < 1e-4 * x$total
  shares <- if (isTRUE(adds_up)) x$d^2 / x$total
  if (type %in% maps) {
    loadings <- captioned(x$loadings, x$model$reading, style)
    dims <- if (!missing(dims)) dims
    return(plot_map(x, type, x$scores, loadings, shares, dims, style, frame))
  }
  picture <- if (type == "convergence") {
    convergence_figure(x, style)
  } else {
    scree_scene(x$d, length(x$d), "Singular value", style, shares)
  }
  present(picture, frame, x)
}

plot.wynn_imputation <- function(x, dims = c(1, 2), ..., group = NULL,
                                 top = NULL, label.width = 30) {
  frame <- frame_of(list(...))
  if (x$rank == 0L) {
    fail("this fit has rank 0, so it has no loadings to plot")
  }
  style <- style_of(top, label.width, group)
  loadings <- captioned(x$loadings, x$model$reading, style)
  dims <- if (!missing(dims)) dims
  plot_map(x, "loadplot", NULL, loadings, NULL, dims, style, frame)
}
# nolint end

plot.wynn_wpca <- function(x, ...) {
  present(convergence_figure(x, list()), frame_of(list(...)), x)
}

# Loadings with the rows named as a plot calls the variables.
captioned <- function(loadings, reading, style) {
  names <- rownames(loadings)
  if (is.null(names)) {
    names <- paste("Var", seq_len(nrow(loadings)))
  }
  titles <- variable_labels(list(names = names, reading = reading))
  with_names(loadings, captions_of(names, titles, style$width), NULL)
}

# A loadplot, objplot or biplot of any linear fit.
plot_map <- function(fit, type, scores, loadings, shares, dims, style, frame,
                     name = "dims", noun = "Dimension") {
  counts <- if (type == "biplot") 2L else 1:2
  dims <- check_dims(dims, ncol(loadings), name, type, counts)
  style$titles <- dimension_titles(dims, shares, noun)
  loadings <- loadings[, dims, drop = FALSE]
  if (type == "loadplot") {
    return(present(loadings_scene(loadings, style), frame, fit))
  }
  scores <- scores[, dims, drop = FALSE]
  if (type == "objplot") {
    return(present(objects_scene(scores, style), frame, fit))
  }
  moved <- with_biplot_arguments(style, frame)
  present(biplot_scene(scores, loadings, moved$style), moved$frame, fit)
}

plot.wynn_wlra_rank <- function(x, ...) {
  errors <- x$errors[order(x$errors$rank), ]
  low <- pmax(errors$error - errors$std.error, errors$error / 10)
  is_wide <- all(low > 0) && max(errors$error) > 10 * min(errors$error)
  layers <- list(
    rules(x = x$rank, color = accent_color, lty = 3, lwd = 1.5),
    marks("segments", errors$rank, low, yend = errors$error + errors$std.error)
  )
  picture <- scene(
    c(layers, curve_marks(errors$rank, errors$error)),
    log = if (is_wide) "y", main = "Cross-validation", xlab = "Rank",
    ylab = "Held-out mean squared error", x_ticks = whole_ticks(errors$rank),
    note = "Bars: one standard error. Dotted: the chosen rank."
  )
  present(picture, frame_of(list(...)), x)
}
