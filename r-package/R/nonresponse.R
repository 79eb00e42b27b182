nonresponse_weights <- function(formula, data, pik = NULL, groups = NULL,
                                method = "imputed", ..., trim = Inf,
                                replicates = NULL, confidence = 0.95,
                                max_groups = 5, starts = 10, seed = 1,
                                progress = interactive() && any(replicates > 0),
                                threads = NULL, weights = NULL, strata = NULL,
                                clusters = NULL, fpc = NULL, calibrate = NULL,
                                population = NULL, calfun = "linear",
                                bounds = NULL, na_values = NULL) {
  reject_dots(...)
  data <- from_arrow(data)
  groups <- from_arrow(groups, "groups")
  read_sampling <- if (is_design(data)) design_arguments else sampling_arguments
  rows <- design_rows(data)
  given <- list(
    pik = pik, weights = weights, strata = strata, clusters = clusters,
    fpc = fpc
  )
  sampling <- read_sampling(Map(from_arrow, given, names(given)), data)
  sample <- survey_sample(formula, rows, na_values)
  calibration <- calibration_arguments(calibrate, population, rows, na_values)
  count <- if (is.numeric(groups) && length(groups) == 1L) groups
  if (!is.null(count) && !isTRUE(count >= 1)) {
    fail("groups is ", count, "; give a column, or a number of groups")
  }
  known <- if (is.null(count)) survey_groups(groups, rows, na_values)
  labels <- sort(unique(known))
  arguments <- c(sample, sampling, calibration, list(
    groups = if (!is.null(known)) as.double(match(known, labels)),
    group_names = if (length(labels) > 0L) as_utf8(labels),
    group_count = count, method = method, trim = trim,
    replicates = replicates, confidence = confidence, max_groups = max_groups,
    starts = starts, seed = seed, threads = threads, calfun = calfun,
    bounds = bounds
  ))
  core <- with_progress(progress, "replicates", function(listener) {
    call_core(
      "wynn_nonresponse_weights", arguments, progress = listener,
      aliases = c(group_count = "groups")
    )
  })
  as_nonresponse(core, labels, balance_names(sample), method, match.call())
}

as_nonresponse <- function(core, labels, auxiliaries, method, call) {
  for (message in core$warnings) {
    warn(message)
  }
  if (core$converged == 0) {
    warn("the model did not converge; use fewer groups or auxiliaries")
  }
  spread <- rbind(total = core$total_uncertainty, mean = core$mean_uncertainty)
  found <- core[["groups"]]
  if (!is.null(core$mixture)) {
    core$mixture$apart <- core$mixture$apart == 1
  }
  structure(list(
    weights = core$weights, propensity = core$propensity,
    groups = if (is.null(labels) || is.null(found)) found else labels[found],
    total = core$total, mean = core$mean, se = spread[, 1L],
    interval = if (!is.null(spread)) {
      with_names(spread[, 2:3], rownames(spread), c("lower", "upper"))
    },
    replicate_weights = core$replicate_weights, mixture = core$mixture,
    effective_size = core$effective_size, weight_cv = core$weight_cv,
    balance = with_names(core$balance, auxiliaries, c("before", "after")),
    converged = core$converged == 1, method = method, call = call, df = core$df
  ), class = "wynn_nonresponse")
}

as_svrepdesign <- function(fit, data) {
  if (!inherits(fit, "wynn_nonresponse") || is.null(fit$replicate_weights)) {
    fail("fit must come from nonresponse_weights() with replicates above 0")
  }
  data <- design_rows(from_arrow(data))
  if (nrow(data) != length(fit$weights)) {
    fail("data must be the data frame or design of the fit, with all its rows")
  }
  if (!requireNamespace("survey", quietly = TRUE)) {
    fail("as_svrepdesign() needs the package survey; install it")
  }
  kept <- fit$weights != 0 | rowSums(fit$replicate_weights != 0) > 0
  count <- ncol(fit$replicate_weights)
  design <- survey::svrepdesign(
    data = data[kept, , drop = FALSE], weights = fit$weights[kept],
    repweights = fit$replicate_weights[kept, , drop = FALSE], type = "other",
    combined.weights = TRUE, scale = 1 / (count - 1), rscales = rep(1, count),
    mse = FALSE
  )
  if (isTRUE(is.finite(fit[["df"]]))) {
    design$degf <- fit[["df"]]
  }
  design
}

print.wynn_nonresponse <- function(x, digits = 5, ...) {
  cat(sprintf(
    "Nonresponse weights (%s): %d of %d units responded\n",
    x$method, sum(x$weights != 0), length(x$weights)
  ))
  if (!is.null(x$groups)) {
    cat("Groups:", length(unique(x$groups)), "\n")
  }
  cat(sprintf(
    "Effective size %.1f; coefficient of variation of the weights %.3f\n\n",
    x$effective_size, x$weight_cv
  ))
  estimate <- c(total = x$total, mean = x$mean)
  print(cbind(estimate, se = x$se, x$interval), digits = digits)
  invisible(x)
}
