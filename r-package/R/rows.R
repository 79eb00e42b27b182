# The fields of a fit that have a row per case.

lazy_matrix <- function(rows, columns, dimnames, compute) {
  .Call(c_lazy_matrix, as.integer(c(rows, columns)), dimnames, compute)
}

is_large <- function(rows, columns, most = 250000) {
  as.double(rows) * columns > most
}

# The scores, and `wanted` of transformed, first_dimension and numbers. Large
# ones of those are computed when they are first used.
row_fields <- function(model, columns, data, wanted, threads) {
  if (inherits(data, "wynn_counts")) {
    return(list())
  }
  labels <- row_labels(data)
  compute <- function(wanted) {
    outputs <- c("scores", wanted[wanted != "numbers"])
    fields <- apply_model(model, columns, labels, outputs, "missing", threads)
    fields$numbers <- if ("numbers" %in% wanted) numeric_matrix(columns)
    fields
  }
  # A data.table is often changed in place, and then it is too late.
  most <- if (inherits(data, "data.table")) 250000 else 25000
  if (!is_large(length(labels), length(columns), most)) {
    return(compute(wanted))
  }
  scores <- compute(NULL)$scores
  later <- function(name) {
    heading <- if (name == "transformed") model$copy_names else model$names
    dimnames <- list(if (name != "numbers") labels, heading)
    lazy_matrix(length(labels), length(heading), dimnames, function() {
      fields <- compute(name)
      # data.table can change a column in place.
      if (!identical(fields$scores, scores)) {
        fail("the data were changed in place after the fit; fit again")
      }
      fields[[name]]
    })
  }
  names(wanted) <- wanted
  c(list(scores = scores), lapply(wanted, later))
}

# A matrix with a column per copy, as a list with a matrix per variable.
split_copies <- function(x, model) {
  if (is.null(x)) {
    return(NULL)
  }
  ends <- cumsum(model$copies)
  labels <- if (!is.null(rownames(x))) list(rownames(x), NULL)
  parts <- lapply(seq_along(ends), function(j) {
    part <- function() {
      copies <- x[, (ends[j] - model$copies[j] + 1):ends[j], drop = FALSE]
      dimnames(copies) <- labels
      copies
    }
    if (!is_large(nrow(x), ncol(x))) {
      return(part())
    }
    lazy_matrix(nrow(x), model$copies[j], labels, part)
  })
  stats::setNames(parts, model$names)
}

require_rows <- function(fit, use) {
  if (is.null(fit$objectscores)) {
    fail(
      use, " needs the rows, and this fit is from counts; score rows with ",
      "predict(fit, newdata), or fit in memory"
    )
  }
  fit
}
