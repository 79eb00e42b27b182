# Turns a formula, a data frame or a survey design into the core's arguments.

# A column of read_frame() as a factor, or as numbers.
survey_values <- function(x) {
  if (is.character(x)) {
    factor(x)
  } else if (is.logical(x) && is.null(dim(x))) {
    factor(x, c(FALSE, TRUE))
  } else {
    x
  }
}

survey_numbers <- function(x, name, subject = name) {
  if (NCOL(x) > 1L) {
    fail(subject, " must be one numeric column")
  }
  tryCatch(as_numbers(x, name), error = function(problem) {
    fail(subject, " must be one numeric column: ", conditionMessage(problem))
  })
}

survey_frame <- function(formula, data, na_values = NULL) {
  read_frame(formula, data, na_values, na.action = stats::na.pass)
}

# The response, the auxiliaries with factors as codes, and the factors' levels.
survey_sample <- function(formula, data, na_values) {
  if (!inherits(formula, "formula") || length(formula) != 3L) {
    fail("formula must have the form response ~ auxiliaries")
  }
  frame <- survey_frame(formula, data, na_values)
  subject <- paste0("the response '", names(frame)[1L], "'")
  response <- survey_numbers(frame[[1L]], names(frame)[1L], subject)
  frame[-1L] <- lapply(frame[-1L], survey_values)
  columns <- term_columns(frame)
  list(
    response = response,
    auxiliaries = as_columns(list2DF(lapply(columns, function(x) {
      if (is.factor(x)) as.integer(x) else x
    }))),
    levels = lapply(unname(columns), function(x) {
      as.list(enc2utf8(paste(levels(x))))
    })
  )
}

# A term of one vector is that vector: a model matrix would take longer than
# the fit, and lose the factors.
term_columns <- function(frame) {
  terms <- attr(frame, "terms")
  labels <- attr(terms, "term.labels")
  if (length(labels) == 0L) {
    fail("formula has no auxiliary; put at least one after the ~")
  }
  uses <- attr(terms, "factors") > 0L
  is_vector <- !vapply(frame, function(x) is.matrix(x) || is_reduced(x), NA)
  is_simple <- colSums(uses) == 1L & colSums(uses & is_vector) == 1L
  if (!all(is_simple)) {
    expanded <- stats::model.matrix(terms, with_indicators(frame))
  }
  do.call(c, lapply(seq_along(labels), function(term) {
    if (is_simple[term]) {
      stats::setNames(list(frame[[which(uses[, term])]]), labels[term])
    } else {
      as_columns(expanded[, attr(expanded, "assign") == term, drop = FALSE])
    }
  }))
}

# Fewer contrasts than the levels allow make another model, not another coding.
is_reduced <- function(x) {
  contrasts <- attr(x, "contrasts")
  is.matrix(contrasts) && ncol(contrasts) < nlevels(x) - 1L
}

# In an interaction every level gets a column, so that none is the reference.
with_indicators <- function(frame) {
  for (j in which(vapply(frame, is.factor, NA))) {
    if (!is_reduced(frame[[j]])) {
      text <- paste(levels(frame[[j]]))[frame[[j]]]
      x <- factor(text, unique(text))
      identity <- with_names(diag(nlevels(x)), levels(x), levels(x))
      frame[[j]] <- structure(x, contrasts = identity)
    }
  }
  frame
}

balance_names <- function(sample) {
  rows <- Map(function(name, levels) {
    paste0(name, if (length(levels) > 1L) levels[-1L] else levels)
  }, names(sample$auxiliaries), sample$levels)
  unlist(rows, use.names = FALSE)
}

# A vector with an entry per row, given as itself, a name or ~name.
survey_column <- function(value, data, name) {
  if (inherits(value, "formula")) {
    value <- eval(value[[length(value)]], data, environment(value))
  } else if (is.character(value) && length(value) == 1L) {
    if (!value %in% names(data)) {
      fail(name, " is '", value, "', which data lacks; give a column name")
    }
    value <- data[[value]]
  }
  if (!is.null(value) && (!is.atomic(value) || length(value) != nrow(data))) {
    fail(name, " must name a column, or have an entry for each row of data")
  }
  value
}

