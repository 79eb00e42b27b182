# R CMD check --as-cran allows two cores, and says so in this variable.
limit_threads_in_checks <- function() {
  if (tolower(Sys.getenv("_R_CHECK_LIMIT_CORES_")) %in% c("", "false")) {
    return(invisible())
  }
  asked <- strtoi(Sys.getenv(c("WYNN_NUM_THREADS", "OMP_NUM_THREADS")), 10L)
  asked <- asked[which(asked > 0L)][1L]
  Sys.setenv(WYNN_NUM_THREADS = min(asked, 2L, na.rm = TRUE))
}
