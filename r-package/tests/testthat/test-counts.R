survey <- items[order(items$A2), ]
survey$town <- rep(c("west", "north", "east"), each = 100)[c(201:300, 1:200)]
survey$grade <- factor(
  c("low", "mid", "top")[1 + (survey$N1 > 2) + (survey$N2 > 4)],
  c("low", "unused", "mid", "top"), ordered = TRUE
)
survey$income <- 1e6 + exp(sin(1:300) + survey$E3 / 3)
blocks <- rep(1:4, c(3, 97, 150, 50))

counted <- function(data, weights = NULL, ...) {
  Reduce(merge, lapply(split(seq_len(nrow(data)), blocks), function(rows) {
    count_rows(data[rows, ], weights = weights[rows], ...)
  }))
}

expect_counts_agree <- function(fit, counts, data, weights = NULL, ...) {
  direct <- fit(data, weights = weights, eps = 1e-12, ...)
  found <- fit(counts, eps = 1e-12, ...)
  expect_close(found$evals, direct$evals, 1e-5)
  expect_close(predict(found, data), direct$objectscores, 1e-4)
}

test_that("counts give the fit of the rows, under every missing rule", {
  levels <- rep(c("ordinal", "nominal", "ordinal", "numeric"), c(8, 1, 1, 1))
  for (missing in c("s", "a", "passive", "listwise")) {
    for (weights in list(NULL, c(0, 0, 0, rep_len(c(0.5, 2), 297)))) {
      active <- 1:11 != 2
      counts <- counted(
        survey, weights, missing = missing, continuous = "income",
        active = active
      )
      expect_counts_agree(
        principals, counts, survey, weights, levels = levels, missing = missing,
        active = active
      )
    }
    counts <- counted(survey[1:10], missing = missing)
    expect_counts_agree(homals, counts, survey[1:10], missing = missing)
  }
  expect_counts_agree(princals, counted(survey[1:10]), survey[1:10])
})

test_that("fixed knots give bins or broken lines for a continuous column", {
  knots <- c(rep(list(NULL), 10), list(1e6 + c(2, 4, 7)))
  counts <- counted(survey, knots = knots)
  expect_output(print(counts), "300 rows and 11 columns .1 binned")
  for (degree in 0:1) {
    expect_counts_agree(
      principals, counts, survey, knots = knots,
      degrees = c(rep(-1, 10), degree)
    )
  }
  expect_error(principals(counts), "'income' was counted as continuous")
})

test_that("a file read in chunks may change its types, and counts are stored", {
  data <- survey[1:9]
  data$town[1:100] <- c(NA, NA, NA, rep(1, 97))
  path <- tempfile()
  saveRDS(NULL, path)
  for (block in split(data, blocks)) {
    text <- capture.output(write.csv(block[9:1], row.names = FALSE))
    saveRDS(count_rows(read.csv(text = text), readRDS(path)), path)
  }
  counts <- count_rows(data[0, ], readRDS(path))
  expect_counts_agree(principals, counts, data[9:1])
})

test_that("what needs the rows says so", {
  counts <- count_rows(items)
  expect_error(count_rows(items, missing = "m"), "without the rows")
  expect_error(principals(counts, ties = "p"), "need the rows")
  expect_error(principals(counts, missing = "passive"), "missing differs")
  expect_error(principals(counts, active = 1:8 > 1), "counted as active")
  expect_error(count_rows(cbind(a = 1:2000, b = 1)), "'a' has over 1024")
  expect_error(count_rows(items[-1], counts), "data lacks")
  expect_error(merge(counts, count_rows(items[8:1])), "different columns")
  turned <- with_column(survey, "grade", ordered(survey$town))
  expect_error(count_rows(turned, count_rows(survey)), "ordered levels")
  fit <- homals(counts)
  expect_error(predict(fit), "from counts")
  expect_error(bootstrap(fit), "from counts")
  expect_error(plot(fit, "objplot"), "from counts")
  expect_output(print(summary(fit)), "D1")
  counts$counts <- counts$counts[-9]
  expect_error(principals(counts), "damaged")
})

test_that("large fields are computed late, and are ordinary matrices", {
  large <- data.table::as.data.table(items[rep(1:300, 120), ])
  fit <- princals(large)
  expect_identical(fit$transform, predict(fit, large, "transform"))
  stored <- unserialize(serialize(fit$datanum, NULL))
  expect_identical(stored, makeNumeric(large))
  parts <- homals(large)$transform
  expect_close(parts[[2]], predict(homals(large), type = "transform")[, 3:4])
  changed <- fit$transform
  changed[1] <- 99
  expect_lt(fit$transform[1], 1)
  data.table::set(large, 1L, 1L, 1L)
  expect_error(fit$scoremat[1], "changed in place")
})
