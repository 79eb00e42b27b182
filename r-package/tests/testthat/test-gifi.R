# Every figure here is from Gifi 0.4-0, run with eps of 1e-11 or less.

test_that("the bfi questionnaire gives Gifi's figures", {
  bfi <- psych::bfi[, 1:25]
  for (accel in c("auto", "none", "vepsilon")) {
    fit <- function(method, ...) method(..., accel = accel, eps = 1e-11)
    two <- fit(princals, na.omit(bfi), 2)
    expect_close(two$f, 0.834992296)
    expect_close(two$evals[1:2], c(5.27640, 2.97399), 5e-5)
    expect_close(fit(princals, na.omit(bfi), 5)$f, 0.889258884)
    expect_close(fit(princals, bfi, 5)$f, 0.890824701)
    expect_close(fit(homals, na.omit(bfi))$f, 0.792076455)
  }
  expect_close(princals(na.omit(bfi))$f, 0.834992296, 1e-7)
})

test_that("levels, copies, missing values and active give Gifi's loss", {
  f <- function(..., method = princals) method(items, ..., eps = 1e-11)$f
  mixed <- rep(c("nominal", "ordinal", "metric", "ordinal"), 2)
  expect_close(f(1), 0.645392032)
  expect_close(f(levels = "metric"), 0.696416396)
  expect_close(f(levels = "nominal"), 0.672886750)
  expect_close(f(3, levels = "nominal"), 0.693163106)
  expect_close(f(levels = "nominal", copies = rep(1, 8)), 0.689174906)
  expect_close(f(copies = 2), 0.672934780)
  expect_close(f(levels = mixed), 0.687502564)
  expect_close(f(missing = "m"), 0.688941299)
  expect_close(f(missing = "a"), 0.690593251)
  expect_close(f(active = 1:8 > 1), 0.672408368)
  expect_close(f(degrees = 0), 0.697395800)
  expect_close(f(levels = "metric", degrees = 2, missing = "a"), 0.695102515)
  expect_close(f(3, method = homals), 0.686494901)
  expect_close(f(missing = "a", method = homals), 0.676873657)
  expect_close(f(missing = "m", method = homals), 0.671792358)
  expect_close(f(levels = "ordinal", method = homals), 0.672934780)
})

test_that("tie rules give Gifi's loss and keep their promises", {
  fit <- function(data, ties) {
    princals(data, 1, ties = ties, degrees = rep(c(-1, 1), 4), eps = 1e-12)
  }
  expect_close(fit(complete, "p")$f, 0.462008122)
  expect_close(fit(complete, "t")$f, 0.300083293)
  primary <- split(fit(items, "p")$transform[, "A2"], items$A2)
  expect_gt(min(sapply(primary, min)[-1] - sapply(primary, max)[-6]), -1e-12)
  tertiary <- tapply(fit(items, "t")$transform[, "A2"], items$A2, mean)
  expect_gt(min(diff(tertiary)), -1e-12)
})

test_that("splines give Gifi's loss and lie in the B-spline space", {
  fit <- function(type, ..., method = princals) {
    method(cars, knots = knotsGifi(cars, type), ..., eps = 1e-11)
  }
  expect_close(fit("Q", degrees = 0, ordinal = FALSE)$f, 0.393961133)
  expect_close(
    fit("E", degrees = 2, ordinal = FALSE, method = homals)$f, 0.405012546
  )
  # Gifi's splines here decrease by up to 6e-5, which buys it 2e-6.
  monotone <- fit("Q", degrees = 2, ordinal = TRUE)
  expect_close(monotone$f, 0.527484066, 3e-6)
  expect_gte(min(diff(monotone$transform[order(cars$drat), "drat"])), 0)
  basis <- splines::bs(
    cars$hp, knots = monotone$knots$hp, degree = 2, intercept = TRUE
  )
  expect_close(
    basis %*% monotone$quantifications$hp,
    monotone$transform[, "hp"] %o% monotone$loadings["hp", ]
  )
})

