/* wynn: PCA for ordinal, nominal, weighted and incomplete data.
 *
 * Every function takes an array of named values and gives back a list of named values, so a
 * release can add arguments and results without breaking a compiled caller:
 *
 *     wynn_value arguments[] = {wynn_matrix("data", x, n, p), wynn_number("ndim", 3)};
 *     wynn_value *fit;
 *     if (wynn_nlpca_fit(arguments, 2, NULL, &fit) != WYNN_OK) { puts(wynn_last_error()); }
 *     double loss = wynn_find(fit, "loss")->number;
 *     wynn_free(fit);
 *
 * Matrices are column-major and text is UTF-8. Arguments stay the caller's: they are read in place
 * during the call and never changed, apart from those made with wynn_output. An unknown or repeated
 * name is an error. Any function may be called from several threads at once, and after fork().
 *
 * Where a matrix may be "compressed", it is a list of four named values, counting from 0:
 *   rows           the number of rows.
 *   column_starts  integers: where each column begins in the next two, and then their length.
 *   row_indices    integers: the row of each stored cell, increasing within a column.
 *   values         vector: the stored cells. Each function says what an absent cell means.
 *
 * In a list of columns, a factor or categorical may be "coded", as a list of named values:
 *   codes       integers of 8, 16 or 32 bits, one for each row. One below first_code is missing.
 *   values      vector: what each code stands for, from first_code up; NaN for missing.
 *   first_code  0 (default) or 1.
 */
#ifndef WYNN_H
#define WYNN_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Whether a call worked. Stopping at the iteration limit is not an error: see "converged". */
typedef enum wynn_status {
    WYNN_OK = 0,
    WYNN_INVALID_ARGUMENT = 1,
    WYNN_OUT_OF_MEMORY = 2,
    WYNN_CANCELLED = 3,
    WYNN_UNAVAILABLE = 4, /* the core, or the library that WYNN_BLAS names, cannot be loaded */
    WYNN_INTERNAL_ERROR = 5
} wynn_status;

/* The kinds of value, and the members that each uses. */
enum {
    WYNN_NUMBER = 1,      /* number; also for counts, and for flags as 0 or 1 */
    WYNN_TEXT = 2,        /* data: a zero-terminated string */
    WYNN_VECTOR = 3,      /* data: rows doubles */
    WYNN_MATRIX = 4,      /* data: rows x columns doubles */
    WYNN_INTEGERS = 5,    /* data: rows int32_t */
    WYNN_LIST = 6,        /* data: rows wynn_value */
    WYNN_OUTPUT = 7,      /* data: room for rows x columns doubles, which the call fills */
    WYNN_COMPLEX = 8,     /* data: rows x columns pairs of doubles, real part first */
    WYNN_INTEGERS8 = 9,   /* data: rows int8_t; only for a column of data, with no missing cells */
    WYNN_INTEGERS64 = 10, /* the same with int64_t */
    WYNN_INTEGERS16 = 11  /* the same with int16_t */
};

/* Marks a missing cell among integers, as NaN does among doubles. */
#define WYNN_MISSING_INTEGER INT32_MIN

typedef struct wynn_value {
    const char *name; /* may be NULL inside a list */
    int64_t kind;
    int64_t rows;
    int64_t columns;
    const void *data;
    double number;
} wynn_value;

/* The callback hears that done of at most total steps of a stage are done, about twenty times a
 * second and only on the calling thread. It returns non-zero to cancel, and must not longjmp.
 * The stages are these; a later release may add more:
 *   "preparing"          reading and checking the input, until another stage begins.
 *   "iterating"          evaluations of a fit's map, out of itmax.
 *   "starts"             starts that have ended.
 *   "scoring"            blocks of rows that a model has scored.
 *   "reconstructing"     columns turned back into answers.
 *   "bootstrap"          replicates of a nonlinear PCA or of a deviance.
 *   "permuting"          replicates of a permutation test.
 *   "replicates"         those of nonresponse weights.
 *   "cross-validation"   fits that choose a rank.
 *   "selecting"          subsets that have been fitted.
 *   "bounding"           steps toward the optimal bound on weights.
 *   "placing labels", "shortening labels"  labels of a plot. */
typedef struct wynn_progress {
    int (*callback)(void *context, const char *stage, int64_t done, int64_t total);
    void *context;
} wynn_progress;

/* The shape of every solver function.
 *   arguments, count  in: the named arguments.
 *   progress          in: may be NULL.
 *   result            out: a list to pass to wynn_free, or NULL after an error.
 * All accept "threads", the most threads to use. It affects only rounding. The default, 0, follows
 * WYNN_NUM_THREADS, then OMP_NUM_THREADS, then the number of processors. All accept
 * "argument_names", a list of named texts: what errors and warnings are to call the arguments of
 * those names, for a program that has its own words for them. */
typedef wynn_status wynn_function(const wynn_value *arguments, int64_t count,
                                  const wynn_progress *progress, wynn_value **result);

