# Draws a figure with base graphics.

tick_size <- 0.8
legend_size <- 0.8
slant <- 40

inches <- function(text, size = 1) {
  graphics::strwidth(text, "inches", cex = size)
}

line_height <- function() {
  graphics::par("csi") * graphics::par("mex")
}

# `settings` are the caller's arguments for plot.default().
draw_figure <- function(picture, settings) {
  grDevices::dev.hold()
  on.exit(grDevices::dev.flush())
  if (length(picture) == 1L && prod(attr(picture, "grid")) == 1L) {
    return(draw_alone(picture[[1L]], settings))
  }
  grid <- attr(picture, "grid")
  old <- graphics::par(c("mfrow", "cex", "mex", "mar", "oma"))
  ask <- grDevices::devAskNewPage(
    length(picture) > prod(grid) && grDevices::dev.interactive()
  )
  on.exit(graphics::par(old), add = TRUE)
  on.exit(grDevices::devAskNewPage(ask), add = TRUE)
  graphics::par(mfrow = grid)
  graphics::par(cex = max(graphics::par("cex"), 0.75))
  draw_panels(picture, settings)
}

# Axis titles that all panels have are drawn once, in the outer margin.
draw_panels <- function(picture, settings) {
  is_shared <- attr(picture, "shared")
  page <- graphics::par("din")[1L]
  legend <- arrange_legend(picture[[1L]]$legend, page)
  note <- unique(unlist(lapply(picture, `[[`, "note")))
  xlab <- common_field(picture, "xlab")
  ylab <- common_field(picture, "ylab")
  left <- if (is_shared) name_margin(picture[[1L]]$y_ticks, page) else 0
  graphics::par(oma = c(
    1.3 * length(xlab) + 1.1 * (length(note) > 0L), left + 1.4 * length(ylab),
    1.1 * NROW(legend$rows), 0.3
  ))
  for (k in seq_along(picture)) {
    scene <- picture[[k]]
    scene[c("xlab", "ylab")[c(!is.null(xlab), !is.null(ylab))]] <- NULL
    if (is_shared && is.null(settings[["xlim"]])) {
      at <- inner_breaks(padded(axis_limits(scene, "x"), 0.04))
      scene$x_ticks <- ticks(at, format(at, trim = TRUE))
    }
    graphics::par(mar = panel_margins(scene, is_shared))
    graphics::par(mar = graphics::par("mar") + c(slant_margin(scene), 0, 0, 0))
    draw_scene(scene, settings, has_names = !is_shared || k == 1L)
    if ((k - 1L) %% prod(attr(picture, "grid")) == 0L) {
      draw_legend(legend, page / 2, graphics::grconvertY(1, "nic", "inches"))
      draw_note(note, page - 0.1, 0.06, page - 0.2)
      graphics::title(
        xlab = xlab, ylab = ylab, line = 0.2, outer = TRUE, cex.lab = 1.05
      )
    }
  }
}

panel_margins <- function(scene, is_shared) {
  title_lines <- if (is.character(scene$main)) {
    length(strsplit(scene$main[1L], "\n", fixed = TRUE)[[1L]])
  } else {
    length(scene$main)
  }
  c(
    if (is.null(scene$xlab)) 2 else 3.5,
    if (is_shared) 0.4 else number_margin(scene) + 1.1 * !is.null(scene$ylab),
    0.9 + 1.1 * title_lines, 0.7
  )
}

# The lines that the y axis needs, as for the loss of a large table.
number_margin <- function(scene) {
  numbers <- scene$y_ticks$labels
  if (is.null(numbers)) {
    numbers <- format(pretty(axis_limits(scene, "y")))
  }
  max(2.9, inches(numbers, tick_size) / line_height() + 0.8)
}

