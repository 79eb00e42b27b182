/* The exported functions. They forward to the core and hold no statistics. */
#define _POSIX_C_SOURCE 200809L
#include "loader.h"

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static _Thread_local char last_error[1024];
static _Atomic(char *) host_library;

static wynn_status forward(const char *symbol, const wynn_value *arguments, int64_t count,
                           const wynn_progress *progress, wynn_value **result) {
    if (!result) {
        snprintf(last_error, sizeof last_error,
                 "result is a null pointer; pass the address of a wynn_value pointer");
        return WYNN_INVALID_ARGUMENT;
    }
    *result = NULL;
    core_call call = {arguments,    count,      progress,          result,
                      host_library, last_error, sizeof last_error, NULL};
    return call_core(symbol, &call);
}

#define WYNN_FUNCTION(name)                                                                        \
    wynn_status wynn_##name(const wynn_value *arguments, int64_t count,                            \
                            const wynn_progress *progress, wynn_value **result) {                  \
        return forward("wynn_core_" #name, arguments, count, progress, result);                    \
    }
#include "functions.inc"

const char *wynn_last_error(void) {
    return last_error;
}

const wynn_value *wynn_find(const wynn_value *list, const char *name) {
    if (!list || !name || list->kind != WYNN_LIST || !list->data) {
        return NULL;
    }
    const wynn_value *entries = list->data;
    for (int64_t i = 0; i < list->rows; i++) {
        if (entries[i].name && strcmp(entries[i].name, name) == 0) {
            return &entries[i];
        }
    }
    return NULL;
}

void wynn_free(wynn_value *result) {
    free(result);
}

/* The first suggestion stands: another thread may be reading it. */
void wynn_suggest_blas(const char *path) {
    char *none = NULL, *copy = path ? strdup(path) : NULL;
    if (!atomic_compare_exchange_strong(&host_library, &none, copy)) {
        free(copy);
    }
}