/* What is running. It takes no arguments. Results:
 *   version           text
 *   provider          text: "mkl", "accelerate", "openblas", "lapack" or "managed"
 *   provider_details  text: the version and the library it came through
 *   core              text: "avx512", "avx2" or "baseline"
 *   simd_lanes        number of doubles in a vector register
 *   threads           number used by default */
wynn_function wynn_info;

/* Says what the labels of some columns stand for. The caller keeps the rows, and looks up each
 * cell's label in codes. docs/tables.md has the rules.
 *   columns  required: a list with a list of named values for each column:
 *     name, labels          required: text, and a list of the column's distinct texts.
 *     used                  flags: which labels occur; default all.
 *     kind                  "text" (default); "numbers", if they print numbers; or declared
 *                           categories: "ordered", "unordered", or "factor" (in order, unless that
 *                           is alphabetical).
 *     na_values, na_labels  a vector and a list of texts that mean missing, as blank labels do.
 *     order                 list of texts: the labels from low to high.
 *     use                   "categories" (default), "inferred" (the level is to be implied),
 *                           "nominal", "spaced" (distances matter), "numbers" (text is an error) or
 *                           "term" (of a formula).
 *   scales   a list of orders, each for the columns that have most of their labels in it.
 *   block    flag: these are rows for wynn_nlpca_count, so there is no order and no warning yet.
 *   alone    flag: the table has one column, which may then be rows that were not split.
 * The result "columns" has a list for each, without the entries that do not apply:
 *   codes           vector: the number for each label, NaN if it means missing or does not occur.
 *   labels, values  the categories, unless they are bare numbers, and their numbers, unless those
 *                   are 1, 2, ...
 *   level           the level that they imply.
 *   order           "given", "alphabetical" or "none".
 *   notation        of numbers: "point" (1,234.5), "comma" (1.234,5) or "captioned" (5 - Much).
 *   arbitrary_sign, follows_order  flags: the codes run by the alphabet, or by an order given.
 *   doubt, warnings                text: why it is not numbers; and a list of texts to show. */
wynn_function wynn_encode_labels;

/* The same for new rows. Each of the columns has name, labels, used, kind, na_values and na_labels
 * as above, and what wynn_encode_labels gave for the fit: known (its labels), values and notation.
 *   unseen  "error" (default) or "missing", for a label that the fit does not know.
 * The result "codes" is a list with a vector for each column. */
wynn_function wynn_match_labels;

/* The levels that numbers imply: "ordinal" for at most 20 whole values, else "numeric". It takes
 * data and na_values as wynn_nlpca_fit does. The result "levels" is a list of texts. */
wynn_function wynn_infer_levels;

