api <- new.env()
utils::data("api", "mu284", "nhanes", package = "survey", envir = api)
one_stage <- survey::svydesign(
  ~dnum, weights = ~pw, fpc = ~fpc, data = api$apiclus1
)
schools <- c(`(Intercept)` = 6194, stypeH = 755, stypeM = 1018, api99 = 3914069)
weigh <- function(formula, data, ...) {
  nonresponse_weights(formula, data, method = "auxiliary", ...)
}
expect_survey <- function(formula, design, tolerance = 0.08) {
  fit <- weigh(formula, design, replicates = 2000)
  theirs <- lapply(list(survey::svytotal, survey::svymean), function(estimate) {
    estimate(formula[-3L], design)
  })
  expect_close(c(fit$total, fit$mean) / sapply(theirs, coef), c(1, 1))
  expect_close(fit$se / sapply(theirs, survey::SE), c(1, 1), tolerance)
  testthat::expect_equal(fit$df, survey::degf(design))
}
with_gaps <- transform(api$apiclus1, api00 = replace(api00, 4 * 1:45, NA))

test_that("with full response the standard errors are those of survey", {
  design <- survey::svydesign
  expect_survey(api00 ~ api99, one_stage)
  expect_survey(api00 ~ api99, subset(one_stage, stype == "H"))
  expect_survey(api00 ~ api99, design(~dnum, ~ I(1 / pw), data = api$apiclus1))
  expect_survey(api00 ~ api99, design(~1, fpc = ~fpc, data = api$apisrs))
  expect_survey(enroll ~ api99, design(
    ~1, strata = ~stype, weights = ~pw, fpc = ~fpc, data = api$apistrat
  ))
  expect_survey(api00 ~ api99, design(
    ~ dnum + snum, fpc = ~ fpc1 + fpc2, data = api$apiclus2
  ), 0.1)
  expect_survey(y1 ~ n2, design(
    ~ id1 + id2, fpc = ~ n1 + n2, data = api$mu284
  ), 0.1)
  expect_survey(RIAGENDR ~ race, design(
    ~SDMVPSU, strata = ~SDMVSTRA, weights = ~WTMEC2YR, nest = TRUE,
    data = api$nhanes[seq(1, 8591, 10), ]
  ))
})

test_that("columns give what the design gives, and survey takes it back", {
  rows <- transform(api$apiclus2, api00 = replace(api00, 4 * 1:30, NA))
  design <- survey::svydesign(~ dnum + snum, fpc = ~ fpc1 + fpc2, data = rows)
  fit <- weigh(api00 ~ api99, design)
  expect_identical(ncol(fit$replicate_weights), 200L)
  for (clusters in list(~ dnum + snum, c("dnum", "snum"), design$cluster)) {
    same <- weigh(api00 ~ api99, rows, clusters = clusters, fpc = ~ fpc1 + fpc2)
    expect_close(same$replicate_weights, fit$replicate_weights, 1e-6)
  }
  back <- as_svrepdesign(fit, design)
  limits <- confint(survey::svymean(~api00, back), df = survey::degf(back))
  expect_close(fit$interval["mean", ], limits, 1e-6)
})

test_that("every method counts the clusters", {
  full <- survey::SE(survey::svymean(~api00, one_stage))
  for (method in c("imputed", "auxiliary", "groups", "neighbour")) {
    fit <- nonresponse_weights(
      api00 ~ api99, with_gaps, method = method, weights = ~pw,
      clusters = "dnum", fpc = with_gaps$fpc, replicates = 500
    )
    expect_close(fit$se[["mean"]] / full, 1, 0.12)
  }
})

test_that("calibration gives the weights of survey::calibrate", {
  answered <- !is.na(with_gaps$api00)
  adjusted <- weigh(api00 ~ meals, with_gaps, weights = ~pw)$weights[answered]
  before <- survey::svydesign(~1, 1 / adjusted, data = with_gaps[answered, ])
  rows <- transform(with_gaps, stype = replace(stype, !answered, NA))
  for (calfun in c("linear", "raking", "logit")) {
    for (bounds in list(c(0.5, 2.1), if (calfun != "logit") c(-Inf, Inf))) {
      if (is.null(bounds)) next
      theirs <- survey::calibrate(
        before, ~ stype + api99, schools, calfun = calfun, bounds = bounds,
        epsilon = 1e-9
      )
      fit <- weigh(
        api00 ~ meals, rows, weights = ~pw, calibrate = ~ stype + api99,
        population = rev(schools), calfun = calfun, bounds = bounds
      )
      expect_close(fit$weights[answered], weights(theirs), 1e-5)
    }
  }
  theirs <- survey::calibrate(one_stage, ~ stype + api99, schools)
  fit <- weigh(
    api00 ~ meals, one_stage, calibrate = ~ stype + api99,
    population = unname(schools), replicates = 2000
  )
  error <- survey::SE(survey::svymean(~api00, theirs))
  expect_close(fit$se[["mean"]] / error, 1, 0.12)
})

