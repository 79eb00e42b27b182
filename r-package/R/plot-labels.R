# Which labels a plot has, how long they are, and where they stand.

# Up to `all_labelled` things all get a label; of more, `most_labelled` do.
all_labelled <- 60L
most_labelled <- 30L
# The characters that a map has room for, of all its labels and of a selection.
all_letters <- 800
most_letters <- 450

check_labelling <- function(top, width) {
  is_count <- function(x, least) {
    is.numeric(x) && length(x) == 1L && isTRUE(x >= least && x == round(x))
  }
  if (!is.null(top) && !is_count(top, 0)) {
    fail("top must be the number of labels, Inf for all, or NULL")
  }
  if (!is_count(width, 10)) {
    fail("label.width must be a number of characters, from 10 to Inf")
  }
  list(top = top, width = width)
}

shorten <- function(labels, width) {
  labels <- gsub("[\r\n\t]+", " ", enc2utf8(paste(labels)))
  if (all(nchar(labels) <= width)) {
    return(labels)
  }
  arguments <- list(labels = as.list(labels), width = max(width, 10))
  unlist(call_core("wynn_shorten_labels", arguments)$labels)
}

# The places of the most important, in descending order.
leading <- function(importance, top, all = all_labelled, most = most_labelled) {
  if (is.null(top)) {
    top <- if (length(importance) <= all) all else most
  }
  order(-importance)[seq_len(min(top, length(importance)))]
}

# Likewise on a map, where fewer fit if they are long.
labelled <- function(importance, texts, top) {
  letters <- max(mean(nchar(texts)), 1)
  leading(
    importance, top, min(all_labelled, all_letters / letters),
    min(most_labelled, ceiling(most_letters / letters))
  )
}

selection_note <- function(chosen, count, things, verb = "Labelled") {
  if (length(chosen) > 0L && length(chosen) < count) {
    sprintf("%s: the top %d of %s %s.", verb, length(chosen),
      format(count, big.mark = ","), things
    )
  }
}

# Labels to place. `rank` puts those first that must not be left out.
label_marks <- function(x, y, text, color, size, rank = seq_along(x)) {
  marks("labels", x, y, text = text, color = color, size = size, part = rank)
}

# What labels should not hide, as marks of the kinds points and segments.
obstacles <- function(scene) {
  do.call(rbind, lapply(scene$layers, function(layer) {
    ends <- layer[c("x", "y", "xend", "yend")]
    if (layer$kind[1L] == "path") {
      ends[c("xend", "yend")] <- ends[c(1L, seq_len(nrow(ends) - 1L)), 1:2]
      ends <- ends[duplicated(layer$part), ]
    }
    kind <- switch(layer$kind[1L],
      points = "points",
      path = , segments = , arrows = , bars = "segments"
    )
    if (!is.null(kind)) marks(kind, ends$x, ends$y, ends$xend, ends$yend)
  }))
}

# Places the labels among `items`, which are in inches from the corner of a
# frame of this `size`. measure() gives the widths and heights of labels. The
# result has each one's box, and its leader from (x, y) to (xend, yend).
lay_out_labels <- function(items, size, measure) {
  ends <- as.matrix(items[c("x", "y", "xend", "yend")])
  is_finite <- is.finite(rowSums(ends))
  inside <- is_finite & items$x >= 0 & items$x <= size[1L] & items$y >= 0 &
    items$y <= size[2L]
  labels <- items[items$kind == "labels" & inside, ]
  if (nrow(labels) == 0L || min(size) < 0.3) {
    return(NULL)
  }
  labels$order <- seq_len(nrow(labels))
  labels <- labels[order(labels$part), ]
  labels[c("width", "height")] <- measure(labels)
  place <- function(floor) {
    frame <- c((size + c(0, floor)) / 2, size - c(0, floor))
    call_core("wynn_place_labels", list(
      labels = as.matrix(labels[c("x", "y", "width", "height")]),
      frame = t(frame),
      marks = ends[items$kind == "points" & inside, 1:2, drop = FALSE],
      lines = ends[items$kind == "segments" & is_finite, , drop = FALSE]
    ))
  }
  core <- place(0)
  notice <- NULL
  if (length(core$placed) < nrow(labels)) {
    notice <- labels[1L, ]
    notice[c("color", "size", "order")] <- list("grey40", 0.6, Inf)
    core <- place(measure(notice)[[2L]])
    notice$text <- paste("No room for", nrow(labels) - length(core$placed))
    notice$text <- paste(notice$text, "of the labels")
    notice[c("width", "height")] <- measure(notice)
    notice[c("left", "bottom", "has_leader")] <- list(0.02, 0, FALSE)
  }
  is_short <- length(core$placed) < nrow(labels)
  labels <- labels[core$placed + 1, ]
  labels$xend <- core$leader_x
  labels$yend <- core$leader_y
  labels$left <- core$x - labels$width / 2
  labels$bottom <- core$y - labels$height / 2
  labels$has_leader <- core$has_leader == 1
  labels <- rbind(labels, if (is_short) notice)
  labels[order(labels$order), ]
}

# A label's box in inches, from its text's width and its font's size in points.
label_box <- function(text_width, font_size) {
  list(text_width + 0.4 * font_size / 72, 1.2 * font_size / 72)
}

# The colour of the box, which veils what lies under a label.
veil_color <- "#FFFFFFB3"
# Dark enough to show on a density, and among faint arrows.
leader_color <- "grey30"
