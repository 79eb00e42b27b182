# nolint start: object_name_linter. These are Gifi's argument names.
plot.wynn_nlpca <- function(x, plot.type = "loadplot", plot.dim = c(1, 2),
                            var.subset = "all", col.scores = "black",
                            col.loadings = "black", col.lines = "black",
                            cex.scores = 0.8, cex.loadings = 0.8, stepvec = NA,
                            max.plot.array = NA, expand = 1, asp = 1,
                            main = NULL, xlab = NULL, ylab = NULL, xlim = NULL,
                            ylim = NULL, ...) {
  style <- list(
    score_color = col.scores, loading_color = col.loadings,
    line_colors = col.lines, score_size = cex.scores, label_size = cex.loadings,
    point_colors = NULL, labels_scores = TRUE, steps = stepvec,
    panels = max.plot.array, expand = expand, fits_arrows = missing(expand),
    asp = asp
  )
  frame <- list(main = main, xlab = xlab, ylab = ylab, xlim = xlim, ylim = ylim)
  dims <- if (!missing(plot.dim)) plot.dim
  draw(x, plot.type, dims, var.subset, style, c(frame, list(...)))
}

plot.wynn_homals <- function(x, plot.type = "jointplot", plot.dim = c(1, 2),
                             var.subset = "all", col.points = NULL,
                             col.scores = "gray", col.lines = seq_len(x$ndim),
                             cex.scores = 0.8, cex.loadings = 0.8,
                             labels.scores = FALSE, stepvec = NA,
                             max.plot.array = NA, asp = 1, main = NULL,
                             xlab = NULL, ylab = NULL, xlim = NULL, ylim = NULL,
                             ...) {
  style <- list(
    score_color = col.scores, loading_color = "black", line_colors = col.lines,
    score_size = cex.scores, label_size = cex.loadings,
    point_colors = col.points, labels_scores = labels.scores, steps = stepvec,
    panels = max.plot.array, asp = asp
  )
  frame <- list(main = main, xlab = xlab, ylab = ylab, xlim = xlim, ylim = ylim)
  dims <- if (!missing(plot.dim)) plot.dim
  draw(x, plot.type, dims, var.subset, style, c(frame, list(...)))
}
# nolint end

# `frame` holds the caller's graphical arguments, which override the plot's.
draw <- function(fit, type, dims, subset, style, frame) {
  model <- model_of(fit)
  plots <- list(
    loadplot = plot_loadings, objplot = plot_objects,
    jointplot = plot_categories,
    biplot = if (inherits(fit, "wynn_homals")) plot_joint else plot_biplot,
    transplot = plot_transformations, screeplot = plot_scree,
    convergence = plot_convergence, smooth = plot_smooth
  )
  type <- match_choice(type, names(plots), "plot.type")
  if (type %in% c("objplot", "biplot")) {
    require_rows(fit, "this plot")
  }
  style$dims <- check_dims(dims, fit$ndim, type)
  style$variables <- choose_variables(subset, model$names)
  style$frame <- frame[!vapply(frame, is.null, NA)]
  plots[[type]](fit, style)
  invisible(fit)
}

check_dims <- function(dims, ndim, type) {
  dims <- if (is.null(dims)) seq_len(min(2, ndim)) else dims
  if (!is.numeric(dims) || !all(dims %in% seq_len(ndim))) {
    fail("plot.dim must be among the fit's dimensions, 1 to ", ndim)
  }
  is_map <- type %in% c("loadplot", "objplot", "jointplot", "biplot")
  if (is_map && length(dims) != 2L) {
    fail(
      "plot.type '", type, "' needs two dimensions; fit with ndim of 2 or ",
      "more and give two in plot.dim"
    )
  }
  dims
}

choose_variables <- function(subset, columns) {
  all <- stats::setNames(seq_along(columns), columns)
  chosen <- if (identical(subset, "all")) all else all[subset]
  if (length(chosen) == 0L || anyNA(chosen)) {
    fail("var.subset must be \"all\", or numbers or names of columns")
  }
  unname(chosen)
}

# Calls a plotting function with its own arguments, overridden by the caller's.
with_frame <- function(plotter, style, ...) {
  do.call(plotter, utils::modifyList(list(...), style$frame), quote = TRUE)
}
