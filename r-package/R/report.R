# The table that a paper reports of a nonlinear PCA.

describe_model <- function(model, by = "copy") {
  call_core("wynn_nlpca_summary", list(model = model$core, by = by))
}

report_table <- function(fit) {
  model <- fit$model
  by_column <- inherits(fit, "wynn_homals")
  core <- describe_model(model, if (by_column) "column" else "copy")
  columns <- seq_along(model$names)
  owners <- if (by_column) columns else rep(columns, model$copies)
  terms <- if (by_column) model$names else model$copy_names
  is_active <- model$names[owners] %in% model$required
  rows <- core$order + 1L

  statistics <- report_statistics(fit)
  numbers <- cbind(core$loadings, core$communalities)[rows, , drop = FALSE]
  numbers <- rbind(numbers, statistics)
  table <- data.frame(
    term = c(terms[rows], rownames(statistics)),
    with_names(numbers, NULL, c(model$dimensions, "communality")),
    section = c(
      ifelse(is_active[rows], "active", "supplementary"),
      rep("statistic", nrow(statistics))
    )
  )
  titles <- variable_labels(model)[owners][rows]
  if (any(nzchar(titles))) {
    titles[!nzchar(titles)] <- NA
    table$variable_label <- titles[seq_len(nrow(table))]
  }
  table
}

# A column for each dimension, and one for the whole solution.
report_statistics <- function(fit) {
  model <- fit$model
  percent <- 100 * model$share
  statistics <- rbind(
    Variance = c(model$explained, sum(model$explained)),
    Percent = c(percent, sum(percent)),
    `Cumulative percent` = c(cumsum(percent), NA),
    `Cronbach's alpha` = fit$alpha,
    N = c(percent * NA, model$total_weight)
  )
  if (is_passive(fit) && are_impossible(sum(percent), fit$alpha)) {
    statistics[2:4, ] <- NA
  }
  if (!is.null(model$options$weights)) {
    rownames(statistics)[5L] <- "N (weighted)"
  }
  statistics
}

are_impossible <- function(percentages, alphas) {
  max(percentages) > 100 + 1e-4 || max(alphas) > 1 + 1e-6
}

as.data.frame.summary.wynn_nlpca <- function(x, ...) {
  if (is.null(x[["table"]])) {
    fail("this summary is from an earlier release; summarise the fit again")
  }
  if (x$passive) {
    warn(
      "with passive missing cells, loadings are not correlations, and ",
      "communalities, variance and alpha are overstated; report the fit's ",
      "correlations, or set missing to 'mean'"
    )
  }
  x$table
}
