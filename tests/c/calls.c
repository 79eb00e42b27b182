#include "calls.h"

#define N(name, number) wynn_number(name, number)
#define T(name, text) wynn_text(name, text)
#define ADD(function, ...)                                                                         \
    add(calls++, #function, wynn_##function, (wynn_value[]){__VA_ARGS__, N("threads", 2), {0}})

int call_count;

static test_call *add(test_call *call, const char *name, wynn_function *function,
                      const wynn_value *arguments) {
    *call = (test_call){name, function, 0, {{0}}};
    for (; arguments[call->count].name; call->count++) {
        call->arguments[call->count] = arguments[call->count];
    }
    return call;
}

static wynn_value result_of(const test_call *call, const char *name) {
    wynn_value *result;
    CHECK(call->function(call->arguments, call->count, NULL, &result) == WYNN_OK);
    return *wynn_find(result, name);
}

static double *uniform(size_t count, double low, double high) {
    static uint32_t state = 7;
    double *numbers = malloc(sizeof(double) * count);
    for (size_t i = 0; i < count; i++) {
        state = state * 1664525 + 1013904223;
        numbers[i] = low + (high - low) * (state >> 8) / (1 << 24);
    }
    return numbers;
}

static wynn_value renamed(const char *name, wynn_value value) {
    value.name = name;
    return value;
}

static wynn_value output(const char *name, int rows, int columns) {
    return wynn_output(name, calloc((size_t)rows * columns, sizeof(double)), rows, columns);
}

static wynn_value pair(const char *name, wynn_value first, wynn_value second) {
    wynn_value *entries = malloc(2 * sizeof(wynn_value));
    entries[0] = first;
    entries[1] = second;
    return wynn_list(name, entries, 2);
}

/* The items as a list: one column of integers, one continuous, and a few missing cells. */
static wynn_value mixed_table(int rows, int columns) {
    double *items = make_items(rows, columns), *noise = uniform(rows, 0, 1);
    int32_t *codes = malloc(sizeof(int32_t) * rows);
    wynn_value *list = malloc(sizeof(wynn_value) * columns);
    for (int i = 0; i < rows; i++) {
        codes[i] = i % 17 == 5 ? WYNN_MISSING_INTEGER : (int32_t)items[i];
        items[rows + i] += noise[i];
        items[2 * rows + i] = i % 13 == 2 ? NAN : items[2 * rows + i];
    }
    for (int j = 0; j < columns; j++) {
        list[j] = j ? wynn_vector(NULL, items + j * rows, rows) : wynn_integers(NULL, codes, rows);
    }
    return wynn_list("data", list, columns);
}

static test_call *add_scaling(test_call *calls, int n, int p) {
    static const double knot = 3;
    wynn_value items = wynn_matrix("data", make_items(n, p), n, p), table = mixed_table(n, p);
    wynn_value weights = wynn_vector("weights", uniform(n, 1, 3), n), ndim = N("ndim", 2);
    wynn_value knots = pair("knots", wynn_vector(NULL, &knot, 1), N(NULL, 0));
    wynn_value rule = T("missing", "category"), level = T("levels", "ordinal");
    wynn_value accel = T("accel", "auto"), eps = N("eps", 1e-9), itmax = N("itmax", 2000);
    knots.rows = 1;

    test_call *fit =
        ADD(nlpca_fit, table, ndim, level, weights, rule, accel, eps, itmax, T("ties", "secondary"),
            T("rotation", "promax"), T("method", "princals"), N("starts", 2), N("seed", 1),
            N("spectrum", 1), N("correlations", 1), N("na_values", 5));
    ADD(nlpca_fit, items, ndim, level, rule, accel, N("degrees", 2), knots, N("knot_counts", 0),
        N("copies", 1), N("active", 1), T("rotation", "varimax"));
    ADD(nlpca_transform, result_of(fit, "model"), table, output("scores", n, 2),
        output("transformed", n, p), output("first_dimension", n, p), N("scale", 1),
        T("unseen", "missing"));
    ADD(nlpca_bootstrap, items, ndim, level, rule, weights, eps, N("replicates", 4),
        N("confidence", 0.9), N("resample_seed", 1), T("resample", "auto"));
    ADD(nlpca_choose_ndim, table, level, weights, rule, N("max_ndim", 2), N("min_eigenvalue", 1),
        N("alpha", 0.5), N("replicates", 2), N("resample_seed", 1), T("resample", "auto"));
    ADD(nlpca_permute_variables, items, N("ndim", 1), level, rule, N("alpha", 0.5),
        N("replicates", 1), T("adjust", "holm"), N("resample_seed", 1), T("resample", "auto"));
    ADD(nlpca_summary, result_of(fit, "model"), T("by", "copy"));
    ADD(nlpca_scoring_table, result_of(fit, "model"), result_of(fit, "categories"));
    ADD(nlpca_inverse_transform, result_of(fit, "model"), result_of(fit, "categories"),
        wynn_matrix("scores", uniform(2 * n, -2, 2), n, 2), output("values", n, p));
    ADD(select_variables, items, ndim, level, weights, rule, accel, eps, itmax, T("criterion", "P"),
        T("direction", "backward"), N("include", 0), N("exclude", 1), N("max_fits", 1e5));

    test_call *count =
        ADD(nlpca_count, table, weights, rule, N("active", 1), N("continuous", 1), knots);
    wynn_value counts = result_of(count, "counts");
    ADD(nlpca_merge, pair("counts", counts, counts));
    ADD(nlpca_fit_counts, counts, ndim, T("levels", "numeric"), rule, accel, N("degrees", -1));
    return calls;
}

static test_call *add_correspondence(test_call *calls, int n, int p) {
    static const double lowest = 1;
    wynn_value *roles = malloc(sizeof(wynn_value) * p), table = mixed_table(n, p);
    for (int j = 0; j < p; j++) {
        roles[j] = T(NULL, j == 1 ? "numeric" : j == 3 ? "supplementary" : "active");
    }
    wynn_value exclude = pair("exclude", wynn_vector(NULL, &lowest, 1), N(NULL, 0));
    wynn_value rule = T("missing", "category"), role = wynn_list("roles", roles, p);
    exclude.rows = 1;
    test_call *fit =
        ADD(mca_fit, table, N("ndim", 2), role, rule, exclude, N("min_share", 0.01),
            wynn_vector("weights", uniform(n, 1, 3), n), N("spectrum", 1), N("declared", 0),
            N("na_values", 5), output("row_coordinates", n, 2), output("row_cos2", n, 2),
            output("row_contributions", n, 2), output("row_masses", n, 1));
    ADD(mca_transform, result_of(fit, "model"), table, output("row_coordinates", n, 2),
        output("row_cos2", n, 2), T("unseen", "missing"));
    test_call *count = ADD(nlpca_count, table, N("continuous", 1));
    ADD(mca_fit_counts, result_of(count, "counts"), N("ndim", 2), role, rule, exclude);
    return calls;
}

static wynn_value labelled_column(wynn_value last) {
    wynn_value *fields = malloc(5 * sizeof(wynn_value));
    fields[0] = T("name", "q1");
    fields[1] = pair("labels", T(NULL, "Agree"), T(NULL, "9 - Refused"));
    fields[2] = pair("used", N(NULL, 1), N(NULL, 1));
    fields[3] = N("na_values", 9);
    fields[4] = last;
    return wynn_list(NULL, fields, 5);
}

static test_call *add_labels(test_call *calls, int n, int p) {
    wynn_value order = pair("order", T(NULL, "Disagree"), T(NULL, "Agree"));
    wynn_value known = labelled_column(renamed("known", order));
    ADD(encode_labels, pair("columns", labelled_column(order), labelled_column(T("kind", "text"))),
        N("block", 0), N("alone", 0));
    ADD(match_labels, pair("columns", known, known), T("unseen", "error"));
    ADD(infer_levels, mixed_table(n, p), N("na_values", 5));
    return calls;
}

static test_call *add_sparse(test_call *calls, int n, int p) {
    wynn_value data = wynn_matrix("data", make_items(n, p), n, p), q = N("q", 2);
    wynn_value complex_data = wynn_complex("data", make_items(2 * n, p), n, p);
    wynn_value rho = N("rho", 0.2), thres = N("thres", 1e-9), itmax = N("itmax", 5000);
    test_call *estimate = ADD(sparse_covariance, data, q, rho, thres, itmax, N("shrinkage", 0.1));
    wynn_value covariance = result_of(estimate, "covariance");
    ADD(sparse_covariance, complex_data, q, rho);
    ADD(sparse_eigen, covariance, q, rho, thres, itmax, pair("d", N(NULL, 1), N(NULL, 0.5)),
        wynn_matrix("start", uniform(2 * p, -1, 1), p, 2));
    ADD(sparse_eigen, complex_data, q, N("card", 3), N("starts", 3), N("seed", 2));
    ADD(sparse_eigen_path, data, q, pair("rho", N(NULL, 0), rho), thres, itmax);
    return calls;
}

static test_call *add_low_rank(test_call *calls, int n, int p) {
    double *cells = make_items(n, p);
    cells[n + 3] = NAN;
    wynn_value data = wynn_matrix("data", cells, n, p), rank = N("rank", 1);
    wynn_value weights = wynn_matrix("weights", uniform((size_t)n * p, 1, 2), n, p);
    wynn_value eps = N("eps", 1e-10), itmax = N("itmax", 500), plain = N("symmetric", 0);
    test_call *fit = ADD(wlra_fit, data, weights, N("rank", 2), eps, itmax, N("center", 1),
                         N("ridge", 0), T("route", "auto"), N("starts", 2), output("fitted", n, p));
    ADD(wlra_transform, result_of(fit, "model"), data, weights, output("fitted", n, p),
        output("completed", n, p));
    ADD(wlra_select_rank, data, weights, pair("ranks", rank, N(NULL, 2)), N("folds", 3), eps,
        N("ridge", 1));
    ADD(wlra_fit, data, wynn_vector("row_weights", uniform(n, 1, 2), n), rank, N("center", 1),
        N("scale", 1), T("ridge", "auto"));
    fit = ADD(impute_fit, data, itmax, N("seed", 2), output("completed", n, p), N("na_values", 5));
    ADD(impute_transform, result_of(fit, "model"), data, output("completed", n, p));
    fit = ADD(wpca_fit, data, weights, rank, eps, itmax, plain, T("bound", "opt"));
    ADD(wpca_rate, data, weights, rank, plain, result_of(fit, "fitted"), result_of(fit, "u"),
        result_of(fit, "v"));
    ADD(weight_bound, weights);
    return calls;
}

static test_call *add_binomial(test_call *calls, int n) {
    double *x = uniform(2 * n, 0, 1), *y = uniform(n, 0, 1), *groups = uniform(n, 0, 0);
    double *successes = uniform(n, 5, 15);
    for (int i = 0; i < n; i++) {
        groups[i] = i % 2;
        y[i] = i % 5 == 1 ? NAN : y[i] + x[i] + 5 * groups[i];
        successes[i] = floor(successes[i]);
    }
    wynn_value response = wynn_vector("response", y, n), method = T("method", "imputed");
    wynn_value covariates = wynn_matrix("covariates", x, n, 2), replicates = N("replicates", 4);
    wynn_value auxiliaries = renamed("auxiliaries", covariates);
    ADD(nonresponse_weights, response, auxiliaries, method, replicates, N("trim", 5),
        wynn_vector("pik", uniform(n, 0.1, 0.5), n), wynn_vector("groups", groups, n),
        pair("group_names", T(NULL, "a"), T(NULL, "b")), N("confidence", 0.9));
    ADD(nonresponse_weights, response, auxiliaries, method, replicates, N("max_groups", 2),
        N("starts", 3), N("seed", 1), wynn_vector("weights", uniform(n, 2, 5), n),
        wynn_matrix("strata", groups, n, 1), wynn_matrix("clusters", uniform(n, 0, 1), n, 1),
        T("calfun", "raking"), wynn_matrix("fpc", uniform(n, 0.2, 0.2), n, 1),
        N("population", 5 * n), wynn_matrix("calibrate", uniform(n, 1, 2), n, 1),
        pair("bounds", N(NULL, 0), N(NULL, 9)));
    ADD(bartlett_deviance, covariates, wynn_vector("successes", successes, n), replicates,
        wynn_vector("trials", uniform(n, 20, 20), n), wynn_vector("offset", uniform(n, 0, 0.1), n),
        T("link", "logit"), N("seed", 1));
    return calls;
}

static void require_call(const char *name, const test_call *calls) {
    int found = strcmp(name, "info") == 0;
    for (int k = 0; k < call_count; k++) {
        found |= strcmp(name, calls[k].name) == 0;
    }
    if (!found) {
        fprintf(stderr, "wynn_%s has no call in tests/c/calls.c\n", name);
        exit(1);
    }
}

static test_call *add_figures(test_call *calls) {
    static const double frame[] = {25, 25, 50, 50};
    ADD(place_labels, wynn_matrix("labels", uniform(16, 5, 15), 4, 4),
        wynn_matrix("frame", frame, 1, 4), wynn_matrix("marks", uniform(6, 0, 50), 3, 2),
        wynn_matrix("lines", uniform(8, 0, 50), 2, 4));
    ADD(shorten_labels,
        pair("labels", T(NULL, "How often do you walk?"), T(NULL, "How often do you swim?")),
        N("width", 12));
    return calls;
}

void make_calls(int rows, int columns, test_call calls[MOST_CALLS]) {
    test_call *next = add_scaling(add_labels(calls, rows, columns), rows, columns);
    next = add_correspondence(next, rows, columns);
    next = add_figures(next);
    next = add_low_rank(add_sparse(next, rows, columns), rows, columns);
    call_count = (int)(add_binomial(next, rows) - calls);
    CHECK(call_count <= MOST_CALLS);
#define WYNN_FUNCTION(name) require_call(#name, calls);
#include "functions.inc"
}

static double digest(const wynn_value *value) {
    const char *name = value->name ? value->name : "";
    if (value->kind == WYNN_TEXT || !strcmp(name, "trace") || !strcmp(name, "evaluations")) {
        return 0;
    }
    double sum = value->kind == WYNN_NUMBER ? log1p(fabs(value->number)) : 0;
    int64_t count = value->rows * value->columns * (value->kind == WYNN_COMPLEX ? 2 : 1);
    for (int64_t i = 0; i < count; i++) {
        double entry = value->kind == WYNN_LIST ? digest((const wynn_value *)value->data + i)
                                                : asinh(((const double *)value->data)[i]) / count;
        sum += isfinite(entry) ? entry * (1 + i % 3) : 0;
    }
    return sum;
}

double run_call(const test_call *call) {
    test_call own = *call;
    for (wynn_value *value = own.arguments; value < own.arguments + own.count; value++) {
        if (value->kind == WYNN_OUTPUT) {
            *value = output(value->name, (int)value->rows, (int)value->columns);
        }
    }
    wynn_value *result;
    CHECK(own.function(own.arguments, own.count, NULL, &result) == WYNN_OK);
    double sum = digest(result);
    wynn_free(result);
    for (wynn_value *value = own.arguments; value < own.arguments + own.count; value++) {
        if (value->kind == WYNN_OUTPUT) {
            sum += digest(value);
            free((void *)value->data);
        }
    }
    return sum;
}
