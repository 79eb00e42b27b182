survey <- local({
  set.seed(1)
  trait <- rnorm(500)
  as.data.frame(sapply(paste0("q", 1:8), function(j) {
    findInterval(trait + rnorm(500), -2:1 + 0.5) + 1
  }))
})
skipped <- survey
skipped[1:2, 1:7] <- NA

largest_share <- function(fit) max(rowSums(qr.Q(qr(fit$objectscores))^2))

found_in <- function(kind, ...) {
  table <- diagnose(suppressWarnings(principals(...)))
  table[table$finding == kind, ]
}

test_that("sound tables keep their numbers, in silence", {
  for (data in list(survey, psych::bfi[1:25], items)) {
    expect_silent(fit <- principals(data))
    expect_same_fit(fit, principals(data, missing = "s", smooth = 0), 1e-12)
    expect_identical(fit$missing, "category")
    expect_silent(princals(data))
    expect_silent(predict(fit, data))
    table <- diagnose(fit)
    expect_identical(table$finding, rep("influential_row", 5))
    expect_close(table$share[1], largest_share(fit))
    expect_output(print(table), "Nothing was found")
  }
})

test_that("two people who skip most items do not take the dimension", {
  said <- capture_warnings(fit <- principals(skipped, 1))
  expect_length(said, 1)
  expect_match(said, "from 1: 1, 2.*refitted with missing = 'mean'")
  expect_close(fit$evals[1], principals(survey, 1)$evals[1], 0.02)
  expect_identical(fit$missing, "mean")
  expect_same_fit(fit, principals(skipped, 1, missing = "mean"))
  expect_close(fit$transform[1:2, 1:7], numeric(14))
  expect_close(predict(fit, skipped), fit$objectscores)
  expect_lt(bootstrap(fit, 50)$evals$conf.high, 4.6)
  expect_output(print(summary(fit)), "take the column's mean")
  table <- diagnose(fit)
  expect_setequal(table$variable[table$category %in% "NA"], paste0("q", 1:7))
  expect_setequal(table$row[table$finding == "few_rows"], 1:2)
  expect_identical(table$mended, table$finding != "influential_row")

  expect_warning(counted <- principals(count_rows(skipped), 1), "refitted")
  expect_close(counted$evals, fit$evals, 1e-6)
  expect_warning(chosen <- select_variables(skipped, 1), "refitted")
  expect_close(chosen$path$value, select_variables(survey, 1)$path$value, 0.01)
  expect_identical(chosen$missing, "mean")
  expect_true("missing_categories" %in% diagnose(chosen)$finding)
})

test_that("what is asked for by name is only warned of", {
  for (fit in list(
    function() principals(skipped, 1, missing = "s"),
    function() principals(skipped, 1, missing = "m"),
    function() princals(skipped, 1),
    function() homals(skipped, 1)
  )) {
    expect_warning(kept <- fit(), "missing cells of .* set missing to 'mean'")
    expect_gt(kept$evals[1], 7)
  }
  for (named in list(list(levels = "ordinal"), list(smooth = 0))) {
    expect_warning(kept <- do.call(principals, c(list(attitude), named)), "88%")
    expect_gt(largest_share(kept), 0.85)
  }
})

test_that("a real inventory and its samples get sound fits", {
  skip_if_not_installed("psychTools")
  epi <- psychTools::epi[rowSums(!is.na(psychTools::epi)) > 0, ]
  expect_warning(fit <- principals(epi), "refitted")
  pairwise <- eigen(cor(epi, use = "pairwise"))$values[1:2]
  expect_close(fit$evals[1:2], pairwise, 0.1)
  set.seed(1)
  shares <- replicate(10, {
    largest_share(suppressWarnings(principals(epi[sample(3000, 200), ])))
  })
  expect_lt(max(shares), 0.1)
})

test_that("a filter question keeps its answers", {
  filtered <- survey[1:200, 1:6]
  filtered[1:20, 1:3] <- NA
  expect_warning(fit <- principals(filtered), "missing cells of 'q")
  expect_close(fit$loadings[, 1], rep(0.7, 6), 0.06)
})

test_that("continuous columns and rare values are smoothed", {
  expect_warning(fit <- principals(attitude), "refitted with smooth = 3\\.")
  expect_lt(largest_share(fit), 0.3)
  expect_identical(unname(fit$smooth), rep(3, 7))
  expect_same_fit(fit, principals(attitude, smooth = 3))
  expect_warning(chosen <- select_variables(attitude), "smooth = 3")
  expect_close(chosen$path$value[1], sum(fit$evals[1:2]) / 7, 1e-6)
})

test_that("a true distortion is no capture", {
  set.seed(2)
  normal <- rnorm(1000) + matrix(rnorm(6000), 1000)
  expect_silent(fit <- principals(exp(2 * normal), 1))
  expect_close(fit$evals[1], eigen(cor(normal))$values[1], 0.2)
})