test_that("designs and totals that cannot be used are refused", {
  refused <- function(message, data, ...) {
    expect_error(weigh(api00 ~ api99, data, ...), message)
  }
  refused("pik comes from the design", one_stage, pik = "pw")
  refused("class svyrep.design", survey::as.svrepdesign(one_stage))
  refused("calibrated", survey::calibrate(one_stage, ~stype, schools[1:3]))
  refused("data frame or a design", list())
  refused("single cluster", with_gaps, strata = ~dnum, clusters = ~dnum)
  refused("one column per stage", with_gaps, strata = ~ stype + cname)
  refused("clusters is missing", with_gaps, clusters = ~api00)
  refused("clusters is 'x'", with_gaps, clusters = "x")
  refused("totals of .*'stypeH'", with_gaps, calibrate = ~stype, population = 1)
  refused("calibrate must be a formula", with_gaps, population = 1)
  refused("population is required", with_gaps, bounds = c(0.5, 2))
})

test_that("no coding of a factor changes the weights", {
  type <- with_gaps$stype
  codings <- list(
    type, ordered(type), factor(type, c("M", "unused", "E", "H")),
    as.character(type), C(type, "contr.sum"), C(type, "contr.helmert"),
    addNA(factor(type, c("E", "M")))
  )
  weights <- function(k, formula, method) {
    rows <- with_column(with_gaps, "k", k)
    fit <- suppressWarnings(nonresponse_weights(formula, rows, method = method))
    fit$weights
  }
  formulas <- c(api00 ~ k + ell, api00 ~ k * ell, api00 ~ k * awards + ell)
  for (method in c("imputed", "auxiliary", "groups", "neighbour")) {
    for (formula in formulas) {
      found <- lapply(codings, weights, formula, method)
      expect_length(unique(found), 1)
    }
    by_hand <- lapply(codings[-3], function(k) model.matrix(~k)[, -1])
    found <- lapply(c(codings[1], by_hand), weights, formulas[[1]], method)
    expect_length(unique(found), 1)
  }
  expect_close(
    weigh(api00 ~ C(stype, "contr.poly", 1), with_gaps)$weights,
    weigh(api00 ~ as.integer(stype), with_gaps)$weights
  )
  expect_close(
    weigh(api00 ~ stype * ell, with_gaps)$propensity,
    fitted(glm(!is.na(api00) ~ stype * ell, binomial, with_gaps)), 1e-6
  )
})

test_that("a constant factor changes nothing", {
  fit <- nonresponse_weights(api00 ~ ell + k, cbind(with_gaps, k = "north"))
  expect_identical(fit$mean, nonresponse_weights(api00 ~ ell, with_gaps)$mean)
  expect_identical(fit$balance["knorth", ], c(before = 0, after = 0))
})

test_that("an empty level and a worse balance give warnings", {
  units <- data.frame(g = gl(3, 100), y = rep(10 * 1:3, each = 100) + -2:2)
  gaps <- function(rows) with_column(units, "y", replace(units$y, rows, NA))
  for (method in c("imputed", "auxiliary", "groups", "neighbour")) {
    expect_warning(
      nonresponse_weights(y ~ g, gaps(1:100), method = method),
      "no respondent in level '1' of 'g'"
    )
  }
  uneven <- gaps(c(101:170, 201:220))
  expect_warning(nonresponse_weights(y ~ g, uneven), "worsen the balance")
  fit <- expect_silent(weigh(y ~ g, uneven))
  expect_close(tapply(fit$weights, units$g, sum), rep(100, 3))
})

test_that("the mixture finds the groups of the paper's first setting", {
  set.seed(1)
  g <- rep(1:2, 400)
  x <- runif(800) + 2 * (g - 1)
  y <- ifelse(g == 1, 5 + 5 * x, 40 - (x - 5)^2) + 3 * rnorm(800)
  units <- data.frame(x, y = replace(y, runif(800) > plogis(0.03 * y), NA))
  for (groups in list(NULL, 2)) {
    fit <- nonresponse_weights(y ~ x, units, groups = groups)
    expect_close(fit$groups, g)
    expect_true(fit$mixture$apart)
  }
})
