/* Linked into each core in place of the C library's functions, where the NativeAOT runtime would
 * change state that belongs to the host. */
#pragma GCC visibility push(hidden)

typedef void (*signal_handler)(int);

/* The runtime's only call ignores SIGPIPE, and the core writes to no pipe or socket. */
signal_handler signal(int number, signal_handler handler) {
    (void)number;
    (void)handler;
    return 0;
}

/* The runtime seeds this stream from the clock, and XORs it into bytes from /dev/urandom. */
void srand48(long seed) {
    (void)seed;
}

long lrand48(void) {
    return 0;
}

/* glibc 2.29 gave these functions new versions, which differ only in how they report errors. A core
 * for release is linked with --wrap, and so asks for the old ones. */
#ifdef OLD_GLIBC
#ifdef __aarch64__
#define FIRST_VERSION "GLIBC_2.17"
#else
#define FIRST_VERSION "GLIBC_2.2.5"
#endif

#define USE_FIRST_VERSION(name, parameters, arguments)                                             \
    __attribute__((visibility("default"))) double first_##name parameters;                         \
    __asm__(".symver first_" #name ", " #name "@" FIRST_VERSION);                                  \
    double __wrap_##name parameters {                                                              \
        return first_##name arguments;                                                             \
    }

USE_FIRST_VERSION(exp, (double x), (x))
USE_FIRST_VERSION(log, (double x), (x))
USE_FIRST_VERSION(log2, (double x), (x))
USE_FIRST_VERSION(pow, (double x, double y), (x, y))
#endif
