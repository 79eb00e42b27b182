\name{diagnose}
\alias{diagnose}
\alias{print.wynn_diagnosis}
\title{What Carries a Nonlinear PCA}
\description{
Every fit is examined for what makes an optimum an artefact. This gives the
findings behind its warnings as a table, with the five most influential rows.
}
\usage{
diagnose(fit)

\method{print}{wynn_diagnosis}(x, digits = 3, ...)
}
\arguments{
  \item{fit}{A result of \code{\link{principals}}, \code{\link{princals}},
    \code{\link{homals}} or \code{\link{select_variables}}.}
  \item{x, digits, \dots}{The table, and the digits to show; others are ignored.}
}
\value{
A data frame with a line for each row, column or category of a finding, up to
100 of them.
\item{finding}{\describe{
  \item{\code{few_rows}, \code{rare_categories}, \code{missing_categories}}{they
    carry a dimension;}
  \item{\code{missing_code}}{a value looks like a code for no answer, or is
    labelled as one;}
  \item{\code{collapsed_item}}{an ordinal item is all about one value;}
  \item{\code{identifier}, \code{total_row}, \code{foreign_row}, \code{empty_row}}{a
    column or row is not data;}
  \item{\code{heavy_row}}{one row has a quarter of the sampling weight;}
  \item{\code{nothing_to_scale}, \code{nothing_to_smooth}}{\code{ndim} or the levels
    leave nothing to do;}
  \item{\code{passive_excess}}{passive cells took a variance or alpha past its
    bound;}
  \item{\code{influential_row}}{no warning. Fits from counts have none.}
}}
\item{dimension, variable, category, row}{What it points at, or \code{NA}. Rows are
  positions in the data.}
\item{share}{Of the dimension that it carries most of; for a code or a collapsed
  item, of its column's variance.}
\item{mended}{Whether it belongs to a first fit that was replaced.}
\item{message}{The warning.}
}
\examples{
diagnose(principals(attitude))
}