/* Nonlinear PCA (PRINCIPALS, PRINCALS, HOMALS) of n rows and p columns in r dimensions.
 *
 * Arguments. "Per column" is one value for all, or a list (for numbers also a vector) of p.
 *   data          required: an n x p matrix, or a list of p vectors or integer vectors, whose names
 *                 appear in messages. Each distinct value is a category.
 *   na_values     codes that mean missing: a number or a vector for all columns, or a list with
 *                 one of those for each. The model keeps them for new rows.
 *   ndim          r; default 2.
 *   levels        per column: "ordinal" (default), "numeric", "nominal", "multiple_nominal".
 *   copies        per column: the number of uncorrelated transformations; default r if multiple
 *                 nominal, else 1. It is lowered to what the categories allow. Only the first copy
 *                 of an ordinal column is monotone.
 *   degrees       per column: a B-spline degree, or -1 (default) for one number per category. The
 *                 spline is monotone if the level is ordinal.
 *   knots         a list of one or p vectors: the interior knots.
 *   knot_counts   per column: where knots is absent or empty, this many at quantiles; default 0.
 *   active        per column: 0 makes it supplementary; default 1.
 *   weights       a vector of n case weights; 0 makes a row supplementary.
 *   missing       "category", "mean", "multiple", "average", "passive", "listwise", or "auto":
 *                 category, unless those categories then carry a dimension, and else mean. The
 *                 default is auto, or category if the method is "princals".
 *   smooth        the penalty on second differences: a number for the ordinal columns, a number
 *                 per column, or "auto" to cross-validate. If it is absent and rare values carry a
 *                 dimension, the columns of default_levels are smoothed.
 *   default_levels  per column: 1 if the user did not choose its level. The default is 1 if levels
 *                 is absent and the method is "principals".
 *   labels        a list of p lists of texts, perhaps empty: what a column's values stand for.
 *   label_codes   a list of p vectors: the value of each label; default 1, 2, ...
 *   ties          for ordinal columns without a spline: "secondary" (default), "primary",
 *                 "tertiary".
 *   rotation      "none" (default), "varimax", "promax".
 *   method        "principals" (default) or "princals": which plain iteration "none" and "vepsilon"
 *                 run, and whether eps, trace and start_losses speak of loss or of meet_loss.
 *   accel         "auto" (default), "none", "vepsilon".
 *   eps, itmax    the tolerance, default 1e-8, and the most evaluations, default 10000.
 *   starts, seed  the number of starts, all but the first random; both default to 1.
 *   init          n x r object scores for the first start, in place of the standardised data. Plain
 *                 PRINCALS steps lead from them, uncounted, until meet_loss falls by under 1e-6.
 *   signs         n x r scores: each dimension is signed to correlate positively with its column.
 *   replay        "none" (default), or "gifi" or "homals": take that R package's own steps from
 *                 init until meet_loss falls by less than eps, and no others. See the end.
 *   spectrum, correlations   flags that ask for the results of those names; default 0.
 *   basis_points, discrimination   the same, with the default 1. Not for a fit from counts, nor is
 *   most_points   if category_points would hold more numbers, the result has structure instead: a
 *                 list of c_j x r, which the quantifications multiply to give them.
 *
 * Results. Column j has c_j copies, c in all, and k_j categories.
 *   model                   vector: all that wynn_nlpca_transform needs. Store it as it is.
 *   eigenvalues             vector of r, decreasing, before any rotation.
 *   loadings                c x r. In each dimension the largest active one is positive.
 *   loss, meet_loss         theta = total_weight (active copies - sum of eigenvalues), and
 *                           Gifi's f = 1 - sum of eigenvalues / (active columns * r).
 *   total_weight            of the rows in the fit.
 *   evaluations, converged  the evaluations of the ALS map in the best start, and a flag.
 *   trace                   list of vectors, an entry per evaluation: loss, step, rate, accepted.
 *   start_losses            vector: where each start ended.
 *   copies                  vector of the c_j.
 *   categories              list of p vectors: increasing values, then NaN if missing cells were
 *                           quantified. A numeric column with over 1024 values gives its extremes.
 *   quantifications         list of k_j x c_j: mean 0 and mean square 1 over the rows.
 *   category_points         list of k_j x r: the categories in the space of the scores.
 *   basis_points            list: the same for each basis function, then each free missing cell.
 *   knots                   list of vectors: the interior knots used.
 *   discrimination          list of r x r; mean_discrimination is their mean over active columns.
 *   vaf                     p x r: the variance accounted for.
 *   explained_variance      vector of r: its sum over active columns; explained_share divides that
 *                           by the active copies.
 *   alpha                   vector of r + 1: Cronbach's alpha by dimension, then overall.
 *   rotation                r x r: the unrotated loadings times this are the loadings.
 *   component_correlations  r x r: the identity, except after promax.
 *   spectrum                vector: every eigenvalue of the active copies.
 *   correlations            c x c, of the copies.
 *   score_correlations      c x r, of the copies with the scores. Passive cells inflate loadings,
 *                           vaf and alpha, but not these. Absent for passive cells in counts.
 *   missing, smooth         the rule that the fit took, and a vector of each column's penalty.
 *   smooth_validation       after "auto": the vectors smooth, training and test (variance shares).
 *   findings                a list with a list for each row, column or category of a finding. It
 *                           has kind, mended and, where they apply, dimension, column, category,
 *                           row, share and warning (its place in warnings); places count from 0.
 *                           The kinds are few_rows, rare_categories, missing_categories,
 *                           missing_code, collapsed_item, identifier, total_row, foreign_row,
 *                           empty_row, heavy_row, nothing_to_scale, nothing_to_smooth,
 *                           passive_excess and influential_row.
 *   warnings                list of texts to show the user.
 *
 * Under replay the results above are those of the copies at which the steps stop. Repeated rows
 * may differ in split cells, and rows without an observed cell take part unless passive or
 * listwise; the model scores neither as the steps did. There are more arguments:
 *   init_coefficients  "gifi": a vector from which each copy but a column's first takes its first
 *                      coefficients on the basis, by column and then by copy; seed gives the rest.
 *   polynomials        "homals", per column: 0 (default), or 1 or c_j leading copies of a nominal
 *                      column that are fixed as orthogonal polynomials in the category's number.
 *   scores, transformed, first_dimension, scale   as in wynn_nlpca_transform, for the last step.
 *                      The outputs may have spare columns.
 * The result replay lists that step's weights (a list of c_j x r), centroids (a list: the scores
 * projected onto each basis) and stretches (r numbers that tend to the eigenvalues), and its own
 * loadings, quantifications, category_points, basis_points, discrimination, mean_discrimination,
 * correlations and spectrum, all of which include the supplementary columns. */
wynn_function wynn_nlpca_fit;

/* Scores and transforms m rows, of the fit or new. The one result is warnings, about rows that are
 * empty or far outside the fitted range. Arguments:
 *   model            required: the vector that wynn_nlpca_fit gave, in this or an earlier release.
 *   data             required: m rows of the fit's p columns, in its order.
 *   scores           output, m x r: object scores, with mean square 1 over the rows of the fit.
 *   transformed      output, m x c: the quantified table.
 *   first_dimension  output, m x p: each cell's category point on dimension 1.
 *   scale            multiplies transformed and first_dimension; default 1.
 *   na_values        codes that mean missing here, besides those of the fit.
 *   unseen           "error" (default) or "missing", for a new value of a nominal column. In other
 *                    columns new values interpolate.
 * Each output is optional, and undefined after an error. */
wynn_function wynn_nlpca_transform;

