# A plot is first described as a figure, a list of scenes, and then drawn by
# base graphics (plot-base.R) or turned into a ggplot (plot-ggplot.R).

# Okabe and Ito's colours, without the yellow that is too faint on white.
group_colors <- c(
  "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"
)
main_color <- group_colors[1L]
accent_color <- group_colors[2L]
faint_color <- "#BDBDBD"

# One panel. `layers` come from marks(). The rest is optional: main, xlab, ylab,
# xlim, ylim, asp, log, x_ticks, y_ticks, labels, image, legend and note.
scene <- function(layers, ...) {
  fields <- list(...)
  c(
    list(layers = Filter(function(layer) NROW(layer) > 0L, layers)),
    fields[lengths(fields) > 0L]
  )
}

# `grid` is the rows and columns of a page. `shared` panels stand side by side
# and have one y axis.
figure <- function(scenes, grid = c(1L, length(scenes)), shared = FALSE) {
  structure(scenes, grid = grid, shared = shared, class = "wynn_figure")
}

# A field that all panels have alike, or NULL.
common_field <- function(picture, field) {
  values <- unique(lapply(picture, `[[`, field))
  if (length(values) == 1L) c(values[[1L]])
}

# `kind` is points, path (one for each `part`), segments, arrows, bars, text,
# or rules, which have NA for x or y. `key` is an entry of the legend. The
# caller's col, pch, cex, lty and lwd apply to `primary` marks.
marks <- function(kind, x, y, xend = x, yend = y, color = main_color, pch = 16,
                  size = 1, lty = 1, lwd = 1, part = 1, key = NA, text = "",
                  primary = FALSE) {
  if (length(x) == 0L || length(y) == 0L) {
    return(NULL)
  }
  columns <- list(
    kind = kind, x = x, y = y, xend = xend, yend = yend, color = color,
    pch = pch, size = size, lty = lty, lwd = lwd, part = part,
    key = as.character(key), text = text, primary = primary
  )
  count <- max(length(x), length(y))
  list2DF(lapply(columns, function(column) rep_len(as.vector(column), count)))
}

rules <- function(x = NA_real_, y = NA_real_, color = faint_color, ...) {
  marks("rules", x, y, color = color, ...)
}

# A line with a point at each value, as two layers.
curve_marks <- function(x, y, pch = 16, size = 0.9, ...) {
  list(
    marks("path", x, y, primary = TRUE, lwd = 1.3, ...),
    marks("points", x, y, pch = pch, size = size, primary = TRUE, ...)
  )
}

# `named` ticks are words, which may have to be slanted.
ticks <- function(at, labels = at, named = FALSE) {
  list(at = at, labels = as.character(labels), named = named)
}

whole_ticks <- function(values) {
  if (length(values) <= 12L) {
    return(ticks(values))
  }
  at <- pretty(values)
  at <- c(min(values), at[at > min(values) + (at[2L] - at[1L]) / 2])
  ticks(at[at == round(at) & at <= max(values)])
}

# Three or more round values for a narrow panel, clear of its neighbours'.
inner_breaks <- function(limits) {
  inner <- padded(limits, -0.04)
  for (count in 2:8) {
    at <- pretty(inner, count)
    at <- at[at >= min(inner) & at <= max(inner)]
    if (length(at) >= 3L) {
      break
    }
  }
  at
}

legend_of <- function(keys, color, pch = NA, lty = 0, title = NULL) {
  structure(data.frame(key = keys, color, pch, lty), title = title)
}

axis_limits <- function(scene, axis) {
  given <- scene[[paste0(axis, "lim")]]
  if (!is.null(given)) {
    return(given)
  }
  columns <- paste0(axis, c("", "end"))
  values <- unlist(lapply(scene$layers, `[`, columns), use.names = FALSE)
  range(values, na.rm = TRUE)
}

scene_arguments <- c("main", "xlab", "ylab", "xlim", "ylim", "asp", "log")
mark_arguments <- c(
  col = "color", pch = "pch", cex = "size", lty = "lty", lwd = "lwd"
)
line_types <- c("p", "l", "b", "c", "o", "h", "s", "S", "n")

