interior <- function(values) {
  values[-c(1L, length(values))]
}

data_knots <- function(x) {
  interior(sort(unique(as.double(x))))
}

numeric_matrix <- function(columns) {
  .Call(c_bind_columns, columns)
}

numeric_columns <- function(x, na_values = NULL, order = NULL) {
  if (is.atomic(x) && is.null(dim(x))) {
    x <- list2DF(list(x = x))
  }
  columns <- as_columns(x, "x")
  attr(columns, "options") <- list(na_values = na_values, order = order)
  table <- encode_columns(columns, keep_gaps = TRUE)
  if (any(table$order == "none")) {
    warn(
      "the text in ", quoted(names(table$columns)[table$order == "none"]),
      " was numbered in alphabetical order; give order to choose another"
    )
  }
  table$columns
}

makeNumeric <- function(x, # nolint: object_name_linter.
                        na_values = NULL, order = NULL) {
  numeric_matrix(numeric_columns(x, na_values, order))
}

knotsGifi <- function(x, # nolint: object_name_linter.
                      type = c("Q", "R", "E", "D"), n = 3, na_values = NULL,
                      order = NULL) {
  choices <- c("Q", "R", "E", "D")
  type <- match_choice(if (missing(type)) "Q" else type, choices, "type")
  columns <- numeric_columns(x, na_values, order)
  n <- per_column(check_numbers(n, "n"), names(columns), "n", 3)
  if (any(n < 0 | n != round(n) | !is.finite(n))) {
    fail("n must be a whole number of knots, 0 or more")
  }
  knots <- lapply(seq_along(columns), function(j) {
    values <- as.double(columns[[j]][!is.na(columns[[j]])])
    if (length(values) == 0L || !all(is.finite(values))) {
      fail(
        "column '", names(columns)[j], "' is empty or has an infinite value; ",
        "drop it or correct it"
      )
    }
    shares <- interior(seq(0, 1, length.out = n[j] + 2))
    switch(EXPR = type,
      Q = stats::quantile(values, shares),
      R = min(values) + shares * diff(range(values)),
      E = double(),
      D = data_knots(values)
    )
  })
  structure(knots, type = paste0("knots", type))
}
