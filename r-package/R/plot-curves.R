# Plots of eigenvalues, smoothing and convergence.

# The first `kept` values are filled. Any `shares` label them.
scree_scene <- function(values, kept, ylab, style, shares = NULL) {
  most <- if (is.null(style$top)) max(30L, kept) else max(1L, style$top)
  at <- seq_len(min(length(values), most))
  shown <- values[at]
  color <- c(style$line_colors, main_color)[1L]
  labelled <- if (length(shares) > 0L) utils::head(at, min(kept, 10L))
  scene(
    curve_marks(at, shown, ifelse(at <= kept, 19, 21), color = color),
    main = "Scree Plot", xlab = "Dimension", ylab = ylab,
    xlim = c(0.7, max(at) + 0.3), ylim = c(min(0, shown), 1.06 * max(shown)),
    x_ticks = whole_ticks(at),
    labels = label_marks(
      labelled, shown[labelled],
      sprintf("%.1f%%", 100 * shares[labelled]), "grey20", 0.8
    ),
    note = c(
      if (kept < length(at)) "Filled: the fit's dimensions.", style$remark,
      selection_note(at, length(values), "dimensions", "Shown")
    )
  )
}

smooth_scene <- function(fit, style) {
  path <- fit$smooth.cv
  if (is.null(path)) {
    fail("plot.type 'smooth' needs a fit with smooth = \"auto\"")
  }
  path <- path[order(path$smooth), ]
  at <- seq_len(nrow(path))
  legend <- legend_of(
    c("held-out rows", "fitted rows", "chosen"),
    c(c(style$line_colors, main_color)[1L], "grey45", accent_color),
    c(19, 21, NA), 1:3
  )
  curve <- function(k, shares) {
    curve_marks(
      at, 100 * shares, legend$pch[k], color = legend$color[k], lty = k,
      key = legend$key[k], part = k
    )
  }
  chosen <- rules(
    x = which.min(abs(path$smooth - max(fit$smooth))), lty = 3, lwd = 1.5,
    color = accent_color, key = "chosen"
  )
  scene(
    c(list(chosen), curve(2L, path$training), curve(1L, path$test)),
    main = "Choice of smooth", xlab = "smooth (0 is unsmoothed)",
    ylab = "Variance accounted for (%)", legend = legend,
    x_ticks = ticks(at, prettyNum(signif(path$smooth, 2)), named = TRUE)
  )
}

# Ticks for values that differ only beyond R's seven digits.
exact_ticks <- function(values) {
  at <- pretty(values)
  at <- at[at >= min(values) & at <= max(values)]
  if (anyDuplicated(signif(at, 7L))) {
    ticks(at, format(at, digits = 15L))
  }
}

convergence_figure <- function(fit, style) {
  trace <- fit$trace
  if (NROW(trace) == 0L) {
    fail("this fit took no iterations, so it has no convergence to plot")
  }
  panel <- function(y, ...) {
    scene(
      curve_marks(
        trace$iteration, y, ifelse(trace$accepted, 16, 4), size = 0.7,
        color = c(style$line_colors, main_color)[1L]
      ),
      xlab = "Evaluation", x_ticks = whole_ticks(trace$iteration), ...,
      note = if (!all(trace$accepted)) "Crosses are rejected trials."
    )
  }
  powers <- log10(pmax(trace$step, 1e-16))
  limits <- c(floor(min(powers)), ceiling(max(powers)))
  at <- unique(round(pretty(limits)))
  figure(list(
    panel(trace$loss, main = "Loss", y_ticks = exact_ticks(trace$loss)),
    panel(
      powers, main = "Step norm", ylim = limits,
      y_ticks = ticks(at, sprintf("%g", 10^at))
    )
  ))
}
