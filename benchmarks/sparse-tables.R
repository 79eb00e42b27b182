# The real tables of the sparse PCA studies, from R, MASS and psych.

numbers_of <- function(x) {
  x <- as.data.frame(x)
  as.matrix(stats::na.omit(x[vapply(x, is.numeric, NA)]))
}

# The constants of spEigenCov's search for zeros were chosen on these, among
# others.
tuning_tables <- lapply(list(
  bfi = psych::bfi[1:25], mtcars = datasets::mtcars, swiss = datasets::swiss,
  USJudgeRatings = datasets::USJudgeRatings, state.x77 = datasets::state.x77,
  Boston = MASS::Boston, UScrime = MASS::UScrime, biopsy = MASS::biopsy
), numbers_of)

real_tables <- c(tuning_tables, lapply(list(
  attitude = datasets::attitude, airquality = datasets::airquality,
  Seatbelts = datasets::Seatbelts[, 1:7], Cars93 = MASS::Cars93,
  UScereal = MASS::UScereal, Pima = MASS::Pima.te, fgl = MASS::fgl,
  cpus = MASS::cpus, sat.act = psych::sat.act
), numbers_of))
