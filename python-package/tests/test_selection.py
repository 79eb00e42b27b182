import itertools
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose
from sklearn.datasets import load_wine
from sklearn.exceptions import ConvergenceWarning

from wynn import NonlinearPCA, VariableSelector, plots, select_variables


def proportion(frame, subset):
    s = frame.corr()
    part = s[list(subset)].to_numpy()
    fitted = part @ np.linalg.solve(s.loc[subset, subset], part.T)
    return np.linalg.eigvalsh(fitted)[-2:].sum() / len(s)


def test_exhaustive_search_is_brute_force():
    wine = load_wine(as_frame=True).data.iloc[:, :6]
    found = select_variables(wine, direction="exhaustive")
    assert_allclose(found.path["value"], [
        max(proportion(wine, list(subset))
            for subset in itertools.combinations(wine, size))
        for size in found.path["size"]])


def test_each_model_is_consistent_and_the_largest_is_nonlinear_pca(items):
    items["g"] = ["a", "b", "c"] * 100
    found = pickle.loads(pickle.dumps(select_variables(items, include="g")))
    for model, subset in zip(found.models.values(), found.subsets):
        x = model.quantify(items)
        assert "g" in subset
        assert_allclose(model.value, proportion(x, subset))
        assert_allclose(
            model.predict(items[subset]), x[subset] @ model.coefficients,
            atol=1e-10)
        assert_allclose(model.quantifications["g"]["b"], x["g"].iloc[1])
    assert_allclose(
        found.models[items.shape[1]].loadings,
        NonlinearPCA().fit(items).loadings_, atol=1e-4)
    line = plots.selection(found).lines[0]
    assert_allclose(line.get_ydata(), found.path["value"])


def test_the_selector_keeps_the_subset_with_its_types(items):
    items["g"] = ["a", "b", None] * 100
    selector = VariableSelector(3, include=["g"]).fit(items)
    subset = select_variables(items, include=["g"]).models[3].subset
    assert selector.transform(items).equals(items[subset])
    assert list(selector.get_feature_names_out()) == subset


def test_bad_input_is_named(items):
    with pytest.raises(ValueError, match=r"exclude names \['z'\]"):
        select_variables(items, exclude=["z"])
    with pytest.raises(ValueError, match="max_fits"):
        select_variables(items, max_fits=3)
    with pytest.raises(ValueError, match="n_features_to_select is 1"):
        VariableSelector(1).fit(items)
    with pytest.warns(ConvergenceWarning):
        assert not select_variables(items, max_iter=2).converged
