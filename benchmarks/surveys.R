# Real tables from Debian's packages, with their own missing cells, as numbers.

survey_table <- function(name, package, columns, ndim = 2) {
  table <- as.data.frame(getExportedValue(package, name))[columns]
  table <- as.data.frame(lapply(table, as.numeric))
  list(data = table[rowSums(!is.na(table)) > 0, ], ndim = ndim)
}

# Each is fitted in the dimensions that its source describes, or else in two.
incomplete_surveys <- function() {
  list(
    bfi = survey_table("bfi", "psych", 1:25, 5),
    epi = survey_table("epi", "psychTools", 1:57),
    ability = survey_table("ability", "psychTools", 1:16, 1),
    sai = survey_table("sai", "psychTools", 4:23),
    tai = survey_table("tai", "psychTools", 4:23),
    msq = survey_table("msq", "psychTools", 1:75),
    adjectives = survey_table("big5.100.adjectives", "psychTools", 3:102, 5),
    epiR = survey_table("epiR", "psychTools", 4:60),
    msqR = survey_table("msqR", "psychTools", 1:72),
    sat.act = survey_table("sat.act", "psych", 1:6),
    biopsy = survey_table("biopsy", "MASS", 2:10, 1),
    Chile = survey_table("Chile", "carData", c(2, 4:7), 1)
  )
}

# Complete answers to items, with no known fault.
sound_surveys <- function() {
  complete <- function(...) {
    survey <- survey_table(...)
    survey$data <- stats::na.omit(survey$data)
    survey
  }
  list(
    bfi = complete("bfi", "psych", 1:25, 5),
    "bfi with its NAs" = survey_table("bfi", "psych", 1:25, 5),
    epi = complete("epi", "psychTools", 1:57),
    ability = complete("ability", "psychTools", 1:16),
    sai = complete("sai", "psychTools", 4:23),
    tai = complete("tai", "psychTools", 4:23),
    msq = complete("msq", "psychTools", 1:67),
    spi = complete("spi", "psychTools", 11:145, 5),
    GERAS = complete("GERAS.items", "psychTools", 1:50, 3),
    blot = complete("blot", "psychTools", 1:35, 1),
    adjectives = complete("big5.100.adjectives", "psychTools", 3:102, 5),
    biopsy = complete("biopsy", "MASS", 2:10),
    BEPS = complete("BEPS", "carData", 3:9),
    CES11 = complete("CES11", "carData", 5:9),
    WVS = complete("WVS", "carData", c(1:3, 6))
  )
}
