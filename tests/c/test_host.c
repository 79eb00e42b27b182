/* Life in someone else's process: the choice of core, threads, cancelling and fork. */
#define _POSIX_C_SOURCE 200809L
#include "support.h"

#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

enum { rows = 30000, columns = 20 };
static wynn_value data;
static double expected_loss;

static double fit_loss(void) {
    wynn_value arguments[] = {data, wynn_number("threads", 2)}, *fit;
    CHECK(wynn_nlpca_fit(arguments, 2, NULL, &fit) == WYNN_OK);
    double loss = wynn_find(fit, "loss")->number;
    wynn_free(fit);
    return loss;
}

static void test_core_matches_cpu(void) {
    int vector = 0;
#if defined(__x86_64__)
    vector = __builtin_cpu_supports("avx2") && !getenv("WYNN_CORE");
#endif
    wynn_value *info;
    CHECK(wynn_info(NULL, 0, NULL, &info) == WYNN_OK);
    CHECK(strcmp(wynn_find(info, "core")->data, vector ? "avx2" : "baseline") == 0);
    CHECK(wynn_find(info, "simd_lanes")->number == (vector ? 4 : 2));
    wynn_free(info);
}

static void *fit_repeatedly(void *unused) {
    for (int i = 0; i < 5; i++) {
        CHECK(fit_loss() == expected_loss);
    }
    return unused;
}

static void test_threads(void) {
    pthread_t threads[4];
    for (int t = 0; t < COUNT(threads); t++) {
        CHECK(pthread_create(&threads[t], NULL, fit_repeatedly, NULL) == 0);
    }
    for (int t = 0; t < COUNT(threads); t++) {
        pthread_join(threads[t], NULL);
    }
}

static int cancel_bootstrap(void *caller, const char *stage, int64_t done, int64_t total) {
    CHECK(pthread_equal(*(pthread_t *)caller, pthread_self()) && done <= total);
    return strcmp(stage, "bootstrap") == 0;
}

static void test_cancel(void) {
    pthread_t caller = pthread_self();
    wynn_progress progress = {cancel_bootstrap, &caller};
    wynn_value arguments[] = {data, wynn_number("replicates", 20000)}, *result;
    CHECK(wynn_nlpca_bootstrap(arguments, 2, &progress, &result) == WYNN_CANCELLED);
    CHECK(result == NULL && fit_loss() == expected_loss);
}

static void fit_in_descendants(int generations) {
    pid_t child = fork();
    if (child == 0) {
        alarm(60);
        CHECK(fit_loss() == expected_loss);
        if (generations > 1) {
            fit_in_descendants(generations - 1);
        }
        _exit(0);
    }
    int status;
    CHECK(child > 0 && waitpid(child, &status, 0) == child && status == 0);
}

int main(void) {
    test_core_matches_cpu();
    data = wynn_matrix("data", make_items(rows, columns), rows, columns);
    expected_loss = fit_loss();
    test_threads();
    test_cancel();
    for (int i = 0; i < 20; i++) {
        fit_in_descendants(i == 0 ? 3 : 1);
    }
    CHECK(fit_loss() == expected_loss);
    return 0;
}
