# A nonlinear fit in the layout of FactoMineR's PCA, which factoextra reads.

as_pca <- function(fit) {
  model <- model_of(fit)
  if (is_passive(fit)) {
    fail(
      "with passive missing cells a fit is no PCA of one table; fit with ",
      "another rule in missing"
    )
  }
  if (model$options$rotation == "promax") {
    fail(
      "correlated components have no contributions or squared cosines; fit ",
      "with rotation \"none\" or \"varimax\""
    )
  }
  dimensions <- paste0("Dim.", seq_len(fit$ndim))
  is_active <- (model$names %in% model$required)[copy_owners(model)]
  loadings <- with_names(model$loadings, model$copy_names, dimensions)
  variables <- function(rows) {
    coord <- loadings[rows, , drop = FALSE]
    if (any(rows)) list(coord = coord, cor = coord, cos2 = coord^2)
  }
  active <- variables(is_active)
  active$contrib <- 100 * prop.table(active$cos2, 2L)
  # A rotation shares the kept variance out anew.
  variances <- c(model$explained, fit$evals[-seq_len(fit$ndim)])
  percent <- 100 * variances / sum(is_active)
  result <- c(
    list(
      eig = with_names(
        cbind(variances, percent, cumsum(percent)),
        paste("comp", seq_along(variances)),
        c(
          "eigenvalue", "percentage of variance",
          "cumulative percentage of variance"
        )
      ),
      var = active, quanti.sup = variables(!is_active)
    ),
    pca_rows(fit, is_active, dimensions)
  )
  result$call <- c(result$call, list(scale.unit = TRUE, ncp = fit$ndim))
  structure(result[lengths(result) > 0L], class = c("wynn_pca", "PCA", "list"))
}

# Rows that had no weight in the fit are supplementary.
pca_rows <- function(fit, is_active, dimensions) {
  if (is.null(fit$objectscores)) {
    return(NULL)
  }
  model <- fit$model
  columns <- recode_columns(fit$data, model, "missing")
  weights <- model$options$weights
  weights <- if (is.null(weights)) rep(1, nrow(fit$objectscores)) else weights
  if (identical(model$options$missing, "listwise")) {
    has_gap <- lapply(columns[model$names %in% model$required], is.na)
    weights[Reduce(`|`, has_gap)] <- 0
  }
  scores <- fit$objectscores / model$score_scale
  colnames(scores) <- dimensions
  coord <- scores * rep(sqrt(model$explained), each = nrow(scores))
  table <- fit$transform
  table <- if (is.list(table)) do.call(cbind, table) else table
  squares <- rowSums(table[, is_active, drop = FALSE]^2) / model$scale^2
  names(squares) <- rownames(scores)
  # Rotated scores are not projections of the rows, so they have no angles.
  cos2 <- coord^2 / if (model$options$rotation == "none") squares else NA
  rows <- function(at, ...) {
    fields <- lapply(list(coord = coord, cos2 = cos2, ...), function(x) {
      x[at, , drop = FALSE]
    })
    if (any(at)) c(fields, list(dist = sqrt(squares[at])))
  }
  counts <- weights > 0
  list(
    ind = rows(counts, contrib = 100 * weights * scores^2 / sum(weights)),
    ind.sup = rows(!counts),
    call = list(
      X = as.data.frame(fit$data), row.w = weights[counts] / sum(weights),
      ind.sup = if (!all(counts)) which(!counts)
    )
  )
}

print.wynn_pca <- function(x, digits = 3, ...) {
  cat("A nonlinear PCA for factoextra, with ", toString(names(x)), "\n\n",
    sep = ""
  )
  print(round(x$eig[seq_len(x$call$ncp), , drop = FALSE], digits))
  invisible(x)
}
