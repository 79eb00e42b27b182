# There is no .onUnload: the lazy fields of a fit need the glue to stay loaded.
.onLoad <- function(libname, pkgname) {
  limit_threads_in_checks()
  open_library(file.path(libname, pkgname))
}

# Calls a function of wynn.h. NULL arguments are left out. `outputs` names the
# matrices for it to fill, each as list(rows, columns, dimnames); they are
# returned with the result. `aliases` gives R's names for the core's
# arguments, for its messages.
call_core <- function(name, arguments, outputs = list(), progress = NULL,
                      aliases = NULL) {
  if (!is.null(aliases)) arguments$argument_names <- as.list(aliases)
  answer <- .Call(c_call_function, name, arguments, outputs, progress)
  cancelled <- 3L
  if (answer[[1L]] == cancelled) {
    # Polling used up the interrupt, so raise it again.
    signalCondition(structure(list(), class = c("interrupt", "condition")))
    invokeRestart("abort")
  }
  if (answer[[1L]] != 0L) {
    fail(answer[[2L]])
  }
  c(answer[[2L]], answer[[3L]])
}

# Calls run() with a listener that draws one stage of the work as a bar.
with_progress <- function(shown, stage, run) {
  if (!check_flag(shown, "progress")) {
    return(run(NULL))
  }
  bar <- utils::txtProgressBar(style = 3)
  on.exit(close(bar))
  result <- run(function(current, done, total) {
    if (current == stage) utils::setTxtProgressBar(bar, done / total)
  })
  utils::setTxtProgressBar(bar, 1)
  result
}

wynn_info <- function() {
  call_core("wynn_info", list())
}
