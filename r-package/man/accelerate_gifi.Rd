\name{accelerate_gifi}
\alias{accelerate_gifi}
\title{Run Gifi and homals on wynn}
\description{
Add \code{wynn::accelerate_gifi()} to a script that uses \pkg{Gifi} or the older
package \pkg{homals}. From then on \code{Gifi::princals}, \code{Gifi::homals} and
\code{homals::homals} run on wynn, whether they are called bare, with \code{::}
or from a package that imports them. The results have those packages' classes,
fields, signs and numbers, so their printing and plots go on working.
}
\usage{
accelerate_gifi(enable = TRUE)
}
\arguments{
  \item{enable}{\code{FALSE} puts the packages' own functions back.}
}
\details{
wynn takes the package's own steps from its own start and stops where it stops.
The change is in memory and lasts until R exits; forked workers inherit it, and
other workers need the line too. It loads neither package and leaves the random
numbers alone. While one of them is attached, it also keeps
\code{library(wynn)} from masking it; \code{wynn::princals} and
\code{wynn::homals} stay wynn's own.

A call that wynn cannot serve, such as one with \code{sets} or with a mistake in
it, goes to the package, with a message. Unlike the packages, wynn warns if a
fit does not converge or looks like an artefact.
}
\section{Gifi}{
Whether \code{princals} gives a nominal column two copies follows the installed
Gifi. As there, a row that is missing throughout takes part, and an inactive
column keeps its starting transformation: its \code{weights},
\code{quantifications} and \code{dmeasures} come from the random start and mean
nothing. \code{wynn::princals} fits such a column to the scores.

The results differ from Gifi's in three ways. Monotone splines never decrease,
which can move the last digits. A spline with more coefficients than the data
determine gets other \code{quantifications}, with the same \code{transform}. And
categories get their own labels where Gifi gives them those of others.
}
\section{The package homals}{
As there, every column's values are put in alphabetical order, a row with
missing cells is stretched, and the iteration stops as soon as the eigenvalues
do not rise; wynn warns where these matter. With \code{level = "ordinal"} its
inner search is wynn's own, and can end in another local optimum.
\code{datname} is the name of the data.
}
\value{
Whether it was enabled before, invisibly.
}
\seealso{
\code{\link{princals}}, which needs neither package.
}
\examples{
if (requireNamespace("Gifi", quietly = TRUE)) {
  accelerate_gifi()
  summary(Gifi::princals(Gifi::ABC[6:11]))
  accelerate_gifi(FALSE)
}
}
