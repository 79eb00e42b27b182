# mca() against FactoMineR, from the user's data frame to the whole result.
source("benchmarks/common.R")
options(scipen = 3)

as_factors <- function(items) {
  items[] <- lapply(items, function(x) factor(letters[x]))
  items
}

# The largest difference in any measure of the categories or the rows.
difference <- function(ours, peer) {
  gaps <- lapply(c("var", "ind"), function(part) {
    lapply(names(peer[[part]]), function(name) {
      abs(ours[[part]][[name]]) - abs(peer[[part]][[name]])
    })
  })
  max(abs(unlist(gaps)), abs(ours$eig - peer$eig[, 1:3]))
}

compare <- function(name, data, weights = NULL) {
  ours <- timed(function() wynn::mca(data, 5, weights = weights))
  peer <- if (has_factominer) {
    timed(function() FactoMineR::MCA(data, 5, row.w = weights, graph = FALSE))
  }
  seconds <- if (is.null(peer)) NA else peer$seconds
  gap <- if (is.null(peer)) NA else difference(ours$value, peer$value)
  c(
    data = name, `FactoMineR, ms` = figure(1000 * seconds),
    `wynn, ms` = figure(1000 * ours$seconds),
    ratio = figure(seconds / ours$seconds),
    `largest difference` = figure(gap, 1)
  )
}

has_factominer <- has_peer("FactoMineR")
survey <- as_factors(five_point_items(20000, 50, 1))
weights <- stats::runif(20000, 0.5, 1.5)
print_table("Five axes of five-point items", list(
  compare("1,000 x 20", as_factors(five_point_items(1000, 20, 1))),
  compare("20,000 x 50", survey),
  compare("20,000 x 50, weighted", survey, weights),
  compare("200 x 500", as_factors(five_point_items(200, 500, 1)))
))

many_categories <- function(rows, columns, categories) {
  data <- as.data.frame(apply(factor_data(rows, columns, 1), 2L, function(x) {
    ceiling(rank(x) * categories / rows)
  }))
  data[] <- lapply(data, factor)
  run <- timed(function() wynn::mca(data, 3))
  c(
    rows = figure(rows), columns = columns,
    categories = figure(columns * categories),
    eigenvalues = figure(nrow(run$value$eig), 4),
    ms = figure(1000 * run$seconds)
  )
}

print_table("Three axes of many categories", list(
  many_categories(20000, 50, 40), many_categories(20000, 50, 100),
  many_categories(1e5, 50, 400)
))
