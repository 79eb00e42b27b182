\name{predict.wynn_sparse}
\alias{predict.wynn_sparse}
\alias{plot.wynn_sparse}
\alias{plot.wynn_sparse_path}
\alias{print.wynn_sparse}
\alias{print.wynn_sparse_path}
\title{Scores and Plots for Sparse Eigenvectors}
\description{
The plot of a fit shows each sparse vector in black over the ordinary one in grey.
That of a path shows the non-zeros and the variance against \code{rho}.
}
\usage{
\method{predict}{wynn_sparse}(object, newdata, center = object$center, ...)

\method{plot}{wynn_sparse}(x, components = seq_along(x$nonzeros), ...)

\method{plot}{wynn_sparse_path}(x, ...)

\method{print}{wynn_sparse}(x, digits = 3, ...)

\method{print}{wynn_sparse_path}(x, digits = 3, ...)
}
\arguments{
  \item{object, x}{A result of a function in \code{\link{spEigen}}.}
  \item{newdata}{Rows to score, dense or sparse; an absent cell is a zero.
    Columns match by name where both sides have names.}
  \item{center}{What to subtract from each column. A fit to a covariance matrix
    does not know the means, and subtracts nothing.}
  \item{components}{The vectors to draw.}
  \item{digits}{The significant digits to show.}
  \item{\dots}{Graphical parameters.}
}
\value{
\code{predict} gives a matrix of scores. The others return their argument.
}
\examples{
fit <- spEigen(scale(mtcars), q = 2, card = 5, data = TRUE)
head(predict(fit, scale(mtcars)))
plot(fit)
}
