# accelerate_gifi(): how closely and how fast it gives the answers of the
# installed Gifi and homals, on real tables.
source("benchmarks/common.R")
if (!has_peer("Gifi")) quit()

table_of <- function(name, package, columns = TRUE, rows = 200L) {
  found <- new.env()
  utils::data(list = name, package = package, envir = found)
  utils::head(as.data.frame(found[[name]])[columns], rows)
}
tables <- list(
  table_of("ABC", "Gifi", 6:11), table_of("galo", "Gifi", 1:3),
  table_of("hartigan", "Gifi"), table_of("house", "Gifi", 2:11),
  table_of("mammals", "Gifi"), table_of("neumann", "Gifi"),
  table_of("roskam", "Gifi"), table_of("senate07", "Gifi", 2:13),
  table_of("bfi", "psych", 1:10), table_of("bfi", "psych", 16:28),
  table_of("sat.act", "psych", 1:4), table_of("survey", "MASS", c(1, 4, 7:9)),
  table_of("Cars93", "MASS", c(3, 9:11, 16, 18)), table_of("farms", "MASS"),
  table_of("biopsy", "MASS", 2:10), table_of("birthwt", "MASS", c(1, 4:9)),
  table_of("painters", "MASS", 1:4), table_of("quine", "MASS", 1:4),
  mtcars, iris[1:4], attitude, swiss, USArrests, esoph[1:4]
)

# The value of run() from the peer and from wynn.
both <- function(run) {
  lapply(c(peer = FALSE, wynn = TRUE), function(is_on) {
    suppressMessages(wynn::accelerate_gifi(is_on))
    utils::capture.output(value <- suppressWarnings(run()))
    value
  })
}

# A table that the peer itself cannot fit is left out.
agreement <- function(label, package, method, ..., fields) {
  runs <- do.call(cbind, lapply(tables, function(data) {
    is_served <- TRUE
    note <- function(message) {
      is_served <<- is_served && !grepl("^wynn", conditionMessage(message))
    }
    fits <- both(function() {
      fit <- function() getExportedValue(package, method)(data, ...)[fields]
      try(withCallingHandlers(fit(), message = note), silent = TRUE)
    })
    if (is.list(fits$peer)) {
      c(
        is_served, min(diag(stats::cor(fits$peer[[1L]], fits$wynn[[1L]]))),
        fits$wynn[[2L]] - fits$peer[[2L]]
      )
    }
  }))
  message(label, ": done")
  c(
    call = label, fits = ncol(runs), `run on wynn` = sum(runs[1L, ]),
    `every score correlates above +0.99` = sum(runs[2L, ] > 0.99),
    `least correlation` = figure(min(runs[2L, ]), 6),
    `most that wynn's loss is higher` = figure(max(runs[3L, ], 0), 2)
  )
}
gifi <- function(label, method, ...) {
  agreement(label, "Gifi", method, ..., fields = c("objectscores", "f"))
}
older <- function(label, ...) {
  agreement(label, "homals", "homals", ..., fields = c("objscores", "loss"))
}

speed <- function(label, package, method, data, ...) {
  fit <- function() getExportedValue(package, method)(data, ...)
  times <- both(function() timed(fit)$seconds)
  c(
    case = label, `peer, s` = figure(times$peer),
    `wynn, ms` = figure(1000 * times$wynn),
    ratio = figure(times$peer / times$wynn, 2)
  )
}

bfi <- psych::bfi[, 1:25]
complete <- stats::na.omit(bfi)
agreements <- list(
  gifi("`Gifi::princals`", "princals"),
  gifi("the same, metric, 3 dimensions", "princals", 3, "metric"),
  gifi("`Gifi::homals`", "homals")
)
speeds <- list(
  speed("`Gifi::princals`, complete rows", "Gifi", "princals", complete),
  speed("the same, with NAs, 5 dimensions", "Gifi", "princals", bfi, 5),
  speed(
    "the same, as factors", "Gifi", "princals", list2DF(lapply(bfi, factor))
  ),
  speed("`Gifi::homals`, complete rows", "Gifi", "homals", complete)
)
if (has_peer("homals")) {
  agreements <- c(agreements, list(
    older("`homals::homals`"),
    older("the same, ordinal, rank 1", level = "ordinal", rank = 1)
  ))
  speeds <- c(speeds, list(
    speed("`homals::homals`, complete rows", "homals", "homals", complete),
    speed("the same, with NAs", "homals", "homals", bfi),
    speed(
      "the same, ordinal, rank 1", "homals", "homals", bfi,
      level = "ordinal", rank = 1
    )
  ))
}
print_table("`accelerate_gifi()`: agreement on real tables", agreements)
print_table("`accelerate_gifi()`: speed on bfi", speeds)
