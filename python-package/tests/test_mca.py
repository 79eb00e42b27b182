import pickle
from pathlib import Path

import dask.dataframe as dd
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal
from sklearn.utils import estimator_checks
from solvers import GAPS

from wynn import MCA, NonlinearPCA

ROLES = {"supplementary": ["Use"], "supplementary_numeric": ["size"]}


@pytest.fixture(scope="module")
def farms(r_data):
    return r_data("MASS::farms")


@pytest.fixture
def sized(farms):
    return farms.assign(size=np.sin(np.arange(1, 21)))


# The checks fit continuous noise, in which every row is its own category.
@estimator_checks.parametrize_with_checks([MCA()])
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_scikit_learns_checks(estimator, check):
    if "sample_weight_equivalence" in repr(check):
        pytest.xfail("all eigenvalues are then 1, so any axes are right")
    check(estimator)


@pytest.mark.parametrize("name", [
    "check_transformer_get_feature_names_out",
    "check_transformer_get_feature_names_out_pandas",
    "check_set_output_transform", "check_set_output_transform_pandas",
])
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_scikit_learns_checks_of_output(name):
    getattr(estimator_checks, name)("MCA", MCA())


def test_the_numbers_are_factominers(sized, r_data):
    peer = r_data("""with(FactoMineR::MCA(
        cbind(MASS::farms, size = sin(1:20)), 2, quali.sup = 3, quanti.sup = 5,
        row.w = rep(1:2, 10), graph = FALSE), unname(abs(rbind(
            eig[1:2, 1], eig[1:2, 2] / 100, var$coord, var$contrib / 100,
            var$cos2, var$v.test, quali.sup$coord, quali.sup$cos2,
            quali.sup$v.test, quanti.sup$coord, var$eta2, ind$coord,
            ind$contrib / 100, ind$cos2))))""".replace("\n", " "))
    fit = MCA(**ROLES).fit(sized, sample_weight=[1, 2] * 10)
    assert_allclose(np.abs(np.vstack([
        fit.eigenvalues_, fit.explained_variance_ratio_,
        fit.category_coordinates_, fit.category_contributions_,
        fit.category_cos2_, fit.category_test_values_,
        fit.supplementary_coordinates_, fit.supplementary_cos2_,
        fit.supplementary_test_values_, fit.supplementary_correlations_,
        fit.eta2_.drop(["Use", "size"]), fit.row_coordinates_,
        fit.row_contributions_, fit.row_cos2_])), peer, atol=1e-10)


def test_the_corrections(farms):
    fit = MCA().fit(farms)
    # ca 0.71.1: mjca(MASS::farms), inertia.e.
    assert_allclose(fit.greenacre_ratio_, [0.372076907685, 0.216694547662])
    excess = np.maximum(fit.spectrum_ - 1 / 4, 0) ** 2
    assert_allclose(fit.benzecri_ratio_, excess[:2] / excess.sum())
    assert_frame_equal(fit.inertia_, MCA(5).fit(farms).inertia_)
    homals = NonlinearPCA(levels="multiple_nominal").fit(farms)
    assert "the 8 quantified copies" in homals.summary()


def test_results_are_labelled(sized):
    sized.index = pd.Index([f"farm {i}" for i in range(20)], name="farm")
    sized.loc[["farm 3", "farm 9"], "Manag"] = None
    fit = MCA(1, missing="exclude", **ROLES).set_output(transform="pandas")
    scores = fit.fit_transform(sized)
    assert_frame_equal(scores, fit.row_coordinates_)
    assert_frame_equal(fit.cos2(sized), fit.row_cos2_)
    means = scores.groupby(sized.Mois).mean() / np.sqrt(fit.eigenvalues_)
    assert_allclose(fit.category_coordinates_.loc["Mois"], means)
    assert_allclose(
        fit.loadings_.loc[("Mois", "M1")], scores.corrwith(sized.Mois == "M1"))
    excluded = fit.summary().query("role == 'excluded'")
    assert excluded.index.get_level_values("category").isna().all()
    assert_allclose(excluded.n, [2])


