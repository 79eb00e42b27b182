test_that("any training rows get their training scores", {
  fits <- list(
    principals(items), homals(items, normobj.z = FALSE),
    princals(items, missing = "m"), principals(items, 1, ties = "p"),
    homals(items, missing = "passive"),
    princals(items, degrees = 2, rotation = "promax")
  )
  rows <- c(which(!complete.cases(items))[1], 5, 250)
  for (fit in fits) {
    expect_equal(predict(fit), fit$objectscores)
    for (chosen in list(rows, rows[1])) {
      expect_equal(
        predict(fit, items[chosen, 8:1]),
        fit$objectscores[chosen, , drop = FALSE]
      )
    }
  }
  expect_equal(predict(fits[[3]], items, "transform"), fits[[3]]$transform)
  stored <- unserialize(serialize(fits[[1]], NULL))
  expect_equal(predict(stored, cbind(id = 1, items)), stored$objectscores)
})

test_that("new numbers interpolate and new categories are refused", {
  data <- with_column(complete, "g", ifelse(complete$A2 > 4, "high", "low"))
  levels <- c("ordinal", "numeric", "nominal", rep("ordinal", 5), "nominal")
  fit <- principals(data, levels = levels)
  quantified <- function(name, value, ...) {
    predict(fit, with_column(data[1, ], name, value), "transform", ...)[, name]
  }
  expect_close(quantified("A2", 4.5), mean(fit$quantifications$A2[4:5]))
  expect_close(quantified("A2", 99), fit$quantifications$A2[6])
  expect_close(quantified("A3", 7), sum(fit$quantifications$A3[5:6] * c(-1, 2)))
  expect_close(quantified("A2", "3"), fit$quantifications$A2[3])
  expect_close(quantified("g", factor("low")), fit$quantifications$g["low"])
  expect_error(quantified("A5", 7), "'A5' has the category 7")
  expect_error(quantified("g", "mid"), "'g' has the category 'mid'")
  expect_error(quantified("A2", Inf), "'A2' has an infinite")
  expect_close(quantified("A5", 7, unseen = "missing"), 0)
  expect_close(quantified("g", "mid", unseen = "missing"), 0)
  expect_error(predict(fit, data[-1]), "lacks the column\\(s\\) 'A2'")
  expect_identical(dim(predict(fit, data[0, ])), c(0L, 2L))
})

test_that("weights equal repeated rows, and zero makes a row supplementary", {
  weights <- rep(0:2, 100)
  rows <- rep(1:300, weights)
  weighted <- princals(items, weights = weights, eps = 1e-12)
  repeated <- princals(items[rows, ], eps = 1e-12)
  expect_close(weighted$f, repeated$f)
  expect_close(weighted$transform[rows, ], repeated$transform, 1e-6)
  expect_close(weighted$objectscores, predict(repeated, items), 1e-5)
})

test_that("listwise deletion fits the complete rows and scores them all", {
  fit <- principals(items, missing = "listwise")
  expected <- principals(complete)
  expect_close(fit$loss, expected$loss)
  expect_close(fit$objectscores[rownames(complete), ], expected$objectscores)
  expect_false(anyNA(fit$objectscores))
})

test_that("a supplementary column is fitted but not needed for scores", {
  fit <- principals(items, active = 1:8 > 1, eps = 1e-12)
  expect_same_fit(fit, principals(items[-1], eps = 1e-12))
  expect_close(fit$loadings[1, ], cor(fit$transform[, 1], fit$objectscores))
  expect_equal(predict(fit, items[-1]), fit$objectscores)
  expect_output(print(summary(fit)), "Supplementary: A2")
})

test_that("rotations agree with stats and carry the scores along", {
  bfi <- psych::bfi[1:25]
  plain <- principals(bfi, 5)
  varimax <- stats::varimax(plain$loadings, eps = 1e-15)$loadings
  expected <- list(varimax = varimax, promax = stats::promax(varimax)$loadings)
  for (rotation in names(expected)) {
    fit <- principals(bfi, 5, rotation = rotation)
    order <- max.col(abs(cor(fit$loadings, expected[[rotation]])))
    expect_close(abs(fit$loadings), abs(expected[[rotation]][, order]), 1e-5)
    expect_close(plain$loadings %*% fit$rotmat, fit$loadings)
    expect_close(cor(fit$objectscores), fit$phi)
    expect_close(
      tcrossprod(fit$objectscores, fit$loadings),
      tcrossprod(plain$objectscores, plain$loadings)
    )
    expect_close(rowSums(fit$vaf), rowSums(plain$vaf))
    expect_false(is.unsorted(-colSums(fit$vaf)))
  }
})

test_that("the bootstrap matches a loop of prcomp and labels its intervals", {
  fit <- principals(complete, levels = "numeric")
  result <- bootstrap(fit, 2000)
  set.seed(1)
  draws <- replicate(2000, {
    rows <- sample(nrow(complete), replace = TRUE)
    prcomp(complete[rows, ], scale. = TRUE)$sdev[1]^2
  })
  expect_close(result$evals$std.error[1], sd(draws), 0.015)
  expect_close(result$evals$conf.low[1], quantile(draws, 0.025), 0.04)
  expect_close(result$loadings$estimate, fit$loadings)
  expect_close(result$quantifications$estimate, unlist(fit$quantifications))

  multiple <- homals(items)
  expect_output(result <- bootstrap(multiple, 20, progress = TRUE), "100%")
  expect_close(
    result$quantifications$estimate, unlist(multiple$quantifications)
  )
  expect_identical(result, bootstrap(multiple, 20, threads = 1))
  expect_output(print(result), "95% percentile intervals from 20")
  expect_error(bootstrap(fit, 1), "replicates is 1")
  expect_error(bootstrap(prcomp(cars)), "fit must come from")
})

test_that("broom's verbs work", {
  fit <- princals(items)
  expect_close(broom::tidy(fit)$value, fit$loadings)
  expect_close(broom::tidy(fit, "scores")$value, fit$objectscores)
  expect_close(broom::tidy(fit, "eigenvalues")$percent, fit$evals[1:2] / 8)
  expect_close(broom::tidy(fit, "vaf")$value, fit$vaf)
  expect_close(
    broom::tidy(fit, "categories")$value, unlist(fit$quantifications)
  )
  expect_identical(broom::glance(fit)$loss, fit$f)
  expect_close(broom::augment(fit)$.fittedD2, fit$objectscores[, 2])
  expect_identical(nrow(broom::augment(fit, newdata = items[1:3, ])), 3L)
  expect_identical(nrow(broom::tidy(bootstrap(fit, 10), "eigenvalues")), 2L)
})
