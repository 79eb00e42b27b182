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
     threads = NULL, scale = FALSE, row_weights = NULL, na_values = NULL,
     ndim = rank)

wlra_rank(x, weights = NULL, ranks = seq_len(min(10, dim(x) - 1)), folds = 5,
          ..., center = FALSE, ridge = 0, eps = 1e-5, itmax = 200, starts = 1,
          seed = 1, progress = interactive(), threads = NULL, scale = FALSE,
          row_weights = NULL, na_values = NULL)
}
\arguments{
  \item{x}{A numeric matrix or data frame. \code{NA} has weight 0, and a cell of
    weight 0 may hold anything. In a sparse matrix of \pkg{Matrix}, or an
    \code{Incomplete} one of \pkg{softImpute}, an absent cell is missing and a stored 0
    is an observed 0.}
  \item{weights}{A matrix shaped like \code{x}, and sparse with the same cells if that
    is; or a vector with a weight for each row, or for each column; or \code{"poisson"}
    for \code{1 / x}, with 1 where \code{x} is 0. If \code{x} is square, give a vector
    as a matrix of one column for the rows, or of one row for the columns. The default
    is all ones.}
  \item{row_weights}{A weight for each row, beside \code{weights} for the cells or
    columns.}
  \item{ndim, rank}{The rank of the fit, by either name.}
  \item{ranks}{The ranks to compare.}
  \item{folds}{The number of parts that the observed cells are dealt into.}
  \item{\dots}{Must be empty.}
  \item{center}{Whether to fit a mean for each column together with the factors.}
  \item{scale}{Whether to divide each column by its weighted standard deviation, or by
    its root mean square without \code{center}.}
  \item{ridge}{Adds this times the squared norms of both factors to the loss. It is
    \code{lambda} in \pkg{softImpute}, and the cure for a fit that diverges.
    \code{"auto"} chooses it by cross-validation over cells.}
  \item{route}{\code{"criss-cross"}, \code{"majorization"}, or \code{"auto"} for the
    one expected to be faster.}
  \item{eps, itmax}{The tolerance, relative to the loss, and the most evaluations.}
  \item{starts, seed}{Starts after the first are random, and the best is kept. The
    seed also deals the folds. R's random number generator is not used.}
  \item{progress}{Whether to show a progress bar.}
  \item{na_values}{Codes or labels that mean missing, for all columns or by name
    (see \link{wynn-tables}). The fit keeps them for new rows.}
  \item{threads}{The most threads to use. It affects only rounding.}
}
\details{
A row's weight acts as that many copies of the row, in the means, scales, axes and
penalty. A row of weight 0 is scored but not fitted. A matrix of \code{weights} that
differs between the rows and is constant along each gives row weights too.

With missing cells, a warning tells if the fit predicts held-out cells worse than the
column means. To fill in a table without choosing anything, use \code{\link{impute_pca}}.
}
\value{
\code{wlra} gives an object of class \code{wynn_wlra}, with
\item{fitted}{\code{center} plus \code{scale} times the product of \code{scores} and the
  transposed \code{loadings}. \code{NULL} for sparse \code{x}: use \code{predict}.}
\item{scores, loadings, d}{Columns that are orthogonal and of lengths \code{d} under
  the row weights, and orthonormal ones.}
\item{center, scale, ridge}{The fitted means or zeros, the divisors or ones, and the
  ridge that was given or chosen.}
\item{loss, total}{The loss of the scaled columns without the penalty, and that of their
  weighted means alone (of zeros without \code{center}).}
\item{chisq, df}{The loss again if the weights are \code{"poisson"}; and the observed
  cells less the parameters, or \code{NULL} with a ridge.}
\item{pearson, p.value}{For Poisson weights, Pearson's chi-square at the likeliest fit
  of this rank, and its p-value. They are \code{NULL} if the expected counts have a
  harmonic mean below 3, or one is below 0.2. Any other matrix of cell weights, unless
  all 0 or 1, is taken as inverse variances, and the p-value is that of the loss. There
  is none with a ridge, with scaling, with row or column weights, or if the fit has not
  converged.}
\item{ndim, route, iterations, converged, trace, start.losses}{How it went. These losses include
  the penalty.}
\item{call, model}{The call, and what the package's own methods need.}

\code{wlra_rank} gives the best rank \code{ndim}, a data frame of held-out \code{errors}
(with the \code{ridge} at each rank, if that is \code{"auto"}), and the number of \code{unconverged} fits.
}
\seealso{\code{\link{predict.wynn_wlra}}, \code{\link{impute_pca}}, \code{\link{wPCA}}}
\examples{
fit <- wlra(airquality[1:4], center = TRUE, scale = TRUE, ridge = "auto")
head(predict(fit, type = "completed"))

wlra(USArrests, state.x77[, "Population"], center = TRUE, scale = TRUE)
wlra(HairEyeColor[, , 1] + HairEyeColor[, , 2], "poisson", ndim = 2)
wlra_rank(scale(USJudgeRatings), ranks = 1:4, ridge = 0.5)
}
