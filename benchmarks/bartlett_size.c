/* The size study of Taneichi, Sekiya and Toyama, before and after the adjustment.
 * Usage: bartlett_size LINK [replicates]. Each row is over 2 parameters x 4 design matrices. */
#define _XOPEN_SOURCE 600
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wynn.h>

enum { GROUPS = 8, LEVELS = 3, SETTINGS = 8 };
static const double levels[LEVELS] = {0.01, 0.05, 0.10};

static double inverse_link(const char *link, double eta) {
    return strcmp(link, "logit") == 0    ? 1 / (1 + exp(-eta))
           : strcmp(link, "probit") == 0 ? erfc(-eta / sqrt(2)) / 2
                                         : -expm1(-exp(eta));
}

/* Adds one setting's rejection rates to sizes. Returns how many samples were refused. */
static long simulate(const char *link, int setting, const double *trials, long replicates,
                     double sizes[2][LEVELS]) {
    double covariates[2 * GROUPS], chances[GROUPS], successes[GROUPS];
    for (int i = 0; i < GROUPS; i++) {
        double x = setting & 1 ? 2.85 + 0.2 * i : 2.7 + 0.3 * i;
        covariates[i] = 1;
        covariates[GROUPS + i] = x = setting & 2 ? log(x) : x;
        chances[i] = inverse_link(link, (setting & 4 ? -0.1 : 0.1) * (x - 1));
    }
    wynn_value arguments[] = {wynn_matrix("covariates", covariates, GROUPS, 2),
                              wynn_vector("successes", successes, GROUPS),
                              wynn_vector("trials", trials, GROUPS), wynn_text("link", link),
                              wynn_number("threads", 1)};
    long refused = 0;
    for (long k = 0; k < replicates; k++) {
        for (int i = 0; i < GROUPS; i++) {
            int count = 0;
            for (int trial = 0; trial < trials[i]; trial++) {
                count += drand48() < chances[i];
            }
            successes[i] = count;
        }
        wynn_value *test;
        if (wynn_bartlett_deviance(arguments, 5, NULL, &test) != WYNN_OK) {
            refused++;
            continue;
        }
        double p[2] = {wynn_find(test, "deviance_p_value")->number,
                       wynn_find(test, "p_value")->number};
        for (int cell = 0; cell < 2 * LEVELS; cell++) {
            int stage = cell / LEVELS, level = cell % LEVELS;
            sizes[stage][level] += (p[stage] < levels[level]) / (double)(replicates * SETTINGS);
        }
        wynn_free(test);
    }
    return refused;
}

int main(int argc, char **argv) {
    const char *link = argc > 1 ? argv[1] : "logit";
    long replicates = argc > 2 ? atol(argv[2]) : 1000000;
    srand48(1);
    puts("| link | trials | 1% | 5% | 10% | refused |\n| --- | --- | --- | --- | --- | --- |");
    for (int design = 0; design < 6; design++) {
        double trials[GROUPS], sizes[2][LEVELS] = {{0}};
        for (int i = 0; i < GROUPS; i++) {
            trials[i] = 10 * (design % 3 + 1) * (design >= 3 && i >= GROUPS / 2 ? 2 : 1);
        }
        long refused = 0;
        for (int setting = 0; setting < SETTINGS; setting++) {
            refused += simulate(link, setting, trials, replicates, sizes);
        }
        printf("| %s | %.0f, %.0f |", link, trials[0], trials[GROUPS - 1]);
        for (int level = 0; level < LEVELS; level++) {
            printf(" %.2f / %.2f |", 100 * sizes[0][level], 100 * sizes[1][level]);
        }
        printf(" %ld |\n", refused);
        fflush(stdout);
    }
    return 0;
}
