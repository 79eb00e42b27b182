import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import sparse
from sklearn.base import clone
from sklearn.datasets import load_iris
from sklearn.decomposition import PCA

from wynn import WeightedPCA, mbound, plots, wpca


def test_the_crash_example_of_de_leeuw_reproduces(r_data):
    X = r_data("VGAM::crashi")
    fit = wpca(X, 1 / X, rank=2)
    assert fit.n_iter == 35
    assert fit.convergence_rate() == pytest.approx(0.8856193743)
    assert (np.outer(*mbound(1 / X)) >= 1 / X.to_numpy()).all()
    pca = WeightedPCA(center=False)
    scores = pca.fit_transform(X, weights="poisson")
    assert (pca.loss_, pca.df_) == pytest.approx((215.34981, 110))
    assert_allclose(pca.transform(X), scores)
    turned = X.iloc[:3, ::-1]
    assert_allclose(pca.transform(turned, 1 / turned.to_numpy()), scores[:3])


def test_complete_data_give_pca():
    X = load_iris().data
    pca, plain = WeightedPCA().fit(X), PCA(2).fit(X)
    assert_allclose(pca.singular_values_, plain.singular_values_)
    assert_allclose(pca.inverse_transform(pca.transform(X)),
                    plain.inverse_transform(plain.transform(X)), atol=1e-4)
    points = plots.biplot(pca, X).collections[0].get_offsets()
    assert_allclose(points, pca.transform(X))
    assert_allclose(plots.scree(pca).lines[0].get_ydata(),
                    pca.singular_values_)


def test_new_rows_are_completed_and_the_rank_is_found():
    rng = np.random.default_rng(1)
    truth = rng.normal(size=(80, 3)) @ rng.normal(size=(3, 25))
    holes = rng.random(truth.shape) < 0.3
    X = pd.DataFrame(truth).mask(holes).add_prefix("x").astype("Float64")
    pca = WeightedPCA(3, center=False).fit(X[:60])
    completed = pickle.loads(pickle.dumps(pca)).complete(X[60:])
    assert completed.index.equals(X.index[60:])
    assert_allclose(completed, truth[60:], atol=1e-7)
    noisy = X + 0.2 * rng.normal(size=X.shape)
    errors = pca.set_params(ridge=0.5).select_rank(noisy, ranks=range(1, 6))
    assert errors["best"].idxmax() == 3


def test_empty_rows_and_bad_weights_are_named():
    X = load_iris().data
    with pytest.raises(ValueError, match="weights is 4 x 150"):
        WeightedPCA().fit(X, weights=X.T)
    with pytest.raises(ValueError, match="weights has -5.1 in row 1"):
        WeightedPCA().fit(X, weights=-X)
    X[6] = np.nan
    with pytest.warns(UserWarning, match="no observed cell.*: 7"):
        assert_allclose(WeightedPCA().fit_transform(X)[6], 0)


def test_row_weights_equal_repeated_rows():
    X = load_iris().data
    X[::9, 1] = np.nan
    counts = np.arange(150) % 4
    pca = WeightedPCA(scale=True, ridge=2, tol=1e-13)
    repeated = clone(pca).fit(X.repeat(counts, axis=0))
    for given in ({"weights": counts}, {"sample_weight": counts}):
        scores = pca.fit_transform(X, **given)
        assert_allclose(scores, repeated.transform(X), atol=1e-5)
        for name in ("components_", "singular_values_", "mean_", "scale_",
                     "loss_", "total_squares_"):
            assert_allclose(
                getattr(pca, name), getattr(repeated, name), atol=1e-4)
    assert_allclose(pca.inverse_transform(scores)[::9, 1],
                    pca.complete(X)[::9, 1])


def test_column_weights_follow_their_names():
    X = load_iris(as_frame=True).data
    weights = pd.Series([1.0, 4, 9, 16], X.columns)
    pca = WeightedPCA(1).fit(X, weights=weights[::-1])
    plain = PCA(1).fit(X * np.sqrt(weights))
    assert pca.loss_ == pytest.approx(149 * 3 * plain.noise_variance_)
    turned = X.iloc[:, ::-1]
    assert_allclose(pca.transform(turned, weights.to_numpy()[::-1]),
                    pca.transform(X))


@pytest.mark.parametrize("kind", ["csr", "csc", "coo"])
def test_absent_cells_are_missing_and_stored_zeros_are_not(kind):
    rng = np.random.default_rng(2)
    X = np.round(rng.normal(size=(60, 2)) @ rng.normal(size=(2, 40)))
    X[rng.random(X.shape) < 0.5] = np.nan
    seen = np.nonzero(~np.isnan(X))
    stored = sparse.coo_matrix((X[seen], seen), X.shape).asformat(kind)
    pca, dense = WeightedPCA(ridge="auto"), WeightedPCA(ridge="auto").fit(X)
    assert_allclose(pca.fit_transform(stored), dense.transform(X), atol=1e-8)
    assert pca.ridge_ == dense.ridge_ > 0
    completed = pca.complete(stored)
    assert_allclose(completed, dense.complete(X))
    absent = np.nonzero(np.isnan(X))
    assert_allclose(pca.predict_cells(stored, *absent), completed[absent])
    errors = pca.select_rank(stored, ranks=[1, 2])
    assert errors["ridge"][2] == pca.ridge_


def test_a_fit_that_predicts_worse_than_the_means_warns(r_data):
    X = r_data("mtcars")
    X = X.mask(np.random.default_rng(3).random(X.shape) < 0.15)
    with pytest.warns(UserWarning) as caught:
        WeightedPCA(6, scale=True).fit(X)
    assert any("worse than the column" in str(w.message) for w in caught)
    assert WeightedPCA(6, scale=True, ridge="auto").fit(X).ridge_ > 0.1
