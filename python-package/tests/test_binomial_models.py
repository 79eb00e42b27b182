import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose

from wynn import bartlett_deviance, nonresponse_weights, plots

X = sm.add_constant(np.arange(6.0))
DEAD = np.array([3, 5, 12, 13, 17, 16])
COUNTS = np.column_stack([DEAD, 20 - DEAD])


@pytest.mark.parametrize("name", ["Logit", "Probit", "CLogLog"])
def test_the_deviance_is_that_of_statsmodels(name):
    link, links = name.lower(), sm.families.links
    kind = getattr(links, name, None) or getattr(links, link)
    family, offset = sm.families.Binomial(kind()), X[:, 1] ** 2 / 20
    fit = sm.GLM(COUNTS, X, family, offset).fit()
    test = bartlett_deviance(fit)
    assert_allclose(test.deviance, fit.deviance)
    shares = sm.GLM(DEAD / 20, X, family, offset, var_weights=[20] * 6).fit()
    for other in (
        bartlett_deviance(shares),
        bartlett_deviance(X, DEAD, [20] * 6, link=link, offset=offset),
    ):
        assert_allclose(other.statistic, test.statistic)


def test_single_trials_are_pooled_and_bad_fits_refused():
    y = (np.arange(20) < DEAD[:, None]).ravel().astype(float)
    fit = sm.Logit(y, X.repeat(20, axis=0)).fit(disp=0)
    test = bartlett_deviance(fit, replicates=9999)
    grouped = bartlett_deviance(X, DEAD, [20] * 6)
    assert_allclose(test.statistic, grouped.statistic)
    assert_allclose(test.bootstrap_pvalue, test.pvalue, atol=0.03)
    with pytest.raises(ValueError, match="Poisson"):
        bartlett_deviance(sm.GLM(DEAD, X, sm.families.Poisson()).fit())
    with pytest.raises(ValueError, match="successes is required"):
        bartlett_deviance(X)


@pytest.fixture
def sample():
    random = np.random.default_rng(1)
    data = pd.DataFrame({
        "x": random.normal(size=600), "f": ["a", "b", "c"] * 200,
        "g": ["low", "high"] * 300, "pik": random.uniform(0.1, 1, 600),
    }, index=range(600, 0, -1))
    y = data.x + random.normal(size=600) + 12 * (data.g == "high")
    return data.assign(y=y.where(random.normal(size=600) < 0.3 + data.x / 2))


def test_the_auxiliary_model_is_a_logistic_regression(sample):
    fit = nonresponse_weights("y ~ x + f", sample, "pik", method="auxiliary")
    design = pd.get_dummies(sample[["x", "f"]]).astype(float)
    chance = sm.Logit(sample.y.notna(), design).fit(disp=0).predict()
    assert_allclose(fit.weights, sample.y.notna() / sample.pik / chance)
    assert list(fit.balance.index) == ["x", "f[b]", "f[c]"]
    assert len(plots.balance(fit).get_legend().texts) == 2
    bars = plots.weights(fit).patches
    assert sum(bar.get_height() for bar in bars) == sample.y.count()


def test_fitted_groups_give_the_result_of_known_ones(sample):
    known = sample.g.where(sample.y.notna())
    given = nonresponse_weights("y ~ x", sample, groups=known)
    fitted = nonresponse_weights("y ~ x", sample, replicates=50)
    assert list(fitted.groups == 2) == list(given.groups == "high")
    assert_allclose(fitted.total, given.total)
    totals = sample.y.fillna(0).to_numpy() @ fitted.replicate_weights
    assert_allclose(fitted.se["total"], totals.std(ddof=1))


@pytest.mark.parametrize("arguments, message", [
    ({"formula": "y ~ log(x)"}, r"log\(x\)"), ({"formula": "f ~ x"}, "'f'"),
    ({"formula": "x ~ y"}, "column 'y' is missing"), ({"pik": [1]}, "pik"),
    ({"groups": 0}, "groups is 0"), ({"trim": 1.01}, "raise trim"),
])
def test_bad_samples_are_named(sample, arguments, message):
    with pytest.raises(ValueError, match=message):
        nonresponse_weights(**{"formula": "y ~ x", **arguments}, data=sample)
