/* Each solver from C, on a problem small enough to solve by hand. */
#include "support.h"

static wynn_value *run(wynn_function *function, const wynn_value *arguments, int64_t count) {
    wynn_value *result;
    CHECK(function(NULL, 0, NULL, &result) == WYNN_INVALID_ARGUMENT);
    CHECK(function(arguments, count, NULL, &result) == WYNN_OK);
    return result;
}

static int is_near(const wynn_value *result, const char *name, int index, double expected) {
    const wynn_value *value = wynn_find(result, name);
    double found =
        value->kind == WYNN_NUMBER ? value->number : ((const double *)value->data)[index];
    return fabs(found - expected) < 1e-6;
}

static void test_sparse(void) {
    /* The first two variables are strongly related, the third barely. */
    double real[] = {5, 4, 0.1, 4, 5, 0.1, 0.1, 0.1, 1}, rho[] = {0, 0.5};
    wynn_value arguments[] = {wynn_matrix("covariance", real, 3, 3), wynn_vector("rho", rho, 2)};
    wynn_value *fit = run(wynn_sparse_eigen, arguments, 1);
    CHECK(is_near(fit, "vectors", 0, sqrt(0.5)) && is_near(fit, "nonzeros", 0, 2));
    wynn_free(fit);

    fit = run(wynn_sparse_eigen_path, arguments, 2);
    CHECK(is_near(wynn_find(fit, "fits")->data, "nonzeros", 0, 3));
    wynn_free(fit);

    /* The same without its small covariances, in compressed columns. */
    int32_t starts[] = {0, 2, 4, 5}, rows[] = {0, 1, 0, 1, 2};
    double cells[] = {5, 4, 4, 5, 1};
    wynn_value parts[] = {wynn_number("rows", 3), wynn_integers("column_starts", starts, 4),
                          wynn_integers("row_indices", rows, 5), wynn_vector("values", cells, 5)};
    arguments[0] = wynn_list("covariance", parts, 4);
    fit = run(wynn_sparse_eigen, arguments, 1);
    CHECK(is_near(fit, "values", 0, 9) && is_near(fit, "explained_share", 0, 9.0 / 11));
    wynn_free(fit);

    double pairs[] = {5, 0, 0, 4, 0, -4, 5, 0};
    arguments[0] = wynn_complex("covariance", pairs, 2, 2);
    fit = run(wynn_sparse_covariance, arguments, 1);
    CHECK(wynn_find(fit, "vectors")->kind == WYNN_COMPLEX);
    CHECK(is_near(fit, "vectors", 3, sqrt(0.5)) && is_near(fit, "values", 0, 9));
    wynn_free(fit);
}

static void test_low_rank(void) {
    double x[] = {1, 2, 3, 2, 4, 6, 3, NAN, 9}, completed[9];
    wynn_value data = wynn_matrix("data", x, 3, 3), rank = wynn_number("rank", 1);
    wynn_value *fit = run(wynn_wlra_fit, (wynn_value[]){data, rank}, 2);
    wynn_value scoring[] = {data, *wynn_find(fit, "model"),
                            wynn_output("completed", completed, 3, 3)};
    wynn_free(run(wynn_wlra_transform, scoring, 3));
    CHECK(fabs(completed[7] - 6) < 1e-6);
    wynn_free(fit);

    fit = run(wynn_wlra_select_rank, (wynn_value[]){data, wynn_number("ranks", 1)}, 2);
    CHECK(is_near(fit, "rank", 0, 1));
    wynn_free(fit);

    fit = run(wynn_wpca_fit, (wynn_value[]){data, rank, wynn_number("eps", 1e-18)}, 3);
    CHECK(is_near(fit, "fitted", 7, 6));
    wynn_value at_fit[] = {data, rank, *wynn_find(fit, "fitted"), *wynn_find(fit, "u"),
                           *wynn_find(fit, "v")};
    wynn_value *rate = run(wynn_wpca_rate, at_fit, 5);
    /* The leverage of the one missing cell. */
    CHECK(is_near(rate, "rate", 0, 1 - (1 - 4.0 / 14) * (1 - 9.0 / 14)));
    wynn_free(rate);
    wynn_free(fit);

    double weights[] = {1, 1, 1, exp(2)};
    fit = run(wynn_weight_bound, (wynn_value[]){wynn_matrix("weights", weights, 2, 2)}, 1);
    CHECK(is_near(fit, "objective", 0, 2));
    wynn_free(fit);
}

