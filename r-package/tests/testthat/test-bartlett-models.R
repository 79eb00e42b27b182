years <- data.frame(
  year = seq(2000, 2018, 2), k = c(4, 12, 16, 15, 11, 8, 6, 5, 8, 15)
)
trend <- cbind(k, 20 - k) ~ year
chi_square_tail <- function(x, df) pchisq(x, df, lower.tail = FALSE)

test_that("every number has its independent value", {
  fit <- glm(cbind(k, 20 - k) ~ 1, binomial, years[3:7, ])
  test <- bartlett_deviance(fit)
  # Williams's correction for a table of 5 x 2.
  p <- fitted(fit)[[1L]]
  factor <- 1 - (5 / 20 - 1 / 100) * (1 / (p * (1 - p)) - 1) / 6 / 4
  expect_close(test$factor, factor, 1e-8)
  expect_close(test$deviance, deviance(fit), 1e-8)
  expect_close(test$statistic, factor * deviance(fit), 1e-7)
  expect_close(log(test$p.value / chi_square_tail(test$statistic, 4)), 0)
  expect_close(
    log(test$deviance.p.value / chi_square_tail(deviance(fit), 4)), 0, 1e-7
  )
  expect_equal(c(test$parameter, test$groups), c(df = 4, 5))
})

test_that("the powers of a year are kept, and an aliased one is dropped", {
  expected <- bartlett_deviance(cbind(k, 20 - k) ~ poly(year, 3), years)
  expect_gt(expected$p.value, 0.99)
  raw <- update(trend, ~ . + I(year^2) + I(year^3))
  tests <- list(
    bartlett_deviance(glm(raw, binomial, years)),
    bartlett_deviance(raw, years),
    bartlett_deviance(update(raw, ~ . + I((year - 2009)^3)), years)
  )
  for (test in tests) {
    expect_close(test$statistic, expected$statistic, 1e-5)
    expect_equal(test$parameter, c(df = 6))
  }
  expect_warning(
    bartlett_deviance(update(trend, ~ poly(year, 5, raw = TRUE)), years),
    "column\\(s\\) 6 .* dropped"
  )
})

test_that("offsets, empty rows and missing rows are the fit's own", {
  rows <- transform(years, n = 20, late = year > 2016, o = sin(year) / 5)
  rows$n[10L] <- 0
  rows$k[2L] <- NA
  fits <- list(
    glm(k / 20 ~ year + late, binomial, rows, n, na.action = na.exclude),
    glm(update(trend, ~ . + offset(o)), binomial("cloglog"), rows, offset = o),
    glm(cbind(k, 20 - k) ~ 0 + offset(o / 2), binomial, rows),
    glm(trend, binomial("probit"), years, subset = year > 2003, model = FALSE)
  )
  for (fit in fits) {
    test <- suppressWarnings(bartlett_deviance(fit))
    expect_close(test$deviance, deviance(fit), 1e-4)
    expect_equal(unname(test$parameter), df.residual(fit))
  }
})

test_that("a fit that is not plain maximum likelihood is refused", {
  smooth <- mgcv::gam(cbind(k, 20 - k) ~ s(year, k = 5), binomial, years)
  expect_error(bartlett_deviance(smooth), "parameter.*penalised")
  unpenalised <- update(smooth, ~ s(year, k = 4, fx = TRUE))
  expect_close(
    bartlett_deviance(unpenalised)$deviance, deviance(unpenalised), 1e-6
  )
  unfinished <- suppressWarnings(
    glm(trend, binomial, years, start = c(2, 0), control = list(maxit = 1))
  )
  expect_error(bartlett_deviance(unfinished), "deviance.*not converged")
  mislabelled <- binomial("cloglog")
  mislabelled$link <- "logit"
  curved <- update(trend, ~ poly(year, 3))
  expect_error(bartlett_deviance(glm(curved, mislabelled, years)), "its refit")
  people <- data.frame(y = rep(0:1, 60), x = 1:3, school = rep(1:12, each = 10))
  design <- survey::svydesign(~school, weights = rep(1, 120), data = people)
  expect_error(
    bartlett_deviance(survey::svyglm(y ~ x, design, family = binomial)),
    "svyglm"
  )
})

test_that("a fit whose data have changed is refused, unless it kept them", {
  rows <- years
  formula <- cbind(k, 20 - k) ~ year
  kept <- glm(formula, binomial, rows)
  bare <- glm(formula, binomial, rows, model = FALSE)
  for (rows in list(years[10:1, ], years[1:5, ], NULL)) {
    expect_error(bartlett_deviance(bare), "changed or gone")
    expect_close(bartlett_deviance(kept)$deviance, deviance(kept), 1e-7)
  }
})

test_that("patterns that differ only by rounding are pooled", {
  set.seed(1)
  rows <- data.frame(
    dose = sample(c(0.1, 0.3, 1, 3, 10, 30, 100), 50000, TRUE),
    y = rbinom(50000, 1, 0.4)
  )
  grouped <- aggregate(cbind(y, no = 1 - y) ~ dose, rows, sum)
  for (degree in c(3, 4)) {
    test <- bartlett_deviance(glm(y ~ poly(dose, degree), binomial, rows))
    expected <- glm(cbind(y, no) ~ poly(dose, degree), binomial, grouped)
    expect_equal(test$groups, 7)
    expect_close(test$deviance, deviance(expected), 1e-4)
  }
})

test_that("where the factor fails, the p-value is the bootstrap's", {
  fit <- glm(
    cbind(ncases, ncontrols) ~ agegp + alcgp + tobgp, binomial, datasets::esoph
  )
  expect_error(bartlett_deviance(fit), "set replicates")
  expect_warning(
    test <- bartlett_deviance(fit, replicates = 1999), "factor is .*bootstrap"
  )
  expect_true(is.na(test$factor))
  expect_identical(test$p.value, test$bootstrap.p.value)
  expect_close(test$statistic, deviance(fit), 1e-6)
  expect_output(print(test), "Bootstrap deviance test")

  set.seed(1)
  x <- model.matrix(fit)
  simulated <- vapply(simulate(fit, 500), function(y) {
    suppressWarnings(glm.fit(x, y, family = binomial()))$deviance
  }, 0)
  expect_close(test$p.value, mean(simulated >= deviance(fit)), 0.04)
})
