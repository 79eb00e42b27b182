test_that("every plot type draws its labels", {
  labels <- c(
    loadplot = "N2", biplot = "Biplot", screeplot = "Eigenvalue",
    transplot = "N3", objplot = "Object Scores", jointplot = "A2.NA",
    convergence = "Step norm"
  )
  for (fit in list(principals(items), princals(items), homals(items))) {
    for (type in names(labels)) {
      expect_match(drawn_text(fit, type), labels[[type]], all = FALSE)
    }
  }
})

test_that("Gifi's plot arguments are followed", {
  fit <- homals(items, 3)
  text <- drawn_text(
    fit, var.subset = c(1, 3), plot.dim = c(2, 3), main = "Mine",
    col.points = 1:8, xlim = c(-1, 1)
  )
  expect_true(all(c("Mine", "Dimension 3", "A5.1") %in% text))
  expect_false("A3.1" %in% text)
  text <- drawn_text(
    fit, "transplot", plot.dim = 1:3, var.subset = "N1", lwd = 2,
    stepvec = rep(FALSE, 8), max.plot.array = c(1, 2)
  )
  expect_identical(intersect(text, names(items)), "N1")
  expect_true("61617" %in% drawn_text(fit, "biplot", labels.scores = TRUE))
})

test_that("impossible plots are refused", {
  fit <- princals(items, 1)
  expect_error(drawn_text(fit, "biplot"), "needs two dimensions")
  expect_true("A2" %in% drawn_text(fit, "transplot"))
  expect_error(drawn_text(fit, "pie"), "plot.type is 'pie'")
  expect_error(drawn_text(fit, plot.dim = 1:2), "plot.dim must be")
  expect_error(drawn_text(fit, "transplot", var.subset = 9), "var.subset")
})
