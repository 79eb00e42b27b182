/* A factor as the numbers that its labels stand for, which the core can read without a copy. */
#ifndef WYNN_R_CODED_H
#define WYNN_R_CODED_H

#include "values.h"

#include <R_ext/Rdynload.h>

void register_coded_column(DllInfo *dll);

/* The integers numbers[codes], where numbers are whole doubles or NA. */
SEXP coded_column(SEXP codes, SEXP numbers);

/* Like value_from_r for a list of columns, but one of the above stays coded. */
wynn_value table_from_r(const char *name, SEXP columns);

#endif
