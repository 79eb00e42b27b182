# Plots in the plane of two dimensions.

# Opens an empty map around `points` and the origin, with room for labels.
open_map <- function(points, style, title) {
  limits <- function(k) grDevices::extendrange(c(0, points[, k]), f = 0.1)
  with_frame(
    graphics::plot, style,
    x = 0, y = 0, type = "n", xlim = limits(1L), ylim = limits(2L),
    asp = style$asp, main = title, xlab = paste("Dimension", style$dims[1L]),
    ylab = paste("Dimension", style$dims[2L])
  )
  graphics::abline(h = 0, v = 0, col = "gray", lty = 2)
}

chosen_loadings <- function(model, style) {
  chosen <- rep(seq_along(model$names), model$copies) %in% style$variables
  loadings <- with_names(model$loadings, copy_captions(model), model$dimensions)
  loadings[chosen, style$dims, drop = FALSE]
}

draw_arrows <- function(tips, style) {
  # arrows() warns about those too short to have a direction.
  suppressWarnings(graphics::arrows(
    0, 0, tips[, 1L], tips[, 2L],
    length = 0.08, col = style$loading_color
  ))
  graphics::text(
    tips, labels = rownames(tips), pos = ifelse(tips[, 2L] < 0, 1, 3),
    offset = 0.3, cex = style$label_size, col = style$loading_color
  )
}

draw_scores <- function(scores, style) {
  if (style$labels_scores) {
    graphics::text(
      scores, labels = rownames(scores), cex = style$score_size,
      col = style$score_color
    )
  } else {
    graphics::points(scores, cex = style$score_size, col = style$score_color)
  }
}

# The category points of the chosen variables, with a colour per variable.
chosen_categories <- function(model, style, scale) {
  colors <- if (is.null(style$point_colors)) {
    grDevices::hcl.colors(length(model$names), "Dark 3")
  } else {
    rep_len(style$point_colors, length(model$names))
  }
  do.call(rbind, lapply(style$variables, function(j) {
    points <- model$points[[j]][, style$dims] * scale
    categories <- category_captions(model, j, model$categories[[j]])
    data.frame(
      x = points[, 1L], y = points[, 2L], color = colors[j],
      label = paste0(model$names[j], ".", categories)
    )
  }))
}

draw_categories <- function(categories, style) {
  graphics::points(categories$x, categories$y, pch = 20, col = categories$color)
  graphics::text(
    categories$x, categories$y, categories$label,
    pos = 3, offset = 0.3, cex = style$label_size, col = categories$color
  )
}

plot_loadings <- function(fit, style) {
  loadings <- chosen_loadings(fit$model, style)
  open_map(loadings, style, "Loadings Plot")
  draw_arrows(loadings, style)
}

plot_objects <- function(fit, style) {
  scores <- fit$objectscores[, style$dims, drop = FALSE]
  style$labels_scores <- TRUE
  open_map(scores, style, "Object Scores")
  draw_scores(scores, style)
}

plot_categories <- function(fit, style) {
  categories <- chosen_categories(fit$model, style, fit$model$scale)
  points <- cbind(categories$x, categories$y)
  has_arrows <- !inherits(fit, "wynn_homals")
  tips <- if (has_arrows) joint_arrows(fit$model, points, style)
  open_map(rbind(points, tips), style, "Joint Plot")
  draw_categories(categories, style)
  if (!is.null(tips)) {
    draw_arrows(tips, style)
  }
}

# As in Gifi, the loadings of the columns that have an order, times `expand`.
# If that was not given, the longest reaches as far as the categories do.
joint_arrows <- function(model, points, style) {
  expand <- style$expand
  if (!is.numeric(expand) || length(expand) != 1L || !is.finite(expand)) {
    fail("expand must be one finite number")
  }
  levels <- rep_len(model$options$levels, length(model$names))
  style$variables <- intersect(style$variables, which(levels != "nominal"))
  if (length(style$variables) == 0L) {
    return(NULL)
  }
  tips <- chosen_loadings(model, style)
  reach <- function(x) sqrt(max(rowSums(x^2), .Machine$double.xmin))
  tips * if (isTRUE(style$fits_arrows)) reach(points) / reach(tips) else expand
}

plot_biplot <- function(fit, style) {
  # Otherwise the frame cuts the labels of the longest arrows.
  old <- graphics::par(xpd = TRUE)
  on.exit(graphics::par(old))
  with_frame(
    stats::biplot, style,
    x = fit$objectscores[, style$dims, drop = FALSE],
    y = chosen_loadings(fit$model, style), expand = style$expand,
    col = c(style$score_color[1L], style$loading_color[1L]),
    cex = c(style$score_size, style$label_size), main = "Biplot",
    xlab = paste("Dimension", style$dims[1L]),
    ylab = paste("Dimension", style$dims[2L])
  )
}

# On the scores' scale, each category sits at the centroid of its objects.
plot_joint <- function(fit, style) {
  scores <- fit$objectscores[, style$dims, drop = FALSE]
  categories <- chosen_categories(fit$model, style, fit$model$score_scale)
  open_map(rbind(scores, cbind(categories$x, categories$y)), style, "Biplot")
  draw_scores(scores, style)
  draw_categories(categories, style)
}
