import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from sklearn.datasets import load_wine

from wynn import NonlinearPCA, VariableSelector, plots


@pytest.fixture
def survey():
    random = np.random.default_rng(1)
    latent = random.normal(size=(500, 1)) + random.normal(size=(500, 8))
    return pd.DataFrame(
        np.clip(latent.round() + 3, 1, 5), columns=list("abcdefgh"))


@pytest.fixture
def skipped(survey):
    return survey.mask(np.outer(survey.index < 2, survey.columns != "h"))


def test_a_sound_table_keeps_its_numbers(bfi):
    pca = NonlinearPCA(5).fit(bfi)
    plain = NonlinearPCA(5, missing="category", smooth=0).fit(bfi)
    assert_allclose(pca.loadings_, plain.loadings_, atol=1e-12)
    assert pca.missing_ == "category" and not pca.smooth_.any()
    table = pca.diagnose()
    hats = (np.linalg.qr(pca.transform(bfi))[0] ** 2).sum(axis=1)
    assert list(table.finding) == ["influential_row"] * 5
    assert list(table.row) == list(np.argsort(-hats)[:5])
    assert_allclose(table.share, np.sort(hats)[:-6:-1])


def test_skipped_items_are_mended_once(survey, skipped):
    with pytest.warns(UserWarning, match="missing = 'mean'") as said:
        pca = NonlinearPCA(1).fit(skipped)
    assert len(said) == 1 and pca.missing_ == "mean"
    clean = NonlinearPCA(1).fit(survey)
    assert_allclose(pca.eigenvalues_, clean.eigenvalues_, atol=0.03)
    assert pca.bootstrap(skipped, replicates=30).eigenvalues.upper[0] < 5
    assert "column's mean" in pca.summary()
    table = pickle.loads(pickle.dumps(pca)).diagnose().set_index("finding")
    assert set(table.variable["missing_categories"]) == set("abcdefg")
    assert set(table.row["few_rows"]) == {0, 1}

    with pytest.warns(UserWarning, match="refitted"):
        counted = NonlinearPCA(1).fit(pca.count(skipped))
    assert_allclose(counted.eigenvalues_, pca.eigenvalues_)
    with pytest.warns(UserWarning, match="set missing to 'mean'"):
        assert NonlinearPCA(1, missing="s").fit(skipped).eigenvalues_[0] > 7


def test_selection_is_mended(survey, skipped):
    with pytest.warns(UserWarning, match="refitted"):
        selector = VariableSelector(3, 1).fit(skipped)
    clean = VariableSelector(3, 1).fit(survey)
    assert_allclose(selector.model_.value, clean.model_.value, atol=0.01)
    assert selector.selection_.missing == "mean"
    assert selector.diagnose().mended.any()


def test_rare_values_are_smoothed_where_no_level_was_given(survey):
    odd = survey.mask(np.outer(survey.index < 3, survey.columns != "h"), 6)
    with pytest.warns(UserWarning, match="smooth = 50"):
        pca = NonlinearPCA(1, {"h": "ordinal"}).fit(odd)
    assert list(pca.smooth_) == [50] * 7 + [0]
    assert pca.eigenvalues_[0] < 4.5
    with pytest.warns(UserWarning, match="3 row"):
        assert NonlinearPCA(1, "ordinal").fit(odd).eigenvalues_[0] > 7


def test_faults_of_the_table_are_named(survey):
    scale = [*"vwxyz", "Refused"]
    codes = survey.a.mask(survey.index < 30, 6).astype(int) - 1
    answers = pd.Categorical.from_codes(codes, scale, ordered=True)
    with pytest.warns(UserWarning, match="\"Refused\" in 'a'.*na_values"):
        table = NonlinearPCA(1).fit(survey.assign(a=answers)).diagnose()
    assert list(table.iloc[0, [0, 2, 3]]) == ["missing_code", "a", "Refused"]
    with pytest.warns(UserWarning, match="'Unnamed: 0' .* identifier"):
        NonlinearPCA().fit(survey.assign(**{"Unnamed: 0": range(500)}))
    with pytest.warns(UserWarning) as said:
        NonlinearPCA(1).fit(pd.concat([survey, survey.sum().to_frame().T]))
    assert "row 501 (counting from 1) looks like a total" in str(
        said[0].message)
    with pytest.warns(UserWarning, match="n_components is 8.*linear PCA"):
        NonlinearPCA(8).fit(survey)


def test_new_rows_that_say_nothing_are_counted(survey):
    pca = NonlinearPCA().fit(survey)
    with pytest.warns(UserWarning, match="3 of 3 row.* far outside"):
        pca.transform(survey[:3] * 0 + 99)
    with pytest.warns(UserWarning, match="2 of 2 row.* missing in every"):
        pca.quantify(survey[:2] * np.nan)


@pytest.mark.filterwarnings("ignore:rare values")
def test_passive_fits_give_the_true_correlations(survey):
    survey.iloc[:490, 2:] = np.nan
    with pytest.warns(UserWarning, match="loadings are not correlations"):
        pca = NonlinearPCA(2, "numeric", missing="passive").fit(survey)
    both = np.corrcoef(pca.quantify(survey).T, pca.transform(survey).T)
    assert_allclose(pca.correlations_, both[:8, 8:], atol=1e-9)
    assert pca.explained_variance_ratio_.sum() > 1
    assert "Percent" not in pca.summary() and "overstated" in pca.summary()


def test_the_bootstrap_says_what_it_drew(survey):
    weights = np.full(500, 1e6)
    pca = NonlinearPCA(1).fit(survey, sample_weight=weights)
    with pytest.warns(UserWarning, match="set resample to 'rows'"):
        result = pca.bootstrap(survey, weights, replicates=5)
    assert (result.resample, result.sample_size) == ("cases", 5e8)


def test_smooth_runs_to_linear_pca_and_is_cross_validated():
    wine = load_wine(as_frame=True).data
    stiff = NonlinearPCA(levels="ordinal", smooth=np.inf).fit(wine)
    assert_allclose(
        stiff.spectrum_, np.linalg.eigvalsh(wine.corr())[::-1], atol=1e-5)
    pca = NonlinearPCA(levels="ordinal", smooth="auto").fit(wine)
    path = pca.smooth_cv_
    assert set(pca.smooth_) == {path.smooth[path.test.idxmax()]}
    assert_allclose(plots.smoothing(pca).lines[0].get_ydata(),
                    100 * path.test[::-1])
    with pytest.raises(ValueError, match="smooth='auto'"):
        plots.smoothing(stiff)
    with pytest.raises(ValueError, match="smooth must be"):
        NonlinearPCA(smooth=[1]).fit(wine)
    with pytest.warns(UserWarning, match="no column is ordinal"):
        NonlinearPCA(smooth=1).fit(wine)
