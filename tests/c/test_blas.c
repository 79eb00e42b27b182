/* The host offers its BLAS and LAPACK as a list of two files, in a folder whose name is not ASCII.
 * Usage: test_blas [the stand-ins' version of macOS] */
#define _DEFAULT_SOURCE
#include "calls.h"
#include "cores.h"
#include "results.h"
#include "stand_ins.h"

#ifdef _WIN32
#include <windows.h>
#define SEPARATOR ";"

static void *find_loaded(const char *path, const char *symbol) {
    wchar_t wide[4096];
    CHECK(MultiByteToWideChar(CP_UTF8, 0, path, -1, wide, COUNT(wide)));
    CHECK(GetModuleHandleW(wide));
    return (void *)(uintptr_t)GetProcAddress(GetModuleHandleW(wide), symbol);
}
#else
#include <dlfcn.h>
#include <sys/wait.h>
#include <unistd.h>
#define SEPARATOR ":"

static void *find_loaded(const char *path, const char *symbol) {
    void *library = dlopen(path, RTLD_LAZY | RTLD_NOLOAD);
    CHECK(library);
    return dlsym(library, symbol);
}
#endif

static void check_provider(const char *name, int is_expected) {
    wynn_value *info = run(wynn_info, NULL, 0);
    CHECK((strcmp(wynn_find(info, "provider")->data, name) == 0) == is_expected);
    wynn_free(info);
}

/* Column j has ones in the rows that leave j modulo 40, and all share a last row of ones. So X'X is
 * 3 I + 1 1', whose first eigenvalue is 43, and the best approximation of rank 1 leaves 39 * 3. */
static void check_fit(void) {
    enum { ROWS = 121, COLUMNS = 40 };
    static double x[ROWS * COLUMNS], fitted[ROWS * COLUMNS];
    for (int k = 0; k < COUNT(x); k++) {
        x[k] = k % ROWS == ROWS - 1 || k % ROWS % COLUMNS == k / ROWS;
    }
    wynn_free(RUN(wynn_wlra_fit, wynn_matrix("data", x, ROWS, COLUMNS), wynn_number("rank", 1),
                  wynn_output("fitted", fitted, ROWS, COLUMNS)));
    double residual = 0;
    for (int k = 0; k < COUNT(x); k++) {
        residual += pow(x[k] - fitted[k], 2);
    }
    CHECK(fabs(residual - 117) < 1e-6);

    /* Small products never reach a BLAS, but among these calls some do. */
    static test_call calls[MOST_CALLS];
    make_calls(200, 40, calls);
    for (int k = 0; k < call_count; k++) {
        if (strncmp(calls[k].name, "sparse", 6) == 0) {
            run_call(&calls[k]);
        }
    }
}

static void test_list(void) {
    const char *blas = STAND_INS "/libtest_blas_half" LIBRARY_SUFFIX;
    wynn_suggest_blas(STAND_INS "/libtest_blas_half" LIBRARY_SUFFIX SEPARATOR STAND_INS
                                "/libtest_lapack_half" LIBRARY_SUFFIX);
    check_provider("lapack", 1);
    int (*calls_of)(int);
    *(void **)&calls_of = find_loaded(blas, "calls_of");
    int products = calls_of(0), decompositions = calls_of(1);
    check_fit();
    CHECK(calls_of(0) > products && calls_of(1) > decompositions);
}

#ifndef _WIN32
/* The stand-in aborts if a forked child calls it with its threads on. Only macOS 15 can stop them.
 */
static void test_accelerate(int version) {
    char path[4096];
    snprintf(path, sizeof path, STAND_INS "/libtest_accelerate_%d.so", version);
    wynn_suggest_blas(path);
    check_provider("accelerate", 1);
    check_fit();
    pid_t child = fork();
    if (child == 0) {
        check_provider("accelerate", version >= 15);
        check_fit();
        _exit(0);
    }
    int status;
    CHECK(waitpid(child, &status, 0) == child && status == 0);
}
#else
#define test_accelerate(version) CHECK((version) == 0)
#endif

int main(int argc, char **argv) {
    if (argc > 1) {
        test_accelerate(atoi(argv[1]));
    } else {
        test_list();
    }
    return 0;
}
