# Small packages that stand in for Gifi, for homals and for one that imports
# Gifi. They have the peers' interfaces and fit nothing: a result says who gave
# it. One option switches between Gifi's two rules for nominal columns.
stand_ins <- list(
  Gifi = list(
    namespace = "export(princals, homals, makeNumeric)",
    code = quote({
      princals <- function(data, ndim = 2, levels = "ordinal", ordinal, knots,
                           ties = "s", degrees = 1, copies = 1, missing = "s",
                           normobj.z = TRUE, # nolint: object_name_linter.
                           active = TRUE, itmax = 1000, eps = 1e-06,
                           verbose = FALSE, novelty = NULL) {
        fit <- list(by = "peer", data = data, has_knots = !base::missing(knots))
        fit$copies <- if (getOption("doubles_nominal", TRUE)) 2
        fit$loadings <- matrix(0, ncol(data) * max(1, fit$copies), ndim)
        fit$call <- match.call()
        fit
      }
      homals <- function(data, ndim = 2, levels = "nominal", ordinal, knots,
                         ties = "s", degrees = -1, missing = "s",
                         normobj.z = TRUE, # nolint: object_name_linter.
                         active = TRUE, itmax = 1000, eps = 1e-6,
                         verbose = FALSE) {
        list(by = "peer")
      }
      makeNumeric <- function(x) { # nolint: object_name_linter.
        sapply(x, function(v) if (is.factor(v)) as.integer(v) else v)
      }
    })
  ),
  homals = list(
    namespace = "export(homals)",
    code = quote({
      homals <- function(data, ndim = 2, rank = ndim, level = "nominal",
                         sets = 0, active = TRUE, eps = 1e-06, itermax = 1000,
                         verbose = 0) {
        list(by = "peer", sets = sets)
      }
    })
  ),
  importer = list(
    namespace = c("importFrom(Gifi, princals)", "export(reduce)"),
    code = quote({
      reduce <- function(data) princals(data)
    })
  )
)

stand_in_library <- local({
  library <- tempfile()
  function() {
    if (dir.create(library, showWarnings = FALSE)) {
      sources <- vapply(names(stand_ins), write_stand_in, "")
      system2(
        file.path(R.home("bin"), "R"),
        c("CMD INSTALL --no-test-load --no-docs -l", shQuote(library), sources),
        env = "R_TESTS=", stdout = FALSE, stderr = FALSE
      )
    }
    library
  }
})

write_stand_in <- function(name) {
  source <- file.path(tempfile(), name)
  dir.create(file.path(source, "R"), recursive = TRUE)
  write.dcf(
    cbind(
      Package = name, Version = "0.4-0", Title = name, Description = name,
      License = "MIT", Imports = if (name == "importer") "Gifi"
    ),
    file.path(source, "DESCRIPTION")
  )
  writeLines(stand_ins[[name]]$namespace, file.path(source, "NAMESPACE"))
  code <- unlist(lapply(as.list(stand_ins[[name]]$code)[-1L], deparse))
  writeLines(code, file.path(source, "R", "code.R"))
  shQuote(source)
}

# Runs code with the peers taken from `library`, and leaves no trace of them.
with_peers <- function(code, library = stand_in_library()) {
  forget <- function() {
    suppressMessages(wynn::accelerate_gifi(FALSE))
    loaded <- intersect(rev(names(stand_ins)), loadedNamespaces())
    lapply(loaded, unloadNamespace)
  }
  paths <- .libPaths()
  on.exit({
    forget()
    .libPaths(paths)
  })
  forget()
  .libPaths(c(library, paths))
  code
}

# The same with accelerate_gifi() on.
accelerated <- function(code) {
  with_peers({
    suppressMessages(wynn::accelerate_gifi())
    code
  })
}

peer <- getExportedValue

# Small fits are often artefacts, and other tests are about those warnings.
quietly <- suppressWarnings
