# wlra against softImpute, WLRMA and wPCA, and when the optimal bound pays.
source("benchmarks/common.R")

noisy <- function(n, m, rank) {
  matrix(stats::rnorm(n * rank), n) %*% matrix(stats::rnorm(rank * m), rank) +
    stats::rnorm(n * m)
}

# Each function returns the fitted matrix.
compare <- function(label, x, w, ours, peer) {
  loss <- function(run) sum(w * (x - run$value)^2, na.rm = TRUE)
  ours <- timed(ours)
  peer <- timed(peer)
  c(
    peer = label, `peer, s` = figure(peer$seconds),
    `wynn, ms` = figure(1000 * ours$seconds),
    ratio = figure(peer$seconds / ours$seconds, 2),
    `peer's loss / wynn's - 1` = figure(loss(peer) / loss(ours) - 1, 2)
  )
}

rows <- list()
set.seed(1)
holey <- replace(noisy(2000, 500, 10), stats::runif(1e6) < 0.7, NA)
if (has_peer("softImpute")) {
  rows$soft <- compare(
    "`softImpute`, 2000 x 500, 70% missing", holey, 1,
    function() wynn::wlra(holey, rank = 10)$fitted,
    function() {
      fit <- softImpute::softImpute(holey, 10, lambda = 0, type = "als")
      fit$u %*% (fit$d * t(fit$v))
    }
  )
}

x <- noisy(1000, 100, 10)
w <- matrix(stats::rexp(1e5), 1000)
w <- w / max(w)
ours <- function() wynn::wlra(x, w, 10)$fitted
rows$all <- compare(
  "`wPCA(bnd = \"all\")`, 1000 x 100", x, w, ours,
  function() wynn::wPCA(x, w, 10, "all", itmax = 1e5)$z
)
settings <- expand.grid(
  method = c("svd", "als"), stringsAsFactors = FALSE,
  acceleration = c("baseline", "nesterov", "anderson", "randerson")
)
for (k in seq_len(if (has_peer("WLRMA")) nrow(settings) else 0)) {
  label <- paste("WLRMA,", toString(unlist(settings[k, ])))
  rows[[label]] <- compare(label, x, w, ours, function() {
    fit <- WLRMA::WLRMA(
      x, w, "hard", 10, settings$method[k],
      acc_method = settings$acceleration[k], max_iter = 2000
    )$solution
    if (is.null(fit$X)) tcrossprod(fit$A, fit$B) else fit$X
  })
}
print_table("Against the peers, at rank 10", rows)

bounds <- function(label, w) {
  x <- noisy(nrow(w), ncol(w), 3)
  cells <- vapply(c("all", "row", "col", "opt"), function(bnd) {
    run <- timed(function() {
      suppressWarnings(wynn::wPCA(x, w, 3, bnd, 3000, eps = 1e-6 * mean(w)))
    }, seconds = 0)
    paste0(figure(run$seconds, 2), " (", run$value$itel, ")")
  }, "")
  alone <- timed(function() wynn::mbound(w), seconds = 0)$seconds
  c(weights = label, cells, `mbound alone` = figure(alone, 2))
}
set.seed(2)
spread <- function(count, sd) exp(stats::rnorm(count, sd = sd))
print_table("Seconds (iterations) of wPCA by bound, 1000 x 100, rank 3", list(
  bounds("no pattern", matrix(spread(1e5, 0.5), 1000)),
  bounds("rows differ", spread(1000, 1) * matrix(spread(1e5, 0.5), 1000)),
  bounds(
    "rows and columns differ",
    spread(1000, 1) %o% spread(100, 1) * spread(1e5, 0.5)
  )
))

large <- matrix(stats::rexp(1e6), 2000)
memory <- peak_memory(function() wynn::mbound(large))
cat(
  "\n`mbound` at 2000 x 500:",
  figure(timed(function() wynn::mbound(large))$seconds, 2), "s,",
  figure(memory, 2), "MB\n"
)
