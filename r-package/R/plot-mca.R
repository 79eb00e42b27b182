# The plots of multiple correspondence analysis, in principal coordinates.

# nolint start: object_name_linter. As in the other plot methods.
plot.wynn_mca <- function(x, type = "categories", dims = c(1, 2), ...,
                          group = NULL, top = NULL, label.width = 30,
                          correction = "none") {
  check_format(x$model$format)
  plots <- list(
    categories = mca_category_scene, rows = mca_row_scene,
    biplot = mca_biplot_scene, variables = mca_variable_scene,
    contributions = mca_contribution_scene, screeplot = mca_scree_scene
  )
  type <- match_choice(type, names(plots), "type")
  frame <- frame_of(list(...))
  style <- style_of(top, label.width, group)
  refuse_group(style, type, c("rows", "biplot"))
  if (missing(dims)) {
    dims <- if (type == "contributions") 1L
  }
  counts <- switch(type, biplot = 2L, contributions = seq_len(x$ndim), 1:2)
  style$dims <- check_dims(dims, x$ndim, "dims", type, counts)
  style$inertia <- mca_inertia(x, correction)
  shares <- c(style$inertia[, 2L] / 100, double(x$ndim))
  style$titles <- dimension_titles(style$dims, shares)
  picture <- plots[[type]](x, style)
  picture$note <- c(picture$note, attr(style$inertia, "note"))
  present(picture, frame, x)
}
# nolint end

mca_inertia <- function(fit, correction) {
  fields <- c(none = "eig", benzecri = "benzecri", greenacre = "greenacre")
  correction <- match_choice(correction, names(fields), "correction")
  inertia <- fit[[fields[[correction]]]]
  if (is.null(inertia)) {
    fail("this fit lacks the correction '", correction, "'; give another")
  }
  structure(inertia, note = switch(correction,
    benzecri = "Percentages with Benzecri's correction.",
    greenacre = "Percentages with Greenacre's correction."
  ))
}

# A category is named with its variable unless its own name is telling.
mca_captions <- function(categories, width) {
  labels <- categories$category
  is_vague <- labels %in% labels[duplicated(labels, incomparables = NA)] |
    !is.na(suppressWarnings(as.double(labels))) | labels %in% c(TRUE, FALSE)
  is_joined <- categories$variable %in% categories$variable[is_vague] |
    is.na(labels)
  labels[is.na(labels)] <- "missing"
  captions <- shorten(labels, width)
  if (any(is_joined)) {
    captions[is_joined] <- joined_captions(
      categories$variable[is_joined], labels[is_joined], ": ", width
    )
  }
  stats::setNames(captions, rownames(categories))
}

# Each category's share of the inertia of the dimensions, in percent.
mca_contributions <- function(fit, dims) {
  eigenvalues <- fit$eig[dims, 1L]
  c(fit$var$contrib[, dims, drop = FALSE] %*% eigenvalues) / sum(eigenvalues)
}

# The active categories rank by contribution, and the supplementary ones among
# them by test value; the cube thins those, which crowd the centre. Up to six
# variables have a colour each.
mca_points <- function(fit, style) {
  dims <- style$dims
  extra <- fit[["quali.sup"]]
  coord <- rbind(fit$var$coord, extra$coord)[, dims, drop = FALSE]
  standing <- function(x) (rank(x, ties.method = "first") - 0.5) / length(x)
  tests <- if (!is.null(extra$v.test)) extra$v.test[, dims, drop = FALSE]
  categories <- fit$categories[rownames(coord), ]
  variables <- unique(categories$variable[categories$role == "active"])
  is_few <- length(variables) <= 6L && is.null(style$has_rows)
  keys <- if (is_few) shorten(variables, style$width) else "active"
  legend <- legend_of(
    make.unique(c(keys, "supplementary")),
    c(group_colors[seq_along(keys)], "black"),
    c(rep_len(c(16, 17, 15, 18), length(keys)), 1)
  )
  index <- if (is_few) match(categories$variable, variables) else 1L
  index <- ifelse(categories$role == "active", index, nrow(legend))
  structure(data.frame(
    x = coord[, 1L], y = coord[, length(dims)], legend[index, ], index = index,
    text = mca_captions(categories, style$width), row.names = NULL,
    importance = c(
      standing(mca_contributions(fit, dims)),
      if (!is.null(tests)) standing(rowSums(tests^2))^3
    )
  ), legend = if (max(index) > 1L) legend[seq_len(max(index)), ])
}

