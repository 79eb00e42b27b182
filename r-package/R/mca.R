# The dotted names are FactoMineR's.
# nolint start: object_name_linter.
mca <- function(data, ndim = 2, ..., weights = NULL, missing = "category",
                exclude = NULL, min_share = 0, quali.sup = NULL,
                quanti.sup = NULL, ind.sup = NULL, spectrum = NULL,
                threads = NULL, na_values = NULL, order = NULL) {
  # nolint end
  reject_dots(...)
  if (is.null(ndim)) {
    fail("ndim is NULL; give the number of dimensions")
  }
  columns <- fit_columns(data, na_values, order)
  roles <- mca_roles(names(columns), quali.sup, quanti.sup)
  table <- encode_columns(columns, keep_gaps = roles == "numeric", "nominal")
  table$flags <- vapply(columns, is_flag_column, NA, USE.NAMES = FALSE)
  refuse_unordered(table, roles == "numeric")
  exclusions <- mca_exclusions(exclude, table, roles)
  arguments <- c(list(
    ndim = ndim, roles = roles, exclude = exclusions$codes,
    missing = match_choice(
      missing, c("category", "exclude", "listwise"), "missing"
    ),
    weights = mca_weights(weights, ind.sup, data), min_share = min_share,
    spectrum = if (!is.null(spectrum)) check_flag(spectrum, "spectrum"),
    declared = table$implied %in% c("nominal", "ordinal"), threads = threads
  ), label_arguments(table))
  core <- if (inherits(data, "wynn_counts")) {
    fit_counts(data, table, arguments, "wynn_mca_fit_counts")
  } else {
    fit_mca_rows(data, table, arguments)
  }
  check_exclusions(exclusions, core$categories)
  lapply(core$warnings, warn)
  mca_result(core, mca_model(core, data, table, roles), data, match.call())
}

mca_roles <- function(columns, categorical, numeric) {
  categorical <- column_offsets(categorical, columns, "quali.sup") + 1
  numeric <- column_offsets(numeric, columns, "quanti.sup") + 1
  both <- intersect(categorical, numeric)
  if (length(both) > 0L) {
    fail(
      "quali.sup and quanti.sup both have ", quoted(columns[both]),
      "; give each column one role"
    )
  }
  roles <- rep("active", length(columns))
  roles[categorical] <- "supplementary"
  roles[numeric] <- "numeric"
  roles
}

is_flag_column <- function(x) {
  is.logical(x) || (inherits(x, "wynn_column") && identical(x$level, "nominal"))
}

refuse_unordered <- function(table, is_numeric) {
  first <- which(is_numeric & table$order != "given")[1L]
  if (!is.na(first) && nzchar(table$doubts[first])) {
    fail(table$doubts[first])
  }
  if (!is.na(first)) {
    fail(
      "quanti.sup has '", names(table$columns)[first], "', which holds ",
      "labels without an order; name it in quali.sup instead"
    )
  }
}

# Supplementary rows get the weight 0. Like FactoMineR's row.w, the weights may
# be those of the other rows alone.
mca_weights <- function(weights, supplementary, data) {
  weights <- as_case_weights(weights)
  if (length(supplementary) == 0L) {
    return(weights)
  }
  if (inherits(data, "wynn_counts")) {
    fail("ind.sup needs the rows; place them with predict(fit, newdata)")
  }
  is_active <- !is_chosen_row(supplementary, data)
  if (is.null(weights) || length(weights) == sum(is_active)) {
    given <- if (is.null(weights)) 1 else weights
    return(replace(double(nrow(data)), is_active, given))
  }
  if (length(weights) == nrow(data)) weights * is_active else weights
}

is_chosen_row <- function(chosen, data) {
  if (is.logical(chosen) && length(chosen) == nrow(data) && !anyNA(chosen)) {
    return(chosen)
  }
  known <- if (is.character(chosen)) row_labels(data) else seq_len(nrow(data))
  if (is.logical(chosen) || !all(chosen %in% known)) {
    fail(
      "ind.sup must be row numbers or row names of data, or TRUE or FALSE ",
      "for each row"
    )
  }
  known %in% chosen
}

fit_mca_rows <- function(data, table, arguments) {
  labels <- row_labels(data)
  # The core checks ndim. This only keeps a wild one from sizing the outputs.
  asked <- if (is.numeric(arguments$ndim)) arguments$ndim[1L] else 1
  room <- max(1, min(asked, length(labels)), na.rm = TRUE)
  most <- function(x) length(unique(x))
  if (room > 50) {
    room <- min(room, sum(vapply(table$columns, most, 0)))
  }
  shape <- list(length(labels), room, list(labels, mca_dimensions(room)))
  shapes <- list(
    row_coordinates = shape, row_cos2 = shape, row_contributions = shape,
    row_masses = list(length(labels), 1L, NULL)
  )
  call_core("wynn_mca_fit", c(list(data = table$columns), arguments), shapes)
}

mca_dimensions <- function(count) {
  paste("Dim", seq_len(count))
}

# All that predict() needs. It is saved with the fit, so a change to it needs a
# new format version and a migration.
mca_model <- function(core, data, table, roles) {
  columns <- names(table$columns)
  is_counts <- inherits(data, "wynn_counts")
  levels <- ifelse(roles == "numeric", "numeric", "nominal")
  list(
    format = 1L, core = core$model, names = columns, roles = roles,
    labels = fitted_labels(table$labels, levels, core$categories),
    reading = table$reading, categories = core$categories,
    flags = table$flags,
    has_names = if (is_counts) data$has_names else !is.null(colnames(data)),
    required = columns[roles == "active"],
    dimensions = mca_dimensions(core$ndim)
  )
}

predict.wynn_mca <- function(object, newdata = NULL, type = "coord",
                             unseen = "error", ..., threads = NULL) {
  reject_dots(...)
  model <- object$model
  check_format(model$format)
  type <- match_choice(type, c("coord", "cos2"), "type")
  unseen <- match_choice(unseen, c("error", "missing"), "unseen")
  is_new <- !is.null(newdata)
  if (!is_new) {
    newdata <- require_mca_rows(object, "predict() without newdata")$call$X
    unseen <- "missing"
  }
  active <- model$roles == "active"
  columns <- as_fitted_numbers(
    matched_columns(newdata, model, "newdata")[active], model$labels[active],
    lapply(model$reading, `[`, active), unseen
  )
  labels <- row_labels(newdata)
  shapes <- list(list(
    length(labels), length(model$dimensions), list(labels, model$dimensions)
  ))
  names(shapes) <- if (type == "coord") "row_coordinates" else "row_cos2"
  outputs <- call_core("wynn_mca_transform", list(
    model = model$core, data = columns, unseen = unseen, threads = threads
  ), shapes)
  if (is_new) {
    lapply(outputs$warnings, warn)
  }
  outputs[[names(shapes)]]
}

require_mca_rows <- function(fit, use) {
  if (is.null(fit[["ind"]])) {
    fail(
      use, " needs the rows, and this fit is from counts; place rows with ",
      "predict(fit, newdata), or fit in memory"
    )
  }
  fit
}