/* Bootstrap percentile intervals, under the rules that the fit takes. Each replicate keeps its own
 * axes, matched with the fit's in sign and, after a rotation, in order.
 * It takes the arguments of wynn_nlpca_fit, and:
 *   replicates     default 1000.
 *   confidence     default 0.95.
 *   resample_seed  default 1.
 *   resample       "cases" (weights are counts), "rows" (they are sampling weights), or "auto"
 *                  (default): cases if all weights are whole numbers.
 *
 * Results. An interval is a list of the matrices estimate, lower, upper and standard_error; the
 * last three are NaN for a category that fewer than two replicates contain.
 *   eigenvalues, loadings             intervals, r x 1 and c x r.
 *   categories                        list of p vectors, thinned to at most 200 values each.
 *   quantifications, category_points  lists of p intervals, a row for each of those values.
 *   redrawn                           the resamples that could not be fitted and were replaced.
 *   unconverged                       the replicates that reached itmax.
 *   resample, sample_size, warnings   what each replicate drew, and how many; a list of texts. */
wynn_function wynn_nlpca_bootstrap;

/* How many dimensions to keep. For k = 1, 2, ... it compares the k-th eigenvalue of the fit in k
 * dimensions with those of refits to tables whose columns are permuted so that k - 1 common factors
 * remain (docs/dimensions.md). It stops at the first dimension that is not kept.
 * It takes the arguments of wynn_nlpca_fit but for ndim, init, signs and replay; copies of 0 mean
 * one for each dimension. And:
 *   max_ndim        the most dimensions to test; default 20.
 *   min_eigenvalue  a dimension is kept only above this; default 1.
 *   alpha           the level of each test, up to 0.5; default 0.05.
 *   replicates      for each test; default 199, and at least 1 / alpha - 1.
 *   resample_seed   default 1.
 *   resample        what weights mean, as in wynn_nlpca_bootstrap. Sampling weights and missing
 *                   cells stay in their rows.
 * Results. The vectors have an entry for each dimension that was tested.
 *   ndim                 the number to keep, which may be 0.
 *   eigenvalue, p_value  vectors.
 *   null, lower, upper   vectors: the replicates' mean, and their alpha and 1 - alpha quantiles.
 *   resample             "cases" or "rows".
 *   unconverged          the fits that reached itmax.
 *   warnings             list of texts, with those of the fit in ndim (or one) dimensions. */
wynn_function wynn_nlpca_choose_ndim;

/* Tests each column's fit: that column alone is permuted, and the table is fitted again under the
 * rules that the fit took. It takes the arguments of wynn_nlpca_fit but for init and replay; alpha,
 * replicates, resample_seed and resample as wynn_nlpca_choose_ndim does; and:
 *   adjust  for testing p columns: "fdr" (Benjamini and Hochberg; default), "holm" or "none".
 * Results: the vectors of p vaf (summed over dimensions), null, lower, upper, p_value, p_adjusted
 * and significant (flags); and resample, unconverged and warnings. */
wynn_function wynn_nlpca_permute_variables;

/* What a paper reports of a model, and its scoring coefficients.
 *   model  required: the vector that wynn_nlpca_fit gave, in this or an earlier release.
 *   by     "copy" (default), or "column" for the variance accounted for in place of loadings.
 * Results:
 *   loadings       c x r, or p x r by column.
 *   communalities  vector: the variance of each of those rows that all dimensions account for.
 *   order          vector: those rows, from 0. Active ones come first, by the dimension of their
 *                  largest entry and then by its size.
 *   coefficients   c x r, zero for supplementary columns. The quantified table times this is the
 *                  scores, but that a row with no observed active cell scores 0, and:
 *   prorated       a flag, set under "passive" and "listwise". The product is then multiplied by
 *                  the number of active columns over the row's observed ones, and
 *   offsets        this vector of r is added. It is 0 unless multiple columns have passive cells.
 */
wynn_function wynn_nlpca_summary;

/* The points that each answer adds to a row's scores, for use without wynn.
 *   model       required, as above.
 *   categories  a list of p vectors, perhaps empty: values to list for a linear column, besides
 *               its extremes.
 * The results are warnings, and columns, with a list for each active column:
 *   column          its place, from 0.
 *   values, points  k increasing values, and k x r.
 *   rule            for other numbers: "lookup" (they have no points), "interpolate" (linear
 *                   between the values and level beyond them) or "linear" (on the line).
 *   missing         vector of r: the points of a missing cell. Absent if the model is prorated: the
 *                   sum is then multiplied by the active columns over the row's observed ones.
 *   blank           vector of r, for a checkbox only: the points of an empty cell.
 *   na_values       vector: the codes that mean missing. */
wynn_function wynn_nlpca_scoring_table;

/* From scores back to the table. A linear column gets the value on its line, and any other the
 * value whose quantification is nearest to the scores times its loadings. There are no results.
 *   model       required, as above.
 *   scores      required: m x r.
 *   categories  a list of p vectors, perhaps empty: values to which a linear column is rounded.
 *   values      required output, m x p. */
wynn_function wynn_nlpca_inverse_transform;