# The margins change only if they must, so that the caller can add to the plot.
draw_alone <- function(scene, settings) {
  width <- graphics::par("fin")[1L]
  legend <- arrange_legend(scene$legend, graphics::par("pin")[1L])
  needed <- c(
    if (slant_margin(scene) > 0) 4.6 + slant_margin(scene) else 0,
    if (isTRUE(scene$y_ticks$named)) name_margin(scene$y_ticks, width) else 0,
    if (NROW(legend$rows) > 2L) NROW(legend$rows) + 2 else 0, 0
  )
  if (any(needed > graphics::par("mar"))) {
    old <- graphics::par(mar = pmax(needed, graphics::par("mar")))
    on.exit(graphics::par(old))
  }
  draw_scene(scene, settings, title_line = max(1, NROW(legend$rows) + 0.6))
  across <- graphics::grconvertX(0:1, "npc", "inches")
  up <- graphics::grconvertY(0:1, "npc", "inches")
  draw_legend(legend, mean(across), up[2L] + 0.03)
  lines <- 4.3 + slant_margin(scene)
  if (is.null(settings[["sub"]]) && graphics::par("mar")[1L] > lines) {
    room <- across[2L] - graphics::grconvertX(0, "nfc", "inches") - 0.1
    rows <- note_rows(scene$note, room, graphics::par("mar")[1L] > lines + 0.4)
    below <- lines + if (length(rows) > 1L) c(-0.35, 0.4) else 0
    for (k in seq_along(rows)) {
      draw_note(rows[[k]], across[2L], up[1L] - below[k] * line_height(), room)
    }
  }
}

# Notes too long for one row take two, rather than shrink.
note_rows <- function(notes, room, has_second) {
  widths <- inches(paste0(notes, " "), 0.7)
  if (length(notes) < 2L || sum(widths) <= room || !has_second) {
    return(list(notes))
  }
  first <- seq_len(which.min(abs(cumsum(widths) - sum(widths) / 2)))
  list(notes[first], notes[-first])
}

name_margin <- function(ticks, width) {
  min(max(inches(ticks$labels, tick_size)), 0.55 * width) / line_height() + 1.2
}

# The lines that names on the x axis need if they do not fit upright.
slant_margin <- function(scene) {
  ticks <- scene$x_ticks
  if (!isTRUE(ticks$named) || length(ticks$at) < 2L) {
    return(0)
  }
  widths <- inches(ticks$labels, tick_size)
  room <- diff(ticks$at) / diff(axis_limits(scene, "x")) / 1.08 *
    graphics::par("pin")[1L]
  if (all((widths[-1L] + widths[-length(widths)]) / 2 + 0.05 < room)) {
    return(0)
  }
  max(0.1, max(widths) * sinpi(slant / 180) / line_height() - 0.6)
}

draw_scene <- function(scene, settings, has_names = TRUE, title_line = 0.7) {
  extra <- slant_margin(scene)
  defaults <- list(
    x = axis_limits(scene, "x"), y = axis_limits(scene, "y"), type = "n",
    xlim = axis_limits(scene, "x"), ylim = axis_limits(scene, "y"),
    asp = c(scene$asp, NA)[1L], log = paste0(scene$log, ""), xlab = "",
    ylab = "", las = 1, cex.axis = tick_size, mgp = c(2.5, 0.55, 0),
    tcl = -0.3, fg = "grey30"
  )
  arguments <- utils::modifyList(defaults, settings)
  has_axis <- function(name) {
    !isFALSE(settings[["axes"]]) && !identical(settings[[name]], "n")
  }
  own <- c(xaxt = !is.null(scene$x_ticks), yaxt = !is.null(scene$y_ticks))
  arguments[names(own)[own]] <- "n"
  do.call(graphics::plot.default, arguments)
  draw_image(scene$image)
  for (layer in scene$layers) {
    draw_marks(layer)
  }
  if (own[["xaxt"]] && has_axis("xaxt")) {
    draw_x_ticks(scene$x_ticks, extra > 0, arguments)
  }
  if (own[["yaxt"]] && has_axis("yaxt") && has_names) {
    draw_y_ticks(scene$y_ticks, arguments)
  }
  if (!isFALSE(settings[["ann"]])) {
    draw_titles(scene, settings, title_line, extra)
  }
  draw_labels(scene)
}

