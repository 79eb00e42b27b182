\name{choose_ndim}
\alias{choose_ndim}
\alias{print.wynn_ndim}
\title{Choose the Number of Dimensions of a Nonlinear PCA}
\description{
A permutation test of each dimension in turn. Scaling inflates every eigenvalue
that it is asked for, so each replicate is scaled anew.
}
\usage{
choose_ndim(data, ..., max_ndim = 20, min_eigenvalue = 1, replicates = 199,
            alpha = 0.05, seed = 1, resample = "auto",
            progress = interactive(), threads = NULL)

\method{print}{wynn_ndim}(x, digits = 3, ...)
}
\arguments{
  \item{data}{A data frame or matrix; or a fit from \code{\link{principals}},
    \code{\link{princals}} or \code{\link{homals}}, whose data and options are
    then used.}
  \item{\dots}{With a table, arguments of \code{\link{principals}} other than
    \code{ndim}, such as \code{levels}, \code{weights} and \code{na_values}.}
  \item{max_ndim}{The most dimensions to test.}
  \item{min_eigenvalue}{A dimension is kept only above this. With many rows even
    a minor one is significant; below 1 it explains less than one column does.}
  \item{replicates, alpha}{The number of permuted tables for each dimension, and
    the level of each test.}
  \item{seed}{Fixes the permutations. R's random number generator is not used.}
  \item{resample}{\code{"cases"} if the weights count cases, \code{"rows"} if
    they are sampling weights. \code{"auto"} takes whole numbers as counts, with
    a warning if they average 100 or more.}
  \item{progress}{Whether to show a progress bar.}
  \item{threads}{The most threads to use. It affects only rounding.}
  \item{x, digits}{A result, and the decimals to show.}
}
\details{
For k = 1, 2, \dots the k-th eigenvalue of the fit in k dimensions is compared
with those of tables in which only k - 1 common factors remain. Each column of
such a table has the data's own answers, dealt to the rows in the order of a
normal variable that loads on those factors as the column does. So skewed items
keep the false dimension that their difficulties make. For k = 1 this is a plain
permutation of each column. The test stops at the first dimension that is not
kept.

Sampling weights stay in their rows. So do missing cells, unless \code{missing}
makes them a category. Replicates are mended as a fit is (see
\code{\link{diagnose}}), and the warnings are those of the fit that is chosen.
}
\value{
A list of class \code{"wynn_ndim"} with \code{replicates}, \code{alpha},
\code{min_eigenvalue}, \code{resample}, and
\item{ndim}{The number to keep, which may be 0.}
\item{table}{A data frame with a row for each \code{dimension} that was tested:
  its \code{eigenvalue}; the replicates' mean \code{null}, and their quantiles
  \code{lower} and \code{upper} at \code{alpha} and \code{1 - alpha}; the
  \code{p.value}; and whether it is \code{kept}.}
\item{unconverged}{The fits that reached \code{itmax}.}
}
\seealso{\code{\link{permute_variables}}}
\examples{
choose_ndim(mtcars, levels = "numeric")
}
