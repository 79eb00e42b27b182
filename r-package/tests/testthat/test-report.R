quietly <- suppressWarnings

mixed <- local({
  set.seed(1)
  table <- cbind(
    items[1:6], age = psych::bfi$age[1:300] + runif(300),
    income = items$N1 + rexp(300),
    group = c("north", "south", "west")[1 + (items$E3 > 3) + (items$E4 > 4)],
    ticked = ifelse(items$A2 > 4, "yes", NA)
  )
  table$age[c(3, 210)] <- NA
  table$A3[c(5, 250)] <- 99
  table
})

fit_mixed <- function(...) {
  quietly(principals(
    mixed[1:200, ], levels = c(age = "numeric", A5 = "numeric"),
    degrees = c(income = 2), na_values = 99, ...
  ))
}

# Scores from nothing but the two CSV files, by the rules of the help page.
score_from_files <- function(points, answers) {
  reread <- function(frame) {
    file <- tempfile(fileext = ".csv")
    utils::write.csv(frame, file, row.names = FALSE)
    utils::read.csv(file)
  }
  points <- reread(points)
  answers <- reread(answers)
  cell_points <- function(rows, dimension) {
    x <- answers[[rows$variable[1]]]
    own <- rows[rows$rule != "missing", ]
    y <- own[[dimension]]
    slope <- diff(y)[1] / diff(own$value)[1]
    between <- switch(own$rule[1], lookup = NA,
      interpolate = approx(own$value, y, x, rule = 2)$y,
      linear = y[1] + slope * (x - own$value[1])
    )
    listed <- match(x, rows$category)
    ifelse(is.na(listed), between, rows[[dimension]][listed])
  }
  sapply(grep("^D", names(points), value = TRUE), function(dimension) {
    each <- sapply(split(points, points$variable), cell_points, dimension)
    ncol(each) * rowMeans(each, na.rm = TRUE)
  })
}

test_that("the quantified table times the coefficients is the scores", {
  fits <- quietly(list(
    fit_mixed(), fit_mixed(rotation = "promax", missing = "mean"),
    fit_mixed(rotation = "varimax", missing = "a", active = c(A2 = FALSE)),
    principals(items, missing = "m", ties = "p", weights = rep(1:3, 100)),
    princals(items, 3, copies = 2), homals(items, normobj.z = FALSE)
  ))
  for (fit in fits) {
    product <- predict(fit, type = "transform") %*% coef(fit)
    expect_close(product, fit$objectscores)
  }
  expect_identical(dimnames(coef(fits[[3]])), dimnames(fits[[3]]$loadings))
  expect_close(coef(fits[[3]])["A2", ], c(0, 0))
})

test_that("under passive and listwise, incomplete rows are prorated", {
  fits <- quietly(list(
    principals(items, missing = "passive"),
    principals(items, missing = "listwise"), homals(items, missing = "passive")
  ))
  for (fit in fits) {
    product <- predict(fit, type = "transform") %*% coef(fit)
    intercept <- c(attr(coef(fit), "intercept"), 0, 0)[1:2]
    scores <- sweep(product * 8 / rowSums(!is.na(items)), 2L, intercept, "+")
    expect_close(scores, fit$objectscores)
  }
})

test_that("a scoring table in a CSV file scores old and new rows", {
  for (rule in c("s", "mean", "a", "passive", "listwise")) {
    fit <- fit_mixed(missing = rule, rotation = "promax")
    expect_close(
      score_from_files(scoring_table(fit), mixed), quietly(predict(fit, mixed))
    )
  }
  fit <- quietly(homals(
    items, missing = "passive", normobj.z = FALSE, active = c(A2 = FALSE)
  ))
  expect_close(score_from_files(scoring_table(fit), items), fit$objectscores)
  expect_warning(
    scoring_table(quietly(principals(items, missing = "m"))), "its own rows"
  )
})

test_that("the summary's table is what a paper reports", {
  fit <- principals(complete, 3, rotation = "promax", active = c(A2 = FALSE))
  table <- as.data.frame(summary(fit))
  expect_identical(table$section, rep(
    c("active", "supplementary", "statistic"), c(7, 1, 5)
  ))
  numbers <- as.matrix(table[2:5])
  rownames(numbers) <- table$term
  expect_close(numbers[names(complete), 1:3], fit$loadings)
  explained <- apply(fit$transform, 2L, function(x) {
    summary(lm(x ~ fit$objectscores))$r.squared
  })
  expect_close(numbers[names(complete), 4], explained)
  sizes <- abs(numbers[1:7, 1:3])
  expect_identical(order(max.col(sizes), -apply(sizes, 1L, max)), 1:7)
  total <- sum(fit$evals[1:3])
  expect_close(numbers[c("Variance", "Percent", "N"), 4], c(
    total, 100 * total / 7, nrow(complete)
  ))
  expect_close(numbers["Cronbach's alpha", ], fit$alpha)
  expect_close(numbers["Cumulative percent", 3], 100 * total / 7)
})

test_that("the table follows homals, weights and passive cells", {
  fit <- homals(complete, weights = rep(2, nrow(complete)))
  table <- as.data.frame(summary(fit))
  expect_close(table$D2[match(names(complete), table$term)], fit$vaf[, 2])
  expect_identical(table$term[13], "N (weighted)")
  passive <- summary(principals(items, missing = "passive"))
  expect_warning(as.data.frame(passive), "overstated")
})

test_that("scores go back to the nearest answers", {
  full <- principals(cars, 6, "numeric", rotation = "promax")
  expect_equal(inverse_transform(full), cars)

  fit <- fit_mixed(rotation = "promax")
  back <- inverse_transform(fit)
  expect_setequal(levels(back$group), c("north", "south", "west"))
  estimate <- fit$objectscores %*% t(fit$loadings)
  reached <- quietly(predict(fit, back, "transform"))
  expect_close(reached[, "age"], estimate[, "age"])
  for (name in c("A2", "income", "group", "ticked")) {
    is_answer <- !is.na(mixed[1:200, name]) | name == "ticked"
    options <- fit$transform[is_answer, name]
    least <- vapply(estimate[, name], function(x) min(abs(options - x)), 0)
    expect_close(abs(reached[, name] - estimate[, name]), least)
  }
  expect_error(inverse_transform(fit, cbind(1, 2, 3)), "2 dimension")
  expect_error(inverse_transform(fit, cbind(1, Inf)), "finite")
})

test_that("stored fits have coefficients and tables too", {
  for (file in list.files("stored", "rds$", full.names = TRUE)) {
    fits <- Filter(function(x) inherits(x, "wynn_nlpca"), readRDS(file)$fits)
    for (fit in fits) {
      expect_identical(ncol(coef(fit)), as.integer(fit$ndim))
      expect_s3_class(quietly(scoring_table(fit)), "data.frame")
      expect_s3_class(summary(fit)$table, "data.frame")
    }
  }
})

test_that("loadings() has a row for each column of every kind of fit", {
  x <- scale(cars)
  fits <- quietly(list(
    principals(cars), princals(cars), spEigen(cor(x), 2), wlra(x, rank = 2),
    spEigenCov(cor(x), 2), impute_pca(replace(x, 1L, NA)),
    select_variables(cars, 2)$models[[1]]
  ))
  for (fit in fits) {
    expect_identical(rownames(loadings(fit)), names(cars))
  }
  expect_identical(loadings(fits[[5]]), fits[[5]]$vectors[, 1:2])
  expect_named(loadings(quietly(homals(cars))), names(cars))
})
