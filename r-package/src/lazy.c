/* An ALTREP vector. data1 is list(length, compute), and data2 the entries once they exist. It has
 * no serialised state, so saveRDS stores an ordinary matrix. */
#include "lazy.h"

#include <R_ext/Altrep.h>

static R_altrep_class_t lazy_class;

static R_xlen_t lazy_length(SEXP x) {
    return (R_xlen_t)REAL(VECTOR_ELT(R_altrep_data1(x), 0))[0];
}

static const void *entries_if_computed(SEXP x) {
    return Rf_isNull(R_altrep_data2(x)) ? NULL : REAL(R_altrep_data2(x));
}

static void *entries(SEXP x, Rboolean writable) {
    (void)writable;
    if (Rf_isNull(R_altrep_data2(x))) {
        SEXP call = PROTECT(Rf_lang1(VECTOR_ELT(R_altrep_data1(x), 1)));
        SEXP values = PROTECT(Rf_eval(call, R_BaseEnv));
        if (!Rf_isReal(values) || XLENGTH(values) != lazy_length(x)) {
            Rf_error("the data changed size after the fit; fit again");
        }
        R_set_altrep_data2(x, values);
        SET_VECTOR_ELT(R_altrep_data1(x), 1, R_NilValue);
        UNPROTECT(2);
    }
    return REAL(R_altrep_data2(x));
}

void register_lazy_matrix(DllInfo *dll) {
    lazy_class = R_make_altreal_class("lazy_matrix", "wynn", dll);
    R_set_altrep_Length_method(lazy_class, lazy_length);
    R_set_altvec_Dataptr_method(lazy_class, entries);
    R_set_altvec_Dataptr_or_null_method(lazy_class, entries_if_computed);
}

SEXP lazy_matrix(SEXP dim, SEXP dimnames, SEXP compute) {
    SEXP recipe = PROTECT(Rf_allocVector(VECSXP, 2));
    SET_VECTOR_ELT(recipe, 0, Rf_ScalarReal((double)INTEGER(dim)[0] * INTEGER(dim)[1]));
    SET_VECTOR_ELT(recipe, 1, compute);
    SEXP matrix = PROTECT(R_new_altrep(lazy_class, recipe, R_NilValue));
    Rf_setAttrib(matrix, R_DimSymbol, dim);
    Rf_setAttrib(matrix, R_DimNamesSymbol, dimnames);
    UNPROTECT(2);
    return matrix;
}
