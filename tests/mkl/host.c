/* A host that uses MKL and OpenMP itself keeps its own settings and numbers, and wynn's are right.
 * Usage: host WHEN LAYER [RUNTIME...]
 *   WHEN     the host starts MKL "before" or "after" wynn's first call, or "never"
 *   LAYER    the threading layer that it asks for, by MKL's number
 *   RUNTIME  OpenMP libraries that it loads first */
#define _GNU_SOURCE
#include "../c/support.h"

#include <dlfcn.h>
#include <sys/wait.h>
#include <unistd.h>

enum { ORDER = 1000, ILP64 = 1, HOST_THREADS = 3, HOST_LOCAL_THREADS = 5 };

static void *mkl;

static int call_mkl(const char *name, int argument) {
    int (*function)(int);
    *(void **)&function = dlsym(mkl, name);
    CHECK(function);
    return function(argument);
}

/* 64-bit integers and three threads: neither is what wynn uses. */
static void start_mkl(int layer) {
    CHECK((mkl = dlopen("libmkl_rt.so", RTLD_NOW)));
    CHECK(call_mkl("MKL_Set_Interface_Layer", ILP64) == ILP64);
    CHECK(call_mkl("MKL_Set_Threading_Layer", layer) == layer);
    call_mkl("MKL_Set_Num_Threads", HOST_THREADS);
    call_mkl("MKL_Set_Num_Threads_Local", HOST_LOCAL_THREADS);
}

static void check_host_mkl(int layer) {
    const int sequential = 1;
    /* Once started, MKL answers a request with the layer that it has. */
    CHECK(call_mkl("MKL_Set_Interface_Layer", 0) == ILP64);
    CHECK(call_mkl("MKL_Set_Threading_Layer", !layer) == layer);
    if (layer != sequential) {
        CHECK(call_mkl("MKL_Set_Num_Threads_Local", 0) == HOST_LOCAL_THREADS);
        CHECK(call_mkl("MKL_Get_Max_Threads", 0) == HOST_THREADS);
    }

    /* Only with 64-bit integers does LAPACK overwrite all of info. */
    void (*cholesky)(const char *, int64_t *, double *, int64_t *, int64_t *, size_t);
    *(void **)&cholesky = dlsym(mkl, "dpotrf_");
    double square = 9;
    int64_t one = 1, info = -1;
    cholesky("U", &one, &square, &one, &info, 1);
    CHECK(info == 0 && square == 3);
}

/* The matrix min(i, j) has the eigenvalues 1 / (2 - 2 cos((2 k - 1) pi / (2 n + 1))). */
static void check_large_factorization(void) {
    static double matrix[ORDER * ORDER];
    for (int i = 0; i < ORDER; i++) {
        for (int j = 0; j < ORDER; j++) {
            matrix[i * ORDER + j] = 1 + (i < j ? i : j);
        }
    }
    wynn_value *result;
    wynn_value arguments[] = {wynn_matrix("covariance", matrix, ORDER, ORDER),
                              wynn_number("rho", 0), wynn_number("threads", 2)};
    CHECK(wynn_sparse_covariance(arguments, COUNT(arguments), NULL, &result) == WYNN_OK);
    const double *values = wynn_find(result, "values")->data;
    for (int k = 1; k <= ORDER; k++) {
        double expected = 1 / (2 - 2 * cos((2 * k - 1) * M_PI / (2 * ORDER + 1)));
        CHECK(fabs(values[k - 1] / expected - 1) < 1e-6);
    }
    wynn_free(result);

    CHECK(wynn_info(NULL, 0, NULL, &result) == WYNN_OK);
    CHECK(strcmp(wynn_find(result, "provider")->data, "mkl") == 0);
    wynn_free(result);
}

/* The parent's OpenMP threads do not exist in a child. */
static void check_in_a_child(void) {
    pid_t child = fork();
    if (child == 0) {
        check_large_factorization();
        exit(0);
    }
    int status;
    CHECK(waitpid(child, &status, 0) == child && status == 0);
}

static uint64_t environment_digest(void) {
    uint64_t digest = 0;
    for (char **entry = environ; *entry; entry++) {
        for (const char *letter = *entry; *letter; letter++) {
            digest = digest * 31 + (unsigned char)*letter;
        }
    }
    return digest;
}

int main(int argc, char **argv) {
    CHECK(argc >= 3);
    int layer = atoi(argv[2]);
    for (int k = 3; k < argc; k++) {
        CHECK(dlopen(argv[k], RTLD_NOW | RTLD_GLOBAL));
    }
    if (strcmp(argv[1], "before") == 0) {
        start_mkl(layer);
    }

    uint64_t environment = environment_digest();
    check_large_factorization();
    CHECK(environment_digest() == environment);
    /* A LAPACK that the host loads later must not find MKL's symbols ahead of its own. */
    CHECK(mkl || !dlsym(RTLD_DEFAULT, "dsyevd_"));

    if (strcmp(argv[1], "never") == 0) {
        check_in_a_child();
        return 0;
    }
    if (!mkl) {
        start_mkl(layer);
    }
    check_host_mkl(layer);
    check_large_factorization();
    return 0;
}
