# Factors whose labels are not 1, 2, ... are looked up by the core, in place.
numbers <- poll_with_gaps[rep(1:40, 3), ] * 10
factors <- as.data.frame(lapply(numbers, factor, levels = seq(0, 70, 10)))
row.names(factors) <- row.names(numbers)

test_that("a factor gives the fit of its numbers", {
  for (missing in c("mean", "listwise")) {
    found <- principals(factors, levels = "numeric", missing = missing)
    expected <- principals(numbers, levels = "numeric", missing = missing)
    expect_identical(found$objectscores, expected$objectscores)
    expect_identical(predict(found, factors), predict(expected, numbers))
  }
  expect_identical(wlra(factors[-1L])$fitted, wlra(numbers[-1L])$fitted)
})

test_that("a coded column is an ordinary vector to R", {
  column <- function() look_up(c(5, NaN, -1), list(codes = c(3L, NA, 1L, 2L)))
  expect_identical(column(), c(-1L, NA, 5L, NA))
  expect_identical(unserialize(serialize(column(), NULL)), c(-1L, NA, 5L, NA))
  changed <- column()
  changed[2L] <- 0L
  expect_identical(changed, c(-1L, 0L, 5L, NA))
})

test_that("a fit copies no factor", {
  large <- factors[rep(1:120, 2500), rep(1:5, 4)]
  row.names(large) <- NULL
  invisible(gc(reset = TRUE))
  before <- gc()["Vcells", "max used"]
  principals(large, 1, missing = "mean")
  copy <- nrow(large) * ncol(large) / 2
  expect_lt(gc()["Vcells", "max used"] - before, copy / 2)
})
