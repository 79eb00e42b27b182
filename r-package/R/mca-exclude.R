# The argument exclude of mca().

# The `codes` to exclude in each column, and for each of the `entries` the codes
# that it stands for in each column.
mca_exclusions <- function(exclude, table, roles) {
  if (length(exclude) == 0L) {
    return(list())
  }
  columns <- names(table$columns)
  given <- split_by_name(as.list(exclude), columns, "exclude")
  inactive <- given$columns[roles[given$columns] != "active"]
  if (length(inactive) > 0L) {
    fail(
      "exclude has ", quoted(columns[inactive]), ", which is supplementary; ",
      "name only active columns"
    )
  }
  texts <- lapply(c(given$own, given$shared), exclusion_texts)
  places <- c(
    as.list(given$columns),
    rep(list(which(roles == "active")), length(given$shared))
  )
  entries <- Map(function(text, at) {
    codes <- rep(list(double()), length(columns))
    codes[at] <- lapply(at, codes_named, text, table)
    list(text = text, codes = codes, column = if (length(at) == 1L) columns[at])
  }, unlist(texts), rep(places, lengths(texts)))
  codes <- lapply(seq_along(columns), function(j) {
    as.double(unlist(lapply(entries, function(entry) entry$codes[[j]])))
  })
  list(codes = codes, entries = entries)
}

exclusion_texts <- function(entry) {
  if (!is.null(entry) && !is.atomic(entry)) {
    fail("exclude must be labels or numbers, or a list of these by column")
  }
  texts <- if (is.numeric(entry)) number_labels(entry) else as_utf8(entry)
  replace(texts, is.na(entry), NA)
}

# What a label, a number or a row name of the results stands for in column j.
codes_named <- function(j, text, table) {
  name <- names(table$columns)[j]
  if (is.na(text) || text == paste0(name, ".NA")) {
    return(NaN)
  }
  if (startsWith(text, paste0(name, "_"))) {
    text <- c(text, substring(text, nchar(name) + 2L))
  }
  labels <- table$labels[[j]]
  captions <- table$reading$value_labels[[j]]
  are_numbers <- is.null(labels) || !is.null(attr(labels, "values"))
  codes <- as.double(c(
    label_values(labels)[labels %in% text], captions[names(captions) %in% text],
    if (are_numbers) suppressWarnings(as.double(text)),
    if (is.null(labels)) as.logical(text[text %in% c("TRUE", "FALSE")]),
    instants_named(text, table$reading$units[j])
  ))
  codes[!is.na(codes)]
}

instants_named <- function(text, unit) {
  seconds <- time_units[[1L]][unit]
  if (!is.na(seconds)) {
    as.double(as.POSIXct(text[length(text)], "UTC", optional = TRUE)) / seconds
  }
}

# An entry that names no category is a slip, unless it is NA.
check_exclusions <- function(exclusions, categories) {
  for (entry in exclusions$entries) {
    found <- unlist(Map(`%in%`, entry$codes, categories))
    if (!is.na(entry$text) && !any(found)) {
      fail(
        "exclude has '", entry$text, "', which is no category of ",
        if (is.null(entry$column)) "an active column" else quoted(entry$column),
        "; give labels as the data spell them, and NA for what is missing ",
        "or in na_values"
      )
    }
  }
}
