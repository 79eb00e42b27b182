# Writes the 25 items of psych::bfi into a directory, for Python and C.
directory <- commandArgs(trailingOnly = TRUE)[1L]
items <- psych::bfi[, 1:25]
dir.create(directory, showWarnings = FALSE, recursive = TRUE)
utils::write.csv(items, file.path(directory, "bfi.csv"), row.names = FALSE)
cells <- unlist(items)
writeLines(
  c(dim(items), ifelse(is.na(cells), "nan", cells)),
  file.path(directory, "bfi.txt")
)
