doses <- data.frame(dose = 0:5, dead = c(3, 5, 12, 13, 17, 16), n = 20)
counts <- cbind(dead, n - dead) ~ dose

test_that("the deviance is glm's, however the model is given", {
  single <- data.frame(
    dose = rep(doses$dose, each = 20), y = c(outer(1:20, doses$dead, "<="))
  )
  for (link in c("logit", "probit", "cloglog")) {
    fit <- glm(counts, binomial(link), doses)
    test <- bartlett_deviance(fit)
    expect_s3_class(test, "htest")
    expect_close(test$deviance, deviance(fit), 1e-7)
    expect_close(test$statistic, test$factor * test$deviance)
    expect_close(test$p.value, pchisq(test$statistic, 4, lower.tail = FALSE))
    others <- list(
      bartlett_deviance(counts, doses, link),
      bartlett_deviance(factor(y) ~ dose, single, link),
      bartlett_deviance(glm(y ~ poly(dose, 1), binomial(link), single)),
      bartlett_deviance(glm(dead / n ~ dose, binomial(link), doses, n)),
      bartlett_deviance(update(fit, ~ . + I(2 * dose)))
    )
    for (other in others) {
      expect_close(other$statistic, test$statistic, 1e-7)
    }
    fit <- update(fit, ~ . + offset(dose^2 / 20))
    expect_close(bartlett_deviance(fit)$deviance, deviance(fit), 1e-7)
  }
})

test_that("the bootstrap agrees with the adjusted p-value, and is seeded", {
  test <- bartlett_deviance(counts, doses, replicates = 20000)
  expect_close(test$bootstrap.p.value, test$p.value, 0.02)
  expect_identical(
    bartlett_deviance(counts, doses, replicates = 20000, threads = 1), test
  )
  expect_output(print(test), "bootstrap p-value")
})

test_that("what cannot be tested is refused", {
  test <- function(...) bartlett_deviance(suppressWarnings(glm(...)))
  expect_error(test(dead ~ dose, poisson, doses), "family 'poisson'")
  expect_error(test(counts, binomial("cauchit"), doses), "link is 'cauchit'")
  expect_error(test(counts, binomial, doses[1:2, ]), "saturated")
  expect_error(test(dead / 21 ~ dose, binomial, doses), "whole counts")
  expect_error(bartlett_deviance(glm(counts, binomial, doses, n)), "weights")
  split <- transform(doses, dead = c(0, 0, 8, 20, 20, 20))
  expect_error(test(counts, binomial, split), "separation")
  expect_error(bartlett_deviance(lm(dead ~ dose, doses)), "not lm")
  expect_error(test(am ~ wt, binomial, mtcars), "too small")
  few <- transform(doses, dead = c(1, 1, 2, 2, 3, 3), n = 4)
  expect_warning(test(counts, binomial, few), "too small")
})
