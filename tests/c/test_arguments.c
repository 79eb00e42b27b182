/* The contract of wynn.h: results, and a status with a message for every mistake. */
#include "support.h"

enum { rows = 60, columns = 4 };
static double *items;

static void expect_error(wynn_function *function, const wynn_value *arguments, int64_t count,
                         const char *words) {
    wynn_value *result = (wynn_value *)items;
    CHECK(function(arguments, count, NULL, &result) == WYNN_INVALID_ARGUMENT);
    CHECK(result == NULL);
    CHECK(strstr(wynn_last_error(), words));
}

static void expect_bad_data(wynn_value data, const char *words) {
    expect_error(wynn_nlpca_fit, &data, 1, words);
}

static void expect_bad_option(wynn_value option, const char *words) {
    wynn_value arguments[] = {wynn_matrix("data", items, rows, columns), option};
    expect_error(wynn_nlpca_fit, arguments, 2, words);
}

static void test_pointers_and_sizes(void) {
    CHECK(wynn_info(NULL, 0, NULL, NULL) == WYNN_INVALID_ARGUMENT);
    expect_error(wynn_nlpca_fit, NULL, 1, "null pointer");
    expect_error(wynn_nlpca_fit, NULL, -1, "negative");
    expect_error(wynn_nlpca_fit, NULL, 0, "data is required");
    expect_bad_data(wynn_matrix("data", NULL, rows, columns), "data has a null data pointer");
    expect_bad_data(wynn_list("data", NULL, 2), "data has a null data pointer");
    expect_bad_data(wynn_matrix(NULL, items, rows, columns), "null name");
    expect_bad_data(wynn_matrix("data", items, -1, columns), "data has size -1");
    expect_bad_data(wynn_matrix("data", items, INT64_MAX, columns), "data has size");
    expect_bad_data(wynn_matrix("data", items, rows, 0), "no columns");
    expect_bad_data(wynn_matrix("data", items, 2, columns), "too few");
    expect_bad_data(wynn_number("data", 1), "a matrix or a list");
    CHECK(wynn_find(NULL, "loss") == NULL);
    wynn_free(NULL);
}

static void test_columns(void) {
    double cells[rows];
    wynn_value pair[] = {wynn_vector("age", items, rows), wynn_vector("größe", cells, rows)};
    double fills[] = {3, NAN, INFINITY};
    const char *words[] = {"'größe' is constant", "'größe' is empty", "'größe' has an infinite"};
    for (int k = 0; k < COUNT(fills); k++) {
        for (int i = 0; i < rows; i++) {
            cells[i] = fills[k];
        }
        expect_bad_data(wynn_list("data", pair, 2), words[k]);
    }
    pair[1] = wynn_vector("short", items, rows - 1);
    expect_bad_data(wynn_list("data", pair, 2), "'short' has 59 rows");
    pair[1] = wynn_integers("absent", NULL, rows);
    expect_bad_data(wynn_list("data", pair, 2), "'absent' has a null data pointer");
}

static void test_options(void) {
    double negative[rows] = {-1};
    expect_bad_option(wynn_number("ndim", 5), "lower ndim");
    expect_bad_option(wynn_number("ndim", 1.5), "ndim is 1.5");
    expect_bad_option(wynn_number("ndim", NAN), "ndim is NaN");
    expect_bad_option(wynn_number("dims", 2), "dims is not an argument");
    expect_bad_option(wynn_number("data", 2), "given twice");
    expect_bad_option(wynn_text("levels", "interval"), "levels is 'interval' for column '1'");
    expect_bad_option(wynn_text("accel", NULL), "accel has a null data pointer");
    expect_bad_option(wynn_number("accel", 1), "accel must be one string");
    expect_bad_option(wynn_number("eps", -1), "eps is -1");
    expect_bad_option(wynn_number("threads", -1), "threads is -1");
    expect_bad_option(wynn_vector("copies", items, 3), "copies has 3 entries");
    expect_bad_option(wynn_vector("weights", items, 3), "weights has 3 entries");
    expect_bad_option(wynn_vector("weights", negative, rows), "weights has the value -1 in row 1");
}

static void test_model(void) {
    double scores[rows * 2], squares = 0;
    wynn_value data = wynn_matrix("data", items, rows, columns), *fit, *nothing;
    CHECK(wynn_nlpca_fit(&data, 1, NULL, &fit) == WYNN_OK);
    CHECK(wynn_find(fit, "converged")->number == 1 && wynn_find(fit, "spectrum") == NULL);
    wynn_value model = *wynn_find(fit, "model");
    wynn_value arguments[] = {model, data, wynn_output("scores", scores, rows, 2)};
    CHECK(wynn_nlpca_transform(arguments, 3, NULL, &nothing) == WYNN_OK);
    for (int i = 0; i < rows * 2; i++) {
        squares += scores[i] * scores[i];
    }
    CHECK(fabs(squares - rows * 2) < 1e-9);

    arguments[2].columns = 1;
    expect_error(wynn_nlpca_transform, arguments, 3, "give 60 x 2");
    for (arguments[0].rows = 0; arguments[0].rows < model.rows; arguments[0].rows++) {
        expect_error(wynn_nlpca_transform, arguments, 2, "model is damaged");
    }
    double later = 1000;
    arguments[0] = wynn_vector("model", &later, 1);
    expect_error(wynn_nlpca_transform, arguments, 2, "upgrade wynn");
    wynn_free(nothing);
    wynn_free(fit);
}

static void test_bootstrap(void) {
    wynn_value arguments[] = {wynn_matrix("data", items, rows, columns),
                              wynn_number("replicates", 50)};
    wynn_value *result;
    CHECK(wynn_nlpca_bootstrap(arguments, 2, NULL, &result) == WYNN_OK);
    const wynn_value *interval = wynn_find(result, "eigenvalues");
    const double *lower = wynn_find(interval, "lower")->data;
    const double *upper = wynn_find(interval, "upper")->data;
    CHECK(1 < lower[0] && lower[0] < upper[0] && upper[0] < columns);
    wynn_free(result);
    arguments[1] = wynn_number("confidence", 95);
    expect_error(wynn_nlpca_bootstrap, arguments, 2, "confidence is 95");
}

int main(void) {
    items = make_items(rows, columns);
    test_pointers_and_sizes();
    test_columns();
    test_options();
    test_model();
    test_bootstrap();
    double *untouched = make_items(rows, columns);
    CHECK(memcmp(items, untouched, sizeof(double) * rows * columns) == 0);
    return 0;
}
