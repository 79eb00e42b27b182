\name{princals}
\alias{princals}
\alias{homals}
\title{PRINCALS and HOMALS with the Interface of Gifi}
\description{
Categorical PCA and multiple correspondence analysis, with the arguments,
results and scaling of the package \pkg{Gifi}. \code{homals} gives every column
\code{ndim} copies. To keep Gifi itself, with its classes and numbers, see
\code{\link{accelerate_gifi}}.
}
\usage{
princals(data, ndim = 2, levels = "ordinal", ordinal, knots, ties = "s",
         degrees = 1, copies = 1, missing = "s", normobj.z = TRUE,
         active = TRUE, itmax = 1000, eps = 1e-06, verbose = FALSE,
         accel = "auto", weights = NULL, rotation = "none", starts = 1,
         seed = 1, threads = NULL, signs = "largest", init = NULL,
         na_values = NULL, order = NULL)

homals(data, ndim = 2, levels = "nominal", ordinal, knots, ties = "s",
       degrees = -1, missing = "s", normobj.z = TRUE, active = TRUE,
       itmax = 1000, eps = 1e-6, verbose = FALSE, accel = "auto",
       weights = NULL, rotation = "none", starts = 1, seed = 1,
       threads = NULL, signs = "largest", init = NULL, \dots,
       na_values = NULL, order = NULL)
}
\arguments{
  \item{data, ndim, missing, active, itmax, accel, weights, rotation, starts,
    seed, threads, na_values, order}{See \code{\link{principals}}.}
  \item{levels}{For all columns or for each: \code{"nominal"} or
    \code{"ordinal"}, which put a knot at every value, or \code{"metric"}, which
    puts none. \link{wynn-tables} explains \code{"auto"}, and how to give this
    and other arguments for some columns by name.}
  \item{ordinal}{With \code{knots}: whether each spline is monotone. If it is
    left out, \code{levels} decides.}
  \item{knots}{A list of interior knots by column; see \code{\link{knotsGifi}}.}
  \item{ties}{As in \code{\link{principals}}, for ordinal columns with
    \code{degrees = -1}.}
  \item{degrees}{For all columns or for each: the spline degree, or -1 for one
    number per distinct value, whatever the knots.}
  \item{copies}{The number of uncorrelated transformations of each column; only
    the first is monotone. If any column is nominal, a single number is replaced
    by 2 for nominal columns and 1 for the others. For single nominal columns,
    give one number per column.}
  \item{normobj.z}{Whether the scores have a mean square of 1 or a sum of
    squares of 1.}
  \item{eps}{The tolerance, on the scale of \code{f}.}
  \item{verbose}{Whether to print the trace.}
  \item{signs}{\code{"largest"} makes each dimension's largest loading positive.
    \code{"gifi"} makes each dimension correlate positively with the one that
    Gifi 0.4-0 gives. It changes only signs, does not need Gifi, and is for
    unrotated fits of rows.}
  \item{init}{A matrix of object scores to start from, with a row for each row
    of \code{data} and \code{ndim} columns. Plain steps lead from them to the
    accelerator, and \code{iterations} does not count those. By default the start is
    the standardised data.}
  \item{\dots}{Not used. The arguments of the older package \pkg{homals} get
    an error that says what to do.}
}
\value{
An object of class \code{wynn_princals} or \code{wynn_homals}, with
\item{transform}{The copies, each with a sum of squares of 1. It is a list by
  column for \code{homals}, or if \code{copies} has an entry per column.}
\item{correlations, missing, smooth}{As in \code{\link{principals}}. These fits keep
  Gifi's numbers even if a few rows carry a dimension, and only warn: see
  \code{\link{diagnose}}.}
\item{rhat, evals}{Their correlations, and the eigenvalues of the active ones.}
\item{objectscores}{The component scores.}
\item{quantifications}{For each column, a row per category or B-spline, then the
  missing category: its coefficients on each dimension.}
\item{scoremat}{Each cell's category point on the first dimension.}
\item{dmeasures, lambda}{Each column's discrimination matrix, and their mean over
  the active columns.}
\item{loadings, weights}{The correlations of the copies with the scores, twice;
  passive missing cells inflate them.
  For \code{homals} they are lists, and \code{loadings} is transposed.}
\item{f}{The loss: 1 less the sum of \code{ndim} eigenvalues divided by
  \code{ndim} times the number of active columns.}
\item{data, datanum, ndim, knots, degrees, ordinal, copies, call}{As used;
  \code{datanum} is the data as a numeric matrix.}
\item{ntel}{Gifi's name for \code{iterations}.}
\item{iterations, converged, trace, start.losses, vaf, alpha, rotmat, phi, model}{See
  \code{\link{principals}}.}
}
\seealso{
\code{\link{predict.wynn_nlpca}}, \code{\link{bootstrap}},
\code{\link{plot.wynn_nlpca}}, \code{\link{choose_ndim}}, \code{\link{scoring_table}},
\code{\link{mca}}
}
\examples{
princals(USJudgeRatings, knots = knotsGifi(USJudgeRatings), degrees = 2)

princals(mtcars, signs = "gifi")$loadings

passengers <- as.data.frame(Titanic)
summary(homals(passengers[1:4], weights = passengers$Freq))
}
