\name{count_rows}
\alias{count_rows}
\alias{merge.wynn_counts}
\title{Nonlinear PCA of Data That Do Not Fit in Memory}
\description{
Counts blocks of rows. \code{\link{principals}}, \code{\link{princals}},
\code{\link{homals}} and \code{\link{mca}} take the counts in place of the data, and give the same fit without
its fields that have a row per case. Counts can be merged, and stored with \code{saveRDS}.
}
\usage{
count_rows(data, counts = NULL, ..., weights = NULL, missing = "s",
           active = TRUE, continuous = NULL, knots = NULL, threads = NULL,
           na_values = NULL)

\method{merge}{wynn_counts}(x, y, ...)
}
\arguments{
  \item{data, weights, threads}{A block of rows, as in \code{\link{principals}}.}
  \item{counts}{Those of the earlier blocks, if any. They settle the next four
    arguments.}
  \item{missing, active}{As they will be in the fit. \code{missing = "m"} needs the rows.
    The default serves for \code{"auto"}, \code{"s"}, \code{"mean"} and \code{"a"}.}
  \item{continuous}{Names or positions of the columns with many distinct values. Beyond
    32 values such a column can be fitted only as numeric, or with \code{degrees} 0
    (bins) or 1 on its \code{knots}.}
  \item{knots}{A list with a vector for each column. A column with knots is continuous.}
  \item{na_values}{As in \code{\link{principals}}. The counts keep them for later
    blocks, and pass them on to the fit.}
  \item{x, y, \dots}{Counts of the same columns. In \code{count_rows} the dots must be
    empty.}
}
\details{
Categories may first appear in any block. An ordered factor needs the same levels in all.
}
\value{An object of class \code{wynn_counts}, with the number of \code{rows} counted.}
\examples{
counts <- NULL
for (block in split(mtcars[c("cyl", "gear", "carb", "am")], 1:4)) {
  counts <- count_rows(block, counts)
}
fit <- principals(counts)
head(predict(fit, mtcars))
}
