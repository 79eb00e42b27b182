\name{wynn-plots}
\alias{wynn-plots}
\alias{plot.wynn_wlra}
\alias{plot.wynn_wlra_rank}
\alias{plot.wynn_wpca}
\alias{plot.wynn_imputation}
\alias{plot.wynn_sparse}
\alias{plot.wynn_sparse_path}
\alias{plot.wynn_selection}
\alias{plot.wynn_mpca}
\alias{plot.wynn_bootstrap}
\alias{plot.wynn_ndim}
\alias{plot.wynn_permutation}
\alias{plot.wynn_nonresponse}
\title{The Plots of wynn}
\description{
What all plots share, and those of each result. Those of a nonlinear PCA and an MCA are in
\code{\link{plot.wynn_nlpca}} and \code{\link{plot.wynn_mca}}.
}
\usage{
\method{plot}{wynn_wlra}(x, type = "biplot", dims = c(1, 2), ..., group = NULL,
     top = NULL, label.width = 30)

\method{plot}{wynn_wlra_rank}(x, ...)

\method{plot}{wynn_wpca}(x, ...)

\method{plot}{wynn_imputation}(x, dims = c(1, 2), ..., group = NULL, top = NULL,
     label.width = 30)

\method{plot}{wynn_sparse}(x, components = seq_along(x$nonzeros), ...,
     type = "vectors", newdata = NULL, group = NULL, top = NULL,
     label.width = 30)

\method{plot}{wynn_sparse_path}(x, ...)

\method{plot}{wynn_selection}(x, xlab = "Variables kept", ylab = x$criterion,
     type = "b", ..., top = NULL, label.width = 30)

\method{plot}{wynn_mpca}(x, dims = c(1, 2), ..., top = NULL, label.width = 30)

\method{plot}{wynn_bootstrap}(x, ..., top = NULL, label.width = 30)

\method{plot}{wynn_ndim}(x, ...)

\method{plot}{wynn_permutation}(x, ..., top = NULL, label.width = 30)

\method{plot}{wynn_nonresponse}(x, type = "weights", ..., top = NULL,
     label.width = 30)
}
\arguments{
  \item{x}{A result.}
  \item{type}{The plot, as listed below. For a selection it is the line type.}
  \item{dims, components}{The dimensions to show. With one, loadings are a sorted list
    and scores a histogram.}
  \item{newdata}{The rows to show, since a sparse fit keeps none.}
  \item{group}{Colours the rows, or in a plot of the loadings the variables. It has a
    value for each, or names a column of the fit's data. A number with over 10 values is
    cut into fifths. There may be up to 20 groups.}
  \item{top}{How many to label or list, the largest first; \code{Inf} for all. By default
    a map labels all if they are at most 60, and else 30; of long labels it has fewer. A
    list shows all of up to 45, and else 40.}
  \item{label.width}{The characters to which long labels are cut. Those that differ still
    do: questions with a common stem lose its middle.}
  \item{xlab, ylab, \dots}{Graphical parameters. Any other argument is an error.}
}
\details{
\tabular{ll}{
  \code{\link{wlra}} \tab \code{"biplot"}, \code{"loadplot"}, \code{"objplot"},
    \code{"screeplot"} or \code{"convergence"}\cr
  \code{\link{wlra_rank}} \tab the held-out error by rank\cr
  \code{\link{wPCA}} \tab the convergence\cr
  \code{\link{impute_pca}} \tab the loadings\cr
  \code{\link{spEigen}} \tab \code{"vectors"} lists the variables in use by name, over the
    ordinary vector in grey;\cr
  \tab \code{"spikes"} has all in their order; or \code{"loadplot"}, \code{"objplot"},
    \code{"biplot"}, \code{"screeplot"}\cr
  \code{\link{spEigenPath}} \tab the non-zeros and the variance against \code{rho}\cr
  \code{\link{select_variables}} \tab the criterion by size; for one of its \code{models},
    the loadings\cr
  \code{\link{bootstrap}} \tab the loadings with their intervals\cr
  \code{\link{choose_ndim}} \tab the eigenvalues against their null\cr
  \code{\link{permute_variables}} \tab each variable's fit against its null\cr
  \code{\link{nonresponse_weights}} \tab \code{"weights"} or \code{"balance"}
}

Labels are placed for the size of the device, apart and inside the frame. The plot says
so if some find no room. Over 3,000 rows are drawn as a density, with an outline around
half of each group. Rows are drawn without their weights.

The axes of a \code{wlra} fit have percentages only if the squares of \code{d} and the loss
add up to the total, which missing cells, cell weights or a ridge prevent.
}
\section{Other generics}{
\code{ggplot2::autoplot(x, type, ...)} gives any of these plots as a ggplot, with panels as
facets. Of the graphical parameters it takes \code{main}, \code{sub}, \code{xlab},
\code{ylab}, \code{xlim}, \code{ylim}, \code{asp}, \code{col}, \code{pch}, \code{cex},
\code{lty} and \code{lwd}. It needs \pkg{ggplot2} 3.4 or later.

\code{screeplot(x, npcs, type = "lines" or "barplot", ...)} and
\code{biplot(x, choices, ...)} draw those plots of a fit that has them.
}
\value{
The result, invisibly; but for a selection its \code{path}, and for nonresponse the
respondents' weights or the \code{balance}.
}
\examples{
fit <- wlra(USArrests, center = TRUE, scale = TRUE)
biplot(fit, group = state.region)
screeplot(fit)
plot(spEigen(scale(mtcars), q = 2, card = 5, data = TRUE))
if (requireNamespace("ggplot2", quietly = TRUE)) {
  ggplot2::autoplot(fit, "loadplot") + ggplot2::labs(title = NULL)
}
}
