\name{principals}
\alias{principals}
\title{Nonlinear PCA by PRINCIPALS}
\description{
Principal component analysis that also finds, for each column, the
transformation under which the components explain the most variance.
}
\usage{
principals(data, ndim = 2, levels = "ordinal", accel = "auto", eps = 1e-8,
           itmax = 10000, ..., weights = NULL, missing = "auto", ties = "s",
           degrees = -1, knots = NULL, active = TRUE, rotation = "none",
           starts = 1, seed = 1, threads = NULL, na_values = NULL,
           order = NULL, smooth = NULL)
}
\arguments{
  \item{data}{A data frame or matrix (see the section on columns), or the result of
    \code{\link{count_rows}}.}
  \item{ndim}{The number of dimensions.}
  \item{levels}{For all columns, for each, or for some by name: \code{"numeric"} (linear),
    \code{"ordinal"} (non-decreasing) or \code{"nominal"} (free, and the same
    on every dimension). \code{"auto"} goes by the column's type. Where no level
    is given, text is nominal and other columns are ordinal.}
  \item{accel}{\code{"auto"} takes safeguarded quasi-Newton steps and stops
    when the loss is estimated to be well within \code{eps} of its limit.
    \code{"none"} is plain alternating least squares and stops when the loss
    changes by less than \code{eps}. \code{"vepsilon"} adds the vector epsilon
    algorithm and stops when its squared step is below \code{eps}.}
  \item{eps}{The tolerance.}
  \item{itmax}{The most evaluations. Reaching it gives a warning.}
  \item{\dots}{Must be empty, so that the later arguments are named in full.}
  \item{weights}{Case weights. A whole number equals that many copies of the
    row. Zero makes a row supplementary: scored, but left out of the fit.}
  \item{missing}{Missing cells form one more free category (\code{"s"}), are
    each free (\code{"m"}), take the average of the basis (\code{"a"}), or take
    no part in the loss (\code{"passive"}). \code{"listwise"} makes their rows
    supplementary, and \code{"mean"} gives them the mean of the transformed
    column. \code{"auto"} is \code{"s"}, unless those categories then carry a
    dimension: it is then \code{"mean"}, with a warning.}
  \item{ties}{In ordinal columns without a spline, equal values stay equal
    (\code{"s"}), may part without passing other values (\code{"p"}), or are
    ordered only in the mean (\code{"t"}).}
  \item{degrees}{For all columns or for each: a B-spline degree, or -1 for one
    number per distinct value. The spline is monotone if the level is ordinal.}
  \item{knots}{A list of interior knots by column; see \code{\link{knotsGifi}}.}
  \item{active}{For all columns or for each. \code{FALSE} makes a column
    supplementary: it is transformed to fit the scores and has no say in them.}
  \item{rotation}{\code{"none"}, \code{"varimax"} or \code{"promax"}. It applies
    to the loadings, scores and category points, not to \code{evals}.}
  \item{starts, seed}{The first start is the standardised data and the others
    are random; the best is kept. R's random number generator is not used.}
  \item{threads}{The most threads to use. It affects only rounding.}
  \item{na_values}{Codes or labels that mean missing: a vector for all columns,
    or a list by column name. The fit keeps them for new rows.}
  \item{order}{The labels of a text scale from low to high, for all columns that
    use them; or a list of such vectors, by column name or without names.}
  \item{smooth}{A penalty on the bends of the ordinal transformations, for all
    columns, for each or for some by name. 0 is none, a large one is linear PCA,
    and \code{"auto"} chooses by cross-validation. \code{NULL} is 0, but if rare
    values then carry a dimension, the columns whose level was not given are
    smoothed, with a warning. See the section on smoothing.}
}
\section{Smoothing}{
The penalty is \code{smooth} times \eqn{K - 1} times the sum of the squared second
differences of a column's \eqn{K} quantifications, and is added to \code{loss}. So
\code{smooth} is \code{lambda} of \code{ordPens::ordPCA}. Unequal gaps between
values are allowed for, and a column with over 21 values bends at ten quantiles.
One number for all columns leaves the nominal ones alone, unless no column is
ordinal: nominal columns of plain numbers are then smoothed without being held
to their order. \code{plot(fit, "smooth")} shows the cross-validation.
}
\section{Columns}{
Each distinct number is a category. \link{wynn-tables} says how text, factors,
dates and SPSS or Stata columns are read. A row that is missing throughout is
left out with a warning.
}
\value{
An object of class \code{wynn_principals}, with
\item{transform}{The transformed data, with mean 0 and mean square 1.}
\item{objectscores}{The component scores, with mean 0 and mean square 1.}
\item{loadings}{In each dimension the largest is positive. They equal
  \code{correlations}, but after promax they are the pattern, and passive missing
  cells inflate them, even beyond 1, along with \code{evals}, \code{vaf} and
  \code{alpha}.}
\item{correlations}{Those of \code{transform} with \code{objectscores}. \code{NULL}
  for passive cells in counts.}
\item{missing, smooth}{The rule that the fit took for missing cells, and the
  penalty of each column. \code{\link{diagnose}} says why.}
\item{smooth.cv}{For \code{smooth = "auto"}: each candidate's share of variance
  accounted for, in the \code{training} rows and in the held-out \code{test} rows.}
\item{evals}{All eigenvalues of the correlations of the active columns.}
\item{quantifications}{For each column, the number given to each category.}
\item{loss}{The residual sum of squares of \code{transform}. Unlike
  \code{trace} and \code{start.losses}, it leaves out any penalty.}
\item{iterations, converged}{The evaluations of the ALS map, rejected ones too, and
  whether the tolerance was met.}
\item{trace}{For each evaluation the loss, step norm, estimated rate and whether
  it was accepted.}
\item{start.losses}{The final loss of each start.}
\item{vaf}{The variance accounted for, by column and dimension.}
\item{alpha}{Cronbach's alpha by dimension and in total.}
\item{rotmat, phi}{The rotation matrix, and the correlations of the scores.}
\item{levels, data, ndim, call}{As used.}
\item{model}{For the package's own methods. Its contents may change.}
}
\references{
Kuroda, M., Mori, Y., Iizuka, M. and Sakakihara, M. (2011). Acceleration of the
alternating least squares algorithm for principal components analysis.
\emph{Computational Statistics and Data Analysis}.

Hoshiyar, A., Kiers, H. A. L. and Gertheiss, J. (2023). Penalized optimal scaling
for ordinal variables with an application to international classification of
functioning core sets. \emph{British Journal of Mathematical and Statistical
Psychology}, 76, 353--371.
}
\seealso{
\code{\link{diagnose}}, \code{\link{princals}}, \code{\link{predict.wynn_nlpca}},
\code{\link{bootstrap}}, \code{\link{plot.wynn_nlpca}}, \code{\link{choose_ndim}},
\code{\link{permute_variables}}, \code{\link{scoring_table}}
}
\examples{
cars <- mtcars[c("mpg", "hp", "wt", "cyl", "carb", "gear")]
fit <- principals(cars, levels = rep(c("numeric", "ordinal", "nominal"), 3:1))
summary(fit)
fit$quantifications$carb

smoothed <- principals(swiss, smooth = "auto")
plot(smoothed, "smooth")
}
