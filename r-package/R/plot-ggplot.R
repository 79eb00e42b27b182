# Turns a figure into a ggplot. Its panels become facets.

as_ggplot <- function(picture, title, subtitle) {
  if (utils::packageVersion("ggplot2") < "3.4.0") {
    fail("autoplot() needs ggplot2 3.4 or later; upgrade it, or use plot()")
  }
  first <- picture[[1L]]
  is_faceted <- length(picture) > 1L
  items <- do.call(rbind, lapply(seq_along(picture), panel_items, picture))
  items$panel <- factor(items$panel)
  axes <- list()
  for (axis in c("x", "y")) {
    unified <- unify_axis(items, picture, axis)
    items <- unified$items
    axes[[axis]] <- unified$ticks
  }
  common <- function(field) common_field(picture, field)
  notes <- unique(unlist(lapply(picture, `[[`, "note")))
  ggplot2::ggplot() + c(
    image_layer(first$image), mark_layers(items, first$legend),
    legend_scales(first$legend), position_scales(axes, first, is_faceted),
    if (is_faceted) facets(picture) else list(coordinates(first)),
    list(
      ggplot2::labs(
        title = if (is.null(title)) common("main") else title,
        subtitle = subtitle, x = common("xlab"), y = common("ylab"),
        caption = if (length(notes) > 0L) wrapped(notes)
      ),
      figure_theme(axes$x, length(picture))
    )
  )
}

wrapped <- function(notes) {
  if (sum(nchar(notes) + 1L) <= 70L) {
    return(paste(notes, collapse = " "))
  }
  paste(strwrap(notes, 70), collapse = "\n")
}

# All the marks of a panel. Those of the kind "limits" only span its axes.
panel_items <- function(k, picture) {
  scene <- picture[[k]]
  layers <- c(scene$layers, list(
    marks("limits", axis_limits(scene, "x"), axis_limits(scene, "y"))
  ))
  layers <- Map(function(layer, place) {
    cbind(layer, role = layer$kind, layer = place)
  }, layers, seq_along(layers))
  if (!is.null(scene$labels)) {
    avoided <- rbind(scene$labels, obstacles(scene))
    avoided <- cbind(avoided, role = avoided$kind, layer = Inf)
    layers <- c(layers, list(replace(avoided, "kind", "labels")))
  }
  cbind(do.call(rbind, layers), panel = k)
}

# Facets have one scale for each axis. If their ticks differ, each panel is
# moved to a stretch of that scale of its own.
unify_axis <- function(items, picture, axis) {
  own <- lapply(picture, `[[`, paste0(axis, "_ticks"))
  if (length(unique(own)) == 1L) {
    return(list(items = items, ticks = own[[1L]]))
  }
  columns <- paste0(axis, c("", "end"))
  for (k in seq_along(picture)) {
    limits <- axis_limits(picture[[k]], axis)
    span <- if (diff(limits) == 0) 1 else diff(limits)
    move <- function(values) 3 * k + (values - limits[1L]) / span
    rows <- as.integer(items$panel) == k
    items[rows, columns] <- move(items[rows, columns])
    if (is.null(own[[k]])) {
      at <- pretty(limits, 4L)
      at <- at[at >= min(limits) & at <= max(limits)]
      own[[k]] <- ticks(at, format(at, trim = TRUE))
    }
    own[[k]]$at <- move(own[[k]]$at)
  }
  field <- function(name) unlist(lapply(own, `[[`, name))
  all <- ticks(field("at"), field("labels"), any(field("named")))
  all$letters <- max(vapply(own, tick_letters, 0))
  list(items = items, ticks = all)
}

# The width of a row of ticks, in characters.
tick_letters <- function(ticks) {
  length(ticks$at) * (max(0, nchar(ticks$labels)) + 1)
}

mapping_of <- function(...) {
  do.call(ggplot2::aes, lapply(c(...), as.name))
}

image_layer <- function(image) {
  if (!is.null(image)) {
    list(ggplot2::annotation_raster(
      image$colors, image$x[1L], image$x[2L], image$y[1L], image$y[2L],
      interpolate = TRUE
    ))
  }
}

# A layer for each kind and style of mark, across the panels. Marks with a key
# take their style from the scales, which the caller can then replace.
mark_layers <- function(items, legend) {
  is_keyed <- !is.na(items$key)
  is_varied <- items$kind %in% c("points", "text") & nlevels(items$panel) == 1L
  style <- paste(
    items$kind, is_keyed, is.na(items$x), items$lwd,
    ifelse(is_varied, items$layer, items$size),
    ifelse(is_keyed | is_varied, "", paste(items$color, items$pch, items$lty))
  )
  style[items$kind == "labels"] <- "labels"
  items$part <- ifelse(
    items$kind == "path", 1e4 * items$layer + items$part, items$part
  )
  items$key <- factor(items$key, legend$key)
  order <- unique(style[order(items$kind == "labels")])
  unname(lapply(split(items, factor(style, order)), mark_layer))
}

