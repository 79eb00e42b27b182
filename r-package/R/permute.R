# Permutation tests of a nonlinear PCA: of its dimensions and of its variables.

choose_ndim <- function(data, ..., max_ndim = 20, min_eigenvalue = 1,
                        replicates = 199, alpha = 0.05, seed = 1,
                        resample = "auto", progress = interactive(),
                        threads = NULL) {
  if ("ndim" %in% names(list(...))) {
    fail("ndim is what the test chooses; give max_ndim to limit it")
  }
  if (inherits(data, "wynn_nlpca")) {
    reject_dots(...)
    fit <- data
  } else {
    fit <- read_by_fitting(data, ..., seed = seed, threads = threads)
  }
  arguments <- refit_arguments(fit, "choose_ndim()")
  arguments[c("ndim", "init", "signs")] <- NULL
  if (inherits(fit, "wynn_homals")) {
    # The core's code for a copy per dimension.
    arguments$copies <- 0
  }
  core <- call_test("wynn_nlpca_choose_ndim", progress, c(arguments, list(
    max_ndim = max_ndim, min_eigenvalue = min_eigenvalue,
    replicates = replicates, alpha = alpha, resample_seed = seed,
    resample = resample, threads = threads
  )))
  dimension <- seq_along(core$eigenvalue)
  structure(list(
    ndim = as.integer(core$ndim),
    table = data.frame(
      dimension = dimension, eigenvalue = core$eigenvalue, null_columns(core),
      kept = dimension <= core$ndim
    ),
    replicates = replicates, alpha = alpha, min_eigenvalue = min_eigenvalue,
    resample = core$resample, unconverged = core$unconverged
  ), class = "wynn_ndim")
}

permute_variables <- function(fit, replicates = 199, alpha = 0.05,
                              adjust = "fdr", seed = 1, resample = "auto",
                              progress = interactive(), threads = NULL) {
  arguments <- c(refit_arguments(fit, "permute_variables()"), list(
    replicates = replicates, alpha = alpha,
    adjust = if (identical(adjust, "BH")) "fdr" else adjust,
    resample_seed = seed, resample = resample, threads = threads
  ))
  core <- call_test("wynn_nlpca_permute_variables", progress, arguments)
  table <- with_label_columns(data.frame(
    variable = fit$model$names, vaf = core$vaf, null_columns(core),
    p.adjusted = core$p_adjusted, significant = core$significant == 1
  ), fit$model)
  structure(table, class = c("wynn_permutation", "data.frame"))
}

# A fit in one dimension, for the way that it read the table and the options.
# The reader's warnings stand; the test gives those of the fit that it chooses.
read_by_fitting <- function(data, ...) {
  heard <- character()
  fit <- withCallingHandlers(
    principals(data, ndim = 1, ...),
    warning = function(condition) {
      heard <<- c(heard, conditionMessage(condition))
      invokeRestart("muffleWarning")
    }
  )
  heard <- heard[!startsWith(heard, "the fit did not converge")]
  lapply(setdiff(heard, unlist(fit$model$diagnosis$warnings)), warn)
  fit
}

# The core's arguments that give a fit again.
refit_arguments <- function(fit, use) {
  model <- model_of(fit)
  require_rows(fit, use)
  labels <- list(
    columns = model$names, labels = model$labels, reading = model$reading
  )
  data <- recode_columns(fit$data, model, "missing")
  c(model$options, label_arguments(labels), list(data = data))
}

call_test <- function(name, progress, arguments) {
  core <- with_progress(progress, "permuting", function(listener) {
    call_core(name, arguments, progress = listener)
  })
  pass_on_warnings(core)
  core
}

null_columns <- function(core) {
  data.frame(core[c("null", "lower", "upper")], p.value = core$p_value)
}

print.wynn_ndim <- function(x, digits = 3, ...) {
  cat(
    "Keep ", x$ndim, " dimension(s), by ", x$replicates, " refits to permuted ",
    "tables for each (alpha = ", x$alpha, ").\n\n",
    sep = ""
  )
  shown <- x$table
  numbers <- vapply(shown, is.double, NA)
  shown[numbers] <- round(shown[numbers], digits)
  print(shown, row.names = FALSE)
  last <- x$table[nrow(x$table), ]
  if (!last$kept && last$p.value <= x$alpha) {
    cat(
      "\nDimension ", last$dimension, " is no accident, but its eigenvalue is ",
      "not above ", x$min_eigenvalue, ".\n",
      sep = ""
    )
  }
  invisible(x)
}
