/* A valid call of every solver function, with nearly all its arguments. The last is threads. */
#ifndef WYNN_TEST_CALLS_H
#define WYNN_TEST_CALLS_H

#include "support.h"

enum { MOST_ARGUMENTS = 24, MOST_CALLS = 64 };

typedef struct {
    const char *name;
    wynn_function *function;
    int64_t count;
    wynn_value arguments[MOST_ARGUMENTS];
} test_call;

extern int call_count;

/* Fills calls for data of this size, and sets call_count. Their memory lasts as long as the
 * process. It fails if a function of wynn.h has no call. */
void make_calls(int rows, int columns, test_call calls[MOST_CALLS]);

/* Runs a call, and sums up its results and outputs in one number. Counts of steps are left out. */
double run_call(const test_call *call);

#endif
