skip_if_not_installed("Matrix")

test_that("every sparse class becomes the same compressed columns", {
  dense <- rbind(c(1, 0, 2), c(0, 0, 3), c(2, 3, 0))
  symmetric <- Matrix::Matrix(dense, sparse = TRUE)
  general <- methods::as(symmetric, "generalMatrix")
  classes <- list(
    symmetric, general, methods::as(general, "TsparseMatrix"),
    methods::as(general, "RsparseMatrix")
  )
  for (x in classes) {
    expect_identical(core_matrix(as_dense_or_sparse(x, "x")), list(
      rows = 3L, column_starts = c(0L, 2L, 3L, 5L),
      row_indices = c(0L, 2L, 2L, 0L, 1L), values = c(1, 2, 3, 2, 3)
    ))
  }
  others <- list(
    Matrix::Diagonal(3), general > 1, methods::as(general, "nMatrix"),
    Matrix::triu(general), methods::as(c(2L, 1L, 2L), "indMatrix")
  )
  for (x in others) {
    columns <- as_dense_or_sparse(x, "x")
    expect_s4_class(columns, "dgCMatrix")
    expect_equal(as.matrix(columns), as.matrix(x) + 0, ignore_attr = TRUE)
  }
  expect_equal(as_dense_or_sparse(Matrix::Matrix(dense + 1), "x"), dense + 1)
})

test_that("new sparse rows are matched by name and keep their stored zeros", {
  x <- Matrix::sparseMatrix(
    1:3, 1:3, x = c(1, 0, NA), dimnames = list(NULL, c("a", "b", "c"))
  )
  expect_identical(match_dense_or_sparse(x, c("c", "b"), 2)@x, c(NA, 0))
  expect_error(match_dense_or_sparse(x, c("a", "z"), 2), "lacks .*'z'")
  expect_error(match_dense_or_sparse(x, NULL, 2), "has 3 columns")
})
