expected <- answers()

# The value of some code in a new R process, which has the solvers at hand.
in_new_process <- function(code, env = character()) {
  script <- tempfile(fileext = ".R")
  result <- tempfile()
  writeLines(deparse(bquote({
    .libPaths(.(.libPaths()))
    library(wynn)
    source(.(normalizePath(testthat::test_path("helper-solvers.R"))))
    saveRDS(.(substitute(code)), .(result))
  })), script)
  rscript <- file.path(R.home("bin"), "Rscript")
  system2(rscript, script, env = c("R_TESTS=", env), timeout = 600)
  readRDS(result)
}

test_that("every solver works in forked workers after the parent", {
  kinds <- rep(names(solvers), 20)
  found <- parallel::mclapply(
    solvers[kinds], function(solver) use_fit(solver()),
    mc.cores = 2, mc.preschedule = FALSE
  )
  expect_identical(found, expected[kinds])
})

test_that("the package can be unloaded and loaded again", {
  found <- in_new_process({
    large <- poll[rep(1:40, 2000), ]
    lazy <- principals(large)
    for (round in 1:3) {
      unloadNamespace("wynn")
      gc()
      library(wynn)
    }
    list(answers(), all.equal(lazy$transform, principals(large)$transform))
  })
  expect_identical(found, list(expected, TRUE))
})

test_that("an interrupt stops the core, and the next call works", {
  found <- in_new_process({
    fit <- principals(poll[rep(1:40, 5000), ], ties = "p", eps = 1e-3)
    system(paste("(sleep 1; kill -INT", Sys.getpid(), ")"), wait = FALSE)
    outcome <- tryCatch(bootstrap(fit, 20000), interrupt = class)
    list(outcome[1L], answers())
  })
  expect_identical(found, list("interrupt", expected))
})

test_that("the glue survives a collection at every allocation", {
  found <- in_new_process({
    compiler::enableJIT(0)
    core <- asNamespace("wynn")
    run <- function() {
      fit <- .Call(
        core$c_call_function, "wynn_nlpca_fit",
        list(data = as.list(poll), levels = rep("nominal", 5), ndim = 2L),
        list(), function(...) NULL
      )
      scores <- list(scores = list(40L, 2L, list(NULL, c("a", "b"))))
      list(
        fit,
        .Call(
          core$c_call_function, "wynn_nlpca_transform",
          list(model = fit[[2L]]$model, data = as.list(poll)), scores, NULL
        ),
        .Call(
          core$c_call_function, "wynn_sparse_eigen",
          list(covariance = matrix(c(2, 1i, -1i, 2), 2)), list(), NULL
        ),
        .Call(core$c_call_function, "wynn_wlra_fit", list(a = 1), list(), NULL),
        .Call(core$c_bind_columns, list(c(1, 2), c(3, 4))),
        .Call(core$c_lazy_matrix, 1:2, NULL, function() c(1, 2)) + 1
      )
    }
    calm <- run()
    gctorture(TRUE)
    tortured <- run()
    gctorture(FALSE)
    list(calm = calm, tortured = tortured)
  })
  expect_identical(found$tortured, found$calm)
  expect_identical(vapply(found$calm[1:4], `[[`, 0L, 1L), c(0L, 0L, 0L, 1L))
})

test_that("a bad WYNN_BLAS is a clear error", {
  found <- in_new_process(
    tryCatch(principals(poll), error = conditionMessage), "WYNN_BLAS=/none.so"
  )
  expect_match(found, "WYNN_BLAS is '/none.so', but it cannot be loaded")
})

test_that("wynn_info names what is running", {
  expect_identical(wynn_info()$version, format(packageVersion("wynn")))
  expect_true(wynn_info()$provider %in% c("mkl", "openblas", "lapack"))
})
