# The figures are from Gifi 0.4-0 and homals 1.0-11, at their default eps.

expect_relative <- function(actual, expected, tolerance = 1e-6) {
  expect_close(unname(c(actual)) / expected, 0 * expected + 1, tolerance)
}

test_that("a served fit stops where Gifi stops, with its signs", {
  check <- function(method, ..., steps, f, third) {
    fit <- quietly(peer("Gifi", method)(...))
    expect_identical(fit$ntel, steps)
    expect_close(fit$f, f, 1e-9)
    expect_relative(fit$objectscores[3, ], third)
  }
  mixed <- rep(c("nominal", "ordinal", "metric", "ordinal"), 2)
  empty <- items
  empty[c(3, 9), ] <- NA
  accelerated({
    check(
      "princals", items,
      steps = 23, f = 0.6898448038, third = c(-0.5396575, 0.5387832)
    )
    check(
      "princals", iris[1:4],
      steps = 58, f = 0.5088995396, third = c(1.373562, -1.030734)
    )
    check(
      "princals", items, 3, mixed,
      steps = 46, f = 0.7355161711, third = c(-0.5681752, 0.6091875, 0.6231373)
    )
    check(
      "princals", empty,
      steps = 53, f = 0.5939974719, third = c(11.96625, -0.5127152)
    )
    check(
      "princals", complete, ties = "p", degrees = -1,
      steps = 40, f = 0.5000044677, third = c(-0.08565062, -0.1949802)
    )
    check(
      "princals", complete,
      knots = knotsGifi(complete), degrees = 2, ordinal = FALSE,
      steps = 35, f = 0.6730946165, third = c(-0.438099, -0.8714147)
    )
    check(
      "homals", items, missing = "m",
      steps = 510, f = 0.6718201312, third = c(-0.4955141, -0.826455)
    )
    check(
      "homals", items, levels = "ordinal",
      steps = 372, f = 0.6729551583, third = c(-0.4814323, -0.7322339)
    )
  })
})

test_that("its fields are Gifi's, those of inactive columns too", {
  fits <- quietly(accelerated(list(
    peer("Gifi", "princals")(items, active = 1:8 > 2),
    peer("Gifi", "homals")(items, active = 1:8 > 2)
  )))
  fit <- fits[[1]]
  expect_named(fit, c(
    "transform", "rhat", "evals", "objectscores", "scoremat", "quantifications",
    "dmeasures", "lambda", "weights", "loadings", "ntel", "f", "data",
    "datanum", "ndim", "knots", "degrees", "ordinal", "copies", "call"
  ))
  expect_relative(fit$transform[1, 1:3], -c(0.04030996, 0.07396742, 0.0343665))
  expect_relative(fit$rhat[1, 2:3], c(0.5468373, 0.390387))
  expect_relative(fit$evals[c(1, 8)], c(2.749723, 0.2263125))
  expect_relative(fit$scoremat[1, 2:3], c(-0.002853818, -0.01919733))
  expect_relative(fit$quantifications$A5[1, ], c(-0.0503678, -0.05360528))
  expect_relative(fit$quantifications$A2[1, ], c(0.00411224, 0.005664968))
  expect_relative(fit$dmeasures$A5[1, ], c(0.3120403, 0.3320973))
  expect_relative(diag(fit$lambda), c(0.305717, 0.2158906), 2e-6)
  expect_relative(fit$weights[2:3, 1], c(0.0385821, 0.5586057), 2e-6)
  expect_relative(fit$loadings[2:3, 1], c(0.2176163, 0.5586627))

  fit <- fits[[2]]
  expect_identical(class(fit), c("homals", "gifi"))
  expect_relative(fit$transform$A5[1, ], c(-0.007254024, -0.01968516))
  expect_relative(diag(fit$lambda), c(0.3136377, 0.2552726))
  expect_relative(fit$weights$A5[, 1], c(0.5515402, -0.1912496))
  expect_relative(fit$loadings$A5[, 1], c(0.5515401, 0.13324))
})

test_that("factors, text and bare matrices are labelled", {
  fit <- function(data) quietly(accelerated(peer("Gifi", "homals")(data)))
  plain <- fit(complete)
  words <- c("f", "e", "d", "c", "b", "a")
  coded <- fit(with_column(complete, "A2", factor(words[complete$A2], words)))
  expect_identical(coded$objectscores, plain$objectscores)
  expect_identical(rownames(coded$quantifications$A2), words)
  text <- fit(with_column(complete, "A2", rev(words)[complete$A2]))
  expect_identical(text$objectscores, plain$objectscores)
  expect_identical(rownames(text$quantifications$A2), rev(words))
  bare <- fit(unname(as.matrix(complete)))
  expect_identical(dimnames(bare$scoremat[1, 2, drop = FALSE]), list(
    "row1", "col2"
  ))
})

