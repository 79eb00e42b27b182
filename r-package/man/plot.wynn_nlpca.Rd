\name{plot.wynn_nlpca}
\alias{plot.wynn_nlpca}
\alias{plot.wynn_homals}
\title{Plot a Nonlinear PCA}
\description{
The plots of \pkg{Gifi}, with its arguments, and plots of the convergence and the
smoothing. \link{wynn-plots} has what all plots share, and how to get them as a ggplot.
}
\usage{
\method{plot}{wynn_nlpca}(x, plot.type = "loadplot", plot.dim = c(1, 2),
     var.subset = "all", col.scores = NULL, col.loadings = NULL,
     col.lines = NULL, cex.scores = 0.8, cex.loadings = 0.8,
     stepvec = NA, max.plot.array = NA, expand = 1, asp = 1, main = NULL,
     xlab = NULL, ylab = NULL, xlim = NULL, ylim = NULL, ..., group = NULL,
     top = NULL, label.width = 30, labels.scores = NULL, col = NULL,
     cex = NULL)

\method{plot}{wynn_homals}(x, plot.type = "jointplot", plot.dim = c(1, 2),
     var.subset = "all", col.points = NULL, col.scores = NULL,
     col.lines = NULL, cex.scores = 0.8, cex.loadings = 0.8,
     labels.scores = NULL, stepvec = NA, max.plot.array = NA, asp = 1,
     main = NULL, xlab = NULL, ylab = NULL, xlim = NULL, ylim = NULL, ...,
     group = NULL, top = NULL, label.width = 30, col = NULL, cex = NULL)
}
\arguments{
  \item{x}{A fit.}
  \item{plot.type}{\describe{
    \item{\code{"loadplot"}}{an arrow for each variable, or for one dimension a
      sorted list;}
    \item{\code{"objplot"}}{the object scores, or for one dimension their histogram;}
    \item{\code{"jointplot"}}{the category points, and except for
      \code{homals} an arrow for each variable that is not nominal. An ordered
      variable with over 12 values is a line. One dimension gives a sorted list;}
    \item{\code{"biplot"}}{the scores with the loadings, or for \code{homals}
      with each category at the centroid of its objects;}
    \item{\code{"transplot"}}{each transformation, with the missing category as a
      dotted level. Nominal categories stand by name, and no line joins them;}
    \item{\code{"screeplot"}}{the eigenvalues;}
    \item{\code{"convergence"}}{the loss and step by evaluation, with a cross for
      a rejected one;}
    \item{\code{"smooth"}}{the cross-validation of \code{smooth = "auto"}.}
  }}
  \item{plot.dim}{The dimensions to show. A fit with one shows that.}
  \item{var.subset}{\code{"all"}, or the numbers or names of columns.}
  \item{col.scores, col.loadings, col.lines, col.points}{Colours in place of the
    package's. The last has one for each column's categories.}
  \item{cex.scores, cex.loadings}{Sizes of the scores, and of the labels of
    loadings and categories.}
  \item{labels.scores}{\code{TRUE} names every row, and \code{FALSE} none. By default
    they are named if there are at most 40. Over 60 names are not moved apart.}
  \item{stepvec}{For each column, whether to draw its transformation as steps.
    \code{NA} does so unless it is nominal, linear or a smooth spline.}
  \item{max.plot.array}{The rows and columns of panels on a page.}
  \item{expand}{Multiplies the loadings in the biplot and the joint plot. If it
    is left out, the joint plot's arrows reach as far as its categories.}
  \item{asp, main, xlab, ylab, xlim, ylim, col, cex, \dots}{Graphical parameters. As in
    \code{\link[stats]{biplot}}, that plot takes a pair each of \code{col} and \code{cex}.}
  \item{group, top, label.width}{See \link{wynn-plots}.}
}
\details{
The percentages on the axes are those of \code{summary}. They are left out with passive
missing cells, which overstate them. Those of \code{homals} depend on \code{ndim}, unlike
those of \code{\link{mca}}.

Of too many categories, the outermost ones of the variables that fit best are labelled.
}
\value{
The fit, invisibly.
}
\seealso{\code{\link{as_pca}} for \pkg{factoextra}.}
\examples{
fit <- princals(mtcars[c("cyl", "gear", "carb", "hp", "wt", "qsec")])
plot(fit, "biplot", group = "cyl")
plot(fit, "loadplot", plot.dim = 1)
plot(fit, "transplot", var.subset = 1:4)
plot(fit, "convergence")
}
