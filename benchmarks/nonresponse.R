# The interval's coverage in clustered samples, agreement with the package
# survey, and speed.
# Usage: Rscript benchmarks/nonresponse.R [replicates]
source("benchmarks/nonresponse-common.R")

# California's schools, of which those with low scores respond less. Some
# districts are drawn, and in each at most 8 schools.
clustered <- function(schools, largest, districts, method) {
  sizes <- stats::ave(schools$y, schools$dnum, FUN = length)
  schools <- schools[sizes <= largest, ]
  members <- split(seq_len(nrow(schools)), schools$dnum)
  runs <- simulate(replicates / 25, function() {
    drawn <- lapply(sample(members, districts), function(rows) {
      rows[sample.int(length(rows), min(length(rows), 8L))]
    })
    data <- schools[unlist(drawn), ]
    data$districts <- length(members)
    data$schools <- lengths(members)[as.character(data$dnum)]
    data$pik <- districts / data$districts * pmin(1, 8 / data$schools)
    design <- survey::svydesign(~dnum, ~pik, fpc = ~districts, data = data)
    full <- stats::confint(survey::svymean(~y, design), df = districts - 1)
    data <- respond(data)
    fit <- function(...) suppressWarnings(weigh(data, "pik", 1, method, ...))
    found <- fit(
      clusters = ~ dnum + snum, fpc = ~ districts + schools, replicates = 100
    )
    covers <- function(limits) prod(limits - mean(schools$y)) < 0
    unclustered <- fit(replicates = 30)
    c(
      found$mean, found$se[["mean"]], covers(found$interval["mean", ]),
      covers(unclustered$interval["mean", ]), covers(full)
    )
  })
  spread <- stats::sd(runs[1, ])
  c(
    `largest district` = largest, `districts drawn` = districts,
    method = method,
    `se / sd` = figure(sqrt(mean(runs[2, ]^2)) / spread),
    `bias / sd` = figure((mean(runs[1, ]) - mean(schools$y)) / spread, 2),
    `covers the mean, %` = figure(100 * mean(runs[3, ])),
    `if clusters are ignored, %` = figure(100 * mean(runs[4, ])),
    `survey, if all respond, %` = figure(100 * mean(runs[5, ]))
  )
}

against_survey <- function(label, design, ...) {
  ours <- wynn::nonresponse_weights(
    api00 ~ meals, design, method = "auxiliary", replicates = 4000, ...
  )
  if (...length() > 0L) {
    design <- survey::calibrate(design, ..1, ..2)
  }
  theirs <- c(
    survey::SE(survey::svytotal(~api00, design)),
    survey::SE(survey::svymean(~api00, design))
  )
  c(
    design = label, `total, wynn` = figure(ours$se[[1L]]),
    `total, survey` = figure(theirs[1L]), `mean, wynn` = figure(ours$se[[2L]]),
    `mean, survey` = figure(theirs[2L])
  )
}

if (has_peer("survey")) {
  api <- new.env()
  utils::data("api", package = "survey", envir = api)
  schools <- with(api$apipop, data.frame(
    y = api00, x = meals, dnum, snum,
    chance = stats::plogis(1 + (api00 - 665) / 250)
  ))
  print_table("The 95% interval in two-stage samples of schools", Map(
    clustered, list(schools), c(50, 50, 50, 50, 552), c(15, 40, 40, 40, 40),
    c("imputed", "imputed", "auxiliary", "neighbour", "imputed")
  ))
  design <- survey::svydesign
  one_stage <- design(~dnum, weights = ~pw, fpc = ~fpc, data = api$apiclus1)
  print_table("Standard errors of `api00` with full response", list(
    against_survey("apiclus1", one_stage),
    against_survey("apistrat", design(
      ~1, strata = ~stype, weights = ~pw, fpc = ~fpc, data = api$apistrat
    )),
    against_survey("apiclus2", design(
      ~ dnum + snum, fpc = ~ fpc1 + fpc2, data = api$apiclus2
    )),
    against_survey(
      "apiclus1, calibrated", one_stage, calibrate = ~ stype + api99,
      population = colSums(stats::model.matrix(~ stype + api99, api$apipop))
    )
  ))
}

three_lines <- function(size) {
  set.seed(1)
  data <- data.frame(matrix(stats::rnorm(3 * size), size), g = 1:size %% 3)
  data$y <- 3 * data$g + (data$g - 1) * data$X1 + data$X2 + stats::rnorm(size)
  data$chance <- stats::plogis(0.3 + 0.1 * data$y)
  respond(data)
}
race <- function(label, peer, ours, gain = "") {
  c(
    case = label, `peer, s` = figure(peer$seconds),
    `wynn, ms` = figure(1000 * ours$seconds),
    ratio = figure(peer$seconds / ours$seconds, 2),
    `gain in log-likelihood` = gain
  )
}
model <- y ~ X1 + X2 + X3
rows <- lapply(if (has_peer("flexmix")) c(1000, 20000), function(size) {
  data <- three_lines(size)
  ours <- timed(function() wynn::nonresponse_weights(model, data, groups = 3))
  peer <- timed(function() {
    flexmix::stepFlexmix(
      model, stats::na.omit(data), k = 3, nrep = 10, verbose = FALSE
    )
  })
  race(
    paste("`flexmix`, 3 groups, 10 starts each,", figure(size), "units"), peer,
    ours, figure(ours$value$mixture$loglik - peer$value@logLik, 2)
  )
})
large <- three_lines(1e6)
rows$glm <- race(
  "`glm` for model 6 alone, a million units",
  timed(function() {
    stats::glm(!is.na(y) ~ (X1 + X2 + X3) * gl(3, 1, 1e6), "binomial", large)
  }),
  timed(function() wynn::nonresponse_weights(model, large, groups = "g"))
)
print_table("Speed", rows)
