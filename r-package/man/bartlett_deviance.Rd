\name{bartlett_deviance}
\alias{bartlett_deviance}
\title{Bartlett-Adjusted Deviance Test}
\description{
Tests the fit of a binomial GLM with a logit, probit or cloglog link. The adjustment
brings the test's size closer to its level when groups have tens of trials.
}
\usage{
bartlett_deviance(fit, data = NULL, link = "logit", replicates = 0, seed = 1,
                  progress = interactive() && replicates > 0, threads = NULL,
                  na_values = NULL)
}
\arguments{
  \item{fit}{A binomial \code{glm}, or a formula whose response is 0/1, a factor or
    \code{cbind(successes, failures)}.}
  \item{data, link}{For a formula.}
  \item{na_values}{For a formula: codes or labels that mean missing, in all its
    variables or by name (see \link{wynn-tables}). Their rows are left out.}
  \item{replicates, seed}{For a parametric bootstrap of the deviance. R's random
    number generator is not used.}
  \item{progress}{Whether to show a progress bar for the replicates.}
  \item{threads}{The most threads to use. It affects only rounding.}
}
\details{
If every row is all successes or all failures, rows are pooled by covariate pattern,
whatever its rounding. The expansion needs large groups: under 5 trials, or an expected
count under 1, gives a warning. A factor that is not positive is an error, unless there
are \code{replicates}: then it is \code{NaN} with a warning, and \code{statistic} and
\code{p.value} are the deviance and its bootstrap p-value.

The model is refitted by maximum likelihood. A \code{glm} is refused unless the refit
has its rank and deviance. So a penalised or unconverged fit is refused, as is one whose
data have changed, and one from a survey design or with clusters.
}
\value{
An \code{htest} whose \code{statistic} is the adjusted deviance, with also
\code{deviance}, \code{deviance.p.value}, their ratio \code{factor}, the number of
\code{groups}, and with replicates \code{bootstrap.p.value}.
}
\references{
Taneichi, N., Sekiya, Y. and Toyama, J. Bartlett adjustment of deviance statistic for
three types of binary response models.
}
\examples{
doses <- data.frame(dose = 0:4, dead = c(3, 5, 12, 13, 17))
fit <- glm(cbind(dead, 20 - dead) ~ dose, binomial("probit"), doses)
bartlett_deviance(fit, replicates = 9999)
}
