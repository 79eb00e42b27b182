import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

from wynn import nonresponse_weights

METHODS = ["imputed", "auxiliary", "groups", "neighbour"]


@pytest.fixture
def schools():
    """Two regions of ten districts, with eight schools in each."""
    random = np.random.default_rng(1)
    data = pd.DataFrame({
        "region": np.repeat(["north", "south"], 80),
        "district": np.repeat(np.arange(20), 8), "districts": 40,
        "kind": random.choice(["a", "b", "c"], 160), "w": 4.0,
        "x": random.normal(size=160).round(1),
    }, index=range(160, 0, -1))
    effects = random.normal(size=20).repeat(8)
    data["full"] = 10 + data.x + effects + random.normal(size=160)
    return data.assign(y=data.full.where(random.random(160) < 0.75))


def weigh(formula, data, **options):
    return nonresponse_weights(formula, data, method="auxiliary", **options)


def test_the_error_is_that_of_the_clusters_totals(schools):
    fit = weigh(
        "full ~ x", schools, strata="region", clusters="district",
        fpc="districts", replicates=3000)
    totals = 4 * schools.groupby(["region", "district"]).full.sum()
    error = np.sqrt(0.75 * 10 * totals.groupby("region").var().sum())
    assert_allclose(fit.total, totals.sum())
    assert_allclose(fit.se["total"], error, rtol=0.05)
    assert fit.df == 18
    for name, estimate in ("total", fit.total), ("mean", fit.mean):
        limits = stats.t.interval(0.95, 18, estimate, fit.se[name])
        assert_allclose(fit.interval[name], limits)


def test_stages_are_names_or_columns(schools):
    schools["size"], names = 16, ["districts", "size"]
    fits = [
        weigh("y ~ x", schools, clusters=clusters, fpc=fpc)
        for clusters, fpc in [
            (["district"], names), (list(schools.district), schools[names]),
            ([schools.district, np.arange(160)], tuple(names)),
        ]
    ]
    assert fits[0].replicate_weights.shape == (160, 200)
    assert_allclose(
        fits[0].weights * fits[0].propensity, 4 * schools.y.notna())
    assert fits[0].se == fits[1].se == fits[2].se


def test_linear_calibration_is_the_regression_estimator(schools):
    before = weigh("y ~ x", schools, weights="w").weights
    counts = {"a": 200, "b": 250, "c": 210}
    x = pd.get_dummies(schools.kind).assign(x=schools.x).to_numpy(float)
    gaps = [*counts.values(), 30] - before @ x
    expected = before * (1 + x @ np.linalg.solve(x.T * before @ x, gaps))
    schools["kind"] = schools.kind.where(schools.y.notna())
    population = {"Intercept": 660, "kind": pd.Series(counts), "x": 30}
    fit = weigh("y ~ x", schools, weights="w", population=population)
    assert_allclose(fit.weights, expected)
    assert_allclose(
        fit.effective_size, expected.sum() ** 2 / (expected @ expected))
    assert_allclose(fit.weight_cv, stats.variation(expected[before > 0]))


def test_raking_is_iterative_proportional_fitting(schools):
    margins = {
        "kind": {"a": 200, "b": 250, "c": 210},
        "region": {"north": 400, "south": 260},
    }
    weights = pd.Series(weigh("y ~ x", schools).weights, schools.index)
    for name in list(margins) * 30:
        sums = weights.groupby(schools[name]).transform("sum")
        weights *= schools[name].map(margins[name]) / sums
    fit = weigh(
        "y ~ x", schools, population=margins, calfun="raking", bounds=(0, 99))
    assert_allclose(fit.weights, weights)


@pytest.mark.parametrize("method", METHODS)
def test_no_coding_changes_the_weights(schools, method):
    data = schools.join(pd.get_dummies(schools.kind))
    data["other"] = pd.Categorical(data.kind, ["c", "z", "a", "b"], True)
    first, *others = (
        nonresponse_weights(f"y ~ {factor} + x", data, method=method).weights
        for factor in ("kind", "other", "a + b", "c + b + a"))
    for weights in others:
        assert_array_equal(weights, first)


@pytest.mark.parametrize("method", METHODS)
def test_a_level_without_respondents_is_named(schools, method):
    schools["y"] = schools.y.mask(schools.kind == "a")
    with pytest.warns(UserWarning, match="in level 'a' of 'kind'"):
        nonresponse_weights("y ~ kind + x", schools, method=method)


@pytest.mark.parametrize("arguments, message", [
    ({"population": {"kind": {"a": 1, "b": 1}}}, "no count for level 'c'"),
    ({"population": {"kind": 5}}, "'kind', which has one total"),
    ({"population": {"age": 5}}, "population names 'age'"),
    ({"population": [5]}, "must map"), ({"calfun": "raking"}, "is required"),
    ({"clusters": "y"}, "clusters is missing"), ({"strata": []}, "strata"),
    ({"fpc": "region"}, "fpc must hold"), ({"weights": "x"}, "weights is"),
])
def test_bad_designs_are_named(schools, arguments, message):
    with pytest.raises(ValueError, match=message):
        weigh("y ~ x", schools, **arguments)