draw_titles <- function(scene, settings, title_line, extra) {
  given <- settings[grepl("^(cex|col|font)[.](main|lab)$", names(settings))]
  given$family <- settings[["family"]]
  put <- function(...) {
    do.call(graphics::title, utils::modifyList(list(...), given), quote = TRUE)
  }
  room <- graphics::par("pin")[1L] + 1.6 * graphics::par("mai")[4L]
  fitted <- function(text, size) {
    if (is.null(text) || is.list(text)) {
      return(size)
    }
    # Screen fonts come in whole pixels, so a smaller size is measured again.
    size <- min(size, room / inches(text)[1L])
    size * min(1, room / inches(text, size)[1L])^2
  }
  put(
    main = scene$main, line = title_line, font.main = 1,
    cex.main = fitted(scene$main, 1.1)
  )
  put(
    xlab = with_share(scene$xlab), line = 2.2 + extra,
    cex.lab = fitted(scene$xlab, 0.95)
  )
  numbers <- max(inches(format(graphics::axTicks(2L)), tick_size))
  line <- max(2.4, numbers / line_height() + 0.8)
  put(
    ylab = with_share(scene$ylab), cex.lab = 0.95,
    line = min(line, graphics::par("mar")[2L] - 1)
  )
}

# A dimension's name and its percentage are set as two strings, so that the
# name is the same text in the file whatever the fit.
with_share <- function(title) {
  share <- attr(title, "share")
  if (is.null(share)) {
    return(title)
  }
  call("paste", sub(share, "", c(title), fixed = TRUE), share)
}

draw_x_ticks <- function(ticks, is_slanted, style) {
  graphics::axis(
    1L, ticks$at, if (is_slanted) FALSE else ticks$labels, las = style$las,
    cex.axis = style$cex.axis, mgp = style$mgp, tcl = style$tcl, col = style$fg,
    gap.axis = if (ticks$named) 0 else 0.5
  )
  if (is_slanted) {
    edge <- graphics::grconvertY(0, "npc", "inches") - 0.5 * line_height()
    graphics::text(
      ticks$at, graphics::grconvertY(edge, "inches"), ticks$labels, srt = slant,
      adj = c(1, 0.8), cex = style$cex.axis, xpd = NA
    )
  }
}

# Names shrink until all of them fit, since axis() would skip some.
draw_y_ticks <- function(ticks, style) {
  size <- style$cex.axis
  if (ticks$named) {
    step <- abs(diff(graphics::grconvertY(1:2, "user", "inches")))
    room <- graphics::grconvertX(0, "npc", "inches") - line_height()
    size <- min(
      size, step / (0.9 * graphics::par("csi")),
      room / max(inches(ticks$labels))
    )
  }
  graphics::axis(
    2L, ticks$at, ticks$labels, las = 1, cex.axis = size, mgp = style$mgp,
    tcl = style$tcl, col = style$fg, gap.axis = if (ticks$named) -1 else NA
  )
}

is_translucent <- function() {
  !isFALSE(grDevices::dev.capabilities("semiTransparency")$semiTransparency)
}

# PostScript would leave translucent marks out, so they are mixed with white.
device_colors <- function(colors) {
  if (is_translucent()) {
    return(colors)
  }
  parts <- grDevices::col2rgb(colors, alpha = TRUE) / 255
  grDevices::rgb(1 - t(1 - parts[1:3, , drop = FALSE]) * parts[4L, ])
}

draw_image <- function(image) {
  if (!is.null(image)) {
    graphics::rasterImage(
      image$colors, image$x[1L], image$y[1L], image$x[2L], image$y[2L]
    )
    graphics::box(col = "grey30")
  }
}

draw_marks <- function(layer) {
  x <- layer$x
  y <- layer$y
  color <- device_colors(layer$color)
  stroke <- function(draw, ...) {
    draw(..., col = color, lty = layer$lty, lwd = layer$lwd)
  }
  switch(layer$kind[1L],
    points = graphics::points(
      x, y, col = color, pch = layer$pch, cex = layer$size, bg = "white"
    ),
    path = for (at in split(seq_along(x), layer$part)) {
      graphics::lines(
        x[at], y[at], col = color[at], lty = layer$lty[at[1L]],
        lwd = layer$lwd[at[1L]]
      )
    },
    segments = stroke(graphics::segments, x, y, layer$xend, layer$yend),
    # arrows() warns about those too short to have a direction.
    arrows = suppressWarnings(stroke(
      graphics::arrows, x, y, layer$xend, layer$yend,
      length = 0.07 * layer$size[1L], angle = 22
    )),
    bars = graphics::rect(
      x, y, layer$xend, layer$yend, col = color, border = NA
    ),
    text = graphics::text(x, y, layer$text, col = color, cex = layer$size),
    rules = stroke(graphics::abline, h = y[!is.na(y)], v = x[!is.na(x)])
  )
}