# The caller's graphical arguments. R's own functions would warn about an
# unknown one at best. `extra` are those that only this method takes. autoplot()
# and screeplot() pass .ggplot and .bars.
frame_of <- function(given, extra = NULL) {
  is_ggplot <- isTRUE(given[[".ggplot"]])
  has_bars <- isTRUE(given[[".bars"]])
  given[c(".ggplot", ".bars")] <- NULL
  known <- c(scene_arguments, names(mark_arguments), "type", "sub", extra)
  if (!is_ggplot && !all(names(given) %in% known)) {
    known <- c(
      known, names(formals(graphics::plot.default)), names(graphics::par()),
      "line", "outer"
    )
  }
  names <- if (is.null(names(given))) character(length(given)) else names(given)
  do.call(reject_dots, given[!names %in% setdiff(known, c("x", "y"))], TRUE)
  given <- given[!vapply(given, is.null, NA)]
  structure(given, is_ggplot = is_ggplot, has_bars = has_bars)
}

# Draws the scene or figure and returns `value`, or returns it as a ggplot.
present <- function(picture, frame, value) {
  if (!inherits(picture, "wynn_figure")) {
    picture <- figure(list(picture))
  }
  if (attr(frame, "is_ggplot")) {
    # Facets keep their own titles.
    title <- frame[["main"]]
    frame$main <- NULL
    picture[] <- lapply(picture, restyle, frame)
    return(as_ggplot(picture, title, frame[["sub"]]))
  }
  picture[] <- lapply(picture, restyle, frame)
  used <- c(scene_arguments, names(mark_arguments), "type")
  draw_figure(picture, frame[setdiff(names(frame), used)])
  invisible(value)
}

restyle <- function(scene, frame) {
  given <- intersect(scene_arguments, names(frame))
  scene[given] <- frame[given]
  if (!is.null(frame[["type"]])) {
    scene$layers <- retype(scene$layers, frame[["type"]])
  }
  if (attr(frame, "has_bars")) {
    scene <- with_bars(scene)
  }
  for (name in intersect(names(mark_arguments), names(frame))) {
    column <- mark_arguments[[name]]
    scene$layers <- lapply(scene$layers, function(layer) {
      if (layer$primary[1L]) {
        layer[[column]] <- spread(frame[[name]], layer)
      }
      layer
    })
    if (column %in% names(scene$legend)) {
      scene$legend[[column]] <- rep_len(frame[[name]], nrow(scene$legend))
    }
  }
  scene
}

# Values go to the legend's entries if there are any, and else to the marks.
spread <- function(values, layer) {
  if (anyNA(layer$key)) {
    return(rep_len(values, nrow(layer)))
  }
  rep_len(values, max(layer$part))[layer$part]
}

# Gives the curves one of plot()'s line types.
retype <- function(layers, type) {
  kinds <- vapply(layers, function(layer) {
    if (layer$primary[1L]) layer$kind[1L] else ""
  }, "")
  possible <- if ("path" %in% kinds) line_types else c("p", "n")
  if (!isTRUE(type %in% possible) || !any(kinds %in% c("path", "points"))) {
    fail(
      "type is ", quoted(type), ", which this plot does not have; see ",
      "?plot.wynn_nlpca for the plots of each kind of fit"
    )
  }
  layers[kinds == "path"] <- lapply(layers[kinds == "path"], function(path) {
    switch(type,
      h = replace(path, c("kind", "yend"), list("segments", 0)),
      s = , S = as_steps(path, type),
      p = , n = NULL,
      path
    )
  })
  layers[kinds == "points" & !type %in% c("p", "b", "o")] <- list(NULL)
  Filter(Negate(is.null), layers)
}

# A staircase through the points of a path: across first ("s"), or up first.
as_steps <- function(path, type = "s") {
  do.call(rbind, lapply(split(path, path$part), function(part) {
    twice <- rep(seq_len(nrow(part)), each = 2L)
    steps <- part[twice[-1L], ]
    behind <- if (type == "s") "y" else "x"
    steps[[behind]] <- part[[behind]][twice[-length(twice)]]
    steps
  }))
}

# Turns a scree plot's curve into bars. Open points become faint bars.
with_bars <- function(scene) {
  is_curve <- vapply(scene$layers, function(layer) layer$primary[1L], NA)
  points <- scene$layers[[max(which(is_curve))]]
  bars <- marks(
    "bars", points$x - 0.4, 0, points$x + 0.4, points$y, primary = TRUE,
    color = ifelse(points$pch == 21, faint_color, points$color)
  )
  scene$layers <- c(list(bars), scene$layers[!is_curve])
  scene$xlim <- range(bars$x, bars$xend)
  scene
}
