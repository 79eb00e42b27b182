/* A forked child's fresh core, by Linux's route or, with an argument, by that of macOS. */
#define _GNU_SOURCE
#include "results.h"
#include "stand_ins.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <sys/wait.h>
#include <unistd.h>

static double *items, expected_loss;

static double fit_loss(void) {
    wynn_value *fit = RUN(wynn_nlpca_fit, wynn_matrix("data", items, 20000, 12),
                          wynn_number("starts", 2), wynn_number("threads", 2));
    double loss = wynn_find(fit, "loss")->number;
    wynn_free(fit);
    return loss;
}

static void in_child(void (*test)(void)) {
    pid_t child = fork();
    if (child == 0) {
        alarm(60);
        test();
        _exit(0);
    }
    int status;
    CHECK(child > 0 && waitpid(child, &status, 0) == child && status == 0);
}

static void test_generations(void) {
    static int generation;
    CHECK(fit_loss() == expected_loss);
    if (++generation < 4) {
        in_child(test_generations);
    }
}

/* Loads a library of the host's by way of each of the next few descriptors, and closes them. */
static void open_by_descriptors(const char *pattern) {
    int descriptors[4];
    for (int k = 0; k < COUNT(descriptors); k++) {
        char name[64];
        descriptors[k] = open(STAND_INS "/libtest_blas_half.so", O_RDONLY);
        snprintf(name, sizeof name, pattern, descriptors[k]);
        void *library = dlopen(name, RTLD_NOW);
        CHECK(library && dlsym(library, "calls_of"));
    }
    for (int k = 0; k < COUNT(descriptors); k++) {
        close(descriptors[k]);
    }
}

static void test_host_does_not_get_the_core(void) {
    CHECK(fit_loss() == expected_loss);
    open_by_descriptors("/proc/self/fd/%d");
}

static void test_wynn_does_not_get_the_hosts_library(void) {
    open_by_descriptors("/proc/self/fd/%d");
    open_by_descriptors("/proc/self/fd/./%d");
    CHECK(fit_loss() == expected_loss);
}

static void test_copy_is_a_temporary_file(void) {
    wynn_value *info;
    setenv("TMPDIR", "/no/such/folder", 1);
    CHECK(wynn_info(NULL, 0, NULL, &info) == WYNN_UNAVAILABLE);
    CHECK(strstr(wynn_last_error(), "TMPDIR"));

    char folder[] = "/tmp/wynn-test-XXXXXX";
    setenv("TMPDIR", mkdtemp(folder), 1);
    CHECK(fit_loss() == expected_loss);
    CHECK(rmdir(folder) == 0);
}

/* Here the runtime's signal is SIGRTMIN, and on macOS SIGUSR1. */
static atomic_int signals_heard;

static void hear_signal(int number) {
    (void)number;
    signals_heard++;
}

static void signal_parent(void) {
    kill(getppid(), SIGRTMIN);
}

static void test_host_hears_only_foreign_signals(void) {
    CHECK(fit_loss() == expected_loss);
    pthread_kill(pthread_self(), SIGRTMIN);
    CHECK(signals_heard == 0);
    in_child(signal_parent);
    for (alarm(60); signals_heard == 0; usleep(1000)) {
    }
}

int main(int argc, char **argv) {
    (void)argv;
    signal(SIGRTMIN, hear_signal);
    items = make_items(20000, 12);
    expected_loss = fit_loss();
    in_child(test_generations);
    in_child(test_host_does_not_get_the_core);
    in_child(test_wynn_does_not_get_the_hosts_library);
    if (argc > 1) {
        in_child(test_copy_is_a_temporary_file);
        in_child(test_host_hears_only_foreign_signals);
        test_host_hears_only_foreign_signals();
    }
    return 0;
}
