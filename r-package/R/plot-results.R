# The plots of variable selection, bootstrap intervals and nonresponse weights.

# nolint start: object_name_linter. As in the other plot methods.
plot.wynn_selection <- function(x, xlab = "Variables kept", ylab = x$criterion,
                                type = "b", ..., top = NULL, label.width = 30) {
  frame <- frame_of(list(xlab = xlab, ylab = ylab, type = type, ...))
  style <- style_of(top, label.width)
  path <- x$path[order(x$path$size), ]
  subsets <- x$subsets[order(x$path$size)]
  model <- x$models[[1L]]$model
  # A size is labelled if it has just one variable more than the size below.
  gained <- Map(setdiff, subsets[-1L], subsets[-length(subsets)])
  single <- which(lengths(gained) == 1L)
  names <- variable_captions(model, width = style$width)
  # The curve flattens, so that few long labels fit along it.
  room <- ceiling(300 / max(mean(nchar(names)), 1))
  chosen <- single[leading(-single, style$top, min(25L, room), min(15L, room))]
  picture <- scene(
    curve_marks(path$size, path$value), main = "Variable Selection",
    x_ticks = whole_ticks(path$size), xlim = padded(path$size, 0.04),
    ylim = padded(path$value, 0.06),
    labels = label_marks(
      path$size[chosen + 1L], path$value[chosen + 1L],
      names[match(unlist(gained[chosen]), model$names)], "grey20", 0.75
    ),
    note = if (length(chosen) > 0L) {
      "Labels: the variable that a subset has beyond the next smaller one."
    }
  )
  present(picture, frame, x$path)
}

plot.wynn_mpca <- function(x, dims = c(1, 2), ..., top = NULL,
                           label.width = 30) {
  is_kept <- x$model$names %in% x$subset
  group <- factor(is_kept, c(TRUE, FALSE), c("in the subset", "left out"))
  style <- style_of(top, label.width, group)
  plot_map(
    x, "loadplot", NULL, captioned(x$loadings, x$model$reading, style),
    colMeans(x$loadings^2), if (!missing(dims)) dims, style, frame_of(list(...))
  )
}

plot.wynn_bootstrap <- function(x, ..., top = NULL, label.width = 30) {
  style <- style_of(top, label.width)
  tables <- split(
    x$loadings, factor(x$loadings$dimension, unique(x$loadings$dimension))
  )
  first <- tables[[1L]]
  names <- frame_captions(first, style$width)
  sizes <- abs(matrix(x$loadings$estimate, nrow(first)))
  chosen <- listed(apply(sizes, 1L, max), style$top)
  chosen <- chosen[by_largest_column(sizes[chosen, , drop = FALSE])]
  at <- -seq_along(chosen)
  limits <- range(0, x$loadings[c("conf.low", "conf.high")], na.rm = TRUE)
  picture <- figure(lapply(seq_along(tables), function(s) {
    rows <- tables[[s]][chosen, ]
    list_scene(
      list(
        marks(
          "segments", rows$conf.low, at, rows$conf.high, lwd = 1.5,
          primary = TRUE
        ),
        marks("points", rows$estimate, at, size = 0.7, primary = TRUE)
      ),
      names[chosen], main = paste("Dimension", s), xlab = "Loading",
      xlim = limits, note = c(
        sprintf("Lines: %g%% bootstrap intervals.", 100 * x$confidence),
        selection_note(chosen, nrow(first), "variables", "Shown")
      )
    )
  }), c(1L, min(length(tables), 5L)), shared = TRUE)
  present(picture, frame_of(list(...)), x)
}

plot.wynn_nonresponse <- function(x, type = "weights", ..., top = NULL,
                                  label.width = 30) {
  style <- style_of(top, label.width)
  if (match_choice(type, c("weights", "balance"), "type") == "weights") {
    return(plot_weights(x, list(...)))
  }
  # These are dotchart()'s.
  frame <- frame_of(list(...), c("labels", "color", "pt.cex", "lcolor"))
  picture <- balance_scene(x$balance, frame, style)
  frame$col <- c(frame[["color"]], frame[["col"]])
  frame$cex <- c(frame[["pt.cex"]], frame[["cex"]])[1L]
  frame[c("labels", "color", "pt.cex", "lcolor")] <- NULL
  present(picture, frame, x$balance)
}
# nolint end

plot_weights <- function(fit, given) {
  weights <- fit$weights[fit$weights != 0]
  title <- sprintf("Effective size %.0f", fit$effective_size)
  own <- setdiff(names(formals(graphics::hist.default)), c("x", "..."))
  frame <- frame_of(given, if (isTRUE(given[[".ggplot"]])) "breaks" else own)
  if (!attr(frame, "is_ggplot")) {
    defaults <- list(
      x = weights, xlab = "Weight", ylab = "Respondents", main = title,
      col = main_color, border = "white", las = 1, font.main = 1,
      cex.main = 1.1, cex.axis = tick_size
    )
    if (isFALSE(frame[["freq"]]) || isTRUE(frame[["probability"]])) {
      defaults$ylab <- "Density"
    }
    do.call(graphics::hist, utils::modifyList(defaults, frame), quote = TRUE)
    return(invisible(weights))
  }
  breaks <- if (is.null(frame[["breaks"]])) "Sturges" else frame[["breaks"]]
  bins <- graphics::hist(weights, breaks, plot = FALSE)
  present(scene(
    list(histogram_bars(bins$breaks, bins$counts, main_color)), main = title,
    xlab = "Weight", ylab = "Respondents"
  ), frame, weights)
}

balance_scene <- function(balance, frame, style) {
  if (nrow(balance) == 0L) {
    fail("this fit has no auxiliaries, so it has no balance to plot")
  }
  names <- frame[["labels"]]
  names <- if (is.null(names)) rownames(balance) else names
  names <- shorten(gsub("`", "", names, fixed = TRUE), style$width)
  chosen <- listed(pmax(abs(balance[, 1L]), abs(balance[, 2L])), style$top)
  at <- -seq_along(chosen)
  legend <- legend_of(
    c("before weighting", "after"), c("grey35", main_color), c(21, 19)
  )
  stage <- rep(1:2, each = length(chosen))
  list_scene(
    list(
      rules(y = if (!is.null(frame[["lcolor"]])) at, color = frame[["lcolor"]]),
      marks(
        "segments", balance[chosen, 1L], at, balance[chosen, 2L],
        color = faint_color, lwd = 1.5
      ),
      keyed_marks(
        "points", c(balance[chosen, ]), c(at, at), stage, legend, part = stage,
        size = c(1.4, 0.9)[stage], primary = TRUE
      )
    ),
    names[chosen], legend = legend, main = "Balance",
    xlab = "Respondents less sample, in standard deviations",
    note = selection_note(chosen, nrow(balance), "auxiliaries", "Shown")
  )
}
