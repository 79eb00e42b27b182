questions <- function(count, rows = 200) {
  set.seed(count)
  loadings <- matrix(stats::rnorm(2 * count), 2)
  latent <- matrix(stats::rnorm(2 * rows), rows) %*% loadings
  answers <- findInterval(latent + stats::rnorm(rows * count), -1:1)
  stats::setNames(as.data.frame(matrix(answers, rows)), sprintf(
    "How satisfied are you with the quality of service %03d nearby?", 1:count
  ))
}
personality <- principals(psych::bfi[1:400, 1:25], 3)
fit <- principals(complete, 3)
halves <- rep_len(c("odd", "even"), nrow(complete))
percent <- function(s, share) sprintf("Dimension %d (%.1f%%)", s, 100 * share)

test_that("labels are apart and inside the frame, in base R and ggplot2", {
  short <- "^[ACENO][1-5]$"
  expect_tidy_labels(page_of(plot(personality)), short, 25)
  expect_tidy_labels(page_of(plot(personality), 4, 4.5), short, 25)
  expect_tidy_labels(page_of(biplot(personality)), short, 25)
  expect_tidy_labels(page_of(plot(homals(complete))), "^[AEN][1-5][.]", 48)
  expect_tidy_labels(page_of(print(ggplot2::autoplot(personality))), short, 25)
  long <- principals(questions(25))
  expect_tidy_labels(page_of(plot(long)), "^How", 25)
  expect_tidy_labels(page_of(print(ggplot2::autoplot(long))), "^How", 25)
  expect_match(page_of(plot(long), 3, 3)$text, "No room for", all = FALSE)
})

test_that("a label stands by the tip of its own arrow", {
  page <- page_of({
    plot(fit, asp = NA)
    x <- graphics::grconvertX(fit$loadings[, 1L], "user", "device")
    y <- graphics::grconvertY(fit$loadings[, 2L], "user", "device")
  })
  boxes <- page[match(names(complete), page$text), ]
  gaps <- pmax(boxes$left - x, x - boxes$right, boxes$bottom - y, y - boxes$top)
  expect_true(all(gaps > 0 & gaps < 20))
})

test_that("of many variables the longest arrows are labelled", {
  many <- principals(stats::setNames(questions(100), paste0("Q", 1:100)))
  longest <- rownames(many$loadings)[order(-rowSums(many$loadings^2))]
  drawn <- function(...) grep("^Q", drawn_text(many, ...), value = TRUE)
  expect_setequal(drawn(), longest[1:30])
  expect_setequal(drawn(top = 5), longest[1:5])
  expect_length(drawn(top = 0), 0)
  expect_match(words_of(plot(many)), "top 30 of 100 variables")
})

test_that("long labels are cut to the width, and keep what differs", {
  long <- principals(questions(8), 1)
  drawn <- grep("^How", drawn_text(long, label.width = 24), value = TRUE)
  expect_lte(max(nchar(drawn)), 24)
  expect_setequal(gsub("\\D", "", drawn), sprintf("%03d", 1:8))
  expect_true(all(long$model$names %in% drawn_text(long, label.width = Inf)))
})

test_that("the axes have the fit's percentages, unless those would mislead", {
  shares <- eigen(cor(fit$transform))$values / 8
  words <- words_of(plot(fit, "biplot", plot.dim = c(3, 1)))
  expect_match(words, percent(3, shares[3L]), fixed = TRUE)
  expect_match(words, percent(1, shares[1L]), fixed = TRUE)
  rotated <- principals(complete, rotation = "varimax")
  expect_identical(
    ggplot2::autoplot(rotated)$labels$y,
    percent(2, mean(cor(rotated$transform, rotated$objectscores[, 2L])^2))
  )
  expect_identical(
    grep("%", page_of(screeplot(fit))$text, value = TRUE),
    sprintf("%.1f%%", 100 * shares[1:3])
  )
  expect_match(
    words_of(plot(wlra(cars, center = TRUE, scale = TRUE))),
    percent(2, eigen(cor(cars))$values[2L] / 6), fixed = TRUE
  )
  expect_no_match(words_of(plot(wlra(items, center = TRUE))), "%")
  passive <- suppressWarnings(principals(items, missing = "passive"))
  expect_no_match(words_of(plot(passive)), "%")
})

test_that("rows are points in their groups' colours, or a density", {
  plot <- ggplot2::autoplot(fit, "biplot", group = halves)
  points <- geom_data(plot, "GeomPoint")[[1L]]
  expect_close(cbind(points$x, points$y), fit$objectscores[, 1:2])
  expect_identical(points$colour == points$colour[1L], halves == "odd")
  arrows <- geom_data(plot, "GeomSegment")[[1L]]
  stretch <- as.double(sub(".*times ([0-9.]+)[.]", "\\1", plot$labels$caption))
  expect_close(arrows$yend, stretch * fit$loadings[, 2L])
  expect_true(all(c("odd", "even") %in% drawn_text(fit, "obj", group = halves)))
  expect_true("N1:" %in% drawn_text(fit, "objplot", group = "N1"))
  expect_true("61617" %in% drawn_text(fit, "objplot", labels.scores = TRUE))
  expect_true("Valiant" %in% drawn_text(principals(mtcars), "objplot"))

  set.seed(1)
  rows <- cbind(stats::rexp(2e4), stats::rnorm(2e4))
  part <- wynn:::row_part(rows, list(group = rep(1, 2e4), width = 30))
  shades <- grDevices::col2rgb(part$image$colors)[1L, ]
  darkest <- arrayInd(which.min(shades), dim(part$image$colors)) / 160
  expect_lt(darkest[2L], 0.2)
  outline <- Find(function(x) identical(x$kind[1L], "path"), part$layers)
  expect_close(mean(mgcv::in.out(cbind(outline$x, outline$y), rows)), 0.5, 0.04)
  expect_lt(sum(vapply(part$layers, NROW, 0)), 1000)
})

