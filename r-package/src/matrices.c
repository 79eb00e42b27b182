#define _GNU_SOURCE
#include "matrices.h"

#include <stdint.h>
#include <string.h>
#ifdef __linux__
#include <sys/mman.h>
#endif

SEXP allocate_matrix(int rows, int columns) {
    SEXP matrix = Rf_allocMatrix(REALSXP, rows, columns);

#ifdef MADV_HUGEPAGE
    /* One fault per huge page replaces 512. It is only advice, so failure does not matter. */
    const uintptr_t page = 2 << 20, address = (uintptr_t)REAL(matrix);
    uintptr_t start = (address + page - 1) / page * page;
    uintptr_t end = (address + XLENGTH(matrix) * sizeof(double)) / page * page;
    if (end > start) {
        madvise((void *)start, end - start, MADV_HUGEPAGE);
    }
#endif
    return matrix;
}

SEXP bind_columns(SEXP columns) {
    int rows = Rf_length(VECTOR_ELT(columns, 0)), count = Rf_length(columns);
    SEXP matrix = PROTECT(allocate_matrix(rows, count));
    for (int j = 0; j < count && rows > 0; j++) {
        SEXP column = VECTOR_ELT(columns, j);
        double *destination = REAL(matrix) + (R_xlen_t)j * rows;
        if (Rf_length(column) != rows) {
            Rf_error("column %d differs in length from the first; give a valid data frame", j + 1);
        }
        if (Rf_isReal(column)) {
            memcpy(destination, REAL_RO(column), rows * sizeof(double));
            continue;
        }
        const int *cells = INTEGER_RO(column), missing = NA_INTEGER;
        for (int i = 0; i < rows; i++) {
            destination[i] = cells[i] == missing ? NA_REAL : cells[i];
        }
    }
    SEXP names = PROTECT(Rf_allocVector(VECSXP, 2));
    SET_VECTOR_ELT(names, 1, Rf_getAttrib(columns, R_NamesSymbol));
    Rf_setAttrib(matrix, R_DimNamesSymbol, names);
    UNPROTECT(2);
    return matrix;
}