/* Counts a block of rows, for data that do not fit in memory. It takes data, na_values, weights,
 * missing and active as wynn_nlpca_fit does, and:
 *   continuous  flags, for all columns or each. Beyond 32 values such a column is binned: it can
 *               then be fitted only as numeric, or with degrees 0 or 1 on its knots.
 *   knots       a list with a vector, perhaps empty, for each column.
 * Results: counts (a vector to store or pass on), rows, categories (a vector of values for each
 * column) and binned (a flag for each). */
wynn_function wynn_nlpca_count;

/* Adds counts, with the same results. Blocks may have different categories.
 *   counts  required list of vectors.
 *   recode  a list with a list for each of them: for each column, new values for its categories,
 *           or an empty vector.
 *   labels  in place of recode, a list with a list for each of them: for each column its kind,
 *           and the labels and values that wynn_encode_labels gave for the block. The result
 *           "labels" then has the same for the sum.
 *   names   list of text, for messages. */
wynn_function wynn_nlpca_merge;

/* wynn_nlpca_fit with the vector counts, and optionally names, in place of data and weights.
 * missing and active must be as counted, but auto, category, mean and average count alike. Multiple
 * missing values, untied ties and smooth = "auto" need the rows. */
wynn_function wynn_nlpca_fit_counts;

/* Multiple correspondence analysis of n rows and p columns in r dimensions; see docs/mca.md.
 * It takes data, na_values, weights, labels and label_codes as wynn_nlpca_fit does, and:
 *   ndim       r; default 2. Beyond the rank of the table it is lowered, with a warning.
 *   roles      per column: "active" (default), "supplementary", or "numeric" (also supplementary).
 *   missing    "category" (default), "exclude" (those categories) or "listwise".
 *   exclude    a list of one or p vectors: the values whose categories take no part in the axes
 *              (specific MCA), where the column has them. NaN stands for the missing cells.
 *   min_share  categories with a smaller share of the weight are excluded too; default 0.
 *   declared   per column: 1 if its numbers are codes, so that over 20 of them draw no warning.
 *   spectrum   flag: whether to find all eigenvalues; by default if there are at most 2000.
 *   row_coordinates, row_cos2, row_contributions   optional outputs, n x r. If r is lowered, the
 *              spare columns are not written.
 *   row_masses optional output, n x 1: each row's share of the weight, 0 if it is supplementary.
 *
 * Results. The k categories run through the columns in order, supplementary ones included.
 *   model                   vector: all that wynn_mca_transform needs. Store it as it is.
 *   ndim                    r, as it was fitted.
 *   eigenvalues             vector, decreasing: all if the flag whole_spectrum is set, else r.
 *   total_inertia           the sum of all eigenvalues; explained_share divides them by it.
 *   adjusted_eigenvalues    vector: without the inertia of each column's table with itself.
 *   benzecri_share          vector: their shares of their sum; absent if some were not found.
 *   greenacre_share         vector: their shares of the mean inertia between two active columns.
 *   categories              list of p vectors: increasing values, then NaN if a cell is missing.
 *                           That of a numeric column is empty.
 *   kept, shares            vectors of k: whether it makes the axes, and its share of the weight.
 *   coordinates             k x r, principal. The category that contributes most is positive.
 *   contributions, cos2     k x r: its share of the eigenvalue, and its squared cosine.
 *   loadings                k x r: the correlations of its indicator with the axes.
 *   test_values             k x r: standard normal if a supplementary category is a random draw.
 *   eta2                    p x r: squared correlation ratios, without excluded categories.
 *   correlations            numeric columns x r; absent if there are none.
 *   rows, total_weight      of the rows in the fit.
 *   converged, warnings     a flag, and a list of texts to show the user. */
wynn_function wynn_mca_fit;

/* wynn_mca_fit with the vector counts of wynn_nlpca_count, and optionally names, in place of data,
 * weights and the outputs. Count with missing "listwise", and then the same active columns, or with
 * "category" for the other two rules. A column that was binned can only be numeric. */
wynn_function wynn_mca_fit_counts;

/* Places m rows on the axes. The one result is warnings, about rows without an answer. Arguments:
 *   model      required: the vector that wynn_mca_fit gave, in this or an earlier release.
 *   data       required: m rows of the fit's columns, or of just its active ones, in its order.
 *   row_coordinates, row_cos2   optional outputs, m x r.
 *   na_values  codes that mean missing here, besides those of the fit.
 *   unseen     "error" (default) or "missing", for a value that the fit did not have.
 * A missing cell takes the column's missing category, or its average if the fit had none. */
wynn_function wynn_mca_transform;

