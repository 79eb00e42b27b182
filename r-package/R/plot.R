# The plots of principals(), princals() and homals().

# nolint start: object_name_linter. These are Gifi's argument names.
# col and cex are named, since in the dots they would match those in part.
plot.wynn_nlpca <- function(x, plot.type = "loadplot", plot.dim = c(1, 2),
                            var.subset = "all", col.scores = NULL,
                            col.loadings = NULL, col.lines = NULL,
                            cex.scores = 0.8, cex.loadings = 0.8, stepvec = NA,
                            max.plot.array = NA, expand = 1, asp = 1,
                            main = NULL, xlab = NULL, ylab = NULL, xlim = NULL,
                            ylim = NULL, ..., group = NULL, top = NULL,
                            label.width = 30, labels.scores = NULL,
                            col = NULL, cex = NULL) {
  style <- style_of(
    top, label.width, group, score_color = col.scores,
    loading_color = col.loadings, line_colors = col.lines,
    score_size = cex.scores, label_size = cex.loadings,
    names_rows = labels.scores, steps = stepvec, panels = max.plot.array,
    expand = expand, fits_arrows = missing(expand), asp = asp
  )
  frame <- list(
    main = main, xlab = xlab, ylab = ylab, xlim = xlim, ylim = ylim, col = col,
    cex = cex
  )
  dims <- if (!missing(plot.dim)) plot.dim
  plot_nlpca(x, plot.type, dims, var.subset, style, c(frame, list(...)))
}

plot.wynn_homals <- function(x, plot.type = "jointplot", plot.dim = c(1, 2),
                             var.subset = "all", col.points = NULL,
                             col.scores = NULL, col.lines = NULL,
                             cex.scores = 0.8, cex.loadings = 0.8,
                             labels.scores = NULL, stepvec = NA,
                             max.plot.array = NA, asp = 1, main = NULL,
                             xlab = NULL, ylab = NULL, xlim = NULL, ylim = NULL,
                             ..., group = NULL, top = NULL, label.width = 30,
                             col = NULL, cex = NULL) {
  style <- style_of(
    top, label.width, group, score_color = col.scores, line_colors = col.lines,
    score_size = cex.scores, label_size = cex.loadings,
    point_colors = col.points, names_rows = labels.scores, steps = stepvec,
    panels = max.plot.array, asp = asp
  )
  frame <- list(
    main = main, xlab = xlab, ylab = ylab, xlim = xlim, ylim = ylim, col = col,
    cex = cex
  )
  dims <- if (!missing(plot.dim)) plot.dim
  plot_nlpca(x, plot.type, dims, var.subset, style, c(frame, list(...)))
}
# nolint end

plot_nlpca <- function(fit, type, dims, subset, style, given) {
  model <- model_of(fit)
  plots <- list(
    loadplot = nlpca_loadings, objplot = nlpca_objects,
    jointplot = nlpca_categories, biplot = nlpca_biplot,
    transplot = transformations_figure, screeplot = nlpca_scree,
    convergence = convergence_figure, smooth = smooth_scene
  )
  if (!all(given[["type"]] %in% line_types)) {
    fail(
      "type is ", quoted(given[["type"]]), "; choose the plot with plot.type, ",
      "as in plot(fit, plot.type = \"biplot\")"
    )
  }
  type <- match_choice(type, names(plots), "plot.type")
  frame <- frame_of(given, if (type == "biplot") biplot_arguments)
  if (type %in% c("objplot", "biplot")) {
    require_rows(fit, "this plot")
  }
  is_map <- type %in% c("loadplot", "objplot", "jointplot", "biplot")
  refuse_group(style, type, c("loadplot", "objplot", "biplot"))
  counts <- if (type == "biplot") 2L else seq_len(if (is_map) 2L else fit$ndim)
  style$dims <- check_dims(dims, fit$ndim, "plot.dim", type, counts)
  # Passive missing cells overstate the shares.
  shares <- if (!is_passive(fit)) model$share
  style$titles <- dimension_titles(style$dims, shares)
  style$variables <- choose_variables(subset, model$names)
  style$is_one_page <- attr(frame, "is_ggplot") & identical(subset, "all")
  style$data <- if (!is.null(fit$objectscores)) fit[["data"]]
  if (is_map && length(style$dims) == 2L) {
    frame$asp <- style$asp
  }
  if (type == "biplot") {
    moved <- with_biplot_arguments(style, frame)
    return(present(nlpca_biplot(fit, moved$style), moved$frame, fit))
  }
  present(plots[[type]](fit, style), frame, fit)
}

refuse_group <- function(style, type, grouped) {
  if (!is.null(style$group) && !type %in% grouped) {
    fail("group is for the plots ", quoted(grouped), ", and not '", type, "'")
  }
}

choose_variables <- function(subset, columns) {
  all <- stats::setNames(seq_along(columns), columns)
  chosen <- if (identical(subset, "all")) all else all[subset]
  if (length(chosen) == 0L || anyNA(chosen)) {
    fail("var.subset must be \"all\", or numbers or names of columns")
  }
  unname(chosen)
}

copy_owners <- function(model) {
  rep(seq_along(model$names), model$copies)
}

chosen_loadings <- function(model, style) {
  captions <- copy_captions(model, style$width)
  loadings <- with_names(model$loadings, captions, NULL)
  loadings[copy_owners(model) %in% style$variables, style$dims, drop = FALSE]
}

