/* Stands in for R around the glue's library.c, since no R for Windows is at hand. It reads two
 * lines of UTF-8, the path of libwynn and the host's BLAS, and prints what wynn then runs on. */
#include "library.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Here a SEXP is just a string. */
SEXP R_NilValue;

SEXP Rf_asChar(SEXP text) {
    return text;
}

const char *Rf_translateCharUTF8(SEXP text) {
    return (const char *)text;
}

char *R_alloc(size_t count, int size) {
    return calloc(count, size);
}

void Rf_error(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vprintf(format, arguments);
    exit(1);
}

static SEXP read_line(char *line, int size) {
    if (!fgets(line, size, stdin)) {
        Rf_error("a line is missing");
    }
    line[strcspn(line, "\r\n")] = '\0';
    return (SEXP)line;
}

static const wynn_value *field(const wynn_value *list, const char *name) {
    const wynn_value *entry = list->data;
    while (strcmp(entry->name, name) != 0) {
        entry++;
    }
    return entry;
}

static wynn_value *call(const char *name, const wynn_value *arguments, int count) {
    wynn_value *result;
    if (find_solver(name)(arguments, count, NULL, &result) != WYNN_OK) {
        Rf_error("%s", last_error());
    }
    return result;
}

int main(void) {
    static char path[4096], host_blas[4096];
    read_line(path, sizeof path);
    open_library((SEXP)path, read_line(host_blas, sizeof host_blas));

    /* One correlation r gives the eigenvalue 1 + r. Here r is 0.8. */
    double data[] = {1, 2, 3, 4, 1, 3, 2, 4};
    wynn_value arguments[] = {wynn_matrix("data", data, 4, 2), wynn_number("ndim", 1),
                              wynn_text("levels", "numeric")};
    wynn_value *fit = call("wynn_nlpca_fit", arguments, 3), *info = call("wynn_info", NULL, 0);
    printf("%.9f on %s\n", *(const double *)field(fit, "eigenvalues")->data,
           (const char *)field(info, "provider_details")->data);
    free_result(fit);
    free_result(info);
    return 0;
}
