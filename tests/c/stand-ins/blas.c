#include "stand_in.h"

#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>

static atomic_int call_counts[2];

#ifdef ACCELERATE
#include <pthread.h>

static _Thread_local int is_single_threaded;
static int is_forked;

static void note_fork(void) {
    is_forked = 1;
}

__attribute__((constructor)) static void watch_forks(void) {
    pthread_atfork(NULL, NULL, note_fork);
}

void appleblas_dgeadd(void) {}

/* The LAPACK of 2009, which wynn must pass over. */
void old_dsyevd(void) __asm__("dsyevd_");
void old_dsyevd(void) {
    abort();
}

#if ACCELERATE >= 15
int BLASGetThreading(void) {
    return is_single_threaded;
}

int BLASSetThreading(int mode) {
    is_single_threaded = mode;
    return 0;
}
#endif
#endif

#ifdef REFERENCE
double dcabs1_(const double *z) {
    return fabs(z[0]) + fabs(z[1]);
}
#endif

void note_call(int routine) {
#ifdef ACCELERATE
    if (is_forked && !is_single_threaded) {
        abort();
    }
#endif
    call_counts[routine]++;
}

int calls_of(int routine) {
    return call_counts[routine];
}

static double entry(const char *form, const double *matrix, int stride, int row, int column) {
    return *form == 'N' ? matrix[row + (size_t)column * stride]
                        : matrix[column + (size_t)row * stride];
}

void dgemm_(const char *left_form, const char *right_form, const int *m, const int *n, const int *k,
            const double *alpha, const double *a, const int *lda, const double *b, const int *ldb,
            const double *beta, double *c, const int *ldc) {
    note_call(0);
    for (int j = 0; j < *n; j++) {
        for (int i = 0; i < *m; i++) {
            double sum = 0, *cell = &c[i + (size_t)j * *ldc];
            for (int l = 0; l < *k; l++) {
                sum += entry(left_form, a, *lda, i, l) * entry(right_form, b, *ldb, l, j);
            }
            *cell = *alpha * sum + (*beta == 0 ? 0 : *beta * *cell);
        }
    }
}
