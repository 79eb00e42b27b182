# Variable selection against the published procedure in plain R, and Gifi.
source("benchmarks/common.R")
ratings <- stats::na.omit(psych::bfi[1:25])[1:56, 1:13]
ratings[] <- lapply(ratings, pmin, 5L)

# Kuroda et al. (2011), section 5.2.2, for ordinal columns.
published_fit <- function(codes, subset, ndim) {
  standardise <- function(x) {
    x <- x - rep(colMeans(x), each = nrow(x))
    x / rep(sqrt(colMeans(x^2)), each = nrow(x))
  }
  x <- standardise(codes)
  previous <- Inf
  for (iteration in 1:10000) {
    s <- crossprod(x) / nrow(x)
    root <- chol(s[subset, subset, drop = FALSE])
    whitened <- backsolve(root, s[subset, , drop = FALSE], transpose = TRUE)
    pca <- eigen(tcrossprod(whitened), symmetric = TRUE)
    value <- sum(pca$values[1:ndim]) / ncol(x)
    if (length(x) * abs(value - previous) < 1e-8) break
    previous <- value
    axes <- pca$vectors[, 1:ndim, drop = FALSE]
    target <- x[, subset, drop = FALSE] %*% backsolve(root, axes) %*%
      crossprod(axes, whitened)
    for (j in seq_len(ncol(x))) {
      x[, j] <- monotone_means(target[, j], codes[, j])
    }
    x <- standardise(x)
  }
  value
}

monotone_means <- function(y, codes) {
  sums <- c(rowsum(y, codes))
  counts <- tabulate(codes)
  blocks <- seq_along(sums)
  repeat {
    falls <- diff(sums / counts) < 0
    if (!any(falls)) break
    merged <- cumsum(c(TRUE, !falls))
    sums <- c(rowsum(sums, merged))
    counts <- c(rowsum(counts, merged))
    blocks <- merged[blocks]
  }
  (sums / counts)[blocks[codes]]
}

published_backward <- function(data, ndim) {
  codes <- sapply(data, function(x) match(x, sort(unique(x))))
  subset <- seq_along(data)
  path <- published_fit(codes, subset, ndim)
  while (length(subset) > ndim) {
    values <- vapply(seq_along(subset), function(k) {
      published_fit(codes, subset[-k], ndim)
    }, 0)
    subset <- subset[-which.max(values)]
    path <- c(path, max(values))
  }
  path
}

search <- function(ndim, direction, accel = "auto") {
  timed(function() {
    suppressWarnings(wynn::select_variables(
      ratings, ndim, direction = direction, accel = accel, smooth = 0
    ))
  }, seconds = 0)
}

print_table("Against plain R, backward", lapply(c(2, 3, 5), function(ndim) {
  plain <- timed(function() published_backward(ratings, ndim))
  ours <- timed(function() {
    suppressWarnings(wynn::select_variables(ratings, ndim, smooth = 0))
  })
  c(
    r = ndim, `plain R, s` = figure(plain$seconds),
    `wynn, ms` = figure(1000 * ours$seconds),
    ratio = figure(plain$seconds / ours$seconds, 2),
    `gain in P, least` = figure(min(ours$value$path$value - plain$value), 2),
    most = figure(max(ours$value$path$value - plain$value), 2)
  )
}))

print_table(
  "Kuroda, Tables 5 and 6 (triples are none / vepsilon / auto)",
  lapply(1:12, function(ndim) {
    cells <- lapply(c("backward", "forward"), function(direction) {
      runs <- lapply(c("none", "vepsilon", "auto"), function(accel) {
        search(ndim, direction, accel)
      })
      each <- function(read, digits) {
        paste(figure(vapply(runs, read, 0), digits), collapse = " / ")
      }
      stats::setNames(c(
        runs[[1L]]$value$fits, each(function(run) run$value$iterations, 3),
        each(function(run) 1000 * run$seconds, 2)
      ), c(paste(direction, "fits"), "iterations", "ms"))
    })
    c(r = ndim, unlist(cells))
  })
)

bfi <- stats::na.omit(psych::bfi[1:25])
cat(
  "\nBackward elimination on the 25 bfi items:",
  figure(timed(function() wynn::select_variables(bfi))$seconds), "s\n"
)
if (has_peer("Gifi")) {
  one <- timed(function() Gifi::princals(bfi))
  cat("\nOne `Gifi::princals` fit of them:", figure(one$seconds), "s\n")
}