test_that("nominal categories stand by name, and no line joins them", {
  data <- data.frame(complete, code = c(1, 2, 900)[complete$N1 %% 3 + 1])
  nominal <- principals(data, levels = c(code = "nominal"))
  plot <- ggplot2::autoplot(nominal, "transplot", var.subset = "code")
  points <- geom_data(plot, "GeomPoint")[[1L]]
  expect_close(points$x, 1:3)
  expect_close(points$y, nominal$quantifications$code)
  expect_length(geom_data(plot, "GeomPath"), 0)
  expect_true("900" %in% drawn_text(nominal, "transplot", var.subset = "code"))
})

test_that("one dimension gives the loadings by name, in order", {
  one <- principals(complete, 1)
  page <- page_of(plot(one))
  page <- page[page$text %in% names(complete), ]
  expect_identical(
    page$text[order(page$top)], names(complete)[order(one$loadings)]
  )
  expect_true("N1.6" %in% drawn_text(homals(complete, 1), top = Inf))
})

test_that("sparse plots name the variables in use", {
  sparse <- spEigen(cor(mtcars), 2, card = 3)
  used <- names(mtcars)[rowSums(sparse$vectors != 0) > 0]
  for (type in c("vectors", "spikes", "loadplot")) {
    drawn <- drawn_text(sparse, type = type)
    expect_setequal(intersect(drawn, names(mtcars)), used)
  }
  expect_error(biplot(sparse), "give them as newdata")
})

test_that("an MCA's plots show its numbers", {
  answers <- as.data.frame(lapply(complete[1:5], function(x) x > 3))
  answers$half <- halves
  found <- mca(answers, 3, quali.sup = "half")
  plot <- ggplot2::autoplot(found, dims = c(3, 1), correction = "greenacre")
  points <- geom_data(plot, "GeomPoint")[[1L]]
  expect_close(points$x, c(found$var$coord[, 3L], found$quali.sup$coord[, 3L]))
  expect_identical(plot$labels$y, percent(1, found$greenacre[1L, 2L] / 100))
  expect_tidy_labels(page_of(biplot(found)), "^[AE][1-5]: |odd|even", 12)
  plot <- ggplot2::autoplot(found, "contributions", dims = 2)
  expect_close(
    geom_data(plot, "GeomPoint")[[1L]]$x, rev(sort(found$var$contrib[, 2L]))
  )
  plot <- ggplot2::autoplot(found, "variables")
  expect_close(
    geom_data(plot, "GeomPoint")[[1L]]$y,
    c(found$var$eta2[, 2L], found$quali.sup$eta2[, 2L])
  )
  expect_true("half:" %in% drawn_text(found, "rows", group = "half"))
})

test_that("the permutation tests are drawn against their null", {
  choice <- choose_ndim(complete, replicates = 19)
  bars <- geom_data(ggplot2::autoplot(choice), "GeomSegment")[[1L]]
  expect_close(bars$yend, choice$table$upper)
  expect_match(words_of(screeplot(choice)), paste("Keep", choice$ndim))
  tested <- permute_variables(principals(complete, 1), replicates = 19)
  bars <- geom_data(ggplot2::autoplot(tested), "GeomSegment")[[1L]]
  expect_close(bars$xend, tested$upper[order(-tested$vaf)])
})

test_that("every result plots both ways, and refuses a wrong argument", {
  selection <- select_variables(complete[1:5])
  sampled <- data.frame(x = cars$wt, y = replace(cars$mpg, 1:8 * 4, NA))
  results <- list(
    fit, homals(complete[1:3]), mca(complete[1:3]), wlra(cars),
    wlra_rank(scale(cars), ranks = 1:2), impute_pca(items),
    wPCA(scale(cars), matrix(1:2, 32, 6)), spEigen(cor(cars), 2),
    spEigenCov(cor(cars), 2), spEigenPath(cor(cars), 2, 0:1 / 2), selection,
    selection$models[[2L]], bootstrap(fit, 5),
    nonresponse_weights(y ~ x, sampled, replicates = 0)
  )
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  for (result in results) {
    before <- graphics::par(c("mar", "oma", "mfrow", "cex"))
    expect_silent(plot(result, main = "Mine", col = 2))
    expect_identical(graphics::par(names(before)), before)
    expect_silent(print(ggplot2::autoplot(result)))
    expect_error(plot(result, type = "pie"), "type is 'pie'")
    expect_error(plot(result, colour = 2), "unknown argument 'colour'")
    expect_error(ggplot2::autoplot(result, las = 1), "unknown argument 'las'")
  }
  expect_error(plot(fit, type = "biplot"), "choose the plot with plot.type")
  expect_error(plot(fit, "screeplot", group = halves), "group is for")
  expect_error(biplot(fit, group = 1:3), "one value for each of the")
  expect_error(biplot(fit, group = paste(seq_along(halves))), "too many")
  expect_error(plot(fit, top = -1), "top must be")
  expect_error(screeplot(selection), "has no scree plot")
  expect_match(words_of(biplot(fit, 2:3)), "Dimension 3")
  expect_match(words_of(screeplot(fit, 4, "barplot")), "top 4 of 8")
})

