\name{summary.wynn_mca}
\alias{summary.wynn_mca}
\alias{print.summary.wynn_mca}
\alias{print.wynn_mca}
\alias{predict.wynn_mca}
\title{Tables and New Rows of a Multiple Correspondence Analysis}
\description{
\code{summary} gives what a paper reports of every category, and \code{predict} places rows
on the axes.
}
\usage{
\method{summary}{wynn_mca}(object, ...)

\method{print}{summary.wynn_mca}(x, digits = 3, most = 40, ...)

\method{print}{wynn_mca}(x, digits = 3, ...)

\method{predict}{wynn_mca}(object, newdata = NULL, type = "coord",
        unseen = "error", ..., threads = NULL)
}
\arguments{
  \item{object, x}{A result of \code{\link{mca}}, or its summary.}
  \item{digits}{The decimals to show.}
  \item{most}{The most categories of each role to show.}
  \item{newdata}{Rows with the active columns, matched by name; by default all rows that
    were given to the fit. A missing cell takes its column's missing category, or its
    average if the fit had none.}
  \item{type}{\code{"coord"} or \code{"cos2"}.}
  \item{unseen}{\code{"error"} or \code{"missing"}, for a category that the fit did not
    have.}
  \item{threads}{The most threads to use.}
  \item{\dots}{Must be empty, except in \code{print}.}
}
\details{
With \pkg{broom}, \code{tidy(fit, matrix)} gives the \code{"categories"},
\code{"variables"}, \code{"rows"} or \code{"eigenvalues"} in long form, \code{glance} the
percentages of all axes together, and \code{augment} the data with their coordinates.
}
\value{
\code{summary} gives a data frame with a row for each category: its \code{variable},
\code{category}, \code{role} and weight \code{n}, then \code{coord}, \code{contrib},
\code{cos2} and \code{v.test} on each axis. It prints with the eigenvalues and the columns'
squared correlation ratios. \code{predict} gives a matrix with a column for each axis.
}
\examples{
cars <- mtcars[c("cyl", "vs", "am", "gear")]
fit <- mca(cars[1:28, ], quali.sup = "am")
summary(fit)
predict(fit, cars[29:32, ])
}
