loss_of <- function(fit) {
  fit[[if (inherits(fit, "wynn_principals")) "loss" else "f"]]
}

loadings_of <- function(model) {
  with_names(model$loadings, model$copy_names, model$dimensions)
}

print.wynn_nlpca <- function(x, digits = 3, ...) {
  cat("Call:\n")
  print(x$call)
  cat("\nLoss value:", round(loss_of(x), digits), "\n")
  cat(
    "Number of iterations:", x$ntel, if (!x$converged) "(not converged)", "\n"
  )
  cat("\nEigenvalues:", round(x$evals[seq_len(x$ndim)], digits), "\n")
  invisible(x)
}

summary.wynn_nlpca <- function(object, cutoff = 0.1, ...) {
  model <- model_of(object)
  rotation <- model$options$rotation
  importance <- rbind(
    model$explained, 100 * model$share, 100 * cumsum(model$share),
    object$alpha[model$dimensions]
  )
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
    notes = c(
      if (!inherits(object, "wynn_homals")) sign_lines(model),
      legend_lines(model)
    ),
    cutoff = check_numbers(cutoff, "cutoff")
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
    shown <- format(round(x$loadings, digits), nsmall = digits)
    shown[abs(x$loadings) < x$cutoff] <- ""
    print(shown, quote = FALSE, right = TRUE)
  }
  if (length(x$supplementary) > 0L) {
    cat("Supplementary: ", toString(x$supplementary), "\n", sep = "")
  }
  cat("\nImportance (Variance Accounted For):\n")
  print(round(x$importance, digits))
  cat("\nCronbach's alpha of the solution:", round(x$alpha, digits), "\n")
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
