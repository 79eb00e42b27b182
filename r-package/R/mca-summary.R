# What mca() prints, and its tables.

# A row for each of the first dimensions.
inertia_frame <- function(fit, count = nrow(fit$eig)) {
  at <- seq_len(count)
  percent <- function(x) if (is.null(x)) NA_real_ else unname(x[at, 2L])
  data.frame(
    dimension = at, eigenvalue = unname(fit$eig[at, 1L]),
    percent = percent(fit$eig), cumulative = unname(fit$eig[at, 3L]),
    adjusted = unname(fit$greenacre[at, 1L]),
    benzecri = percent(fit[["benzecri"]]), greenacre = percent(fit$greenacre)
  )
}

# One measure of every category, in the order of fit$categories.
category_measure <- function(fit, name) {
  measure <- matrix(NA_real_, nrow(fit$categories), fit$ndim)
  parts <- c(active = "var", excluded = "excluded", supplementary = "quali.sup")
  for (role in names(parts)) {
    values <- fit[[parts[[role]]]][[name]]
    if (!is.null(values)) {
      measure[fit$categories$role == role, ] <- values
    }
  }
  measure
}

category_measures <- function(fit) {
  names <- c("coord", "contrib", "cos2", "v.test")
  sapply(names, category_measure, fit = fit, simplify = FALSE)
}

mca_heading <- function(fit) {
  count <- function(x) format(x, big.mark = ",", scientific = FALSE)
  roles <- fit$categories$role
  others <- c(
    "row(s)" = length(fit$call$ind.sup),
    "categorical column(s)" = length(fit$call$quali.sup),
    "numeric column(s)" = length(fit$call$quanti.sup)
  )
  excluded <- rownames(fit$categories)[roles == "excluded"]
  c(
    paste0(
      "Multiple correspondence analysis of ", count(fit$rows), " rows",
      if (fit$total.weight != fit$rows) {
        paste0(" (total weight ", count(signif(fit$total.weight, 7)), ")")
      },
      ", ", length(fit$call$quali), " columns and ",
      count(sum(roles == "active")), " categories"
    ),
    if (length(excluded) > 0L) paste("Excluded:", quoted(excluded)),
    if (any(others > 0)) {
      listed <- paste(others, names(others))[others > 0]
      paste("Supplementary:", toString(listed))
    },
    if (!fit$converged) "The axes did not converge."
  )
}

print_inertia <- function(frame, digits) {
  percents <- frame[c("percent", "cumulative", "benzecri", "greenacre")]
  shown <- with_names(
    cbind(round(frame$eigenvalue, digits), round(as.matrix(percents), 1L)),
    mca_dimensions(nrow(frame)),
    c("Eigenvalue", "% of inertia", "Cumulative", "Benzecri %", "Greenacre %")
  )
  print(shown[, !is.na(shown[1L, ]), drop = FALSE])
}

print.wynn_mca <- function(x, digits = 3, ...) {
  writeLines(c(mca_heading(x), ""))
  print_inertia(inertia_frame(x, x$ndim), digits)
  writeLines(c("", strwrap(paste0(
    "The total inertia, ", signif(x$total.inertia, 4), ", includes each ",
    "column's table with itself, so its percentages are low. Greenacre's are ",
    "of the association between columns; Benzecri's overstate that."
  ))))
  invisible(x)
}

summary.wynn_mca <- function(object, ...) {
  reject_dots(...)
  frame <- object$categories[c("variable", "category", "role", "n")]
  measures <- category_measures(object)
  for (s in seq_len(object$ndim)) {
    columns <- paste0(names(measures), ".", s)
    frame[columns] <- lapply(measures, function(x) x[, s])
  }
  structure(
    with_variable_labels(frame, object$model),
    class = c("summary.wynn_mca", "data.frame"),
    context = list(
      heading = mca_heading(object),
      inertia = inertia_frame(object, object$ndim),
      eta2 = rbind(object$var$eta2, object[["quali.sup"]]$eta2),
      correlations = object[["quanti.sup"]]$coord
    )
  )
}

with_variable_labels <- function(frame, model) {
  titles <- variable_labels(model)
  if (any(nzchar(titles))) {
    titles[!nzchar(titles)] <- NA
    frame$variable_label <- titles[match(frame$variable, model$names)]
  }
  frame
}

# A part of the table is a plain data frame.
`[.summary.wynn_mca` <- function(x, ...) {
  as.data.frame(x)[...]
}

as.data.frame.summary.wynn_mca <- function(x, ...) {
  structure(x, class = "data.frame", context = NULL)
}

