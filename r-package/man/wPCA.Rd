\name{wPCA}
\alias{wPCA}
\alias{mbound}
\alias{convergence_rate}
\alias{print.wynn_wpca}
\title{Weighted Low-Rank Approximation by Majorization}
\description{
De Leeuw's algorithm as published: it bounds the weights by \code{outer(u, v)} and
takes an unweighted approximation in each step. \code{\link{wlra}} reaches the same
minimum much sooner.
}
\usage{
wPCA(x, w, p = 2, bnd = "opt", itmax = 1000, eps = 1e-6, verbose = FALSE,
     symmetric = FALSE, threads = NULL, na_values = NULL)

mbound(w, threads = NULL)

convergence_rate(fit, threads = NULL)
}
\arguments{
  \item{x, w, na_values}{The data and weights, as in \code{\link{wlra}}. The start is the
    unweighted fit, with 0 in the cells of weight 0.}
  \item{p}{The rank.}
  \item{bnd}{The bound: the largest weight (\code{"all"}), the largest in each
    \code{"row"} or \code{"col"}, or that of \code{mbound} (\code{"opt"}).}
  \item{itmax, eps}{It stops after \code{itmax} iterations, or when the loss falls by
    less than \code{eps}.}
  \item{verbose}{Whether to print the trace.}
  \item{symmetric}{Whether to fit a positive semidefinite matrix to symmetric input.}
  \item{fit}{A result of \code{wPCA}.}
  \item{threads}{The most threads to use.}
}
\value{
\code{wPCA} gives the fit \code{z}, its loss \code{f}, \code{ndim}, the \code{iterations}
(which the paper calls \code{itel}), the
bound \code{u} and \code{v}, \code{converged} and \code{trace}.

\code{mbound} gives the \code{u} and \code{v} whose product is closest above the
positive weights, by least squares on the logarithms; that \code{objective}; and
\code{converged}.

\code{convergence_rate} gives the spectral radius of the iteration's derivative at the
fit: the factor by which the error finally falls in each step.
}
\references{
De Leeuw, J. (2017). Weighted low-rank approximation using majorization.
}
\examples{
x <- unclass(occupationalStatus) + 1
fit <- wPCA(x, 1 / x, p = 1)
fit
convergence_rate(fit)
mbound(1 / x)$objective
}
