nonresponse_weights <- function(formula, data, pik = NULL, groups = NULL,
                                method = "imputed", ..., trim = Inf,
                                replicates = 0, confidence = 0.95,
                                max_groups = 5, starts = 10, seed = 1,
                                progress = interactive() && replicates > 0,
                                threads = NULL) {
  reject_dots(...)
  sample <- survey_sample(formula, data)
  count <- if (is.numeric(groups) && length(groups) == 1L) groups
  if (!is.null(count) && !isTRUE(count >= 1)) {
    fail("groups is ", count, "; give a column, or a number of groups")
  }
  known <- if (is.null(count)) survey_column(groups, data, "groups")
  labels <- sort(unique(known))
  pik <- survey_column(pik, data, "pik")
  arguments <- c(sample, list(
    pik = if (!is.null(pik)) as.double(check_numbers(pik, "pik")),
    groups = if (!is.null(known)) as.double(match(known, labels)),
    group_names = if (length(labels) > 0L) enc2utf8(as.character(labels)),
    group_count = count, method = method, trim = trim,
    replicates = replicates, confidence = confidence, max_groups = max_groups,
    starts = starts, seed = seed, threads = threads
  ))
  core <- with_progress(progress, "replicates", function(listener) {
    call_core(
      "wynn_nonresponse_weights", arguments, progress = listener,
      aliases = c(group_count = "groups")
    )
  })
  as_nonresponse(core, labels, names(sample$auxiliaries), method, match.call())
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
    converged = core$converged == 1, method = method, call = call
  ), class = "wynn_nonresponse")
}

# The response and the auxiliaries, with factors as indicators.
survey_sample <- function(formula, data) {
  if (!inherits(formula, "formula") || length(formula) != 3L) {
    fail("formula must have the form response ~ auxiliaries")
  }
  if (!is.data.frame(data)) {
    fail("data must be a data frame, not ", class(data)[1L])
  }
  frame <- stats::model.frame(formula, data, na.action = stats::na.pass)
  response <- frame[[1L]]
  if (!(is.numeric(response) || is.logical(response)) || NCOL(response) > 1L) {
    fail("the response '", names(frame)[1L], "' must be one numeric column")
  }
  terms <- attr(frame, "terms")
  names <- attr(terms, "term.labels")
  if (length(names) == 0L) {
    fail("formula has no auxiliary; put at least one after the ~")
  }
  # Plain columns need no model matrix, which would take longer than the fit.
  if (all(names %in% names(frame)) && all(is_plain(frame[names]))) {
    auxiliaries <- frame[names]
  } else {
    auxiliaries <- stats::model.matrix(terms, frame)
    auxiliaries <- auxiliaries[, attr(auxiliaries, "assign") > 0L, drop = FALSE]
  }
  list(response = as.double(response), auxiliaries = as_columns(auxiliaries))
}

# A vector with an entry per row, given as itself, a name or ~name.
survey_column <- function(value, data, name) {
  if (inherits(value, "formula")) {
    value <- eval(value[[length(value)]], data, environment(value))
  } else if (is.character(value) && length(value) == 1L) {
    if (!value %in% names(data)) {
      fail(name, " is '", value, "', which data lacks; give a column name")
    }
    value <- data[[value]]
  }
  if (!is.null(value) && (!is.atomic(value) || length(value) != nrow(data))) {
    fail(name, " must name a column, or have an entry for each row of data")
  }
  value
}

as_svrepdesign <- function(fit, data) {
  if (!inherits(fit, "wynn_nonresponse") || is.null(fit$replicate_weights)) {
    fail("fit must come from nonresponse_weights() with replicates above 0")
  }
  if (!is.data.frame(data) || nrow(data) != length(fit$weights)) {
    fail("data must be the data frame of the fit, with all its rows")
  }
  if (!requireNamespace("survey", quietly = TRUE)) {
    fail("as_svrepdesign() needs the package survey; install it")
  }
  kept <- fit$weights > 0
  count <- ncol(fit$replicate_weights)
  survey::svrepdesign(
    data = data[kept, , drop = FALSE], weights = fit$weights[kept],
    repweights = fit$replicate_weights[kept, , drop = FALSE], type = "other",
    combined.weights = TRUE, scale = 1 / (count - 1), rscales = rep(1, count),
    mse = FALSE
  )
}

print.wynn_nonresponse <- function(x, digits = 5, ...) {
  cat(sprintf(
    "Nonresponse weights (%s): %d of %d units responded\n",
    x$method, sum(x$weights > 0), length(x$weights)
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

plot.wynn_nonresponse <- function(x, type = "weights", ...) {
  if (match_choice(type, c("weights", "balance"), "type") == "weights") {
    weights <- x$weights[x$weights > 0]
    defaults <- list(
      x = weights, xlab = "Weight",
      main = sprintf("Effective size %.0f", x$effective_size)
    )
    do.call(graphics::hist, utils::modifyList(defaults, list(...)))
    return(invisible(weights))
  }
  defaults <- list(
    x = x$balance[, 1L], labels = rownames(x$balance),
    xlim = range(0, x$balance), main = "Before (open) and after (filled)",
    xlab = "Respondents' mean less the sample's, in standard deviations"
  )
  do.call(graphics::dotchart, utils::modifyList(defaults, list(...)))
  graphics::points(x$balance[, 2L], seq_len(nrow(x$balance)), pch = 19)
  graphics::abline(v = 0, lty = 2)
  invisible(x$balance)
}
