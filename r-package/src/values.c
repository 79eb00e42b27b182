#include "values.h"

#include <R_ext/Altrep.h>
#include <Rversion.h>
#include <string.h>

const char *entry_name(SEXP list, R_xlen_t index) {
    SEXP names = Rf_getAttrib(list, R_NamesSymbol);
    return Rf_isNull(names) ? NULL : Rf_translateCharUTF8(STRING_ELT(names, index));
}

/* R drops or sets the attributes of a long vector by wrapping it. Since 4.6 it copies the vector
 * when the wrapper is asked for its entries, even to read them. */
static SEXP unwrapped(SEXP vector) {
#if R_VERSION >= R_Version(4, 6, 0)
    const char *wrapper = Rf_isReal(vector) ? "wrap_real" : "wrap_integer";
    if (ALTREP(vector) && R_altrep_class_name(vector) == Rf_install(wrapper) &&
        TYPEOF(R_altrep_data1(vector)) == TYPEOF(vector)) {
        return unwrapped(R_altrep_data1(vector));
    }
#endif
    return vector;
}

const int *integers_of(SEXP vector) {
    return INTEGER_RO(unwrapped(vector));
}

static const double *doubles_of(SEXP vector) {
    return REAL_RO(unwrapped(vector));
}

wynn_value value_from_r(const char *name, SEXP object) {
    R_xlen_t length = Rf_xlength(object);
    switch (TYPEOF(object)) {
    case REALSXP:
        return Rf_isMatrix(object)
                   ? wynn_matrix(name, doubles_of(object), Rf_nrows(object), Rf_ncols(object))
                   : wynn_vector(name, doubles_of(object), length);
    case CPLXSXP:
        return wynn_complex(name, (const double *)COMPLEX_RO(object), Rf_nrows(object),
                            Rf_ncols(object));
    case INTSXP:
        return wynn_integers(name, integers_of(object), length);
    case LGLSXP:
        return wynn_integers(name, LOGICAL_RO(object), length);
    case STRSXP:
    case VECSXP:
        break;
    default:
        Rf_error("%s cannot be of type '%s'; give numbers or text", name ? name : "an entry",
                 Rf_type2char(TYPEOF(object)));
    }

    wynn_value *entries = (wynn_value *)R_alloc(length, sizeof(wynn_value));
    for (R_xlen_t i = 0; i < length; i++) {
        entries[i] = Rf_isString(object)
                         ? wynn_text(name, Rf_translateCharUTF8(STRING_ELT(object, i)))
                         : value_from_r(entry_name(object, i), VECTOR_ELT(object, i));
    }
    return Rf_isString(object) && length == 1 ? entries[0] : wynn_list(name, entries, length);
}

static SEXP list_to_r(const wynn_value *entries, R_xlen_t length) {
    SEXP list = PROTECT(Rf_allocVector(VECSXP, length));
    for (R_xlen_t i = 0; i < length; i++) {
        SET_VECTOR_ELT(list, i, value_to_r(&entries[i]));
    }
    if (length > 0 && entries[0].name) {
        SEXP names = PROTECT(Rf_allocVector(STRSXP, length));
        for (R_xlen_t i = 0; i < length; i++) {
            SET_STRING_ELT(names, i, Rf_mkCharCE(entries[i].name, CE_UTF8));
        }
        Rf_setAttrib(list, R_NamesSymbol, names);
        UNPROTECT(1);
    }
    UNPROTECT(1);
    return list;
}

SEXP value_to_r(const wynn_value *value) {
    switch (value->kind) {
    case WYNN_NUMBER:
        return Rf_ScalarReal(value->number);
    case WYNN_TEXT:
        return Rf_ScalarString(Rf_mkCharCE(value->data, CE_UTF8));
    case WYNN_LIST:
        return list_to_r(value->data, value->rows);
    default:
        break;
    }

    int is_complex = value->kind == WYNN_COMPLEX;
    SEXP numbers =
        value->kind == WYNN_VECTOR
            ? Rf_allocVector(REALSXP, value->rows)
            : Rf_allocMatrix(is_complex ? CPLXSXP : REALSXP, (int)value->rows, (int)value->columns);
    if (XLENGTH(numbers) > 0) {
        memcpy(is_complex ? (void *)COMPLEX(numbers) : (void *)REAL(numbers), value->data,
               XLENGTH(numbers) * (is_complex ? sizeof(Rcomplex) : sizeof(double)));
    }
    return numbers;
}
