# The two packages each load their own core, and so their own runtime.
python <- reticulate::import("wynn")
items <- as.matrix(stats::na.omit(psych::bfi[1:25]))
losses <- function(...) {
  c(
    wynn::principals(items, starts = 2)$loss,
    python$NonlinearPCA(starts = 2L)$fit(items)$loss_
  )
}

found <- c(replicate(50, losses()), unlist(parallel::mclapply(1:20, losses)))
cores <- grep("libwynn-core", readLines("/proc/self/maps"), value = TRUE)
stopifnot(
  length(found) == 140, abs(found / found[1] - 1) < 1e-10,
  length(unique(sub(".* ", "", cores))) == 2
)
