#ifndef WYNN_R_LAZY_H
#define WYNN_R_LAZY_H

#include "matrices.h"

#include <R_ext/Rdynload.h>

void register_lazy_matrix(DllInfo *dll);

/* A double matrix whose entries come from compute() when they are first used. */
SEXP lazy_matrix(SEXP dim, SEXP dimnames, SEXP compute);

#endif
