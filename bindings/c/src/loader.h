/* Finds and loads the NativeAOT core. Private to libwynn. */
#ifndef WYNN_LOADER_H
#define WYNN_LOADER_H

#include "wynn.h"

#include <stdatomic.h>

/* One call as the core receives it (CoreCall in Abi.cs). */
typedef struct core_call {
    const wynn_value *arguments;
    int64_t count;
    const wynn_progress *progress;
    wynn_value **result;
    const char *host_library;
    char *error;
    int64_t error_capacity;
    atomic_int *abandoned;
} core_call;

/* Runs the core's function of that name, loading the core first if this process has not. */
wynn_status call_core(const char *symbol, core_call *call);

#endif
