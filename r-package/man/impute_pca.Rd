\name{impute_pca}
\alias{impute_pca}
\alias{predict.wynn_imputation}
\alias{print.wynn_imputation}
\title{Complete a Table from Its Principal Components}
\description{
Fills in the missing cells of a table, with nothing to tune. The columns are
standardised, and the rank and shrinkage are chosen by cross-validation.
\code{predict} completes new rows from the same fit.
}
\usage{
impute_pca(x, ..., itmax = 500, seed = 1, threads = NULL, na_values = NULL)

\method{predict}{wynn_imputation}(object, newdata = NULL, ..., threads = NULL)

\method{print}{wynn_imputation}(x, digits = 3, ...)
}
\arguments{
  \item{x}{A numeric matrix or a data frame, with a value in every numeric column. Other
    columns, such as labels and factors, are neither used nor changed.}
  \item{\dots}{Must be empty.}
  \item{itmax}{The most iterations.}
  \item{seed}{Deals the folds. R's random number generator is not used.}
  \item{na_values}{Codes or labels that mean missing, for all columns or by name
    (see \link{wynn-tables}). The fit keeps them for new rows.}
  \item{threads}{The most threads to use. It affects only rounding.}
  \item{object}{A result of \code{impute_pca}.}
  \item{newdata}{Rows to complete; by default those of the fit. Columns match by name
    where both sides have names.}
  \item{digits}{The significant digits to show.}
}
\details{
Each missing cell gets its regression on the row's observed cells, under a covariance
matrix whose eigenvalues are shrunk. That assumes that whether a cell is missing depends
on observed values alone. An imputation may lie outside its column's range, and need not
be a whole number. It is a prediction without noise, so the completed table varies too
little for standard errors or tests.
}
\value{
\code{impute_pca} gives an object of class \code{wynn_imputation}, with
\item{completed}{\code{x} with its missing numbers filled in.}
\item{error}{The root mean square error on held-out cells, in standard deviations of
  their columns. Column means give about 1. \code{NULL} with fewer than 3 rows or 2
  columns that vary.}
\item{ndim, loadings, shrinkage}{The number of components, their orthonormal loadings,
  and the share of each that is kept. Weak components are shrunk rather than dropped, so
  \code{ndim} is no estimate of the number of factors: see \code{\link{wlra_rank}}.}
\item{center, scale}{The fitted means, and the observed cells' standard deviations.}
\item{imputed, iterations, converged}{The number of cells filled in, and how the iteration went.}
\item{call, model}{The call, and what the package's own methods need.}

\code{predict} gives \code{newdata} with its missing numbers filled in.
}
\seealso{\code{\link{wlra}} for weights, a given rank or a sparse matrix.}
\examples{
fit <- impute_pca(airquality)
fit
head(fit$completed)
predict(fit, transform(airquality[1:2, ], Temp = NA))
}
