test_that("every way of calling reaches wynn, until it is undone", {
  with_peers({
    attachNamespace("Gifi")
    reduce <- peer("importer", "reduce")
    original <- peer("Gifi", "princals")
    ways <- function() {
      list(
        bare = do.call("princals", list(complete), envir = globalenv()),
        qualified = peer("Gifi", "princals")(complete),
        imported = reduce(complete)
      )
    }
    expect_message(was_on <- accelerate_gifi(), "wynn now runs Gifi::princals")
    expect_false(was_on)
    expect_silent(expect_true(accelerate_gifi()))
    for (fit in ways()) {
      expect_identical(class(fit), c("princals", "gifi"))
    }
    expect_identical(formals(peer("Gifi", "princals")), formals(original))
    expect_true(bindingIsLocked("princals", asNamespace("Gifi")))

    expect_message(accelerate_gifi(FALSE), "no longer")
    expect_identical(peer("Gifi", "princals"), original)
    for (fit in ways()) {
      expect_identical(fit$by, "peer")
    }
    expect_length(getHook(packageEvent("Gifi", "onLoad")), 0)
  })
})

test_that("packages are served when they are loaded, and not loaded for it", {
  accelerated({
    expect_false(any(c("Gifi", "homals") %in% loadedNamespaces()))
    expect_s3_class(peer("importer", "reduce")(complete), "princals")
    expect_s3_class(peer("homals", "homals")(complete), "homals")
    suppressMessages(accelerate_gifi(FALSE))
    expect_identical(peer("importer", "reduce")(complete)$by, "peer")
    expect_identical(peer("homals", "homals")(complete)$by, "peer")
  })
})

test_that("wynn does not mask an attached peer, and keeps its own functions", {
  bare <- function() get("princals", globalenv())(complete)
  accelerated({
    expect_s3_class(bare(), "wynn_princals")
    attachNamespace("Gifi", pos = match("package:wynn", search()) + 1L)
    expect_s3_class(bare(), "gifi")
    expect_s3_class(wynn::princals(complete), "wynn_princals")
    suppressMessages(accelerate_gifi(FALSE))
    expect_s3_class(bare(), "wynn_princals")
  })
})

test_that("a call that wynn cannot serve goes to the peer, as it was made", {
  accelerated({
    theirs <- peer("Gifi", "princals")
    evaluations <- 0
    constant <- function() {
      evaluations <<- evaluations + 1
      with_column(complete, "A2", 1)
    }
    expect_message(
      fit <- theirs(constant(), nd = 3),
      "leaves this call to Gifi::princals: column 'A2' is constant"
    )
    expect_identical(evaluations, 1)
    expect_identical(fit$call, quote(theirs(data = constant(), ndim = 3)))
    expect_identical(dim(fit$loadings), c(16L, 3L))
    expect_false(fit$has_knots)
    expect_message(theirs(complete, novelty = 1), "argument 'novelty'")
    expect_error(theirs(stop("in the argument")), "in the argument")

    sets <- list(1:4, 5:8)
    older <- peer("homals", "homals")
    expect_message(fit <- older(complete, sets = sets), "sets of variables")
    expect_identical(fit$sets, sets)
    expect_message(older(complete, itermax = 3), "does not converge")
  })
})

test_that("nominal columns get the copies that the installed Gifi gives", {
  for (doubles in c(TRUE, FALSE)) {
    old <- options(doubles_nominal = doubles)
    fit <- quietly(accelerated(
      peer("Gifi", "princals")(items, levels = "nominal", eps = 1e-11)
    ))
    options(old)
    # Gifi 0.4-0, with copies left out and with one for each column.
    expect_close(fit$f, if (doubles) 0.672886750 else 0.689174906)
    expect_identical(fit$copies, if (doubles) rep(2, 8))
  }
})

test_that("the user's random numbers are left alone", {
  accelerated({
    set.seed(7)
    before <- .Random.seed
    peer("Gifi", "homals")(complete)
    expect_identical(.Random.seed, before)
    rm(".Random.seed", envir = globalenv())
    peer("Gifi", "princals")(complete)
    expect_false(exists(".Random.seed", globalenv()))
  })
})

test_that("warnings reach the caller", {
  accelerated({
    expect_warning(peer("Gifi", "princals")(complete, itmax = 3), "itmax = 3")
    skipped <- complete
    skipped[1:2, -8] <- NA
    expect_warning(
      peer("Gifi", "princals")(skipped), "2 row.* of dimension 1; .*wynn's own"
    )
    unsure <- factor(complete$A2, labels = c(1:5, "Don't know"))
    expect_warning(
      peer("Gifi", "princals")(with_column(complete, "A2", unsure)),
      "\"Don't know\" in 'A2'"
    )
    older <- peer("homals", "homals")
    ages <- with_column(complete, "A2", complete$A2 + 6)
    expect_warning(older(ages, level = "numerical"), "'A2' .* alphabetical")
    gaps <- complete
    gaps[1, 1:4] <- NA
    expect_match(capture_warnings(older(gaps)), "1 row.* stretch", all = FALSE)
  })
})

test_that("enable must be a flag", {
  expect_error(accelerate_gifi("yes"), "enable must be TRUE or FALSE")
})