mark_layer <- function(data) {
  kind <- data$kind[1L]
  plane <- c(x = "x", y = "y")
  ends <- c(plane, xend = "xend", yend = "yend")
  if (kind == "labels") {
    return(label_layer(data, ends))
  }
  if (kind == "limits") {
    return(ggplot2::geom_blank(mapping_of(plane), data))
  }
  one <- function(values) if (length(unique(values)) > 1L) values else values[1]
  color <- one(base_colors(data$color))
  stroke <- list(
    colour = color, linetype = data$lty[1L], linewidth = 0.4 * data$lwd[1L]
  )
  add <- function(geom, columns, style, ...) {
    keyed <- if (!anyNA(data$key)) {
      intersect(names(style), c("colour", "shape", "linetype"))
    }
    columns[keyed] <- "key"
    if (length(keyed) > 0L && kind == "points") {
      style$alpha <- grDevices::col2rgb(color[1L], alpha = TRUE)[4L] / 255
    }
    do.call(geom, c(
      list(mapping = mapping_of(columns), data = data, ...),
      style[setdiff(names(style), keyed)],
      list(show.legend = if (length(keyed) > 0L) NA else FALSE, na.rm = TRUE)
    ))
  }
  switch(kind,
    points = add(ggplot2::geom_point, plane, list(
      colour = color, shape = one(data$pch), size = 2.2 * one(data$size) - 0.3,
      fill = "white"
    )),
    path = add(ggplot2::geom_path, c(plane, group = "part"), stroke),
    segments = add(ggplot2::geom_segment, ends, stroke),
    arrows = add(
      ggplot2::geom_segment, ends, stroke,
      arrow = grid::arrow(22, grid::unit(0.07 * data$size[1L], "inches"))
    ),
    bars = add(
      ggplot2::geom_rect,
      c(xmin = "x", xmax = "xend", ymin = "y", ymax = "yend"),
      list(fill = color)
    ),
    text = add(ggplot2::geom_text, c(plane, label = "text"), list(
      colour = color, size = 3.9 * one(data$size)
    )),
    rules = if (is.na(data$x[1L])) {
      add(ggplot2::geom_hline, c(yintercept = "y"), stroke)
    } else {
      add(ggplot2::geom_vline, c(xintercept = "x"), stroke, key_glyph = "path")
    }
  )
}

# Numbers index the palette, also after rbind() has turned them into text.
base_colors <- function(colors) {
  parts <- grDevices::col2rgb(colors, alpha = TRUE)
  grDevices::rgb(t(parts), alpha = parts[4L, ], maxColorValue = 255)
}

legend_scales <- function(legend) {
  if (is.null(legend)) {
    return(NULL)
  }
  manual <- function(scale, values) {
    scale(
      name = attr(legend, "title"), limits = legend$key,
      values = stats::setNames(values, legend$key)
    )
  }
  list(
    manual(ggplot2::scale_colour_manual, base_colors(legend$color)),
    # 32 is a space: NA would have the points dropped.
    manual(
      ggplot2::scale_shape_manual, replace(legend$pch, is.na(legend$pch), 32)
    ),
    manual(
      ggplot2::scale_linetype_manual, replace(legend$lty, legend$lty == 0, 1)
    )
  )
}

position_scales <- function(axes, scene, is_faceted) {
  scales <- list(
    x = c(ggplot2::scale_x_continuous, ggplot2::scale_x_log10),
    y = c(ggplot2::scale_y_continuous, ggplot2::scale_y_log10)
  )
  lapply(c("x", "y"), function(axis) {
    scale <- scales[[axis]][[1L + grepl(axis, paste0(scene$log, ""))]]
    ticks <- axes[[axis]]
    if (is.null(ticks)) {
      is_narrow <- is_faceted && axis == "x"
      return(if (is_narrow) scale(breaks = inner_breaks) else scale())
    }
    scale(
      breaks = ticks$at, labels = ticks$labels,
      expand = ggplot2::expansion(if (ticks$named) 0.01 else 0.05)
    )
  })
}

