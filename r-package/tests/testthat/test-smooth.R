scale_items <- stats::na.omit(psych::bfi[1:320, c(1:5, 16:20)])

# From ordPens 1.1.0: ordPCA(scale_items, 2, 0.5, crit = 1e-14, maxit = 3000),
# with constr all TRUE and all FALSE. They are the two leading eigenvalues, and
# the quantifications of A1 at a variance of 1.
ordpca <- list(
  ordinal = c(
    3.19163, 2.33060, -1.26364, 0.14739, 0.77639, 1.23105, 1.36302, 1.36302
  ),
  nominal = c(
    3.19215, 2.33070, -1.26580, 0.15031, 0.78625, 1.24547, 1.35291, 1.23608
  )
)

test_that("smooth is ordPCA's lambda", {
  for (level in names(ordpca)) {
    fit <- principals(scale_items, 2, level, smooth = 0.5)
    values <- fit$quantifications$A1 / sd(fit$transform[, "A1"])
    expect_close(c(fit$evals[1:2], values), ordpca[[level]], 1e-4)
  }
})

test_that("smooth runs from the plain fit to linear PCA", {
  expect_same_fit(principals(items, smooth = 0), principals(items), 1e-12)
  expect_same_fit(principals(items, smooth = 1e-9), principals(items), 1e-4)
  for (data in list(cars, complete^2)) {
    expect_close(
      principals(data, smooth = Inf)$evals, eigen(cor(data))$values, 1e-5
    )
  }
  fit <- principals(complete, smooth = c(A2 = Inf))
  expect_close(cor(fit$transform[, "A2"], complete$A2), 1)
  expect_identical(unname(fit$smooth), c(Inf, numeric(7)))
})

test_that("smooth counts weights, and works from counts", {
  counts <- rep_len(1:3, 300)
  fit <- principals(items, smooth = 2, weights = counts)
  repeated <- items[rep(1:300, counts), ]
  expect_close(fit$evals, principals(repeated, smooth = 2)$evals, 1e-6)
  expect_close(
    fit$evals, principals(count_rows(repeated), smooth = 2)$evals, 1e-6
  )
})

test_that("nominal codes are not smoothed beside ordinal ones", {
  levels <- c(A2 = "nominal")
  shuffled <- with_column(items, "A2", c(3, 6, 1, 4, 2, 5)[items$A2])
  expect_close(
    principals(items, 2, levels, smooth = 5)$evals,
    principals(shuffled, 2, levels, smooth = 5)$evals, 1e-6
  )
})

test_that("auto takes the best held-out variance, and plots it", {
  fit <- principals(items, smooth = "auto")
  path <- fit$smooth.cv
  best <- path$smooth[which.max(path$test)]
  expect_identical(unname(fit$smooth), rep(best, 8))
  expect_same_fit(fit, principals(items, smooth = best))
  expect_close(path$test, rep(sum(fit$evals[1:2]) / 8, nrow(path)), 0.03)
  expect_close(bootstrap(fit, 5)$evals$estimate, fit$evals[1:2])
  expect_true("held-out rows" %in% drawn_text(fit, "smooth"))
  expect_error(plot(principals(items), "smooth"), "smooth = \"auto\"")
})

test_that("bad smooth is named", {
  expect_error(principals(items, smooth = -1), "smooth is -1")
  expect_error(principals(items, smooth = "much"), "smooth must be")
  expect_error(principals(items, smooth = 1:3), "smooth has 3 entries")
  expect_error(principals(items, smooth = 1, ties = "p"), "keeps ties")
  expect_error(principals(items, smooth = 1, missing = "m"), "another rule")
  expect_error(principals(items, smooth = rep(1, 8), degrees = 2), "spline")
  expect_error(principals(count_rows(items), smooth = "auto"), "needs the rows")
  expect_error(principals(cars[1:12, ], smooth = "auto"), "too few")
  expect_warning(principals(cars, 2, "numeric", smooth = 1), "no effect")
})