/* q sparse orthonormal eigenvectors of m variables. Results are complex if the input is.
 *
 * Arguments. "Per component" is one number, or a vector of q.
 *   covariance  m x m, real or complex, positive semidefinite; or else
 *   data        n x m, real or complex. Its covariance is formed only if m <= n.
 *               Either may be compressed, if real. An absent cell is then a zero.
 *   q           default 1.
 *   rho         per component: the strength of the penalty, usefully 0 to 1; default 0.5.
 *   card        per component, in place of rho: the most non-zeros.
 *   d           per component: non-increasing weights; default evenly from 1 to 0.5.
 *   start       m x q, of the input's kind; default the ordinary eigenvectors. The fit is no worse.
 *   starts      the number of starts; default 1, or with card 20 (fewer for large supports).
 *   seed        for the starts after the first; default 1.
 *   thres       entries no larger than this become zero; default 1e-9.
 *   itmax       the most evaluations in each stage; default 5000.
 *
 * Results.
 *   vectors, standard_vectors  m x q: the sparse and the ordinary eigenvectors. In each column the
 *                              largest entry is real and positive.
 *   values                     vector of q: the ordinary eigenvalues.
 *   explained_variance         vector of q: each score's variance after regression on the earlier
 *                              ones; explained_share divides it by the total variance.
 *   nonzeros                   vector of q.
 *   objective                  the weighted variance less the penalty for each non-zero.
 *   means                      m x 1, given data. Scores are (data - means) vectors.
 *   evaluations, converged     over all stages. */
wynn_function wynn_sparse_eigen;

/* The same for a vector rho of any length, without card, start, starts and seed. Each fit starts
 * from that of the next smaller rho. The result "fits" lists the results above, in rho's order. */
wynn_function wynn_sparse_eigen_path;

/* The Gaussian estimate of a covariance matrix whose q leading eigenvectors are sparse.
 * It takes covariance or data, q, thres and itmax as above, and:
 *   rho        per component; default 0.5. Up to 1, an entry becomes zero only where it cannot be
 *              told from noise. 0 gives no zeros, and 10 all but one in each vector.
 *   shrinkage  first moves the covariance this share of the way to its mean variance times the
 *              identity, which a singular one needs; default 0.
 *
 * Results: nonzeros, means, evaluations and converged as above, and
 *   covariance, precision  m x m: the estimate and its inverse.
 *   vectors, values        m x m and a vector of m: its eigenvectors, the sparse ones first.
 *   loss                   log det covariance + trace(S precision), for the shrunken input S. */
wynn_function wynn_sparse_covariance;

/* Weighted low-rank approximation: minimises the sum of w_ij (x_ij - fitted_ij)^2.
 *
 * Arguments.
 *   data          required: n x m. NaN has weight 0, and a cell of weight 0 may hold anything.
 *                 It may be compressed: an absent cell is then missing, and a stored 0 observed.
 *   na_values     codes that mean missing, as in wynn_nlpca_fit. The model keeps them.
 *   weights       finite and not negative; the default is all ones. n x m, compressed with the same
 *                 cells if data is; or n x 1 for the rows; or 1 x m for the columns; or a vector
 *                 whose length tells which; or "poisson" for 1 / x, and 1 where x is 0. An n x m
 *                 matrix that differs between rows and is constant along each is for the rows.
 *   row_weights   vector of n, beside weights for the cells or columns. A row's weight acts as
 *                 that many copies of it; a row of weight 0 is scored but not fitted.
 *   rank          r; default 2.
 *   center        flag: fit a mean for each column together with the factors; default 0.
 *   scale         flag: divide each column by its standard deviation, or by its root mean square
 *                 without center; default 0.
 *   ridge         adds ridge (|A|^2 + |B|^2) for a fit A B'; default 0. "auto" chooses it by
 *                 cross-validation over cells.
 *   route         "auto" (default), "criss-cross" or "majorization".
 *   eps, itmax    the tolerance relative to the loss, default 1e-8; the most evaluations, 1000.
 *   starts, seed  the number of starts, all but the first random; both default to 1.
 *   fitted        output, n x m, optional: center + scale (scores loadings'), by column.
 *
 * Results.
 *   model                   vector: all that wynn_wlra_transform needs.
 *   scores, loadings        n x r with columns orthogonal under the row weights, and m x r with
 *                           orthonormal ones.
 *   singular_values         vector of r: the lengths of the columns of scores, likewise.
 *   center, scale           vectors of m.
 *   ridge                   the one given or chosen.
 *   loss, total_squares     the loss of the scaled columns without the penalty, and that of their
 *                           weighted means alone (of zeros without center).
 *   df                      the observed cells less the parameters. Absent with a ridge.
 *   pearson, p_value        for Poisson weights, Pearson's chi-square at the likeliest fit of this
 *                           rank, and its p-value; absent if the expected counts are too small.
 *                           Other n x m weights, unless all 0 or 1, are taken as inverse variances,
 *                           and p_value is that of the loss. Both are absent with a ridge, with
 *                           scale, with row or column weights, or if the fit has not converged.
 *   route                   text: the one taken.
 *   evaluations, converged, trace, start_losses, warnings
 *                           as for wynn_nlpca_fit. Their losses include the penalty. */
wynn_function wynn_wlra_fit;

/* Scores k rows, which may be incomplete. It takes model, and data (k x m) and weights as above.
 * The fit's column weights hold unless others are given.
 *   fitted, completed  outputs, k x m, optional: the fit, and the data with the fit in the cells
 *                      of weight 0.
 *   cells              c x 2, optional: rows and columns, counting from 0.
 * Results: scores (k x r), warnings, and if cells is given the vector values of the fit there. */
wynn_function wynn_wlra_transform;

