# Setting 1 of Hasler and Matei.
set.seed(1)
people <- data.frame(g = rep(1:2, each = 500))
people$x <- runif(1000) + 2 * (people$g - 1)
people$full <- 3 * rnorm(1000) +
  with(people, ifelse(g == 1, 5 + 5 * x, 40 - (x - 5)^2))
chance <- plogis(0.03 * people$full + 0.01)
asked <- function() {
  answers <- runif(1000) < chance
  with_column(
    with_column(people, "y", ifelse(answers, people$full, NA)),
    "g", ifelse(answers, people$g, NA)
  )
}
sampled <- cbind(asked(), f = gl(3, 1, 1000), pik = runif(1000, 0.1, 1))
answers <- !is.na(sampled$y)
logistic <- function(formula) {
  fitted(glm(formula, binomial, sampled, control = list(epsilon = 1e-12)))
}

test_that("each method is its model, fitted by glm", {
  fit <- function(method, formula = y ~ x) {
    nonresponse_weights(formula, sampled, "pik", ~g, method)
  }
  auxiliary <- fit("auxiliary", y ~ x + f)
  expect_close(auxiliary$propensity, logistic(answers ~ x + f))
  expect_close(auxiliary$weights, answers / sampled$pik / auxiliary$propensity)
  expect_close(auxiliary$total, sum(auxiliary$weights * people$full), 1e-6)

  donors <- which(answers)[sapply(sampled$x, function(x) {
    which.min(abs(sampled$x[answers] - x))
  })]
  group <- sampled$g[donors]
  expect_identical(fit("groups")$groups, group)
  expect_close(fit("groups")$propensity, logistic(answers ~ x * group))
  expect_close(
    fit("neighbour")$propensity, logistic(answers ~ sampled$y[donors])
  )
  lines <- lm(y ~ x * group, sampled, weights = 1 / pik)
  imputed <- ifelse(answers, sampled$y, predict(lines, sampled))
  expect_close(fit("imputed")$propensity, logistic(answers ~ imputed))
})

test_that("BIC finds the groups, at the likelihood of the separate lines", {
  lines <- transform(sampled, x = pik, y = y + 20 * g * (1 + pik))
  fit <- nonresponse_weights(y ~ x, lines)
  expect_close(fit$groups[answers], people$g[answers])
  parts <- sapply(split(lines, lines$g), function(part) {
    logLik(lm(y ~ x, part)) + nrow(part) * log(nrow(part) / sum(answers))
  })
  expect_close(fit$mixture$loglik, sum(parts), 0.1)
  expect_gte(fit$mixture$loglik, sum(parts) - 1e-6)
  expect_close(nonresponse_weights(y ~ x, lines, NULL, 2)$total, fit$total)
  one <- nonresponse_weights(y ~ x, lines[people$g == 1, ])
  expect_identical(unique(one$groups), 1)
})

test_that("the biases fall in the order of Table 1", {
  totals <- replicate(200, {
    data <- asked()
    sapply(c("auxiliary", "groups", "imputed"), function(method) {
      nonresponse_weights(y ~ x, data, NULL, "g", method)$total
    })
  })
  bias <- 1000 * (rowMeans(totals) / sum(people$full) - 1)
  expect_close(bias, c(6.96, 4.63, 3.25), 1.2)
  expect_true(all(diff(bias) < 0))

  fit <- nonresponse_weights(y ~ x, sampled, NULL, "g", replicates = 400)
  expect_close(fit$se[["total"]] / sd(totals["imputed", ]), 1, 0.2)
})

test_that("survey gets the same estimates from the replicate weights", {
  fit <- nonresponse_weights(y ~ x, sampled, "pik", replicates = 50)
  design <- as_svrepdesign(fit, sampled)
  found <- list(survey::svytotal(~y, design), survey::svymean(~y, design))
  expect_close(sapply(found, coef), c(fit$total, fit$mean))
  expect_close(sapply(found, survey::SE), fit$se)
  expect_close(fit$interval[, "upper"] - sapply(found, coef), 1.96 * fit$se, 1)
})

test_that("ties favour no row, and trimming keeps the sum", {
  tied <- data.frame(x = 1, y = c(1, 2, rep(NA, 2000)))
  fit <- nonresponse_weights(y ~ x, tied, NULL, "y", "groups")
  expect_close(mean(fit$groups == 1), 0.5, 0.05)

  whole <- nonresponse_weights(y ~ x, sampled)
  trimmed <- nonresponse_weights(y ~ x, sampled, trim = 1.7)
  expect_close(max(trimmed$weights), 1.7)
  expect_close(sum(trimmed$weights), sum(whole$weights))
  expect_gt(trimmed$effective_size, whole$effective_size)
})

test_that("edge cases give the obvious result or a clear error", {
  fit <- function(name, values, ...) {
    nonresponse_weights(y ~ x, with_column(sampled, name, values), ...)
  }
  expect_close(fit("y", people$full, "pik")$weights, 1 / sampled$pik)
  expect_error(fit("y", NA), "no one responded")
  expect_error(fit("y", "a"), "'y' must be one numeric")
  expect_error(fit("pik", 2, "pik"), "pik is 2")
  expect_error(fit("x", c(NA, 2:1000)), "column 'x' is missing")
  expect_error(fit("g", answers, groups = "g"), "'FALSE' has no resp")
  expect_error(fit("g", NA, groups = "g"), "groups is missing")
  expect_error(fit("g", 1, groups = "h"), "groups is 'h'")
  expect_error(fit("g", 1, groups = 45), "collapsed")
  expect_warning(fit("x", 1 * answers, method = "auxiliary"), "separation")
})

test_that("it prints and plots", {
  fit <- nonresponse_weights(y ~ x + f, sampled, NULL, "g", replicates = 20)
  expect_lt(abs(fit$balance["x", "after"]), abs(fit$balance["x", "before"]))
  expect_output(print(fit), "Groups: 2")
  expect_true("Weight" %in% drawn_text(fit))
  expect_true("f2" %in% drawn_text(fit, "balance"))
})
