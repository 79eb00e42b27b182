# Tables and columns of the package arrow, as R's own. Anything else stays.
from_arrow <- function(x, name = "data") {
  if (inherits(x, c("Dataset", "arrow_dplyr_query", "RecordBatchReader"))) {
    fail(name, " is not in memory yet; call dplyr::collect() on it first")
  }
  if (inherits(x, "ArrowTabular")) {
    return(as.data.frame(x))
  }
  if (inherits(x, "ArrowDatum")) x$as_vector() else x
}
