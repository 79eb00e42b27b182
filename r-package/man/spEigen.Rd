\name{spEigen}
\alias{spEigen}
\alias{spEigenPath}
\alias{spEigenCov}
\title{Sparse Eigenvectors and Covariance Estimation}
\description{
\code{spEigen} finds leading eigenvectors that are sparse and orthonormal, and
\code{spEigenPath} does so for a series of penalties. \code{spEigenCov} estimates
a covariance matrix that has such eigenvectors. The interface is that of the
package \pkg{sparseEigen}. Input may be real or complex.
}
\usage{
spEigen(X, q = 1, rho = 0.5, data = FALSE, d = NA, V = NA, thres = 1e-09,
        card = NULL, itmax = 5000, threads = NULL, starts = NULL, seed = 1,
        na_values = NULL)

spEigenPath(X, q = 1, rho = seq(0, 1, by = 0.1), data = FALSE, d = NA,
            thres = 1e-09, itmax = 5000, threads = NULL, na_values = NULL)

spEigenCov(S, q = 1, rho = 0.5, thres = 1e-09, shrinkage = 0, data = FALSE,
           itmax = 5000, threads = NULL, na_values = NULL)
}
\arguments{
  \item{X, S}{A covariance matrix, or data with a row per sample. It may be a sparse
    matrix of the package \pkg{Matrix}, which is not filled in. An absent cell
    is a zero, also in an \code{Incomplete} matrix; see \code{\link{wlra}} for
    missing cells.}
  \item{q}{The number of sparse eigenvectors.}
  \item{rho}{The strength of the penalty, for all components or for each. 0 gives
    ordinary eigenvectors, and the useful range ends near 1. For a path, the
    values to fit; each starts from the fit at the next smaller one.}
  \item{data}{Whether the first argument holds data.}
  \item{d}{Non-increasing weights of the components' variances; by default evenly
    from 1 to 0.5.}
  \item{V}{A start, with a column per component. The fit is no worse.}
  \item{thres}{Entries no larger than this become zero.}
  \item{card}{In place of \code{rho}: the number of non-zeros, for all components
    or for each. Orthogonality can force a column to have fewer.}
  \item{shrinkage}{Moves \code{S} this share of the way to its mean variance times
    the identity. A singular \code{S} needs it.}
  \item{itmax}{The most evaluations in each stage of the continuation.}
  \item{na_values}{Codes or labels that mean missing (see \link{wynn-tables}). Like
    any missing cell they are an error, here and in new rows, and never data.}
  \item{threads}{The most threads to use.}
  \item{starts}{The number of starts; the best is kept. By default 1, or with
    \code{card} 20 (fewer if the supports are large).}
  \item{seed}{For the starts after the first.}
}
\details{
The penalty chooses the zeros, and the other entries are then refitted without
it. With \code{card}, a search that exchanges variables then looks for better
supports.

\code{spEigenCov} makes an entry zero only where it cannot be told from sampling
noise, so on most real tables the vectors stay dense and the estimate is close
to \code{S}. A \code{rho} up to 1 changes little. A larger one forces more zeros,
at a price in accuracy, until at 10 each vector has one non-zero.

The supports can differ from those of \pkg{sparseEigen}.
}
\value{
An object of class \code{wynn_sparse}, with
\item{vectors}{The sparse eigenvectors; from \code{spEigenCov}, followed by all the
  others. The largest entry of each is real and positive.}
\item{values}{The ordinary leading eigenvalues; from \code{spEigenCov}, all those of
  the estimate.}
\item{ndim, nonzeros, center, iterations, converged}{The number of sparse vectors, the
  non-zeros of each, the column means of data, the evaluations, and a flag.}
\item{loadings}{The sparse eigenvectors alone, for \code{\link{loadings}}.}
\item{standard_vectors, objective}{From \code{spEigen}: the ordinary eigenvectors,
  and the weighted variance less the penalty.}
\item{explained_variance, explained_share}{From \code{spEigen}: what each score adds
  to the earlier ones, and its share of the total.}
\item{cov, precision, loss}{From \code{spEigenCov}: the estimate, its inverse, and
  the log determinant plus the trace of \code{S} times that inverse.}

\code{spEigenPath} gives a data frame \code{path} and the list of \code{fits}.
}
\references{
Benidis, K. and Palomar, D. P. (2017). Computing sparse eigenvectors.
}
\seealso{\code{\link{predict.wynn_sparse}}}
\examples{
spEigen(Harman74.cor$cov, q = 3, card = 6)
spEigenPath(Harman74.cor$cov, q = 2, rho = c(0.1, 0.5))
spEigenCov(cor(mtcars), q = 2)
}
