# Shared by the benchmarks. Each prints Markdown tables for docs/performance.md.

has_peer <- function(package) {
  found <- requireNamespace(package, quietly = TRUE)
  if (!found) {
    cat(package, "is not installed, so its columns are empty.\n")
  }
  found
}

# The result, and the mean wall time of as many calls as fill `seconds`, so that
# garbage collection is counted. A quick call is first run once untimed.
timed <- function(run, seconds = 0.5) {
  now <- function() as.double(Sys.time())
  gc()
  start <- now()
  value <- run()
  if (now() - start > seconds) {
    return(list(value = value, seconds = now() - start))
  }
  start <- now()
  calls <- 0
  while (now() - start < seconds) {
    run()
    calls <- calls + 1
  }
  list(value = value, seconds = (now() - start) / calls)
}

# malloc keeps freed pages, and reusing them would not show as memory.
release_free_pages <- function() {
  source <- tempfile(fileext = ".c")
  shared <- sub("c$", "so", source)
  writeLines("#include <malloc.h>\nvoid trim(void) { malloc_trim(0); }", source)
  system2("cc", c("-shared", "-fPIC", source, "-o", shared))
  .C(dyn.load(shared)$trim)
}

# How far the process's peak resident memory rises during a call, in MB.
peak_memory <- function(run) {
  megabytes <- function(field) {
    line <- grep(field, readLines("/proc/self/status"), value = TRUE)
    as.double(gsub("\\D", "", line)) / 1024
  }
  gc()
  release_free_pages()
  cat("5", file = "/proc/self/clear_refs")
  before <- megabytes("VmRSS")
  run()
  megabytes("VmHWM") - before
}

figure <- function(x, digits = 3) {
  shown <- vapply(signif(x, digits), format, "", big.mark = ",")
  ifelse(is.na(x), "", shown)
}

print_table <- function(title, rows) {
  table <- do.call(rbind, rows)
  line <- function(cells) cat("|", paste(cells, collapse = " | "), "|\n")
  cat("\n### ", title, "\n\n", sep = "")
  line(colnames(table))
  line(rep("---", ncol(table)))
  invisible(apply(table, 1L, line))
}

noise_items <- function(rows, columns, seed, categories = 10L) {
  set.seed(seed)
  as.data.frame(matrix(sample(categories, rows * columns, TRUE), rows))
}

factor_data <- function(rows, columns, seed) {
  set.seed(seed)
  loadings <- matrix(stats::runif(3 * columns, -0.6, 0.6), 3)
  matrix(stats::rnorm(rows * 3), rows) %*% loadings +
    stats::rnorm(rows * columns)
}

five_point_items <- function(rows, columns, seed) {
  latent <- factor_data(rows, columns, seed)
  answers <- findInterval(latent, c(-1.3, -0.5, 0.5, 1.3)) + 1L
  as.data.frame(matrix(answers, rows))
}

mori_shapes <- list(c(100, 20), c(100, 50), c(500, 100), c(200, 150))
