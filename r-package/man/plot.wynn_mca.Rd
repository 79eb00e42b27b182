\name{plot.wynn_mca}
\alias{plot.wynn_mca}
\title{Plot a Multiple Correspondence Analysis}
\description{
Maps in principal coordinates. \link{wynn-plots} has what all plots share, and how to get
them as a ggplot.
}
\usage{
\method{plot}{wynn_mca}(x, type = "categories", dims = c(1, 2), ..., group = NULL,
     top = NULL, label.width = 30, correction = "none")
}
\arguments{
  \item{x}{A result of \code{\link{mca}}.}
  \item{type}{\describe{
    \item{\code{"categories"}}{the active and the supplementary categories, with a colour
      for each of up to six variables. Of too many, the active ones that contribute most
      and the supplementary ones with the largest test values are labelled;}
    \item{\code{"rows"}}{the active rows;}
    \item{\code{"biplot"}}{both;}
    \item{\code{"variables"}}{each variable's \code{eta2}, or squared correlation. Of over
      25, the top 20 are labelled;}
    \item{\code{"contributions"}}{what the top 30 categories add to the dimensions, by
      default to the first;}
    \item{\code{"screeplot"}}{the eigenvalues.}
  }}
  \item{dims}{The dimensions to show. One gives a sorted list, or of rows a histogram.}
  \item{\dots}{Graphical parameters.}
  \item{group, top, label.width}{See \link{wynn-plots}.}
  \item{correction}{\code{"benzecri"} or \code{"greenacre"} corrects the percentages, and
    the eigenvalues of the scree plot. The coordinates stay as they are.}
}
\value{
The fit, invisibly.
}
\examples{
fit <- mca(mtcars[c("cyl", "vs", "am", "gear")])
plot(fit, correction = "greenacre")
plot(fit, "rows", group = "am")
plot(fit, "contributions")
}