nlpca_loadings <- function(fit, style) {
  owners <- copy_owners(fit$model)
  if (length(style$group) == length(fit$model$names)) {
    style$group <- style$group[owners[owners %in% style$variables]]
  }
  loadings_scene(chosen_loadings(fit$model, style), style)
}

nlpca_objects <- function(fit, style) {
  objects_scene(fit$objectscores[, style$dims, drop = FALSE], style)
}

nlpca_biplot <- function(fit, style) {
  scores <- fit$objectscores[, style$dims, drop = FALSE]
  if (!inherits(fit, "wynn_homals")) {
    return(biplot_scene(scores, chosen_loadings(fit$model, style), style))
  }
  # On the scores' scale, each category sits at the centroid of its objects.
  style$row_grey <- "grey72"
  rows <- row_part(scores, style)
  style$has_rows <- TRUE
  if (!is.null(rows$legend) && is.null(style$point_colors)) {
    style$point_colors <- "black"
  }
  categories <- category_part(fit, style, fit$model$score_scale)
  map_scene(list(rows, categories), style, "Biplot")
}

nlpca_scree <- function(fit, style) {
  model <- fit$model
  total <- if (!is_passive(fit)) sum(model$explained) / sum(model$share)
  if (model$options$rotation != "none") {
    style$remark <- "Before rotation."
  }
  scree_scene(fit$evals, fit$ndim, "Eigenvalue", style, fit$evals / total)
}

nlpca_categories <- function(fit, style) {
  if (length(style$dims) == 1L) {
    points <- category_table(fit, style, fit$model$scale)
    return(ranking_scene(
      points$x, points$text, style, "categories", main = "Categories",
      xlab = style$titles[[1L]]
    ))
  }
  has_arrows <- !inherits(fit, "wynn_homals")
  if (has_arrows && is.null(style$top) && length(style$variables) > 12L) {
    # Categories and arrows share the room for labels.
    names <- variable_captions(fit$model, style$variables, style$width)
    room <- most_letters / 2 / mean(nchar(names))
    style$top <- min(most_labelled, ceiling(room))
  }
  categories <- category_part(fit, style, fit$model$scale)
  arrows <- if (has_arrows) {
    joint_arrows(fit$model, categories$points, style)
  }
  map_scene(list(categories, arrows), style, "Joint Plot")
}

# The category points of the chosen variables, with a colour per variable. An
# ordered variable with many values is a line, which only its end names.
category_table <- function(fit, style, scale) {
  model <- fit$model
  count <- length(model$names)
  colors <- style$point_colors
  colors <- rep_len(if (is.null(colors)) group_colors else colors, count)
  levels <- rep_len(model$options$levels, count)
  table <- do.call(rbind, lapply(style$variables, function(j) {
    points <- model$points[[j]][, style$dims, drop = FALSE] * scale
    values <- model$categories[[j]]
    is_line <- levels[j] != "nominal" & !is.na(values) &
      sum(!is.na(values)) > most_ticks
    inner <- which(is_line)
    kept <- sort(unique(c(
      which(!is_line), inner[round(seq(1, length(inner), length.out = 200L))]
    )))
    # A category stands out by its distance, if its variable fits well.
    squares <- rowSums(points^2)
    typical <- max(squares[!is.na(values)], .Machine$double.xmin)
    data.frame(
      x = points[kept, 1L], y = points[kept, ncol(points)], variable = j,
      category = category_captions(model, j, values[kept]), color = colors[j],
      pch = c(16, 17, 15, 18)[(j - 1L) %% 4L + 1L], is_line = is_line[kept],
      importance = sum(fit$vaf[j, style$dims]) *
        pmin(squares[kept] / typical, 1)
    )
  }))
  table$text <- joined_captions(
    model$names[table$variable], table$category, ".", style$width
  )
  table
}

category_part <- function(fit, style, scale) {
  points <- category_table(fit, style, scale)
  line <- points[points$is_line, ]
  is_end <- !duplicated(points[c("variable", "is_line")], fromLast = TRUE)
  # In a joint plot, an arrow names it instead.
  is_end <- is_end & (inherits(fit, "wynn_homals") || all(points$is_line))
  part <- point_part(points[!points$is_line | is_end, ], style, "categories")
  part$points <- cbind(points$x, points$y)
  part$layers <- c(list(marks(
    "path", line$x, line$y, color = line$color, part = line$variable
  )), part$layers)
  part
}

# As in Gifi, the loadings of the columns that have an order, times `expand`.
# If that was not given, the longest reaches as far as the categories do.
joint_arrows <- function(model, points, style) {
  check_expand(style$expand)
  levels <- rep_len(model$options$levels, length(model$names))
  style$variables <- intersect(style$variables, which(levels != "nominal"))
  if (length(style$variables) == 0L) {
    return(NULL)
  }
  tips <- chosen_loadings(model, style)
  reach <- function(x) sqrt(max(rowSums(x^2), .Machine$double.xmin))
  stretch <- style$expand
  if (isTRUE(style$fits_arrows)) {
    stretch <- signif(reach(points) / reach(tips), 2L)
  }
  arrows <- arrow_part(tips * stretch, style, "grey25")
  arrows$note <- c(arrows$note, sprintf("Arrows: loadings times %g.", stretch))
  arrows
}
