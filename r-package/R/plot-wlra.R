plot.wynn_wlra <- function(x, type = "biplot", dims = c(1, 2), ...) {
  type <- match_choice(type, c("biplot", "screeplot", "convergence"), "type")
  style <- list(frame = list(...), line_colors = "black")
  if (type == "convergence") {
    plot_convergence(x, style)
  } else if (type == "screeplot") {
    with_frame(
      graphics::plot, style,
      x = seq_along(x$d), y = x$d, type = "b", pch = 20, ylim = c(0, x$d[1L]),
      xaxt = "n", main = "Scree Plot", xlab = "Dimension",
      ylab = "Singular value"
    )
    graphics::axis(1, seq_along(x$d))
  } else {
    if (length(dims) != 2L || !all(dims %in% seq_along(x$d))) {
      fail("dims must be two of the fit's ", length(x$d), " dimension(s)")
    }
    old <- graphics::par(xpd = TRUE)
    on.exit(graphics::par(old))
    with_frame(
      stats::biplot, style,
      x = x$scores[, dims], y = x$loadings[, dims], cex = 0.8, main = "Biplot",
      xlab = paste("Dimension", dims[1L]), ylab = paste("Dimension", dims[2L])
    )
  }
  invisible(x)
}

plot.wynn_wlra_rank <- function(x, ...) {
  errors <- x$errors[order(x$errors$rank), ]
  with_frame(
    graphics::plot, list(frame = list(...)),
    x = errors$rank, y = errors$error, type = "b", pch = 20,
    log = if (all(errors$error > 0)) "y" else "", main = "Cross-validation",
    xlab = "Rank", ylab = "Held-out mean squared error"
  )
  graphics::segments(
    errors$rank, pmax(errors$error - errors$std.error, errors$error / 10),
    y1 = errors$error + errors$std.error
  )
  graphics::abline(v = x$rank, lty = 3)
  invisible(x)
}