/* Chooses a rank by cross-validation over cells. It takes the arguments of wynn_wlra_fit but for
 * rank and fitted, and ranks (required vector) and folds (default 5). seed also deals the folds.
 * Results: the vectors errors (weighted mean squares on held-out cells), standard_errors and
 * ridges, the best rank, and the number of unconverged fits. */
wynn_function wynn_wlra_select_rank;

/* Completes a table from its shrunken principal components, with no tuning.
 *
 * Arguments.
 *   data       required: n x m, with NaN in the missing cells and a value in every column.
 *   na_values  codes that mean missing, as in wynn_nlpca_fit. The model keeps them.
 *   completed  output, n x m, optional: the data with those cells filled in.
 *   itmax      the most evaluations; default 500.
 *   seed       deals the folds by which rank and shrinkage are chosen; default 1.
 *
 * Results.
 *   model                 vector: all that wynn_impute_transform needs.
 *   center, scale         vectors of m: the fitted means, and the observed standard deviations.
 *   rank                  r; 0 if nothing predicts better than the means.
 *   loadings, shrinkage   m x r with orthonormal columns, and the share kept of each component.
 *   error                 the root mean square error on held-out cells, in standard deviations.
 *                         Absent with fewer than 3 rows or 2 columns that vary.
 *   evaluations, converged, warnings */
wynn_function wynn_impute_fit;

/* Completes k rows. It takes model, data (k x m) and the output completed. Result: warnings. */
wynn_function wynn_impute_transform;

/* The same minimum by the majorization of De Leeuw (2017). It takes data, na_values, weights and
 * rank, and:
 *   bound       "opt" (default), "all", "row" or "col".
 *   symmetric   flag: fit a positive semidefinite matrix to symmetric data and weights.
 *   eps, itmax  it stops when the loss falls by less than eps, default 1e-6; default 1000.
 * Results: fitted (n x m), loss, the bound's vectors u and v, evaluations, converged, trace. */
wynn_function wynn_wpca_fit;

/* The spectral radius of that iteration's derivative. It takes the fit's data, weights, rank and
 * symmetric, and its results fitted, u and v. Results: rate and converged. */
wynn_function wynn_wpca_rate;

/* The optimal rank-one bound u_i v_j >= w_ij for the n x m argument weights. Results: the vectors
 * u and v, the objective (the sum of log(u_i v_j / w_ij)^2 where w_ij > 0), and converged. */
wynn_function wynn_weight_bound;

/* Variable selection in modified PCA. It takes data, ndim, levels (not multiple nominal), weights,
 * na_values, missing (not multiple or passive), smooth, default_levels, labels, label_codes, eps
 * and itmax as wynn_nlpca_fit does, and:
 *   criterion         "P" (default) or "RV".
 *   direction         "backward" (default), "forward", "backward-forward", "forward-backward" or
 *                     "exhaustive".
 *   include, exclude  columns, counted from 0, that every subset has or lacks.
 *   accel             "auto" (default) ascends the criterion; "none" and "vepsilon" run the
 *                     iteration of Kuroda et al. (2011). Above 30 columns, "auto" may skip
 *                     candidates that a forecast rules out (docs/variable-selection.md).
 *   max_fits          a search known to need more is refused; default 200000.
 * Results:
 *   path        a list, in the search's order, with a list per size q: subset (columns from 0),
 *               value, eigenvalues, coefficients (q x r), loadings (p x r), quantifications (a
 *               vector per column) and model (for wynn_nlpca_transform, where the columns outside
 *               the subset may be NaN).
 *   categories  a vector per column: the values that the quantifications belong to.
 *   fits, evaluations, unconverged, converged
 *   missing, smooth, smooth_validation, findings, warnings   as from wynn_nlpca_fit. */
wynn_function wynn_select_variables;

/* Nonresponse weights for n sampled units (Hasler and Matei).
 *   response     required vector; NaN marks a nonrespondent.
 *   na_values    a number or a vector: codes in response that mark one too.
 *   auxiliaries  required, like data in wynn_nlpca_fit: complete, with no intercept. Adjacent
 *                dummies or contrasts of a factor count as that factor.
 *   levels       a list with a list of text per auxiliary: what its codes 1, 2, ... stand for, or
 *                an empty list if it holds numbers.
 *   pik          vector of inclusion probabilities; default 1, or what fpc implies.
 *   weights      vector of design weights, in place of pik.
 *   method       "imputed" (default), "auxiliary", "groups" or "neighbour".
 *   groups       vector of known groups, which may be NaN for nonrespondents. Without it, a mixture
 *                of group_count regressions gives them, or BIC chooses up to max_groups (default
 *                5); it takes starts (default 10) and seed.
 *   group_names  list of text: what errors call the known groups, in increasing order.
 *   trim         the most that the adjustment multiplies a weight by; default infinity.
 *   replicates   sets of replicate weights: default 200 with a design, else 0.
 *   confidence   default 0.95.
 * The design. Each is like auxiliaries, with a column per stage of sampling:
 *   strata, clusters  labels, which count within the stratum and the stage before.
 *   fpc               the stratum's number of clusters in the population or, if none is above 1,
 *                     the sampling fraction. Without it, they count as drawn with replacement.
 *   drawn             the stratum's number of sampled clusters, if the rows are only a subset.
 * Calibration:
 *   calibrate    like auxiliaries, but with any intercept, and needed only of respondents.
 *   population   vector: the known total of each of its columns.
 *   calfun       "linear" (default), "raking" or "logit".
 *   bounds       vector: the least and the largest factor; required by "logit".
 * Results:
 *   weights, propensity, groups   vectors of n; groups only where the method uses them.
 *   total, mean, effective_size, weight_cv, converged, warnings
 *   balance                       standardised differences before and after, in 2 columns: a row
 *                                 per auxiliary or, if it has several levels, per later level.
 *   mixture                       if fitted, a list of shares, sd, loglik, bic by count, and the
 *                                 flag apart: whether the shares depend on the auxiliaries.
 *   replicate_weights             n x replicates, with total_uncertainty and mean_uncertainty:
 *                                 vectors of the standard error and the interval's ends.
 *   df                            the interval's degrees of freedom; infinite without a design. */
