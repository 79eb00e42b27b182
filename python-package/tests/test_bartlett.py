import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from numpy.testing import assert_allclose
from scipy.stats import chi2
from statsmodels.genmod.families import Binomial

from wynn import bartlett_deviance

DOSES = pd.DataFrame({"x": range(5), "k": [3, 5, 12, 13, 17], "n": 20})
DOSES = DOSES.assign(f=20 - DOSES.k, p=DOSES.k / 20)
SINGLES = pd.DataFrame({
    "x": np.repeat(range(5), 20),
    "y": (np.arange(20) < DOSES.k.to_numpy()[:, None]).ravel() * 1.0,
})


def glm(formula, data=DOSES, **options):
    return smf.glm(formula, data, family=Binomial(), **options)


def test_every_number_has_its_independent_value():
    fit = glm("k + f ~ 1").fit()
    test = bartlett_deviance(fit)
    # Williams's correction for a table of 5 x 2, where p is a half.
    factor = 1 - (5 / 20 - 1 / 100) * (4 - 1) / 6 / 4
    assert_allclose(test.factor, factor)
    assert_allclose(test.deviance, fit.deviance)
    assert_allclose(test.statistic, factor * fit.deviance)
    assert_allclose(test.pvalue, chi2.sf(factor * fit.deviance, 4))
    assert_allclose(test.deviance_pvalue, chi2.sf(fit.deviance, 4))
    assert (test.df, test.groups, test.bootstrap_pvalue) == (4, 5, None)


def test_linear_constraints_are_kept():
    fit = glm("k + f ~ x").fit_constrained("x = 0.1")
    test = bartlett_deviance(fit)
    assert_allclose(test.deviance, fit.deviance)
    assert test.df == 4
    singles = glm("y ~ x", SINGLES).fit_constrained("x = 0.1")
    assert_allclose(bartlett_deviance(singles).statistic, test.statistic)


@pytest.mark.parametrize("formula, options", [
    ("p ~ x", {"var_weights": DOSES.n}), ("k + f ~ x", {}),
])
def test_frequency_weights_are_repeated_rows(formula, options):
    repeats = np.array([5, 1, 0, 2, 3])
    offset = DOSES.x.to_numpy() ** 2 / 20
    fit = glm(formula, offset=offset, freq_weights=repeats, **options).fit()
    test = bartlett_deviance(fit)
    rows = DOSES.loc[DOSES.index.repeat(repeats)].reset_index()
    repeated = glm("k + f ~ x", rows, offset=offset.repeat(repeats)).fit()
    assert test.df == repeated.df_resid == 9
    assert_allclose(test.deviance, repeated.deviance)
    assert_allclose(test.statistic, bartlett_deviance(repeated).statistic)


def test_frequencies_of_single_trials_are_pooled():
    table = SINGLES.value_counts().rename("count").reset_index()
    fit = glm("y ~ x", table, freq_weights=table["count"]).fit()
    test = bartlett_deviance(fit)
    assert test.df == 3
    assert_allclose(test.deviance, glm("k + f ~ x").fit().deviance)


@pytest.mark.filterwarnings("ignore:The design matrix is rank-deficient")
def test_aliased_terms_and_rows_without_weight_do_not_count():
    test = bartlett_deviance(glm("k + f ~ x + I(2 * x)").fit())
    assert test.df == 3
    fit = glm("p ~ x + I(x == 4)", var_weights=[20, 20, 20, 20, 0]).fit()
    test = bartlett_deviance(fit)
    assert test.df == 2
    assert_allclose(test.deviance, glm("k + f ~ x", DOSES[:4]).fit().deviance)


def test_a_family_may_be_shared_between_models():
    family = Binomial()
    counts = smf.glm("k + f ~ x", DOSES, family=family).fit()
    shares = smf.glm("p ~ x", DOSES, family=family, var_weights=DOSES.n).fit()
    assert_allclose(bartlett_deviance(shares).deviance, counts.deviance)


def changed_data():
    fit = sm.GLM(DOSES[["k", "f"]], np.vander(range(5), 2), Binomial()).fit()
    fit.model.exog[0, 0] = 9
    return fit


def removed_data():
    fit = glm("k + f ~ x").fit()
    fit.remove_data()
    return fit


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("make, message", [
    (lambda: glm("y ~ x", SINGLES).fit_regularized(alpha=0.1), "penalised"),
    (lambda: smf.logit("y ~ x", SINGLES).fit_regularized(alpha=2, disp=0),
     "its refit has"),
    (lambda: smf.logit("y ~ x", SINGLES).fit(maxiter=1, disp=0),
     "its refit has"),
    (lambda: smf.gee("y ~ x", np.arange(100) % 10, SINGLES, family=Binomial())
     .fit(), "GEE"),
    (lambda: glm("k + f ~ x", freq_weights=[1.5] * 5).fit(), "whole"),
    (lambda: glm("k + f ~ x", var_weights=[2] * 5).fit(), "var_weights"),
    (changed_data, "its refit has"), (removed_data, "removed"),
])
def test_another_model_is_refused(make, message):
    with pytest.raises(ValueError, match=message):
        bartlett_deviance(make())


def test_the_powers_of_a_year_are_kept():
    years = np.arange(2000.0, 2020, 2)
    k = np.array([4, 12, 16, 15, 11, 8, 6, 5, 8, 15])
    counts = np.column_stack([k, 20 - k])
    fit = sm.GLM(counts, np.vander(years - 2009, 4), Binomial()).fit()
    test = bartlett_deviance(np.vander(years, 4), k, [20] * 10)
    assert test.df == 6
    assert_allclose(test.deviance, fit.deviance, atol=1e-5)


def test_where_the_factor_fails_the_p_value_is_the_bootstraps():
    arguments = np.ones((3, 1)), [0, 0, 1], [2, 2, 200]
    with pytest.raises(ValueError, match="set replicates"):
        bartlett_deviance(*arguments)
    with pytest.warns(UserWarning, match="the bootstrap's"):
        test = bartlett_deviance(*arguments, replicates=999)
    assert np.isnan(test.factor)
    assert 0 < test.pvalue == test.bootstrap_pvalue < 1
    assert test.statistic == test.deviance
