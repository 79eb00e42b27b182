# autoplot(), screeplot() and biplot(), which all end in a plot() method.

# The argument by which plot() chooses among the plots of a fit.
type_argument <- function(fit) {
  if (inherits(fit, "wynn_nlpca")) "plot.type" else "type"
}

plot_type <- function(fit, type, given) {
  given[[type_argument(fit)]] <- type
  do.call(plot, c(list(fit), given), quote = TRUE)
}

autoplot_fit <- function(object, type = NULL, ...) {
  given <- list(..., .ggplot = TRUE)
  if (is.null(type)) {
    return(do.call(plot, c(list(object), given), quote = TRUE))
  }
  plot_type(object, type, given)
}

# `npcs` and `choices` are the arguments of stats' own methods.
screeplot_fit <- function(x, npcs = NULL, type = "lines", ...) {
  given <- c(list(...), if (!is.null(npcs)) list(top = npcs))
  if (match_choice(type, c("lines", "barplot"), "type") == "barplot") {
    given$.bars <- TRUE
  }
  plot_type(x, "screeplot", given)
}

biplot_fit <- function(x, choices = NULL, ...) {
  given <- list(...)
  name <- if (inherits(x, "wynn_nlpca")) {
    "plot.dim"
  } else if (inherits(x, "wynn_sparse")) {
    "components"
  } else {
    "dims"
  }
  if (!is.null(choices)) {
    given[[name]] <- choices
  }
  plot_type(x, "biplot", given)
}

no_screeplot <- function(x, ...) {
  no_picture(x, "scree plot")
}

no_biplot <- function(x, ...) {
  no_picture(x, "biplot")
}

no_picture <- function(x, picture) {
  fail(
    "a result of class '", class(x)[1L], "' has no ", picture,
    "; plot() draws what it has"
  )
}

no_plot <- function(x, ...) {
  fail("a result of class '", class(x)[1L], "' has no plot; print it")
}

no_autoplot <- function(object, ...) {
  no_plot(object)
}
