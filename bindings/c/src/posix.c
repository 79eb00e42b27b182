/* What Linux and macOS share. */
#define _GNU_SOURCE
#include "posix.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static pthread_mutex_t gate = PTHREAD_MUTEX_INITIALIZER;
static char own_directory[PATH_MAX];

/* The threads that held the lock, or ran those tasks, do not exist in a forked child. */
static void forget_threads(void) {
    pthread_mutex_init(&gate, NULL);
    abandoned_tasks = 0;
}

/* At load time, because the path may be relative to a working directory that will change. */
__attribute__((constructor)) static void find_own_directory(void) {
    Dl_info info;
    if (dladdr(&gate, &info) && realpath(info.dli_fname, own_directory)) {
        *strrchr(own_directory, '/') = '\0';
    }
    pthread_atfork(NULL, NULL, forget_threads);
}

void lock_loader(void) {
    pthread_mutex_lock(&gate);
}

void unlock_loader(void) {
    pthread_mutex_unlock(&gate);
}

long current_process(void) {
    return getpid();
}

static int write_all(int destination, const char *bytes, size_t count) {
    while (count > 0) {
        ssize_t written = write(destination, bytes, count);
        if (written > 0) {
            bytes += written;
            count -= (size_t)written;
        } else if (written == 0 || errno != EINTR) {
            return 0;
        }
    }
    return 1;
}

int copy_file(const char *path, int destination) {
    int source = open(path, O_RDONLY | O_CLOEXEC);
    if (source < 0) {
        return 0;
    }
    off_t size = lseek(source, 0, SEEK_END);
    char *bytes = mmap(NULL, (size_t)size, PROT_READ, MAP_PRIVATE, source, 0);
    close(source);
    if (bytes == MAP_FAILED) {
        return 0;
    }
    int is_copied = write_all(destination, bytes, (size_t)size);
    munmap(bytes, (size_t)size);
    return is_copied;
}

void *open_temporary_copy(const char *path, const char **problem) {
    const char *folder = getenv("TMPDIR");
    char name[PATH_MAX];
    snprintf(name, sizeof name, "%s/libwynn-core-%ld-XXXXXX", folder && *folder ? folder : "/tmp",
             current_process());
    int copy = mkstemp(name);
    int is_copied = copy >= 0 && copy_file(path, copy);
    if (copy >= 0) {
        is_copied &= close(copy) == 0;
    }

    void *library = is_copied ? dlopen(name, RTLD_NOW | RTLD_LOCAL) : NULL;
    if (copy >= 0) {
        unlink(name);
    }
    *problem = is_copied ? NULL : "a forked process needs a copy, and TMPDIR cannot take one";
    return library;
}

void *open_core(const char *name, int is_forked, core_call *call) {
    const char *problem = NULL;
    char path[PATH_MAX + 64];
    snprintf(path, sizeof path, "%s/%s", own_directory, name);
    void *library =
        is_forked ? open_fresh_copy(path, &problem) : dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (!library) {
        REPORT(call, "cannot load wynn's core %s: %s; %s", path, problem ? problem : dlerror(),
               problem ? "set it to a folder with room" : "reinstall wynn");
    }
    return library;
}

any_function find_function(void *library, const char *name) {
    any_function function;
    *(void **)&function = dlsym(library, name);
    return function;
}

static void await_abandoned_tasks(void) {
    while (abandoned_tasks > 0) {
        usleep(1000);
    }
}

/* A BLAS stops its threads at exit and before a fork, even under a running routine. Handlers run
 * last first, so these are set only once it is loaded. */
static void set_handlers(void) {
    atexit(await_abandoned_tasks);
    pthread_atfork(await_abandoned_tasks, NULL, NULL);
}

void guard_abandoned_tasks(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, set_handlers);
}
