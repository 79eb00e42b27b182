/* Linux: a forked child copies the core into memory, and ulimit -v bounds the runtime's heap. */
#define _GNU_SOURCE
#include "posix.h"

#include <dlfcn.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

/* dlopen matches by name, and a name outlives its descriptor. So spell the path as the host would
 * not, and as no loaded library does: an ancestor's core, or that of another libwynn. */
static void *open_descriptor(int descriptor) {
    char name[PATH_MAX] = "/proc/self/fd/";
    for (size_t length = strlen(name); length < sizeof name - 32; length += 2) {
        snprintf(name + length, sizeof name - length, "./%d", descriptor);
        void *namesake = dlopen(name, RTLD_LAZY | RTLD_NOLOAD);
        if (!namesake) {
            return dlopen(name, RTLD_NOW | RTLD_LOCAL);
        }
        dlclose(namesake);
    }
    return NULL;
}

void *open_fresh_copy(const char *path, const char **problem) {
    int copy = memfd_create("wynn-core", MFD_CLOEXEC);
    void *library = copy >= 0 && copy_file(path, copy) ? open_descriptor(copy) : NULL;
    if (copy >= 0) {
        close(copy);
    }

    /* A sandbox may lack /proc, or forbid running such a file. */
    return library ? library : open_temporary_copy(path, problem);
}

/* The runtime aborts the process if it cannot reserve its heap. Under ulimit -v, shrink the heap
 * and check that it fits. Only the environment can tell it so, and only for this moment. */
int start_runtime(start_function *start, int is_forked) {
    static const char variable[] = "DOTNET_GCRegionRange";
    const rlim_t megabyte = 1 << 20;
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY || getenv(variable)) {
        start(is_forked);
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
    start(is_forked);
    unsetenv(variable);
    return 1;
}
