#ifndef WYNN_TEST_SUPPORT_H
#define WYNN_TEST_SUPPORT_H

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wynn.h>

#define COUNT(array) ((int64_t)(sizeof(array) / sizeof((array)[0])))

#define CHECK(condition)                                                                           \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            fprintf(stderr, "%s:%d: %s (last error: %s)\n", __FILE__, __LINE__, #condition,        \
                    wynn_last_error());                                                            \
            exit(1);                                                                               \
        }                                                                                          \
    } while (0)

/* A progress callback that cancels once the int that it is given has counted down past zero. */
static inline int cancel_after(void *reports, const char *stage, int64_t done, int64_t total) {
    CHECK(stage && done <= total);
    return --*(int *)reports < 0;
}

/* Five-point items that share one factor, the same on every run. */
static inline double *make_items(int rows, int columns) {
    double *items = malloc(sizeof(double) * (size_t)rows * (size_t)columns);
    uint32_t state = 1;
    for (int i = 0; i < rows * columns; i++) {
        state = state * 1664525 + 1013904223;
        items[i] = 1 + i % rows % 3 + (state >> 16) % 3;
    }
    return items;
}

#endif