test_that("totals, headers and identifiers are named", {
  totalled <- rbind(survey, colSums(survey))
  expect_identical(found_in("total_row", totalled)$row, 501L)
  on_top <- rbind(round(colSums(cars), 1), cars)
  expect_identical(found_in("total_row", on_top, 2, "numeric")$row, 1L)
  words <- as.data.frame(lapply(survey, function(x) letters[x]))
  headed <- rbind("Question text", words)
  expect_identical(found_in("foreign_row", headed, 1)$row, 1L)
  heavy <- found_in("heavy_row", survey, 1, weights = c(1, 499.5, rep(1, 498)))
  expect_close(c(heavy$row, heavy$share), c(2, 0.5), 1e-3)
  set.seed(3)
  for (column in list(1:500, sample(500), 1e6 + sample(1e5, 500))) {
    for (level in c("ordinal", "numeric")) {
      found <- found_in("identifier", cbind(survey, x = column), 2, level)
      expect_identical(found$variable, "x")
    }
  }
  income <- sample(unique(round(rlnorm(600, 11))), 500)
  expect_identical(nrow(found_in("identifier", cbind(survey, income))), 0L)
})

test_that("codes for no answer are named, by number or by label", {
  for (code in c(9, 99, -8)) {
    unsure <- survey
    unsure[1:40, 1:6] <- code
    found <- found_in("missing_code", unsure)
    expect_identical(found$variable, paste0("q", 1:6))
    expect_identical(unique(found$category), as.character(code))
    expect_match(found$message, "na_values")
    mended <- suppressWarnings(principals(unsure, 1, na_values = code))
    expect_close(mended$evals[1], 4, 0.15)
  }
  scale <- c(letters[1:5], "Don't know")
  answers <- ordered(scale[replace(survey$q1, 1:30, 6)], scale)
  expect_warning(
    principals(with_column(survey, "q1", answers), 1), "\"Don't know\" in 'q1'"
  )
  scale <- c("a", "b", "Not sure", "d", "e")
  neutral <- with_column(survey, "q1", ordered(scale[survey$q1], scale))
  expect_silent(principals(neutral, 1))
})

test_that("an item that collapses onto one value is named", {
  set.seed(4)
  flag <- as.numeric(runif(500) < 0.09)
  b <- ifelse(flag == 1, 5, sample(4, 500, TRUE))
  found <- found_in("collapsed_item", cbind(survey, flag, b))
  expect_identical(c(found$variable, found$category), c("b", "5"))
})

test_that("as many dimensions as columns scale nothing", {
  expect_warning(princals(survey, 8), "this is linear PCA")
  expect_silent(principals(survey, 8, "numeric"))
})

test_that("new rows that say nothing are counted", {
  fit <- principals(survey)
  rows <- survey[1:4, ]
  rows[2, ] <- 99
  expect_warning(predict(fit, rows), "1 of 4 row.*1: 2. are far outside")
  rows[2:3, ] <- NA
  expect_warning(predict(fit, rows), "2 of 4 row.* are missing in every")
  rows[] <- "other"
  expect_warning(predict(fit, rows, unseen = "missing"), "4 of 4 .* unseen")
})

test_that("the bootstrap says what it drew", {
  weights <- rep_len(c(0.5, 1, 2.5), 500)
  fit <- principals(survey, 1, weights = weights)
  expect_output(print(bootstrap(fit, 20)), "drew 500 rows")
  fit <- principals(survey, 1, weights = 1e6 * weights)
  expect_warning(intervals <- bootstrap(fit, 20), "set resample to 'rows'")
  expect_output(print(intervals), "drew 665,500,000 cases")
  expect_silent(bootstrap(fit, 20, resample = "cases"))
})

# CATPCA's loss is the sum over columns of |M_j (X - q_j a_j')|^2, where M_j
# marks the observed cells, X' M* X = n m I, 1' M* X = 0 and q_j' M_j q_j = n.
catpca_loadings <- function(data, ndim) {
  n <- nrow(data)
  answered <- rowSums(!is.na(data))
  q <- scale(data)
  q[is.na(q)] <- 0
  q <- sweep(q, 2, sqrt(colMeans(q^2)), "/")
  x <- svd(q, ndim)$u
  for (step in 1:500) {
    z <- q %*% crossprod(q, x) / answered
    z <- sweep(z, 2, colSums(answered * z) / sum(answered))
    x <- sqrt(n * ncol(data) / answered) * svd(sqrt(answered) * z)$u
  }
  crossprod(q, x) / n
}

test_that("passive fits are CATPCA's, and are not printed as ordinary", {
  split <- survey
  split[1:4] <- survey[500:1, 1:4]
  split[1:350, 5:8] <- NA
  expect_warning(
    fit <- principals(split, 2, "numeric", missing = "passive"), "above 100%"
  )
  expect_close(abs(fit$loadings), abs(catpca_loadings(split, 2)), 1e-6)
  expect_close(fit$correlations, cor(fit$transform, fit$objectscores))
  expect_output(print(summary(fit)), "Correlations with the scores.*overstated")

  split[1:490, 3:8] <- NA
  fit <- suppressWarnings(principals(split, 2, "numeric", missing = "passive"))
  expect_gt(max(fit$alpha), 1)
  expect_false(any(grepl("Cronbach|VAF", capture.output(summary(fit)))))
})

test_that("diagnose names what it cannot read", {
  expect_error(diagnose(survey), "fit must come from")
  old <- readRDS(test_path("stored", "format-1.rds"))$fits
  expect_error(diagnose(old$principals), "fit again")
  expect_error(diagnose(old$selection), "fit again")
})