def test_every_way_to_leave_something_out_agrees(items, farms):
    assert_frame_equal(
        MCA(min_share=0.15).fit(farms).summary(),
        MCA(exclude="M4").fit(farms).summary())
    expected = MCA(exclude=np.nan).fit(items).spectrum_
    coded = items.fillna(99)
    coded.attrs = {"value_labels": {x: {99: "Refused"} for x in coded}}
    for parameters, data in [
            ({"missing": "exclude"}, items),
            ({"exclude": [99]}, coded), ({"exclude": "Refused"}, coded),
            ({"na_values": 99, "missing": "exclude"}, coded)]:
        assert_allclose(MCA(**parameters).fit(data).spectrum_, expected)
    labels = MCA(exclude=99).fit(coded).summary().category_label
    assert labels[("A2", 99)] == "Refused"
    listwise = MCA(missing="listwise").fit(items)
    assert_allclose(listwise.spectrum_, MCA().fit(items.dropna()).spectrum_)
    assert (listwise.row_masses_ == 0).equals(items.isna().any(axis=1))

    days = pd.to_datetime(items.A2.map({k: f"2020-01-0{k}" for k in range(7)}))
    assert_allclose(
        MCA(exclude={"A2": "2020-01-02", None: np.nan}).fit(
            items.assign(A2=days)).spectrum_,
        MCA(exclude={"A2": 2, None: np.nan}).fit(items).spectrum_)


@pytest.mark.parametrize("missing", ["exclude", "listwise"])
def test_dask_and_counts_give_the_fit_of_the_rows(items, missing):
    data = items.assign(
        Use=np.where(items.N1 > 3, "high", "low"), size=np.sin(items.index),
        A2=items.A2.map(dict(enumerate("_abcdef"))))
    weights = 1 + data["size"] / 2
    options = {"missing": missing, "exclude": {"A2": "a"}, **ROLES}
    direct = MCA(**options).fit(data, sample_weight=weights)
    lazy = dd.from_pandas(data, 3)
    fit = MCA(**options).fit(lazy, sample_weight=1 + lazy["size"] / 2)
    assert_frame_equal(fit.summary(), direct.summary())
    assert_frame_equal(fit.eta2_, direct.eta2_)
    assert_frame_equal(
        fit.set_params(unseen="missing").transform(lazy).compute(),
        direct.row_coordinates_)
    assert not hasattr(fit, "row_coordinates_")
    counts = fit.count(data[:5], weights[:5]) + fit.count(
        data[5:], weights[5:])
    assert_frame_equal(fit.fit(counts).summary(), direct.summary())


def test_unseen_categories(sized):
    fit = MCA(**ROLES).fit(sized)
    new = sized.drop(columns=["Use", "size"]).assign(Manag="new")
    with pytest.warns(UserWarning, match="'Manag' has the category 'new'"):
        placed = fit.transform(new)
    assert_allclose(placed, fit.transform(new.assign(Manag=None)))
    with pytest.raises(ValueError, match="has not seen"):
        fit.set_params(unseen="error").transform(new)


def test_warnings_speak_python(farms):
    with pytest.warns(UserWarning, match="n_components is 99, but"):
        fit = MCA(99).fit(farms)
    assert fit.n_components_ == 11
    assert_allclose(fit.row_cos2_.sum(axis=1), 1)


@pytest.mark.parametrize("parameters, message", [
    ({"n_components": 0}, "n_components is 0"),
    ({"exclude": "M9"}, "'M9', which is no category"),
    ({"exclude": {"Use": "M1"}}, "no category of 'Use'"),
    ({"supplementary": ["Moist"]}, "did you mean 'Mois'"),
    ({"supplementary_numeric": ["Manag"]}, "name it in supplementary"),
    ({"missing": "mean"}, "missing is 'mean'"),
    ({"unseen": "ignore"}, "unseen is 'ignore'"),
])
def test_bad_parameters_are_named(farms, parameters, message):
    with pytest.raises(ValueError, match=message):
        MCA(**parameters).fit(farms)


def test_analyses_stored_by_every_release_open_whole_and_predict():
    """stored-mca/ has a file for each format, never to be written again."""
    paths = list(Path(__file__).with_name("stored-mca").iterdir())
    assert paths
    for path in paths:
        fit, expected = pickle.loads(path.read_bytes())
        assert_allclose(fit.transform(GAPS.fillna(99)), expected)
        assert_allclose(fit.row_coordinates_, expected)
        assert all(hasattr(fit, x) for x in dir(MCA) if x[-1] == "_" != x[0])
