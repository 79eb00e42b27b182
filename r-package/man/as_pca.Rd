\name{as_pca}
\alias{as_pca}
\alias{print.wynn_pca}
\title{Hand a Nonlinear PCA to factoextra}
\description{
Lays a fit out as \pkg{FactoMineR} does the PCA of the quantified table, so that the PCA
functions of \pkg{factoextra} work on it. Neither package is needed for this.
}
\usage{
as_pca(fit)

\method{print}{wynn_pca}(x, digits = 3, ...)
}
\arguments{
  \item{fit}{A result of \code{\link{principals}}, \code{\link{princals}} or
    \code{\link{homals}}, without passive missing cells or a promax rotation.}
  \item{x}{A result of \code{as_pca}.}
  \item{digits}{The decimals to show.}
  \item{\dots}{Not used.}
}
\value{
A list of class \code{PCA}, with
\item{eig}{All eigenvalues, and their percentages of the total variance. After varimax
  the first are the rotated variances.}
\item{var, quanti.sup}{For the active and the supplementary variables, the loadings as
  \code{coord} and \code{cor}, and their squares \code{cos2}; for the active ones also
  \code{contrib}, in percent.}
\item{ind, ind.sup}{For the rows with and without weight in the fit: \code{coord}, the
  scores scaled to the variances in \code{eig}; \code{cos2}, which is \code{NA} after a
  rotation; \code{dist}; and for the first \code{contrib}. A fit from counts has neither.}
\item{call}{The data and the row weights.}
}
\examples{
pca <- as_pca(principals(mtcars[c("cyl", "gear", "carb", "hp", "wt", "qsec")]))
pca$var$contrib
\donttest{
if (requireNamespace("factoextra", quietly = TRUE)) {
  factoextra::get_eigenvalue(pca)
}
}
}
