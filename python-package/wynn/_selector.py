"""Variable selection as a scikit-learn selector."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from sklearn.feature_selection import SelectorMixin
from sklearn.utils.validation import check_is_fitted

from ._estimator import Estimator
from ._fitted import Fitted
from ._selection import Columns, Levels, select_variables
from ._table import as_frame, distinct_names, match_names, read_table


class VariableSelector(SelectorMixin, Estimator):
    """Keeps the columns whose components best represent all the columns.

    Parameters
    ----------
    n_features_to_select : int, optional
        By default half, or the nearest size that the search has.
    n_components : int
        As in :func:`select_variables`, which explains the others.

    Attributes
    ----------
    selection_ : Selection
        The whole search.
    model_ : ModifiedPCA
        The fit of the columns kept.
    support_ : ndarray of bool
    n_components_, n_iter_ : int

    Examples
    --------
    >>> from sklearn.datasets import load_wine
    >>> from wynn import VariableSelector
    >>> wine = load_wine(as_frame=True).data
    >>> VariableSelector(4).fit_transform(wine).shape
    (178, 4)
    """

    _allows_missing = True

    def __init__(
        self, n_features_to_select: int | None = None, n_components: int = 2,
        *, levels: Levels = None, criterion: str = "P",
        direction: str = "backward", include: Columns = None,
        exclude: Columns = None, missing: str = "auto",
        accel: str = "auto", tol: float = 1e-8, max_iter: int = 10000,
        max_fits: int = 200000, threads: int | None = None,
        na_values: Any = None, order: Any = None, smooth: Any = None,
    ) -> None:
        self.n_features_to_select = n_features_to_select
        self.n_components = n_components
        self.levels = levels
        self.criterion = criterion
        self.direction = direction
        self.include = include
        self.exclude = exclude
        self.missing = missing
        self.accel = accel
        self.tol = tol
        self.max_iter = max_iter
        self.max_fits = max_fits
        self.threads = threads
        self.na_values = na_values
        self.order = order
        self.smooth = smooth

    def fit(
        self, X: Any, y: object = None, sample_weight: Any = None
    ) -> "VariableSelector":
        """Runs the search on a DataFrame or array."""
        X = as_frame(X)
        options = self.get_params()
        size = options.pop("n_features_to_select")
        found = select_variables(X, sample_weight=sample_weight, **options)
        names = list(read_table(X).columns)
        least, most = min(found.models), max(found.models)
        if size is None:
            size = min(max(len(names) // 2, least), most)
        if size not in found.models:
            raise ValueError(
                f"n_features_to_select is {size}; give a whole number from "
                f"{least} to {most}")
        self._format = 1
        self.selection_, self.model_ = found, found.models[size]
        self.support_ = np.array([x in self.model_.subset for x in names])
        self.n_iter_ = max(found.n_iter_, found.fits, 1)
        self._note_columns(names)
        return self

    def transform(self, X: Any) -> Any:
        """The columns kept. A DataFrame stays one, with its types."""
        check_is_fitted(self)
        X = as_frame(X)
        if not isinstance(X, (pd.DataFrame, np.ma.MaskedArray)):
            return super().transform(X)
        fit = Fitted.restore(self.model_._stored)
        is_frame = isinstance(X, pd.DataFrame)
        given = distinct_names(list(X.columns)) if is_frame else None
        left_out = [x for x in fit.names if x not in self.model_.subset]
        places = match_names(
            given, fit.names if fit.is_named else None, left_out)
        if places is not None:
            kept = [j for j, keep in zip(places, self.support_) if keep]
            return X.set_axis(given, axis=1).iloc[:, kept]
        if not is_frame and X.ndim == 2 and X.shape[1] == len(fit.names):
            return X[:, self.support_]
        return super().transform(X)

    def diagnose(self) -> pd.DataFrame:
        """As :meth:`NonlinearPCA.diagnose`, for the fit to all columns."""
        check_is_fitted(self)
        return self.selection_.diagnose()

    @property
    def n_components_(self) -> int:
        """The number of components of ``model_``."""
        check_is_fitted(self)
        return self.model_.n_components

    def _get_support_mask(self) -> NDArray[np.bool_]:
        check_is_fitted(self)
        return self.support_
