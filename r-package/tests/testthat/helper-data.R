items <- psych::bfi[1:300, c(2, 3, 5, 13, 14, 16, 17, 18)]
complete <- stats::na.omit(items)
cars <- mtcars[c("mpg", "disp", "hp", "drat", "wt", "qsec")]

expect_close <- function(actual, expected, tolerance = 1e-8) {
  testthat::expect_length(c(actual), length(c(expected)))
  testthat::expect_lt(max(abs(c(actual) - c(expected))), tolerance)
}

expect_same_fit <- function(actual, expected, tolerance = 1e-6) {
  expect_close(actual$evals, expected$evals, tolerance)
  expect_close(actual$objectscores, expected$objectscores, tolerance)
}

with_column <- function(data, name, values) {
  data[[name]] <- values
  data
}
