/* Codes and labels from C: a column gives the result of the plain numbers that it stands for. */
#include "results.h"

enum { ROWS = 60, COLUMNS = 4, CELLS = ROWS * COLUMNS };

static void check_scores(const wynn_value *fit, wynn_value data, const double *expected) {
    double scores[ROWS * 2];
    wynn_free(RUN(wynn_nlpca_transform, *wynn_find(fit, "model"), data,
                  wynn_output("scores", scores, ROWS, 2)));
    for (int i = 0; i < ROWS * 2; i++) {
        CHECK(fabs(scores[i] - expected[i]) < 1e-4);
    }
}

static void test_coded_columns(void) {
    double *cells = make_items(ROWS, COLUMNS), scores[ROWS * 2];
    /* The codes run against the values. */
    const double values[] = {6, 5, 4, 3, 2, 1, 0};
    int8_t bytes[ROWS];
    int16_t shorts[ROWS];
    int32_t from_one[ROWS];
    for (int i = 0; i < ROWS; i++) {
        bytes[i] = (int8_t)(6 - cells[i]);
        shorts[i] = (int16_t)(6 - cells[ROWS + i]);
        from_one[i] = (int32_t)(7 - cells[2 * ROWS + i]);
    }
    for (int i = 0; i < 9; i++) {
        bytes[i] = -1;
        from_one[20 + i] = WYNN_MISSING_INTEGER;
        cells[i] = cells[2 * ROWS + 20 + i] = NAN;
    }
    wynn_value table = wynn_vector("values", values, COUNT(values));
    wynn_value first[] = {{"codes", WYNN_INTEGERS8, ROWS, 1, bytes, 0}, table};
    wynn_value second[] = {{"codes", WYNN_INTEGERS16, ROWS, 1, shorts, 0}, table};
    wynn_value third[] = {wynn_integers("codes", from_one, ROWS), table,
                          wynn_number("first_code", 1)};
    wynn_value columns[] = {wynn_list("a", first, 2), wynn_list("b", second, 2),
                            wynn_list("c", third, 3), wynn_vector("d", cells + 3 * ROWS, ROWS)};
    wynn_value plain = wynn_matrix("data", cells, ROWS, COLUMNS);
    wynn_value coded = wynn_list("data", columns, COLUMNS);

    wynn_value *expected = RUN(wynn_nlpca_fit, plain), *fit = RUN(wynn_nlpca_fit, coded);
    wynn_free(RUN(wynn_nlpca_transform, *wynn_find(expected, "model"), plain,
                  wynn_output("scores", scores, ROWS, 2)));
    check_scores(fit, coded, scores);
    wynn_free(fit);
    wynn_free(expected);

    shorts[30] = COUNT(values);
    CHECK(wynn_nlpca_fit(&coded, 1, NULL, &fit) == WYNN_INVALID_ARGUMENT);
    CHECK(strstr(wynn_last_error(), "column 'b' has the code 7") != NULL);
    columns[0].rows = 1;
    CHECK(wynn_nlpca_fit(&coded, 1, NULL, &fit) == WYNN_INVALID_ARGUMENT);
    CHECK(strstr(wynn_last_error(), "a list of codes and values") != NULL);
    free(cells);
}

