bootstrap <- function(fit, replicates = 1000, confidence = 0.95, seed = 1,
                      resample = "auto", progress = interactive(),
                      threads = NULL) {
  model <- model_of(fit)
  require_rows(fit, "bootstrap()")
  labels <- list(
    columns = model$names, labels = model$labels, reading = model$reading
  )
  arguments <- c(model$options, label_arguments(labels), list(
    data = recode_columns(fit$data, model, "missing"),
    replicates = replicates, confidence = confidence, resample_seed = seed,
    resample = resample, threads = threads
  ))
  core <- with_progress(progress, "bootstrap", function(listener) {
    call_core("wynn_nlpca_bootstrap", arguments, progress = listener)
  })
  pass_on_warnings(core)
  warn_about_replicates(core, replicates)

  structure(list(
    evals = interval_frame(core$eigenvalues, dimension = model$dimensions),
    loadings = with_label_columns(interval_frame(
      core$loadings,
      variable = model$copy_names,
      dimension = rep(model$dimensions, each = length(model$copy_names))
    ), model),
    quantifications = quantification_intervals(fit, core),
    replicates = replicates, confidence = confidence,
    redrawn = core$redrawn, unconverged = core$unconverged,
    resample = core$resample, sample.size = core$sample_size
  ), class = "wynn_bootstrap")
}

warn_about_replicates <- function(core, replicates) {
  if (core$unconverged > 0) {
    warn(
      core$unconverged, " of ", replicates, " replicates did not converge; ",
      "refit with a higher itmax"
    )
  }
  if (core$redrawn > 0.05 * replicates) {
    warn(
      core$redrawn, " resamples could not be fitted and were drawn again, so ",
      "the intervals may be too narrow; drop nearly constant columns"
    )
  }
}

interval_frame <- function(interval, ..., scale = 1) {
  column <- function(x) replace(as.vector(x) * scale, is.na(x), NA)
  data.frame(
    ...,
    estimate = column(interval$estimate),
    std.error = column(interval$standard_error),
    conf.low = column(interval$lower),
    conf.high = column(interval$upper)
  )
}

# On the scale of the fit's own quantifications: one number per category for
# principals(), a point per category for the others.
quantification_intervals <- function(fit, core) {
  model <- fit$model
  frames <- lapply(seq_along(model$names), function(j) {
    categories <- category_names(core$categories[[j]], model$labels[[j]])
    if (inherits(fit, "wynn_principals")) {
      return(interval_frame(
        core$quantifications[[j]],
        variable = model$names[j], category = categories
      ))
    }
    interval_frame(
      core$category_points[[j]],
      variable = model$names[j], category = categories,
      dimension = rep(model$dimensions, each = length(categories)),
      scale = model$scale
    )
  })
  with_label_columns(do.call(rbind, frames), model)
}

resampling_line <- function(x) {
  if (is.null(x$resample)) {
    return(NULL)
  }
  paste0(
    "Each drew ", format(x$sample.size, big.mark = ",", scientific = FALSE),
    if (x$resample == "cases") {
      " cases with replacement, taking the weights as counts.\n"
    } else {
      " rows with replacement, each with any weight it has.\n"
    }
  )
}

print.wynn_bootstrap <- function(x, digits = 3, ...) {
  cat(
    100 * x$confidence, "% percentile intervals from ", x$replicates,
    " bootstrap replicates\n", resampling_line(x), "\nEigenvalues:\n",
    sep = ""
  )
  show <- function(frame) {
    numbers <- vapply(frame, is.numeric, NA)
    frame[numbers] <- round(frame[numbers], digits)
    print(frame, row.names = FALSE)
  }
  show(x$evals)
  cat("\nLoadings:\n")
  show(x$loadings)
  cat("\nIntervals for the categories are in $quantifications.\n")
  invisible(x)
}
