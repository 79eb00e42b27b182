agree <- c("Never", "Rarely", "At times", "Often", "Mostly", "Always")
few <- complete[1:150, 1:5]
words <- list2DF(lapply(few, function(x) agree[x]))
plain <- principals(few, missing = "s")
fit <- function(data, ...) principals(data, missing = "s", ...)

test_that("na_values are missing in the fit, in new rows and in resamples", {
  gaps <- few
  gaps[1:20, 1] <- gaps[15:40, 2] <- NA
  coded <- gaps
  coded[1:20, 1] <- 99
  coded[15:40, 2] <- c(-8, -9)
  passive <- function(data, ...) principals(data, missing = "passive", ...)
  expected <- passive(gaps)
  for (na_values in list(
    c(99, -8, -9), list(A2 = 99, A3 = c(-8, -9)), list(99, A3 = -9:-8),
    c(99, -8, -9, "Refused")
  )) {
    found <- passive(coded, na_values = na_values)
    expect_same_fit(found, expected)
    stored <- unserialize(serialize(found, NULL))
    expect_close(predict(stored, coded[1:30, 5:1]), predict(expected)[1:30, ])
  }
  expect_equal(bootstrap(found, 5)$evals, bootstrap(expected, 5)$evals)
  selection <- select_variables(coded, missing = "a", na_values = na_values)
  expect_close(
    predict(selection, coded, 5),
    predict(select_variables(gaps, missing = "a"), gaps, 5)
  )
  counts <- count_rows(coded[1:9, ], missing = "passive", na_values = na_values)
  counts <- count_rows(coded[-(1:9), ], counts)
  expect_close(predict(passive(counts), coded), expected$objectscores, 1e-5)
  expect_identical(makeNumeric(coded, na_values), makeNumeric(gaps))
  expect_error(passive(counts, na_values = 7), "na_values differs")
  expect_error(merge(counts, count_rows(few)), "different na_values")
  expect_error(fit(few, na_values = list(a2 = 9)), "did you mean 'A2'")
  expect_error(fit(few, na_values = Sys.Date()), "numbers or labels")
})

test_that("a label in na_values matches text, captions and value labels", {
  gaps <- with_column(few, "A2", replace(few$A2, 1:20, NA))
  codes <- replace(few$A2, 1:20, 9)
  for (x in list(
    c(1:8, "Refused")[codes], c(1:8, "9 - Refused")[codes],
    haven::labelled(codes, c(Refused = 9)),
    ordered(c(agree, 7:8, "Refused")[codes], c(agree, "Refused"))
  )) {
    data <- with_column(few, "A2", x)
    found <- principals(data, missing = "a", na_values = "Refused")
    expect_same_fit(found, principals(gaps, missing = "a"))
    expect_close(predict(found, data[1:2, ]), found$objectscores[1:2, ])
  }
})

test_that("order serves all columns that use its labels, or one by name", {
  expect_same_fit(expect_silent(fit(words, order = agree)), plain)
  expect_same_fit(fit(list2DF(lapply(words, factor)), order = agree), plain)
  mixed <- transform(words, A3 = letters[7 - few$A3], A5 = 7 - few$A5)
  order <- list(agree, letters[6:1], A5 = 6:1)
  expect_same_fit(fit(mixed, order = order), plain)
  expect_close(predict(fit(count_rows(mixed), order = order), mixed),
               plain$objectscores, 1e-5)
  expect_identical(fit(mixed, order = agree)$levels[["A3"]], "nominal")
  expect_same_fit(fit(words, 2, "numeric", order = agree), fit(few, 2, "num"))

  # A label of the scale that the fit did not see lies between its neighbours.
  seen <- few$A2 != 3
  expect_close(
    predict(fit(words[seen, ], order = agree), words),
    predict(fit(few[seen, ]), few), 1e-6
  )
  expect_error(fit(words, order = agree[-1]), "'Never', which order lacks")
  expect_error(fit(words, order = tolower(agree)), "it has 'always'")
  expect_error(fit(words, order = c("x", "y")), "labels of no column")
  expect_error(fit(words, order = c(agree, "Never")), "'Never' twice")
  expect_error(fit(words, order = "Never"), "two or more labels")
  message <- tryCatch(fit(words, 2, "ordinal"), error = conditionMessage)
  expect_match(message, "argument order")
  expect_false(grepl("Always", message))
})

