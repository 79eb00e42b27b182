plot.wynn_sparse <- function(x, components = seq_along(x$nonzeros), ...) {
  vectors <- sparse_vectors(x)
  if (!length(components) || !all(components %in% seq_len(ncol(vectors)))) {
    fail("components must be among 1 to ", ncol(vectors))
  }
  heights <- if (is.complex(vectors)) Mod else identity
  old <- graphics::par(
    mfrow = grDevices::n2mfrow(min(length(components), 9L)),
    mar = c(4, 4, 2.5, 1)
  )
  on.exit(graphics::par(old))
  for (j in components) {
    standard <- if (!is.null(x$standard_vectors)) {
      heights(x$standard_vectors[, j])
    }
    sparse <- heights(vectors[, j])
    if (sum(standard * sparse) < 0) {
      standard <- -standard
    }
    with_frame(
      graphics::plot, list(frame = list(...)),
      x = seq_along(sparse), y = sparse, type = "n",
      ylim = range(0, sparse, standard), xlab = "Variable",
      ylab = if (is.complex(vectors)) "Modulus" else "Loading",
      main = sprintf("Component %d: %d non-zeros", j, x$nonzeros[j])
    )
    graphics::lines(seq_along(standard), standard, type = "h", col = "gray80")
    graphics::lines(replace(sparse, sparse == 0, NA), type = "h")
  }
  invisible(x)
}

plot.wynn_sparse_path <- function(x, ...) {
  old <- graphics::par(mfrow = c(1L, 2L))
  on.exit(graphics::par(old))
  path <- x$path[order(x$path$component, x$path$rho), ]
  count <- max(path$component)
  titles <- c(nonzeros = "Non-zeros", explained_share = "Share of variance")
  for (field in names(titles)) {
    with_frame(
      graphics::matplot, list(frame = list(...)),
      x = path$rho[path$component == 1],
      y = matrix(path[[field]], ncol = count),
      type = "o", lty = 1, pch = 20, col = seq_len(count), xlab = "rho",
      ylab = titles[[field]], ylim = c(0, max(path[[field]]))
    )
  }
  graphics::legend(
    "bottomleft", paste("Component", seq_len(count)),
    col = seq_len(count), lty = 1, bty = "n"
  )
  invisible(x)
}
