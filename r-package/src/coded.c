/* An ALTREP vector. data1 is list(codes, numbers), and data2 the entries once R has needed them. It
 * has no serialised state, so saveRDS stores an ordinary vector. */
#include "coded.h"

#include <R_ext/Altrep.h>
#include <R_ext/Arith.h>

static R_altrep_class_t coded_class;

static SEXP codes_of(SEXP x) {
    return VECTOR_ELT(R_altrep_data1(x), 0);
}

static SEXP numbers_of(SEXP x) {
    return VECTOR_ELT(R_altrep_data1(x), 1);
}

static R_xlen_t coded_length(SEXP x) {
    return XLENGTH(codes_of(x));
}

static const void *entries_if_computed(SEXP x) {
    return Rf_isNull(R_altrep_data2(x)) ? NULL : INTEGER(R_altrep_data2(x));
}

static void *entries(SEXP x, Rboolean writable) {
    (void)writable;
    if (Rf_isNull(R_altrep_data2(x))) {
        R_xlen_t rows = coded_length(x), count = XLENGTH(numbers_of(x));
        const int *codes = integers_of(codes_of(x));
        const double *numbers = REAL_RO(numbers_of(x));
        R_set_altrep_data2(x, Rf_allocVector(INTSXP, rows));
        int *cells = INTEGER(R_altrep_data2(x));
        for (R_xlen_t i = 0; i < rows; i++) {
            int is_known = codes[i] >= 1 && codes[i] <= count && !ISNAN(numbers[codes[i] - 1]);
            cells[i] = is_known ? (int)numbers[codes[i] - 1] : NA_INTEGER;
        }
    }
    return INTEGER(R_altrep_data2(x));
}

void register_coded_column(DllInfo *dll) {
    coded_class = R_make_altinteger_class("coded_column", "wynn", dll);
    R_set_altrep_Length_method(coded_class, coded_length);
    R_set_altvec_Dataptr_method(coded_class, entries);
    R_set_altvec_Dataptr_or_null_method(coded_class, entries_if_computed);
}

SEXP coded_column(SEXP codes, SEXP numbers) {
    SEXP parts = PROTECT(Rf_allocVector(VECSXP, 2));
    SET_VECTOR_ELT(parts, 0, codes);
    SET_VECTOR_ELT(parts, 1, numbers);
    SEXP column = R_new_altrep(coded_class, parts, R_NilValue);
    UNPROTECT(1);
    return column;
}

static wynn_value column_from_r(const char *name, SEXP column) {
    if (!R_altrep_inherits(column, coded_class) || entries_if_computed(column)) {
        return value_from_r(name, column);
    }
    wynn_value *parts = (wynn_value *)R_alloc(3, sizeof(wynn_value));
    parts[0] = value_from_r("codes", codes_of(column));
    parts[1] = value_from_r("values", numbers_of(column));
    parts[2] = wynn_number("first_code", 1);
    return wynn_list(name, parts, 3);
}

wynn_value table_from_r(const char *name, SEXP columns) {
    R_xlen_t count = XLENGTH(columns);
    wynn_value *values = (wynn_value *)R_alloc(count, sizeof(wynn_value));
    for (R_xlen_t j = 0; j < count; j++) {
        values[j] = column_from_r(entry_name(columns, j), VECTOR_ELT(columns, j));
    }
    return wynn_list(name, values, count);
}
