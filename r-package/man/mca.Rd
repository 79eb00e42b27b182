\name{mca}
\alias{mca}
\title{Multiple Correspondence Analysis}
\description{
The principal axes of a table of categories, with the coordinates, contributions, squared
cosines and test values of its categories and rows. The numbers and their layout are those
of \code{MCA} in \pkg{FactoMineR}, so \pkg{factoextra} reads the result. None depends on
\code{ndim}.
}
\usage{
mca(data, ndim = 2, ..., weights = NULL, missing = "category",
    exclude = NULL, min_share = 0, quali.sup = NULL, quanti.sup = NULL,
    ind.sup = NULL, spectrum = NULL, threads = NULL, na_values = NULL,
    order = NULL)
}
\arguments{
  \item{data}{A data frame or matrix, in which each distinct value of a column is a
    category, or counts from \code{\link{count_rows}}. See \link{wynn-tables}.}
  \item{ndim}{The number of axes. Beyond the rank of the table it is lowered, with a
    warning.}
  \item{\dots}{Must be empty.}
  \item{weights}{One for each row, or for each row that is not in \code{ind.sup}. A row of
    weight 0 is supplementary. The test values take their sum for the number of cases, so
    divide sampling weights by their mean.}
  \item{missing}{Missing cells form a \code{"category"}; or \code{"exclude"} excludes those
    categories; or \code{"listwise"} makes their rows supplementary.}
  \item{exclude}{Categories that take no part in the axes (specific MCA): labels, numbers
    or row names of \code{var$coord}, or a list of these by column, as in
    \code{list("Refused", q2 = 9)}. \code{NA} stands for the missing cells.}
  \item{min_share}{Categories with a smaller share of the weight, such as 0.05, are
    excluded too.}
  \item{quali.sup, quanti.sup}{Names or positions of columns that have no say in the axes.
    The categories of the first are placed on them. The second are correlated with them,
    with their mean for a missing cell.}
  \item{ind.sup}{Numbers or names of supplementary rows, or a flag for each row.}
  \item{spectrum}{Whether to find all eigenvalues. By default they are found if there are
    at most 2000, and otherwise only the first \code{ndim}.}
  \item{threads, na_values, order}{As in \code{\link{principals}}. Here \code{order} only
    orders the categories in the results.}
}
\details{
The total inertia includes each column's table with itself, which says nothing of
association, so the raw percentages are low. With \eqn{p} active columns, an eigenvalue
\eqn{\lambda} above \eqn{1/p} is adjusted to \eqn{(p / (p - 1))^2 (\lambda - 1/p)^2}.
Benzecri's percentage is its share of all adjusted eigenvalues, and is optimistic.
Greenacre's is its share of the mean inertia of the tables of two different columns.

A test value is a category's distance from the origin in standard errors of a random draw
of its size. For supplementary categories, one beyond 2 is significant at 5\%. Active ones
made the axes, so theirs only rank them.

It warns if missing cells, answers such as \dQuote{Refused} or rare categories carry an
axis; of columns that are identifiers, continuous or constant; and of tied eigenvalues.
}
\value{
An object of class \code{wynn_mca}. Parts that do not apply are absent, as are those by row
in a fit from counts.
  \item{eig}{The eigenvalues, with their percentages and cumulative percentages.}
  \item{benzecri, greenacre}{The same for the adjusted eigenvalues. The first is absent if
    it needs eigenvalues that were not found.}
  \item{var}{For the categories that make the axes: principal \code{coord}, \code{contrib}
    in percent, \code{cos2} and \code{v.test}; and the columns' \code{eta2}. On each axis the
    category that contributes most is positive.}
  \item{quali.sup, excluded}{The same for the other categories, without contributions.}
  \item{quanti.sup}{\code{coord}: the correlations with the axes.}
  \item{ind, ind.sup}{For the rows: \code{coord}, \code{cos2} and, in the first,
    \code{contrib}.}
  \item{loadings}{The correlations of the active categories' indicators with the axes.}
  \item{categories}{A data frame with the row names of those matrices: each category's
    \code{variable}, \code{category} label, \code{role}, weight \code{n} and \code{share}.}
  \item{ndim, rows, total.weight, total.inertia, converged}{Of the fit.}
  \item{call}{A list with the \code{call}, the data \code{X}, the masses and the positions of
    the supplementary rows and columns.}
  \item{model}{What \code{\link{predict.wynn_mca}} needs.}
}
\seealso{\code{\link{summary.wynn_mca}}; \code{\link{homals}} finds the same axes.}
\examples{
cars <- mtcars[c("cyl", "vs", "am", "gear", "mpg")]
fit <- mca(cars, quanti.sup = "mpg")
fit
round(fit$var$contrib, 1)
mca(cars[1:4], exclude = list(gear = 5))$var$coord
}