# Known groups, with the codes that mean missing in their column as NA.
survey_groups <- function(groups, data, na_values) {
  known <- survey_column(groups, data, "groups")
  is_name <- is.character(groups) && length(groups) == 1L
  name <- c(if (is_name) groups else all.vars(groups), "groups")[1L]
  if (!is.null(known)) {
    na <- na_by_name(na_values, union(names(data), name))
    as_identities(known, name, na[[name]])
  }
}

# A column for each stage of sampling, given as ~a + b, names or columns.
stage_columns <- function(value, data, name) {
  if (inherits(value, "formula")) {
    value <- if (length(all.vars(value)) > 0L) survey_frame(value, data)
  } else if (is.matrix(value)) {
    value <- as.data.frame(value)
  } else if (!is.list(value) && !is.null(value)) {
    are_names <- is.character(value) && length(value) != nrow(data)
    value <- if (are_names) as.list(value) else list(value)
  }
  lapply(unname(as.list(value)), survey_column, data, name)
}

as_labels <- function(columns) {
  if (length(columns) > 0L) {
    lapply(unname(as.list(columns)), function(x) {
      x <- as_identities(x, "strata or clusters")
      match(x, unique(x[!is.na(x)]))
    })
  }
}

# `given` holds the arguments pik, weights, strata, clusters and fpc.
sampling_arguments <- function(given, data) {
  numbers <- function(value, name) {
    if (!is.null(value)) check_numbers(survey_numbers(value, name), name)
  }
  weighting <- function(name) {
    numbers(survey_column(given[[name]], data, name), name)
  }
  stages <- function(name) stage_columns(given[[name]], data, name)
  clusters <- stages("clusters")
  if (length(clusters) == 0L && !is.null(given$clusters)) {
    clusters <- list(seq_len(nrow(data)))
  }
  list(
    pik = weighting("pik"), weights = weighting("weights"),
    strata = as_labels(stages("strata")), clusters = as_labels(clusters),
    fpc = if (!is.null(given$fpc)) lapply(stages("fpc"), numbers, "fpc")
  )
}

is_design <- function(data) {
  inherits(data, c("survey.design", "svyrep.design"))
}

design_rows <- function(data) {
  rows <- if (is_design(data)) data$variables else data
  if (!is.data.frame(rows)) {
    fail(
      "data must be a data frame or a design from survey::svydesign(), not ",
      class(data)[1L]
    )
  }
  rows
}

design_arguments <- function(given, design) {
  repeated <- names(Filter(Negate(is.null), given))
  if (length(repeated) > 0L) {
    fail(repeated[1L], " comes from the design in data; leave it out")
  }
  if (!inherits(design, "survey.design2")) {
    fail(
      "data is a design of class ", class(design)[1L], "; give one with its ",
      "strata and clusters, from survey::svydesign()"
    )
  }
  if (!is.null(design$postStrata)) {
    fail(
      "data is a calibrated design; give the design from before, and its ",
      "totals as calibrate and population"
    )
  }
  by_stage <- function(x) lapply(seq_len(ncol(x)), function(j) 1 * c(x[, j]))
  drawn <- design$fpc$sampsize
  sizes <- design$fpc$popsize
  list(
    weights = as.double(1 / design$prob), strata = as_labels(design$strata),
    clusters = as_labels(design$cluster), drawn = by_stage(drawn),
    fpc = if (!is.null(sizes)) by_stage(drawn / sizes)
  )
}

# The columns of the model matrix, and their totals in the same order.
calibration_arguments <- function(formula, population, data, na_values) {
  if (is.null(formula) && is.null(population)) {
    return(NULL)
  }
  if (!inherits(formula, "formula") || length(formula) != 2L) {
    fail("calibrate must be a formula such as ~ region + age, for population")
  }
  frame <- survey_frame(formula, data, na_values)
  frame[] <- lapply(frame, survey_values)
  variables <- stats::model.matrix(attr(frame, "terms"), frame)
  list(
    calibrate = as_columns(variables),
    population = match_totals(population, colnames(variables))
  )
}

match_totals <- function(population, wanted) {
  is_named <- !is.null(names(population)) && all(nzchar(names(population)))
  fits <- is.numeric(population) && length(population) == length(wanted)
  if (!fits || (is_named && !setequal(names(population), wanted))) {
    fail("population must be the totals of ", quoted(wanted, 20L))
  }
  as.double(if (is_named) population[wanted] else population)
}
