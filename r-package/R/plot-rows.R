# The rows of a map: as points, as a density, and by group.

most_points <- 3000L
most_named_rows <- 40L
most_groups <- 20L
density_cells <- 160L

# Reads `group`, which has a value for each of `count` things or names a column
# of `data`. Gives the legend, and each thing's place in it.
groups_of <- function(group, count, things, style, data = NULL) {
  if (is.null(group)) {
    return(NULL)
  }
  title <- NULL
  group <- from_arrow(group, "group")
  if (is.character(group) && isTRUE(group %in% colnames(data))) {
    title <- shorten(group, style$width)
    group <- if (is.list(data)) data[[group]] else data[, group]
  }
  if (!is.atomic(group) || length(group) != count) {
    fail(
      "group must have one value for each of the ", count, " ", things,
      if (!is.null(data)) ", or name a column of the fit's data"
    )
  }
  color_groups(as_group(group), title, style$width)
}

color_groups <- function(group, title, width) {
  keys <- shorten(levels(group), width)
  if (length(keys) > most_groups) {
    fail(
      "group has ", length(keys), " values, too many to tell apart; merge ",
      "them into at most ", most_groups
    )
  }
  colors <- if (is.ordered(group) && length(keys) > 2L) {
    utils::head(grDevices::hcl.colors(length(keys) + 1L, "viridis"), -1L)
  } else {
    rep_len(group_colors, length(keys))
  }
  index <- as.integer(group)
  if (anyNA(index)) {
    keys <- make.unique(c(keys, "missing"))
    colors <- c(colors, "#999999")
    index[is.na(index)] <- length(keys)
  }
  shapes <- rep_len(c(16, 17, 15, 18), length(keys))
  list(index = index, legend = legend_of(keys, colors, shapes, title = title))
}

# A number with many values is cut into fifths.
as_group <- function(group) {
  labels <- attr(group, "labels", exact = TRUE)
  if (!is.null(labels)) {
    group <- factor(replace(as.vector(unclass(group)), is.na(group), NA))
    named <- names(labels)[match(levels(group), labels)]
    levels(group) <- ifelse(is.na(named), levels(group), named)
  }
  if (is.numeric(group) && length(unique(stats::na.omit(group))) > 10L) {
    breaks <- unique(stats::quantile(group, 0:5 / 5, na.rm = TRUE, type = 1))
    return(droplevels(cut(
      group, breaks, include.lowest = TRUE, dig.lab = 6, ordered_result = TRUE
    )))
  }
  factor(group, exclude = c(NA, if (is.numeric(group)) NaN))
}

# Marks in the colour and shape of their groups, which are places in `legend`.
keyed_marks <- function(kind, x, y, index, legend, alpha = 1, ...) {
  colors <- grDevices::adjustcolor(legend$color, alpha)
  marks(
    kind, x, y, color = colors[index], pch = legend$pch[index],
    key = legend$key[index], ...
  )
}

# The part of a map that shows rows: its points, layers, labels, image, legend
# and note.
row_part <- function(scores, style) {
  groups <- groups_of(style$group, nrow(scores), "rows", style, style$data)
  names <- rownames(scores)
  if (is.null(names)) {
    names <- as.character(seq_len(nrow(scores)))
  }
  kept <- is.finite(rowSums(scores))
  colors <- style$score_color
  if (length(colors) > 1L) {
    colors <- rep_len(colors, nrow(scores))[kept]
  }
  scores <- scores[kept, , drop = FALSE]
  groups$index <- groups$index[kept]
  part <- if (isTRUE(style$names_rows)) {
    named_rows(scores, names[kept], colors, groups, style)
  } else if (nrow(scores) > most_points && length(colors) <= 1L) {
    dense_rows(scores, c(colors, style$row_grey, "grey45")[1L], groups)
  } else {
    point_rows(scores, names[kept], colors, groups, style)
  }
  utils::modifyList(list(points = scores, legend = groups$legend), part)
}

row_colors <- function(colors, groups, fallback) {
  if (!is.null(groups$legend)) {
    return(groups$legend$color[groups$index])
  }
  if (is.null(colors)) fallback else colors
}

point_rows <- function(scores, names, colors, groups, style) {
  count <- nrow(scores)
  size <- style$score_size * min(1, max(0.55, (150 / count)^0.2))
  alpha <- min(0.9, max(0.4, (60 / count)^0.25))
  x <- scores[, 1L]
  y <- scores[, 2L]
  legend <- groups$legend
  layers <- if (is.null(legend)) {
    grey <- grDevices::adjustcolor(c(style$row_grey, "grey50")[1L], alpha)
    list(marks(
      "points", x, y, color = row_colors(colors, NULL, grey), size = size,
      primary = TRUE
    ))
  } else {
    c(list(keyed_marks(
      "points", x, y, groups$index, legend, alpha, size = size,
      part = groups$index, primary = TRUE
    )), group_means(scores, groups))
  }
  top <- if (!isFALSE(style$names_rows)) style$top_rows else 0
  chosen <- leading(x^2 + y^2, top, most_named_rows, 0L)
  ink <- rep_len(row_colors(colors, groups, "grey30"), count)
  list(
    layers = layers,
    labels = label_marks(
      x[chosen], y[chosen], shorten(names[chosen], style$width), ink[chosen],
      0.85 * style$label_size, rank = 1e6 + seq_along(chosen)
    ),
    note = c(
      if (!is.null(legend)) "Large symbols are the groups' means.",
      selection_note(chosen, count, "rows")
    )
  )
}