static void test_counts(void) {
    double x[] = {1, 2, 3, 3, 1, 2}, y[] = {1, 1, 2, 4, 2, 4};
    wynn_value *blocks[2], parts[2], ndim = wynn_number("ndim", 1);
    for (int k = 0; k < 2; k++) {
        wynn_value columns[] = {wynn_vector("x", x + 3 * k, 3), wynn_vector("y", y + 3 * k, 3)};
        blocks[k] = run(wynn_nlpca_count, (wynn_value[]){wynn_list("data", columns, 2)}, 1);
        parts[k] = *wynn_find(blocks[k], "counts");
    }
    wynn_value *all = run(wynn_nlpca_merge, (wynn_value[]){wynn_list("counts", parts, 2)}, 1);
    wynn_value *fit =
        run(wynn_nlpca_fit_counts, (wynn_value[]){*wynn_find(all, "counts"), ndim}, 2);
    wynn_value columns[] = {wynn_vector("x", x, 6), wynn_vector("y", y, 6)};
    wynn_value *direct =
        run(wynn_nlpca_fit, (wynn_value[]){wynn_list("data", columns, 2), ndim}, 2);
    CHECK(is_near(all, "rows", 0, 6) && is_near(fit, "loss", 0, wynn_find(direct, "loss")->number));
    wynn_value *results[] = {blocks[0], blocks[1], all, fit, direct};
    for (int k = 0; k < 5; k++) {
        wynn_free(results[k]);
    }
}

static void test_selection(void) {
    /* Two equal columns and an uncorrelated one. */
    double x[] = {1, 2, 3, 1, 2, 3, 1, 0, 1};
    wynn_value arguments[] = {wynn_matrix("data", x, 3, 3), wynn_number("ndim", 1),
                              wynn_text("levels", "numeric")};
    wynn_value *found = run(wynn_select_variables, arguments, 3);
    const wynn_value *path = wynn_find(found, "path")->data;
    CHECK(is_near(found, "fits", 0, 5) && is_near(&path[2], "value", 0, 2.0 / 3));
    wynn_free(found);
}

static void test_binomial_models(void) {
    /* Half respond at 0, and a third at 1. */
    double y[] = {4, NAN, 7, NAN, NAN}, x[] = {0, 0, 1, 1, 1};
    wynn_value sample[] = {wynn_vector("response", y, 5), wynn_matrix("auxiliaries", x, 5, 1),
                           wynn_text("method", "auxiliary")};
    wynn_value *fit = run(wynn_nonresponse_weights, sample, 3);
    CHECK(is_near(fit, "weights", 2, 3) && is_near(fit, "total", 0, 29));
    wynn_free(fit);

    /* The same as a factor, in three clusters, and calibrated to twice the size. */
    double codes[] = {2, 2, 1, 1, 1}, town[] = {1, 2, 2, 3, 3}, unit[] = {1, 1, 1, 1, 1};
    wynn_value names[] = {wynn_text(NULL, "a"), wynn_text(NULL, "b")};
    wynn_value levels = wynn_list(NULL, names, 2);
    wynn_value design[] = {sample[0],
                           sample[2],
                           wynn_matrix("auxiliaries", codes, 5, 1),
                           wynn_list("levels", &levels, 1),
                           wynn_matrix("clusters", town, 5, 1),
                           wynn_matrix("calibrate", unit, 5, 1),
                           wynn_number("population", 10)};
    fit = run(wynn_nonresponse_weights, design, 7);
    CHECK(is_near(fit, "weights", 2, 6) && is_near(fit, "df", 0, 2));
    CHECK(wynn_find(fit, "replicate_weights")->columns == 200);
    wynn_free(fit);

    /* With one probability of a half, the excess is (3 / 20 + 3 / 20 - 3 / 40) / 6. */
    double ones[] = {1, 1}, successes[] = {5, 15}, trials[] = {20, 20};
    wynn_value groups[] = {wynn_matrix("covariates", ones, 2, 1),
                           wynn_vector("successes", successes, 2),
                           wynn_vector("trials", trials, 2)};
    fit = run(wynn_bartlett_deviance, groups, 3);
    CHECK(is_near(fit, "deviance", 0, 4 * (5 * log(0.5) + 15 * log(1.5))));
    CHECK(is_near(fit, "factor", 0, 1 - 0.0375));
    wynn_free(fit);
}

int main(void) {
    test_sparse();
    test_low_rank();
    test_counts();
    test_selection();
    test_binomial_models();
    return 0;
}
