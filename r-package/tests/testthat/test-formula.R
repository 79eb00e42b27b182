units <- with(complete, data.frame(
  y = replace(N1, seq_along(N1) %% 4 == 0, NA), a = A2, b = E3,
  region = c("north", "south", "west")[1 + E4 %% 3]
))
weigh <- function(data, formula = y ~ a + b + region, ...) {
  nonresponse_weights(formula, data, method = "auxiliary", ...)$weights
}
expected <- weigh(units)

test_that("the variables of a formula are the numbers that they stand for", {
  coded <- ifelse(is.na(units$y), 99, units$y)
  responses <- list(
    haven::labelled_spss(coded, na_values = 99), bit64::as.integer64(units$y),
    ifelse(is.na(units$y), " ", paste0(units$y, ",0")),
    ifelse(is.na(units$y), NA, paste(units$y, "- Answer"))
  )
  for (y in responses) {
    found <- nonresponse_weights(y ~ a, with_column(units, "y", y), groups = 1)
    expect_close(found$mean, nonresponse_weights(y ~ a, units, groups = 1)$mean)
  }
  auxiliaries <- list(
    bit64::as.integer64(units$a), paste0("\u00a0", units$a),
    as.Date("1970-01-01") + units$a, as.difftime(units$a, units = "mins")
  )
  for (a in auxiliaries) {
    expect_close(weigh(with_column(units, "a", a)), expected)
  }
  for (a in auxiliaries[1:2]) {
    expect_close(
      weigh(with_column(units, "a", a), y ~ poly(a, 2) + log(a):b),
      weigh(units, y ~ poly(a, 2) + log(a):b)
    )
  }
})

test_that("na_values hold for a formula's variables, wherever they are", {
  coded <- transform(units, y = ifelse(is.na(y), 99, y), w = 99)
  expect_close(weigh(coded, na_values = 99, weights = "w"), 99 * expected)
  expect_close(weigh(coded, log(y) ~ . - w, na_values = list(y = 99)), expected)
  outside <- coded$y
  expect_close(weigh(units, outside ~ . - y, na_values = 99), expected)
  expect_identical(outside, coded$y)
  expect_error(weigh(coded, na_values = list(Y = 99)), "did you mean 'y'")
})

test_that("codes and factors stay categories, and expressions see classes", {
  for (region in list(
    sprintf("%02d", units$b), factor(units$b), paste(units$b, "- Region")
  )) {
    expect_close(
      weigh(with_column(units, "region", region), y ~ a + region),
      weigh(units, y ~ a + factor(b))
    )
  }
  dated <- transform(units, day = as.Date("2020-01-15") + 30 * b)
  expect_close(weigh(dated, y ~ months(day)), weigh(units, y ~ factor(b)))
  twins <- transform(units, region = replace(region, 1:40, "North"))
  expect_warning(weigh(twins), "'region' has labels that differ only by case")
  odd <- list2DF(c(units[-2], list(a = structure(units$a, class = "cents"))))
  expect_error(weigh(odd), "'a' has the class 'cents'")
})

test_that("long integers name clusters and groups", {
  long <- bit64::as.integer64("-900000000000000000") - seq_len(nrow(units)) %% 9
  se <- function(clusters) {
    nonresponse_weights(
      y ~ a, units, method = "auxiliary", clusters = clusters, replicates = 20
    )$se
  }
  expect_close(se(long), se(seq_len(nrow(units)) %% 9))
})
