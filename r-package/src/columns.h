/* The passes over a column that R would make slowly, or with a copy. */
#ifndef WYNN_R_COLUMNS_H
#define WYNN_R_COLUMNS_H

#define R_NO_REMAP
#include <Rinternals.h>

/* A vector of bit64's class as doubles, or as text if doubles cannot hold it exactly. */
SEXP read_integer64(SEXP x);

/* For each of the integers 1 to count, whether it is among the codes. */
SEXP used_codes(SEXP codes, SEXP count);

SEXP is_ascii(SEXP texts);

#endif