test_that("the older homals gets its own numbers and fields", {
  older <- function(...) quietly(accelerated(peer("homals", "homals")(...)))
  check <- function(fit, loss, eigenvalues, third, tolerance = 1e-6) {
    expect_relative(fit$loss, loss, tolerance)
    expect_relative(fit$eigenvalues, eigenvalues, tolerance)
    expect_relative(fit$objscores[3, ], third, 10 * tolerance)
  }
  gaps <- older(items)
  expect_identical(gaps$niter, 72)
  check(
    gaps, 0.0002814462, c(0.02222816, 0.01849824), -c(0.01000292, 0.01823537)
  )
  check(
    older(complete, 3, rank = 1, active = 1:8 > 1), 0.0003212891,
    c(0.02573753, 0.02047112, 0.008350582),
    -c(0.01323532, 0.009966644, 0.005348651)
  )
  check(
    older(complete, level = "numerical"), 0.0002918476,
    c(0.02189982, 0.01846459), -c(0.01313632, 0.01772666)
  )
  check(
    older(complete, level = "polynomial"), 0.000295936,
    c(0.02189749, 0.0172813), -c(0.01332405, 0.02118545)
  )
  check(
    older(items, level = "ordinal", rank = 1), 0.0002873421,
    c(0.02181497, 0.01720906), -c(0.01096327, 0.01121912), 3e-3
  )

  fit <- older(complete, rank = 1)
  expect_relative(fit$catscores$A5[1, ], c(-0.03554043, 0.007682349))
  expect_relative(fit$cat.centroids$A5[1, ], c(-0.035852, 0.006240969))
  expect_relative(fit$low.rank$A5[1:2, ], c(-0.1236396, -0.1092614))
  expect_relative(fit$loadings$A5, c(0.2874519, -0.06213502))
  expect_relative(fit$discrim["A5", ], c(0.0002849262, 1.331297e-05))
  expect_relative(fit$scoremat[2, "A5", ], c(0.007229826, -0.001562785))
  expect_identical(unname(gaps$ind.mat[, "N1_3"]), as.double(items$N1 == 3))
})

test_that("signs = \"gifi\" gives Gifi's signs and changes nothing else", {
  thirds <- list(c(-1, 1), c(-1, -1), c(1, -1))
  tables <- list(items, mtcars, iris[1:4])
  for (k in seq_along(tables)) {
    plain <- quietly(princals(tables[[k]]))
    fit <- quietly(princals(tables[[k]], signs = "gifi"))
    theirs <- quietly(accelerated(peer("Gifi", "princals")(tables[[k]])))
    expect_close(sign(theirs$objectscores[3, ]), thirds[[k]])
    expect_gt(min(diag(cor(fit$objectscores, theirs$objectscores))), 0.9)
    expect_close(fit$objectscores, plain$objectscores %*% fit$rotmat)
    expect_close(abs(fit$rotmat), diag(2))
    expect_close(fit$loadings, plain$loadings %*% fit$rotmat)
    expect_close(quietly(predict(fit, tables[[k]])), fit$objectscores)
  }
  fit <- homals(complete, signs = "gifi")
  theirs <- accelerated(peer("Gifi", "homals")(complete))
  expect_gt(min(diag(cor(fit$objectscores, theirs$objectscores))), 0.99)
  loadings <- t(do.call(cbind, fit$loadings))
  expect_close(bootstrap(fit, 5)$loadings$estimate, loadings)

  expect_error(princals(items, signs = "mine"), "signs is 'mine'")
  expect_error(
    princals(items, signs = "gifi", rotation = "varimax"), "unrotated"
  )
  expect_error(princals(count_rows(items), signs = "gifi"), "needs the rows")
})

test_that("init chooses the optimum", {
  set.seed(2)
  noise <- as.data.frame(matrix(sample(5, 600, TRUE), 60))
  best <- quietly(princals(noise, starts = 30))
  expect_lt(best$f, quietly(princals(noise))$f - 1e-4)
  start <- best$objectscores
  expect_close(quietly(princals(noise, init = start))$f, best$f, 1e-6)

  expect_error(princals(noise, init = start[-1, ]), "60 rows and 2 column")
  expect_error(princals(noise, init = t(start)), "init is 2 x 60")
  expect_error(princals(noise, init = start[, c(1, 1)]), "independent scores")
  expect_error(princals(noise, init = 0 * start), "init is constant")
  expect_error(princals(noise, init = start / 0), "finite scores")
  expect_error(princals(count_rows(noise), init = start), "needs the rows")
})

test_that("wynn's homals advises a script for the older package", {
  expect_error(homals(complete, rank = 1), "no 'rank'.*accelerate_gifi")
  expect_error(homals(complete, sets = list(1:4, 5:8)), "accelerate_gifi")
  expect_error(homals(complete, colour = 1), "unknown argument 'colour'")
  expect_warning(fit <- homals(complete, level = "ordinal"), "accelerate_gifi")
  expect_identical(fit$f, homals(complete, levels = "ordinal")$f)
  expect_warning(expect_null(fit$objscores), "objectscores.*accelerate_gifi")
  expect_identical(fit$quant, fit[["quantifications"]])
})

test_that("the joint plot has arrows for the columns with an order", {
  fit <- princals(complete, levels = rep(c("nominal", "ordinal"), 4))
  text <- drawn_text(fit, "jointplot")
  expect_identical(intersect(text, names(complete)), names(complete)[1:4 * 2])
  height <- function(...) {
    grDevices::pdf(NULL)
    on.exit(grDevices::dev.off())
    plot(fit, "jointplot", asp = NA, yaxs = "i", ...)
    diff(graphics::par("usr")[3:4]) / 1.2
  }
  tips <- fit$loadings[names(complete)[1:4 * 2], 2]
  expect_close(height(expand = 30), 30 * diff(range(0, tips)), 0.5)
  expect_lt(height(), height(expand = 1) / 2)
  expect_error(height(expand = "a"), "expand must be")
})

test_that("the installed peers give the same fits", {
  skip_if(!nzchar(system.file(package = "Gifi")), "Gifi is not installed")
  fits <- function() {
    quietly(list(
      peer("Gifi", "princals")(items, levels = "nominal", missing = "a"),
      peer("Gifi", "princals")(peer("Gifi", "ABC")[6:11], 3),
      peer("Gifi", "homals")(peer("Gifi", "hartigan"), active = 1:6 > 1)
    ))
  }
  with_peers(library = NULL, {
    theirs <- fits()
    suppressMessages(accelerate_gifi())
    expect_message(ours <- fits(), NA)
    expect_equal(ours, theirs, tolerance = 1e-6)
  })
})
