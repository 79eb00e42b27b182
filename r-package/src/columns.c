#include "columns.h"
#include "values.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

/* bit64 keeps each integer in the bits of a double, and need not be loaded for one to arrive. */
static int64_t entry(const double *cells, R_xlen_t i) {
    int64_t whole;
    memcpy(&whole, cells + i, sizeof whole);
    return whole;
}

static SEXP as_text(const double *cells, R_xlen_t length) {
    SEXP texts = PROTECT(Rf_allocVector(STRSXP, length));
    for (R_xlen_t i = 0; i < length; i++) {
        char digits[24];
        snprintf(digits, sizeof digits, "%" PRId64, entry(cells, i));
        SET_STRING_ELT(texts, i, entry(cells, i) == INT64_MIN ? NA_STRING : Rf_mkChar(digits));
    }
    UNPROTECT(1);
    return texts;
}

SEXP read_integer64(SEXP x) {
    const int64_t exact = INT64_C(1) << 53;
    const double *cells = REAL_RO(x);
    R_xlen_t length = XLENGTH(x);
    for (R_xlen_t i = 0; i < length; i++) {
        int64_t whole = entry(cells, i);
        if (whole != INT64_MIN && (whole >= exact || whole <= -exact)) {
            return as_text(cells, length);
        }
    }
    SEXP numbers = Rf_allocVector(REALSXP, length);
    for (R_xlen_t i = 0; i < length; i++) {
        REAL(numbers)[i] = entry(cells, i) == INT64_MIN ? NA_REAL : (double)entry(cells, i);
    }
    return numbers;
}

SEXP used_codes(SEXP codes, SEXP count) {
    int labels = Rf_asInteger(count), unseen = labels;
    SEXP flags = PROTECT(Rf_allocVector(LGLSXP, labels));
    int *used = LOGICAL(flags);
    for (int k = 0; k < labels; k++) {
        used[k] = 0;
    }
    const int *cells = integers_of(codes);
    for (R_xlen_t i = 0, rows = XLENGTH(codes); i < rows && unseen > 0; i++) {
        if (cells[i] >= 1 && cells[i] <= labels && !used[cells[i] - 1]) {
            used[cells[i] - 1] = 1;
            unseen--;
        }
    }
    UNPROTECT(1);
    return flags;
}

SEXP is_ascii(SEXP texts) {
    for (R_xlen_t i = 0; i < XLENGTH(texts); i++) {
        for (const char *next = CHAR(STRING_ELT(texts, i)); *next; next++) {
            if (*next & 0x80) {
                return Rf_ScalarLogical(FALSE);
            }
        }
    }
    return Rf_ScalarLogical(TRUE);
}
