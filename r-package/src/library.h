/* libwynn, opened by its path and not linked, so that no other copy in this process can stand in.
 */
#ifndef WYNN_R_LIBRARY_H
#define WYNN_R_LIBRARY_H

#include "wynn.h"

#define R_NO_REMAP
#include <Rinternals.h>

/* Opens libwynn, and offers it the libraries that host_blas lists. */
SEXP open_library(SEXP path, SEXP host_blas);

wynn_function *find_solver(const char *name);
const char *last_error(void);
void free_result(wynn_value *result);

#endif
