loss_of <- function(fit) {
  fit[[if (inherits(fit, "wynn_principals")) "loss" else "f"]]
}

loadings_of <- function(model) {
  with_names(model$loadings, model$copy_names, model$dimensions)
}

is_passive <- function(fit) {
  identical(fit$model$options$missing, "passive")
}

# The percentages of a fit with copies are of a total that grows with ndim.
copies_lines <- function(fit) {
  copies <- fit$model$copies[fit$model$names %in% fit$model$required]
  if (inherits(fit, "wynn_homals") || any(copies > 1)) {
    c("", strwrap(paste0(
      "VAF is a percentage of the ", sum(copies), " quantified copies of the ",
      "columns, so that of an axis falls as ndim or the copies grow. mca() ",
      "gives percentages of the table's inertia, which do not."
    )))
  }
}

print.wynn_nlpca <- function(x, digits = 3, ...) {
  cat("Call:\n")
  print(x$call)
  cat("\nLoss value:", round(loss_of(x), digits), "\n")
  cat(
    "Number of iterations:", x$ntel, if (!x$converged) "(not converged)", "\n"
  )
  cat("\nEigenvalues:", round(x$evals[seq_len(x$ndim)], digits), "\n")
  if (is_passive(x)) {
    cat("With passive missing cells they overstate the variance.\n")
  }
  print_rules(x, x$model$diagnosis)
  invisible(x)
}

summary.wynn_nlpca <- function(object, cutoff = 0.1, ...) {
  model <- model_of(object)
  rotation <- model$options$rotation
  importance <- rbind(
    model$explained, 100 * model$share, 100 * cumsum(model$share),
    object$alpha[model$dimensions]
  )
  rules <- rule_lines(object, model$diagnosis)
  first <- if (rotation == "none") "Eigenvalues" else "Variance"
  structure(list(
    loadings = if (!inherits(object, "wynn_homals")) loadings_of(model),
    vaf = object$vaf,
    importance = with_names(
      importance, c(first, "VAF", "Cumulative VAF", "Cronbach's alpha"),
      model$dimensions
    ),
    alpha = object$alpha[["total"]],
    rotation = rotation,
    phi = object$phi,
    supplementary = setdiff(model$names, model$required),
    converged = object$converged,
    passive = is_passive(object),
    correlations = object$correlations,
    notes = c(
      if (length(rules) > 0L) c("", rules),
      copies_lines(object),
      if (!inherits(object, "wynn_homals")) sign_lines(model),
      legend_lines(model)
    ),
    cutoff = check_numbers(cutoff, "cutoff"),
    N = model$total_weight,
    table = report_table(object)
  ), class = "summary.wynn_nlpca")
}

print.summary.wynn_nlpca <- function(x, digits = 3, ...) {
  if (x$rotation != "none") {
    cat("\nRotation: ", x$rotation, "\n", sep = "")
  }
  if (is.null(x$loadings)) {
    cat("\nDiscrimination measures:\n")
    print(round(x$vaf, digits))
  } else {
    cat("\nLoadings (cutoff = ", x$cutoff, "):\n", sep = "")
    print_above(x$loadings, x$cutoff, digits)
  }
  if (isTRUE(x$passive) && !is.null(x$loadings) && !is.null(x$correlations)) {
    cat("\nCorrelations with the scores:\n")
    print_above(x$correlations, x$cutoff, digits)
  }
  if (length(x$supplementary) > 0L) {
    cat("Supplementary: ", toString(x$supplementary), "\n", sep = "")
  }
  print_importance(x, digits)
  if (x$rotation == "promax") {
    cat("\nComponent correlations:\n")
    print(round(x$phi, digits))
  }
  writeLines(as.character(x$notes))
  if (!x$converged) {
    cat("\nThe fit did not converge.\n")
  }
  invisible(x)
}

print_above <- function(values, cutoff, digits) {
  shown <- format(round(values, digits), nsmall = digits)
  shown[abs(values) < cutoff] <- ""
  print(shown, quote = FALSE, right = TRUE)
}

print_importance <- function(x, digits) {
  cat("\nImportance (Variance Accounted For):\n")
  is_impossible <- isTRUE(x$passive) && are_impossible(
    x$importance["Cumulative VAF", ],
    c(x$importance["Cronbach's alpha", ], x$alpha)
  )
  if (is_impossible) {
    print(round(x$importance[1L, , drop = FALSE], digits))
  } else {
    print(round(x$importance, digits))
    cat("\nCronbach's alpha of the solution:", round(x$alpha, digits), "\n")
  }
  if (isTRUE(x$passive)) {
    writeLines(c("", strwrap(paste(
      "With passive missing cells, loadings are not correlations and can",
      "exceed 1, and variance and alpha are overstated.",
      if (is_impossible) "Here they pass 100% or 1, so they are left out."
    ))))
  }
}
