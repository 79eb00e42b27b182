# Varies one thing by a factor of ten, and prints the exponent of time and of
# memory: 1 is linear, 2 quadratic. The cases are in benchmarks/sweep-*.R.
# Usage: Rscript benchmarks/sweep.R [pattern of the cases' names]
source("benchmarks/common.R")

# Large cases would use more threads than small ones, and hide their growth.
Sys.setenv(WYNN_NUM_THREADS = 1)
library(wynn)
pattern <- c(commandArgs(trailingOnly = TRUE), "")[1L]
options(scipen = 10)

# Less than this is within the noise of the allocators, and counts as this.
least_megabytes <- 4
least_seconds <- 0.06

# The first call compiles and loads the routine, which the others then share.
invisible(release_free_pages())
release_free_pages <- function() .C("trim")

cpu_seconds <- function() {
  sum(proc.time()[c("user.self", "sys.self")])
}

# One call for the memory, and for the time too if it is long enough.
measure <- function(run) {
  force(run)
  seconds <- 0
  call_once <- function() {
    start <- cpu_seconds()
    suppressWarnings(run())
    seconds <<- seconds + cpu_seconds() - start
  }
  megabytes <- peak_memory(call_once)
  calls <- as.integer(seconds >= least_seconds)
  seconds <- calls * seconds
  while (seconds < least_seconds) {
    call_once()
    calls <- calls + 1L
  }
  c(seconds = seconds / calls, megabytes = max(megabytes, least_megabytes))
}

# `prepare` takes a size, makes the data, and returns the call to be measured.
# It gets `from`, and ten times that. `needs` is the exponent of the work that
# the job cannot do without.
sweep_case <- function(case, varied, from, needs, prepare) {
  if (!grepl(pattern, paste(case, varied))) {
    return(invisible())
  }
  small <- measure(prepare(from))
  large <- measure(prepare(10 * from))
  exponents <- sprintf("%.1f", pmax(log10(large / small), 0))
  message(case, ", ", varied, ": done")
  swept$rows <- c(swept$rows, list(c(
    case = case, varied = paste(varied, figure(from), "to", figure(10 * from)),
    `ms at the end` = figure(1000 * large[["seconds"]], 2),
    `MB at the end` = figure(large[["megabytes"]], 2),
    needs = needs, time = exponents[1L], memory = exponents[2L]
  )))
}

swept <- new.env()
for (file in Sys.glob("benchmarks/sweep-*.R")) {
  swept$rows <- list()
  source(file, local = new.env())
  if (length(swept$rows) > 0L) {
    title <- sub("^# *(.*?)[.]?$", "\\1", readLines(file, 1L), perl = TRUE)
    print_table(title, swept$rows)
  }
}
