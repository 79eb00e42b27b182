# What wynn's own homals() tells a script written for the older package.

older_advice <- paste0(
  "for a script written for the package homals, keep library(homals) and add ",
  "wynn::accelerate_gifi()"
)

# `given` names the arguments of a call.
advise_older_caller <- function(given) {
  unknown <- intersect(given, c("rank", "sets", "itermax"))
  if (length(unknown) > 0L) {
    fail(
      "wynn's homals() follows Gifi's, which has no ", quoted(unknown), "; ",
      older_advice
    )
  }
  if ("level" %in% given) {
    warn(
      "level was taken for levels: wynn's homals() has Gifi's arguments, ",
      "fields and scaling; ", older_advice
    )
  }
}

`$.wynn_homals` <- function(x, name) {
  counterparts <- c(
    objscores = "objectscores", catscores = "quantifications",
    discrim = "dmeasures", eigenvalues = "evals", dframe = "data"
  )
  if (name %in% names(counterparts) && !name %in% names(x)) {
    warn(
      "this fit has no ", name, ", but Gifi's field ", counterparts[[name]],
      "; ", older_advice
    )
  }
  field_of_result(x, name)
}
