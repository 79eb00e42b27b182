\name{wynn_info}
\alias{wynn_info}
\title{What wynn Is Running On}
\description{
wynn uses the first of these that loads: the library that the environment
variable \env{WYNN_BLAS} names (\code{managed} for none), MKL or Accelerate, R's own
BLAS and LAPACK, the system's, and managed code. It passes over the reference BLAS unless
that is named. The choice is made once per process.
}
\usage{
wynn_info()
}
\value{
A list of the \code{version}; the \code{provider} (\code{"mkl"}, \code{"accelerate"},
\code{"openblas"}, \code{"lapack"} or \code{"managed"}) and
\code{provider_details}; the \code{core} (\code{"avx512"}, \code{"avx2"} or \code{"baseline"}) and
its \code{simd_lanes}; and the default number of \code{threads}, which follows
\env{WYNN_NUM_THREADS}, then \env{OMP_NUM_THREADS}. Under
\code{R CMD check --as-cran} it is at most 2.
}
\examples{
wynn_info()
}
