# Plots of transformations, eigenvalues and convergence.

plot_scree <- function(fit, style) {
  with_frame(
    graphics::plot, style,
    x = seq_along(fit$evals), y = fit$evals, type = "b", pch = 20,
    col = style$line_colors[1L], ylim = c(0, max(fit$evals)),
    main = "Scree Plot", xlab = "Dimension", ylab = "Eigenvalue"
  )
}

plot_smooth <- function(fit, style) {
  path <- fit$smooth.cv
  if (is.null(path)) {
    fail("plot.type 'smooth' needs a fit with smooth = \"auto\"")
  }
  path <- path[order(path$smooth), ]
  at <- seq_len(nrow(path))
  color <- style$line_colors[1L]
  with_frame(
    graphics::matplot, style,
    x = at, y = 100 * cbind(path$test, path$training), type = "b", lty = 1:2,
    pch = c(19, 1), col = color, xaxt = "n", main = "Choice of smooth",
    xlab = "smooth (0 is unsmoothed)", ylab = "Variance accounted for (%)"
  )
  graphics::axis(1L, at, prettyNum(signif(path$smooth, 2)), cex.axis = 0.8)
  graphics::abline(v = which.min(abs(path$smooth - max(fit$smooth))), lty = 3)
  graphics::legend(
    "topright", c("held-out rows", "fitted rows", "chosen"),
    lty = 1:3, pch = c(19, 1, NA), col = c(color, color, "black"), bg = "white"
  )
}

plot_convergence <- function(fit, style) {
  old <- graphics::par(mfrow = c(1L, 2L))
  on.exit(graphics::par(old))
  trace <- fit$trace
  panel <- function(y, ...) {
    with_frame(
      graphics::plot, style,
      x = trace$iteration, y = y, type = "o", cex = 0.6,
      pch = ifelse(trace$accepted, 19, 4), col = style$line_colors[1L],
      xlab = "Evaluation", ...
    )
  }
  panel(trace$loss, main = "Loss", ylab = "Loss")
  panel(pmax(trace$step, 1e-16), log = "y", main = "Step", ylab = "Step norm")
}

plot_transformations <- function(fit, style) {
  model <- fit$model
  steps <- per_column(style$steps, model$names, "stepvec", NA)
  is_smooth <- model$options$degrees > 0 | model$options$levels == "numeric"
  steps <- ifelse(is.na(steps), !is_smooth, steps)
  count <- length(style$variables)
  grid <- if (anyNA(style$panels)) {
    grDevices::n2mfrow(min(count, 9L))
  } else {
    rep_len(check_numbers(style$panels, "max.plot.array"), 2L)
  }
  old <- graphics::par(mfrow = grid, mar = c(4, 4, 2.5, 1))
  ask <- grDevices::devAskNewPage(
    count > prod(grid) && grDevices::dev.interactive()
  )
  on.exit({
    graphics::par(old)
    grDevices::devAskNewPage(ask)
  })
  for (j in style$variables) {
    curves <- if (inherits(fit, "wynn_homals")) {
      model$points[[j]][, style$dims, drop = FALSE]
    } else {
      model$quantifications[[j]][, 1L, drop = FALSE]
    }
    plot_transformation(model, j, curves * model$scale, steps[j], style)
  }
}

plot_transformation <- function(model, j, curves, as_steps, style) {
  observed <- !is.na(model$categories[[j]])
  values <- model$categories[[j]][observed]
  few <- length(values) <= 12L
  own_axis <- few || !is.null(model$labels[[j]])
  with_frame(
    graphics::matplot, style,
    x = values, y = curves[observed, , drop = FALSE],
    type = if (as_steps) "s" else "l", lty = 1, col = style$line_colors,
    ylim = range(curves), xaxt = if (own_axis) "n" else "s",
    main = variable_captions(model, j), xlab = "Observed", ylab = "Transformed"
  )
  if (own_axis) {
    graphics::axis(1, values, category_captions(model, j, values))
  }
  if (few) {
    graphics::matpoints(
      values, curves[observed, , drop = FALSE],
      pch = 20, col = style$line_colors
    )
  }
  # The missing category has no place on the axis.
  graphics::abline(h = curves[!observed, ], lty = 3, col = style$line_colors)
}
