# Whether default fits of samples find the whole table's structure, and whether
# sound tables pass without a warning.
library(wynn)
source("benchmarks/common.R")
source("benchmarks/surveys.R")

widest_cosine <- function(a, b) {
  min(svd(crossprod(qr.Q(qr(a)), qr.Q(qr(b))))$d)
}

pairwise_loadings <- function(data, ndim) {
  correlations <- suppressWarnings(stats::cor(data, use = "pairwise"))
  correlations[is.na(correlations)] <- 0
  eigen(correlations, symmetric = TRUE)$vectors[, seq_len(ndim), drop = FALSE]
}

quietly <- function(fit) function(data, ndim) suppressWarnings(fit(data, ndim))
fitters <- list(
  default = quietly(principals),
  unmended = quietly(function(...) principals(..., missing = "s", smooth = 0)),
  Gifi = if (has_peer("Gifi")) quietly(Gifi::princals)
)

draw_rows <- function(data, rows) {
  repeat {
    drawn <- data[sample(nrow(data), rows), ]
    if (all(vapply(drawn, function(x) length(table(x)) > 1L, NA))) {
      return(drawn)
    }
  }
}

# A sample passes if no row holds half a dimension, and its loadings are as
# close to the whole table's as linear PCA's are to its own, within 0.1. The
# whole table's loadings are wynn's default's, and then linear PCA's.
judge <- function(survey, fitter, samples) {
  targets <- list(
    fitters$default(survey$data, survey$ndim)$loadings,
    pairwise_loadings(survey$data, survey$ndim)
  )
  vapply(samples, function(drawn) {
    fit <- fitter(drawn, survey$ndim)
    bar <- widest_cosine(pairwise_loadings(drawn, survey$ndim), targets[[2L]])
    leverage <- max(rowSums(qr.Q(qr(fit$objectscores))^2))
    cosines <- vapply(targets, widest_cosine, 0, as.matrix(fit$loadings))
    c(cosines >= bar - 0.1 & leverage < 0.5, leverage >= 0.5)
  }, logical(3))
}

percent <- function(passed) {
  if (length(passed) == 0L) "" else sprintf("%.0f", 100 * mean(passed))
}

closeness_row <- function(name, ndim, results) {
  c(
    Table = name, ndim = ndim, Samples = ncol(results$default),
    Default = percent(results$default[1L, ]),
    "Default, against linear" = percent(results$default[2L, ]),
    Unmended = percent(results$unmended[1L, ]),
    Gifi = percent(results$Gifi[1L, ]),
    "A row holds half: default" = percent(results$default[3L, ]),
    "unmended" = percent(results$unmended[3L, ]),
    "Gifi's" = percent(results$Gifi[3L, ])
  )
}

closeness <- function(surveys, draws = 10, peer_draws = 1) {
  set.seed(1)
  results <- lapply(surveys, function(survey) {
    sizes <- c(100, 200, 400, 1000)
    sizes <- sizes[sizes < 0.75 * nrow(survey$data)]
    samples <- lapply(rep(sizes, draws), draw_rows, data = survey$data)
    few <- samples[seq_len(peer_draws * length(sizes))]
    list(
      default = judge(survey, fitters$default, samples),
      unmended = judge(survey, fitters$unmended, samples),
      Gifi = if (!is.null(fitters$Gifi)) judge(survey, fitters$Gifi, few)
    )
  })
  all <- sapply(names(fitters), function(fitter) {
    do.call(cbind, lapply(results, `[[`, fitter))
  }, simplify = FALSE)
  ndims <- vapply(surveys, `[[`, 0, "ndim")
  print_table(
    "Percent of samples of 100 to 1000 rows that pass",
    c(
      Map(closeness_row, names(surveys), ndims, results),
      list(closeness_row("All", "", all))
    )
  )
}

warns <- function(data, ndim) {
  any(!is.na(diagnose(fitters$default(data, ndim))$message))
}

simulated_survey <- function(rows, factors, cuts, missing) {
  columns <- 6 * factors + 2
  traits <- matrix(stats::rnorm(rows * factors), rows)
  latent <- traits[, rep_len(seq_len(factors), columns)] +
    stats::rnorm(rows * columns)
  answers <- matrix(findInterval(latent / sqrt(2), cuts) + 1, rows)
  replace(answers, stats::runif(rows * columns) < missing, NA)
}

false_alarms <- function(surveys, draws = 5) {
  set.seed(2)
  scales <- list(
    0, c(-0.6, 0.6), c(-1.1, -0.35, 0.35, 1.1), c(-1.6, -0.6, 0.6, 1.6),
    c(0, 0.7, 1.3), seq(-1.8, 1.8, length.out = 6)
  )
  simulated <- function(rows, extra) {
    designs <- expand.grid(
      factors = 1:3, scale = seq_along(scales), missing = c(0, 0.05),
      draw = seq_len(draws)
    )
    mapply(function(factors, scale, missing) {
      data <- simulated_survey(rows, factors, scales[[scale]], missing)
      warns(data, factors + extra)
    }, designs$factors, designs$scale, designs$missing)
  }
  line <- function(name, warned) {
    c(Tables = name, Fits = length(warned), Warned = sum(warned))
  }
  sizes <- c(100, 200, 500, 2000)
  by_size <- function(name, extra) {
    lapply(sizes, function(n) line(sprintf(name, n), simulated(n, extra)))
  }
  real <- vapply(surveys, function(x) warns(x$data, x$ndim), NA)
  print_table("Warnings on sound tables", c(
    list(line("real", real)),
    by_size("simulated, %d rows", 0),
    by_size("simulated, %d rows, one dimension too many", 1)
  ))
}

surveys <- incomplete_surveys()
in_two <- lapply(Filter(function(x) x$ndim != 2, surveys), replace, "ndim", 2)
closeness(c(surveys, in_two))
false_alarms(sound_surveys())
