fail <- function(...) {
  stop(..., call. = FALSE)
}

warn <- function(...) {
  warning(..., call. = FALSE)
}

quoted <- function(x, most = 5L) {
  shown <- paste0("'", utils::head(x, most), "'", collapse = ", ")
  if (length(x) > most) paste0(shown, ", ...") else shown
}

# Like match.arg() for each entry, with an error that names the argument.
match_choices <- function(value, choices, name) {
  index <- pmatch(as.character(value), choices, duplicates.ok = TRUE)
  if (length(index) == 0L || anyNA(index)) {
    fail(
      name, " is ", quoted(value[is.na(index)], 1L), "; give one of ",
      quoted(choices, Inf)
    )
  }
  choices[index]
}

match_choice <- function(value, choices, name) {
  if (length(value) != 1L) {
    fail(name, " must be one of ", quoted(choices, Inf))
  }
  match_choices(value, choices, name)
}

# The core's word for a rule that is given by that word or by its name here.
match_rule <- function(value, rules, name) {
  if (is.character(value) && length(value) == 1L && !is.na(rules[value])) {
    return(rules[[value]])
  }
  choice <- match_choice(value, unique(c(names(rules), rules)), name)
  if (choice %in% names(rules)) rules[[choice]] else choice
}

check_flags <- function(value, name) {
  if (!(is.logical(value) || is.numeric(value)) || !all(value %in% 0:1)) {
    fail(name, " must be TRUE or FALSE")
  }
  value == 1
}

check_flag <- function(value, name) {
  check_flags(if (length(value) == 1L) value, name)
}

check_numbers <- function(value, name) {
  if (!is.numeric(value) || anyNA(value)) {
    fail(name, " must be numeric, without missing values")
  }
  value
}

reject_dots <- function(...) {
  if (...length() > 0L) {
    given <- names(list(...))
    fail(
      "unknown argument ",
      if (any(nzchar(given))) quoted(given[nzchar(given)]) else "by position",
      "; see the help page, and give the later arguments by their full names"
    )
  }
}
