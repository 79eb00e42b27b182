# `$` for results. Every one calls its work `iterations` and its number of
# dimensions `ndim`, but fits stored by the first release lack these fields.

common_names <- c("iterations", "ndim")

field_of_result <- function(x, name) {
  value <- .subset2(x, name, exact = FALSE)
  if (!is.null(value)) {
    return(value)
  }
  fields <- unclass(x)
  switch(name,
    iterations = c(fields[["ntel"]], fields[["itel"]]),
    ndim = stored_ndim(fields, class(x)),
    # An abbreviation that only the common names make ambiguous.
    fields[!names(fields) %in% common_names][[name, exact = FALSE]]
  )
}

stored_ndim <- function(fields, classes) {
  switch(utils::tail(classes, 1L),
    wynn_sparse = length(fields$nonzeros),
    wynn_wpca = fields$model$problem$rank,
    wynn_selection = fields$models[[1L]]$ndim,
    wynn_imputation = ,
    wynn_wlra_rank = fields$rank,
    ncol(fields$loadings)
  )
}
