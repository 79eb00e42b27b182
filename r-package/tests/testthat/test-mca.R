peer_data <- function(name) {
  testthat::skip_if_not_installed("FactoMineR")
  get(utils::data(list = name, package = "FactoMineR", envir = environment()))
}

expect_like_peer <- function(fit, data, ...) {
  # Asked for a few dimensions, newer versions give them to five digits only.
  peer <- FactoMineR::MCA(data, nrow(fit$eig), graph = FALSE, ...)
  kept <- seq_len(fit$ndim)
  signs <- sign(colSums(fit$ind$coord * peer$ind$coord[, kept]))
  testthat::expect_equal(fit$eig, as.matrix(peer$eig[, 1:3]))
  for (part in c("var", "ind", "quali.sup", "quanti.sup", "ind.sup")) {
    testthat::expect_identical(names(fit[[part]]), names(peer[[part]]))
    for (name in names(peer[[part]])) {
      expected <- peer[[part]][[name]][, kept, drop = FALSE]
      found <- fit[[part]][[name]][rownames(expected), , drop = FALSE]
      turn <- if (name %in% c("coord", "v.test")) signs else 1
      expect_close(t(found) * turn, t(expected))
    }
  }
}

farms <- MASS::farms

test_that("the numbers are FactoMineR's", {
  tea <- peer_data("tea")
  weights <- 1 + sin(8:300) / 2
  expect_like_peer(
    mca(
      tea, 4, weights = weights, quanti.sup = "age", quali.sup = 20:36,
      ind.sup = 1:7
    ),
    tea, row.w = weights, quanti.sup = 19, quali.sup = 20:36, ind.sup = 1:7
  )
  few <- droplevels(tea[1:15, 1:18])
  few <- few[vapply(few, nlevels, 0) > 1]
  expect_like_peer(mca(few, 3), few)

  gaps <- tea[1:18]
  gaps$Tea[1:30] <- NA
  gaps$how[21:45] <- NA
  expect_like_peer(mca(gaps), gaps)

  poison <- peer_data("poison")[3:8]
  fit <- mca(poison, 3, exclude = c("Sick_n", "F"))
  expect_like_peer(fit, poison, excl = c(1, 3))
  rates <- FactoMineR::MCA(poison, excl = c(1, 3), graph = FALSE)$eig[, 4]
  expect_close(fit$benzecri[, 2], rates, 0.006)
})

test_that("Greenacre's correction is that of ca", {
  # ca 0.71.1: mjca(MASS::farms), sv^2 and inertia.e.
  fit <- mca(farms)
  expect_close(fit$greenacre[1:2, 1], c(0.284327012556, 0.165589726483))
  expect_close(fit$greenacre[1:2, 2] / 100, c(0.372076907685, 0.216694547662))
})

test_that("the axes are those of homals, whose summary points here", {
  fit <- mca(farms, 1)
  expect_equal(fit$eig, mca(farms, 5)$eig)
  other <- homals(farms, 2, eps = 1e-12)
  expect_close(other$evals[1:2] / 4, fit$eig[1:2, 1], 1e-6)
  expect_output(print(summary(other)), "the 8 quantified copies.*mca\\(\\)")
  indicators <- stats::model.matrix(~ Mois - 1, farms)
  expect_close(
    stats::loadings(fit)[1:4, ], stats::cor(indicators, fit$ind$coord)
  )
})

test_that("counts give the fit of the rows", {
  data <- cbind(items[1:5], size = sin(1:300), flag = items$N1 > 3)
  data$A2 <- letters[data$A2]
  data[7, ] <- NA
  counts <- count_rows(data[1:40, ], continuous = "size")
  counts <- count_rows(data[-(1:40), ], counts)
  analyse <- function(x) {
    mca(
      x, missing = "exclude", exclude = list(A2 = "a"), quali.sup = "flag",
      quanti.sup = "size"
    )
  }
  direct <- analyse(data)
  fit <- analyse(counts)
  shared <- setdiff(names(direct), c("ind", "model", "call"))
  expect_equal(unclass(fit)[shared], unclass(direct)[shared])
  expect_equal(predict(fit, data[-7, ]), direct$ind$coord[-7, ])
  expect_error(predict(fit), "needs the rows")
  expect_error(mca(counts), "'size' was counted as continuous")
  expect_error(mca(counts, missing = "listwise"), "missing differs")
})

test_that("new rows are placed as supplementary rows are", {
  fit <- mca(farms, quali.sup = "Use", exclude = "M4", ind.sup = c(2, 5))
  rows <- farms[c(2, 5), c("Manure", "Mois", "Manag")]
  expect_equal(predict(fit, rows), fit$ind.sup$coord)
  expect_equal(predict(fit, rows, "cos2"), fit$ind.sup$cos2)
  expect_equal(predict(fit)[-c(2, 5), ], fit$ind$coord)

  # A missing cell without a category is the column's average.
  row <- farms[rep(1, 18), ]
  row$Manag <- farms$Manag[-c(2, 5)]
  expect_close(
    predict(fit, transform(row[1, ], Manag = NA)), colMeans(predict(fit, row))
  )
  expect_error(predict(fit, transform(row, Manag = "new")), "has not seen")
  expect_warning(
    predict(fit, data.frame(Mois = "a", Manag = "b", Manure = "c"), "coord",
      unseen = "missing"
    ),
    "missing or unseen in every"
  )
})

