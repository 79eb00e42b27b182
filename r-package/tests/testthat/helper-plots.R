# The text that a plot puts on the page.
drawn_text <- function(...) {
  path <- tempfile(fileext = ".pdf")
  grDevices::pdf(path, compress = FALSE, useKerning = FALSE)
  tryCatch(plot(...), finally = grDevices::dev.off())
  lines <- grep(" Tj$", readLines(path), value = TRUE, useBytes = TRUE)
  sub(".*Tm [(](.*)[)] Tj$", "\\1", lines)
}