group_means <- function(scores, groups) {
  present <- sort(unique(groups$index))
  means <- rowsum(scores, groups$index) / tabulate(groups$index)[present]
  shapes <- groups$legend$pch[present]
  list(
    marks(
      "points", means[, 1L], means[, 2L], color = "white", size = 2.4,
      pch = shapes
    ),
    keyed_marks(
      "points", means[, 1L], means[, 2L], present, groups$legend, size = 1.8
    )
  )
}

# On request every name is drawn, at its place if there are too many to part.
named_rows <- function(scores, names, colors, groups, style) {
  if (nrow(scores) <= all_labelled) {
    style$top_rows <- Inf
    return(point_rows(scores, names, colors, groups, style))
  }
  list(layers = list(marks(
    "text", scores[, 1L], scores[, 2L], text = shorten(names, style$width),
    color = row_colors(colors, groups, "grey45"), size = style$score_size,
    key = c(groups$legend$key[groups$index], NA)[seq_len(nrow(scores))]
  )))
}

# A Gaussian kernel density on a grid over `limits`, in rows per cell. The
# bandwidth is `smooth` times Scott's, sd n^(-1/6).
density_grid <- function(scores, limits, smooth = 1) {
  cells <- seq_len(density_cells)
  axes <- lapply(1:2, function(k) {
    step <- diff(limits[[k]]) / density_cells
    width <- smooth * stats::sd(scores[, k]) * nrow(scores)^(-1 / 6) / step
    list(
      at = limits[[k]][1L] + (cells - 0.5) * step,
      cell = floor((scores[, k] - limits[[k]][1L]) / step) + 1,
      kernel = stats::dnorm(outer(cells, cells, "-"), sd = max(width, 1))
    )
  })
  cell <- axes[[1L]]$cell + density_cells * (axes[[2L]]$cell - 1)
  counts <- matrix(tabulate(cell, density_cells^2), density_cells)
  z <- axes[[1L]]$kernel %*% counts %*% axes[[2L]]$kernel
  list(x = axes[[1L]]$at, y = axes[[2L]]$at, z = z, at_rows = z[cell])
}

dense_rows <- function(scores, color, groups) {
  limits <- lapply(1:2, function(k) padded(scores[, k], 0.08))
  grid <- density_grid(scores, limits, 0.7)
  ramp <- grDevices::colorRampPalette(c("white", color))(256L)
  darkest <- if (is.null(groups$legend)) 210 else 150
  shades <- ramp[1 + round(darkest * sqrt(grid$z / max(grid$z)))]
  # The rows that the shading is too faint to show.
  lone <- utils::head(order(grid$at_rows), 300L)
  lone <- lone[grid$at_rows[lone] < 0.005 * max(grid$z)]
  part <- list(
    image = list(
      colors = t(matrix(shades, density_cells))[density_cells:1, ],
      x = limits[[1L]], y = limits[[2L]]
    ),
    layers = list(marks(
      "points", scores[lone, 1L], scores[lone, 2L], color = "grey60", size = 0.3
    )),
    note = sprintf(
      "Shading: the density of %s rows.", format(nrow(scores), big.mark = ",")
    )
  )
  if (!is.null(groups$legend)) {
    part$layers <- c(
      part$layers, group_outlines(scores, groups, limits),
      group_means(scores, groups)
    )
    part$note <- c(part$note, "Lines enclose half of a group, around its mean.")
  }
  part
}

# A group that is too small for a density is drawn as points.
group_outlines <- function(scores, groups, limits) {
  lapply(sort(unique(groups$index)), function(k) {
    rows <- scores[groups$index == k, , drop = FALSE]
    if (nrow(rows) < 50L) {
      return(keyed_marks(
        "points", rows[, 1L], rows[, 2L], k, groups$legend, size = 0.6
      ))
    }
    grid <- density_grid(rows, limits, 1.3)
    # Just under the median, which tied rows may share.
    level <- 0.999 * stats::median(grid$at_rows)
    lines <- grDevices::contourLines(grid$x, grid$y, grid$z, levels = level)
    x <- lapply(lines, `[[`, "x")
    keyed_marks(
      "path", unlist(x), unlist(lapply(lines, `[[`, "y")), k, groups$legend,
      lwd = 2, part = rep(seq_along(x), lengths(x))
    )
  })
}

# The scores of one dimension: a histogram, or a frequency polygon by group.
score_histogram <- function(scores, style) {
  groups <- groups_of(style$group, length(scores), "rows", style, style$data)
  kept <- is.finite(scores)
  breaks <- pretty(scores[kept], min(40, 2 * sum(kept)^(1 / 3)))
  count <- function(rows) {
    graphics::hist(scores[rows & kept], breaks, plot = FALSE)$counts
  }
  layers <- if (is.null(groups)) {
    list(histogram_bars(breaks, count(TRUE), c(style$score_color, main_color)))
  } else {
    lapply(sort(unique(groups$index[kept])), function(k) {
      counts <- count(groups$index == k)
      keyed_marks(
        "path", breaks[-1L] - diff(breaks) / 2, 100 * counts / sum(counts), k,
        groups$legend, lwd = 1.8
      )
    })
  }
  if (!is.null(groups)) {
    groups$legend[c("pch", "lty")] <- list(NA, 1)
  }
  scene(
    layers, main = "Object Scores", xlab = style$titles[[1L]],
    ylab = if (is.null(groups)) "Rows" else "Rows (% of the group)",
    legend = groups$legend
  )
}

histogram_bars <- function(breaks, counts, color) {
  gap <- 0.03 * diff(breaks)
  marks(
    "bars", breaks[-length(breaks)] + gap, 0, breaks[-1L] - gap, counts,
    color = color[1L], primary = TRUE
  )
}