wynn_function wynn_nonresponse_weights;

/* The Bartlett-adjusted deviance test of a binomial GLM. 0/1 rows are pooled by covariate pattern.
 *   covariates       required n x k matrix, with any intercept.
 *   successes        required vector.
 *   trials, offset   vectors; default 1 and 0.
 *   link             "logit" (default), "probit" or "cloglog".
 *   replicates, seed for a parametric bootstrap; default 0 and 1.
 *   fit_rank, fit_deviance   of the caller's own fit to these rows; the refit must match them.
 * Results: statistic, p_value, deviance, deviance_p_value, factor, df, groups, warnings, and with
 * replicates bootstrap_p_value. A factor that is not positive is an error without replicates. With
 * them it is absent, statistic is the deviance, and p_value is the bootstrap's. */
wynn_function wynn_bartlett_deviance;

/* Places a plot's labels near their anchors, inside the frame and apart. All lengths are in one
 * unit of the page, such as points. The same arguments give the same places.
 *
 *   labels  n x 4: the anchor's x and y, and the label's width and height, margins included. The
 *           most important come first: the last are left out if there is no room.
 *   frame   1 x 4: its centre's x and y, its width and its height.
 *   marks   m x 2, optional: other points, which labels avoid if they can.
 *   lines   k x 4, optional: x and y of both ends of each line, likewise.
 *
 * Results, vectors with an entry for each label that is placed: placed (its row, from 0), x and y
 * (its centre), has_leader (whether to join it to its anchor), and leader_x and leader_y (where).
 */
wynn_function wynn_place_labels;

/* Shortens labels (a list of texts) to width characters (default 30, at least 10), so that those
 * that differ still do. The result is the list labels. */
wynn_function wynn_shorten_labels;

/* The message of this thread's last failed call, owned by the library until its next call. */
const char *wynn_last_error(void);

/* The entry of that name in a list, or NULL. It lives as long as the list. */
const wynn_value *wynn_find(const wynn_value *list, const char *name);

/* Frees a result and all that it points to. NULL is allowed. */
void wynn_free(wynn_value *result);

/* Offers the host program's BLAS and LAPACK: the path of a library that holds or links them, or
 * several, separated as in PATH. On Windows the paths are UTF-8, and linking is not enough. They
 * come after WYNN_BLAS, MKL and Accelerate, and count only before the first solver call. */
void wynn_suggest_blas(const char *path);

/* Constructors. They borrow what they are given. */

static inline wynn_value wynn_number(const char *name, double number) {
    wynn_value value = {name, WYNN_NUMBER, 0, 0, 0, number};
    return value;
}

static inline wynn_value wynn_text(const char *name, const char *text) {
    wynn_value value = {name, WYNN_TEXT, 0, 0, text, 0};
    return value;
}

static inline wynn_value wynn_vector(const char *name, const double *entries, int64_t length) {
    wynn_value value = {name, WYNN_VECTOR, length, 1, entries, 0};
    return value;
}

static inline wynn_value wynn_integers(const char *name, const int32_t *entries, int64_t length) {
    wynn_value value = {name, WYNN_INTEGERS, length, 1, entries, 0};
    return value;
}

static inline wynn_value wynn_list(const char *name, const wynn_value *entries, int64_t length) {
    wynn_value value = {name, WYNN_LIST, length, 1, entries, 0};
    return value;
}

static inline wynn_value wynn_matrix(const char *name, const double *entries, int64_t rows,
                                     int64_t columns) {
    wynn_value value = {name, WYNN_MATRIX, rows, columns, entries, 0};
    return value;
}

static inline wynn_value wynn_complex(const char *name, const double *pairs, int64_t rows,
                                      int64_t columns) {
    wynn_value value = {name, WYNN_COMPLEX, rows, columns, pairs, 0};
    return value;
}

static inline wynn_value wynn_output(const char *name, double *room, int64_t rows,
                                     int64_t columns) {
    wynn_value value = {name, WYNN_OUTPUT, rows, columns, room, 0};
    return value;
}

#ifdef __cplusplus
}
#endif

#endif
