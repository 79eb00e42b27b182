/* A captured fit from C: mended by default, and only warned of where the rule was named. */
#include "results.h"

enum { ROWS = 300, COLUMNS = 6 };

static const char *text_at(const wynn_value *list, int index) {
    CHECK(index < list->rows);
    return ((const wynn_value *)list->data)[index].data;
}

int main(void) {
    double *cells = make_items(ROWS, COLUMNS);
    wynn_value data = wynn_matrix("data", cells, ROWS, COLUMNS), ndim = wynn_number("ndim", 1);
    wynn_value *clean = RUN(wynn_nlpca_fit, data, ndim);
    CHECK(wynn_find(clean, "warnings")->rows == 0);

    /* One person answers the last item only. */
    for (int j = 0; j < COLUMNS - 1; j++) {
        cells[j * ROWS + 7] = NAN;
    }
    wynn_value *mended = RUN(wynn_nlpca_fit, data, ndim);
    CHECK(strcmp(wynn_find(mended, "missing")->data, "mean") == 0);
    CHECK(fabs(numbers(mended, "eigenvalues")[0] - numbers(clean, "eigenvalues")[0]) < 0.05);
    /* The five missing categories come first, then the row. */
    const wynn_value *findings = wynn_find(mended, "findings");
    CHECK(findings->rows >= COLUMNS);
    const wynn_value *line = (const wynn_value *)findings->data + COLUMNS - 1;
    CHECK(strcmp(wynn_find(line, "kind")->data, "few_rows") == 0);
    CHECK(wynn_find(line, "row")->number == 7 && wynn_find(line, "mended")->number == 1);

    wynn_value *kept =
        RUN(wynn_nlpca_fit, data, ndim, wynn_text("missing", "category"), wynn_number("smooth", 0));
    CHECK(numbers(kept, "eigenvalues")[0] > COLUMNS - 1);
    CHECK(strstr(text_at(wynn_find(kept, "warnings"), 0), "set missing to 'mean'"));

    wynn_value *chosen = RUN(wynn_nlpca_fit, data, ndim, wynn_text("smooth", "auto"));
    const wynn_value *path = wynn_find(chosen, "smooth_validation");
    CHECK(fabs(numbers(path, "test")[0] - numbers(chosen, "explained_share")[0]) < 0.03);

    wynn_free(clean);
    wynn_free(mended);
    wynn_free(kept);
    wynn_free(chosen);
    free(cells);
    return 0;
}
