/* Ordinal PCA of a questionnaire. The file holds the numbers of rows and columns, then the answers
 * column by column, with nan for a missing one. */
#include <stdio.h>
#include <stdlib.h>
#include <wynn.h>

static void check(wynn_status status) {
    if (status != WYNN_OK) {
        fprintf(stderr, "%s\n", wynn_last_error());
        exit(1);
    }
}

static double *read_answers(const char *path, int *rows, int *columns) {
    FILE *file = path ? fopen(path, "r") : NULL;
    int ok = file && fscanf(file, "%d %d", rows, columns) == 2 && *rows > 0 && *columns > 0;
    size_t count = ok ? (size_t)*rows * (size_t)*columns : 0;
    double *answers = calloc(count, sizeof *answers);
    for (size_t i = 0; ok && i < count; i++) {
        ok = answers && fscanf(file, "%lf", &answers[i]) == 1;
    }
    if (!ok) {
        fprintf(stderr, "usage: questionnaire FILE, where FILE is as the source describes\n");
        exit(1);
    }
    fclose(file);
    return answers;
}

int main(int argc, char **argv) {
    enum { dimensions = 5 };
    int rows, columns;
    double *answers = read_answers(argc > 1 ? argv[1] : NULL, &rows, &columns);
    wynn_value data = wynn_matrix("data", answers, rows, columns), *fit, *nothing;

    wynn_value options[] = {data, wynn_number("ndim", dimensions), wynn_text("levels", "ordinal")};
    check(wynn_nlpca_fit(options, 3, NULL, &fit));
    const double *eigenvalues = wynn_find(fit, "eigenvalues")->data;
    printf("f = %.6f\neigenvalues:", wynn_find(fit, "meet_loss")->number);
    for (int s = 0; s < dimensions; s++) {
        printf(" %.3f", eigenvalues[s]);
    }

    double *scores = calloc((size_t)rows * dimensions, sizeof *scores);
    wynn_value scoring[] = {data, *wynn_find(fit, "model"),
                            wynn_output("scores", scores, rows, dimensions)};
    check(wynn_nlpca_transform(scoring, 3, NULL, &nothing));
    printf("\nfirst respondent: %.3f %.3f\n", scores[0], scores[rows]);

    wynn_free(nothing);
    wynn_free(fit);
    free(scores);
    free(answers);
    return 0;
}
