"""Imputation by principal components as a scikit-learn transformer."""

import warnings
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sklearn.base import OneToOneFeatureMixin, TransformerMixin
from sklearn.utils.validation import check_is_fitted

from . import _native
from ._estimator import Estimator
from ._seed import core_seed
from ._values import Floats, Output

_NAMES = {"data": "X", "itmax": "max_iter"}


class PCAImputer(OneToOneFeatureMixin, TransformerMixin, Estimator):
    """Fills in NaN from a table's shrunken principal components.

    There is nothing to tune: the columns are standardised, and the rank and
    shrinkage are chosen by cross-validation. Observed cells are never changed.
    New rows are completed from the fit, without refitting. An imputation is a
    prediction without noise, so the completed table varies too little for
    standard errors or tests.

    Parameters
    ----------
    max_iter : int, default 500
    seed : int, default 1
        Deals the folds.
    random_state : int, RandomState or Generator, optional
        Takes the place of ``seed``.
    threads : int, optional
    na_values : number, str, list or dict of these by column, optional
        Codes or labels that mean missing, in the fit and in new rows.

    Attributes
    ----------
    n_components_ : int
        0 if nothing predicts better than the means.
    components_ : ndarray of shape (n_components_, n_features)
        Orthonormal rows, for the standardised columns.
    shrinkage_ : ndarray
        The share of each component that is kept.
    mean_, scale_ : ndarray
        The fitted means, and the standard deviations of the observed cells.
    error_ : float or None
        The root mean square error on held-out cells, in standard deviations:
        column means give about 1. None if the table is too small to tell.
    n_iter_, converged_

    Examples
    --------
    >>> import numpy as np
    >>> from wynn import PCAImputer
    >>> X = np.outer(np.arange(10.0), [1, 2, 3])
    >>> X[4, 2] = np.nan
    >>> imputer = PCAImputer()
    >>> imputer.fit_transform(X)[4].round(2)
    array([ 4.,  8., 12.])
    >>> imputer.transform([[np.nan, 5, np.nan]]).round(2)
    array([[2.5, 5. , 7.5]])
    """

    _allows_missing = True

    def __init__(
        self, *, max_iter: int = 500, seed: int = 1,
        threads: int | None = None, na_values: Any = None,
        random_state: Any = None,
    ) -> None:
        self.max_iter = max_iter
        self.seed = seed
        self.random_state = random_state
        self.threads = threads
        self.na_values = na_values

    def fit(self, X: Any, y: object = None) -> "PCAImputer":
        """Fits an array or DataFrame, which needs a value in every column."""
        self._fit(self._read_matrix(X, fitting=True), None)
        return self

    def fit_transform(self, X: Any, y: object = None) -> Floats:
        """Fits, and returns the same rows completed."""
        data = self._read_matrix(X, fitting=True)
        output = Output.of_shape(*data.shape)
        self._fit(data, output)
        return output.array

    def transform(self, X: Any) -> Floats:
        """The rows completed, with their columns in the order of the fit."""
        check_is_fitted(self, "components_")
        data = self._read_matrix(X, fitting=False)
        output = Output.of_shape(*data.shape)
        core = _native.call("wynn_impute_transform", {
            "model": self._model, "data": data, "completed": output,
            "threads": self.threads,
        }, _NAMES)
        for message in core["warnings"]:
            warnings.warn(message, stacklevel=3)
        return output.array

    def _fit(self, data: NDArray[Any], output: Output | None) -> None:
        self._refuse_empty_columns(data)
        core = _native.call("wynn_impute_fit", {
            "data": data, "completed": output, "itmax": self.max_iter,
            "seed": core_seed(self.seed, self.random_state),
            "threads": self.threads,
        }, _NAMES)
        self._model = core["model"]
        self.n_components_ = int(core["rank"])
        self.components_: Floats = core["loadings"].T
        self.shrinkage_: Floats = core["shrinkage"]
        self.mean_: Floats = core["center"]
        self.scale_: Floats = core["scale"]
        self.error_: float | None = core.get("error")
        self._note_outcome(core)

    def _refuse_empty_columns(self, data: NDArray[Any]) -> None:
        """The core would only know them by number."""
        names = getattr(self, "feature_names_in_", [])
        empty = [
            name for name, column in zip(names, data.T)
            if np.isnan(column[0]) and np.isnan(column).all()
        ]
        if empty:
            raise ValueError(f"X has no observed value in {empty}; drop that")
