ratings <- stats::na.omit(psych::bfi[1:25])[1:56, 1:13]

# The eigenvalues of modified PCA, from their definition.
criterion_of <- function(x, subset, ndim, criterion) {
  s <- cor(x)
  part <- s[, subset, drop = FALSE]
  values <- eigen(MASS::ginv(part[subset, ]) %*% crossprod(part))$values
  values <- Re(values)[seq_len(ndim)]
  switch(criterion,
    P = sum(values) / ncol(s),
    RV = sqrt(sum(values^2) / sum(s^2))
  )
}

test_that("each value is the criterion of the quantifications returned", {
  for (criterion in c("P", "RV")) {
    for (accel in c("auto", "none", "vepsilon")) {
      found <- select_variables(items, criterion = criterion, accel = accel)
      expect_identical(found$path$size, 8:2)
      for (model in found$models) {
        x <- predict(model, items, "transform")
        expect_close(model$value, criterion_of(x, model$subset, 2, criterion))
        scores <- predict(model, items[model$subset])
        expect_close(scores, x[, model$subset] %*% model$coefficients)
        expect_close(model$loadings, cor(x, scores))
      }
    }
  }
})

test_that("with all variables it is principals", {
  levels <- rep(c("ordinal", "nominal", "numeric", "ordinal"), 2)
  whole <- select_variables(items, levels = levels)$models[["8"]]
  fit <- principals(items, levels = levels)
  expect_close(whole$evals, fit$evals[1:2], 1e-6)
  expect_close(predict(whole, items), fit$objectscores, 1e-4)
})

test_that("with as many components as variables P is the mean R squared", {
  found <- select_variables(mtcars, 3, "numeric")
  kept <- as.matrix(mtcars[found$models[["3"]]$subset])
  r2 <- sapply(mtcars, function(y) cor(y, fitted(lm(y ~ kept)))^2)
  expect_close(found$models[["3"]]$value, mean(r2))
  expect_identical(found$iterations, 0)
})

test_that("exhaustive search is brute force, and no other beats it", {
  for (criterion in c("P", "RV")) {
    found <- select_variables(cars, 2, "numeric", criterion, "exhaustive")
    expect_close(found$path$value, sapply(found$path$size, function(size) {
      max(combn(6, size, function(s) criterion_of(cars, s, 2, criterion)))
    }))
  }
  values <- sapply(
    c("exhaustive", "backward", "backward-forward", "forward",
      "forward-backward"),
    function(direction) {
      path <- select_variables(ratings[1:9], direction = direction)$path
      path$value[order(path$size)]
    }
  )
  expect_true(all(values <= values[, 1] + 1e-10))
  expect_true(all(values[, c(2, 4)] <= values[, c(3, 5)] + 1e-10))
})

test_that("the published iteration has the paper's counts, and ends lower", {
  for (accel in c("none", "vepsilon")) {
    expect_identical(select_variables(ratings, 3, accel = accel)$fits, 85)
    chosen <- seq(2, 12, 2)
    found <- select_variables(
      ratings, include = chosen, exclude = setdiff(1:13, chosen), accel = accel
    )
    # A direct implementation peaks at 0.41444 and settles here.
    expect_close(found$path$value, 0.41009, 1e-5)
  }
  # The published iteration need not settle in every subset.
  forward <- suppressWarnings(
    select_variables(ratings, 3, direction = "forward", accel = "none")
  )
  expect_identical(forward$fits, choose(13, 3) + 54)
  # One row carries a dimension of that optimum, so the default smooths it.
  ascent <- suppressWarnings(
    select_variables(ratings, include = chosen, smooth = 0)
  )
  expect_gt(ascent$path$value[8], 0.41444)
})

test_that("planted copies leave first, collinear ones too", {
  for (levels in c("numeric", "ordinal")) {
    planted <- cbind(complete, a = complete[[1]], b = 7 - complete[[6]])
    found <- select_variables(planted, 4, levels)
    dropped <- setdiff(names(planted), found$models[["8"]]$subset)
    expect_identical(sum(c("a", names(complete)[1]) %in% dropped), 1L)
    expect_identical(sum(c("b", names(complete)[6]) %in% dropped), 1L)
  }
})

test_that("weights count rows, and threads change nothing", {
  counts <- rep_len(1:3, 56)
  found <- select_variables(ratings, weights = counts, threads = 1)
  repeated <- select_variables(ratings[rep(1:56, counts), ])
  expect_close(found$path$value, repeated$path$value, 1e-6)
  expect_identical(found$path, select_variables(ratings, weights = counts)$path)
})

test_that("bad input is named", {
  expect_error(
    select_variables(psych::bfi, 10, direction = "forward"),
    "needs 13,123,2.* fits.*'backward'"
  )
  expect_error(select_variables(items, include = "z"), "include has 'z'")
  expect_error(select_variables(items, include = 1, exclude = 1), "share")
  expect_error(select_variables(items, 3, exclude = 1:6), "lower ndim")
  expect_error(select_variables(items, criterion = "Q"), "criterion is 'Q'")
  expect_warning(found <- select_variables(items, itmax = 2), "raise itmax")
  expect_false(found$converged)
  expect_error(predict(found, items, size = 1), "from 2 to 8")
  expect_error(predict(found, items[1], size = 3), "newdata lacks")
})

test_that("it prints, plots and shows progress", {
  expect_output(found <- select_variables(items, progress = TRUE), "100%")
  expect_output(print(found), "The smallest subset")
  expect_output(print(found$models[[2]]), "7 of 8 variables")
  expect_true("Variables kept" %in% drawn_text(found))
})
