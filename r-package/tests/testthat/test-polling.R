test_that("a time limit is an error that the caller can catch", {
  fit <- principals(poll[rep(1:40, 500), ], ties = "p", eps = 1e-3)
  expected <- principals(poll)$loss
  outcome <- tryCatch(
    {
      setTimeLimit(elapsed = 0.3, transient = TRUE)
      bootstrap(fit, 1e5)
    },
    error = conditionMessage, finally = setTimeLimit()
  )
  expect_identical(outcome, gettext("reached elapsed time limit", domain = "R"))
  expect_identical(principals(poll)$loss, expected)
})

test_that("an error in the listener comes back as it was", {
  problem <- errorCondition("no room for the bar", class = "bar_error")
  expect_error(
    call_core(
      "wynn_nlpca_fit", list(data = as.list(poll)),
      progress = function(...) stop(problem)
    ),
    "no room for the bar", class = "bar_error"
  )
})

test_that("R CMD check holds the default to two threads", {
  threads <- function(...) {
    code <- "cat(wynn::wynn_info()$threads)"
    libraries <- paste(.libPaths(), collapse = .Platform$path.sep)
    system2(
      file.path(R.home("bin"), "Rscript"), c("-e", shQuote(code)),
      stdout = TRUE, env = c("R_TESTS=", paste0("R_LIBS=", libraries), ...)
    )
  }
  many <- c("WYNN_NUM_THREADS=", "OMP_NUM_THREADS=8")
  expect_identical(threads(many, "_R_CHECK_LIMIT_CORES_=TRUE"), "2")
  expect_identical(threads(many, "_R_CHECK_LIMIT_CORES_=false"), "8")
  expect_identical(
    threads("WYNN_NUM_THREADS=1", "_R_CHECK_LIMIT_CORES_=TRUE"), "1"
  )
})
