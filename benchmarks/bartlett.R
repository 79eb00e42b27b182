# The parametric bootstrap of the deviance against a loop over glm.fit.
source("benchmarks/common.R")
set.seed(1)
doses <- data.frame(x = seq(2.7, 4.8, 0.3), y = stats::rbinom(8, 20, 0.55))

print_table("Per replicate, 8 groups of 20", lapply(
  c("logit", "probit", "cloglog"), function(link) {
    family <- stats::binomial(link)
    fit <- stats::glm(cbind(y, 20 - y) ~ x, family, doses)
    x <- stats::model.matrix(fit)
    loop <- timed(function() {
      mean(replicate(4000, {
        y <- stats::rbinom(8, 20, fit$fitted.values)
        stats::glm.fit(x, cbind(y, 20 - y), family = family)$deviance
      }) >= fit$deviance)
    })
    ours <- timed(function() wynn::bartlett_deviance(fit, replicates = 1e5))
    c(
      link = link, `glm.fit, us` = figure(loop$seconds * 250),
      `wynn, us` = figure(ours$seconds * 10),
      ratio = figure(25 * loop$seconds / ours$seconds, 2),
      `p-values` = toString(figure(c(loop$value, ours$value$bootstrap.p.value)))
    )
  }
))
