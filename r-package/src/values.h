/* Converts between R objects and wynn values. */
#ifndef WYNN_R_VALUES_H
#define WYNN_R_VALUES_H

#define R_NO_REMAP
#include <Rinternals.h>

#include "wynn.h"

/* A view of the object, valid until .Call returns. */
wynn_value value_from_r(const char *name, SEXP object);

/* The entries of an integer vector, to read in place. */
const int *integers_of(SEXP vector);

/* The name of a list's entry in UTF-8, or NULL. */
const char *entry_name(SEXP list, R_xlen_t index);

SEXP value_to_r(const wynn_value *value);

#endif
