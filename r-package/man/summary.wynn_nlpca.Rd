\name{summary.wynn_nlpca}
\alias{summary.wynn_nlpca}
\alias{print.wynn_nlpca}
\alias{print.summary.wynn_nlpca}
\alias{as.data.frame.summary.wynn_nlpca}
\alias{tidy.wynn_nlpca}
\alias{tidy.wynn_bootstrap}
\alias{glance.wynn_nlpca}
\alias{augment.wynn_nlpca}
\title{Summarise or Tidy a Nonlinear PCA}
\description{
\code{summary} shows the loadings (for \code{homals}, the discrimination
measures), the variance accounted for and Cronbach's alpha. Passive missing cells
overstate all three, so for such a fit it adds the correlations with the scores,
and does not print percentages or alphas if one of them is impossible.
\code{as.data.frame} of the summary is the table that a paper reports.
}
\usage{
\method{summary}{wynn_nlpca}(object, cutoff = 0.1, ...)

\method{as.data.frame}{summary.wynn_nlpca}(x, ...)

\method{print}{wynn_nlpca}(x, digits = 3, ...)

\method{print}{summary.wynn_nlpca}(x, digits = 3, ...)
}
\arguments{
  \item{object, x}{A fit, or its summary.}
  \item{cutoff}{Smaller loadings are left blank.}
  \item{digits}{The decimals to show.}
  \item{\dots}{Ignored.}
}
\section{With broom}{
\describe{
  \item{\code{tidy(x, matrix = "loadings")}}{One row per entry of
    \code{"loadings"}, \code{"scores"}, \code{"categories"} or \code{"vaf"}, or
    per dimension for \code{"eigenvalues"}. For a \code{\link{bootstrap}} result:
    \code{"loadings"}, \code{"categories"} or \code{"eigenvalues"}.}
  \item{\code{glance(x)}}{One row that describes the fit.}
  \item{\code{augment(x, data, newdata = NULL, ...)}}{The rows, with their scores
    as \code{.fittedD1} and so on. Other arguments go to \code{predict}.}
}
}
\value{
\code{summary} gives a list that holds \code{loadings}, \code{vaf},
\code{importance}, \code{alpha}, \code{phi}, \code{N} and \code{table}.

\code{as.data.frame} gives that table. Each \code{term} is first a variable,
sorted by dimension and size, with its loadings and \code{communality}. The
variance, its percentages, Cronbach's alpha and N follow, with their totals under
\code{communality}. The column \code{section} tells \code{"active"} and
\code{"supplementary"} variables from each \code{"statistic"}.
}
\examples{
fit <- principals(attitude, smooth = 3, rotation = "varimax")
summary(fit, cutoff = 0.4)
as.data.frame(summary(fit))
if (requireNamespace("broom", quietly = TRUE)) broom::glance(fit)
}
