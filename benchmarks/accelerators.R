# The designs of Kuroda et al. (2011) and Mori et al. for each accelerator.
# Usage: Rscript benchmarks/accelerators.R [share of the papers' draws]
source("benchmarks/common.R")
share <- as.double(c(commandArgs(trailingOnly = TRUE), 0.2)[1L])
accelerators <- c("none", "vepsilon", "auto")

# The evaluations under an accelerator's own rule, and until its result is
# within 1e-8 of the loss that it converges to.
count <- function(data, accel, eps, ...) {
  fit <- function(eps, itmax = 10000) {
    suppressWarnings(wynn::principals(
      data, ..., accel = accel, eps = eps, itmax = itmax, threads = 1,
      smooth = 0
    ))
  }
  own <- timed(function() fit(eps), seconds = 0)
  exact <- fit(if (accel == "vepsilon") 1e-16 else 0, 1e5)
  needed <- which(exact$trace$loss - exact$loss < 1e-8)[1L]
  if (accel == "vepsilon") {
    # Its trace has the plain sequence's loss, so bisect on the tolerance.
    needed <- exact$ntel
    exponents <- c(-16, -6)
    for (step in 1:4) {
      trial <- fit(10^mean(exponents), 1e5)
      reached <- trial$loss - exact$loss < 1e-8
      exponents[2 - reached] <- mean(exponents)
      needed <- if (reached) trial$ntel else needed
    }
  }
  rate <- stats::median(utils::tail(own$value$trace$rate, 5L))
  c(own$value$ntel, needed, 1000 * own$seconds, exact$loss, rate)
}

summarise <- function(label, tables, eps, ..., rates = FALSE) {
  runs <- parallel::mclapply(tables, function(data) {
    sapply(accelerators, function(accel) count(data, accel, eps, ...))
  })
  means <- Reduce(`+`, runs) / length(runs)
  three <- function(x, digits = 3) paste(figure(x, digits), collapse = " / ")
  c(
    design = label, `own rule` = three(round(means[1, ]), 5),
    `ms` = three(means[3, ], 2), `equal accuracy` = three(round(means[2, ]), 5),
    `none / auto` = figure(means[[2, 1]] / means[[2, 3]], 2),
    `auto's loss / none's` = sprintf("%.4f", means[4, 3] / means[4, 1]),
    rates = if (rates) three(means[5, 1:2], 2)
  )
}

noise <- function(shape, draws) {
  lapply(seq_len(ceiling(share * draws)), function(seed) {
    noise_items(shape[1], shape[2], seed)
  })
}

print_table("Kuroda, Tables 1 and 2: 60 x 40 noise", lapply(1:15, function(r) {
  summarise(
    paste("r =", r), noise(c(60, 40), 50), 1e-8, ndim = r, levels = "nominal"
  )
}))

# The paper's 56 x 13 teacher ratings are not public; bfi items stand in.
ratings <- list(stats::na.omit(psych::bfi[, 1:13])[1:56, ])
print_table("Kuroda, Tables 3 and 4: 56 x 13 items", lapply(1:12, function(r) {
  summarise(paste("r =", r), ratings, 1e-8, ndim = r, rates = TRUE)
}))

rows <- list()
for (shape in mori_shapes) {
  for (mix in c(0.25, 0.5, 0.75, 1)) {
    is_nominal <- seq_len(shape[2]) <= round(mix * shape[2])
    rows[[length(rows) + 1L]] <- summarise(
      sprintf("%d x %d, %d%% nominal", shape[1], shape[2], 100 * mix),
      noise(shape, 100), 1e-12,
      levels = ifelse(is_nominal, "nominal", "numeric")
    )
  }
}
print_table("Mori, Tables 1 and 2", rows)
