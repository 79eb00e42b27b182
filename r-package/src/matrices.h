/* Matrices with a row per case, where first touching the memory is most of the cost. */
#ifndef WYNN_R_MATRICES_H
#define WYNN_R_MATRICES_H

#define R_NO_REMAP
#include <Rinternals.h>

SEXP allocate_matrix(int rows, int columns);

/* A named list of integer or double vectors of one length, as a matrix of doubles. */
SEXP bind_columns(SEXP columns);

#endif
