/* Chooses a core, loads it once in each process, and calls it. */
#include "loader.h"

#include "cores.h"
#include "cpu.h"
#include "system.h"

#include <stdlib.h>
#include <string.h>

static const char *const level_names[] = {"baseline", "avx2", "avx512"};

atomic_int abandoned_tasks;
static void *core;
static long core_process;
/* The process that first mapped a core: this one, or one that it was forked from. */
static long first_process;

/* A core aborts on a CPU below the level it was compiled for, so choose before loading.
 * BUILT_CORES names the levels that the build made. */
static const char *choose_level(core_call *call) {
    const char *wanted = getenv("WYNN_CORE"), *best = NULL;
    int is_forced = wanted && *wanted;
    for (int level = highest_cpu_level(); level >= CPU_BASELINE; level--) {
        const char *name = level_names[level];
        if (!strstr(BUILT_CORES, name)) {
            continue;
        }
        if (!is_forced || strcmp(wanted, name) == 0) {
            return name;
        }
        best = best ? best : name;
    }
    if (best) {
        REPORT(call,
               "WYNN_CORE is '%s', but the cores are '%s' and the best that runs here is "
               "'%s'; name one up to that, or unset it",
               wanted, BUILT_CORES, best);
    } else {
        REPORT(call, "this CPU can run none of wynn's cores (%s); the baseline needs SSE 4.2",
               BUILT_CORES);
    }
    return NULL;
}

static void *load_core(core_call *call) {
    const char *level = choose_level(call);
    if (!level) {
        return NULL;
    }

    char name[64];
    snprintf(name, sizeof name, "libwynn-core-%s" LIBRARY_SUFFIX, level);
    int is_forked = first_process && (core || first_process != current_process());
    void *library = open_core(name, is_forked, call);
    if (!library) {
        return NULL;
    }
    first_process = first_process ? first_process : current_process();

    /* A core without it is from another release, which the first call will report. */
    start_function *start = (start_function *)find_function(library, "wynn_core_start");
    if (start && !start_runtime(start, is_forked)) {
        REPORT(call, "too little address space is left to start wynn; raise ulimit -v");
        return NULL;
    }
    return library;
}

wynn_status call_core(const char *symbol, core_call *call) {
    lock_loader();
    if (!core || core_process != current_process()) {
        core = load_core(call);
        core_process = current_process();
    }
    void *library = core;
    unlock_loader();
    if (!library) {
        return WYNN_UNAVAILABLE;
    }

    typedef wynn_status core_function(core_call *);
    core_function *function = (core_function *)find_function(library, symbol);
    if (!function) {
        REPORT(call, "wynn's core lacks %s, so it is from another release; reinstall wynn", symbol);
        return WYNN_UNAVAILABLE;
    }
    call->abandoned = &abandoned_tasks;
    wynn_status status = function(call);
    if (abandoned_tasks > 0) {
        guard_abandoned_tasks();
    }
    return status;
}