test_that("factoextra gets the numbers of a PCA of the quantified table", {
  weights <- rep_len(0:3, nrow(complete))
  for (method in list(principals, princals)) {
    found <- method(complete, 3, weights = weights, active = 1:8 < 8)
    ours <- as_pca(found)
    theirs <- FactoMineR::PCA(
      found$transform[weights > 0, ], row.w = weights[weights > 0], ncp = 7,
      quanti.sup = 8, graph = FALSE
    )
    expect_close(as.matrix(factoextra::get_eigenvalue(ours)), theirs$eig, 1e-3)
    expect_close(factoextra::get_pca_var(ours)$coord, found$loadings[1:7, ])
    expect_close(ours$quanti.sup$cos2, theirs$quanti.sup$cos2[, 1:3], 1e-3)
    for (field in c("coord", "cos2", "contrib")) {
      expect_close(
        abs(ours$var[[field]]), abs(theirs$var[[field]][, 1:3]), 0.01
      )
      expect_close(
        abs(factoextra::get_pca_ind(ours)[[field]]),
        abs(theirs$ind[[field]][, 1:3]), 0.01
      )
    }
  }
  listwise <- as_pca(principals(items, missing = "listwise"))
  expect_close(listwise$ind$contrib, as_pca(principals(complete))$ind$contrib)
  rotated <- as_pca(principals(complete, rotation = "varimax"))
  expect_close(rotated$eig[1:2, 1L], colSums(rotated$var$coord^2))
  expect_error(as_pca(principals(complete, rotation = "promax")), "correlated")
})

test_that("factoextra draws them", {
  pca <- as_pca(fit)
  plots <- suppressWarnings(list(
    factoextra::fviz_eig(pca), factoextra::fviz_pca_var(pca),
    factoextra::fviz_pca_ind(pca, habillage = factor(halves)),
    factoextra::fviz_pca_biplot(pca), factoextra::fviz_contrib(pca, "var", 1:2),
    factoextra::fviz_cos2(pca, "ind")
  ))
  for (plot in plots) {
    expect_gt(nrow(ggplot2::ggplot_build(plot)$data[[1L]]), 7)
  }
  expect_match(plots[[2L]]$labels$x, sprintf("%.1f%%", 100 * fit$evals[1L] / 8))
})

test_that("narrow panels have a scale, and not just a zero", {
  intervals <- bootstrap(fit, 5)
  built <- ggplot2::ggplot_build(ggplot2::autoplot(intervals))
  breaks <- built$layout$panel_params[[1L]]$x$breaks
  expect_gte(sum(!is.na(breaks)), 3)
  expect_equal(inner_breaks(c(-0.95, 0.95)), c(-0.5, 0, 0.5))
  expect_equal(inner_breaks(c(-0.41, 0.41)), c(-0.2, 0, 0.2))
})

test_that("the joint plot says how far its arrows are stretched", {
  words <- words_of(plot(princals(complete), "jointplot", expand = 3))
  expect_match(words, "Arrows: loadings times 3.", fixed = TRUE)
})

test_that("a selection names fewer variables if their names are long", {
  found <- select_variables(questions(16), levels = "numeric")
  expect_lte(sum(grepl("^How", drawn_text(found, label.width = Inf))), 5)
  expect_gt(sum(grepl("^How", drawn_text(found, top = Inf))), 10)
})

test_that("a ggplot has as many transformations as its page has room for", {
  panels <- function(...) {
    nrow(ggplot2::ggplot_build(ggplot2::autoplot(...))$layout$layout)
  }
  long <- principals(questions(10))
  expect_equal(panels(long, "transplot"), 9)
  expect_match(
    ggplot2::autoplot(long, "transplot")$labels$caption, "first 9 of 10"
  )
  expect_equal(panels(long, "transplot", var.subset = 1:10), 10)
  expect_equal(panels(long, "transplot", label.width = 14), 10)
})

test_that("a large loss has ticks that differ, and room for them", {
  large <- fit
  large$trace$loss <- 5e6 + seq(0.1, 0, length.out = nrow(large$trace))
  page <- page_of(plot(large, "convergence"))
  numbers <- page[grepl("^5000000[.]", page$text), ]
  expect_gte(length(unique(numbers$text)), 4)
  expect_true(all(numbers$left > 0))
})
