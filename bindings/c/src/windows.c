/* Windows: there is no fork and no limit on addresses, and paths are UTF-16. */
#include "system.h"

#include <wchar.h>
#include <windows.h>

#ifndef _UCRT
#error "wynn_free frees what the core allocated, so libwynn must use the core's C runtime, the UCRT"
#endif

enum { LONGEST_PATH = 32768, LONGEST_NAME = 64 };

static SRWLOCK gate = SRWLOCK_INIT;

void lock_loader(void) {
    AcquireSRWLockExclusive(&gate);
}

void unlock_loader(void) {
    ReleaseSRWLockExclusive(&gate);
}

long current_process(void) {
    return (long)GetCurrentProcessId();
}

/* Writes the path of libwynn's neighbour. It pins libwynn, whose counter the core will write to. */
static int find_neighbour(const char *name, wchar_t *path) {
    HMODULE self;
    DWORD flags = GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN;
    if (!GetModuleHandleExW(flags, (LPCWSTR)&gate, &self) ||
        !GetModuleFileNameW(self, path, LONGEST_PATH)) {
        return 0;
    }
    wchar_t *separator = wcsrchr(path, L'\\');
    return separator && MultiByteToWideChar(CP_UTF8, 0, name, -1, separator + 1, LONGEST_NAME);
}

void *open_core(const char *name, int is_forked, core_call *call) {
    /* The loader's lock guards these. */
    static wchar_t path[LONGEST_PATH + LONGEST_NAME];
    static char shown[3 * (LONGEST_PATH + LONGEST_NAME)];
    (void)is_forked;

    /* A core needs only the system's DLLs, so no other folder is searched. */
    HMODULE library = find_neighbour(name, path)
                          ? LoadLibraryExW(path, NULL, LOAD_LIBRARY_SEARCH_SYSTEM32)
                          : NULL;
    if (!library) {
        unsigned long error = GetLastError();
        WideCharToMultiByte(CP_UTF8, 0, path, -1, shown, sizeof shown, NULL, NULL);
        REPORT(call, "cannot load wynn's core %s: Windows error %lu; reinstall wynn", shown, error);
    }
    return library;
}

any_function find_function(void *library, const char *name) {
    return (any_function)GetProcAddress(library, name);
}

int start_runtime(start_function *start, int is_forked) {
    start(is_forked);
    return 1;
}

/* At exit Windows ends every thread before it unloads a BLAS, so a wait would never end. */
void guard_abandoned_tasks(void) {}
