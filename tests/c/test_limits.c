/* Past the limits on size or on address space, a call gives an error and the process lives on. */
#define _GNU_SOURCE
#include "calls.h"

#include <sys/mman.h>

#if defined(__linux__) && !defined(NO_FORK)
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static test_call calls[MOST_CALLS];

static void limit_growth(long megabytes) {
    long pages;
    FILE *sizes = fopen("/proc/self/statm", "r");
    CHECK(fscanf(sizes, "%ld", &pages) == 1);
    fclose(sizes);
    struct rlimit limit = {(rlim_t)(pages * getpagesize() + (megabytes << 20)), RLIM_INFINITY};
    CHECK(setrlimit(RLIMIT_AS, &limit) == 0);
}

/* Runs the call in a child that may grow by so much, with its core started or still to start. */
static int status_within(const test_call *call, long megabytes, int is_started) {
    pid_t child = fork();
    if (child == 0) {
        int reports = 2;
        wynn_progress progress = {cancel_after, &reports};
        wynn_value *result;
        alarm(60);
        CHECK(!is_started || wynn_info(NULL, 0, NULL, &result) == WYNN_OK);
        limit_growth(megabytes);
        _exit(100 + call->function(call->arguments, call->count, &progress, &result));
    }
    int ending;
    CHECK(waitpid(child, &ending, 0) == child);
    int status = WIFEXITED(ending) ? WEXITSTATUS(ending) - 100 : -1;
    if (status != WYNN_OK && (status < WYNN_OUT_OF_MEMORY || status > WYNN_UNAVAILABLE)) {
        printf("%s with %ld MB (started: %d) ended with %#x\n", call->name, megabytes, is_started,
               ending);
        exit(1);
    }
    return status;
}

static void test_address_limit(int rows, int columns) {
    static const long rooms[] = {0, 4, 30, 70, 100, 160, 250, 400};
    int refused = 0;
    make_calls(rows, columns, calls);
    for (int k = 0; k < call_count; k++) {
        for (int r = 0; r < COUNT(rooms); r++) {
            refused += status_within(&calls[k], rooms[r], 1) == WYNN_OUT_OF_MEMORY;
        }
        status_within(&calls[k], 200 * k, 0);
    }
    CHECK(refused >= call_count / 2);
}
#else
#define test_address_limit(rows, columns)
#endif

static void check_refused(wynn_function *function, const wynn_value *arguments, int64_t count) {
    wynn_value *result;
    wynn_status status = function(arguments, count, NULL, &result);
    printf("%s\n", wynn_last_error());
    CHECK(status == WYNN_OUT_OF_MEMORY ||
          (status == WYNN_INVALID_ARGUMENT && strstr(wynn_last_error(), "2147483647")));
}

static void test_size_limits(void) {
    /* These cannot be read, so the refusal must come from the sizes alone. */
    double *huge =
        mmap(NULL, 1LL << 35, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    CHECK(huge != MAP_FAILED);
    wynn_value data = wynn_matrix("data", huge, 1 << 16, 1 << 16);
    check_refused(wynn_sparse_eigen, &data, 1);
    check_refused(wynn_wlra_fit, &data, 1);
    munmap(huge, 1LL << 35);

    /* Small inputs whose m x m results would overflow a 32-bit size. */
    wynn_value wide[] = {wynn_matrix("data", make_items(6, 50000), 6, 50000),
                         wynn_number("shrinkage", 0.5)};
    check_refused(wynn_sparse_covariance, wide, 2);
    for (int j = 0; j < 50000; j++) {
        ((double *)wide[0].data)[6 * j] = 0;
    }
    wide[1] = wynn_number("correlations", 1);
    check_refused(wynn_nlpca_fit, wide, 2);
}

int main(void) {
    setvbuf(stdout, NULL, _IONBF, 0);
    test_size_limits();
    test_address_limit(50000, 8);
    test_address_limit(400, 220);
    return 0;
}
