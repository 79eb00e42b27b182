# wlra against softImpute on 100,000 x 20,000 with ten million cells.
source("benchmarks/common.R")

set.seed(1)
rows <- 1e5
columns <- 2e4
rank <- 10
ridge <- 5
left <- matrix(stats::rnorm(rows * rank), rows)
right <- matrix(stats::rnorm(columns * rank), columns)

product_at <- function(a, b, cells) {
  sum <- 0
  for (s in seq_len(ncol(a))) {
    sum <- sum + a[cells[, 1], s] * b[cells[, 2], s]
  }
  sum
}

cells <- arrayInd(sample(rows * columns, 1.01e7), c(rows, columns))
values <- product_at(left, right, cells) + stats::rnorm(nrow(cells))
held <- seq_len(1e5)
x <- Matrix::sparseMatrix(cells[-held, 1], cells[-held, 2], x = values[-held])

# `run` returns factors whose product is the fit, and its singular values.
measure <- function(label, run) {
  fit <- NULL
  seconds <- NULL
  memory <- peak_memory(function() {
    seconds <<- system.time(fit <<- run())[["elapsed"]]
  })
  errors <- values - product_at(fit$a, fit$b, cells)
  list(seconds = seconds, row = c(
    fit = label, seconds = figure(seconds), MB = figure(memory),
    objective = figure(sum(errors[-held]^2) + 2 * ridge * sum(fit$d), 5),
    `held-out error` = figure(sqrt(mean(errors[held]^2)))
  ))
}

runs <- list(measure("`wlra`, converged", function() {
  fit <- wynn::wlra(x, rank = rank, ridge = ridge)
  list(a = fit$scores, b = fit$loadings, d = fit$d)
}))
if (has_peer("softImpute")) {
  incomplete <- methods::as(x, "Incomplete")
  runs[[2]] <- measure("`softImpute`, at most 100 iterations", function() {
    fit <- suppressWarnings(
      softImpute::softImpute(incomplete, rank, ridge, "als")
    )
    list(a = fit$u, b = t(fit$d * t(fit$v)), d = fit$d)
  })
}
print_table(
  "100,000 x 20,000 with ten million cells, rank 10, ridge 5, noise 1",
  lapply(runs, function(run) {
    c(run$row, `time / wynn's` = figure(run$seconds / runs[[1]]$seconds, 2))
  })
)
