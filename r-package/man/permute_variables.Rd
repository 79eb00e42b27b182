\name{permute_variables}
\alias{permute_variables}
\title{Test Each Variable's Fit in a Nonlinear PCA}
\description{
Tests whether a variable fits better than it would if it were unrelated to the
others. One column at a time is permuted, and the table is fitted again under the
rules that the fit took.
}
\usage{
permute_variables(fit, replicates = 199, alpha = 0.05, adjust = "fdr",
                  seed = 1, resample = "auto", progress = interactive(),
                  threads = NULL)
}
\arguments{
  \item{fit}{A fit from \code{\link{principals}}, \code{\link{princals}} or
    \code{\link{homals}}.}
  \item{replicates, alpha}{The number of permutations of each column, and the
    level.}
  \item{adjust}{The correction for testing every column: \code{"fdr"} or
    \code{"BH"}, \code{"holm"} or \code{"none"}, as in \code{\link{p.adjust}}.}
  \item{seed, resample, progress, threads}{As in \code{\link{choose_ndim}}.}
}
\details{
Choose \code{ndim} first. A dimension beyond the real ones goes to whichever
column is permuted, and the test then has no power; a warning says so. Another
says when there are too few replicates for the correction.
}
\value{
A data frame with a row for each \code{variable}: its \code{vaf}, the variance
accounted for over all dimensions; the replicates' mean \code{null}, and their
quantiles \code{lower} and \code{upper} at \code{alpha} and \code{1 - alpha};
\code{p.value}, \code{p.adjusted} and \code{significant}.
}
\references{
Linting, M., van Os, B. J. and Meulman, J. J. (2011). Statistical significance of
the contribution of variables to the PCA solution: an alternative permutation
strategy. \emph{Psychometrika}, 76, 440--460.
}
\examples{
permute_variables(principals(swiss, ndim = 1, levels = "numeric"))
}
