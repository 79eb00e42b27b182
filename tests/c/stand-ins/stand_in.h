/* A BLAS and a LAPACK with the two routines that wynn needs, written plainly. Built with
 * ACCELERATE they have the names of Apple's library, and with REFERENCE the mark of Netlib's. */
#ifndef WYNN_STAND_IN_H
#define WYNN_STAND_IN_H

#ifdef ACCELERATE
#define ROUTINE(name) __asm__(#name "$NEWLAPACK")
#else
#define ROUTINE(name)
#endif

void dgemm_(const char *left_form, const char *right_form, const int *m, const int *n, const int *k,
            const double *alpha, const double *a, const int *lda, const double *b, const int *ldb,
            const double *beta, double *c, const int *ldc) ROUTINE(dgemm);

void dsyevd_(const char *job, const char *triangle, const int *n, double *a, const int *lda,
             double *values, double *work, const int *work_length, int *integer_work,
             const int *integer_length, int *info) ROUTINE(dsyevd);

/* Counts a call of a routine: 0 is dgemm, and 1 is dsyevd. */
void note_call(int routine);
int calls_of(int routine);

#endif
