# The table and the plot that open docs/performance.md. It measures nothing: it
# reads the ratios that the other benchmarks have written.
source("benchmarks/common.R")
pages <- unlist(lapply(c("docs/performance.md", "docs/papers.md"), readLines))

# The column of ratios in a benchmark's part, from the rows that match.
ratios <- function(part, rows = "") {
  ends <- match(sprintf(c("<!-- %s -->", "<!-- /%s -->"), part), pages)
  found <- numeric()
  column <- NA_integer_
  for (line in pages[ends[1L]:ends[2L]]) {
    cells <- trimws(strsplit(line, "|", fixed = TRUE)[[1L]])
    heading <- grep("^(ratio|times sooner)$", cells, ignore.case = TRUE)
    if (!startsWith(line, "|") || length(heading) > 0L) {
      column <- heading[1L]
    } else if (grepl(rows, line)) {
      number <- gsub(",", "", cells[column])
      found <- c(found, suppressWarnings(as.double(number)))
    }
  }
  found[!is.na(found)]
}

task <- function(name, peer, ...) {
  list(name = name, peer = peer, ratios = ratios(...))
}

tasks <- list(
  # The last column is negative where wynn's loss is the lower.
  task("Nonlinear PCA and HOMALS", "Gifi", "gifi.R", "[|] -[^ ]+ [|]$"),
  task("The same, under `accelerate_gifi()`", "Gifi", "gifi-accelerated.R"),
  task("Smoothed nonlinear PCA", "ordPens", "smoothing.R"),
  task("Multiple correspondence analysis", "FactoMineR", "mca.R"),
  task("Variable selection", "the paper's procedure in R", "selection.R"),
  task("Sparse eigenvectors and covariance", "sparseEigen", "sparse.R"),
  task(
    "Weighted low rank", "softImpute, WLRMA's fastest variant", "low-rank.R",
    "softImpute|svd, randerson"
  ),
  task("Imputation, with its tuning", "missMDA", "imputation.R"),
  task("Latent groups for nonresponse", "flexmix", "nonresponse.R", "flexmix"),
  task("Bootstrap of the deviance", "`glm.fit`", "bartlett.R")
)
tasks <- Filter(function(x) length(x$ratios) > 0L, tasks)

print_table("Times sooner", lapply(tasks, function(x) {
  c(
    Task = x$name, Peer = x$peer, Cases = length(x$ratios),
    Least = figure(min(x$ratios), 2),
    Median = figure(stats::median(x$ratios), 2), Most = figure(max(x$ratios), 2)
  )
}))

grDevices::png("docs/figures/speed.png", 900L, 480L, res = 100L)
graphics::par(mar = c(4, 17, 1, 1), las = 1L)
values <- rev(lapply(tasks, `[[`, "ratios"))
names(values) <- gsub("`", "", rev(vapply(tasks, `[[`, "", "name")))
graphics::stripchart(
  values, log = "x", xlim = c(1, max(unlist(values))), xaxt = "n", pch = 19L,
  col = "#0072B299", xlab = "Times sooner than the peer; a point is a case"
)
graphics::axis(1L, 10^(0:4), figure(10^(0:4)))
graphics::abline(v = 10^(0:4), col = "#00000022")
invisible(grDevices::dev.off())
cat("\n![The ratio of each case, by task](figures/speed.png)\n")
