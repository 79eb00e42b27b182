#define _GNU_SOURCE
#include "loader.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/sendfile.h>
#include <unistd.h>

static pthread_mutex_t gate = PTHREAD_MUTEX_INITIALIZER;
static char own_directory[PATH_MAX];
static void *core;
static pid_t core_process;
/* Cores mapped into this process, its parents' included. */
static int copies;
/* Factorizations that a cancelled call left running. */
static atomic_int abandoned;

/* The thread that held the lock does not exist in a forked child. */
static void reset_gate(void) {
    pthread_mutex_init(&gate, NULL);
    abandoned = 0;
}

/* At load time, because the path may be relative to a working directory that will change. */
__attribute__((constructor)) static void find_own_directory(void) {
    Dl_info info;
    if (dladdr(&gate, &info) && realpath(info.dli_fname, own_directory)) {
        *strrchr(own_directory, '/') = '\0';
    }
    pthread_atfork(NULL, NULL, reset_gate);
}

/* A core aborts on a CPU below the level it was compiled for, so choose before loading. */
static const char *cpu_level(void) {
#if defined(__x86_64__)
    const char *wanted = getenv("WYNN_CORE");
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
        __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2") &&
        !(wanted && strcmp(wanted, "baseline") == 0)) {
        return "avx2";
    }
    if (!__builtin_cpu_supports("sse4.2") || !__builtin_cpu_supports("popcnt")) {
        return NULL;
    }
#endif
    return "baseline";
}

/* The inherited runtime waits for threads that the fork left behind, and dlopen would hand the
 * same one back. A copy of the file in memory is a new library to it. */
static void *open_fresh_copy(const char *path, const char **problem) {
    int source = open(path, O_RDONLY | O_CLOEXEC), copy = memfd_create("wynn-core", MFD_CLOEXEC);
    ssize_t sent = -1;
    while (source >= 0 && copy >= 0 &&
           ((sent = sendfile(copy, source, NULL, 1 << 30)) > 0 || (sent < 0 && errno == EINTR))) {
    }

    void *library = NULL;
    if (sent != 0) {
        *problem = "it could not be copied, which a forked process needs";
    } else {
        /* dlopen also matches by name, and a descendant may get the same descriptor number. */
        char name[PATH_MAX] = "/proc/self/fd";
        size_t length = strlen(name);
        for (int i = 0; i < copies && length < sizeof name - 32; i++) {
            name[length++] = '/';
        }
        snprintf(name + length, sizeof name - length, "%d", copy);
        library = dlopen(name, RTLD_NOW | RTLD_LOCAL);
    }
    if (source >= 0) {
        close(source);
    }
    if (copy >= 0) {
        close(copy);
    }
    return library;
}

/* The runtime aborts the process if it cannot reserve its heap. Under ulimit -v, shrink the heap
 * and check that it fits. Only the environment can tell it so, and only for this moment. */
static int start_runtime(void (*start)(void)) {
    static const char variable[] = "DOTNET_GCRegionRange";
    const rlim_t megabyte = 1 << 20;
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY || getenv(variable)) {
        start();
        return 1;
    }

    rlim_t heap = (limit.rlim_cur / 8 / (128 * megabyte) + 1) * 128 * megabyte;
    size_t needed = heap + heap / 4 + 128 * megabyte;
    void *trial = mmap(NULL, needed, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (trial == MAP_FAILED) {
        return 0;
    }
    munmap(trial, needed);
    char hexadecimal[32];
    snprintf(hexadecimal, sizeof hexadecimal, "%llx", (unsigned long long)heap);
    setenv(variable, hexadecimal, 1);
    start();
    unsetenv(variable);
    return 1;
}

static void *load_core(core_call *call) {
    const char *level = cpu_level(), *problem = NULL;
    if (!level) {
        snprintf(call->error, (size_t)call->error_capacity, "wynn needs a CPU with SSE 4.2");
        return NULL;
    }

    char path[PATH_MAX + 64];
    snprintf(path, sizeof path, "%s/libwynn-core-%s.so", own_directory, level);
    void *library = copies ? open_fresh_copy(path, &problem) : dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (!library) {
        snprintf(call->error, (size_t)call->error_capacity,
                 "cannot load wynn's core %s: %s; reinstall wynn", path,
                 problem ? problem : dlerror());
        return NULL;
    }
    copies++;

    /* A core without it is from another release, which the first call will report. */
    void (*start)(void);
    *(void **)&start = dlsym(library, "wynn_core_start");
    if (start && !start_runtime(start)) {
        snprintf(call->error, (size_t)call->error_capacity,
                 "too little address space is left to start wynn; raise ulimit -v");
        return NULL;
    }
    return library;
}

static void await_abandoned(void) {
    while (abandoned > 0) {
        usleep(1000);
    }
}

/* A BLAS stops its threads at exit and before a fork, even under a running routine. Handlers run
 * last first, so these are set only once it is loaded. */
static void guard_abandoned(void) {
    atexit(await_abandoned);
    pthread_atfork(await_abandoned, NULL, NULL);
}

wynn_status call_core(const char *symbol, core_call *call) {
    pthread_mutex_lock(&gate);
    if (!core || core_process != getpid()) {
        core = load_core(call);
        core_process = getpid();
    }
    void *library = core;
    pthread_mutex_unlock(&gate);
    if (!library) {
        return WYNN_UNAVAILABLE;
    }

    wynn_status (*function)(core_call *);
    *(void **)&function = dlsym(library, symbol);
    if (!function) {
        snprintf(call->error, (size_t)call->error_capacity,
                 "wynn's core lacks %s, so it is from another release; reinstall wynn", symbol);
        return WYNN_UNAVAILABLE;
    }
    call->abandoned = &abandoned;
    wynn_status status = function(call);
    if (abandoned > 0) {
        static pthread_once_t once = PTHREAD_ONCE_INIT;
        pthread_once(&once, guard_abandoned);
    }
    return status;
}
