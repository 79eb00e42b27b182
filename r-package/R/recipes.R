# A step for the package recipes. Its methods are registered when that loads.

step_nonlinear_pca <- function(recipe, ..., role = "predictor", trained = FALSE,
                               num_comp = 2, levels = "auto", options = list(),
                               unseen = "missing", prefix = "NLPC",
                               keep_original_cols = FALSE, skip = FALSE,
                               id = recipes::rand_id("nonlinear_pca")) {
  if (!requireNamespace("recipes", quietly = TRUE)) {
    fail("step_nonlinear_pca() needs the package recipes; install it")
  }
  recipes::add_step(recipe, recipes::step(
    subclass = "nonlinear_pca", terms = rlang::enquos(...), role = role,
    trained = trained, num_comp = num_comp, levels = levels, options = options,
    unseen = unseen, res = NULL, columns = NULL, prefix = prefix,
    keep_original_cols = keep_original_cols, skip = skip, id = id,
    case_weights = NULL
  ))
}

prep_step <- function(x, training, info = NULL, ...) {
  check_step(x)
  columns <- recipes::recipes_eval_select(x$terms, training, info)
  weights <- recipes::get_case_weights(info, training)
  uses_weights <- recipes::are_weights_used(weights, unsupervised = TRUE)
  x$num_comp <- min(x$num_comp, length(columns))
  fit <- if (x$num_comp > 0) {
    fit_step(
      x, training[columns], if (isTRUE(uses_weights)) as.double(weights)
    )
  }
  x[c("res", "columns", "case_weights", "trained")] <- list(
    fit, columns, uses_weights, TRUE
  )
  x
}

# Not when the step is made, since tune() may then stand for num_comp.
check_step <- function(x) {
  count <- x$num_comp
  if (!is.numeric(count) || !isTRUE(count >= 0 & count == trunc(count))) {
    fail("num_comp must be a whole number, 0 or more")
  }
  if (!is.character(x$prefix) || length(x$prefix) != 1L) {
    fail("prefix must be one string")
  }
  allowed <- setdiff(
    names(formals(principals)), c("data", "ndim", "levels", "weights", "...")
  )
  if (!is.list(x$options) ||
    sum(names(x$options) %in% allowed) < length(x$options)) {
    fail("options must be a list with some of ", quoted(allowed, Inf))
  }
  match_choice(x$unseen, c("error", "missing"), "unseen")
  check_flag(x$keep_original_cols, "keep_original_cols")
}

# A recipe is saved and sent to workers, so it keeps none of the rows.
fit_step <- function(x, data, weights) {
  fit <- do.call("principals", c(
    list(quote(data), ndim = x$num_comp, levels = x$levels), x$options,
    list(weights = if (!is.null(weights)) quote(weights))
  ))
  fit[c("data", "objectscores", "transform")] <- NULL
  fit$model$options["weights"] <- list(weights[0L])
  fit
}

step_names <- function(x) {
  recipes::names0(x$num_comp, x$prefix)
}

bake_step <- function(object, new_data, ...) {
  if (is.null(object$res)) {
    return(new_data)
  }
  columns <- unname(object$columns)
  recipes::check_new_data(columns, object, new_data)
  scores <- if (nrow(new_data) == 0L) {
    matrix(0, 0L, object$num_comp)
  } else {
    predict(object$res, new_data[columns], unseen = object$unseen)
  }
  if (!object$keep_original_cols) {
    new_data <- new_data[setdiff(names(new_data), columns)]
  }
  names <- step_names(object)
  taken <- intersect(names, names(new_data))
  if (length(taken) > 0L) {
    fail(
      "Name collision occurred: the data already have ", quoted(taken),
      "; give step_nonlinear_pca() another prefix"
    )
  }
  new_data[names] <- lapply(seq_along(names), function(s) unname(scores[, s]))
  new_data
}

print.step_nonlinear_pca <- function(x, width = NULL, ...) {
  width <- if (is.null(width)) max(20, getOption("width") - 35) else width
  recipes::print_step(
    x$columns, x$terms, x$trained, "Nonlinear PCA extraction with ", width,
    case_weights = x$case_weights
  )
  invisible(x)
}

tidy_step <- function(x, type = "coef", ...) {
  type <- match_choice(type, c("coef", "loadings", "variance"), "type")
  frame <- if (is.null(x$res)) {
    terms <- unname(if (x$trained) x$columns else recipes::sel2char(x$terms))
    data.frame(
      terms = terms, value = rep(NA_real_, length(terms)),
      component = rep(NA_character_, length(terms))
    )
  } else {
    values <- switch(type,
      coef = coef(x$res), loadings = x$res$loadings,
      variance = step_variances(x$res$model)
    )
    data.frame(
      terms = rownames(values), value = as.vector(values),
      component = step_names(x)[col(values)]
    )
  }
  frame$id <- rep(x$id, nrow(frame))
  as_tidy(frame)
}

step_variances <- function(model) {
  rbind(
    variance = model$explained,
    `cumulative variance` = cumsum(model$explained),
    `percent variance` = 100 * model$share,
    `cumulative percent variance` = 100 * cumsum(model$share)
  )
}

tunable_step <- function(x, ...) {
  as_tidy(list2DF(list(
    name = "num_comp",
    call_info = list(list(pkg = "dials", fun = "num_comp", range = c(1L, 4L))),
    source = "recipe", component = "step_nonlinear_pca", component_id = x$id
  )))
}

required_pkgs_step <- function(x, ...) {
  "wynn"
}