# A map is widened to at least 4:5, since labels need room in a narrow one.
coordinates <- function(scene) {
  if (is.null(scene$asp) || is.na(scene$asp)) {
    return(ggplot2::coord_cartesian(scene$xlim, scene$ylim))
  }
  x <- axis_limits(scene, "x")
  y <- axis_limits(scene, "y")
  widened <- function(limits, least) {
    mean(limits) + c(-1, 1) * diff(limits) / 2 *
      max(1, least / abs(diff(limits)))
  }
  ggplot2::coord_fixed(
    ratio = scene$asp, xlim = widened(x, abs(diff(y)) * scene$asp),
    ylim = widened(y, 0.7 * abs(diff(x)) / scene$asp), expand = FALSE
  )
}

facets <- function(picture) {
  titles <- vapply(picture, function(scene) {
    paste(c(scene$main, scene$ylab, "")[1L])
  }, "")
  is_shared <- attr(picture, "shared")
  grid <- attr(picture, "grid")
  list(ggplot2::facet_wrap(
    "panel", ncol = if (length(picture) <= prod(grid)) grid[2L],
    scales = if (is_shared) "fixed" else "free",
    labeller = ggplot2::as_labeller(stats::setNames(titles, seq_along(titles)))
  ))
}

figure_theme <- function(x_ticks, panels) {
  letters <- c(x_ticks$letters, tick_letters(x_ticks))[1L]
  is_slanted <- isTRUE(x_ticks$named) && letters > 70 / ceiling(sqrt(panels))
  theme <- ggplot2::theme_bw() + ggplot2::theme(
    panel.grid = ggplot2::element_blank(), legend.position = "top",
    legend.margin = ggplot2::margin(),
    panel.spacing.x = grid::unit(0.9, "lines"),
    strip.background = ggplot2::element_blank(),
    plot.caption = ggplot2::element_text(colour = "grey35")
  )
  if (is_slanted) {
    slanted <- ggplot2::element_text(angle = slant, hjust = 1)
    theme <- theme + ggplot2::theme(axis.text.x = slanted)
  }
  theme
}

# Labels are placed when they are drawn, since only then is the size known.
label_layer <- function(data, ends) {
  own <- c(
    label = "text", role = "role", rank = "part", ink = "color", cex_ = "size"
  )
  geom <- ggplot2::ggproto(
    "GeomWynnLabels", ggplot2::Geom, required_aes = names(c(ends, own)),
    draw_panel = function(data, panel_params, coord) {
      at <- coord$transform(data, panel_params)
      items <- marks(
        at$role, at$x, at$y, at$xend, at$yend, color = at$ink, size = at$cex_,
        part = at$rank, text = at$label
      )
      grid::gTree(items = items, cl = "wynn_labels")
    }
  )
  ggplot2::layer(
    geom = geom, stat = "identity", position = "identity", data = data,
    mapping = mapping_of(ends, own), show.legend = FALSE,
    params = list(na.rm = TRUE)
  )
}

# grid's makeContent() for those labels.
draw_label_grob <- function(x) {
  inch <- function(values) grid::unit(values, "inches")
  whole <- grid::unit(1, "npc")
  size <- c(
    grid::convertWidth(whole, "inches", TRUE),
    grid::convertHeight(whole, "inches", TRUE)
  )
  items <- x$items
  items[c("x", "xend")] <- items[c("x", "xend")] * size[1L]
  items[c("y", "yend")] <- items[c("y", "yend")] * size[2L]
  font <- function(size, ...) grid::gpar(fontsize = 11 * size, ...)
  boxes <- lay_out_labels(items, size, function(labels) {
    label_box(mapply(function(text, size) {
      grob <- grid::textGrob(text, gp = font(size))
      grid::convertWidth(grid::grobWidth(grob), "inches", TRUE)
    }, labels$text, labels$size), 11 * labels$size)
  })
  if (is.null(boxes)) {
    return(x)
  }
  x$boxes <- boxes
  x$size <- size
  led <- boxes[boxes$has_leader, ]
  center <- inch(boxes$left + boxes$width / 2)
  grid::setChildren(x, grid::gList(
    if (nrow(led) > 0L) {
      grid::segmentsGrob(
        inch(led$x), inch(led$y), inch(led$xend), inch(led$yend),
        gp = grid::gpar(col = leader_color, lwd = 0.6)
      )
    },
    if (is_translucent()) {
      grid::rectGrob(
        center, inch(boxes$bottom + boxes$height / 2), inch(boxes$width - 0.04),
        inch(boxes$height - 0.02), gp = grid::gpar(fill = veil_color, col = NA)
      )
    },
    grid::textGrob(
      boxes$text, center, inch(boxes$bottom + 0.25 * boxes$height), vjust = 0,
      gp = font(boxes$size, col = base_colors(boxes$color))
    )
  ))
}
