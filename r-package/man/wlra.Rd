\name{wlra}
\alias{wlra}
\alias{wlra_rank}
\title{Weighted Low-Rank Approximation}
\description{
\code{wlra} minimises \code{sum(weights * (x - fitted)^2)} over matrices of a given
rank. It is PCA with a weight for each cell, and with missing cells.
\code{wlra_rank} chooses the rank by cross-validation over cells.
}
\usage{
wlra(x, weights = NULL, rank = 2, ..., center = FALSE, ridge = 0,
     route = "auto", eps = 1e-8, itmax = 1000, starts = 1, seed = 1,
     threads = NULL)

wlra_rank(x, weights = NULL, ranks = seq_len(min(10, dim(x) - 1)), folds = 5,
          ..., center = FALSE, ridge = 0, eps = 1e-5, itmax = 200, starts = 1,
          seed = 1, progress = interactive(), threads = NULL)
}
\arguments{
  \item{x}{A numeric matrix or data frame. \code{NA} has weight 0, and a cell of
    weight 0 may hold anything.}
  \item{weights}{A matrix shaped like \code{x}; or \code{"poisson"} for \code{1 / x},
    with 1 where \code{x} is 0. The default is all ones.}
  \item{rank, ranks}{The rank, or those to compare.}
  \item{folds}{The number of parts that the observed cells are dealt into.}
  \item{\dots}{Must be empty.}
  \item{center}{Whether to take out the weighted column means first.}
  \item{ridge}{Adds this times the squared norms of both factors to the loss. It is
    \code{lambda} in \pkg{softImpute}, and the cure for a fit that diverges.}
  \item{route}{\code{"criss-cross"}, \code{"majorization"}, or \code{"auto"} for the
    one expected to be faster.}
  \item{eps, itmax}{The tolerance, relative to the loss, and the most evaluations.}
  \item{starts, seed}{Starts after the first are random, and the best is kept. The
    seed also deals the folds. R's random number generator is not used.}
  \item{progress}{Whether to show a progress bar.}
  \item{threads}{The most threads to use. It affects only rounding.}
}
\value{
\code{wlra} gives an object of class \code{wynn_wlra}, with
\item{fitted}{\code{center} plus \code{scores} times the transposed \code{loadings}.}
\item{scores, loadings, d}{Orthogonal columns of lengths \code{d}, and orthonormal
  ones.}
\item{center}{The column means, or zeros.}
\item{loss, total}{The loss without the penalty, and that of \code{center} alone.}
\item{chisq, df, p.value}{The loss again if the weights are \code{"poisson"}, and its
  degrees of freedom and p-value. Those two hold for any inverse-variance weights,
  and are \code{NULL} with a ridge.}
\item{route, ntel, converged, trace, start.losses}{How it went. These losses include
  the penalty.}
\item{call, model}{The call, and what the package's own methods need.}

\code{wlra_rank} gives the best \code{rank}, a data frame of held-out \code{errors},
and the number of \code{unconverged} fits.
}
\seealso{\code{\link{predict.wynn_wlra}}, \code{\link{wPCA}}}
\examples{
air <- scale(airquality[1:4])
fit <- wlra(air, rank = 2, ridge = 1)
head(predict(fit, type = "completed"))

wlra(occupationalStatus, "poisson", rank = 2)
wlra_rank(scale(USJudgeRatings), ranks = 1:4, ridge = 0.5)
}
