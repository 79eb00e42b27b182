\name{knotsGifi}
\alias{knotsGifi}
\alias{makeNumeric}
\title{Spline Knots and Numeric Codes}
\description{
\code{knotsGifi} places interior knots in each column. \code{makeNumeric} gives
the numbers that they refer to: a factor's labels if all are numbers, and
otherwise the positions of its levels.
}
\usage{
knotsGifi(x, type = c("Q", "R", "E", "D"), n = 3, na_values = NULL,
          order = NULL)

makeNumeric(x, na_values = NULL, order = NULL)
}
\arguments{
  \item{x}{A data frame, matrix or vector. Missing values are passed over.}
  \item{type}{Knots at quantiles (\code{"Q"}), evenly over the range
    (\code{"R"}), nowhere (\code{"E"}), or at every value but the extremes
    (\code{"D"}).}
  \item{n}{For \code{"Q"} and \code{"R"}: the number of knots, for all columns or
    for each.}
  \item{na_values, order}{As in \code{\link{principals}}.}
}
\value{
A list with a vector for each column; a numeric matrix.
}
\examples{
knotsGifi(trees, "Q", 2)
head(makeNumeric(esoph))
}
