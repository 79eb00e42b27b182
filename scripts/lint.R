# The benchmarks and tests call these helpers, which lintr must be able to see.
source("benchmarks/nonresponse-common.R")
source("r-package/tests/testthat/helper-data.R")
sweep_case <- function(...) NULL # Sourcing sweep.R would run it.

directories <- c("r-package", "benchmarks", "examples", "scripts", "tests")
files <- list.files(directories, "[.]R$", recursive = TRUE, full.names = TRUE)
lints <- unlist(lapply(files, lintr::lint), recursive = FALSE)
for (found in lints) {
  print(found)
}

# R lets a later file replace a function of an earlier one in silence.
code <- unlist(lapply(Sys.glob("r-package/R/*.R"), readLines))
defined <- sub(" <- .*", "", grep("^[[:alnum:]._]+ <- ", code, value = TRUE))
twice <- sprintf("%s is defined twice", defined[duplicated(defined)])

# The checks of R CMD check that compare the help pages with the code.
problems <- utils::capture.output(
  tools::undoc("wynn"), tools::codoc("wynn"), tools::checkDocFiles("wynn"),
  tools::checkS3methods("wynn"),
  for (page in Sys.glob("r-package/man/*.Rd")) print(tools::checkRd(page))
)
problems <- c(twice, problems)
writeLines(problems)
quit(status = length(lints) + length(problems) > 0L)
