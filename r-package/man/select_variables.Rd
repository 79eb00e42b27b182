\name{select_variables}
\alias{select_variables}
\alias{predict.wynn_selection}
\alias{predict.wynn_mpca}
\title{Variable Selection in Modified PCA}
\description{
Finds, for each size, the variables whose components best represent all the
variables.
}
\usage{
select_variables(data, ndim = 2, levels = "ordinal", criterion = "P",
                 direction = "backward", ..., weights = NULL, include = NULL,
                 exclude = NULL, missing = "auto", accel = "auto", eps = 1e-8,
                 itmax = 10000, max_fits = 200000, progress = interactive(),
                 threads = NULL, na_values = NULL, order = NULL, smooth = NULL)

\method{predict}{wynn_selection}(object, newdata, size, ...)

\method{predict}{wynn_mpca}(object, newdata, type = "scores", unseen = "error",
        ..., threads = NULL)
}
\arguments{
  \item{data, levels, weights, eps, itmax, threads, na_values, order}{As in \code{\link{principals}}.}
  \item{ndim}{The number of components, and the smallest size.}
  \item{criterion}{\code{"P"}, the share of the variance that is reproduced, or
    \code{"RV"}, the RV coefficient.}
  \item{direction}{\code{"backward"}, \code{"forward"}, \code{"backward-forward"},
    \code{"forward-backward"} or \code{"exhaustive"}.}
  \item{include, exclude}{Names or positions of columns that every subset has, or
    lacks. Excluded columns are still represented.}
  \item{missing, smooth}{As in \code{\link{principals}}, without \code{"m"} and
    \code{"passive"}. A smoothed table is scaled once, for all columns together.}
  \item{accel}{\code{"auto"} ascends the criterion. \code{"none"} and
    \code{"vepsilon"} run the published iteration, which can end lower, and is
    smoothed only on request. Above 30 columns, \code{"auto"} fits only the candidates
    that a forecast gives a chance, unless the search is exhaustive or the table is
    smoothed or all numeric. That rule of thumb can miss the best step.}
  \item{max_fits}{A search known to need more fits is refused.}
  \item{progress}{Whether to show a progress bar.}
  \item{object}{The result, or one of its \code{models}.}
  \item{newdata}{Rows to score. Scores need only the subset's columns.}
  \item{size}{The size of the subset to use.}
  \item{type, unseen}{As in \code{\link{predict.wynn_nlpca}}.}
  \item{\dots}{Passed on by the methods. In \code{select_variables} the
    dots must be empty.}
}
\value{
An object of class \code{wynn_selection}, with
\item{path}{A data frame of \code{size} and \code{value}, in the order of the search.}
\item{subsets}{The column names for each row of \code{path}.}
\item{models}{The modified PCA for each row, named by size. Each has its
  \code{subset}, \code{value}, \code{evals}, \code{quantifications}, the
  \code{coefficients} that give standardised scores, and all variables'
  \code{loadings}.}
\item{fits, iterations, converged}{The candidate subsets fitted, their iterations, and
  whether all converged.}
\item{missing, smooth, smooth.cv}{The rules that the search took, as in
  \code{\link{principals}}. \code{\link{diagnose}} reads \code{diagnosis}.}
\item{ndim, criterion, direction, call}{As given.}
}
\references{
Kuroda, M., Mori, Y., Iizuka, M. and Sakakihara, M. (2011). Acceleration of the
alternating least squares algorithm for principal components analysis.
}
\seealso{\link{wynn-plots}}
\examples{
found <- select_variables(mtcars, levels = "numeric")
found
plot(found)
head(predict(found, mtcars, size = 4))
}
