\name{nonresponse_weights}
\alias{nonresponse_weights}
\alias{as_svrepdesign}
\alias{plot.wynn_nonresponse}
\title{Nonresponse Weights with Latent Groups}
\description{
Reweights the respondents when the chance of responding depends on the variable of
interest, which is a mixture of groups.
}
\usage{
nonresponse_weights(formula, data, pik = NULL, groups = NULL,
                    method = "imputed", ..., trim = Inf, replicates = 0,
                    confidence = 0.95, max_groups = 5, starts = 10, seed = 1,
                    progress = interactive() && replicates > 0, threads = NULL)

as_svrepdesign(fit, data)

\method{plot}{wynn_nonresponse}(x, type = "weights", ...)
}
\arguments{
  \item{formula}{\code{response ~ auxiliaries}. \code{NA} in the response marks a
    nonrespondent; the auxiliaries must be complete.}
  \item{data}{A data frame with a row per sampled unit.}
  \item{pik}{Inclusion probabilities: a vector, a column name or \code{~name}. The
    default is a census, whose standard error has no sampling part.}
  \item{groups}{Known groups, given like \code{pik} and allowed to be \code{NA} for
    nonrespondents; or how many to fit as a mixture of regressions. By default BIC
    chooses the number.}
  \item{method}{What response is regressed on: the variable \code{"imputed"} within
    groups, the \code{"auxiliary"} variables, these in each of the \code{"groups"}, or
    the variable imputed from the nearest \code{"neighbour"}. The second and the last
    ignore \code{groups}.}
  \item{\dots}{For \code{plot}, graphical arguments. Otherwise they must be empty.}
  \item{trim}{The most that a weight is multiplied by. The sum of the weights is kept.}
  \item{replicates, confidence}{The number of sets of replicate weights, such as 200,
    and the interval's level.}
  \item{max_groups, starts, seed}{For the mixture. The seed also breaks ties and draws
    the replicates; R's generator is not used.}
  \item{progress, threads}{Whether to show a bar, and the most threads to use.}
  \item{fit, x}{A result of \code{nonresponse_weights}.}
  \item{type}{\code{"weights"} or \code{"balance"}.}
}
\details{
The weights reduce the bias of nonignorable nonresponse but do not remove it, and the
interval does not allow for what is left. The replicates assume a sample of fixed size
without strata or clusters.
}
\value{
An object of class \code{wynn_nonresponse}, with
\item{weights, propensity, groups}{One per row; the weight of a nonrespondent is 0.}
\item{total, mean}{The estimates.}
\item{se, interval, replicate_weights}{With replicates, for both estimates.}
\item{effective_size, weight_cv}{Kish's size, and the weights' coefficient of variation.}
\item{balance}{The respondents' means less the sample's, in standard deviations.}
\item{mixture}{If fitted: its \code{shares}, \code{sd} and \code{loglik}, and the
  \code{bic} of 1, 2, \dots groups.}
\item{converged, method, call}{How it went.}

\code{as_svrepdesign} gives the respondents as a design for the package \pkg{survey}.
}
\references{
Hasler, C. and Matei, A. Adjustment for nonignorable nonresponse using latent
homogeneous response groups.
}
\examples{
fit <- nonresponse_weights(Ozone ~ Temp + Wind, airquality, replicates = 200)
fit
plot(fit, "balance")
}
