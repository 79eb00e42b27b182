# Gifi's princals() and homals() on the core, with Gifi's classes and fields.
# An error here sends the call to Gifi itself.

serve_princals <- function(data, ndim, levels, ordinal = NULL, knots = NULL,
                           ties, degrees, copies, missing,
                           normobj.z, # nolint: object_name_linter.
                           active, itmax, eps, verbose, peer, call) {
  problem <- read_as_gifi(data, levels, ordinal, knots, degrees, ties, missing)
  habits <- habits_of(peer)
  check_numbers(copies, "copies")
  if (habits$doubles_nominal) {
    copies <- doubled_copies(copies, problem$spec)
  }
  state <- run_gifi(problem, ndim, copies, active, itmax, eps, verbose)
  fit <- gifi_fields(problem, state, ndim, normobj.z)

  # Gifi names the copies only where it was told of them column by column.
  is_single <- all(state$copies == 1)
  names <- if (is_single) problem$names
  columns <- rep(problem$names, state$copies)
  several <- rep(state$copies > 1, state$copies)
  numbered <- paste0(columns, ".", sequence(state$copies))
  copy_names <- if (is_single || length(copies) > 1L) {
    ifelse(several, numbered, columns)
  }
  dimensions <- colnames(fit$objectscores)
  fit$transform <- if (length(copies) > 1L) {
    by_variable(state$transformed, state$copies, problem$names)
  } else {
    with_names(state$transformed, problem$rows, names)
  }
  fit$rhat <- with_names(fit$rhat, names, names)
  fit$weights <- with_names(do.call(rbind, fit$weights), names, dimensions)
  fit$loadings <- with_names(fit$loadings, copy_names, dimensions)
  fit$copies <- if (habits$reports_copies) copies
  fit$call <- call
  structure(fit, class = c("princals", "gifi"))
}

serve_homals <- function(data, ndim, levels, ordinal = NULL, knots = NULL, ties,
                         degrees, missing,
                         normobj.z, # nolint: object_name_linter.
                         active, itmax, eps, verbose, peer, call) {
  problem <- read_as_gifi(data, levels, ordinal, knots, degrees, ties, missing)
  state <- run_gifi(problem, ndim, ndim, active, itmax, eps, verbose)
  fit <- gifi_fields(problem, state, ndim, normobj.z)
  loadings <- with_names(t(fit$loadings), colnames(fit$objectscores), NULL)
  fit$transform <- by_variable(state$transformed, state$copies, problem$names)
  fit$loadings <- by_variable(loadings, state$copies, problem$names)
  # Here Gifi leaves the inactive columns out of the sum, but not of the count.
  fit$lambda <- Reduce(`+`, fit$dmeasures[state$active]) / length(state$active)
  fit$call <- call
  structure(fit, class = c("homals", "gifi"))
}

# Gifi's sources differ under one version number, so a small fit shows which
# rules the installed one has.
habits_of <- function(peer) {
  if (is.null(peer$habits)) {
    table <- data.frame(a = rep(1:3, 4), b = rep(1:4, each = 3), c = 1:12 %% 5)
    fit <- peer$original(table, levels = "nominal", itmax = 2)
    peer$habits <- list(
      doubles_nominal = NROW(fit$loadings) > ncol(table),
      reports_copies = "copies" %in% names(fit)
    )
  }
  peer$habits
}

read_as_gifi <- function(data, levels, ordinal, knots, degrees, ties, missing) {
  data <- require_table(data)
  if (!is.null(knots) && is.null(ordinal)) {
    fail("knots is given without ordinal")
  }
  match_choices(levels, c("nominal", "ordinal", "metric", "numeric"), "levels")
  ties <- match_rule(ties, tie_rules, "ties")
  missing <- match_rule(missing, missing_rules[c("s", "m", "a")], "missing")
  coded <- gifi_numbers(data)

  # Gifi takes entries in order, where wynn would go by their names.
  spec <- gifi_spec(
    as_columns(list2DF(coded$columns)), unname(levels), unname(ordinal),
    unname(knots), unname(degrees), ties, list(level = "nominal")
  )
  if (is.character(coded$numbers) && any(spec$degrees >= 0 | spec$ordinal)) {
    fail("data has text in a column with an order or a spline")
  }
  spec$table$labels <- coded$labels
  list(
    data = data, spec = spec, numbers = coded$numbers, knots = knots,
    names = names(coded$columns),
    rows = if (is.matrix(data)) rownames(data, FALSE) else rownames(data),
    ties = ties, missing = missing
  )
}

