# Gifi's own iteration, from its own start, run by the core.

# Gifi starts from rnorm() under seed 123: first the scores, then the
# coefficients of every copy but a column's first.
gifi_draws <- function(count) {
  workspace <- globalenv()
  seed <- workspace$.Random.seed
  on.exit(if (is.null(seed)) {
    rm(".Random.seed", envir = workspace)
  } else {
    workspace$.Random.seed <- seed # nolint: object_name_linter.
  })
  set.seed(123)
  stats::rnorm(count)
}

# No fewer than the copies need: a basis has a function for each value or
# B-spline, and perhaps one for each missing cell.
most_coefficients <- function(columns, options) {
  copies <- rep_len(options$copies, length(columns))
  sum(vapply(which(copies > 1), function(j) {
    x <- columns[[j]]
    splines <- length(options$knots[[j]]) + options$degrees[j] + 1
    functions <- max(length(unique(x)), splines) + sum(is.na(x))
    (min(copies[j], functions) - 1) * functions
  }, 0))
}

# `outputs` is as in call_core().
replay_gifi <- function(table, options, outputs) {
  rows <- length(table$columns[[1L]])
  ndim <- check_ndim(options$ndim, rows)
  draws <- gifi_draws(rows * ndim + most_coefficients(table$columns, options))
  scores <- seq_len(rows * ndim)
  options[c("rotation", "starts", "correlations")] <- NULL
  options$init <- matrix(draws[scores], rows)
  options$init_coefficients <- if (length(draws) > rows * ndim) draws[-scores]
  arguments <- list(data = table$columns, replay = "gifi", scale = rows^-0.5)
  arguments <- c(arguments, options, label_arguments(table))
  call_core("wynn_nlpca_fit", arguments, outputs)
}

# The core checks ndim too, but only after the start has been made.
check_ndim <- function(ndim, rows) {
  if (!is.numeric(ndim) || length(ndim) != 1L || !ndim %in% seq_len(rows)) {
    fail("ndim must be a whole number, at least 1 and below the number of rows")
  }
  ndim
}

# The scores that Gifi ends with.
gifi_scores <- function(data, table, options) {
  if (inherits(data, "wynn_counts")) {
    fail(
      "signs = \"gifi\" needs the rows, and this fit is from counts; leave it ",
      "out, or fit in memory"
    )
  }
  if (!identical(options$rotation, "none")) {
    fail("signs = \"gifi\" is for unrotated fits, as Gifi's are; drop one")
  }
  shape <- list(nrow(data), check_ndim(options$ndim, nrow(data)), NULL)
  replay_gifi(table, options, list(scores = shape))$scores
}
