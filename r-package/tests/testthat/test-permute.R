# Five-point items that share `factors` equally.
simulated <- function(factors, rows = 250, columns = 9, cuts = NULL) {
  noise <- matrix(rnorm(rows * columns), rows)
  common <- matrix(rnorm(rows * factors), rows)
  vapply(seq_len(columns), function(j) {
    own <- if (factors > 0) common[, j %% factors + 1L] else rnorm(rows)
    at <- if (is.null(cuts)) c(-1.3, -0.5, 0.5, 1.3) else cuts[j]
    findInterval((own + noise[, j]) / sqrt(2), at) + 1
  }, double(rows))
}

choose <- function(...) choose_ndim(..., replicates = 39)

test_that("the number of factors is found, at every level and from a fit", {
  set.seed(1)
  for (factors in 0:3) {
    x <- simulated(factors)
    expect_identical(choose(x)$ndim, factors)
  }
  expect_identical(choose(x, levels = "numeric")$ndim, 3L)
  shuffled <- apply(x, 2L, function(column) sample(5)[column])
  expect_identical(choose(shuffled, levels = "nominal")$ndim, 3L)
  expect_identical(choose(princals(x, 1))$ndim, 3L)
})

test_that("the table has the last eigenvalue of each fit, and its band", {
  result <- choose(complete, smooth = 2)
  expect_s3_class(result, "wynn_ndim")
  table <- result$table
  expect_named(table, c(
    "dimension", "eigenvalue", "null", "lower", "upper", "p.value", "kept"
  ))
  for (k in table$dimension) {
    fit <- principals(complete, k, smooth = 2)
    expect_close(table$eigenvalue[k], fit$evals[k])
  }
  expect_identical(table$p.value <= 0.05, table$eigenvalue > table$upper)
  expect_true(all(table$lower < table$null & table$null < table$upper))
  expect_identical(table$kept, table$dimension <= result$ndim)
  expect_output(print(result), paste("Keep", result$ndim))

  multiple <- choose(homals(complete[1:4], 1), min_eigenvalue = 0)$table
  expect_close(multiple$eigenvalue[2], homals(complete[1:4], 2)$evals[2], 1e-6)
})

test_that("the first null is that of plain permutations, scaled anew", {
  set.seed(2)
  plain <- replicate(60, {
    permuted <- apply(as.matrix(complete), 2L, sample)
    suppressWarnings(principals(permuted, 1, "nominal"))$evals[1]
  })
  expect_warning(
    result <- choose_ndim(complete, levels = "nominal", max_ndim = 1),
    "raise max_ndim"
  )
  expect_close(result$table$null, mean(plain), 4 * sd(plain) / sqrt(45))
})

test_that("the dimension that difficulties make is in the null", {
  set.seed(3)
  x <- simulated(1, 3000, 16, cuts = seq(-1.8, 1.8, length.out = 16))
  table <- choose(x, min_eigenvalue = 0, alpha = 0.025)$table
  expect_gt(table$eigenvalue[2], 1.1)
  expect_identical(table$kept, c(TRUE, FALSE))
  expect_close(table$null[2], table$eigenvalue[2], 0.06)
})

test_that("gaps that a few rows share are neither a dimension nor hide one", {
  set.seed(4)
  for (factors in c(0L, 2L)) {
    x <- simulated(factors)
    x[1:12, ][runif(12 * 9) < 0.6] <- NA
    expect_identical(suppressWarnings(choose(x))$ndim, factors)
  }
})

test_that("whole weights are cases, unless they are said to be of rows", {
  counts <- rep(1:3, length.out = nrow(complete))
  repeated <- complete[rep(seq_along(counts), counts), ]
  test <- function(...) choose(..., levels = "numeric")
  expect_equal(test(complete, weights = counts)$table, test(repeated)$table)
  rows <- test(complete, weights = counts, resample = "rows")
  expect_equal(rows$table, test(complete, weights = counts / 7)$table)
  expect_gt(rows$table$null[1], test(repeated)$table$null[1])
  expect_warning(test(complete[1:30, ], weights = rep(100, 30)), "too small")
  expect_error(test(complete, weights = counts * 1e7), "resample to 'rows'")
})

test_that("the seed decides the replicates, and the threads do not", {
  one <- choose(complete, levels = "numeric", threads = 1)
  expect_equal(choose(complete, levels = "numeric", threads = 2), one)
  other <- choose(complete, levels = "numeric", seed = 2)
  expect_false(identical(other$table$null, one$table$null))
})

test_that("choose_ndim reads as a fit does, and says what is wrong", {
  coded <- replace(items, is.na(items), 99)
  test <- function(...) choose(..., levels = "numeric", missing = "mean")
  expect_equal(test(coded, na_values = 99), test(items))
  expect_warning(choose(iris), "alphabetical order")
  expect_output(print(choose(cars, levels = "numeric")), "Keep")
  expect_error(choose_ndim(complete, ndim = 2), "max_ndim")
  expect_error(choose_ndim(complete, replicates = 10), "give from 19")
  expect_error(choose_ndim(complete, alpha = 0), "alpha is 0")
  expect_error(choose_ndim(complete, level = "x", nothing = 1), "nothing")
  expect_error(choose_ndim(count_rows(complete)), "needs the rows")
})

test_that("a variable's null is that of refits with it alone permuted", {
  set.seed(5)
  x <- cbind(complete, junk = sample(4, nrow(complete), TRUE))
  fit_of <- function(data) principals(data, 2, levels = "ordinal")
  fit <- fit_of(x)
  test <- permute_variables(fit, 99)
  expect_close(test$vaf, rowSums(fit$vaf), 1e-6)
  expect_identical(test$significant, test$variable != "junk")
  expect_close(test$p.adjusted, p.adjust(test$p.value, "BH"))
  plain <- replicate(60, {
    sum(fit_of(with_column(x, "A2", sample(x$A2)))$vaf["A2", ])
  })
  expect_close(test$null[1], mean(plain), 4 * sd(plain) / sqrt(37))

  expect_warning(
    holm <- permute_variables(fit, 19, adjust = "holm"), "raise replicates"
  )
  expect_close(holm$p.adjusted, p.adjust(holm$p.value, "holm"))
  expect_error(permute_variables(fit, adjust = "x"), "adjust")
})

test_that("a spare dimension that hides the variables' fit is warned of", {
  fit <- principals(complete[c("N1", "N2", "N3")], 2, levels = "numeric")
  expect_warning(permute_variables(fit, 39), "lower ndim")
})
