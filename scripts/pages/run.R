# Runs each given folder's numbered blocks of R code in one environment, and
# leaves their output and figures beside them. See update.py.
options(width = 96L)

as_comments <- function(lines) {
  lines <- unlist(lapply(lines, function(line) {
    if (nzchar(line)) strsplit(line, "\n", fixed = TRUE)[[1L]] else ""
  }))
  shown <- which(nzchar(trimws(lines)))
  if (length(shown) == 0L) {
    return(character())
  }
  trimws(paste("#>", lines[min(shown):max(shown)]), "right")
}

run_statement <- function(statement, environment) {
  say <- function(text) writeLines(strwrap(text, 96L, exdent = 2L))
  as_comments(utils::capture.output(withCallingHandlers({
    result <- withVisible(eval(statement, environment))
    if (result$visible) print(result$value)
  }, warning = function(problem) {
    say(paste("Warning:", conditionMessage(problem)))
    invokeRestart("muffleWarning")
  }, packageStartupMessage = function(greeting) {
    invokeRestart("muffleMessage")
  }, message = function(note) {
    say(conditionMessage(note))
    invokeRestart("muffleMessage")
  })))
}

run_block <- function(file, environment) {
  stem <- tools::file_path_sans_ext(file)
  grDevices::png(paste0(stem, "-%02d.png"), 800L, 620L, res = 100L)
  on.exit(grDevices::dev.off())
  statements <- parse(file, keep.source = TRUE)
  lines <- as.list(readLines(file))
  for (k in seq_along(statements)) {
    last <- attr(statements, "srcref")[[k]][[3L]]
    output <- run_statement(statements[[k]], environment)
    lines[[last]] <- c(lines[[last]], output)
  }
  writeLines(unlist(lines), paste0(stem, ".out"))
}

for (folder in commandArgs(trailingOnly = TRUE)) {
  environment <- new.env()
  for (file in list.files(folder, "[.]r$", full.names = TRUE)) {
    withCallingHandlers(
      run_block(file, environment),
      error = function(problem) message("In ", file)
    )
  }
}
