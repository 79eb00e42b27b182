# stored/ has a file for each format, which must never be written again:
# `fits` from helper-solvers.R, and the `answers` that use_fit gave for them.
test_that("fits stored by every release open whole and predict", {
  paths <- list.files(test_path("stored"), full.names = TRUE)
  expect_gt(length(paths), 0)
  for (stored in lapply(paths, readRDS)) {
    for (kind in names(stored$fits)) {
      fit <- stored$fits[[kind]]
      expect_close(use_fit(fit), stored$answers[[kind]], 1e-6)
      expect_output(print(fit))
      expect_length(setdiff(names(fit), names(solvers[[kind]]())), 0)
    }
  }
})

test_that("imputations stored by every release complete new rows", {
  paths <- list.files(test_path("stored-imputation"), full.names = TRUE)
  expect_gt(length(paths), 0)
  for (stored in lapply(paths, readRDS)) {
    expect_equal(predict(stored$fit, stored$rows), stored$answer)
    expect_output(print(stored$fit))
  }
})
