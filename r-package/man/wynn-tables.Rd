\name{wynn-tables}
\alias{wynn-tables}
\title{How wynn reads a table}
\description{
Every function reads columns by the same rules. A column gives the result of the
plain numbers that it stands for, or an error that names it and the cause.
}
\section{Types}{
Numbers, logicals, \code{integer64} and the classes of the package Matrix are
read as numbers. So are dates, times and durations; a fit keeps their unit and
converts new rows to it. Another class is read through its own \code{as.double}
method, and is an error if it has none.

Tables, record batches and arrays of the package arrow are read as the data
frames and vectors that they convert to. Collect a data set or a query first.

SPSS and Stata columns from haven or foreign are their codes, without those that
are declared missing. Their value and variable labels are shown in summaries,
tidy tables and plots.
}
\section{Text and factors}{
Labels that are all numbers are read as numbers, with any spaces around them,
and with decimal commas or thousands separators unless these are ambiguous. So
are labels that start with their number, as \code{"5 - Very much"} does. Labels
that differ, such as \code{"042"} and \code{"0042"}, are different categories.

Other factors follow the order of their levels, with a warning if that order is
needed, is alphabetical and is not declared with \code{ordered}. Other text has
no order unless it has only two labels, or \code{order} gives one. An order
without a column name applies to each column that has most of its labels in it,
and any other label in that column is then an error.

A warning names labels that differ only by case, spaces, a full stop or Unicode
form, and labels such as \code{"N/A"} among answers.
}
\section{Missing cells}{
\code{NA} and blank text are missing, and so is whatever is listed in
\code{na_values}. A number there also matches text that spells it or starts with
it, and a label also matches a value label of SPSS or Stata.
}
\section{Arguments by column}{
An argument that is given by column name may name only some columns. The others
take the entry without a name, if there is one, and otherwise the default. In
\code{na_values} the entries without a name hold for all columns.

The level \code{"auto"} makes ordered factors ordinal; other factors, logicals
and text nominal; and numbers ordinal if they are whole with at most 20 values,
and otherwise numeric.
}
\examples{
agree <- c("Disagree", "Neutral", "Agree")
survey <- data.frame(
  q1 = c(agree, "Don't know")[c(1, 2, 3, 3, 4, 1, 2, 3, 1, 2)],
  q2 = agree[c(1, 1, 3, 2, 2, 2, 3, 3, 1, 2)],
  visits = c(0, 2, 5, 99, 1, 1, 3, 4, 0, 2)
)
fit <- principals(
  survey, 1, levels = c(visits = "numeric"), missing = "passive",
  order = agree, na_values = list("Don't know", visits = 99)
)
fit$quantifications$q1
}
