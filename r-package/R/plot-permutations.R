# The plots of the permutation tests: what was observed, against chance.

# The observed values are filled where they pass the test.
test_legend <- function(passed, failed) {
  legend_of(
    c(passed, failed, "permuted data"), c(main_color, main_color, accent_color),
    c(19, 21, 18)
  )
}

plot.wynn_ndim <- function(x, ...) {
  table <- x$table
  at <- table$dimension
  legend <- test_legend("kept", "not kept")
  limit <- if (x$min_eigenvalue > 0) x$min_eigenvalue
  picture <- scene(
    list(
      rules(y = limit, color = "grey50", lty = 3),
      marks("path", at, table$null, color = accent_color, lty = 2),
      marks(
        "segments", at, table$lower, yend = table$upper, color = accent_color,
        lwd = 2
      ),
      keyed_marks("points", at, table$null, 3L, legend),
      marks("path", at, table$eigenvalue, lwd = 1.3, primary = TRUE),
      keyed_marks(
        "points", at, table$eigenvalue, 2L - table$kept, legend,
        part = 2L - table$kept, primary = TRUE
      )
    ),
    main = sprintf("Keep %d dimension%s", x$ndim, if (x$ndim == 1) "" else "s"),
    xlab = "Dimension", ylab = "Eigenvalue", legend = legend,
    x_ticks = whole_ticks(at), xlim = c(0.7, max(at) + 0.3),
    ylim = c(0, 1.05 * max(table$eigenvalue, table$upper, limit)),
    note = c(
      sprintf(
        "Bars: %g%% to %g%% of %d permutations.", 100 * x$alpha,
        100 * (1 - x$alpha), x$replicates
      ),
      if (!is.null(limit)) "Dotted: the least eigenvalue to keep."
    )
  )
  present(picture, frame_of(list(...)), x)
}

# nolint start: object_name_linter. As in the other plot methods.
plot.wynn_permutation <- function(x, ..., top = NULL, label.width = 30) {
  style <- style_of(top, label.width)
  needed <- c("variable", "vaf", "null", "lower", "upper", "significant")
  if (!all(needed %in% names(x)) || nrow(x) == 0L) {
    fail("x must keep the columns ", quoted(needed, Inf), " and some rows")
  }
  names <- frame_captions(x, style$width)
  # Of too many, those that fit worst are the ones to see.
  chosen <- listed(-x$vaf, style$top)
  chosen <- chosen[order(-x$vaf[chosen])]
  rows <- x[chosen, ]
  at <- -seq_along(chosen)
  legend <- test_legend("significant", "not significant")
  picture <- list_scene(
    list(
      marks(
        "segments", rows$lower, at, rows$upper, color = accent_color, lwd = 2
      ),
      keyed_marks("points", rows$null, at, 3L, legend),
      keyed_marks(
        "points", rows$vaf, at, 2L - rows$significant, legend,
        part = 2L - rows$significant, primary = TRUE
      )
    ),
    names[chosen], main = "Fit of Each Variable", legend = legend,
    xlab = "Variance accounted for", xlim = c(0, max(rows$vaf, rows$upper)),
    note = if (length(chosen) < nrow(x)) {
      sprintf("Shown: the %d of %d that fit worst.", length(chosen), nrow(x))
    }
  )
  present(picture, frame_of(list(...)), x)
}
# nolint end
