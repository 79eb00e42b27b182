"""Weighted low-rank approximation as a scikit-learn estimator."""

import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from sklearn.base import TransformerMixin, clone
from sklearn.exceptions import ConvergenceWarning
from sklearn.utils.validation import check_is_fitted

from . import _native
from ._estimator import Estimator, trace_frame
from ._matrix import as_numbers
from ._progress import progress_bar
from ._seed import core_seed
from ._sparse_input import (
    as_sparse_columns, core_matrix, is_sparse, read_sparse)
from ._table import as_frame
from ._values import Floats, Output

_NAMES = {"data": "X", "eps": "tol", "itmax": "max_iter",
          "row_weights": "sample_weight"}


def cell_weights(weights: Any, rows: int = 1) -> Any:
    if weights is None or isinstance(weights, str):
        return weights
    if is_sparse(weights):
        return core_matrix(as_sparse_columns(weights, "weights"))
    try:
        numbers = as_numbers(weights, "weights")
    except (TypeError, ValueError) as error:
        raise ValueError(
            f"weights must hold a number for each cell, row or column: {error}"
        ) from None
    return numbers if numbers.ndim else np.full((rows, 1), numbers)


def _named_by_column(weights: Any, X: Any) -> Any:
    """A Series with X's columns as its index becomes a row, in their order."""
    if (isinstance(weights, pd.Series) and isinstance(X, pd.DataFrame)
            and X.columns.is_unique and len(weights) == X.shape[1]
            and set(weights.index) == set(X.columns)
            and not weights.index.equals(X.index)):
        return weights[X.columns].to_numpy()[None, :]
    return weights


def _row_weights(sample_weight: Any) -> Floats | None:
    if sample_weight is None:
        return None
    weights = as_numbers(sample_weight, "sample_weight")
    if weights.ndim != 1:
        raise ValueError(
            f"sample_weight has shape {weights.shape}; give one for each row")
    if len(weights) > 0 and not weights.any():
        raise ValueError("sample_weight is all zero; give some rows a weight")
    return weights


