clean <- principals(items)
answers <- c("never", "rarely", "at times", "often", "mostly", "always")
recoded <- function(recode) list2DF(lapply(items, recode))

test_that("other kinds of table give the same fit", {
  expect_same_fit(principals(tibble::as_tibble(items)), clean)
  expect_same_fit(principals(data.table::as.data.table(items)), clean)
  expect_same_fit(principals(as.matrix(items)), clean)
  expect_same_fit(principals(unname(as.matrix(items))), clean)
})

test_that("codes of any kind are data", {
  recodings <- list(
    function(x) x - 3L, function(x) x / 7, function(x) x * 1e300,
    function(x) x * 1e-300, function(x) 1000L * x, factor,
    function(x) as.character(2 * x), function(x) factor(as.character(2 * x)),
    function(x) ordered(as.character(2 * x)),
    function(x) ifelse(is.na(x), "", paste(" ", x)),
    function(x) factor(answers[x], answers),
    function(x) addNA(ordered(answers[x], append(answers, "unused", 2))),
    function(x) ordered(c(1:5, 0)[x], c(1:5, 0)),
    function(x) as.Date("2020-01-01") + x
  )
  for (recode in recodings) {
    expect_silent(fit <- principals(recoded(recode)))
    expect_same_fit(fit, clean)
  }
})

test_that("SPSS and Stata columns keep their declared missing codes", {
  spss <- recoded(function(x) {
    codes <- ifelse(is.na(x), rep_len(c(9, -1, -2), length(x)), x)
    haven::labelled_spss(codes, c(refused = 9), 9, na_range = c(-5, -1))
  })
  path <- tempfile(fileext = ".sav")
  haven::write_sav(spss, path)
  expect_same_fit(principals(haven::read_sav(path, user_na = TRUE)), clean)
  expect_same_fit(principals(haven::read_sav(path)), clean)
  stata <- recoded(function(x) {
    haven::labelled(ifelse(is.na(x), haven::tagged_na("a"), x), c(low = 1))
  })
  expect_same_fit(principals(stata), clean)
})

test_that("awkward column names work through to prediction", {
  data <- items
  names(data) <- c("a", "a", "", NA, "gr\u00f6\u00dfe", "\u5e74", "a b", "a.1")
  fit <- princals(data)
  expect_close(fit$f, princals(items)$f)
  expect_false(anyDuplicated(rownames(fit$loadings)) > 0)
  expect_equal(predict(fit, data), fit$objectscores)
  data[[5]] <- 1
  expect_error(princals(data), "gr.+e' is constant")
})

test_that("text is nominal unless ordinal is asked for, which is an error", {
  data <- with_column(items, "A2", answers[items$A2])
  expect_equal(unname(principals(data)$levels[1:2]), c("nominal", "ordinal"))
  expect_false(princals(data)$ordinal[["A2"]])
  expect_error(principals(data, levels = "ordinal"), "'A2' is text.*ordered")
  expect_error(princals(data, levels = "metric"), "'A2' is text")
  expect_warning(
    princals(with_column(data, "A2", factor(data$A2))), "'A2'.*alphabetical"
  )
  text <- recoded(function(x) ifelse(is.na(x), " ", answers[x]))
  expect_close(homals(text)$f, homals(items)$f)
})

test_that("doubtful columns get a warning", {
  fit <- function(values) homals(with_column(items, "x", values))
  expect_warning(fit(c("Yes", "yes ", "no")), "'x'.*case or spaces")
  expect_warning(fit(paste0("id", 1:300)), "'x'.*identifier")
  expect_warning(fit(c("1", "2", "3", "n/a")), "'x'.*'n/a' among its numbers")
})

test_that("an all-missing row is left out with a warning", {
  expect_warning(fit <- principals(rbind(items, NA)), "301")
  expect_close(fit$objectscores, rbind(clean$objectscores, 0))
})

test_that("odd shapes keep their matrices", {
  one <- princals(items, 1)
  for (field in c("objectscores", "loadings", "weights", "lambda", "vaf")) {
    expect_identical(ncol(one[[field]]), 1L)
  }
  expect_identical(dim(homals(items, 1)$loadings$A2), c(1L, 1L))
  wide <- t(as.matrix(complete[apply(complete, 1, sd) > 0, ]))
  expect_close(
    principals(wide, levels = "numeric")$evals[1:8],
    prcomp(wide, scale. = TRUE)$sdev^2
  )
  expect_close(principals(cbind(items, items))$evals[1:2], 2 * clean$evals[1:2])
})
