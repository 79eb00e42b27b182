/* dsyevd by Jacobi's rotations. */
#include "stand_in.h"

#include <math.h>
#include <stdlib.h>

static void rotate(double *x, double *y, int count, int step, double cosine, double sine) {
    for (int i = 0; i < count * step; i += step) {
        double first = x[i];
        x[i] = cosine * first - sine * y[i];
        y[i] = sine * first + cosine * y[i];
    }
}

/* Zeroes each entry off the diagonal once. Returns whether any was large enough to matter. */
static int sweep(int n, double *matrix, double *vectors, double negligible) {
    int has_rotated = 0;
    for (int q = 1; q < n; q++) {
        for (int p = 0; p < q; p++) {
            if (fabs(matrix[p + q * n]) > negligible) {
                double gap = matrix[q + q * n] - matrix[p + p * n];
                double angle = atan(2 * matrix[p + q * n] / gap) / 2;
                rotate(matrix + p * n, matrix + q * n, n, 1, cos(angle), sin(angle));
                rotate(matrix + p, matrix + q, n, n, cos(angle), sin(angle));
                rotate(vectors + p * n, vectors + q * n, n, 1, cos(angle), sin(angle));
                has_rotated = 1;
            }
        }
    }
    return has_rotated;
}

void dsyevd_(const char *job, const char *triangle, const int *order, double *a, const int *lda,
             double *values, double *work, const int *work_length, int *integer_work,
             const int *integer_length, int *info) {
    (void)job, (void)work, (void)work_length, (void)integer_work, (void)integer_length;
    note_call(1);
    int n = *order;
    double *matrix = calloc(2 * (size_t)n * n, sizeof(double)), *vectors = matrix + n * n;
    double largest = 0;
    for (int j = 0; j < n; j++) {
        for (int i = 0; i < n; i++) {
            matrix[i + j * n] = (*triangle == 'U') == (i < j) ? a[i + j * *lda] : a[j + i * *lda];
            largest = fmax(largest, fabs(matrix[i + j * n]));
        }
        vectors[j + j * n] = 1;
    }
    for (int k = 0; k < 50 && sweep(n, matrix, vectors, 1e-17 * largest); k++) {
    }

    for (int j = 0; j < n; j++) {
        int rank = 0;
        for (int other = 0; other < n; other++) {
            double gap = matrix[other + other * n] - matrix[j + j * n];
            rank += gap < 0 || (gap == 0 && other < j);
        }
        values[rank] = matrix[j + j * n];
        for (int i = 0; i < n; i++) {
            a[i + rank * *lda] = vectors[i + j * n];
        }
    }
    free(matrix);
    *info = 0;
}
