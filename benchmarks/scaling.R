# Time and memory with a continuous ordinal column, and the bootstrap's speed.
source("benchmarks/common.R")

measure <- function(rows) {
  data <- five_point_items(rows, 10, 1)
  data$V1 <- exp(factor_data(rows, 10, 1)[, 1])
  wynn::princals(data[1:100, ])
  memory <- peak_memory(function() wynn::princals(data))
  c(
    rows = formatC(rows, format = "d", big.mark = ","),
    ms = figure(1000 * timed(function() wynn::princals(data))$seconds),
    `peak memory, MB` = figure(memory)
  )
}

# Each size gets its own process, or it would reuse the memory of the last.
print_table(
  "Ten columns, one with a distinct value in every row",
  lapply(c(25000, 1e5, 4e5), function(rows) {
    parallel::mccollect(parallel::mcparallel(measure(rows)))[[1L]]
  })
)

fit <- wynn::princals(psych::bfi[, 1:25], 5)
seconds <- timed(function() wynn::bootstrap(fit, progress = FALSE))$seconds
cat("\n1000 bootstrap replicates of bfi:", figure(seconds, 2), "s\n")
