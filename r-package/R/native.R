.onLoad <- function(libname, pkgname) {
  .Call(
    c_open_library,
    file.path(libname, pkgname, "native", "libwynn.so"),
    c_open_library$dll[["path"]]
  )
}

.onUnload <- function(libpath) {
  library.dynam.unload("wynn", libpath)
}

# Calls a function of wynn.h. NULL arguments are left out. `outputs` names the
# matrices for it to fill, each as list(rows, columns, dimnames); they are
# returned in place of the result.
call_core <- function(name, arguments, outputs = list(), progress = NULL) {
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
  answer[[if (length(outputs) > 0L) 3L else 2L]]
}

wynn_info <- function() {
  call_core("wynn_info", list())
}
