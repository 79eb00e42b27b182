/* What the loader needs of the operating system: windows.c, or posix.c with linux.c or macos.c. */
#ifndef WYNN_SYSTEM_H
#define WYNN_SYSTEM_H

#include "loader.h"

#include <stdio.h>

#define REPORT(call, ...) snprintf((call)->error, (size_t)(call)->error_capacity, __VA_ARGS__)

/* Any function. It casts to another function type without a warning. */
typedef void (*any_function)(void);

/* wynn_core_start. The first call into a core starts its runtime. */
typedef void start_function(int is_forked);

/* Factorizations that a cancelled call left running. */
extern atomic_int abandoned_tasks;

void lock_loader(void);
void unlock_loader(void);
long current_process(void);

/* Opens the file of that name beside libwynn, or reports why not. In a forked process that
 * inherited a core, it opens a copy that shares nothing with that one. */
void *open_core(const char *name, int is_forked, core_call *call);

any_function find_function(void *library, const char *name);

/* Calls start, unless the runtime would abort for want of address space. */
int start_runtime(start_function *start, int is_forked);

/* Makes the process wait for abandoned tasks wherever it would pull their BLAS from under them. */
void guard_abandoned_tasks(void);

#endif
