#ifndef WYNN_R_INTEGER64_H
#define WYNN_R_INTEGER64_H

#define R_NO_REMAP
#include <Rinternals.h>

/* A vector of bit64's class as doubles, or as text if doubles cannot hold it exactly. */
SEXP read_integer64(SEXP x);

#endif
