"""What wynn's estimators share, across versions of scikit-learn."""

import inspect
import warnings
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from sklearn.base import BaseEstimator
from sklearn.exceptions import ConvergenceWarning
from sklearn.utils import validation

from ._compatibility import ALLOW_MISSING
from ._matrix import read_matrix
from ._table import as_frame, distinct_names, match_names


def trace_frame(trace: dict[str, Any]) -> pd.DataFrame:
    index = pd.RangeIndex(1, len(trace["loss"]) + 1, name="iteration")
    return pd.DataFrame(trace, index).astype({"accepted": bool})


class Estimator(BaseEstimator):
    _allows_missing = False

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle gets the defaults of the parameters that came after it."""
        parameters = inspect.signature(type(self)).parameters.values()
        super().__setstate__({
            **{x.name: x.default for x in parameters
               if x.default is not x.empty}, **state})

    def _read_matrix(self, X: Any, fitting: bool) -> NDArray[Any]:
        """X as floats. The columns of new rows are matched by label."""
        X = as_frame(X)
        if fitting:
            is_frame = isinstance(X, pd.DataFrame)
            self._columns = list(X.columns) if is_frame else None
            X, self._readings = read_matrix(
                X, getattr(self, "na_values", None))
        else:
            X, _ = read_matrix(
                self._in_fitted_order(X), None, getattr(self, "_readings", []))
        # scikit-learn knows only names that are all strings.
        if isinstance(X, pd.DataFrame) and not all(
                type(name) is str for name in X.columns):
            X = X.to_numpy()
        validate = getattr(validation, "validate_data", None)
        return np.asarray((validate or type(self)._validate_data)(
            self, X, reset=fitting, dtype=np.float64,
            ensure_min_samples=2 if fitting else 1,
            **(ALLOW_MISSING if self._allows_missing else {})))

    def _in_fitted_order(self, X: Any) -> Any:
        known = getattr(self, "feature_names_in_", None)
        known = getattr(self, "_columns", None) if known is None else known
        if known is None or not isinstance(X, pd.DataFrame):
            return X
        places = match_names(
            distinct_names(list(X.columns)), distinct_names(list(known)))
        if places is None or places == list(range(X.shape[1])):
            return X
        return X.iloc[:, places]

    def _note_columns(self, names: list[Any]) -> None:
        self.n_features_in_ = len(names)
        self.__dict__.pop("feature_names_in_", None)
        if all(isinstance(name, str) for name in names):
            self.feature_names_in_ = np.array(names, dtype=object)

    def _note_outcome(self, core: dict[str, Any]) -> None:
        # The version of the fitted attributes, for migrating old pickles.
        self._format = 1
        self.n_iter_ = int(core["evaluations"])
        self.converged_ = bool(core["converged"])
        for message in core.get("warnings", []):
            warnings.warn(message, stacklevel=4)
        if not self.converged_:
            warnings.warn(
                f"the fit did not converge in max_iter={self.max_iter}; "
                "raise max_iter", ConvergenceWarning, stacklevel=4)

    def _names_out(self, count: int, given: Any) -> NDArray[np.object_]:
        if given is not None:
            known = getattr(self, "feature_names_in_", given)
            if not np.array_equal(known, given):
                raise ValueError(
                    "input_features is not equal to feature_names_in_")
            if len(given) != self.n_features_in_:
                raise ValueError(
                    "input_features should have length equal to the number "
                    f"of features ({self.n_features_in_})")
        prefix = type(self).__name__.lower()
        return np.array([f"{prefix}{s}" for s in range(count)], dtype=object)

    def _more_tags(self) -> dict[str, Any]:
        """For scikit-learn before 1.6."""
        return {"allow_nan": self._allows_missing}

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = self._allows_missing
        return tags
