# Nonlinear PCA of many rows and of many columns. It also draws docs/rows.svg.
source("benchmarks/common.R")

# Column by column, so that ten million rows need no matrix of doubles.
census <- function(rows, columns) {
  set.seed(1)
  factors <- replicate(3, stats::rnorm(rows), simplify = FALSE)
  items <- lapply(seq_len(columns), function(j) {
    latent <- stats::runif(1) * factors[[1 + j %% 3]] + 3 * stats::runif(rows)
    findInterval(latent, c(0.2, 1, 2, 2.8)) + 1L
  })
  list2DF(stats::setNames(items, paste0("V", seq_len(columns))))
}

measure <- function(rows, columns = 50) {
  data <- census(rows, columns)
  wynn::princals(data[1:100, 1:10])
  memory <- peak_memory(function() wynn::princals(data, 3))
  c(
    rows = rows, columns = columns, memory = memory,
    input = rows * columns * 4 / 2^20,
    wynn = timed(function() wynn::princals(data, 3), 1)$seconds,
    tabulate = timed(function() lapply(data, tabulate))$seconds,
    prcomp = if (rows <= 1e6) {
      timed(function() stats::prcomp(data, rank. = 3, scale. = TRUE))$seconds
    } else {
      NA
    }
  )
}

# Each size gets its own process, or it would reuse the memory of the last.
runs <- as.data.frame(t(mapply(function(rows, columns) {
  parallel::mccollect(parallel::mcparallel(measure(rows, columns)))[[1L]]
}, c(10^(4:7), 2000), c(50, 50, 50, 50, 2000))))
print_table("`princals` of five-point items, 3 dimensions", list(cbind(
  data = paste(
    formatC(runs$rows, format = "d", big.mark = ","), "x", runs$columns
  ),
  `wynn, ms` = figure(1000 * runs$wynn),
  `prcomp / wynn` = figure(runs$prcomp / runs$wynn, 2),
  `wynn / tabulate` = figure(runs$wynn / runs$tabulate, 2),
  `input, MB` = figure(runs$input), `peak memory, MB` = figure(runs$memory)
)))

grDevices::svg("docs/rows.svg", 6, 4, bg = "white")
graphics::par(mar = c(4, 4, 1, 1))
lines <- c("prcomp", "wynn", "tabulate")
graphics::matplot(
  runs$rows[1:4], runs[1:4, lines], log = "xy", type = "b", pch = 19, lty = 1,
  xlab = "Rows of 50 items", ylab = "Seconds"
)
graphics::legend("topleft", lines, col = 1:3, pch = 19, bty = "n")
invisible(grDevices::dev.off())
cat("\n![Time against rows](rows.svg)\n")