static void test_na_values(void) {
    double *gaps = make_items(ROWS, COLUMNS), *cells = make_items(ROWS, COLUMNS), scores[ROWS * 2];
    int8_t bytes[ROWS];
    for (int i = 0; i < CELLS; i += 7) {
        gaps[i] = NAN;
        cells[i] = i < 2 * ROWS ? 99 : -0.5;
    }
    for (int i = 0; i < ROWS; i++) {
        bytes[i] = (int8_t)cells[i];
    }
    wynn_value columns[] = {{NULL, WYNN_INTEGERS8, ROWS, 1, bytes, 0},
                            wynn_vector(NULL, cells + ROWS, ROWS),
                            wynn_vector(NULL, cells + 2 * ROWS, ROWS),
                            wynn_vector(NULL, cells + 3 * ROWS, ROWS)};
    const double codes[] = {99, -0.5};
    wynn_value each[] = {wynn_number(NULL, 99), wynn_number(NULL, 99), wynn_number(NULL, -0.5),
                         wynn_vector(NULL, codes, 2)};
    wynn_value forms[] = {wynn_vector("na_values", codes, 2), wynn_list("na_values", each, 4)};
    wynn_value plain = wynn_matrix("data", gaps, ROWS, COLUMNS);
    wynn_value coded = wynn_list("data", columns, COLUMNS), rule = wynn_text("missing", "passive");

    wynn_value *expected = RUN(wynn_nlpca_fit, plain, rule);
    CHECK(numbers(expected, "model")[0] == 1);
    wynn_free(RUN(wynn_nlpca_transform, *wynn_find(expected, "model"), plain,
                  wynn_output("scores", scores, ROWS, 2)));
    for (int k = 0; k < COUNT(forms); k++) {
        wynn_value *fit = RUN(wynn_nlpca_fit, coded, rule, forms[k]);
        CHECK(numbers(fit, "model")[0] == 2);
        check_scores(fit, coded, scores);
        wynn_value *block = RUN(wynn_nlpca_count, coded, rule, forms[k]);
        wynn_value parts[] = {*wynn_find(block, "counts"), *wynn_find(block, "counts")};
        wynn_value *sum = RUN(wynn_nlpca_merge, wynn_list("counts", parts, 2));
        wynn_value *counted = RUN(wynn_nlpca_fit_counts, *wynn_find(sum, "counts"), rule);
        check_scores(counted, coded, scores);
        wynn_free(counted);
        wynn_free(sum);
        wynn_free(block);
        wynn_free(fit);
    }
    wynn_value uneven[] = {coded, wynn_list("na_values", each, 3)}, *none;
    CHECK(wynn_nlpca_fit(uneven, 2, NULL, &none) == WYNN_INVALID_ARGUMENT);
    CHECK(strstr(wynn_last_error(), "na_values is a list of 3"));
    wynn_free(expected);
    free(cells);
    free(gaps);
}

static void test_na_values_in_a_matrix(void) {
    double *gaps = make_items(ROWS, COLUMNS), *cells = make_items(ROWS, COLUMNS);
    for (int i = 0; i < CELLS; i += 7) {
        gaps[i] = NAN;
        cells[i] = 99;
    }
    wynn_value plain = wynn_matrix("data", gaps, ROWS, COLUMNS),
               code = wynn_number("na_values", 99);
    wynn_value coded = wynn_matrix("data", cells, ROWS, COLUMNS);
    wynn_function *fits[] = {wynn_wlra_fit, wynn_impute_fit};
    wynn_function *transforms[] = {wynn_wlra_transform, wynn_impute_transform};
    for (int k = 0; k < COUNT(fits); k++) {
        double expected[CELLS], found[CELLS];
        wynn_value *first = RUN(fits[k], plain), *second = RUN(fits[k], coded, code);
        wynn_free(RUN(transforms[k], *wynn_find(first, "model"), plain,
                      wynn_output("completed", expected, ROWS, COLUMNS)));
        wynn_free(RUN(transforms[k], *wynn_find(second, "model"), coded,
                      wynn_output("completed", found, ROWS, COLUMNS)));
        CHECK(memcmp(found, expected, sizeof found) == 0 && cells[0] == 99);
        wynn_free(first);
        wynn_free(second);
    }
    wynn_value auxiliary = wynn_vector(NULL, cells + ROWS, ROWS);
    for (int i = 0; i < ROWS; i++) {
        cells[ROWS + i] = i % 5;
    }
    wynn_value auxiliaries = wynn_list("auxiliaries", &auxiliary, 1);
    wynn_value *first =
        RUN(wynn_nonresponse_weights, wynn_vector("response", gaps, ROWS), auxiliaries);
    wynn_value *second =
        RUN(wynn_nonresponse_weights, wynn_vector("response", cells, ROWS), auxiliaries, code);
    CHECK(wynn_find(first, "mean")->number == wynn_find(second, "mean")->number);
    wynn_free(first);
    wynn_free(second);
    free(cells);
    free(gaps);
}

static void test_labels(void) {
    wynn_value labels[] = {wynn_text(NULL, "5 - Very much"), wynn_text(NULL, " 2"),
                           wynn_text(NULL, "9 - Refused")};
    wynn_value fields[] = {wynn_text("name", "q1"), wynn_list("labels", labels, 3),
                           wynn_text("na_labels", "Refused")};
    wynn_value column = wynn_list(NULL, fields, 3);
    wynn_value *result = RUN(wynn_encode_labels, wynn_list("columns", &column, 1));
    const wynn_value *coding = wynn_find(result, "columns")->data;
    const double *codes = numbers(coding, "codes");
    CHECK(codes[0] == 5 && codes[1] == 2 && isnan(codes[2]));
    CHECK(strcmp(wynn_find(coding, "level")->data, "ordinal") == 0);
    wynn_free(result);
}

int main(void) {
    test_coded_columns();
    test_na_values();
    test_na_values_in_a_matrix();
    test_labels();
    return 0;
}
