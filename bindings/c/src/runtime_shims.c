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
