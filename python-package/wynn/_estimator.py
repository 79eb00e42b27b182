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

# scikit-learn 1.6 renamed the argument.
ALLOW_MISSING = {
    "ensure_all_finite"
    if "ensure_all_finite"
    in inspect.signature(validation.check_array).parameters
    else "force_all_finite": False
}


def trace_frame(trace: dict[str, Any]) -> pd.DataFrame:
    index = pd.RangeIndex(1, len(trace["loss"]) + 1, name="iteration")
    return pd.DataFrame(trace, index).astype({"accepted": bool})


class Estimator(BaseEstimator):
    _allows_missing = False

    def _read_matrix(self, X: Any, fitting: bool) -> NDArray[Any]:
        """X as floats. The columns of new rows are matched by name."""
        known = [] if fitting else list(getattr(self, "feature_names_in_", []))
        if (known and isinstance(X, pd.DataFrame) and X.columns.is_unique
                and set(known) <= set(X.columns)):
            X = X[known]
        validate = getattr(validation, "validate_data", None)
        return np.asarray((validate or type(self)._validate_data)(
            self, X, reset=fitting, dtype=np.float64,
            ensure_min_samples=2 if fitting else 1,
            **(ALLOW_MISSING if self._allows_missing else {})))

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