test_that("every way to leave something out agrees", {
  expected <- mca(items, exclude = NA)$eig
  expect_equal(mca(items, missing = "exclude")$eig, expected)
  expect_equal(mca(farms, min_share = 0.15)$var, mca(farms, exclude = "M4")$var)
  coded <- replace(items, is.na(items), 99)
  expect_equal(mca(coded, exclude = 99)$eig, expected)
  expect_equal(mca(coded, na_values = 99, missing = "exclude")$eig, expected)
  coded[] <- lapply(coded, haven::labelled, c(Refused = 99), label = "Question")
  fit <- mca(coded, exclude = "Refused")
  expect_equal(fit$eig, expected)
  expect_true("A2_Refused" %in% rownames(fit$excluded$coord))
  expect_equal(summary(fit)$variable_label[1], "Question")

  fit <- mca(items, missing = "listwise")
  expect_equal(fit$ind, mca(complete)$ind)
  expect_equal(nrow(fit$ind.sup$coord), nrow(items) - nrow(complete))
  twice <- rep(1:2, 10)
  expect_equal(
    mca(farms, weights = twice)$var, mca(farms[rep(1:20, twice), ])$var
  )
})

test_that("what would mislead is named", {
  expect_warning(mca(psychTools::epi), "missing cells .* of dimension 1")
  expect_warning(mca(cbind(farms, id = 1:20)), "'id' .* identifier")
  ages <- cbind(complete, age = seq_len(nrow(complete)) %% 25)
  expect_warning(mca(ages), "'age' have over 20 distinct numbers")
  expect_silent(mca(transform(ages, age = factor(age))))
  expect_warning(fit <- mca(farms, 50), "only 11 dimension")
  expect_equal(dim(fit$ind$cos2), c(20, 11))
  expect_close(rowSums(fit$ind$cos2), rep(1, 20))
  expect_warning(mca(farms, weights = rep(100.01, 20)), "test values")
  expect_equal(mca(farms, weights = rep(0.05, 20))$var, mca(farms)$var)
})

test_that("bad arguments are named", {
  expect_error(mca(farms, 0), "ndim is 0")
  expect_error(mca(farms[1]), "1 active column")
  expect_error(mca(farms, exclude = "M9"), "'M9', which is no category")
  expect_error(mca(farms, exclude = list(Use = "M1")), "no category of 'Use'")
  expect_error(mca(farms, quali.sup = "Moist"), "did you mean 'Mois'")
  expect_error(mca(farms, quanti.sup = "Manag"), "name it in quali.sup")
  expect_error(mca(cbind(farms, x = 1), quanti.sup = "x"), "no variance")
  expect_error(mca(farms, ind.sup = 21), "ind.sup must be")
  expect_error(mca(farms, min_share = 5), "min_share is 5")
  expect_error(mca(farms, ncp = 3), "unknown argument 'ncp'")
})

test_that("the tables hold the numbers of the fit", {
  fit <- mca(
    cbind(farms, x = 1:20), quali.sup = "Use", quanti.sup = "x",
    exclude = "M4", ind.sup = 1
  )
  expect_output(print(fit), sprintf("Dim 1 .* %.1f", fit$greenacre[1, 2]))
  table <- summary(fit)
  expect_output(print(table, most = 5), "the 5 of 12 that contribute most")
  expect_equal(table["U2", "v.test.2"], fit$quali.sup$v.test["U2", 2])
  expect_equal(table["NM", "contrib.1"], fit$var$contrib["NM", 1])
  expect_equal(table["M4", "n"], 2)
  expect_identical(class(head(table)), "data.frame")
  expect_equal(stats::update(fit, ndim = 3)$ndim, 3)

  long <- generics::tidy(fit)
  expect_equal(long$cos2[long$role == "active"], c(fit$var$cos2))
  long <- generics::tidy(fit, "variables")
  expect_equal(long$correlation[long$variable == "x"], c(fit$quanti.sup$coord))
  long <- generics::tidy(fit, "rows")
  expect_equal(long$coord[long$row == "1"], c(fit$ind.sup$coord))
  expect_equal(generics::glance(fit)$greenacre, fit$greenacre[2, 3])
  expect_equal(
    generics::augment(fit)$.fittedDim2[-1], unname(fit$ind$coord[, 2])
  )
})

test_that("factoextra reads the result", {
  skip_if_not_installed("factoextra")
  fit <- mca(
    cbind(farms, x = 1:20), quali.sup = "Use", quanti.sup = "x", ind.sup = 1
  )
  expect_close(as.matrix(factoextra::get_eigenvalue(fit)), fit$eig)
  expect_equal(factoextra::get_mca_var(fit)$contrib, fit$var$contrib)
  expect_equal(factoextra::get_mca_ind(fit)$cos2, fit$ind$cos2)
  # It uses parts of ggplot2 that are deprecated.
  suppressWarnings({
    map <- factoextra::fviz_mca_ind(fit, habillage = "Use")
    others <- list(
      factoextra::fviz_mca_biplot(fit),
      # With supplementary columns, newer versions fail on FactoMineR's too.
      factoextra::fviz_mca_biplot(mca(farms), map = "rowgab"),
      factoextra::fviz_mca_var(fit, choice = "mca.cor"),
      factoextra::fviz_contrib(fit, "var"), factoextra::fviz_screeplot(fit)
    )
  })
  expect_equal(map$data$x, unname(fit$ind$coord[, 1]))
  expect_equal(as.character(map$data$Use), as.character(farms$Use[-1]))
  expect_true(all(vapply(others, inherits, NA, "ggplot")))
})

# stored-mca/ has a file for each format, which must never be written again.
test_that("analyses stored by every release open whole and predict", {
  paths <- list.files(test_path("stored-mca"), full.names = TRUE)
  expect_gt(length(paths), 0)
  for (stored in lapply(paths, readRDS)) {
    expect_equal(predict(stored$fit, stored$rows), stored$answer)
    expect_output(print(summary(stored$fit)), "Supplementary categories")
  }
})
