\name{predict.wynn_nlpca}
\alias{predict.wynn_nlpca}
\title{Score or Quantify Rows}
\description{
Applies a fit's transformations and score weights. Rows of the fit get the
values that they have in it.
}
\usage{
\method{predict}{wynn_nlpca}(object, newdata = NULL, type = "scores", unseen = "error", ...,
        threads = NULL)
}
\arguments{
  \item{object}{A fit from \code{\link{principals}}, \code{\link{princals}} or
    \code{\link{homals}}.}
  \item{newdata}{A data frame or matrix; by default the data of the fit. Columns
    match by name, or by position if either side has no names. Scores do not
    need the supplementary columns.}
  \item{type}{\code{"scores"}, or \code{"transform"} for the quantified table.}
  \item{unseen}{\code{"error"} or \code{"missing"}: what becomes of a new label,
    or of a new value in a nominal column.}
  \item{\dots}{Must be empty.}
  \item{threads}{The most threads to use.}
}
\details{
Other new numbers are interpolated linearly between the values that the fit saw.
Beyond those, a linear transformation goes on and the others stay level. A
missing cell in a column that had none takes the column's mean, unless the fit
was passive, listwise or averaging. Where cells were quantified one by one
(\code{missing = "m"}, or \code{ties} other than \code{"s"}), a new row takes the
mean of its category.

A warning counts the rows of \code{newdata} that are missing or unseen in every
active column, which score 0. Another counts those with a value beyond the fitted
range by more than half its width.
}
\value{
A matrix with a row for each row of \code{newdata}, on the scale of the fit.
}
\examples{
fit <- principals(iris[c(TRUE, FALSE), 1:4])
head(predict(fit, iris[c(FALSE, TRUE), ]))
}
