# The result of mca(), in FactoMineR's layout, which factoextra reads.

mca_result <- function(core, model, data, call) {
  categories <- category_frame(core, model)
  dimensions <- model$dimensions
  part <- function(x, role) {
    at <- categories$role == role
    with_names(x[at, , drop = FALSE], rownames(categories)[at], dimensions)
  }
  by_category <- function(role) {
    measures <- list(
      coord = core$coordinates,
      contrib = if (role == "active") 100 * core$contributions,
      cos2 = core$cos2, v.test = core$test_values
    )
    if (role %in% categories$role) {
      lapply(measures[lengths(measures) > 0L], part, role)
    }
  }
  by_column <- function(role) {
    at <- model$roles == role
    eta2 <- core$eta2[at, , drop = FALSE]
    if (any(at)) list(eta2 = with_names(eta2, model$names[at], dimensions))
  }
  numeric <- model$names[model$roles == "numeric"]
  fit <- c(
    list(
      eig = inertia_matrix(core$eigenvalues, core$explained_share),
      benzecri = inertia_matrix(core$adjusted_eigenvalues, core$benzecri_share),
      greenacre = inertia_matrix(
        core$adjusted_eigenvalues, core$greenacre_share
      ),
      var = c(by_category("active"), by_column("active")),
      excluded = by_category("excluded"),
      quali.sup = c(by_category("supplementary"), by_column("supplementary")),
      quanti.sup = if (length(numeric) > 0L) {
        list(coord = with_names(core$correlations, numeric, dimensions))
      }
    ),
    mca_row_fields(core),
    list(
      loadings = part(core$loadings, "active"),
      categories = categories, ndim = core$ndim, rows = core$rows,
      total.weight = core$total_weight, total.inertia = core$total_inertia,
      converged = core$converged == 1, model = model,
      call = mca_call(core, model, categories, data, call)
    )
  )
  structure(fit[lengths(fit) > 0L], class = c("wynn_mca", "MCA", "list"))
}

inertia_matrix <- function(eigenvalues, shares) {
  if (is.null(shares)) {
    return(NULL)
  }
  with_names(
    cbind(eigenvalues, 100 * shares, 100 * cumsum(shares)),
    paste("dim", seq_along(shares)),
    c(
      "eigenvalue", "percentage of variance",
      "cumulative percentage of variance"
    )
  )
}

# A row for each category, named as the matrices name it.
category_frame <- function(core, model) {
  owners <- rep(seq_along(model$names), lengths(core$categories))
  values <- unlist(core$categories)
  variables <- model$names[owners]
  labels <- unlist(lapply(seq_along(model$names), category_labels, model))
  # A label alone must say which column it is of.
  is_shared <- labels %in% labels[duplicated(labels, incomparables = NA)]
  is_word <- !labels %in% c(NA, "TRUE", "FALSE") &
    is.na(suppressWarnings(as.double(labels)))
  is_prefixed <- owners %in% owners[is_shared] | !owners %in% owners[is_word]
  names <- ifelse(is_prefixed, paste0(variables, "_", labels), labels)
  names[is.na(values)] <- paste0(variables[is.na(values)], ".NA")
  roles <- model$roles[owners]
  roles[roles == "active" & core$kept == 0] <- "excluded"
  frame <- list2DF(list(
    variable = variables, category = labels, role = roles,
    n = core$shares * core$total_weight, share = core$shares
  ))
  rownames(frame) <- make.unique(names)
  frame
}

# SPSS's value label if there is one, and NA for the missing cells.
category_labels <- function(j, model) {
  values <- model$categories[[j]]
  labels <- category_names(values, model$labels[[j]])
  if (isTRUE(model$flags[j])) {
    labels <- as.character(values == 1)
  }
  reading <- model$reading
  if (length(reading$value_labels[[j]]) > 0L || !is.na(reading$units[j])) {
    captions <- value_labels(model, j, values)
    labels <- ifelse(is.na(captions), labels, captions)
  }
  as.character(replace(labels, is.na(values), NA))
}

mca_row_fields <- function(core) {
  if (is.null(core$row_masses)) {
    return(list())
  }
  is_active <- core$row_masses[, 1L] > 0
  part <- function(x, rows) {
    is_whole <- all(rows) && ncol(x) == core$ndim
    if (is_whole) x else x[rows, seq_len(core$ndim), drop = FALSE]
  }
  list(
    ind = list(
      coord = part(core$row_coordinates, is_active),
      contrib = 100 * part(core$row_contributions, is_active),
      cos2 = part(core$row_cos2, is_active)
    ),
    ind.sup = if (!all(is_active)) {
      list(
        coord = part(core$row_coordinates, !is_active),
        cos2 = part(core$row_cos2, !is_active)
      )
    }
  )
}

# factoextra finds the grouping columns and the masses here.
mca_call <- function(core, model, categories, data, call) {
  is_active <- categories$role == "active"
  masses <- c(core$row_masses)
  places <- function(flags) if (any(flags)) which(flags)
  list(
    X = if (!is.null(masses)) mca_frame(data, model$names),
    marge.col = stats::setNames(
      categories$share[is_active] / length(model$required),
      rownames(categories)[is_active]
    ),
    marge.row = masses[masses > 0],
    row.w = masses[masses > 0] * core$total_weight, ncp = core$ndim,
    ind.sup = places(masses == 0), quali = places(model$roles == "active"),
    quali.sup = places(model$roles == "supplementary"),
    quanti.sup = places(model$roles == "numeric"), call = call
  )
}

mca_frame <- function(data, names) {
  if (!identical(class(data), "data.frame")) {
    data <- as.data.frame(as_base_table(data))
  }
  stats::setNames(data, names)
}

# For update().
call_of_mca <- function(x, ...) {
  x$call$call
}
