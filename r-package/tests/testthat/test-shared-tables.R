# The files of tables/ go through every solver here and in Python's tests.
# cases.csv says how each is read, and gives either the table that it is `like`
# or the message for the solvers with optimal `scaling` and for those that need
# `numbers`. expected.csv has each solver's result for those two tables.
path_of <- function(name) test_path("tables", paste0(name, ".csv"))
cases <- read.csv(
  path_of("cases"), colClasses = "character", encoding = "UTF-8"
)
expected <- read.csv(path_of("expected"), row.names = 1)

# From its bytes, so that the text does not depend on the locale.
read_case <- function(case, types) {
  path <- path_of(case$file)
  bytes <- list(readBin(path, "raw", file.size(path)))
  text <- iconv(bytes, sub("-BOM", "", case$encoding), "UTF-8")
  read.csv(
    text = sub("^\ufeff", "", gsub("\r", "", text)), encoding = "UTF-8",
    sep = if (case$sep == "tab") "\t" else case$sep, colClasses = types
  )
}

listed <- function(text) if (nzchar(text)) strsplit(text, "|", TRUE)[[1L]]

scaling <- list(
  principals = function(x, ...) {
    principals(x, 1, missing = "a", smooth = 0, ...)$evals[1]
  },
  princals = function(x, ...) {
    princals(x, 1, copies = rep(1, ncol(x)), missing = "a", ...)$evals[1]
  },
  nominal_columns = function(x, ...) {
    sum(principals(x, 1, "auto", missing = "a", ...)$levels == "nominal")
  },
  homals = function(x, ...) homals(x, 1, missing = "a", ...)$evals[1],
  counts = function(x, na_values, order) {
    counts <- count_rows(x[1:5, , drop = FALSE], na_values = na_values)
    counts <- count_rows(x[-(1:5), , drop = FALSE], counts)
    principals(counts, 1, missing = "a", smooth = 0, order = order)$evals[1]
  },
  selection = function(x, ...) {
    select_variables(x, 1, missing = "a", smooth = 0, ...)$models[["2"]]$value
  }
)

# In a data frame, impute_pca() would carry a column of words along.
as_cells <- function(x) if (is.character(x[[1L]])) as.matrix(x) else x

numbers <- list(
  low_rank = function(x, ...) wlra(x, rank = 1, eps = 1e-12, ...)$loss,
  new_rows = function(x, ...) {
    fit <- wlra(x, rank = 1, eps = 1e-12, ...)
    predict(fit, x[rev(names(x))], type = "fitted")[[4, 1]]
  },
  majorization = function(x, ...) wPCA(x, 1, 1, eps = 1e-12, ...)$f,
  imputation = function(x, ...) impute_pca(as_cells(x), ...)$scale[[1]],
  sparse = function(x, ...) spEigen(x, data = TRUE, ...)$values[1],
  covariance = function(x, ...) spEigenCov(x, rho = 0, data = TRUE, ...)$loss,
  nonresponse = function(x, ...) {
    nonresponse_weights(a ~ c + d, x, method = "auxiliary", ...)$mean
  },
  bartlett = function(x, ...) {
    bartlett_deviance(cbind(a, 6 - a) ~ c, x, ...)$deviance
  }
)

# A solver's result, its error, or its warnings about labels.
outcome <- function(solver, ...) {
  warnings <- character()
  keep <- function(warning) {
    warnings <<- c(warnings, paste("warning:", conditionMessage(warning)))
    invokeRestart("muffleWarning")
  }
  result <- tryCatch(
    withCallingHandlers(solver(...), warning = keep),
    error = function(error) paste("error:", conditionMessage(error))
  )
  if (is.numeric(result) && length(warnings) > 0L) warnings[1L] else result
}

# Without a `message`, the result of the table that it is `like`. A solver that
# has none for that table refuses its missing cells.
expect_outcome <- function(found, name, like, message = "") {
  if (!nzchar(message) && is.na(expected[name, like])) {
    message <- "error: missing"
  }
  if (!nzchar(message)) {
    result <- expected[name, like]
    return(testthat::expect_equal(found, result, tolerance = 1e-5))
  }
  kind <- paste0("^", sub(":.*", "", message))
  words <- sub("^[a-z]+: ", "", message)
  testthat::expect_match(paste(found), kind, label = name)
  testthat::expect_match(paste(found), words, fixed = TRUE, label = name)
}

expect_outcomes <- function(x, like, na_values = NULL, order = NULL,
                            messages = c(scaling = "", numbers = "")) {
  # To homals(), which is asked for categories, these are categories.
  are_codes <- grepl("comma|sign|dates", messages[["scaling"]])
  for (name in setdiff(names(scaling), if (are_codes) "homals")) {
    found <- outcome(scaling[[name]], x, na_values = na_values, order = order)
    expect_outcome(found, name, like, messages[["scaling"]])
  }
  # A formula names columns that a file read as one column lacks.
  skipped <- if (ncol(x) == 1L) c("nonresponse", "bartlett")
  for (name in setdiff(names(numbers), skipped)) {
    found <- outcome(numbers[[name]], x, na_values = na_values)
    expect_outcome(found, name, like, messages[["numbers"]])
  }
}

for (k in seq_len(nrow(cases))) {
  case <- cases[k, ]
  test_that(paste("every solver reads", case$file, "as in case", k), {
    for (types in c("character", if (nzchar(case$like)) NA)) {
      expect_outcomes(
        read_case(case, types), case$like, listed(case$na_values),
        listed(case$order), case[c("scaling", "numbers")]
      )
    }
  })
}

test_that("the expected results are those of base R", {
  x <- as.matrix(read.csv(path_of("plain")))
  found <- c(
    low_rank = sum(svd(x)$d[-1]^2), sparse = eigen(cov(x))$values[1],
    nonresponse = mean(x[, 1]),
    homals = 4 * MASS::mca(list2DF(lapply(data.frame(x), factor)))$d[1]^2
  )
  expect_equal(expected[names(found), "plain"], unname(found), tolerance = 1e-6)
})

test_that("every solver reads SPSS, Stata and Excel files", {
  coded <- read.csv(path_of("gaps-coded"))
  labels <- c(Low = 1, High = 5, Refused = 99, Skipped = -8)
  path <- tempfile()
  declared <- haven::labelled_spss(
    as.double(coded$a), labels, na_values = 99, na_range = c(-9, -1)
  )
  haven::write_sav(with_column(coded, "a", declared), path)
  expect_outcomes(haven::read_sav(path, user_na = TRUE), "gaps")

  labelled <- haven::labelled(as.double(coded$a), labels)
  haven::write_dta(with_column(coded, "a", labelled), path)
  expect_outcomes(haven::read_dta(path), "gaps", c("Refused", "Skipped"))

  path <- tempfile(fileext = ".xlsx")
  worded <- read.csv(path_of("gaps-worded"), encoding = "UTF-8")
  openxlsx::write.xlsx(worded, path)
  expect_outcomes(readxl::read_excel(path), "gaps", "Refused")
})

test_that("every solver reads 64-bit integers and the classes of Matrix", {
  plain <- read.csv(path_of("plain"))
  long <- bit64::as.integer64(plain$a)
  expect_outcomes(with_column(plain, "a", long), "plain")
  dense <- Matrix::Matrix(as.matrix(plain))
  for (name in c("principals", "selection", "low_rank", "sparse")) {
    expect_outcome(c(scaling, numbers)[[name]](dense), name, "plain")
  }
})
