# Exponents of optimal scaling
# Cases for sweep.R. Tables have three factors, and unless the case says
# otherwise 5000 rows of 20 five-point items, fitted in two dimensions.

items <- function(rows = 5000, columns = 20, categories = 5, gaps = 0) {
  latent <- factor_data(rows, columns, 1)
  cuts <- 1.15 * stats::qnorm(seq_len(categories - 1) / categories)
  answers <- findInterval(latent, cuts) + 1L
  answers[stats::runif(length(answers)) < gaps] <- NA
  as.data.frame(matrix(answers, rows))
}

continuous <- function(rows = 5000, columns = 20) {
  as.data.frame(factor_data(rows, columns, 1))
}

call_of <- function(solver, ...) {
  # The data are made now, and not in the call that is measured.
  list(...)
  function() solver(...)
}

by_rows <- function(case, from, make, ..., solver = principals) {
  sweep_case(case, "rows", from, 1, function(n) call_of(solver, make(n), ...))
}

by_columns <- function(case, from, make, ..., solver = principals) {
  sweep_case(case, "columns", from, 2, function(p) {
    call_of(solver, make(columns = p), ...)
  })
}

by_categories <- function(case, ..., solver = principals) {
  sweep_case(case, "categories", 10, 1, function(k) {
    call_of(solver, items(categories = k), ...)
  })
}

# The scores of r dimensions are made orthogonal at a cost of r^2.
by_dimensions <- function(case, data, ..., solver = principals) {
  sweep_case(case, "dimensions", 3, 2, function(r) {
    call_of(solver, data, r, ...)
  })
}

by_rows("ordinal", 20000, items)
by_columns("ordinal", 40, items)
by_categories("ordinal")
by_dimensions("ordinal, 100 columns", items(columns = 100))
by_rows("nominal", 20000, items, levels = "nominal")
by_columns("nominal", 40, items, levels = "nominal")
by_categories("nominal", levels = "nominal")
by_rows("numeric, continuous", 20000, continuous, levels = "numeric")
by_columns("numeric, continuous", 40, continuous, levels = "numeric")
by_dimensions(
  "numeric, 100 columns", continuous(columns = 100), levels = "numeric"
)
by_rows("ordinal, continuous", 1000, continuous)

by_rows("`homals`", 20000, items, solver = homals)
by_columns("`homals`", 40, items, solver = homals)
by_categories("`homals`", solver = homals)
by_dimensions("`homals`", items(), solver = homals)
sweep_case("nominal, 30 categories", "copies", 1, 2, function(copies) {
  data <- items(categories = 30)
  call_of(princals, data, 12, "nominal", copies = rep(copies, ncol(data)))
})

by_rows("monotone splines", 5000, continuous, degrees = 2)
sweep_case("monotone splines", "knots", 3, 2, function(count) {
  data <- continuous()
  call_of(principals, data, degrees = 2, knots = knotsGifi(data, "Q", count))
})
by_rows("primary ties", 500, items, ties = "p")
by_rows("tertiary ties", 500, items, ties = "t")

for (rule in c("s", "m", "a", "mean", "passive", "listwise")) {
  by_rows(
    paste0("`missing = \"", rule, "\"`"), 10000,
    function(n) items(n, gaps = 0.05), missing = rule
  )
}

sweep_case("sampling weights", "rows", 20000, 1, function(n) {
  call_of(principals, items(n), weights = stats::rlnorm(n, sdlog = 0.5))
})
sweep_case("sampling weights", "columns", 40, 2, function(p) {
  weights <- stats::rlnorm(5000, sdlog = 0.5)
  call_of(principals, items(columns = p), weights = weights)
})

by_categories("`smooth = 10`", smooth = 10)
by_rows("`smooth = \"auto\"`", 5000, items, smooth = "auto")
by_dimensions("promax, 100 columns", items(columns = 100), rotation = "promax")
sweep_case("ordinal", "starts", 10, 1, function(starts) {
  call_of(principals, items(), starts = starts)
})

by_rows("`count_rows`", 20000, items, solver = count_rows)
by_columns("`count_rows`", 40, items, solver = count_rows)
sweep_case("a fit from counts", "rows", 20000, 0, function(n) {
  call_of(principals, count_rows(items(n)))
})

sweep_case("`bootstrap`, 50 replicates", "rows", 5000, 1, function(n) {
  call_of(bootstrap, principals(items(n)), 50)
})
sweep_case("`bootstrap`, 50 replicates", "columns", 10, 2, function(p) {
  call_of(bootstrap, principals(items(columns = p)), 50)
})
sweep_case("`bootstrap`", "replicates", 50, 1, function(replicates) {
  call_of(bootstrap, principals(items()), replicates)
})
sweep_case("`predict`", "rows", 20000, 1, function(n) {
  call_of(predict, principals(items()), items(n))
})
sweep_case("`predict`", "columns", 40, 1, function(p) {
  data <- items(columns = p)
  call_of(predict, principals(data), data)
})

by_rows(
  "`choose_ndim`, 19 replicates", 1000, items,
  replicates = 19, solver = choose_ndim
)
by_columns(
  "`choose_ndim`, 19 replicates", 8, items,
  replicates = 19, solver = choose_ndim
)

by_rows("`mca`", 20000, items, solver = mca)
by_columns("`mca`", 40, items, solver = mca)
by_categories("`mca`", solver = mca)
by_dimensions("`mca`", items(), solver = mca)
