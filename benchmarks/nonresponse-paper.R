# Hasler and Matei's simulations, and the interval's coverage in them.
# Usage: Rscript benchmarks/nonresponse-paper.R [replicates]
source("benchmarks/nonresponse-common.R")

population <- function(setting, size = 1000) {
  set.seed(setting)
  g <- rep(1:2, each = size / 2)
  if (setting == 1) {
    x <- stats::runif(size) + 2 * (g - 1)
    y <- ifelse(g == 1, 5 + 5 * x, 40 - (x - 5)^2) + 3 * stats::rnorm(size)
  } else {
    shape <- c(10, 40)[g]
    rho <- c(0.7, 0.93)[g]
    y <- stats::rgamma(size, shape)
    x <- 5 + rho * y + stats::rnorm(size, sd = shape * (1 - rho^2))
  }
  chance <- function(intercept) stats::plogis(intercept + 0.03 * y)
  root <- stats::uniroot(function(b) mean(chance(b)) - 0.65, c(-5, 5))$root
  data.frame(x, y, g, chance = chance(root))
}

methods <- c("auxiliary", "groups", "imputed", "neighbour")
published <- list(
  c("6.96 / 7.59", "4.63 / 5.10", "3.25 / 5.17", "5.56 / 9.34", "-0.13 / 227"),
  c("11.0 / 13.6", "6.69 / 10.0", "5.44 / 9.83", "6.94 / 14.9", "0.02 / 268")
)
columns <- lapply(1:2, function(setting) {
  people <- population(setting)
  totals <- simulate(replicates, function() {
    data <- respond(people)
    c(
      vapply(methods, function(x) weigh(data, NULL, "g", x)$total, 0),
      `true probabilities` = sum(data$y / data$chance, na.rm = TRUE)
    )
  })
  latent <- simulate(replicates / 10, function() weigh(respond(people))$total)
  summarise <- function(x) {
    bias <- 1000 * (mean(x) / sum(people$y) - 1)
    paste(figure(c(bias, stats::var(x) / 1000)), collapse = " / ")
  }
  found <- apply(totals, 1L, summarise)
  found["imputed, groups by BIC"] <- summarise(latent)
  table <- cbind(found, c(published[[setting]], ""))
  colnames(table) <- c(paste("setting", setting), "paper")
  table
})
print_table(
  "Relative bias x 1000 / variance in thousands",
  list(cbind(method = rownames(columns[[1L]]), do.call(cbind, columns)))
)

coverage <- function(setting, size) {
  people <- population(setting, size)
  runs <- simulate(replicates / 10, function() {
    data <- respond(people[sample(size, 1000), ])
    fit <- weigh(data, rep(1000 / size, 1000), "g", replicates = 200)
    c(fit$total - sum(people$y), fit$se[["total"]])
  })
  error <- runs[1, ]
  covers <- function(x) figure(100 * mean(abs(x) < 1.96 * runs[2, ]))
  c(
    setting = setting, `1000 units of` = figure(size),
    `se / sd` = figure(mean(runs[2, ]) / stats::sd(error)),
    `bias / sd` = figure(mean(error) / stats::sd(error), 2),
    `covers the total, %` = covers(error),
    `covers its own mean, %` = covers(error - mean(error))
  )
}
print_table(
  "The 95% interval of \"imputed\"",
  Map(coverage, c(1, 2, 1, 2), c(20000, 20000, 1000, 1000))
)
