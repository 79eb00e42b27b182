\name{step_nonlinear_pca}
\alias{step_nonlinear_pca}
\title{Nonlinear PCA as a Step of a Recipe}
\description{
A step for the package \pkg{recipes} that replaces columns of any type, with or
without missing cells, by their scores from \code{\link{principals}}.
}
\usage{
step_nonlinear_pca(recipe, ..., role = "predictor", trained = FALSE,
                   num_comp = 2, levels = "auto", options = list(),
                   unseen = "missing", prefix = "NLPC",
                   keep_original_cols = FALSE, skip = FALSE,
                   id = recipes::rand_id("nonlinear_pca"))
}
\arguments{
  \item{recipe, \dots}{A recipe, and selectors of two or more of its columns.}
  \item{role, trained, skip, id}{As in every step.}
  \item{num_comp}{The number of components, at most that of the columns; 0 leaves
    the data as they are. It can be \code{tune()}.}
  \item{levels}{As in \code{\link{principals}}. By default each column's type
    decides.}
  \item{options}{A list of other arguments of \code{\link{principals}}, such as
    \code{rotation} and \code{na_values}.}
  \item{unseen}{\code{"missing"} or \code{"error"}: what becomes of a category
    that the training rows did not have.}
  \item{prefix}{The new columns are this and a number.}
  \item{keep_original_cols}{Whether the selected columns stay.}
}
\details{
Frequency weights are used, and importance weights are not, as in every
unsupervised step. The prepared step holds the fit, without its rows, as
\code{res}.

\code{tidy(x, number, type = "coef")} gives \code{terms}, \code{value},
\code{component} and \code{id} for the scoring coefficients, the
\code{"loadings"} or the \code{"variance"}.
}
\value{The recipe with the step added.}
\examples{
if (requireNamespace("recipes", quietly = TRUE)) {
  recipe <- recipes::recipe(Sepal.Length ~ ., iris)
  recipe <- step_nonlinear_pca(recipe, recipes::all_predictors(), num_comp = 2)
  recipes::bake(recipes::prep(recipe), head(iris))
}
}
