/* macOS: there is no file in memory for a forked child, and the runtime shares a signal with the
 * host. This is plain POSIX, so that the tests can also run it on Linux. */
#define _GNU_SOURCE
#include "posix.h"

#include <dlfcn.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

/* The signal with which the runtime stops its threads for a collection. */
#ifdef SIGRTMIN
#define RUNTIME_SIGNAL SIGRTMIN
#else
#define RUNTIME_SIGNAL SIGUSR1
#endif

static struct sigaction host_action;

void *open_fresh_copy(const char *path, const char **problem) {
    return open_temporary_copy(path, problem);
}

/* macOS may give 0 for a sender within the process. */
static void pass_on_if_foreign(int number, siginfo_t *info, void *context) {
    if (info->si_pid == getpid() || info->si_pid == 0) {
        return;
    }
    if (host_action.sa_flags & SA_SIGINFO) {
        host_action.sa_sigaction(number, info, context);
    } else {
        host_action.sa_handler(number);
    }
}

/* Not the default, nor a handler of this or another libwynn, which must hear of every signal. */
static int is_hosts_handler(const struct sigaction *action) {
    void *address;
    memcpy(&address, &action->sa_handler, sizeof address);
    Dl_info info;
    return action->sa_handler != SIG_DFL && action->sa_handler != SIG_IGN &&
           !(dladdr(address, &info) && strstr(info.dli_fname, "libwynn-core-"));
}

/* The runtime passes even its own signals on to the handler that it found, and on SIGUSR1 R saves
 * its workspace and quits. So it finds a filter there instead. */
int start_runtime(start_function *start, int is_forked) {
    struct sigaction action;
    if (!is_forked && sigaction(RUNTIME_SIGNAL, NULL, &action) == 0 && is_hosts_handler(&action)) {
        host_action = action;
        action.sa_sigaction = pass_on_if_foreign;
        action.sa_flags |= SA_SIGINFO;
        sigaction(RUNTIME_SIGNAL, &action, NULL);
    }
    start(is_forked);
    return 1;
}
