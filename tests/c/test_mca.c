/* With two columns, multiple correspondence analysis has a closed form. */
#include "results.h"

int main(void) {
    /* The table (3 1; 1 3) has the correlation 1/2, so the eigenvalues are (1 +- 1/2) / 2. */
    static const double cells[] = {1, 1, 2, 2, 1, 2, 1, 2}, frequencies[] = {3, 1, 1, 3};
    wynn_value data = wynn_matrix("data", cells, 4, 2), ndim = wynn_number("ndim", 1);
    wynn_value weights = wynn_vector("weights", frequencies, 4);
    double fitted[4], contributions[4], placed[4];
    wynn_value *fit =
        RUN(wynn_mca_fit, data, weights, ndim, wynn_output("row_coordinates", fitted, 4, 1),
            wynn_output("row_contributions", contributions, 4, 1));
    CHECK(wynn_find(fit, "eigenvalues")->rows == 2 && wynn_find(fit, "warnings")->rows == 0);
    CHECK(fabs(numbers(fit, "eigenvalues")[0] - 0.75) < 1e-12);
    CHECK(fabs(numbers(fit, "adjusted_eigenvalues")[0] - 0.25) < 1e-12);
    CHECK(fabs(numbers(fit, "greenacre_share")[0] - 1) < 1e-12);
    CHECK(fabs(numbers(fit, "coordinates")[0] - sqrt(0.75)) < 1e-12);
    CHECK(fabs(numbers(fit, "test_values")[1] + sqrt(0.75 * 7)) < 1e-12);
    CHECK(fabs(fitted[0] - 1) < 1e-12 && fabs(contributions[3] - 0.5) < 1e-12);

    wynn_value *counted = RUN(wynn_nlpca_count, data, weights);
    wynn_value *again = RUN(wynn_mca_fit_counts, *wynn_find(counted, "counts"), ndim);
    wynn_free(RUN(wynn_mca_transform, *wynn_find(again, "model"), data,
                  wynn_output("row_coordinates", placed, 4, 1)));
    for (int i = 0; i < 4; i++) {
        CHECK(fabs(placed[i] - fitted[i]) < 1e-12);
    }

    wynn_free(fit);
    wynn_free(counted);
    wynn_free(again);
    return 0;
}