print.summary.wynn_mca <- function(x, digits = 3, most = 40, ...) {
  context <- attr(x, "context")
  writeLines(c(context$heading, ""))
  print_inertia(context$inertia, digits)
  frame <- as.data.frame(x)
  titles <- c(
    active = "Categories", excluded = "Excluded categories",
    supplementary = "Supplementary categories"
  )
  for (role in intersect(names(titles), frame$role)) {
    print_categories(
      frame[frame$role == role, ], titles[[role]], context$inertia$eigenvalue,
      digits, most
    )
  }
  cat("\nSquared correlation ratios (eta2):\n")
  print(round(context$eta2, digits))
  if (!is.null(context$correlations)) {
    cat("\nCorrelations of the numeric columns:\n")
    print(round(context$correlations, digits))
  }
  invisible(x)
}

print_categories <- function(frame, title, eigenvalues, digits, most) {
  measure <- function(name) as.matrix(frame[startsWith(names(frame), name)])
  is_active <- frame$role[1L] == "active"
  if (nrow(frame) > most) {
    title <- sprintf(
      "%s (the %d of %d %s)", title, as.integer(most), nrow(frame),
      if (is_active) "that contribute most" else "with the largest test values"
    )
    sizes <- if (is_active) {
      measure("contrib.") %*% eigenvalues
    } else {
      rowSums(measure("v.test.")^2)
    }
    frame <- frame[sort(order(-sizes)[seq_len(most)]), ]
  }
  hidden <- if (is_active) "v.test." else "contrib."
  numbers <- frame[vapply(frame, is.numeric, NA)]
  numbers <- numbers[!startsWith(names(numbers), hidden)]
  is_coarse <- grepl("^(n$|contrib|v.test)", names(numbers))
  numbers[] <- Map(round, numbers, ifelse(is_coarse, 1L, digits))
  cat("\n", title, ":\n", sep = "")
  print(numbers)
}

# Methods for broom's generics.

tidy_mca <- function(x, matrix = "categories", ...) {
  choices <- c("categories", "variables", "rows", "eigenvalues")
  frame <- switch(match_choice(matrix, choices, "matrix"),
    categories = stacked(x$categories, category_measures(x)),
    variables = variable_frame(x),
    rows = row_frame(require_mca_rows(x, "this table")),
    eigenvalues = inertia_frame(x)
  )
  has_variables <- !is.null(frame[["variable"]])
  as_tidy(if (has_variables) with_variable_labels(frame, x$model) else frame)
}

# Matrices with a row for each of the keys, one dimension below the other.
stacked <- function(keys, measures) {
  first <- measures[[1L]]
  list2DF(c(
    lapply(keys, `[`, c(row(first))), list(dimension = c(col(first))),
    lapply(measures, c)
  ))
}

variable_frame <- function(fit) {
  correlations <- fit[["quanti.sup"]]$coord
  ratios <- rbind(fit$var$eta2, fit[["quali.sup"]]$eta2)
  eta2 <- rbind(ratios, if (!is.null(correlations)) correlations^2)
  roles <- fit$model$roles[match(rownames(eta2), fit$model$names)]
  stacked(
    list(variable = rownames(eta2), role = roles),
    list(eta2 = eta2, correlation = rbind(ratios * NA, correlations))
  )
}

row_frame <- function(fit) {
  others <- fit[["ind.sup"]]
  others$contrib <- if (!is.null(others)) others$coord * NA
  measures <- sapply(names(fit$ind), simplify = FALSE, function(name) {
    rbind(fit$ind[[name]], others[[name]])
  })
  is_active <- seq_len(nrow(measures$coord)) <= nrow(fit$ind$coord)
  roles <- ifelse(is_active, "active", "supplementary")
  stacked(list(row = rownames(measures$coord), role = roles), measures)
}

glance_mca <- function(x, ...) {
  kept <- inertia_frame(x, x$ndim)
  as_tidy(data.frame(
    nobs = x$total.weight, ndim = x$ndim, inertia = x$total.inertia,
    lapply(kept[c("percent", "benzecri", "greenacre")], sum)
  ))
}

augment_mca <- function(x, data = x$call$X, newdata = NULL, ...) {
  coordinates <- predict(x, newdata, ...)
  frame <- as.data.frame(if (is.null(newdata)) data else newdata)
  if (nrow(frame) != nrow(coordinates)) {
    fail("data must have the rows of the fit; give other rows as newdata")
  }
  if (.row_names_info(frame) > 0L) {
    frame <- cbind(.rownames = rownames(frame), frame)
  }
  dimnames(coordinates) <- list(NULL, paste0(".fittedDim", seq_len(x$ndim)))
  as_tidy(cbind(frame, coordinates))
}
