# Loading recipes asks the system for its time zone, which can warn.
suppressWarnings(skip_if_not_installed("recipes"))

survey <- cbind(
  items, group = letters[1 + (items$E3 > 3) + (items$E4 > 4)], y = 1:300
)
columns <- setdiff(names(survey), "y")

with_step <- function(..., data = survey[1:200, ]) {
  recipe <- recipes::recipe(y ~ ., data)
  step_nonlinear_pca(recipe, recipes::all_predictors(), ..., id = "step")
}

test_that("baked rows have the scores of the fit to the training rows", {
  options <- list(rotation = "varimax", smooth = 1)
  prepared <- recipes::prep(with_step(options = options))
  fit <- principals(
    survey[1:200, columns], 2, "auto", rotation = "varimax", smooth = 1
  )
  baked <- recipes::bake(prepared, survey[201:300, ])
  expect_named(baked, c("y", "NLPC1", "NLPC2"))
  expect_close(as.matrix(baked[-1]), predict(fit, survey[201:300, ]))
  expect_close(as.matrix(recipes::bake(prepared, NULL)[-1]), fit$objectscores)
  expect_named(recipes::bake(prepared, survey[0, ]), names(baked))
  expect_null(prepared$steps[[1]]$res$data)

  tidied <- function(type) recipes::tidy(prepared, 1, type = type)
  expect_named(tidied("coef"), c("terms", "value", "component", "id"))
  expect_close(tidied("coef")$value, coef(fit))
  expect_close(tidied("loadings")$value, fit$loadings)
  expect_close(tidied("variance")$value[6], sum(fit$evals[1:2]))
  printed <- capture.output(
    messages <- capture.output(print(prepared), type = "message")
  )
  expect_match(toString(c(printed, messages)), "Nonlinear PCA extraction")
})

test_that("frequency weights count, and importance weights do not", {
  counts <- rep(1:3, 100)
  scores <- function(weights) {
    data <- survey
    data$w <- weights
    baked <- recipes::bake(
      recipes::prep(with_step(num_comp = 1, data = data)), NULL
    )
    baked$NLPC1
  }
  fit <- principals(survey[columns], 1, "auto", weights = counts)
  expect_close(scores(recipes::frequency_weights(counts)), fit$objectscores)
  expect_close(scores(recipes::importance_weights(counts)), scores(NULL))
})

test_that("num_comp can be tuned", {
  recipe <- with_step(num_comp = quote(tune()))
  step <- recipe$steps[[1]]
  expect_identical(generics::tunable(step)$call_info[[1]]$fun, "num_comp")
  expect_identical(generics::tunable(recipe)$component_id, "step")
  expect_true("wynn" %in% generics::required_pkgs(recipe))
  expect_true(is.na(recipes::tidy(recipe, 1)$value))
  expect_error(recipes::prep(with_step(num_comp = 1.5)), "whole number")
  recipe$steps[[1]] <- update(step, num_comp = 1)
  expect_named(recipes::bake(recipes::prep(recipe), NULL), c("y", "NLPC1"))
})

test_that("columns are kept, left alone or refused as in other steps", {
  baked <- function(recipe, data = NULL) {
    recipes::bake(recipes::prep(recipe), data)
  }
  expect_named(
    baked(with_step(num_comp = 1, keep_original_cols = TRUE, prefix = "z")),
    c(names(survey), "z1")
  )
  expect_named(baked(with_step(num_comp = 0)), names(survey))
  empty <- recipes::prep(step_nonlinear_pca(recipes::recipe(y ~ ., survey)))
  expect_named(recipes::bake(empty, NULL), names(survey))
  expect_identical(nrow(recipes::tidy(empty, 1)), 0L)
  expect_error(
    baked(with_step(keep_original_cols = TRUE, prefix = "N", num_comp = 1)),
    "another prefix"
  )
  expect_error(baked(with_step(options = list(ndim = 1))), "options must")

  new <- function(group) with_column(survey[1:2, ], "group", group)
  step <- with_step(num_comp = 1)
  expect_equal(baked(step, new("z")), baked(step, new(NA_character_)))
})