# The boxes of a scene's labels on the current plot, in inches from its corner.
base_labels <- function(scene) {
  items <- rbind(scene$labels, obstacles(scene))
  size <- graphics::par("pin")
  for (end in c("", "end")) {
    x <- paste0("x", end)
    y <- paste0("y", end)
    items[[x]] <- graphics::grconvertX(items[[x]], "user", "npc") * size[1L]
    items[[y]] <- graphics::grconvertY(items[[y]], "user", "npc") * size[2L]
  }
  lay_out_labels(items, size, function(labels) {
    font_size <- labels$size * graphics::par("cex") * graphics::par("ps")
    label_box(mapply(inches, labels$text, labels$size), font_size)
  })
}

draw_labels <- function(scene) {
  boxes <- if (!is.null(scene$labels)) base_labels(scene)
  if (is.null(boxes)) {
    return()
  }
  size <- graphics::par("pin")
  x <- function(at) graphics::grconvertX(at / size[1L], "npc")
  y <- function(at) graphics::grconvertY(at / size[2L], "npc")
  led <- boxes[boxes$has_leader, ]
  graphics::segments(
    x(led$x), y(led$y), x(led$xend), y(led$yend), col = leader_color, lwd = 0.6
  )
  if (is_translucent()) {
    graphics::rect(
      x(boxes$left + 0.02), y(boxes$bottom + 0.01),
      x(boxes$left + boxes$width - 0.02), y(boxes$bottom + boxes$height - 0.01),
      col = veil_color, border = NA
    )
  }
  graphics::text(
    x(boxes$left + boxes$width / 2), y(boxes$bottom + 0.25 * boxes$height),
    boxes$text, adj = c(0.5, 0), col = boxes$color, cex = boxes$size
  )
}

# Breaks a legend into rows of at most this width in inches.
arrange_legend <- function(legend, width) {
  if (is.null(legend)) {
    return(NULL)
  }
  title <- attr(legend, "title")
  if (!is.null(title)) {
    legend <- rbind(legend_of(paste0(title, ":"), NA), legend)
  }
  legend$symbol <- ifelse(legend$lty %in% c(0, "0"), 0.16, 0.34) *
    !is.na(legend$color)
  legend$width <- legend$symbol + inches(legend$key, legend_size) + 0.14
  rows <- list(NULL)
  for (k in seq_len(nrow(legend))) {
    last <- length(rows)
    if (k > 1L && sum(legend$width[c(rows[[last]], k)]) > width) {
      rows[[last + 1L]] <- k
    } else {
      rows[[last]] <- c(rows[[last]], k)
    }
  }
  list(entries = legend, rows = rows)
}

# The legend stands above the frame, where it hides nothing.
draw_legend <- function(legend, center, bottom) {
  x <- function(at) graphics::grconvertX(at, "inches")
  for (k in seq_along(legend$rows)) {
    row <- legend$entries[legend$rows[[k]], ]
    left <- center - sum(row$width) / 2 + cumsum(row$width) - row$width + 0.07
    height <- bottom + (length(legend$rows) - k + 0.5) * line_height()
    y <- rep(graphics::grconvertY(height, "inches"), nrow(row))
    graphics::segments(
      x(left), y, x(left + row$symbol - 0.05), y, col = row$color,
      lty = row$lty, lwd = 1.5, xpd = NA
    )
    graphics::points(
      x(left + row$symbol / 2 - 0.025), y, col = row$color, pch = row$pch,
      bg = "white", xpd = NA
    )
    graphics::text(
      x(left + row$symbol), y, row$key, adj = 0, cex = legend_size, xpd = NA
    )
  }
}

draw_note <- function(note, right, bottom, room) {
  if (length(note) > 0L) {
    note <- paste(note, collapse = " ")
    graphics::text(
      graphics::grconvertX(right, "inches"),
      graphics::grconvertY(bottom, "inches"), note, adj = c(1, 0), xpd = NA,
      cex = min(0.7, 0.95 * room / inches(note)), col = "grey35"
    )
  }
}
