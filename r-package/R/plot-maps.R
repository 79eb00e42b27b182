# Plots in the plane of two dimensions, put together from parts: rows, arrows
# and named points. A part has points that the frame must hold, layers, and
# perhaps labels, an image, a legend and a note.

# What every plot reads, with the defaults of those that no argument sets.
style_of <- function(top, width, group = NULL, ...) {
  defaults <- list(score_size = 0.8, label_size = 0.8, expand = 1)
  given <- c(check_labelling(top, width), list(group = group, ...))
  utils::modifyList(defaults, given[!vapply(given, is.null, NA)])
}

# Axis titles, with the percentage of each dimension if there are `shares`.
dimension_titles <- function(dims, shares = NULL, noun = "Dimension") {
  lapply(dims, function(s) {
    share <- if (length(shares) > 0L) sprintf(" (%.1f%%)", 100 * shares[[s]])
    structure(paste0(noun, " ", s, share), share = share)
  })
}

# `counts` are the numbers of dimensions that the plot can show.
check_dims <- function(dims, ndim, name, type, counts = 1:2) {
  dims <- if (is.null(dims)) seq_len(min(2, ndim)) else dims
  if (!is.numeric(dims) || !all(dims %in% seq_len(ndim)) ||
        anyDuplicated(dims)) {
    fail(name, " must be among the fit's dimensions, 1 to ", ndim)
  }
  if (!length(dims) %in% counts) {
    fail(
      "the plot '", type, "' needs ", if (1L %in% counts) "one or ",
      "two dimensions; give them in ", name,
      if (ndim < 2L) ", from a fit that has two or more"
    )
  }
  dims
}

padded <- function(values, share) {
  limits <- range(values)
  limits + c(-1, 1) * if (diff(limits) > 0) share * diff(limits) else 1
}

map_scene <- function(parts, style, title) {
  field <- function(name) lapply(parts, `[[`, name)
  first <- function(name) Find(Negate(is.null), field(name))
  points <- do.call(rbind, c(list(c(0, 0)), field("points")))
  labels <- do.call(rbind, field("labels"))
  if (sum(nchar(labels$text)) > most_letters) {
    labels$size <- 0.85 * labels$size
  }
  scene(
    c(
      list(rules(x = 0, lty = 2), rules(y = 0, lty = 2)),
      do.call(c, field("layers"))
    ),
    main = title, xlab = style$titles[[1L]], ylab = style$titles[[2L]], asp = 1,
    xlim = padded(points[, 1L], 0.1), ylim = padded(points[, 2L], 0.1),
    labels = labels, image = first("image"),
    legend = first("legend"), note = unlist(field("note"))
  )
}

# `tips` has a named row for each variable. Those without a label are faint.
arrow_part <- function(tips, style, color = main_color, groups = NULL) {
  count <- nrow(tips)
  ranked <- labelled(rowSums(tips^2), rownames(tips), style$top)
  chosen <- sort(ranked)
  color <- if (is.null(style$loading_color)) color else style$loading_color
  colors <- rep_len(row_colors(color, groups, NULL), count)
  is_faint <- !seq_len(count) %in% chosen & length(chosen) > 0L
  arrows <- function(at, ...) {
    marks(
      "arrows", double(length(at)), 0, tips[at, 1L], tips[at, 2L],
      key = c(groups$legend$key[groups$index[at]], NA)[seq_along(at)], ...
    )
  }
  faint <- which(is_faint)
  strong <- which(!is_faint)
  if (!is.null(groups)) {
    groups$legend[c("pch", "lty")] <- list(NA, 1)
  }
  list(
    points = tips, legend = groups$legend,
    layers = list(
      arrows(
        faint, lwd = 0.5, size = 0.6,
        color = if (is.null(groups)) faint_color else colors[faint]
      ),
      arrows(
        strong, color = colors[strong], lwd = 1.1,
        size = c(style$head_size, 1)[1L], primary = is.null(style$has_rows),
        part = c(groups$index[strong], 1)[seq_along(strong)]
      )
    ),
    labels = label_marks(
      tips[chosen, 1L], tips[chosen, 2L], rownames(tips)[chosen],
      colors[chosen], style$label_size, rank = match(chosen, ranked)
    ),
    note = selection_note(chosen, count, "variables")
  )
}

