skip_if_not_installed("arrow")

as_arrow <- list(
  table = function(x) arrow::arrow_table(x),
  batch = function(x) arrow::record_batch(x)
)
case_weights <- 1 + seq_len(40) %% 3
reversed <- poll[1:9, 5:1]
row.names(reversed) <- NULL

uses <- list(
  function(table, column) {
    fit <- principals(table(poll_with_gaps), weights = column(case_weights))
    predict(fit, table(reversed))
  },
  function(table, column) predict(princals(table(poll)), table(reversed)),
  function(table, column) homals(table(poll))$objectscores,
  function(table, column) {
    fit <- mca(table(poll_with_gaps), weights = column(case_weights))
    list(predict(fit, table(reversed)), fit$call$X)
  },
  function(table, column) choose_ndim(table(poll), replicates = 19)$table,
  function(table, column) principals(count_rows(table(poll)))$loadings,
  function(table, column) {
    predict(select_variables(table(poll)), table(reversed), 3)
  },
  function(table, column) {
    predict(spEigen(table(poll), 2, data = TRUE), table(reversed))
  },
  function(table, column) spEigenCov(table(poll), 2, data = TRUE)$cov,
  function(table, column) {
    fit <- wlra(table(poll), table(1 + poll))
    predict(fit, table(reversed), table(1 + reversed))
  },
  function(table, column) wlra(table(poll), column(case_weights))$fitted,
  function(table, column) wPCA(table(poll), table(1 + poll), 1)$z,
  function(table, column) {
    predict(impute_pca(table(poll_with_gaps)), table(poll_with_gaps[5:1]))
  },
  function(table, column) {
    nonresponse_weights(
      V1 ~ V2, table(poll_with_gaps), groups = 1, weights = column(case_weights)
    )$weights
  },
  function(table, column) {
    bartlett_deviance(cbind(5 + V1, 5 + V2) ~ V3, table(poll))$p.value
  }
)

test_that("every solver takes Arrow's tables and columns", {
  for (use in uses) {
    expected <- use(identity, identity)
    for (table in as_arrow) {
      expect_equal(use(table, arrow::chunked_array), expected)
    }
  }
})

test_that("types keep their meaning, and a stored fit keeps its rows", {
  frame <- transform(
    poll,
    V1 = ordered(c("low", "mid", "high")[pmin(V1, 3)], c("low", "mid", "high")),
    V2 = letters[V2], V3 = as.Date("2020-01-01") + V3, V4 = V4 > 3
  )
  for (solver in list(principals, homals)) {
    fit <- solver(arrow::arrow_table(frame))
    expect_equal(fit$quantifications, solver(frame)$quantifications)
    expect_equal(predict(unserialize(serialize(fit, NULL))), predict(fit))
  }
})

test_that("a data set is refused with the remedy", {
  reader <- arrow::as_record_batch_reader(arrow::arrow_table(poll))
  expect_error(principals(reader), "data is not in memory yet; call dplyr")
})
