bartlett_deviance <- function(fit, data = NULL, link = "logit", replicates = 0,
                              seed = 1,
                              progress = interactive() && replicates > 0,
                              threads = NULL, na_values = NULL) {
  if (inherits(fit, "glm")) {
    if (!missing(link) || !is.null(data) || !is.null(na_values)) {
      fail("data and link are taken from the glm; leave them and na_values out")
    }
    arguments <- glm_counts(fit)
  } else if (inherits(fit, "formula")) {
    data <- from_arrow(data)
    arguments <- c(formula_counts(fit, data, na_values), list(link = link))
  } else {
    fail("fit must be a binomial glm or a formula, not ", class(fit)[1L])
  }
  options <- list(replicates = replicates, seed = seed, threads = threads)
  core <- with_progress(progress, "bootstrap", function(listener) {
    call_core(
      "wynn_bartlett_deviance", c(arguments, options), progress = listener
    )
  })
  pass_on_warnings(core)
  is_adjusted <- !is.null(core$factor)
  structure(list(
    statistic = stats::setNames(
      core$statistic, if (is_adjusted) "adjusted deviance" else "deviance"
    ),
    parameter = c(df = core$df), p.value = core$p_value,
    deviance = core$deviance, deviance.p.value = core$deviance_p_value,
    factor = if (is_adjusted) core$factor else NaN, groups = core$groups,
    bootstrap.p.value = core$bootstrap_p_value,
    method = paste0(
      if (is_adjusted) "Bartlett-adjusted" else "Bootstrap",
      " deviance test (", arguments$link, " link)"
    ),
    data.name = deparse1(stats::formula(fit))
  ), class = c("wynn_bartlett", "htest"))
}

glm_counts <- function(fit) {
  family <- stats::family(fit)
  if (family$family != "binomial") {
    fail("fit has the family '", family$family, "'; give a binomial glm")
  }
  # Their estimates can be those of maximum likelihood, which would pass.
  if (inherits(fit, c("svyglm", "geeglm", "gee"))) {
    fail(
      "fit is a ", class(fit)[1L], ", whose rows are not independent ",
      "binomials; give a plain glm"
    )
  }
  if (is.null(fit$y)) {
    fail("fit has no response stored; refit it with y = TRUE")
  }
  covariates <- glm_covariates(fit)
  response <- stats::model.response(stats::model.frame(fit))
  if (NCOL(response) == 2L && any(fit$prior.weights != rowSums(response))) {
    fail(
      "fit has weights beside a two-column response",
      if (is.null(fit$model)) ", or its data have changed",
      "; repeat the rows, or put the weights into the counts"
    )
  }
  list(
    covariates = covariates,
    successes = as.double(fit$y * fit$prior.weights),
    trials = as.double(fit$prior.weights),
    offset = if (!is.null(fit$offset)) as.double(fit$offset),
    link = family$link,
    fit_rank = sum(fit$prior.weights != 0) - fit$df.residual,
    fit_deviance = fit$deviance
  )
}

# The columns that the fit estimated. Without a stored frame, R builds them from
# whatever the data are now.
glm_covariates <- function(fit) {
  is_estimated <- !is.na(fit$coefficients)
  if (!is.null(fit$model)) {
    return(stats::model.matrix(fit)[, is_estimated, drop = FALSE])
  }
  x <- tryCatch(
    stats::model.matrix(fit)[, is_estimated, drop = FALSE],
    error = function(problem) NULL
  )
  offset <- if (is.null(fit$offset)) 0 else fit$offset
  is_unchanged <- identical(dim(x), c(length(fit$y), sum(is_estimated))) &&
    isTRUE(all.equal(
      c(x %*% fit$coefficients[is_estimated] + offset),
      as.double(fit$linear.predictors)
    ))
  if (!is_unchanged) {
    fail("the data of fit have changed or gone; refit it with model = TRUE")
  }
  x
}

formula_counts <- function(formula, data, na_values) {
  frame <- read_frame(formula, data, na_values, drop.unused.levels = TRUE)
  response <- stats::model.response(frame)
  if (is.factor(response)) {
    response <- response != levels(response)[1L]
  }
  if (!(is.numeric(response) || is.logical(response)) || NCOL(response) > 2L) {
    fail("the response must be 0/1, a factor or cbind(successes, failures)")
  }
  response <- as.matrix(response)
  offset <- stats::model.offset(frame)
  list(
    covariates = stats::model.matrix(stats::terms(frame), frame),
    successes = as.double(response[, 1L]),
    trials = if (ncol(response) == 2L) as.double(rowSums(response)),
    offset = if (!is.null(offset)) as.double(offset)
  )
}

print.wynn_bartlett <- function(x, ...) {
  NextMethod()
  cat(sprintf(
    "unadjusted deviance = %.4g, p-value = %.4g; factor = %.4f\n",
    x$deviance, x$deviance.p.value, x$factor
  ), sprintf("bootstrap p-value = %.4g\n", x$bootstrap.p.value), sep = "")
  invisible(x)
}
