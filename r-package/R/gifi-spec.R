# Turns Gifi's levels, ordinal, knots and degrees into the core's options.
# `defaults` has the level and the degree of the columns that are given none.
gifi_spec <- function(columns, levels, ordinal, knots, degrees, ties,
                      defaults) {
  each <- function(value, ...) per_column(value, names(columns), ...)
  levels <- choose_levels(levels, names(columns))
  is_open <- is.na(levels)
  levels[is_open] <- defaults$level
  degrees <- each(check_numbers(degrees, "degrees"), "degrees", defaults$degree)
  by_level <- is.null(knots)
  by_ordinal <- !by_level && !is.null(ordinal)

  # Degree 1 with a knot at every value is the indicator basis, without ties.
  splines_at <- function(levels) {
    degrees >= 0 & (!by_level | levels == "numeric" | degrees != 1)
  }
  use <- if (by_ordinal) "categories" else use_at(levels)
  table <- encode_columns(columns, keep_gaps = splines_at(levels), use)
  levels[is_open & table$order == "none"] <- "nominal"
  levels <- with_implied_levels(levels, table)
  is_spline <- splines_at(levels)
  is_metric <- by_level & levels == "numeric"
  warn_about_unused(by_level, ordinal, is_metric, degrees)
  is_ordinal <- levels != "nominal"
  if (by_ordinal) {
    flags <- each(check_flags(ordinal, "ordinal"), "ordinal", NA)
    is_ordinal[!is.na(flags)] <- flags[!is.na(flags)]
  }
  check_orders(table, is_ordinal | is_spline)
  if (ties != "secondary") {
    warn_about_ties(is_ordinal & degrees < 0)
    is_spline <- is_spline | (is_ordinal & degrees >= 0)
  }

  splines <- spline_knots(knots, table$columns, is_spline & !is_metric)
  list(
    table = table, degrees = degrees, ordinal = is_ordinal,
    is_uniform = by_ordinal && length(ordinal) == 1L && is.null(names(ordinal)),
    is_metric = is_metric,
    knots = if (!by_level) each(knots, "knots", list(NULL)),
    options = list(
      levels = ifelse(is_ordinal, "ordinal", "nominal"),
      degrees = ifelse(is_spline | degrees < -1, degrees, -1),
      knots = splines
    )
  )
}

# Gifi 0.4-0's rule: with a nominal column, one number means 2 if nominal, else
# 1.
doubled_copies <- function(copies, spec) {
  if (length(copies) != 1L || all(spec$ordinal)) {
    return(copies)
  }
  2 - if (spec$is_uniform) spec$ordinal[1L] else spec$ordinal
}

spline_knots <- function(knots, columns, at_values) {
  if (!is.null(knots)) {
    return(as_knots(knots, names(columns)))
  }
  knots <- rep(list(double()), length(columns))
  knots[at_values] <- lapply(columns[at_values], data_knots)
  knots
}

# The core lists NaN for the missing cells last.
observed_interior <- function(values) {
  count <- length(values)
  values[-c(1L, count, count - is.na(values[count]))]
}

reported_knots <- function(spec, categories) {
  if (!is.null(spec$knots)) {
    return(spec$knots)
  }
  knots <- lapply(categories, observed_interior)
  knots[spec$is_metric] <- list(double())
  knots
}

# Gifi passes over these in silence. The numbers here are Gifi's all the same.
warn_about_unused <- function(by_level, ordinal, is_metric, degrees) {
  if (by_level && !is.null(ordinal)) {
    warn("ordinal is ignored without knots, as in Gifi; use levels instead")
  }
  if (any(is_metric & degrees < 0)) {
    warn(
      "with degrees = -1 the level \"metric\" means ordinal, as in Gifi; ",
      "set degrees = 1 for a linear transformation"
    )
  }
}

warn_about_ties <- function(applies) {
  if (!any(applies)) {
    warn(
      "ties has no effect: as in Gifi, it applies to ordinal columns with ",
      "degrees = -1"
    )
  }
}
