# Methods for broom's generics, registered when the generics package loads.

as_tidy <- function(frame) {
  rownames(frame) <- NULL
  if (requireNamespace("tibble", quietly = TRUE)) {
    frame <- tibble::as_tibble(frame, .name_repair = "minimal")
  }
  frame
}

# A matrix with a column per dimension, one entry to a row.
long_form <- function(x, ...) {
  data.frame(..., dimension = as.vector(col(x)), value = as.vector(x))
}

tidy_nlpca <- function(x, matrix = "loadings", ...) {
  model <- model_of(x)
  choices <- c("loadings", "scores", "eigenvalues", "categories", "vaf")
  frame <- switch(match_choice(matrix, choices, "matrix"),
    loadings = long_form(model$loadings, variable = model$copy_names),
    scores = long_form(
      require_rows(x, "this table")$objectscores, row = rownames(x$objectscores)
    ),
    vaf = long_form(x$vaf, variable = model$names),
    eigenvalues = data.frame(
      dimension = seq_len(x$ndim), eigenvalue = x$evals[seq_len(x$ndim)],
      variance = model$explained, percent = model$share,
      cumulative = cumsum(model$share), alpha = x$alpha[model$dimensions]
    ),
    categories = do.call(rbind, lapply(seq_along(model$names), function(j) {
      long_form(
        model$points[[j]] * model$scale,
        variable = model$names[j],
        category = category_names(model$categories[[j]], model$labels[[j]]),
        quantification = model$quantifications[[j]][, 1L] * model$scale
      )
    }))
  )
  has_variables <- !is.null(frame[["variable"]])
  as_tidy(if (has_variables) with_label_columns(frame, model) else frame)
}

glance_nlpca <- function(x, ...) {
  model <- model_of(x)
  as_tidy(data.frame(
    nobs = model$total_weight, ndim = x$ndim, loss = loss_of(x),
    vaf = sum(model$share), alpha = x$alpha[["total"]], iterations = x$ntel,
    converged = x$converged
  ))
}

augment_nlpca <- function(x, data = x$data, newdata = NULL, ...) {
  scores <- predict(x, newdata, ...)
  frame <- as.data.frame(if (is.null(newdata)) data else newdata)
  if (nrow(frame) != nrow(scores)) {
    fail("data must have the rows of the fit; give other rows as newdata")
  }
  if (.row_names_info(frame) > 0L) {
    frame <- cbind(.rownames = rownames(frame), frame)
  }
  dimnames(scores) <- list(NULL, paste0(".fitted", colnames(scores)))
  as_tidy(cbind(frame, scores))
}

tidy_bootstrap <- function(x, matrix = "loadings", ...) {
  fields <- c(
    loadings = "loadings", eigenvalues = "evals",
    categories = "quantifications"
  )
  as_tidy(x[[fields[[match_choice(matrix, names(fields), "matrix")]]]])
}
