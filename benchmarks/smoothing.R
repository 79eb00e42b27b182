# smooth against ordPens::ordPCA, on complete rows of bfi.
library(wynn)
source("benchmarks/common.R")

has_ordpens <- has_peer("ordPens")
complete <- stats::na.omit(psych::bfi[1:25])

# Both minimise this: theta plus smooth (K - 1) squared second differences.
objective <- function(transformed, quantifications, ndim, smooth) {
  rows <- nrow(transformed)
  fitted <- sum(eigen(stats::cor(transformed))$values[seq_len(ndim)])
  penalties <- vapply(seq_along(quantifications), function(j) {
    values <- c(quantifications[[j]]) / sqrt(mean(transformed[, j]^2))
    (length(values) - 1) * sum(diff(values, differences = 2)^2)
  }, 0)
  rows * (ncol(transformed) - fitted) + smooth * sum(penalties)
}

compare <- function(rows, ndim, smooth, level) {
  data <- complete[seq_len(rows), ]
  own <- timed(function() principals(data, ndim, level, smooth = smooth))
  peer <- if (has_ordpens) {
    timed(function() {
      ordPens::ordPCA(data, ndim, smooth, constr = rep(level == "ordinal", 25))
    })
  }
  excess <- objective(peer$value$Q, peer$value$qs, ndim, smooth) -
    objective(own$value$transform, own$value$quantifications, ndim, smooth)
  row_for(paste(rows, "rows,", ndim, "dimensions,", level), own, peer, excess)
}

validate <- function(rows, ndim) {
  data <- complete[seq_len(rows), ]
  own <- timed(function() principals(data, ndim, smooth = "auto"))
  peer <- if (has_ordpens) {
    timed(function() {
      ordPens::ordPCA(
        data, ndim, own$value$smooth.cv$smooth, constr = rep(TRUE, 25),
        CV = TRUE, k = 5
      )
    })
  }
  row_for(paste(rows, "rows, 13 strengths in 5 folds"), own, peer, NA)
}

row_for <- function(case, own, peer, excess) {
  seconds <- if (is.null(peer)) NA else peer$seconds
  c(
    Case = case, "ordPCA, s" = figure(seconds),
    "wynn, ms" = figure(1000 * own$seconds),
    Ratio = figure(seconds / own$seconds, 2),
    "Its loss less wynn's" = if (is.null(peer)) "" else figure(excess, 2)
  )
}

print_table("Against ordPCA, at smooth = 0.5", list(
  compare(500, 2, 0.5, "ordinal"), compare(500, 5, 0.5, "ordinal"),
  compare(2436, 5, 0.5, "ordinal"), compare(500, 2, 0.5, "nominal"),
  validate(500, 2)
))
