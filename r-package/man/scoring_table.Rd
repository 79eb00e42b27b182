\name{scoring_table}
\alias{scoring_table}
\alias{coef.wynn_nlpca}
\title{Scoring Coefficients and Points per Answer}
\description{
\code{coef} gives the coefficients that turn the quantified table into the
scores. \code{scoring_table} gives the points that each answer adds to a row's
scores, so that anyone can score new rows from a CSV file, without wynn.
}
\usage{
scoring_table(fit)

\method{coef}{wynn_nlpca}(object, ...)
}
\arguments{
  \item{fit, object}{A fit from \code{\link{principals}}, \code{\link{princals}}
    or \code{\link{homals}}.}
  \item{\dots}{Ignored.}
}
\details{
\code{predict(fit, newdata, "transform") \%*\% coef(fit)} is
\code{predict(fit, newdata)}, and so is the sum of a row's points. There are three
exceptions.
\itemize{
  \item Under \code{missing = "passive"} or \code{"listwise"} an incomplete row
    is prorated: the product, or the sum, is multiplied by the number of active
    columns over that of the row's observed ones. The points of a missing cell
    are then \code{NA}. If multiple nominal columns have passive cells, the
    attribute \code{"intercept"} of the coefficients is added too; the points
    include it.
  \item A row that is missing in every active column scores 0.
  \item Where cells were quantified one by one (\code{missing = "m"}, or
    \code{ties} other than \code{"s"}), the points hold for new rows and not for
    those of the fit. A warning says so.
}
}
\value{
\code{coef} gives a matrix with a row for each copy of each column, which is 0 if
the column is supplementary, and a column for each dimension.

\code{scoring_table} gives a data frame with a row for each active
\code{variable} and \code{category}, its \code{value} if it is a number, a
\code{rule}, and the points on each dimension. The rule is one of
\item{lookup}{Other answers have no points.}
\item{interpolate}{Other numbers are linear between the values, and level beyond
  them.}
\item{linear}{Other numbers are on the line through the values.}
\item{missing}{The row is for an empty cell, or for a code that means missing.}
}
\examples{
fit <- principals(mtcars[c("cyl", "gear", "carb", "am")], ndim = 1)
coef(fit)
points <- scoring_table(fit)
write.csv(points, tempfile(fileext = ".csv"), row.names = FALSE)

answers <- data.frame(variable = c("cyl", "gear", "carb", "am"),
                      value = c(6, 4, 4, 1))
sum(merge(answers, points)$D1)
predict(fit, mtcars["Mazda RX4", ])
}