test_that("the fields have Gifi's scale", {
  fit <- princals(items, eps = 1e-13)
  same <- function(actual, gifi) expect_close(abs(actual), abs(gifi), 2e-5)
  same(fit$transform[1, 1:3], c(-0.0324885, -0.0572082, -0.0226327))
  same(fit$loadings[1, ], c(0.608279, 0.379161))
  same(fit$weights[1, ], c(0.608279, 0.379161))
  same(fit$objectscores[1, ], c(-0.853901, -0.353447))
  same(fit$quantifications$A2[5:7, 1], c(0.00637595, 0.0375053, -0.0651146))
  same(fit$scoremat[1, 1:3], c(-0.0197621, -0.0378035, -0.0183692))
  same(fit$dmeasures$A2, c(0.370003, 0.230636, 0.230636, 0.143763))
  same(diag(fit$lambda), c(0.34859, 0.271724))
  same(fit$rhat[1, 2:3], c(0.564451, 0.409929))
  same(fit$evals[c(1, 2, 8)], c(2.78872, 2.1738, 0.23098))
  same(homals(items)$quantifications$A2[2, ], c(-0.110449, 0.0591629))
  unit <- princals(items, normobj.z = FALSE)$objectscores
  expect_close(crossprod(unit), diag(2))
})

test_that("the arguments and fields have Gifi's names and shapes", {
  expect_identical(names(formals(princals))[1:14], c(
    "data", "ndim", "levels", "ordinal", "knots", "ties", "degrees", "copies",
    "missing", "normobj.z", "active", "itmax", "eps", "verbose"
  ))
  fit <- princals(items, levels = c("nominal", "metric", rep("ordinal", 6)))
  expect_identical(names(fit)[1:18], c(
    "transform", "rhat", "evals", "objectscores", "scoremat", "quantifications",
    "dmeasures", "lambda", "weights", "loadings", "ntel", "f", "data",
    "datanum", "ndim", "knots", "degrees", "ordinal"
  ))
  expect_identical(fit$copies, c(2, rep(1, 7)))
  expect_identical(dim(fit$transform$A2), c(300L, 2L))
  expect_identical(rownames(fit$loadings)[1:3], c("A2.1", "A2.2", "A3"))
  expect_identical(fit$knots[1:2], list(A2 = c(2, 3, 4, 5), A3 = double()))
  expect_equal(fit$datanum, as.matrix(items), ignore_attr = TRUE)
  expect_false(inherits(fit, c("princals", "gifi")))

  multiple <- homals(transform(complete, A2 = A2 > 4), 3)
  expect_identical(dim(multiple$loadings$A2), c(3L, 1L))
  expect_identical(dim(multiple$weights$A2), c(1L, 3L))
  expect_length(multiple$evals, 22)
  rows <- nrow(princals(items, missing = "m")$quantifications$N1)
  expect_identical(rows, 6L + sum(is.na(items$N1)))
})

test_that("options that Gifi ignores give its numbers and a warning", {
  expected <- princals(items)$f
  expect_warning(fit <- princals(items, ties = "p"), "degrees = -1")
  expect_close(fit$f, expected)
  expect_warning(fit <- princals(items, ordinal = FALSE), "without knots")
  expect_close(fit$f, expected)
  expect_warning(homals(items, levels = "metric"), "set degrees = 1")
  expect_output(princals(items, verbose = TRUE), "Iteration: +1 +loss: 0.69")
})

test_that("knotsGifi and makeNumeric follow Gifi", {
  data <- data.frame(
    a = factor(c("10", "2", "3", "3")), b = c(0, 8, NA, 4),
    c = factor(c("u", "v", "x", "x"), c("x", "q", "v", "u"))
  )
  expect_identical(
    makeNumeric(data),
    cbind(a = c(10, 2, 3, 3), b = c(0, 8, NA, 4), c = c(4, 3, 1, 1))
  )
  expect_identical(knotsGifi(data, "R")[[2]], c(2, 4, 6))
  expect_identical(knotsGifi(data, "D")[[1]], 3)
  expect_identical(knotsGifi(data, "E")[[3]], double())
  expect_identical(
    knotsGifi(1:9, n = 1), structure(list(c(`50%` = 5)), type = "knotsQ")
  )
  expect_warning(makeNumeric(data.frame(a = letters)), "alphabetical")
  expect_error(knotsGifi(data, n = -1), "n must be")
})