test_that("options may name some columns, and a wrong name is an error", {
  levels <- c("ordinal", "nominal", "ordinal", "ordinal", "numeric")
  named <- fit(few, levels = c(E4 = "numeric", A3 = "nominal"))
  expect_identical(named$levels, fit(few, levels = levels)$levels)
  expect_identical(
    unname(fit(words, levels = c(A3 = "nominal"))$levels), rep("nominal", 5)
  )
  expect_identical(
    unname(fit(few, levels = c("numeric", A2 = "nominal"))$levels),
    c("nominal", rep("numeric", 4))
  )
  expect_same_fit(
    fit(few, degrees = c(A3 = 2), knots = list(A3 = 3), active = c(A5 = FALSE)),
    fit(few, degrees = c(-1, 2, -1, -1, -1), active = 1:5 != 3,
        knots = list(NULL, 3, NULL, NULL, NULL))
  )
  expect_error(fit(few, degrees = c(a5 = 2)), "degrees has 'a5'.*mean 'A5'")
  expect_error(fit(few, active = c(income = FALSE)), "give the names")
  expect_error(fit(few, degrees = c(A5 = 2, A5 = 1)), "more than one entry")
})

test_that("Gifi's functions read a table in the same way", {
  coded <- with_column(words, "A2", replace(words$A2, 1:30, "Refused"))
  gaps <- with_column(few, "A2", replace(few$A2, 1:30, NA))
  for (solver in list(princals, homals)) {
    found <- solver(coded, na_values = "Refused", order = agree)
    expect_close(found$f, solver(gaps)$f, 1e-6)
    expect_close(predict(found, coded), found$objectscores)
  }
  expect_same_fit(
    princals(few, levels = c(A3 = "metric"), copies = c(A5 = 2),
             degrees = c(E3 = -1), active = c(E4 = FALSE)),
    princals(few, levels = c("o", "m", "o", "o", "o"), active = 1:5 < 5,
             copies = c(1, 1, 2, 1, 1), degrees = c(1, 1, 1, -1, 1))
  )
  expect_same_fit(
    princals(few / 7, levels = "auto"), princals(few, levels = "metric")
  )
  expect_error(homals(few, degrees = c(a2 = 1)), "did you mean 'A2'")
})

test_that("rules go by Gifi's letters or by their words", {
  expect_same_fit(principals(items, missing = "category"), fit(items))
  expect_same_fit(fit(few, 1, ties = "primary"), fit(few, 1, ties = "p"))
})

test_that("the level auto follows the type", {
  x <- few$A3
  data <- data.frame(
    item = x, count = 1:150, fraction = x / 4, text = paste(2 * x),
    words = agree[x], flag = x > 3, group = factor(x),
    scale = ordered(agree[x], agree)
  )
  expected <- c(
    "ordinal", "numeric", "numeric", "ordinal", rep("nominal", 3), "ordinal"
  )
  counts <- count_rows(data, continuous = "count")
  for (table in list(data, counts)) {
    found <- suppressWarnings(fit(table, levels = "auto"))
    expect_identical(unname(found$levels), expected)
  }
})

test_that("a fit keeps the unit of a time", {
  days <- as.Date("2020-06-01") + 30 * few$A2
  dated <- fit(with_column(few, "A2", days), 2, "numeric")
  expect_same_fit(dated, fit(few, 2, "numeric"))
  scores <- function(fit, x) predict(fit, with_column(few, "A2", x))
  for (x in list(as.POSIXct(days), as.POSIXlt(days), as.numeric(days))) {
    expect_close(scores(dated, x), dated$objectscores)
  }
  hours <- as.difftime(few$A2, units = "hours")
  timed <- fit(with_column(few, "A2", hours))
  minutes <- as.difftime(60 * few$A2, units = "mins")
  expect_close(scores(timed, minutes), plain$objectscores)
  expect_error(scores(timed, days), "'A2' holds dates but held hours")
  expect_error(scores(plain, days), "held plain numbers")

  first <- count_rows(with_column(few, "A2", hours)[1:70, ])
  rest <- with_column(few, "A2", minutes)[-(1:70), ]
  expect_close(fit(count_rows(rest, first))$evals, plain$evals, 1e-5)
  expect_error(merge(first, count_rows(rest)), "hours in some blocks")
})

test_that("an unknown class is read by its own method or refused", {
  cents <- structure(100 * few$A2, class = "cents")
  data <- list2DF(c(list(A2 = cents), few[-1]))
  expect_error(fit(data), "'A2' has the class 'cents'")
  expect_error(wlra(data), "'A2' has the class 'cents'")
  expect_error(wlra(structure(as.matrix(few), class = "cents")), "'cents'")
  registerS3method("as.double", "euros", function(x, ...) unclass(x) / 100)
  class(data$A2) <- "euros"
  expect_close(makeNumeric(data), as.matrix(few))
})

test_that("64-bit integers are their values, however long", {
  long <- bit64::as.integer64("900000000000000001") + few$A2
  data <- with_column(few, "A2", long)
  expect_same_fit(fit(data), plain)
  expect_close(predict(fit(data), data[3:4, ]), plain$objectscores[3:4, ])
  expect_warning(
    try(fit(data, 2, "numeric"), silent = TRUE), "read as the same number"
  )
  weights <- bit64::as.integer64(1:150)
  expect_same_fit(fit(few, weights = weights), fit(few, weights = 1:150))
})

