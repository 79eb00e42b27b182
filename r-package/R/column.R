# The one reader of a column. It gives a list with either `values`, plain
# numbers, or `codes` that index `labels` of some `kind` (see wynn.h). Where
# they apply it adds the `unit`, the `level` that the type implies, SPSS's or
# Stata's `title` and `value_labels`, and the `na` of column_na().

read_column <- function(x, name, na = NULL) {
  if (is_bare(x)) {
    return(list(values = without_codes(x, na), na = na))
  }
  if (inherits(x, "wynn_column")) {
    return(x)
  }
  x <- from_arrow(x, name)
  x <- if (inherits(x, "POSIXlt")) as.POSIXct(x) else x
  if (!is_one_column(x)) {
    fail(
      "column '", name, "' is a ", class(x)[1L], "; give a vector of numbers, ",
      "text or logicals, or a factor"
    )
  }
  column <- if (is.factor(x)) {
    kind <- if (is.ordered(x)) "ordered" else "factor"
    codes <- `attributes<-`(x, NULL)
    list(codes = codes, labels = label_text(levels(x)), kind = kind)
  } else if (is.character(x)) {
    read_text(x)
  } else {
    read_numbers(x, name)
  }
  column <- with_annotations(column, x, na)
  if (!is.null(column$values)) {
    column$values <- without_codes(column$values, column$na)
  }
  column
}

is_bare <- function(x) {
  is.numeric(x) && is.null(attributes(x))
}

is_one_column <- function(x) {
  NCOL(x) == 1L && typeof(x) %in% c("logical", "integer", "double", "character")
}

read_text <- function(x, kind = "text") {
  attributes(x) <- NULL
  labels <- unique(x)
  list(codes = match(x, labels), labels = label_text(labels), kind = kind)
}

label_text <- function(text) {
  text <- as_utf8(text)
  replace(text, is.na(text), "")
}

# Bytes that are not UTF-8 are read as Windows-1252. Were that the wrong code
# page the labels would look odd, but they would still differ.
as_utf8 <- function(text) {
  text <- as.character(text)
  if (.Call(c_is_ascii, text)) {
    return(text)
  }
  unmarked <- Encoding(text) %in% c("unknown", "bytes")
  if (l10n_info()[["Latin-1"]]) {
    unmarked <- Encoding(text) == "bytes"
  }
  text[!unmarked] <- enc2utf8(text[!unmarked])
  broken <- !validUTF8(text)
  if (any(broken)) {
    western <- iconv(text[broken], "CP1252", "UTF-8")
    latin <- iconv(text[broken], "ISO-8859-1", "UTF-8")
    text[broken] <- ifelse(is.na(western), latin, western)
  }
  Encoding(text) <- "UTF-8"
  text
}

# Classes whose storage is known to be the numbers that they stand for.
transparent_classes <- c(
  "numeric", "integer", "double", "logical", "matrix", "array", "table", "ts",
  "zoo", "loadings", "labelled", "haven_labelled", "avector", "noquote",
  "yearmon", "yearqtr", "roman", "hexmode", "octmode", "pillar_num",
  "vctrs_unspecified"
)

is_transparent <- function(x) {
  classes <- oldClass(x)[oldClass(x) != "AsIs"]
  length(classes) == 0L ||
    (!isS4(x) && !inherits(x, "integer64") && is.null(unit_of(x)) &&
      any(classes %in% transparent_classes) && !has_own_numbers(classes))
}

# Whether a class that wynn does not know says itself what numbers it holds.
has_own_numbers <- function(classes) {
  known <- match(TRUE, c(classes %in% transparent_classes, TRUE))
  has_method <- function(class) {
    !is.null(utils::getS3method("as.double", class, optional = TRUE))
  }
  any(vapply(classes[seq_len(known - 1L)], has_method, NA))
}

read_numbers <- function(x, name) {
  if (inherits(x, "integer64")) {
    values <- .Call(c_read_integer64, x)
    return(if (is.double(values)) list(values = values) else read_text(values))
  }
  unit <- unit_of(x)
  if (is_transparent(x) || !(is.null(unit) || isS4(x))) {
    level <- if (is.logical(x)) "nominal"
    attributes(x) <- NULL
    values <- if (is.logical(x)) as.integer(x) else x
    return(list(values = values, unit = unit, level = level))
  }
  list(values = own_numbers(x, name), unit = unit)
}

# What a class says itself that its numbers are.
own_numbers <- function(x, name) {
  converts <- if (isS4(x)) {
    !is.null(unit_of(x)) && requireNamespace("lubridate", quietly = TRUE)
  } else {
    has_own_numbers(oldClass(x))
  }
  values <- if (converts) tryCatch(as.double(x), error = function(e) NULL)
  if (length(values) != length(x) || !is.double(values)) {
    fail(
      "column '", name, "' has the class '", class(x)[1L], "', which wynn ",
      "cannot read; convert it to plain numbers or a factor"
    )
  }
  as.vector(unclass(values))
}

# Seconds per unit, for instants and for durations.
time_units <- list(
  c(dates = 86400, times = 1),
  c(secs = 1, mins = 60, hours = 3600, days = 86400, weeks = 604800)
)

unit_of <- function(x) {
  if (!is.object(x)) {
    return(NULL)
  }
  units <- c(
    Date = "dates", POSIXct = "times", ITime = "secs", Duration = "secs",
    Period = "secs", Interval = "secs"
  )
  if (inherits(x, c("difftime", "units"))) {
    return(paste(format(attr(x, "units", exact = TRUE)), collapse = " "))
  }
  found <- intersect(class(x), names(units))
  if (length(found) > 0L) units[[found[1L]]]
}

# Plain numbers are taken to be in the fit's unit already.
in_unit <- function(column, unit, name) {
  if (is.null(column$unit) || identical(column$unit, unit)) {
    return(column$values)
  }
  for (seconds in time_units) {
    if (column$unit %in% names(seconds) && unit %in% names(seconds)) {
      return(column$values * seconds[[column$unit]] / seconds[[unit]])
    }
  }
  fail(
    "column '", name, "' holds ", column$unit, " but held ",
    if (is.na(unit)) "plain numbers" else unit, " before; give it one type"
  )
}

# What haven and foreign keep of an SPSS or Stata variable.
with_annotations <- function(column, x, na) {
  given <- attributes(x)
  if (is.character(given[["label"]]) && length(given[["label"]]) == 1L) {
    column$title <- label_text(unname(given[["label"]]))
  }
  captions <- c(given[["labels"]], given[["value.labels"]])
  if (!is.null(names(captions)) && is.atomic(captions) && !is.factor(x)) {
    captions <- captions[!is.na(captions)]
    names(captions) <- label_text(names(captions))
    column$value_labels <- captions
    na <- join_na(na, column_na(labelled_as_missing(column$value_labels, na)))
  }
  if (!is.factor(x) && any(c("na_values", "na_range") %in% names(given))) {
    na <- join_na(na, column_na(given[["na_values"]], given[["na_range"]]))
  }
  column$na <- na
  column
}

# Numbers as labels that the core reads back exactly.
number_labels <- function(values) {
  labels <- sprintf("%.15g", values)
  inexact <- which(suppressWarnings(as.double(labels)) != values)
  labels[inexact] <- sprintf("%.17g", values[inexact])
  replace(labels, is.na(values), "")
}

with_labels <- function(column) {
  if (is.null(column$labels)) {
    distinct <- unique(column$values)
    column$codes <- match(column$values, distinct)
    column$labels <- number_labels(distinct)
    column$kind <- "numbers"
    column$values <- NULL
  }
  column
}