mca_category_scene <- function(fit, style) {
  points <- mca_points(fit, style)
  legend <- attr(points, "legend")
  if (length(style$dims) == 1L) {
    groups <- if (!is.null(legend)) list(index = points$index, legend = legend)
    return(ranking_scene(
      points$x, points$text, style, "categories", groups, main = "Categories",
      xlab = style$titles[[1L]], importance = points$importance
    ))
  }
  part <- point_part(points, style, "categories", legend)
  map_scene(list(part), style, "Categories")
}

# The active rows, and a `group` for all rows cut down to them.
mca_rows <- function(fit, style) {
  coord <- require_mca_rows(fit, "this plot")$ind$coord
  active <- setdiff(seq_len(nrow(fit$call$X)), fit$call[["ind.sup"]])
  if (length(style$group) == nrow(fit$call$X)) {
    style$group <- style$group[active]
  }
  style$data <- fit$call$X[active, , drop = FALSE]
  list(coord = coord[, style$dims, drop = FALSE], style = style)
}

mca_row_scene <- function(fit, style) {
  rows <- mca_rows(fit, style)
  replace(objects_scene(rows$coord, rows$style), "main", "Rows")
}

mca_biplot_scene <- function(fit, style) {
  style$row_grey <- "grey72"
  rows <- mca_rows(fit, style)
  rows <- row_part(rows$coord, rows$style)
  style$has_rows <- TRUE
  points <- mca_points(fit, style)
  legend <- attr(points, "legend")
  if (!is.null(rows$legend)) {
    points$color <- "black"
    legend <- NULL
  }
  categories <- point_part(points, style, "categories", legend)
  map_scene(list(rows, categories), style, "Biplot")
}

# Squared correlation ratios, and for numbers squared correlations.
mca_variable_scene <- function(fit, style) {
  parts <- list(
    active = fit$var$eta2, supplementary = fit[["quali.sup"]]$eta2,
    numeric = fit[["quanti.sup"]]$coord^2
  )
  parts <- parts[lengths(parts) > 0L]
  eta2 <- do.call(rbind, parts)[, style$dims, drop = FALSE]
  names <- variable_captions(
    fit$model, match(rownames(eta2), fit$model$names), style$width
  )
  roles <- factor(rep(names(parts), vapply(parts, nrow, 0L)), names(parts))
  groups <- groups_of(roles, nrow(eta2), "variables", style)
  remark <- "Axes: the share of a dimension that a variable explains."
  legend <- if (length(parts) > 1L) groups$legend
  if (ncol(eta2) == 1L) {
    return(ranking_scene(
      eta2[, 1L], names, style, "variables", if (!is.null(legend)) groups,
      main = "Variables", xlab = style$titles[[1L]], remark = remark
    ))
  }
  # Those that explain little lie in a heap at the origin.
  style$top <- c(style$top, if (nrow(eta2) > 25L) 20L)[1L]
  part <- point_part(data.frame(
    x = eta2[, 1L], y = eta2[, 2L], groups$legend[groups$index, ], text = names,
    importance = rowSums(eta2), row.names = NULL
  ), style, "variables", legend)
  part$note <- c(remark, part$note)
  map_scene(list(part), style, "Variables")
}

mca_contribution_scene <- function(fit, style) {
  shares <- mca_contributions(fit, style$dims)
  categories <- fit$categories[rownames(fit$var$coord), ]
  style$top <- c(style$top, 30L)[1L]
  ranking_scene(
    shares, mca_captions(categories, style$width), style, "categories",
    main = "Contributions", reference = 100 / length(shares),
    xlab = paste("Percent of", paste(style$titles, collapse = " and ")),
    remark = "Dashed: the average."
  )
}

mca_scree_scene <- function(fit, style) {
  inertia <- style$inertia
  is_raw <- is.null(attr(inertia, "note"))
  name <- if (is_raw) "Eigenvalue" else "Adjusted inertia"
  scree_scene(
    inertia[, 1L], min(fit$ndim, nrow(inertia)), name, style,
    inertia[, 2L] / 100
  )
}
