# The text that a plot puts on the page.
drawn_text <- function(...) {
  path <- tempfile(fileext = ".pdf")
  grDevices::pdf(path, compress = FALSE, useKerning = FALSE)
  tryCatch(plot(...), finally = grDevices::dev.off())
  lines <- grep(" Tj$", readLines(path), value = TRUE, useBytes = TRUE)
  sub(".*Tm [(](.*)[)] Tj$", "\\1", lines)
}

# Each string on a page of this size, with its box in points, measured from the
# PDF. `frame` is the box of the last plot's panel.
page_of <- function(draw, width = 7, height = 7) {
  path <- tempfile(fileext = ".pdf")
  grDevices::pdf(path, width, height, compress = FALSE, useKerning = FALSE)
  tryCatch(draw, finally = grDevices::dev.off())
  lines <- readLines(path)
  numbers <- function(pattern, lines) {
    found <- regmatches(lines, regexec(pattern, lines, useBytes = TRUE))
    do.call(rbind, lapply(Filter(length, found), function(x) as.double(x[-1L])))
  }
  is_text <- grepl(" Tj$", lines, useBytes = TRUE)
  text <- sub(".*Tm [(](.*)[)] Tj$", "\\1", lines[is_text])
  text <- gsub("\\", "", text, fixed = TRUE)
  at <- numbers("Tf (\\S+) \\S+ \\S+ \\S+ (\\S+) (\\S+) Tm", lines[is_text])
  grDevices::pdf(NULL, useKerning = FALSE)
  on.exit(grDevices::dev.off())
  widths <- 6 * at[, 1L] * graphics::strwidth(text, "inches")
  clips <- numbers("(\\S+) (\\S+) (\\S+) (\\S+) re W n", lines)
  frame <- clips[which.min(clips[, 3L] * clips[, 4L]), ]
  structure(data.frame(
    text, left = at[, 2L], right = at[, 2L] + widths,
    bottom = at[, 3L] - 0.2 * at[, 1L], top = at[, 3L] + 0.75 * at[, 1L]
  ), frame = c(frame[1:2], frame[1:2] + frame[3:4]))
}

# The strings that match, of which there must be `count`, are apart and inside.
expect_tidy_labels <- function(page, pattern, count) {
  frame <- attr(page, "frame")
  boxes <- page[grepl(pattern, page$text), ]
  testthat::expect_length(unique(boxes$text), count)
  apart <- outer(boxes$right, boxes$left, "<") |
    outer(boxes$top, boxes$bottom, "<")
  testthat::expect_equal(sum(!apart & !t(apart)), nrow(boxes))
  testthat::expect_true(all(
    boxes$left > frame[1L], boxes$bottom > frame[2L], boxes$right < frame[3L],
    boxes$top < frame[4L]
  ))
}

# All the text of a page as one string, with an axis title joined up.
words_of <- function(draw) {
  gsub(" +", " ", paste(page_of(draw)$text, collapse = " "))
}

# The marks of a plot's layers of one geom, as ggplot2 would draw them.
geom_data <- function(plot, geom) {
  at <- which(vapply(plot$layers, function(x) inherits(x$geom, geom), NA))
  ggplot2::ggplot_build(plot)$data[at]
}