class WeightedPCA(TransformerMixin, Estimator):
    """PCA with a weight for each cell, and with missing cells.

    It minimises the sum of ``weights * (X - fitted) ** 2``. NaN has weight 0,
    and a cell of weight 0 may hold anything. If X is a SciPy sparse matrix,
    its absent cells are missing, and a stored 0 is an observed 0.

    Wherever ``weights`` is taken, it is an array shaped like X (sparse with
    the same cells if X is); or a vector for the rows or for the columns,
    shaped (n, 1) or (1, m) if X is square; or "poisson" for 1 / X (1 where X
    is 0). ``sample_weight`` gives row weights beside those for the cells or
    columns. A row's weight acts as that many copies of it.

    Parameters
    ----------
    n_components : int, default 2
    center : bool, default True
        Whether to fit a mean for each column together with the factors.
    ridge : float or "auto", default 0
        Adds this times the squared norms of both factors to the loss. "auto"
        chooses it by cross-validation over cells.
    route : {"auto", "criss-cross", "majorization"}, default "auto"
    tol : float, default 1e-8
        Relative to the loss.
    max_iter : int, default 1000
    starts, seed : int, default 1
        Starts after the first are random, and the best is kept.
    random_state : int, RandomState or Generator, optional
        Takes the place of ``seed``.
    threads : int, optional
    scale : bool, default False
        Whether to divide each column by its standard deviation.
    na_values : number, str, list or dict of these by column, optional
        Codes or labels that mean missing, in the fit and in new rows.

    Attributes
    ----------
    components_ : ndarray of shape (n_components, n_features)
        Orthonormal rows.
    singular_values_, mean_, scale_ : ndarray
    ridge_ : float
        The one given or chosen.
    loss_, total_squares_ : float
        The loss of the scaled columns without the penalty, and that of their
        means alone.
    df_, pearson_, p_value_ : float or None
        With Poisson weights and large enough counts, Pearson's chi-square at
        the likeliest fit of this rank, and its test. Other weights shaped
        like X, unless all 0 or 1, are taken as inverse variances, and the
        test is of ``loss_``. There is no test with a ridge, scaling, or row
        or column weights.
    route_, n_components_, n_iter_, converged_, start_losses_, trace_

    Examples
    --------
    >>> import numpy as np
    >>> from wynn import WeightedPCA
    >>> X = np.array([[1, 2, 3], [2, 4, np.nan], [3, 6, 9]])
    >>> WeightedPCA(1, center=False).fit(X).complete(X)[1].round(3)
    array([2., 4., 6.])
    """

    _allows_missing = True

    def __init__(
        self, n_components: int = 2, *, center: bool = True,
        ridge: float | str = 0.0, route: str = "auto", tol: float = 1e-8,
        max_iter: int = 1000, starts: int = 1, seed: int = 1,
        threads: int | None = None, scale: bool = False,
        na_values: Any = None, random_state: Any = None,
    ) -> None:
        self.n_components = n_components
        self.center = center
        self.ridge = ridge
        self.route = route
        self.tol = tol
        self.max_iter = max_iter
        self.starts = starts
        self.seed = seed
        self.random_state = random_state
        self.threads = threads
        self.scale = scale
        self.na_values = na_values

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Completes a pickle from before scaling and the choice of ridge."""
        added: dict[str, Any] = {"scale": False}
        if "mean_" in state:
            added.update(scale_=np.ones(len(state["mean_"])), pearson_=None,
                         ridge_=float(state["_model"][3]))
        super().__setstate__({**added, **state})

    def fit(
        self, X: Any, y: object = None, weights: Any = None,
        sample_weight: Any = None,
    ) -> "WeightedPCA":
        """Fits an array, DataFrame or sparse matrix."""
        self._fit(X, weights, sample_weight)
        return self

    def fit_transform(
        self, X: Any, y: object = None, weights: Any = None,
        sample_weight: Any = None,
    ) -> Floats:
        """Fits, and returns the scores of the same rows."""
        return self._fit(X, weights, sample_weight)

    def transform(self, X: Any, weights: Any = None) -> Floats:
        """The scores of rows, from their observed cells."""
        return np.asarray(self._apply(X, weights)["scores"])

    def complete(self, X: Any, weights: Any = None) -> Any:
        """X with the fit in its cells of weight 0, always dense."""
        completed = self._apply(X, weights, completes=True)["completed"]
        if not isinstance(X, pd.DataFrame):
            return completed
        names = getattr(
            self, "feature_names_in_", self._in_fitted_order(X).columns)
        return pd.DataFrame(completed, X.index, names)

    def predict_cells(
        self, X: Any, rows: Any, columns: Any, weights: Any = None
    ) -> Floats:
        """The fit to X in some cells alone, given by their positions."""
        if np.shape(rows) != np.shape(columns):
            raise ValueError("rows and columns must have the same length")
        cells = np.column_stack([np.ravel(rows), np.ravel(columns)])
        core = self._apply(X, weights, cells=cells.astype(float))
        return np.asarray(core["values"])

    def inverse_transform(self, X: Any) -> Floats:
        """The fitted rows that these scores stand for."""
        check_is_fitted(self)
        scaled = np.asarray(as_frame(X)) @ self.components_
        return np.asarray(scaled * self.scale_ + self.mean_)

    def select_rank(
        self, X: Any, weights: Any = None, ranks: Sequence[int] | None = None,
        folds: int = 5, *, progress: bool = False, sample_weight: Any = None,
    ) -> pd.DataFrame:
        """Cross-validates over cells, and leaves this estimator unchanged.

        Returns, by rank (by default 1 to 10), the held-out ``error``, its
        ``standard_error``, and whether it is the ``best``; and the ``ridge``,
        if that is "auto".
        """
        arguments, shape = clone(self)._arguments(X, weights, sample_weight)
        if ranks is None:
            ranks = range(1, min(11, *shape))
        arguments.update(ranks=np.array(ranks, float, ndmin=1), folds=folds)
        with progress_bar("cross-validation", progress) as listener:
            core = _native.call(
                "wynn_wlra_select_rank", arguments, _NAMES, listener)
        if core["unconverged"]:
            warnings.warn(
                f"{core['unconverged']:.0f} of the fits did not converge, as "
                "happens at too high a rank; set ridge to 'auto' or above 0, "
                "or raise max_iter", ConvergenceWarning, stacklevel=2)
        index = pd.Index(arguments["ranks"].astype(int), name="rank")
        return pd.DataFrame({
            "error": core["errors"], "standard_error": core["standard_errors"],
            "best": index == core["rank"],
            **({"ridge": core["ridges"]} if self.ridge == "auto" else {}),
        }, index)

    def get_feature_names_out(
        self, input_features: Any = None
    ) -> NDArray[np.object_]:
        """The names of the components."""
        check_is_fitted(self)
        return self._names_out(len(self.components_), input_features)

    @property
    def n_components_(self) -> int:
        """The rank of the fit."""
        check_is_fitted(self)
        return len(self.components_)

    @property
    def trace_(self) -> pd.DataFrame:
        """Per evaluation: loss, step norm, rate, and if it was accepted."""
        check_is_fitted(self)
        return trace_frame(self._trace)

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        return tags

    def _read(self, X: Any, fitting: bool) -> Any:
        if is_sparse(X):
            return read_sparse(self, X, fitting)
        return self._read_matrix(X, fitting)

    def _arguments(
        self, X: Any, weights: Any, sample_weight: Any
    ) -> tuple[dict[str, Any], tuple[int, int]]:
        X = as_frame(X)
        data = self._read(X, fitting=True)
        return {
            "data": core_matrix(data),
            "weights": cell_weights(
                _named_by_column(weights, X), data.shape[0]),
            "row_weights": _row_weights(sample_weight), "center": self.center,
            "scale": self.scale, "ridge": self.ridge, "route": self.route,
            "eps": self.tol, "itmax": self.max_iter, "starts": self.starts,
            "seed": core_seed(self.seed, self.random_state),
            "threads": self.threads,
        }, data.shape

    def _fit(self, X: Any, weights: Any, sample_weight: Any) -> Floats:
        arguments, shape = self._arguments(X, weights, sample_weight)
        if shape[1] == 1:
            raise ValueError("X has 1 feature(s); give at least 2")
        core = _native.call(
            "wynn_wlra_fit", {**arguments, "rank": self.n_components},
            {**_NAMES, "rank": "n_components"})
        self._model, self._trace = core["model"], core["trace"]
        self._default_weights = weights if isinstance(weights, str) else None
        self.components_: Floats = core["loadings"].T
        self.singular_values_: Floats = core["singular_values"]
        self.mean_: Floats = core["center"]
        self.scale_: Floats = core["scale"]
        self.ridge_: float = core["ridge"]
        self.loss_: float = core["loss"]
        self.total_squares_: float = core["total_squares"]
        self.df_: float | None = core.get("df")
        self.pearson_: float | None = core.get("pearson")
        self.p_value_: float | None = core.get("p_value")
        self.route_: str = core["route"]
        self.start_losses_: Floats = core["start_losses"]
        self._note_outcome(core)
        return np.asarray(core["scores"])

    def _apply(
        self, X: Any, weights: Any, completes: bool = False,
        cells: Floats | None = None,
    ) -> Any:
        check_is_fitted(self)
        X = as_frame(X)
        data = self._read(X, fitting=False)
        if weights is None:
            weights = self._default_weights
        elif isinstance(X, pd.DataFrame):
            weights = self._following_columns(weights, X)
        output = Output.of_shape(*data.shape) if completes else None
        core = _native.call("wynn_wlra_transform", {
            "model": self._model, "data": core_matrix(data),
            "completed": output, "cells": cells,
            "weights": cell_weights(weights, data.shape[0]),
            "threads": self.threads,
        }, _NAMES)
        for message in core["warnings"]:
            warnings.warn(message, stacklevel=3)
        return {**core, "completed": output and output.array}

    def _following_columns(self, weights: Any, X: pd.DataFrame) -> Any:
        """Weights for the cells or columns of X, in the order of the fit."""
        weights = _named_by_column(as_frame(weights), X)
        rows, columns = X.shape
        shape = np.shape(weights)
        is_by_column = shape == (columns,) and rows != columns
        if not is_by_column and shape not in (X.shape, (1, columns)):
            return weights
        cells = np.atleast_2d(cell_weights(weights))
        return self._in_fitted_order(pd.DataFrame(cells, columns=X.columns))
