"""Sparse eigenvectors as scikit-learn estimators."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from sklearn.base import TransformerMixin, clone
from sklearn.covariance import EmpiricalCovariance
from sklearn.utils.validation import check_is_fitted

from . import _native
from ._estimator import Estimator
from ._seed import core_seed
from ._sparse_input import core_matrix, is_sparse, read_sparse
from ._table import as_frame
from ._values import Floats

_NAMES = {
    "q": "n_components", "itmax": "max_iter", "thres": "threshold",
    "d": "weights", "start": "init",
}


def _numbers(setting: Any) -> Any:
    return None if setting is None else np.array(setting, float, ndmin=1)


class _SparseEstimator(Estimator):
    nonzeros_: NDArray[np.int_]

    @property
    def n_components_(self) -> int:
        """The number of sparse eigenvectors."""
        check_is_fitted(self)
        return len(self.nonzeros_)

    def _read(self, X: Any, fitting: bool) -> Any:
        """scikit-learn refuses complex input, so it checks each part."""
        if is_sparse(X):
            return read_sparse(self, X, fitting)
        X = as_frame(X)
        if isinstance(X, pd.DataFrame):
            if any(dtype.kind == "c" for dtype in X.dtypes):
                real, imaginary = (
                    self._read_matrix(
                        pd.DataFrame(part(X), columns=X.columns), fitting)
                    for part in (np.real, np.imag))
                return np.asarray(real + 1j * imaginary)
        elif isinstance(X, (np.ndarray, list)) and np.iscomplexobj(X):
            self._read_matrix(np.abs(X), fitting)
            return np.asarray(X, complex)
        return self._read_matrix(X, fitting)

    def _call(self, function: str, X: Any, **arguments: Any) -> Any:
        if self.covariance not in (None, "precomputed"):
            raise ValueError(
                f"covariance is {self.covariance!r}; give None or "
                "'precomputed'")
        matrix = self._read(X, fitting=True)
        if arguments.get("start") is not None:
            arguments["start"] = np.array(arguments["start"], matrix.dtype).T
        return _native.call(function, {
            "covariance" if self.covariance else "data": core_matrix(matrix),
            "q": self.n_components, "rho": _numbers(self.rho),
            "thres": self.threshold, "itmax": self.max_iter,
            "threads": self.threads, **arguments,
        }, _NAMES)

    def _means(self, core: dict[str, Any]) -> NDArray[Any]:
        return np.ravel(core.get("means", np.zeros(self.n_features_in_)))

    def _more_tags(self) -> dict[str, Any]:
        return {"_xfail_checks": {"check_complex_data": "it is supported"}}

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        return tags


class OrthogonalSparsePCA(TransformerMixin, _SparseEstimator):
    """Principal components that are sparse and exactly orthonormal.

    The method of Benidis et al. (2016), for real or complex input. Real input
    may be a SciPy sparse matrix or array, where an absent cell is a zero. It
    is centred without being filled in.

    Parameters
    ----------
    n_components : int, default 1
    rho : float or one per component, default 0.5
        The strength of the penalty, usefully from 0 (plain PCA) to 1.
    card : int or one per component, optional
        The most non-zeros. It replaces ``rho``.
    covariance : "precomputed", optional
        Says that ``fit`` gets a covariance matrix instead of data.
    weights : one per component, optional
        Non-increasing weights of the variances; by default from 1 to 0.5.
    init : array of shape (n_components, n_features), optional
        The start; by default the ordinary components. The fit is no worse.
    threshold : float, default 1e-9
        Entries no larger than this become zero.
    max_iter : int, default 5000
        The most evaluations in each stage.
    threads : int, optional
    starts : int, optional
        The number of starts; the best is kept. By default 1, or with ``card``
        20 (fewer if the supports are large).
    seed : int, default 1
        For the starts after the first.
    random_state : int, RandomState or Generator, optional
        Takes the place of ``seed``.
    na_values : number, str, list or dict of these by column, optional
        Codes or labels that mean missing. Like NaN, they are an error.

    Attributes
    ----------
    components_, standard_components_ : ndarray (n_components, n_features)
        The sparse and the ordinary eigenvectors.
    eigenvalues_ : ndarray
        The ordinary leading eigenvalues.
    explained_variance_, explained_variance_ratio_ : ndarray
        What each score adds to the earlier ones, which it correlates with.
    nonzeros_ : ndarray
    objective_ : float
        The weighted variance less the penalty for each non-zero.
    mean_ : ndarray
        Zero if the covariance was precomputed.
    n_components_, n_iter_, converged_

    Examples
    --------
    >>> from sklearn.datasets import load_iris
    >>> from wynn import OrthogonalSparsePCA
    >>> OrthogonalSparsePCA(card=2).fit(load_iris().data).nonzeros_.tolist()
    [2]
    """

    # For pickles from before these were parameters.
    starts: int | None = None
    seed: int = 1

    def __init__(
        self, n_components: int = 1, rho: float | Sequence[float] = 0.5, *,
        card: int | Sequence[int] | None = None, covariance: str | None = None,
        weights: Sequence[float] | None = None, init: Any = None,
        threshold: float = 1e-9, max_iter: int = 5000,
        threads: int | None = None, starts: int | None = None, seed: int = 1,
        na_values: Any = None, random_state: Any = None,
    ) -> None:
        self.n_components = n_components
        self.rho = rho
        self.card = card
        self.covariance = covariance
        self.weights = weights
        self.init = init
        self.threshold = threshold
        self.max_iter = max_iter
        self.threads = threads
        self.starts = starts
        self.seed = seed
        self.random_state = random_state
        self.na_values = na_values

    def fit(self, X: Any, y: object = None) -> "OrthogonalSparsePCA":
        """Fits data, or a covariance matrix if that is precomputed."""
        return self._publish(self._call(
            "wynn_sparse_eigen", X, d=_numbers(self.weights),
            card=_numbers(self.card), start=self.init, starts=self.starts,
            seed=core_seed(self.seed, self.random_state)))

    def path(self, X: Any, rho: Sequence[float]) -> list[Any]:
        """A fitted copy for each rho, each started from the next smaller.

        ``card``, ``init`` and ``starts`` are not used, and this estimator is
        unchanged.
        """
        fits = [
            clone(self).set_params(
                rho=value, card=None, init=None, starts=None)
            for value in rho
        ]
        probe = clone(self)
        core = probe._call(
            "wynn_sparse_eigen_path", X, d=_numbers(self.weights),
            rho=_numbers(rho))
        seen = {
            k: v for k, v in vars(probe).items()
            if k.endswith("_in_") or k in ("_columns", "_readings")}
        for fit, result in zip(fits, core["fits"]):
            fit.__dict__.update(seen)
            fit._publish(result)
        return fits

    def transform(self, X: Any) -> NDArray[Any]:
        """The scores of rows of data."""
        check_is_fitted(self)
        rows, axes = self._read(X, fitting=False), self.components_.T
        if not is_sparse(rows):
            return np.asarray((rows - self.mean_) @ axes)
        if not np.isfinite(rows.data).all():
            raise ValueError("X has NaN or inf; remove or impute it")
        # Centring the rows would fill them in, so the scores are centred.
        return np.asarray(rows @ axes - self.mean_ @ axes)

    def inverse_transform(self, X: Any) -> NDArray[Any]:
        """The rows that these scores stand for."""
        check_is_fitted(self)
        scores = np.asarray(as_frame(X))
        return np.asarray(scores @ self.components_.conj() + self.mean_)

    def get_feature_names_out(
        self, input_features: Any = None
    ) -> NDArray[np.object_]:
        """The names of the components."""
        check_is_fitted(self)
        return self._names_out(len(self.components_), input_features)

    def _publish(self, core: dict[str, Any]) -> "OrthogonalSparsePCA":
        self.components_: NDArray[Any] = core["vectors"].T
        self.standard_components_: NDArray[Any] = core["standard_vectors"].T
        self.eigenvalues_: Floats = core["values"]
        self.explained_variance_: Floats = core["explained_variance"]
        self.explained_variance_ratio_: Floats = core["explained_share"]
        self.nonzeros_ = core["nonzeros"].astype(int)
        self.objective_: float = core["objective"]
        self.mean_ = self._means(core)
        self._note_outcome(core)
        return self


class SparseEigenCovariance(_SparseEstimator, EmpiricalCovariance):
    """A covariance estimate whose leading eigenvectors are sparse.

    The method of Benidis et al. (2016), for real or complex input. The
    inherited ``score``, ``mahalanobis`` and ``error_norm`` are for real input.
    In a SciPy sparse input an absent cell is a zero.

    Parameters
    ----------
    n_components : int, default 1
        The number of sparse eigenvectors.
    rho : float or one per component, default 0.5
        0 gives the sample covariance. Up to 1, an entry becomes zero only
        where it cannot be told from sampling noise. More forces zeros, until
        at 10 each vector has one non-zero.
    shrinkage : float, default 0
        First moves the sample covariance this share of the way to its mean
        variance times the identity. A singular one needs it.
    covariance, threshold, max_iter, threads
        As in :class:`OrthogonalSparsePCA`.
    na_values : number, str, list or dict of these by column, optional
        Codes or labels that mean missing. Like NaN, they are an error.

    Attributes
    ----------
    covariance_, precision_ : ndarray
        The estimate and its inverse.
    components_ : ndarray of shape (n_features, n_features)
        Its eigenvectors, the sparse ones first.
    eigenvalues_, nonzeros_, location_ : ndarray
    loss_ : float
        log det covariance_ + trace(S precision_).
    n_components_, n_iter_, converged_

    Examples
    --------
    >>> from sklearn.datasets import load_iris
    >>> from wynn import SparseEigenCovariance
    >>> SparseEigenCovariance().fit(load_iris().data).covariance_.shape
    (4, 4)
    """

    store_precision = True

    def __init__(
        self, n_components: int = 1, rho: float | Sequence[float] = 0.5, *,
        shrinkage: float = 0.0, covariance: str | None = None,
        threshold: float = 1e-9, max_iter: int = 5000,
        threads: int | None = None, na_values: Any = None,
    ) -> None:
        self.n_components = n_components
        self.rho = rho
        self.shrinkage = shrinkage
        self.covariance = covariance
        self.threshold = threshold
        self.max_iter = max_iter
        self.threads = threads
        self.na_values = na_values

    def fit(self, X: Any, y: object = None) -> "SparseEigenCovariance":
        """Fits data, or a covariance matrix if that is precomputed."""
        core = self._call(
            "wynn_sparse_covariance", X, shrinkage=self.shrinkage)
        self.covariance_: NDArray[Any] = core["covariance"]
        self.precision_: NDArray[Any] = core["precision"]
        self.components_: NDArray[Any] = core["vectors"].T
        self.eigenvalues_: Floats = core["values"]
        self.nonzeros_ = core["nonzeros"].astype(int)
        self.loss_: float = core["loss"]
        self.location_ = self._means(core)
        self._note_outcome(core)
        return self

    def score(self, X_test: Any, y: object = None) -> float:
        """The mean Gaussian log-likelihood of these rows."""
        return float(super().score(self._in_numbers(X_test)))

    def mahalanobis(self, X: Any) -> Floats:
        """The squared Mahalanobis distances of these rows."""
        return np.asarray(super().mahalanobis(self._in_numbers(X)))

    def _in_numbers(self, X: Any) -> Any:
        """Rows as the fit read its own, for scikit-learn to check again."""
        check_is_fitted(self)
        rows = self._read(X, fitting=False)
        names = getattr(self, "feature_names_in_", None)
        is_bare = names is None or is_sparse(rows)
        return rows if is_bare else pd.DataFrame(rows, columns=names)
