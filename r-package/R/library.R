# Where libwynn and R's own BLAS are on each operating system.

open_library <- function(package_folder) {
  system <- Sys.info()[["sysname"]]
  path <- file.path(package_folder, "native", library_name(system))
  .Call(
    c_open_library,
    normalizePath(path, mustWork = FALSE),
    host_blas(system, c_open_library$dll[["path"]])
  )
}

library_name <- function(system) {
  paste0("libwynn", switch(system, Windows = ".dll", Darwin = ".dylib", ".so"))
}

# The glue links R's BLAS and LAPACK, but Windows does not search the libraries
# that a library links. There they are listed.
host_blas <- function(system, glue, r_bin = R.home("bin")) {
  if (system != "Windows") {
    return(glue)
  }
  files <- file.path(r_bin, c("Rblas.dll", "Rlapack.dll"))
  paste(normalizePath(files, mustWork = FALSE), collapse = ";")
}
