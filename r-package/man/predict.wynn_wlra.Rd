\name{predict.wynn_wlra}
\alias{predict.wynn_wlra}
\alias{print.wynn_wlra}
\alias{print.wynn_wlra_rank}
\title{Score and Complete Rows by a Low-Rank Fit}
\description{
\code{predict} regresses each row's observed cells on the fit's columns.
}
\usage{
\method{predict}{wynn_wlra}(object, newdata = NULL, weights = NULL, type = "scores", ...,
        threads = NULL, cells = NULL)

\method{print}{wynn_wlra}(x, digits = 4, ...)

\method{print}{wynn_wlra_rank}(x, digits = 4, ...)
}
\arguments{
  \item{object, x}{A result of \code{\link{wlra}} or \code{\link{wlra_rank}}.}
  \item{newdata}{Rows, which may be incomplete or sparse; by default those of the fit. Columns
    match by name where both sides have names.}
  \item{weights}{For the cells or columns of \code{newdata}. The default is all ones, or
    Poisson weights if the fit had them. The fit's column weights hold unless others are
    given.}
  \item{cells}{A matrix of two columns, with the numbers of rows and columns. The fit is
    then given in those cells alone, with no dense matrix.}
  \item{type}{\code{"scores"}, \code{"fitted"}, or
    \code{"completed"} for the rows with the fit in their cells of weight 0.}
  \item{digits}{The significant digits to show.}
  \item{\dots}{Not used.}
  \item{threads}{The most threads to use.}
}
\value{
\code{predict} gives a matrix, or a vector for \code{cells}. The others return their argument.
}
\seealso{\link{wynn-plots}}
\examples{
fit <- wlra(USArrests, center = TRUE)
predict(fit, c(Murder = 5, Assault = NA, UrbanPop = 60, Rape = 15),
        type = "completed")
predict(fit, cells = cbind(1:3, 2))
plot(fit)
}
