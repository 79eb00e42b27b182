"""Each idea has one name in every result, stored ones too."""

import pickle
from pathlib import Path

import pytest
from numpy.testing import assert_array_equal
from solvers import POLL, SOLVERS

import wynn

STORED = pickle.loads(
    (Path(__file__).parent / "stored/format-1.pickle").read_bytes())


@pytest.fixture(params=["new", "stored"])
def fit_of(request):
    is_new = request.param == "new"
    return lambda kind: SOLVERS[kind][0]() if is_new else STORED[kind][0]


@pytest.mark.parametrize(
    "kind", ["nonlinear", "selector", "sparse", "covariance", "weighted"])
def test_estimators(fit_of, kind):
    fit = fit_of(kind)
    assert fit.n_components_ == 2 and fit.n_iter_ > 0
    assert not hasattr(type(fit)(), "n_components_")


def test_results_of_functions(fit_of):
    fit = fit_of("majorization")
    assert (fit.n_components, fit.n_iter_) == (1, fit.n_iter)
    fit = fit_of("selection")
    assert (fit.n_components, fit.n_iter_) == (2, fit.iterations)
    model = fit.models[3]
    assert model.transform(POLL).shape == (40, model.n_components)
    assert_array_equal(model.transform(POLL), model.predict(POLL))
    fit = fit_of("bartlett")
    assert (fit.p_value, fit.deviance_p_value, fit.bootstrap_p_value) == (
        fit.pvalue, fit.deviance_pvalue, fit.bootstrap_pvalue)
    assert f" p_value={fit.p_value}," in repr(fit)


@pytest.mark.parametrize("older, solve", [
    ("ndim", lambda **size: wynn.select_variables(POLL, **size)),
    ("rank", lambda **size: wynn.wpca(POLL, "poisson", **size)),
])
def test_functions_take_n_components(older, solve):
    for name in ("n_components", older):
        assert solve(**{name: 1}).n_components == 1
        with pytest.raises(ValueError, match=f"^{name} is 9"):
            solve(**{name: 9})
    with pytest.raises(ValueError, match="give one of them"):
        solve(n_components=1, **{older: 3})
