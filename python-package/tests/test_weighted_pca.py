import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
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