run_gifi <- function(problem, ndim, copies, active, itmax, eps, verbose) {
  spec <- problem$spec
  each <- function(x, name) per_column(unname(x), problem$names, name)
  verbose <- check_flag(verbose, "verbose")
  if (isTRUE(itmax < 2)) {
    fail("Gifi does not stop at an itmax below 2")
  }
  options <- c(spec$options, list(
    method = "princals", ndim = ndim, copies = each(copies, "copies"),
    active = each(check_flags(active, "active"), "active"),
    missing = problem$missing, ties = problem$ties, itmax = itmax, eps = eps
  ))
  rows <- problem$rows
  shape <- function(count, names) list(length(rows), count, list(rows, names))
  dimensions <- paste0("D", seq_len(check_ndim(ndim, length(rows))))
  state <- replay_gifi(spec$table, options, list(
    scores = shape(ndim, dimensions),
    transformed = shape(sum(pmin(options$copies, length(rows))), NULL),
    first_dimension = shape(length(problem$names), problem$names)
  ))
  if (ncol(state$transformed) > sum(state$copies)) {
    used <- seq_len(sum(state$copies))
    state$transformed <- state$transformed[, used, drop = FALSE]
  }
  warn_as_served(state, itmax)
  if (verbose) {
    print_trace(state$trace)
  }
  state$active <- options$active
  state
}

# Some remedies are arguments that only wynn's own functions have.
warn_as_served <- function(state, itmax) {
  state$warnings <- lapply(state$warnings, function(text) {
    is_own <- grepl("; .*(na_values|'mean'|'passive'|smooth)", text)
    paste0(text, if (is_own) " (an option of wynn's own functions)")
  })
  pass_on_warnings(state, itmax)
}

# The fields in Gifi's order. The caller shapes those with a row per copy.
gifi_fields <- function(problem, state, ndim, standardize) {
  last <- state$replay
  dimensions <- colnames(state$scores)
  by_column <- function(x) stats::setNames(x, problem$names)
  square <- function(x) with_names(x, dimensions, dimensions)
  scale <- length(problem$rows)^-0.5
  quantifications <- lapply(seq_along(problem$names), function(j) {
    points <- last$basis_points[[j]] * scale
    with_names(points, point_names(problem, state, j, nrow(points)), dimensions)
  })
  knots <- problem$knots
  if (is.null(knots)) {
    knots <- reported_knots(problem$spec, state$categories)
    if (is.character(problem$numbers)) {
      texts <- asplit(problem$numbers, 2L)
      knots[] <- lapply(texts, function(x) interior(sort(unique(as.vector(x)))))
    }
  }
  standardize <- check_flag(standardize, "normobj.z")
  list(
    transform = NA,
    rhat = last$correlations,
    evals = last$spectrum,
    objectscores = if (standardize) state$scores else state$scores * scale,
    scoremat = state$first_dimension,
    quantifications = by_column(quantifications),
    dmeasures = by_column(lapply(last$discrimination, square)),
    lambda = square(last$mean_discrimination),
    weights = by_column(last$weights),
    loadings = last$loadings,
    ntel = state$evaluations,
    f = state$start_losses,
    data = problem$data,
    datanum = problem$numbers,
    ndim = ndim,
    knots = by_column(knots),
    degrees = by_column(problem$spec$degrees),
    ordinal = by_column(problem$spec$ordinal)
  )
}

# Gifi names a column's points only if it has as many of them as levels.
point_names <- function(problem, state, j, count) {
  values <- state$categories[[j]]
  values <- values[!is.na(values)]
  levels <- if (!is.matrix(problem$data)) levels(.subset2(problem$data, j))
  if (count == length(values) && length(levels) %in% c(0L, count)) {
    category_names(values, problem$spec$table$labels[[j]])
  }
}

by_variable <- function(x, copies, names) {
  owners <- rep(seq_along(copies), copies)
  parts <- lapply(seq_along(copies), function(j) x[, owners == j, drop = FALSE])
  stats::setNames(parts, names)
}
