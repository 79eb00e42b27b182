"""Variable selection as a scikit-learn selector."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from sklearn.feature_selection import SelectorMixin
from sklearn.utils.validation import check_is_fitted

from ._estimator import Estimator
from ._selection import Columns, Levels, select_variables
from ._table import read_table


class VariableSelector(SelectorMixin, Estimator):
    """Keeps the columns whose components best represent all the columns.

    Parameters
    ----------
    n_features_to_select : int, optional
        By default half, or the nearest size that the search has.
    n_components : int
        ``ndim`` of :func:`select_variables`, which explains the others.

    Attributes
    ----------
    selection_ : Selection
        The whole search.
    model_ : ModifiedPCA
        The fit of the columns kept.
    support_ : ndarray of bool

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
        exclude: Columns = None, missing: str = "category",
        accel: str = "auto", tol: float = 1e-8, max_iter: int = 10000,
        max_fits: int = 200000, threads: int | None = None,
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

    def fit(
        self, X: Any, y: object = None, sample_weight: Any = None
    ) -> "VariableSelector":
        """Runs the search on a DataFrame or array."""
        options = self.get_params()
        size, ndim = map(options.pop, ("n_features_to_select", "n_components"))
        found = select_variables(
            X, ndim, sample_weight=sample_weight, **options)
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
        self.n_iter_ = max(found.iterations, found.fits, 1)
        self._note_columns(names)
        return self

    def transform(self, X: Any) -> Any:
        """The columns kept. A DataFrame stays one, with its types."""
        check_is_fitted(self)
        if isinstance(X, pd.DataFrame) and hasattr(self, "feature_names_in_"):
            table = read_table(X)
            lacking = [x for x in self.model_.subset if x not in table.columns]
            if lacking:
                raise ValueError(f"X lacks the column(s) {lacking}; add them")
            return X.set_axis(list(table.columns), axis=1)[self.model_.subset]
        return super().transform(X)

    def _get_support_mask(self) -> NDArray[np.bool_]:
        check_is_fitted(self)
        return self.support_
