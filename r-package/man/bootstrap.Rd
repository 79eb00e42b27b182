\name{bootstrap}
\alias{bootstrap}
\alias{print.wynn_bootstrap}
\title{Bootstrap Intervals for a Nonlinear PCA}
\description{
Refits resampled rows in parallel, under the rules that the fit took, and gives
percentile intervals.
}
\usage{
bootstrap(fit, replicates = 1000, confidence = 0.95, seed = 1,
          resample = "auto", progress = interactive(), threads = NULL)

\method{print}{wynn_bootstrap}(x, digits = 3, ...)
}
\arguments{
  \item{fit}{A fit from \code{\link{principals}}, \code{\link{princals}} or
    \code{\link{homals}}.}
  \item{replicates, confidence}{The number of resamples, and the level.}
  \item{seed}{Fixes the resamples. R's random number generator is not used.}
  \item{resample}{\code{"cases"} if the fit's weights count cases, \code{"rows"}
    if they are sampling weights. \code{"auto"} takes whole numbers as counts,
    with a warning if they average 100 or more.}
  \item{progress}{Whether to show a progress bar.}
  \item{threads}{The most threads to use. It affects only rounding.}
  \item{x, digits, \dots}{A result, and the decimals to show; others are ignored.}
}
\details{
Each replicate has its own axes and its own rotation; only their signs, and the
order of rotated ones, are matched with the fit's. So unrotated loadings have wide
intervals where two eigenvalues are close.

Optimal scaling fits some of the noise in each resample, so the intervals for
eigenvalues lie high, most of all for weak dimensions in small samples.
}
\value{
A list of \code{replicates}, \code{confidence}, and
\item{evals, loadings, quantifications}{Data frames with \code{estimate},
  \code{std.error}, \code{conf.low} and \code{conf.high}. A column gives at most
  200 of its categories. One that fewer than two replicates contain has
  \code{NA}.}
\item{resample, sample.size}{What each replicate drew, and how many.}
\item{redrawn}{The resamples that could not be fitted, as when a column became
  constant, and were drawn again.}
\item{unconverged}{The replicates that reached \code{itmax}.}
}
\examples{
bootstrap(principals(attitude, ndim = 1, levels = "numeric"), 200)
}
