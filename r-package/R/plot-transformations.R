# A panel for each variable, of its quantifications against its categories.

most_ticks <- 12L

transformations_figure <- function(fit, style) {
  model <- fit$model
  steps <- per_column(style$steps, model$names, "stepvec", NA)
  titles <- variable_captions(model, width = style$width)
  remark <- NULL
  if (style$is_one_page && anyNA(style$panels)) {
    style$variables <- utils::head(style$variables, panels_that_fit(titles))
    if (length(style$variables) < length(titles)) {
      remark <- sprintf(
        "Shown: the first %d of %d variables; var.subset chooses others.",
        length(style$variables), length(titles)
      )
    }
  }
  grid <- if (anyNA(style$panels)) {
    grDevices::n2mfrow(min(length(style$variables), 9L))
  } else {
    rep_len(check_numbers(style$panels, "max.plot.array"), 2L)
  }
  is_homals <- inherits(fit, "wynn_homals")
  colors <- if (is.null(style$line_colors)) group_colors else style$line_colors
  legend <- legend_of(
    paste("Dimension", style$dims), rep_len(colors, length(style$dims)),
    rep_len(c(16, 17, 15, 18), length(style$dims))
  )
  figure(lapply(style$variables, function(j) {
    curves <- if (is_homals) {
      model$points[[j]][, style$dims, drop = FALSE]
    } else {
      model$quantifications[[j]][, 1L, drop = FALSE]
    }
    panel <- transformation_scene(
      model, j, curves * model$scale, steps[j], legend, style
    )
    panel$note <- c(panel$note, remark)
    c(panel, list(
      main = titles[j], xlab = "Observed", ylab = "Transformed",
      legend = if (ncol(curves) > 1L) legend
    ))
  }), grid)
}

# A ggplot has one page, with room for a row of titles of about 70 characters.
panels_that_fit <- function(titles) {
  min(max(70L %/% max(nchar(titles), 1L), 3L), 5L)^2
}

transformation_scene <- function(model, j, curves, step, legend, style) {
  observed <- !is.na(model$categories[[j]])
  axis <- category_axis(model, j, curves[observed, 1L], style)
  if (is.na(step) && !axis$is_nominal) {
    step <- column_option(model, "degrees", j) <= 0 &
      column_option(model, "levels", j) != "numeric"
  }
  if (ncol(curves) == 1L) {
    legend$key <- NA
  }
  layers <- lapply(seq_len(ncol(curves)), function(s) {
    transformation_marks(
      axis, curves[observed, s], curves[!observed, s], step, legend, s
    )
  })
  scene(
    c(list(if (axis$is_nominal) rules(y = 0)), do.call(c, layers)),
    x_ticks = axis$ticks, xlim = axis$limits, labels = axis$labels,
    ylim = padded(c(curves, if (axis$is_nominal) 0), 0.04),
    note = if (!all(observed)) "Dotted levels are the missing values."
  )
}

column_option <- function(model, name, j) {
  rep_len(model$options[[name]], j)[j]
}

# Curve s of a panel. If `step` is NA, no line joins its points.
transformation_marks <- function(axis, heights, missing, step, legend, s) {
  draw <- function(kind, x, y, ...) {
    marks(
      kind, x, y, color = legend$color[s], pch = legend$pch[s], part = s, ...
    )
  }
  # No more points than a page can show.
  count <- length(heights)
  shown <- order(axis$at)[unique(round(seq(1, count, length.out = 2000L)))]
  x <- axis$at[shown]
  y <- heights[shown]
  path <- draw("path", x, y, lwd = 1.3, key = legend$key[s], primary = TRUE)
  list(
    # The missing category has no place on the axis.
    draw("rules", NA_real_, unique(missing), lty = 3),
    if (!is.na(step)) (if (step) as_steps(path) else path),
    if (axis$is_nominal && s == 1L) draw("segments", x, y, yend = 0),
    if (axis$is_nominal || count <= most_ticks) {
      draw("points", x, y, size = 0.9, key = legend$key[s], primary = TRUE)
    }
  )
}

# Where the observed categories of column j stand on the x axis.
category_axis <- function(model, j, heights, style) {
  values <- model$categories[[j]]
  values <- values[!is.na(values)]
  count <- length(values)
  has_text <- !is.null(model$labels[[j]])
  is_named <- has_text | !is.na(value_labels(model, j, values[1L])) |
    length(model$reading$value_labels[[j]]) > 0L
  is_nominal <- column_option(model, "levels", j) == "nominal" &
    (has_text | count <= most_ticks | column_option(model, "degrees", j) < 0)
  names <- function(at) {
    shorten(category_captions(model, j, values[at]), floor(0.6 * style$width))
  }
  axis <- if (count <= most_ticks && (is_named || is_nominal)) {
    at <- seq_len(count)
    list(
      at = at, ticks = ticks(at, names(at), TRUE), limits = c(0.6, count + 0.4)
    )
  } else if (is_nominal) {
    sorted_axis(heights, names, style)
  } else if (is_named) {
    spaced <- seq(min(values), max(values), length.out = 5L)
    at <- unique(vapply(spaced, function(x) which.min(abs(values - x)), 0L))
    list(
      at = values, ticks = ticks(values[at], names(at), TRUE),
      limits = padded(values, 0.04)
    )
  } else {
    is_scale <- count <= most_ticks && all(diff(values) == 1)
    list(at = values, ticks = if (is_scale) ticks(values))
  }
  c(axis, list(is_nominal = is_nominal))
}

# Too many names for the axis: they are sorted, and the extremes are labelled.
sorted_axis <- function(heights, names, style) {
  at <- rank(heights, ties.method = "first")
  chosen <- leading(abs(at - mean(at)), style$top, 0L, 6L)
  list(
    at = at, ticks = ticks(double()), limits = padded(at, 0.04),
    labels = label_marks(
      at[chosen], heights[chosen], names(chosen), "grey20", 0.75
    )
  )
}
