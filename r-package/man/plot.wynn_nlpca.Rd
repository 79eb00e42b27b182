\name{plot.wynn_nlpca}
\alias{plot.wynn_nlpca}
\alias{plot.wynn_homals}
\title{Plot a Nonlinear PCA}
\description{
The plots of \pkg{Gifi}, with its arguments, and a plot of the convergence.
}
\usage{
\method{plot}{wynn_nlpca}(x, plot.type = "loadplot", plot.dim = c(1, 2),
     var.subset = "all", col.scores = "black", col.loadings = "black",
     col.lines = "black", cex.scores = 0.8, cex.loadings = 0.8,
     stepvec = NA, max.plot.array = NA, expand = 1, asp = 1, main = NULL,
     xlab = NULL, ylab = NULL, xlim = NULL, ylim = NULL, ...)

\method{plot}{wynn_homals}(x, plot.type = "jointplot", plot.dim = c(1, 2),
     var.subset = "all", col.points = NULL, col.scores = "gray",
     col.lines = seq_len(x$ndim), cex.scores = 0.8, cex.loadings = 0.8,
     labels.scores = FALSE, stepvec = NA, max.plot.array = NA, asp = 1,
     main = NULL, xlab = NULL, ylab = NULL, xlim = NULL, ylim = NULL, ...)
}
\arguments{
  \item{x}{A fit.}
  \item{plot.type}{\describe{
    \item{\code{"smooth"}}{the cross-validation of \code{smooth = "auto"};}
    \item{\code{"loadplot"}}{an arrow for each variable;}
    \item{\code{"objplot"}}{the object scores;}
    \item{\code{"jointplot"}}{the category points, and except for
      \code{homals} an arrow for each variable that is not nominal;}
    \item{\code{"biplot"}}{the scores with the loadings, or for \code{homals}
      with each category at the centroid of its objects;}
    \item{\code{"transplot"}}{each transformation, with the missing category as a
      dotted level;}
    \item{\code{"screeplot"}}{the eigenvalues;}
    \item{\code{"convergence"}}{the loss and step by evaluation, with a cross for
      a rejected one.}
  }}
  \item{plot.dim}{The dimensions to show.}
  \item{var.subset}{\code{"all"}, or the numbers or names of columns.}
  \item{col.scores, col.loadings, col.lines, col.points}{Colours. The last has
    one for each column's categories.}
  \item{cex.scores, cex.loadings}{Sizes of the scores, and of the labels of
    loadings and categories.}
  \item{labels.scores}{Whether the biplot shows row names instead of points.}
  \item{stepvec}{For each column, whether to draw its transformation as steps.
    \code{NA} does so unless it is linear or a smooth spline.}
  \item{max.plot.array}{The rows and columns of panels on a page.}
  \item{expand}{Multiplies the loadings in the biplot and the joint plot. If it
    is left out, the joint plot's arrows reach as far as its categories.}
  \item{asp, main, xlab, ylab, xlim, ylim, \dots}{Graphical parameters.}
}
\value{
The fit, invisibly.
}
\examples{
fit <- princals(mtcars[c("cyl", "gear", "carb", "hp", "wt", "qsec")])
plot(fit, "biplot")
plot(fit, "transplot", var.subset = 1:4)
plot(fit, "convergence")
}
