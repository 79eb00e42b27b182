\name{inverse_transform}
\alias{inverse_transform}
\title{From Scores Back to Answers}
\description{
The answers that a nonlinear PCA expects of rows with given scores.
}
\usage{
inverse_transform(fit, scores = NULL, threads = NULL)
}
\arguments{
  \item{fit}{A fit from \code{\link{principals}}, \code{\link{princals}} or
    \code{\link{homals}}.}
  \item{scores}{A matrix with a column for each dimension; by default the fit's
    object scores.}
  \item{threads}{The most threads to use.}
}
\details{
A cell takes the category whose quantification is nearest to the scores times the
loadings, and the middle one of several that the fit pooled. A numeric column of
numbers takes the value on its line, as in linear PCA. No cell is missing.
}
\value{
A data frame with the fit's columns. Those that had labels are factors.
}
\examples{
fit <- principals(iris, ndim = 1, levels = "auto")
inverse_transform(fit, c(-1, 0, 1))
}
