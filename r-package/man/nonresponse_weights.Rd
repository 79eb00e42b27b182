\name{nonresponse_weights}
\alias{nonresponse_weights}
\alias{as_svrepdesign}
\title{Nonresponse Weights with Latent Groups}
\description{
Reweights the respondents when the chance of responding depends on the variable of
interest, which is a mixture of groups. It takes strata and clusters, and calibrates to
known totals.
}
\usage{
nonresponse_weights(formula, data, pik = NULL, groups = NULL,
                    method = "imputed", ..., trim = Inf, replicates = NULL,
                    confidence = 0.95, max_groups = 5, starts = 10, seed = 1,
                    progress = interactive() && any(replicates > 0),
                    threads = NULL, weights = NULL, strata = NULL,
                    clusters = NULL, fpc = NULL, calibrate = NULL,
                    population = NULL, calfun = "linear", bounds = NULL,
                    na_values = NULL)

as_svrepdesign(fit, data)
}
\arguments{
  \item{formula}{\code{response ~ auxiliaries}. \code{NA} in the response marks a
    nonrespondent; the auxiliaries must be complete. How a factor is coded does not
    matter.}
  \item{data}{A data frame with a row per sampled unit, or a design from
    \code{survey::svydesign}, which then gives the weights, strata, clusters and fpc.}
  \item{pik}{Inclusion probabilities: a vector, a column name or \code{~name}. The
    default is a census, whose standard error has no sampling part.}
  \item{groups}{Known groups, given like \code{pik} and allowed to be \code{NA} for
    nonrespondents; or how many to fit as a mixture of regressions. By default BIC
    chooses the number.}
  \item{method}{What response is regressed on: the variable \code{"imputed"} within
    groups, the \code{"auxiliary"} variables, these in each of the \code{"groups"}, or
    the variable imputed from the nearest \code{"neighbour"}. The second and the last
    ignore \code{groups}.}
  \item{\dots}{They must be empty.}
  \item{trim}{The most that a weight is multiplied by before calibration. The sum of the
    weights is kept.}
  \item{replicates, confidence}{The number of sets of replicate weights, and the
    interval's level. The default is 200 with a design, strata, clusters or fpc, and
    otherwise 0, which gives no standard error.}
  \item{max_groups, starts, seed}{For the mixture. The seed also breaks ties and draws
    the replicates; R's generator is not used.}
  \item{na_values}{Codes or labels that mean missing in the formulas' variables and
    in \code{groups}, for all of them or by name; see \link{wynn-tables}.}
  \item{progress, threads}{Whether to show a bar, and the most threads to use.}
  \item{weights}{Design weights, given like \code{pik} and in place of it.}
  \item{strata, clusters, fpc}{The design, with a column per stage of sampling: a formula
    such as \code{~district + school}, names, or the columns. Labels count within the
    stratum. \code{fpc} is the stratum's number of clusters in the population, or the
    sampling fraction. Without it, clusters count as drawn with replacement.}
  \item{calibrate, population}{A formula such as \code{~region + age}, and the known
    totals of the columns of its model matrix, as in \code{survey::calibrate}. Only the
    respondents need these variables.}
  \item{calfun, bounds}{The form of calibration's factor (\code{"linear"},
    \code{"raking"} or \code{"logit"}), and its least and largest value.
    \code{"logit"} needs bounds.}
  \item{fit}{A result of \code{nonresponse_weights}.}
}
\details{
\code{"auxiliary"} assumes that response is unrelated to the variable once the
auxiliaries are known. Choose it when one set of weights must serve many variables, or
when the auxiliaries must be balanced. \code{"groups"} assumes the same within each
group, and needs many nonrespondents in each. \code{"imputed"} assumes that response
depends on the variable alone, and that the auxiliaries predict it by a line in each
group; choose it when people withhold high or low values. \code{"neighbour"} assumes the
same of response, but no line, and varies more.

There is a warning when a level or stratum has no respondent, and when the weights
clearly worsen the balance of an auxiliary or leave a gross imbalance.

The weights reduce the bias of nonignorable nonresponse but do not remove it, and the
interval does not allow for what is left. Each replicate resamples the design and repeats
every step. With 200 of them, a standard error varies by 5\% between seeds.
}
\value{
An object of class \code{wynn_nonresponse}, with
\item{weights, propensity, groups}{One per row; the weight of a nonrespondent is 0.}
\item{total, mean}{The estimates.}
\item{se, interval, replicate_weights}{With replicates, for both estimates.}
\item{df}{The interval's degrees of freedom: clusters less strata, or \code{Inf}
  without a design.}
\item{effective_size, weight_cv}{Kish's size, and the weights' coefficient of variation.}
\item{balance}{The respondents' means less the sample's, in standard deviations, before
  and after weighting. A factor has a row for each level after the first.}
\item{mixture}{If fitted: its \code{shares}, \code{sd} and \code{loglik}, the
  \code{bic} of 1, 2, \dots groups, and whether they lie \code{apart} in the auxiliaries.}
\item{converged, method, call}{How it went.}

\code{as_svrepdesign} gives the respondents as a design for the package \pkg{survey}.
}
\references{
Hasler, C. and Matei, A. Adjustment for nonignorable nonresponse using latent
homogeneous response groups.

Deville, J.-C. and Sarndal, C.-E. (1992). Calibration estimators in survey sampling.
\emph{Journal of the American Statistical Association} 87, 376--382.
}
\seealso{\link{wynn-plots}}
\examples{
fit <- nonresponse_weights(Ozone ~ Temp + Wind, airquality, replicates = 200)
fit
plot(fit, "balance")

# Months as clusters, and weights that sum to the 153 days.
nonresponse_weights(Ozone ~ Temp + Wind, airquality, method = "auxiliary",
                    clusters = ~Month, calibrate = ~1, population = 153)
}
