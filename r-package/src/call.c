/* The one entry into libwynn from R. No R error or interrupt may jump across the core's frames. */
#include "coded.h"
#include "columns.h"
#include "lazy.h"
#include "library.h"
#include "matrices.h"
#include "values.h"

#include <R_ext/Rdynload.h>
#include <R_ext/Utils.h>
#include <string.h>

typedef struct {
    SEXP listener;
    /* A protected list, whose one entry is the error that stopped the call, or NULL. */
    SEXP failure;
    const char *stage;
    double done, total;
} report;

static SEXP deliver(void *context) {
    report *news = context;
    R_CheckUserInterrupt();
    if (!Rf_isNull(news->listener)) {
        SEXP stage = PROTECT(Rf_mkString(news->stage));
        SEXP done = PROTECT(Rf_ScalarReal(news->done));
        SEXP total = PROTECT(Rf_ScalarReal(news->total));
        Rf_eval(PROTECT(Rf_lang4(news->listener, stage, done, total)), R_GlobalEnv);
        UNPROTECT(4);
    }
    return R_NilValue;
}

static SEXP keep_error(SEXP condition, void *context) {
    return SET_VECTOR_ELT(((report *)context)->failure, 0, condition);
}

/* A time limit or the listener raises an error. Only an interrupt jumps further. */
static void deliver_keeping_errors(void *news) {
    R_tryCatchError(deliver, news, keep_error, news);
}

static int on_progress(void *context, const char *stage, int64_t done, int64_t total) {
    report *news = context;
    news->stage = stage;
    news->done = (double)done;
    news->total = (double)total;
    return !R_ToplevelExec(deliver_keeping_errors, news) ||
           !Rf_isNull(VECTOR_ELT(news->failure, 0));
}

static SEXP convert_result(void *result) {
    return value_to_r(result);
}

static void release_result(void *result) {
    free_result(result);
}

static wynn_value argument_from_r(const char *name, SEXP argument) {
    int is_table = TYPEOF(argument) == VECSXP && name && strcmp(name, "data") == 0;
    return is_table ? table_from_r(name, argument) : value_from_r(name, argument);
}

/* Returns list(status, result or message, outputs). Shapes names the output matrices to make. */
static SEXP call_function(SEXP name, SEXP arguments, SEXP shapes, SEXP listener) {
    wynn_function *function = find_solver(CHAR(Rf_asChar(name)));

    R_xlen_t count = 0, given = Rf_xlength(arguments), wanted = Rf_xlength(shapes);
    wynn_value *values = (wynn_value *)R_alloc(given + wanted, sizeof(wynn_value));
    for (R_xlen_t i = 0; i < given; i++) {
        if (!Rf_isNull(VECTOR_ELT(arguments, i))) {
            values[count++] = argument_from_r(entry_name(arguments, i), VECTOR_ELT(arguments, i));
        }
    }

    SEXP answer = PROTECT(Rf_allocVector(VECSXP, 3));
    SEXP outputs = SET_VECTOR_ELT(answer, 2, Rf_allocVector(VECSXP, wanted));
    Rf_setAttrib(outputs, R_NamesSymbol, Rf_getAttrib(shapes, R_NamesSymbol));
    for (R_xlen_t i = 0; i < wanted; i++) {
        /* A shape is list(rows, columns, dimnames). Naming it later in R would copy it. */
        SEXP shape = VECTOR_ELT(shapes, i);
        int rows = Rf_asInteger(VECTOR_ELT(shape, 0)), columns = Rf_asInteger(VECTOR_ELT(shape, 1));
        SEXP output = SET_VECTOR_ELT(outputs, i, allocate_matrix(rows, columns));
        Rf_setAttrib(output, R_DimNamesSymbol, VECTOR_ELT(shape, 2));
        values[count++] = wynn_output(entry_name(shapes, i), REAL(output), rows, columns);
    }

    report news = {.listener = listener, .failure = PROTECT(Rf_allocVector(VECSXP, 1))};
    wynn_progress progress = {on_progress, &news};
    wynn_value *result;
    wynn_status status = function(values, count, &progress, &result);
    SEXP failure = VECTOR_ELT(news.failure, 0);
    if (!Rf_isNull(failure)) {
        free_result(result);
        Rf_eval(PROTECT(Rf_lang2(Rf_install("stop"), failure)), R_BaseEnv);
    }
    SET_VECTOR_ELT(answer, 1,
                   status == WYNN_OK
                       ? R_ExecWithCleanup(convert_result, result, release_result, result)
                       : Rf_ScalarString(Rf_mkCharCE(last_error(), CE_UTF8)));
    SET_VECTOR_ELT(answer, 0, Rf_ScalarInteger(status));
    UNPROTECT(2);
    return answer;
}

/* By way of void (*)(void), the one function type that casts to any other without a warning. */
#define METHOD(name, count)                                                                        \
    { #name, (DL_FUNC)(void (*)(void))name, count }

void R_init_wynn(DllInfo *dll) {
    static const R_CallMethodDef methods[] = {
        METHOD(open_library, 2), METHOD(call_function, 4),  METHOD(bind_columns, 1),
        METHOD(lazy_matrix, 3),  METHOD(read_integer64, 1), METHOD(used_codes, 2),
        METHOD(is_ascii, 1),     METHOD(coded_column, 2),   {NULL, NULL, 0}};
    R_registerRoutines(dll, NULL, methods, NULL, NULL);
    register_coded_column(dll);
    register_lazy_matrix(dll);
    R_useDynamicSymbols(dll, FALSE);
}