test_that("text in any encoding gives the same labels", {
  labels <- c("Tr\u00e8s", "Peu", "\u00c9gal")
  latin <- iconv(labels, "UTF-8", "latin1")
  unmarked <- function(text) `Encoding<-`(text, "unknown")
  answer <- 1 + few$A2 %% 3
  expected <- fit(with_column(few, "A2", labels[answer]), 1, "nominal")
  for (text in list(latin, unmarked(latin), unmarked(labels))) {
    as_factor <- structure(answer, levels = text)
    storage.mode(as_factor) <- "integer"
    class(as_factor) <- "factor"
    for (x in list(text[answer], as_factor)) {
      data <- with_column(few, "A2", x)
      expect_setequal(names(fit(data, 1, "nominal")$quantifications$A2), labels)
      expect_close(predict(expected, data), expected$objectscores)
    }
  }

  # The first release kept no reading, and escaped the bytes.
  expected$model$reading <- NULL
  expected$model$labels[[1]] <- c("Peu", "Tr<e8>s", "<c3><89>gal")
  expect_close(predict(expected, data), expected$objectscores)
})

test_that("a checkbox is ticked or blank", {
  ticked <- few$A2 > 4
  expected <- princals(with_column(few, "A2", ticked))
  for (tick in list(1, TRUE, "x", 0)) {
    data <- with_column(few, "A2", ifelse(ticked, tick, NA))
    expect_same_fit(expect_silent(found <- princals(data)), expected)
    expect_close(predict(found, data), expected$objectscores, 1e-6)
  }
  expect_warning(principals(data, missing = "passive"), "'A2'.*checkbox")
})

test_that("the summary says where a sign follows the alphabet", {
  expect_output(print(summary(fit(words))), "means nothing for A2, A3")
  for (sound in list(plain, fit(words, order = agree))) {
    expect_false(any(grepl("means nothing", capture.output(summary(sound)))))
  }
})

test_that("SPSS and Stata labels are shown", {
  data <- list2DF(Map(function(x, name) {
    haven::labelled(x, c(Never = 1L, Always = 6L), paste("How often", name))
  }, few, names(few)))
  sav <- tempfile(fileext = ".sav")
  dta <- tempfile(fileext = ".dta")
  haven::write_sav(data, sav)
  haven::write_dta(data, dta)
  from_foreign <- foreign::read.spss(sav, FALSE, to.data.frame = TRUE)
  for (read in list(haven::read_sav(sav), haven::read_dta(dta), from_foreign)) {
    found <- fit(read)
    expect_identical(found$quantifications, plain$quantifications)
    expect_output(print(summary(found)), "A3 +How often A3.*6 = Always")
    table <- broom::tidy(found, "categories")
    expect_identical(table$category_label[c(1, 2, 6)], c("Never", NA, "Always"))
    expect_identical(broom::tidy(found)$variable_label[2], "How often A3")
  }
  drawn <- drawn_text(found, "transplot", var.subset = 1)
  expect_true(all(c("A2: How often A2", "Never", "Always") %in% drawn))
  expect_true("A3: How often A3" %in% drawn_text(found, "loadplot"))
  expect_true("A2.Never" %in% drawn_text(homals(read)))
  expect_output(print(select_variables(read)), "How often A3")
  expect_output(print(bootstrap(found, 5)), "How often A3")
  expect_null(broom::tidy(plain, "categories")[["category_label"]])
})

test_that("the solvers of matrices keep how they read a table", {
  days <- as.Date("1970-01-01") + few$A2
  dated <- with_column(few, "A2", days)
  timed <- with_column(few, "A2", as.POSIXct(days))
  for (solve in list(wlra, function(x) spEigen(x, 2, data = TRUE))) {
    expect_close(predict(solve(dated), timed[5:1]), predict(solve(few), few))
  }

  gaps <- with_column(few, "A2", replace(few$A2, 1:20, NA))
  coded <- with_column(few, "A2", replace(few$A2, 1:20, 99))
  unsure <- with_column(few, "A2", replace(few$A2, 1:20, "?"))
  completed <- as.matrix(impute_pca(gaps)$completed)
  for (data in list(coded, unsure)) {
    found <- impute_pca(data, na_values = list(A2 = list(99, "?")))
    expect_close(as.matrix(found$completed), completed)
    expect_close(as.matrix(predict(found, data)), completed, 1e-4)
  }
  stored <- Matrix::Matrix(as.matrix(coded), sparse = TRUE)
  found <- wlra(stored, rank = 1, na_values = c(A2 = 99))
  expect_close(predict(found, stored), predict(wlra(gaps, rank = 1)), 1e-3)
  expect_identical(max(stored), 99)
})
