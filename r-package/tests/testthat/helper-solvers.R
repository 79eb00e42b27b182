# A small fit of every kind, and what a user does with it. The data need no
# random numbers, so they are the same in every release.
poll <- as.data.frame(outer(1:40, 1:5, function(i, j) {
  round(3 + sin(i) + sin(i * i * j))
}))
poll_matrix <- as.matrix(poll)
poll_with_gaps <- transform(poll, V1 = replace(V1, 1:10 * 4, NA))

solvers <- list(
  principals = function() principals(poll_with_gaps, starts = 2),
  princals = function() princals(poll, missing = "m", rotation = "varimax"),
  homals = function() homals(poll),
  counts = function() count_rows(poll),
  selection = function() select_variables(poll),
  spEigen = function() spEigen(poll_matrix, 2, data = TRUE),
  spEigenCov = function() spEigenCov(poll_matrix, 2, data = TRUE),
  wlra = function() wlra(as.matrix(poll_with_gaps), ridge = 1),
  wPCA = function() wPCA(poll_matrix, 1 / poll_matrix, 1),
  nonresponse = function() {
    nonresponse_weights(V1 ~ V2, poll_with_gaps, groups = 1, replicates = 4)
  },
  bartlett = function() {
    bartlett_deviance(cbind(5 + V1, 5 + V2) ~ V3, poll, replicates = 99)
  }
)

use_fit <- function(fit) {
  switch(
    class(fit)[1L],
    wynn_counts = principals(count_rows(poll, fit))$evals[1:2],
    wynn_selection = predict(fit, poll, 3),
    wynn_wpca = convergence_rate(fit),
    wynn_nonresponse = fit$weights,
    wynn_bartlett = fit$bootstrap.p.value,
    predict(fit, poll_matrix[1:5, ])
  )
}

answers <- function() {
  lapply(solvers, function(solver) use_fit(solver()))
}
