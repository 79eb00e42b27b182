/* A valid call of every solver function, with nearly all its arguments. The last is threads. */
#ifndef WYNN_TEST_CALLS_H
#define WYNN_TEST_CALLS_H

#include "support.h"

enum { MOST_ARGUMENTS = 24, CALLS = 28 };

typedef struct {
    const char *name;
    wynn_function *function;
    int64_t count;
    wynn_value arguments[MOST_ARGUMENTS];
} test_call;

/* Fills calls for data of this size. Their memory lasts as long as the process. */
void make_calls(int rows, int columns, test_call calls[CALLS]);

/* Runs a call, and sums up its results and outputs in one number. Counts of steps are left out. */
double run_call(const test_call *call);

#endif
