/* As much of POSIX's pages and alarms as the tests use, on Windows. */
#ifndef WYNN_TEST_MMAN_H
#define WYNN_TEST_MMAN_H

#define WIN32_LEAN_AND_MEAN
#include <signal.h>
#include <windows.h>

enum { PROT_NONE = 0, PROT_READ = 1, PROT_WRITE = 2, MAP_PRIVATE, MAP_ANONYMOUS, MAP_NORESERVE };
#define MAP_FAILED NULL
#define mmap(address, length, ...) VirtualAlloc(address, length, MEM_RESERVE, PAGE_NOACCESS)
#define munmap(address, length) VirtualFree(address, 0, MEM_RELEASE)
#define getpagesize() 4096

static inline int mprotect(void *address, size_t length, int access) {
    DWORD before, wanted = access & PROT_WRITE ? PAGE_READWRITE : PAGE_READONLY;
    return !(VirtualAlloc(address, length, MEM_COMMIT, wanted) &&
             VirtualProtect(address, length, wanted, &before));
}

/* CTest's timeout ends a test that hangs. */
#define SIGALRM SIGTERM
#define alarm(seconds) ((void)(seconds))

#endif
