# Runs the examples on the installed Gifi's help pages with wynn attached, and
# fits each model with both.
source("benchmarks/common.R")
if (!has_peer("Gifi")) quit()
library(wynn)
grDevices::pdf(NULL)

rows <- list()
compared <- function(method) {
  function(...) {
    call <- sys.call()
    run <- function(package) {
      call[[1L]] <- getExportedValue(package, method)
      eval(call, workspace)
    }
    fit <- run("wynn")
    peer <- tryCatch(run("Gifi")$f, error = function(error) NA)
    rows[[length(rows) + 1L]] <<- c(
      call = paste0("`", deparse1(call), "`"), `Gifi's f` = figure(peer, 6),
      `wynn's f less Gifi's` = figure(fit$f - peer, 2)
    )
    fit
  }
}

workspace <- new.env()
workspace$princals <- compared("princals")
workspace$homals <- compared("homals")
utils::data("ABC", "hartigan", package = "Gifi", envir = workspace)
pages <- tools::Rd_db("Gifi")
for (page in grep("princals|homals|knots|Numeric", names(pages))) {
  script <- tempfile()
  tools::Rd2ex(
    pages[[page]], script,
    commentDontrun = !requireNamespace("psychTools", quietly = TRUE)
  )
  utils::capture.output(source(script, workspace, print.eval = TRUE))
}
print_table("Gifi's examples", rows)
