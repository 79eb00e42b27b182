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
from ._progress import progress_bar
from ._values import Floats, Output

_NAMES = {"data": "X", "eps": "tol", "itmax": "max_iter"}


def cell_weights(weights: Any) -> Floats | str | None:
    if weights is None or isinstance(weights, str):
        return weights
    try:
        return np.asarray(weights, float)
    except (TypeError, ValueError):
        raise ValueError("weights must hold a number for each cell") from None


class WeightedPCA(TransformerMixin, Estimator):
    """PCA with a weight for each cell, and with missing cells.

    It minimises the sum of ``weights * (X - fitted) ** 2``. NaN has weight 0,
    and a cell of weight 0 may hold anything. Wherever ``weights`` is taken,
    it is an array shaped like X, or "poisson" for 1 / X (1 where X is 0).

    Parameters
    ----------
    n_components : int, default 2
    center : bool, default True
        Whether to take out the weighted column means first.
    ridge : float, default 0
        Adds this times the squared norms of both factors to the loss.
    route : {"auto", "criss-cross", "majorization"}, default "auto"
    tol : float, default 1e-8
        Relative to the loss.
    max_iter : int, default 1000
    starts, seed : int, default 1
        Starts after the first are random, and the best is kept.
    threads : int, optional

    Attributes
    ----------
    components_ : ndarray of shape (n_components, n_features)
        Orthonormal rows.
    singular_values_, mean_ : ndarray
    loss_, total_squares_ : float
        The loss without the penalty, and that of the means alone.
    df_, p_value_ : float or None
        For ``loss_`` as a chi-square, which it is with Poisson or other
        inverse-variance weights. None with a ridge.
    route_, n_iter_, converged_, start_losses_, trace_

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
        ridge: float = 0.0, route: str = "auto", tol: float = 1e-8,
        max_iter: int = 1000, starts: int = 1, seed: int = 1,
        threads: int | None = None,
    ) -> None:
        self.n_components = n_components
        self.center = center
        self.ridge = ridge
        self.route = route
        self.tol = tol
        self.max_iter = max_iter
        self.starts = starts
        self.seed = seed
        self.threads = threads

    def fit(
        self, X: Any, y: object = None, weights: Any = None
    ) -> "WeightedPCA":
        """Fits an array or DataFrame."""
        self._fit(X, weights)
        return self

    def fit_transform(
        self, X: Any, y: object = None, weights: Any = None
    ) -> Floats:
        """Fits, and returns the scores of the same rows."""
        return self._fit(X, weights)

    def transform(self, X: Any, weights: Any = None) -> Floats:
        """The scores of rows, from their observed cells."""
        return self._apply(X, weights, completes=False)

    def complete(self, X: Any, weights: Any = None) -> Any:
        """X with the fit in its cells of weight 0."""
        completed = self._apply(X, weights, completes=True)
        if not isinstance(X, pd.DataFrame):
            return completed
        names = getattr(self, "feature_names_in_", X.columns)
        return pd.DataFrame(completed, X.index, names)

    def inverse_transform(self, X: Any) -> Floats:
        """The fitted rows that these scores stand for."""
        check_is_fitted(self)
        return np.asarray(np.asarray(X) @ self.components_ + self.mean_)

    def select_rank(
        self, X: Any, weights: Any = None, ranks: Sequence[int] | None = None,
        folds: int = 5, *, progress: bool = False,
    ) -> pd.DataFrame:
        """Cross-validates over cells, and leaves this estimator unchanged.

        Returns, by rank (by default 1 to 10), the held-out ``error``, its
        ``standard_error``, and whether it is the ``best``.
        """
        arguments = clone(self)._arguments(X, weights)
        if ranks is None:
            ranks = range(1, min(11, *arguments["data"].shape))
        arguments.update(ranks=np.array(ranks, float, ndmin=1), folds=folds)
        with progress_bar("cross-validation", progress) as listener:
            core = _native.call(
                "wynn_wlra_select_rank", arguments, _NAMES, listener)
        if core["unconverged"]:
            warnings.warn(
                f"{core['unconverged']:.0f} of the fits did not converge, as "
                "happens at too high a rank; set ridge above 0, or raise "
                "max_iter", ConvergenceWarning, stacklevel=2)
        index = pd.Index(arguments["ranks"].astype(int), name="rank")
        return pd.DataFrame({
            "error": core["errors"], "standard_error": core["standard_errors"],
            "best": index == core["rank"],
        }, index)

    def get_feature_names_out(
        self, input_features: Any = None
    ) -> NDArray[np.object_]:
        """The names of the components."""
        check_is_fitted(self)
        return self._names_out(len(self.components_), input_features)

    @property
    def trace_(self) -> pd.DataFrame:
        """Per evaluation: loss, step norm, rate, and if it was accepted."""
        check_is_fitted(self)
        return trace_frame(self._trace)

    def _arguments(self, X: Any, weights: Any) -> dict[str, Any]:
        return {
            "data": self._read_matrix(X, fitting=True),
            "weights": cell_weights(weights), "center": self.center,
            "ridge": self.ridge, "route": self.route, "eps": self.tol,
            "itmax": self.max_iter, "starts": self.starts, "seed": self.seed,
            "threads": self.threads,
        }

    def _fit(self, X: Any, weights: Any) -> Floats:
        arguments = self._arguments(X, weights)
        if arguments["data"].shape[1] == 1:
            raise ValueError("X has 1 feature(s); give at least 2")
        core = _native.call(
            "wynn_wlra_fit", {**arguments, "rank": self.n_components},
            {**_NAMES, "rank": "n_components"})
        self._model, self._trace = core["model"], core["trace"]
        self._default_weights = weights if isinstance(weights, str) else None
        self.components_: Floats = core["loadings"].T
        self.singular_values_: Floats = core["singular_values"]
        self.mean_: Floats = core["center"]
        self.loss_: float = core["loss"]
        self.total_squares_: float = core["total_squares"]
        self.df_: float | None = core.get("df")
        self.p_value_: float | None = core.get("p_value")
        self.route_: str = core["route"]
        self.start_losses_: Floats = core["start_losses"]
        self._note_outcome(core)
        return np.asarray(core["scores"])

    def _apply(self, X: Any, weights: Any, completes: bool) -> Floats:
        check_is_fitted(self)
        data = self._read_matrix(X, fitting=False)
        if weights is None:
            weights = self._default_weights
        elif isinstance(X, pd.DataFrame) and np.shape(weights) == X.shape:
            # They must follow the columns into the fit's order.
            frame = pd.DataFrame(np.asarray(weights), columns=X.columns)
            weights = self._read_matrix(frame, fitting=False)
        output = Output.of_shape(*data.shape) if completes else None
        core = _native.call("wynn_wlra_transform", {
            "model": self._model, "data": data, "completed": output,
            "weights": cell_weights(weights), "threads": self.threads,
        }, _NAMES)
        for message in core["warnings"]:
            warnings.warn(message, stacklevel=3)
        return output.array if output else np.asarray(core["scores"])
