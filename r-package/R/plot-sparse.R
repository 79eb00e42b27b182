# The plots of sparse eigenvectors.

# nolint start: object_name_linter. As in the other plot methods.
plot.wynn_sparse <- function(x, components = seq_along(x$nonzeros), ...,
                             type = "vectors", newdata = NULL, group = NULL,
                             top = NULL, label.width = 30) {
  vectors <- sparse_vectors(x)
  if (!length(components) || !all(components %in% seq_len(ncol(vectors)))) {
    fail("components must be among 1 to ", ncol(vectors))
  }
  given <- list(...)
  if (isTRUE(type %in% line_types)) {
    given$type <- type
    type <- "spikes"
  }
  maps <- c("loadplot", "objplot", "biplot")
  type <- match_choice(type, c("vectors", "spikes", "screeplot", maps), "type")
  frame <- frame_of(given, if (type == "biplot") biplot_arguments)
  style <- style_of(top, label.width, group)
  style$has_curve <- "type" %in% names(frame)
  refuse_group(style, type, maps)
  if (!is.null(newdata) && !type %in% maps[-1L]) {
    fail("newdata is for the types ", quoted(maps[-1L]))
  }
  if (type %in% maps) {
    dims <- if (!missing(components)) components
    return(plot_sparse_map(x, type, newdata, dims, style, frame))
  }
  present(sparse_figure(x, type, components, style), frame, x)
}
# nolint end

plot_sparse_map <- function(fit, type, newdata, dims, style, frame) {
  vectors <- sparse_vectors(fit)
  if (is.complex(vectors)) {
    fail("complex vectors have no map; use type = \"vectors\"")
  }
  if (type != "loadplot" && is.null(newdata)) {
    fail("a sparse fit keeps no rows; give them as newdata")
  }
  scores <- if (!is.null(newdata)) predict(fit, newdata)
  style$data <- newdata
  shown <- if (is.null(dims)) seq_len(min(2L, ncol(vectors))) else dims
  is_used <- rowSums(vectors[, shown, drop = FALSE] != 0) > 0
  if (type == "loadplot" && length(style$group) == length(is_used)) {
    style$group <- style$group[is_used]
  }
  loadings <- captioned(vectors, fit[["reading"]], style)
  plot_map(
    fit, type, scores, loadings[is_used, , drop = FALSE], fit$explained_share,
    dims, style, frame, "components", "Component"
  )
}

sparse_figure <- function(fit, type, components, style) {
  if (type == "screeplot") {
    kept <- length(fit$nonzeros)
    if (is.null(fit$explained_variance)) {
      return(scree_scene(fit$values, kept, "Eigenvalue", style))
    }
    return(scree_scene(
      fit$explained_variance, kept, "Variance", style, fit$explained_share
    ))
  }
  vectors <- sparse_vectors(fit)
  heights <- if (is.complex(vectors)) Mod else identity
  sparse <- heights(vectors)
  standard <- if (!is.null(fit$standard_vectors)) {
    ordinary <- heights(fit$standard_vectors)
    turned <- ifelse(colSums(ordinary * sparse) < 0, -1, 1)
    ordinary * rep(turned, each = nrow(ordinary))
  }
  style$axis <- if (is.complex(vectors)) "Modulus" else "Loading"
  style$titles <- sprintf(
    "Component %d: %d non-zeros", seq_along(fit$nonzeros), fit$nonzeros
  )
  if (!is.null(fit$explained_share)) {
    style$titles <- sprintf(
      "%s\n%.1f%% of variance", style$titles, 100 * fit$explained_share
    )
  }
  style$remark <- if (!is.null(standard)) "Grey: the ordinary eigenvector."
  if (!is.null(rownames(vectors))) {
    style$names <- rownames(captioned(vectors, fit[["reading"]], style))
  }
  is_listed <- type == "vectors" && !is.null(style$names)
  draw <- if (is_listed) listed_vectors else spiked_vectors
  draw(sparse, standard, components, style)
}

# The variables that any of the components uses, by name.
listed_vectors <- function(sparse, standard, components, style) {
  sizes <- abs(sparse[, components, drop = FALSE])
  used <- which(rowSums(sizes) > 0)
  chosen <- used[listed(apply(sizes[used, , drop = FALSE], 1L, max), style$top)]
  chosen <- chosen[by_largest_column(sizes[chosen, , drop = FALSE])]
  at <- -seq_along(chosen)
  limits <- range(0, sparse[chosen, components], standard[chosen, components])
  note <- c(
    style$remark,
    selection_note(chosen, length(used), "variables in use", "Shown")
  )
  is_narrow <- length(components) + max(nchar(style$names[chosen])) / 15 > 4
  titles <- if (is_narrow) sub(": ", "\n", style$titles) else style$titles
  figure(lapply(components, function(j) {
    values <- sparse[chosen, j]
    on <- values != 0
    layers <- list(
      marks(
        "bars", standard[chosen, j], at - 0.3, 0, at + 0.3, color = "grey85"
      ),
      marks("segments", 0, at[on], values[on], lwd = 1.5, primary = TRUE),
      marks("points", values[on], at[on], primary = TRUE)
    )
    list_scene(
      layers, style$names[chosen], xlab = style$axis, xlim = limits,
      main = titles[j], note = note
    )
  }), c(1L, min(length(components), 5L)), shared = TRUE)
}

# All the variables in their order, as for a spectrum.
spiked_vectors <- function(sparse, standard, components, style) {
  count <- length(components)
  figure(lapply(components, function(j) {
    on <- which(sparse[, j] != 0)
    named <- if (!is.null(style$names)) {
      room <- min(12, ceiling(100 / mean(nchar(style$names))))
      on[leading(abs(sparse[on, j]), style$top, room, room)]
    }
    all <- seq_len(nrow(sparse))
    curve <- if (style$has_curve) curve_marks(all, sparse[, j])
    scene(
      c(list(
        rules(y = 0),
        marks("segments", all, standard[, j], yend = 0, color = "grey80"),
        marks("segments", on, sparse[on, j], yend = 0, primary = TRUE)
      ), curve),
      main = sub("\n", ", ", style$titles[j]), xlab = "Variable",
      ylab = style$axis,
      xlim = range(all), x_ticks = whole_ticks(all), note = c(
        style$remark,
        if (length(named) %in% seq_along(on[-1L])) "The largest are named."
      ),
      ylim = padded(c(0, sparse[, j], standard[, j]), 0.16),
      labels = label_marks(
        named, sparse[named, j], style$names[named], "grey20", 0.8
      )
    )
  }), grDevices::n2mfrow(min(count, 9L)))
}

plot.wynn_sparse_path <- function(x, ...) {
  path <- x$path[order(x$path$component, x$path$rho), ]
  count <- max(path$component)
  legend <- legend_of(
    paste("Component", seq_len(count)), rep_len(group_colors, count),
    rep_len(c(16, 17, 15, 18), count), 1
  )
  panel <- function(y, ylab) {
    scene(
      curve_marks(
        path$rho, y, legend$pch[path$component], part = path$component,
        color = legend$color[path$component], key = legend$key[path$component]
      ),
      xlab = "rho", ylab = ylab, ylim = c(0, max(y)), legend = legend
    )
  }
  picture <- figure(list(
    panel(path$nonzeros, "Non-zeros"),
    panel(100 * path$explained_share, "Share of variance (%)")
  ))
  present(picture, frame_of(list(...)), x)
}
