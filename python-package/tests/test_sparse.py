import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import sparse
from sklearn.covariance import EmpiricalCovariance
from sklearn.decomposition import PCA

from wynn import OrthogonalSparsePCA, SparseEigenCovariance, plots

TRUTH = np.kron(np.eye(2, 4), np.full(10, 10**-0.5))


def spiked(rows=200, seed=1, truth=TRUTH):
    rng = np.random.default_rng(seed)
    scores = rng.normal(size=(rows, 2)) * [12, 8]
    return scores @ truth.conj() + rng.normal(size=(rows, 40)) + 5


@pytest.mark.parametrize("truth", [TRUTH, TRUTH * np.exp(1j * np.arange(40))])
@pytest.mark.parametrize("kind", [OrthogonalSparsePCA, SparseEigenCovariance])
def test_the_support_is_recovered_from_data_or_covariance(kind, truth):
    X = spiked(truth=truth)
    components = kind(2).fit(pd.DataFrame(X)).components_[:2]
    assert ((components != 0) == (truth != 0)).all()
    assert_allclose(abs(components.conj() @ truth.T), np.eye(2), atol=1e-3)
    given = kind(2, covariance="precomputed").fit(np.cov(X.T).conj())
    assert_allclose(given.components_[:2], components, atol=1e-6)


def test_no_penalty_is_plain_pca():
    X = spiked()
    pca, plain = OrthogonalSparsePCA(3, rho=0).fit(X), PCA(3).fit(X)
    assert_allclose(pca.explained_variance_ratio_,
                    plain.explained_variance_ratio_)
    assert_allclose(pca.inverse_transform(pca.transform(X)),
                    plain.inverse_transform(plain.transform(X)), atol=1e-7)


def test_cardinality_start_and_path():
    X = spiked()
    assert list(OrthogonalSparsePCA(2, card=[3, 7]).fit(X).nonzeros_) == [3, 7]
    started = OrthogonalSparsePCA(2, init=TRUTH, weights=[2, 1]).fit(X)
    assert list(started.nonzeros_) == [10, 10]
    path = OrthogonalSparsePCA(2).path(X, [0.5, 0])
    assert [list(fit.nonzeros_) for fit in path] == [[10, 10], [40, 40]]
    restored = pickle.loads(pickle.dumps(path[0]))
    assert_allclose(restored.transform(X), started.transform(X), atol=1e-4)
    lines = plots.sparsity(started).axes[0].collections[-1].get_segments()
    assert len(lines) == 10


def test_the_plot_turns_the_ordinary_vector_towards_the_sparse_one():
    pca = OrthogonalSparsePCA(2).fit(spiked())
    overlap = abs(pca.standard_components_[0] @ pca.components_[0])
    for _ in range(2):
        pca.standard_components_ = -pca.standard_components_
        grey = plots.sparsity(pca).axes[0].collections[0].get_segments()
        assert_allclose(np.array(grey)[:, 1, 1] @ pca.components_[0], overlap)


def test_the_covariance_predicts_new_rows_better_than_the_sample_one():
    X, new = spiked(60), spiked(500, seed=2)
    estimate = SparseEigenCovariance(2).fit(X)
    assert estimate.score(new) > EmpiricalCovariance().fit(X).score(new)
    with pytest.raises(ValueError, match="singular.*shrinkage"):
        estimate.fit(X[:20])
    estimate.set_params(shrinkage=0.1).fit(X[:20])
    assert_allclose(
        estimate.covariance_ @ estimate.precision_, np.eye(40), atol=1e-9)


@pytest.mark.parametrize("options, words", [
    ({"n_components": 41}, "n_components is 41"),
    ({"covariance": "precomputed"}, "give a square matrix"),
    ({"covariance": True}, "covariance is True"),
    ({"card": 0}, "card must be"),
    ({"threshold": 2}, "threshold is 2"),
])
def test_bad_parameters_are_named(options, words):
    with pytest.raises(ValueError, match=words):
        OrthogonalSparsePCA(**options).fit(spiked())


@pytest.mark.parametrize("layout", [sparse.csr_matrix, sparse.coo_array])
def test_sparse_input_gives_the_dense_fit(layout):
    X = np.maximum(spiked() - 6, 0)
    pca, dense = (OrthogonalSparsePCA(2).fit(x) for x in (layout(X), X))
    assert_allclose(pca.components_, dense.components_, atol=1e-6)
    assert_allclose(pca.mean_, X.mean(axis=0))
    scores = pca.transform(layout(X))
    assert_allclose(scores, dense.transform(X), atol=1e-4)
    added = np.diag(np.linalg.cholesky(np.cov(scores.T))) ** 2
    assert_allclose(pca.explained_variance_, added)
    estimate = SparseEigenCovariance(2, 0, covariance="precomputed")
    assert_allclose(estimate.fit(layout(np.cov(X.T))).covariance_, np.cov(X.T))
    with pytest.raises(ValueError, match="X has 39 features"):
        pca.transform(layout(X[:, 1:]))
    X[0, 0] = np.nan
    with pytest.raises(ValueError, match="missing or infinite"):
        OrthogonalSparsePCA().fit(layout(X))
    with pytest.raises(ValueError, match="NaN"):
        pca.transform(layout(X))


def test_starts_find_a_small_tight_group():
    S = np.eye(7)
    S[:5, :5] += 0.3 * (1 - np.eye(5))
    S[5:, 5:] += 0.95 * (1 - np.eye(2))
    pca = OrthogonalSparsePCA(card=2, covariance="precomputed")
    assert_allclose(pca.fit(S).explained_variance_, 1.95)
    assert_allclose(pca.set_params(starts=1).fit(S).explained_variance_, 1.3)
