/* Between posix.c and the file of one system. */
#ifndef WYNN_POSIX_H
#define WYNN_POSIX_H

#include "system.h"

/* An inherited runtime waits for threads that the fork left behind, and dlopen would hand the same
 * one back. A copy of the file is a new library to it. Each system makes that in its own way. */
void *open_fresh_copy(const char *path, const char **problem);

/* The way that needs only a folder to write in. */
void *open_temporary_copy(const char *path, const char **problem);

/* Whether the whole file was written to the descriptor. */
int copy_file(const char *path, int destination);

#endif
