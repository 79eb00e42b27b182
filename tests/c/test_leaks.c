/* Ten thousand calls, and as many that fail or are cancelled, leave nothing behind. */
#define _GNU_SOURCE
#include "calls.h"

#include <malloc.h>

static test_call calls[MOST_CALLS];

#ifdef _WIN32
#include <windows.h>
/* It needs the types of windows.h. */
#include <psapi.h>
#include <tlhelp32.h>

static double resident_kilobytes(void) {
    PROCESS_MEMORY_COUNTERS memory;
    CHECK(GetProcessMemoryInfo(GetCurrentProcess(), &memory, sizeof memory));
    return memory.WorkingSetSize / 1024.0;
}

static double thread_count(void) {
    HANDLE snapshot = CreateToolhelp32Snapshot(TH32CS_SNAPTHREAD, 0);
    THREADENTRY32 thread = {.dwSize = sizeof thread};
    int count = 0;
    for (BOOL more = Thread32First(snapshot, &thread); more;
         more = Thread32Next(snapshot, &thread)) {
        count += thread.th32OwnerProcessID == GetCurrentProcessId();
    }
    CloseHandle(snapshot);
    return count;
}

/* The UCRT's malloc uses the heap of the process. */
static double allocated_bytes(void) {
    PROCESS_HEAP_ENTRY block = {0};
    double bytes = 0;
    HeapLock(GetProcessHeap());
    while (HeapWalk(GetProcessHeap(), &block)) {
        bytes += block.wFlags & PROCESS_HEAP_ENTRY_BUSY ? block.cbData : 0;
    }
    HeapUnlock(GetProcessHeap());
    CHECK(bytes > 0);
    return bytes;
}
#else
#if !__GLIBC_PREREQ(2, 33)
#define mallinfo2 mallinfo
#endif
#define resident_kilobytes() status_field("VmRSS:")
#define thread_count() status_field("Threads:")

static double status_field(const char *name) {
    char line[256];
    double value = NAN;
    FILE *status = fopen("/proc/self/status", "r");
    while (fgets(line, sizeof line, status)) {
        value = strncmp(line, name, strlen(name)) == 0 ? atof(line + strlen(name)) : value;
    }
    fclose(status);
    return value;
}

static double allocated_bytes(void) {
    struct mallinfo2 heap = mallinfo2();
    return (double)(heap.uordblks + heap.hblkhd);
}
#endif

static void run_calls(int count) {
    int reports = 0;
    wynn_progress progress = {cancel_after, &reports};
    wynn_value *result;
    for (int k = 0; k < count; k++) {
        const test_call *call = &calls[k % call_count];
        run_call(call);
        CHECK(call->function(call->arguments, call->count, &progress, &result) == WYNN_CANCELLED);
        CHECK(call->function(call->arguments + 1, call->count - 1, NULL, &result) ==
              WYNN_INVALID_ARGUMENT);
    }
}

static int stays_level(void) {
    double bytes = allocated_bytes(), resident = resident_kilobytes();
    run_calls(10000);
    bytes = allocated_bytes() - bytes;
    resident = resident_kilobytes() - resident;
    printf("malloc grew by %.0f bytes, and resident memory by %.0f kB\n", bytes, resident);

    /* The smallest block, lost in each call of one function, is 14 kB. */
    return bytes < 10000 && resident < 8000;
}

int main(void) {
    make_calls(40, 5, calls);
    run_calls(2000);

    /* A leak grows in every round. The thread pool and the collector grow now and then. */
    CHECK(stays_level() || stays_level() || stays_level());
    CHECK(thread_count() < 100);
    return 0;
}
