# wynn against Gifi, from the data frame to the result, each at its default eps.
# Usage: Rscript benchmarks/gifi.R [draws of noise]
source("benchmarks/common.R")
draws <- as.integer(c(commandArgs(trailingOnly = TRUE), 3L)[1L])
has_gifi <- has_peer("Gifi")

compare <- function(label, tables, method = "princals", ...,
                    knots = function(data) NULL) {
  runs <- vapply(tables, function(data) {
    arguments <- c(list(quote(data), ...), knots(data))
    run <- function(package) {
      fit <- getExportedValue(package, method)
      result <- timed(function() do.call(fit, arguments))
      c(result$seconds, result$value$f)
    }
    c(run("wynn"), if (has_gifi) run("Gifi") else c(NA, NA))
  }, double(4L))
  middle <- stats::median
  message(label, ": done")
  c(
    case = label, `Gifi, s` = figure(middle(runs[3, ])),
    `wynn, ms` = figure(1000 * middle(runs[1, ])),
    ratio = figure(middle(runs[3, ] / runs[1, ]), 2),
    `Gifi's f` = figure(middle(runs[4, ]), 6),
    `wynn's f less Gifi's` = figure(middle(runs[2, ] - runs[4, ]), 2)
  )
}

bfi <- psych::bfi[, 1:25]
rows <- list(
  compare("bfi, complete rows", list(stats::na.omit(bfi))),
  compare("bfi with its NAs, 5 dimensions", list(bfi), ndim = 5),
  compare("bfi, `homals`", list(stats::na.omit(bfi)), "homals"),
  compare("20,000 x 50 five-point", list(five_point_items(20000, 50, 1)))
)
for (shape in mori_shapes) {
  tables <- lapply(seq_len(draws), function(seed) {
    noise_items(shape[1], shape[2], seed)
  })
  label <- paste("noise", shape[1], "x", shape[2])
  rows <- c(rows, list(
    compare(paste0(label, ", ordinal"), tables),
    compare(
      paste0(label, ", single nominal"), tables,
      levels = "nominal", copies = rep(1, shape[2])
    )
  ))
}
quartiles <- function(data) list(knots = wynn::knotsGifi(data))
skewed <- function(rows) list(as.data.frame(exp(factor_data(rows, 10, 1) / 2)))
spline <- function(label, tables, ...) {
  compare(label, tables, ..., knots = quartiles)
}
rows <- c(rows, list(
  spline(
    "bfi, monotone quadratic splines", list(stats::na.omit(bfi)),
    degrees = 2, ordinal = TRUE
  ),
  # Gifi takes many minutes for this with 1000 rows.
  spline(
    "100 x 10 continuous, the same", skewed(100), degrees = 2, ordinal = TRUE
  ),
  spline(
    "1000 x 10 continuous, free cubic splines", skewed(1000),
    degrees = 3, ordinal = FALSE
  )
))
print_table("Against Gifi", rows)
