# Plots with a line for each variable or category, and its name on the axis.

all_listed <- 45L
most_listed <- 40L

listed <- function(importance, top) {
  if (identical(as.double(top), 0)) {
    fail("top must be 1 or more for this plot")
  }
  leading(importance, top, all_listed, most_listed)
}

# `layers` have the first name at the height -1, the second at -2, and so on.
list_scene <- function(layers, names, ..., zero = 0) {
  at <- -seq_along(names)
  scene(
    c(list(rules(y = at, color = "grey93"), rules(x = zero)), layers),
    y_ticks = ticks(at, names, named = TRUE), ylim = c(min(at) - 0.5, -0.5), ...
  )
}

# The largest values by size, in descending order, each on a stalk.
ranking_scene <- function(values, names, style, things, groups = NULL, ...,
                          reference = NULL, remark = NULL,
                          importance = abs(values)) {
  chosen <- listed(importance, style$top)
  chosen <- chosen[order(-values[chosen])]
  at <- -seq_along(chosen)
  color <- if (is.null(style$color)) main_color else style$color
  colors <- rep_len(row_colors(color, groups, NULL), length(values))[chosen]
  ends <- if (is.null(groups)) {
    marks("points", values[chosen], at, color = colors, primary = TRUE)
  } else {
    keyed_marks(
      "points", values[chosen], at, groups$index[chosen], groups$legend,
      part = groups$index[chosen], primary = TRUE
    )
  }
  stalks <- marks(
    "segments", 0, at, values[chosen], at, color = colors, lwd = 1.5,
    primary = is.null(groups)
  )
  list_scene(
    list(rules(x = reference, color = "grey30", lty = 2), stalks, ends),
    names[chosen], legend = groups$legend, ...,
    note = c(remark, selection_note(chosen, length(values), things, "Shown"))
  )
}

# Rows in the order of the column that each is largest in, and then by size.
by_largest_column <- function(sizes) {
  order(max.col(sizes, "first"), -apply(sizes, 1L, max))
}
