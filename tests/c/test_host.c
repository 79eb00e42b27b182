/* Life in someone else's process: its state, the choice of core, threads, cancelling and fork. */
#define _XOPEN_SOURCE 700
#include "calls.h"
#include "cores.h"

#include <pthread.h>
#include <signal.h>
#include <unistd.h>
#ifndef NO_FORK
#include <sys/wait.h>
#endif
#ifdef _WIN32
#include <windows.h>
#define SYSTEM_HAS_AVX512 (GetEnabledXStateFeatures() & 0xe0)
#else
#define SYSTEM_HAS_AVX512 1
#endif

static test_call calls[MOST_CALLS];
static double expected[MOST_CALLS];

static void check_call(int index) {
    CHECK(run_call(&calls[index % call_count]) == expected[index % call_count]);
}

#ifdef _WIN32
#define set_host_state() signal(SIGINT, SIG_IGN)
#define check_host_state() CHECK(signal(SIGINT, SIG_IGN) == SIG_IGN)
#else
/* On macOS the runtime shares SIGUSR1. */
static const int host_signals[] = {SIGPIPE, SIGINT, SIGTERM, SIGCHLD, SIGUSR2,
#ifndef __APPLE__
                                   SIGUSR1
#endif
};
static long first_draw;

static void host_handler(int number) {
    (void)number;
}

static void set_host_state(void) {
    struct sigaction action = {.sa_handler = host_handler, .sa_flags = SA_RESTART};
    for (int k = 0; k < COUNT(host_signals); k++) {
        CHECK(sigaction(host_signals[k], &action, NULL) == 0);
    }
    srand48(7);
    first_draw = lrand48();
    srand48(7);
}

static void check_host_state(void) {
    for (int k = 0; k < COUNT(host_signals); k++) {
        struct sigaction action;
        CHECK(sigaction(host_signals[k], NULL, &action) == 0 && action.sa_handler == host_handler);
    }
    CHECK(lrand48() == first_draw);
    srand48(7);
}
#endif

static const char *expected_core(void) {
    if (getenv("WYNN_CORE")) {
        return getenv("WYNN_CORE");
    }
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx512bw") && SYSTEM_HAS_AVX512 && strstr(BUILT_CORES, "avx512")) {
        return "avx512";
    }
    if (__builtin_cpu_supports("avx2") && strstr(BUILT_CORES, "avx2")) {
        return "avx2";
    }
#endif
    return "baseline";
}

static void test_core_matches_cpu(void) {
    const char *core = expected_core();
    int lanes = strcmp(core, "avx512") == 0 ? 8 : strcmp(core, "avx2") == 0 ? 4 : 2;
    wynn_value *info;
    CHECK(wynn_info(NULL, 0, NULL, &info) == WYNN_OK);
    CHECK(strcmp(wynn_find(info, "core")->data, core) == 0);
    CHECK(wynn_find(info, "simd_lanes")->number == lanes);
    wynn_free(info);
}

static void *run_every_call(void *first) {
    for (int k = 0; k < call_count; k++) {
        check_call(k + *(int *)first);
    }
    return NULL;
}

static void test_threads(void) {
    pthread_t threads[4];
    int firsts[] = {0, 0, 7, 14};
    for (int t = 0; t < COUNT(threads); t++) {
        CHECK(pthread_create(&threads[t], NULL, run_every_call, &firsts[t]) == 0);
    }
    for (int t = 0; t < COUNT(threads); t++) {
        pthread_join(threads[t], NULL);
    }
}

static void test_thread_count_changes_nothing(void) {
    for (int k = 0; k < call_count; k++) {
        test_call alone = calls[k];
        alone.arguments[alone.count - 1] = wynn_number("threads", 1);
        CHECK(run_call(&alone) == expected[k]);
    }
}

static int cancel(void *caller, const char *stage, int64_t done, int64_t total) {
    CHECK(pthread_equal(*(pthread_t *)caller, pthread_self()) && stage && done <= total);
    return 1;
}

static void test_cancel(void) {
    pthread_t caller = pthread_self();
    wynn_progress progress = {cancel, &caller};
    for (int k = 0; k < call_count; k++) {
        wynn_value *result;
        CHECK(calls[k].function(calls[k].arguments, calls[k].count, &progress, &result) ==
              WYNN_CANCELLED);
        CHECK(result == NULL);
        check_call(k);
    }
}

static int cancel_bootstrap(void *caller, const char *stage, int64_t done, int64_t total) {
    return cancel(caller, stage, done, total) && strcmp(stage, "bootstrap") == 0;
}

static void test_cancel_midway(void) {
    pthread_t caller = pthread_self();
    wynn_progress progress = {cancel_bootstrap, &caller};
    wynn_value data = wynn_matrix("data", make_items(30000, 20), 30000, 20);
    wynn_value arguments[] = {data, wynn_number("replicates", 20000)}, *result;
    CHECK(wynn_nlpca_bootstrap(arguments, 2, &progress, &result) == WYNN_CANCELLED);
    CHECK(result == NULL);
    check_call(0);
}

#ifndef NO_FORK
static void call_in_descendants(int index, int generations) {
    pid_t child = fork();
    if (child == 0) {
        alarm(60);
        check_call(index);
        check_host_state();
        if (generations > 1) {
            call_in_descendants(index + 1, generations - 1);
        }
        _exit(0);
    }
    int status;
    CHECK(child > 0 && waitpid(child, &status, 0) == child && status == 0);
}
#else
#define call_in_descendants(index, generations)
#endif

int main(void) {
    set_host_state();
    test_core_matches_cpu();
    make_calls(5000, 12, calls);
    for (int k = 0; k < call_count; k++) {
        expected[k] = run_call(&calls[k]);
    }
    test_threads();
    test_thread_count_changes_nothing();
    test_cancel();
    test_cancel_midway();
    check_host_state();
    for (int k = 0; k < 10 * call_count; k++) {
        call_in_descendants(k, k == 0 ? 3 : 1);
    }
    check_call(0);
    return 0;
}
