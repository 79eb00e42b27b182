# What the core found when it examined a fit.

diagnose <- function(fit) {
  model <- if (inherits(fit, "wynn_selection")) {
    c(fit$models[[1L]]$model, list(diagnosis = fit$diagnosis))
  } else if (inherits(fit, "wynn_nlpca")) {
    model_of(fit)
  } else {
    fail(
      "fit must come from principals(), princals(), homals() or ",
      "select_variables()"
    )
  }
  found <- model$diagnosis
  if (is.null(found)) {
    fail("this fit is from a release that did not examine fits; fit again")
  }
  lines <- found$findings
  kinds <- field_of(lines, "kind", "")
  position <- function(name) as.integer(field_of(lines, name, NA_real_) + 1)
  columns <- position("column")
  values <- field_of(lines, "category", NA_real_)
  categories <- rep(NA_character_, length(lines))
  for (k in which(!is.na(values) | kinds == "missing_categories")) {
    categories[k] <- category_names(values[k], model$labels[[columns[k]]])
  }
  structure(data.frame(
    finding = kinds, dimension = position("dimension"),
    variable = model$names[columns], category = categories,
    row = position("row"), share = field_of(lines, "share", NA_real_),
    mended = field_of(lines, "mended", 0) == 1,
    message = as.character(found$warnings)[position("warning")]
  ), class = c("wynn_diagnosis", "data.frame"))
}

print.wynn_diagnosis <- function(x, digits = 3, ...) {
  table <- as.data.frame(x)
  if (!all(c("finding", "message") %in% names(table))) {
    print(table, digits = digits, ...)
    return(invisible(x))
  }
  messages <- unique(table$message[!is.na(table$message)])
  writeLines(if (length(messages) == 0L) {
    "Nothing was found to warn of."
  } else {
    strwrap(paste("-", messages), exdent = 2)
  })
  if (nrow(table) > 0L) {
    cat("\n")
    shown <- format(table[names(table) != "message"], digits = digits)
    shown[is.na(table[names(shown)])] <- ""
    print(shown, row.names = FALSE)
  }
  invisible(x)
}

# The core's arguments that name each column's codes, if any has names.
label_arguments <- function(table) {
  given <- table$reading$value_labels
  at <- which(lengths(table$labels) > 0L | lengths(given) > 0L)
  if (length(at) == 0L) {
    return(list())
  }
  labels <- rep(list(character()), length(table$columns))
  codes <- rep(list(double()), length(table$columns))
  for (j in at) {
    own <- table$labels[[j]]
    labels[[j]] <- as.character(c(own, names(given[[j]])))
    codes[[j]] <- as.double(c(label_values(own), given[[j]]))
  }
  list(labels = labels, label_codes = codes)
}

as_smooth <- function(smooth, columns) {
  if (is.null(smooth) || identical(smooth, "auto")) {
    return(smooth)
  }
  if (!is.numeric(smooth) || length(smooth) == 0L || anyNA(smooth)) {
    fail("smooth must be a number, numbers by column, \"auto\" or NULL")
  }
  if (length(smooth) == 1L && is.null(names(smooth))) {
    return(as.double(smooth))
  }
  as.double(per_column(smooth, columns, "smooth", 0))
}

diagnosis_of <- function(core) {
  core[c("findings", "warnings")]
}

# The fields that record the rules which a fit took.
rule_fields <- function(core, columns) {
  list(
    missing = core$missing,
    smooth = stats::setNames(core$smooth, columns),
    smooth.cv = if (!is.null(core$smooth_validation)) {
      list2DF(core$smooth_validation)
    }
  )
}

# What a printed result says of those rules and of the findings.
rule_lines <- function(fit, diagnosis) {
  strengths <- unique(fit$smooth[fit$smooth > 0])
  warnings <- length(diagnosis$warnings)
  c(
    if (identical(fit$missing, "mean")) "Missing cells take the column's mean.",
    if (length(strengths) > 0L) {
      paste0(
        sum(fit$smooth > 0), " column(s) are smoothed, with smooth = ",
        toString(signif(strengths, 3)), "."
      )
    },
    if (warnings > 0L) {
      paste0("The fit came with ", warnings, " warning(s): see diagnose().")
    }
  )
}

print_rules <- function(fit, diagnosis) {
  lines <- rule_lines(fit, diagnosis)
  if (length(lines) > 0L) {
    writeLines(c("", lines))
  }
}
