import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from sklearn.datasets import load_wine
from sklearn.decomposition import PCA
from sklearn.exceptions import ConvergenceWarning
from sklearn.preprocessing import scale

from wynn import NonlinearPCA


def meet_loss(pca):
    return 1 - pca.eigenvalues_.mean() / pca.n_features_in_


@pytest.mark.parametrize("accel", ["auto", "none", "vepsilon"])
def test_bfi_gives_gifis_figures(bfi, accel):
    """Gifi 0.4-0 with eps = 1e-11, as in the R tests."""
    pca = NonlinearPCA(5, accel=accel).fit(bfi)
    assert meet_loss(pca) == pytest.approx(0.890824701, abs=1e-8)
    assert pca.converged_ and len(pca.trace_) == pca.n_iter_
    pca = NonlinearPCA(2, "multiple_nominal", accel).fit(bfi.dropna())
    assert meet_loss(pca) == pytest.approx(0.792076455, abs=1e-8)


@pytest.mark.parametrize("options, expected", [
    ({"missing": "multiple"}, 0.688941299),
    ({"missing": "average"}, 0.690593251),
    ({"copies": 2}, 0.672934780),
    ({"levels": "nominal"}, 0.689174906),
    ({"degrees": 0, "knots": [2, 3, 4, 5]}, 0.697395800),
    ({"degrees": 2, "missing": "average"}, 0.695102515),
])
def test_options_give_gifis_figures(items, options, expected):
    pca = NonlinearPCA(**options).fit(items)
    assert meet_loss(pca) == pytest.approx(expected, abs=1e-8)


def test_numeric_data_give_linear_pca():
    X = load_wine().data
    pca = NonlinearPCA(3, "numeric").fit(X)
    linear = PCA(3).fit(scale(X))
    assert_allclose(
        pca.explained_variance_ratio_, linear.explained_variance_ratio_)
    assert_allclose(
        abs(pca.transform(X)), abs(scale(linear.transform(scale(X)))))


def test_results_are_labelled_and_meet_their_definitions(items):
    pca = NonlinearPCA(levels={"A3": "multiple_nominal"}, rotation="varimax")
    scores = pca.fit_transform(items)
    table = pca.quantify(items)
    assert list(table.columns[:3]) == ["A2", "A3.1", "A3.2"]
    assert_allclose(pca.loadings_, table.T @ scores / 300, atol=1e-10)
    residuals = table - scores @ pca.loadings_.to_numpy().T
    assert pca.loss_ == pytest.approx((residuals**2).to_numpy().sum())
    assert_allclose(items["N1"].map(pca.quantifications_["N1"]), table["N1"])
    centroids = pd.DataFrame(scores).groupby(items["A3"]).mean()
    assert_allclose(pca.category_points_["A3"].loc[centroids.index], centroids,
                    atol=1e-6)
    assert_allclose(pca.vaf_.sum(), pca.explained_variance_)
    assert_allclose(pca.component_correlations_, np.eye(2), atol=1e-12)
    assert_allclose(pca.alpha_[:2], 8 / 7 * (1 - 1 / pca.explained_variance_))


@pytest.mark.parametrize("options", [
    {}, {"missing": "passive"}, {"missing": "multiple"},
    {"ties": "tertiary", "n_components": 1}, {"degrees": 2, "knots": 2},
    {"supplementary": ["A2"], "rotation": "promax"},
])
def test_any_training_rows_get_their_scores(items, options):
    pca = NonlinearPCA(**options)
    scores = pca.fit_transform(items)
    incomplete = items.isna().any(axis=1).idxmax()
    for rows in ([incomplete], [250, 3, incomplete]):
        assert_allclose(pca.transform(items.iloc[rows, ::-1]), scores[rows])


def test_new_numbers_interpolate_and_new_categories_are_refused(items):
    items["g"] = np.where(items["A2"] > 4, "high", "low")
    pca = NonlinearPCA(levels={"A5": "nominal"}).fit(items)
    row = items.iloc[:1]
    between = pca.quantifications_["A2"].loc[[4.0, 5.0]].mean()
    assert_allclose(pca.quantify(row.assign(A2=4.5))["A2"], between)
    with pytest.raises(ValueError, match="'g' has the category 'mid'"):
        pca.transform(row.assign(g="mid"))
    with pytest.raises(ValueError, match="'A5' has the category 7"):
        pca.transform(row.assign(A5=7))
    with pytest.raises(ValueError, match=r"lacks the column\(s\) \['A2'\]"):
        pca.transform(row.drop(columns="A2"))
    pca.set_params(unseen="missing")
    assert_allclose(pca.transform(row.assign(g="mid", A5=7)),
                    pca.transform(row.assign(g=None, A5=np.nan)))


def test_weights_equal_repeated_rows(items):
    weights = np.arange(300) % 3
    weighted = NonlinearPCA().fit(items, sample_weight=weights)
    repeated = NonlinearPCA().fit(items.loc[items.index.repeat(weights)])
    assert weighted.loss_ == pytest.approx(repeated.loss_)
    assert_allclose(weighted.loadings_, repeated.loadings_, atol=1e-6)


def test_bootstrap_is_labelled_seeded_and_checks_its_data(items, capsys):
    pca = NonlinearPCA().fit(items)
    result = pca.bootstrap(items, replicates=100, progress=True)
    assert "100%" in capsys.readouterr().err
    assert_allclose(result.loadings["estimate"], pca.loadings_.stack())
    first = result.eigenvalues.iloc[0]
    assert first["lower"] < pca.eigenvalues_[0] < first["upper"]
    assert_allclose(result.quantifications.query("variable == 'A3'").estimate,
                    pca.quantifications_["A3"])
    assert result.loadings.equals(
        pca.bootstrap(items, replicates=100).loadings)
    with pytest.raises(ValueError, match="do not give this fit"):
        pca.bootstrap(items[:200], replicates=2)


def test_the_iteration_limit_gives_a_warning_and_a_flag(items):
    with pytest.warns(ConvergenceWarning, match="max_iter=2"):
        assert not NonlinearPCA(max_iter=2).fit(items).converged_


@pytest.mark.parametrize("options, words", [
    ({"n_components": 9}, "n_components is 9"),
    ({"levels": "interval"}, "levels is 'interval'"),
    ({"levels": {"weights": "nominal"}}, r"levels names \['weights'\]"),
    ({"levels": ["nominal"] * 8}, "dict by column"),
    ({"tol": -1}, "tol is -1"),
    ({"max_iter": 2.5}, "max_iter is 2.5"),
    ({"missing": "drop"}, "missing is 'drop'"),
    ({"unseen": "skip"}, "unseen is 'skip'"),
    ({"knots": 3}, "set degrees"),
    ({"knots": "many", "degrees": 2}, "knots must be"),
    ({"supplementary": ["age"]}, "supplementary names"),
])
def test_bad_parameters_are_named(items, options, words):
    with pytest.raises(ValueError, match=words):
        NonlinearPCA(**options).fit(items)


@pytest.mark.parametrize("value, words", [
    (1, "is constant"), (None, "is empty"), (np.inf, "has an infinite"),
    (1j, "has dtype"),
])
def test_bad_columns_are_named(items, value, words):
    with pytest.raises(ValueError, match=f"'data' {words}"):
        NonlinearPCA().fit(items.assign(data=value))
