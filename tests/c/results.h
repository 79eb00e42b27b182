/* Calls that must succeed, and their results. */
#ifndef WYNN_TEST_RESULTS_H
#define WYNN_TEST_RESULTS_H

#include "support.h"

#define RUN(function, ...)                                                                         \
    run(function, (wynn_value[]){__VA_ARGS__}, COUNT(((wynn_value[]){__VA_ARGS__})))

static inline wynn_value *run(wynn_function *function, const wynn_value *arguments, int64_t count) {
    wynn_value *result;
    CHECK(function(arguments, count, NULL, &result) == WYNN_OK);
    return result;
}

static inline const double *numbers(const wynn_value *list, const char *name) {
    return wynn_find(list, name)->data;
}

#endif