# `points` is a data frame of x, y, text, color, pch and importance, and
# perhaps key. Those without a label are faint, or among rows left out.
point_part <- function(points, style, things, legend = NULL) {
  ranked <- labelled(points$importance, points$text, style$top)
  is_faint <- !seq_len(nrow(points)) %in% ranked & length(ranked) > 0L
  draw <- function(rows, ...) {
    marks("points", rows$x, rows$y, pch = rows$pch, ...)
  }
  is_alone <- is.null(style$has_rows)
  strong <- points[!is_faint, ]
  chosen <- points[ranked, ]
  list(
    points = cbind(points$x, points$y), legend = legend,
    layers = list(
      draw(points[is_faint & is_alone, ], color = faint_color, size = 0.6),
      draw(
        strong, color = strong$color, size = 0.85,
        key = if (is.null(legend)) NA else strong$key,
        part = if (is.null(legend)) 1 else match(strong$key, legend$key),
        primary = is_alone
      )
    ),
    labels = label_marks(
      chosen$x, chosen$y, chosen$text, chosen$color, style$label_size,
      rank = 1e3 + seq_along(ranked)
    ),
    note = selection_note(
      ranked, nrow(points), things, if (is_alone) "Labelled" else "Shown"
    )
  )
}

# Arrows for two dimensions, and bars for one.
loadings_scene <- function(loadings, style) {
  groups <- groups_of(style$group, nrow(loadings), "variables", style)
  if (ncol(loadings) == 2L) {
    part <- arrow_part(loadings, style, groups = groups)
    return(map_scene(list(part), style, "Loadings Plot"))
  }
  style$color <- style$loading_color
  ranking_scene(
    loadings[, 1L], rownames(loadings), style, "variables", groups,
    main = "Loadings Plot", xlab = paste("Loading on", style$titles[[1L]])
  )
}

objects_scene <- function(scores, style) {
  if (ncol(scores) == 1L) {
    return(score_histogram(scores[, 1L], style))
  }
  style$top_rows <- style$top
  map_scene(list(row_part(scores, style)), style, "Object Scores")
}

# The arguments of stats::biplot() that wynn's biplots take too.
biplot_arguments <- c("xlabs", "ylabs", "var.axes", "arrow.len", "expand")

# Moves them from the frame to the style, with a pair each of col and cex.
with_biplot_arguments <- function(style, frame) {
  pair <- function(name) if (!is.null(frame[[name]])) rep_len(frame[[name]], 2L)
  given <- list(
    row_names = frame[["xlabs"]], variable_names = frame[["ylabs"]],
    names_rows = if (!is.null(frame[["xlabs"]])) TRUE,
    has_arrows = frame[["var.axes"]], expand = frame[["expand"]],
    head_size = frame[["arrow.len"]] / 0.07, score_color = pair("col")[1L],
    loading_color = pair("col")[2L], score_size = pair("cex")[1L],
    label_size = pair("cex")[2L]
  )
  style[names(given)[lengths(given) > 0L]] <- given[lengths(given) > 0L]
  frame[c(biplot_arguments, "col", "cex")] <- NULL
  list(style = style, frame = frame)
}

check_expand <- function(expand) {
  if (!is.numeric(expand) || length(expand) != 1L || !is.finite(expand)) {
    fail("expand must be one finite number")
  }
  expand
}

# The longest arrow reaches as far as nearly all the rows do.
biplot_scene <- function(scores, loadings, style) {
  renamed <- function(x, names, argument) {
    if (!is.null(names) && length(names) != nrow(x)) {
      fail(argument, " must have ", nrow(x), " labels")
    }
    if (is.null(names)) x else with_names(x, paste(names), NULL)
  }
  rows <- row_part(renamed(scores, style$row_names, "xlabs"), style)
  loadings <- renamed(loadings, style$variable_names, "ylabs")
  reach <- stats::quantile(sqrt(rowSums(rows$points^2)), 0.99, names = FALSE)
  longest <- sqrt(max(rowSums(loadings^2)))
  stretch <- if (reach > 0 && longest > 0) reach / longest else 1
  stretch <- signif(stretch, 2L) * check_expand(style$expand)
  style$has_rows <- TRUE
  color <- if (is.null(rows$legend)) main_color else "black"
  arrows <- arrow_part(loadings * stretch, style, color)
  arrows$note <- c(sprintf("Arrows: loadings times %g.", stretch), arrows$note)
  if (isFALSE(style$has_arrows)) {
    arrows$layers <- NULL
  }
  # The faint arrows go under the rows, or they would hide the groups' means.
  rows$layers <- c(arrows$layers[1L], rows$layers)
  arrows$layers <- arrows$layers[-1L]
  map_scene(list(rows, arrows), style, "Biplot")
}
