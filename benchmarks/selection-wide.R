# Variable selection on many five-point items, against one fit of all of them.
source("benchmarks/common.R")

search <- function(items, direction) {
  data <- five_point_items(2000, items, 1)
  single <- timed(function() wynn::princals(data))$seconds
  run <- timed(function() wynn::select_variables(data, direction = direction))
  c(
    direction = direction, items = items, s = figure(run$seconds, 2),
    `one princals, ms` = figure(1000 * single, 2),
    `in single fits` = figure(run$seconds / single, 2),
    `subsets fitted` = figure(run$value$fits, 6)
  )
}

print_table("Selection from 2000 rows, in two dimensions", c(
  lapply(c(25, 50, 100, 300), search, "backward"),
  lapply(c(25, 50, 100), search, "forward")
))
