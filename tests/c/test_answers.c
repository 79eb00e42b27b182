/* Prints a digest of every call's answer. With an argument, compares them with standard input. */
#include "calls.h"

int main(int argc, char **argv) {
    static test_call calls[MOST_CALLS];
    make_calls(200, 7, calls);
    for (int k = 0; k < call_count; k++) {
        double digest = run_call(&calls[k]), other;
        if (argc == 1) {
            printf("%.17g\n", digest);
            continue;
        }
        CHECK(scanf("%lf", &other) == 1);
        printf("%s: %.12g, and %.12g on %s\n", calls[k].name, digest, other, argv[1]);
        CHECK(fabs(digest - other) <= 1e-6 * fabs(digest));
    }
    return 0;
}
