\name{predict.wynn_sparse}
\alias{predict.wynn_sparse}
\alias{print.wynn_sparse}
\alias{print.wynn_sparse_path}
\title{Scores for Sparse Eigenvectors}
\description{
\code{predict} projects centred rows on the sparse vectors.
}
\usage{
\method{predict}{wynn_sparse}(object, newdata, center = object$center, ...)

\method{print}{wynn_sparse}(x, digits = 3, ...)

\method{print}{wynn_sparse_path}(x, digits = 3, ...)
}
\arguments{
  \item{object, x}{A result of a function in \code{\link{spEigen}}.}
  \item{newdata}{Rows to score, dense or sparse; an absent cell is a zero.
    Columns match by name where both sides have names.}
  \item{center}{What to subtract from each column. A fit to a covariance matrix
    does not know the means, and subtracts nothing.}
  \item{digits}{The significant digits to show.}
  \item{\dots}{Not used.}
}
\value{
\code{predict} gives a matrix of scores. The others return their argument.
}
\seealso{\link{wynn-plots}}
\examples{
fit <- spEigen(scale(mtcars), q = 2, card = 5, data = TRUE)
head(predict(fit, scale(mtcars)))
plot(fit)
}
