"""What the maps read from each kind of fit."""

import numbers
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from sklearn.utils.validation import check_is_fitted

from .._fitted import Fitted
from .._imputer import PCAImputer
from .._mca import MCA
from .._nonlinear_pca import NonlinearPCA
from .._selection import ModifiedPCA
from .._sparse import OrthogonalSparsePCA, SparseEigenCovariance
from .._weighted_pca import WeightedPCA
from ._labels import captions

Projection = NonlinearPCA | OrthogonalSparsePCA | WeightedPCA
Sparse = OrthogonalSparsePCA | SparseEigenCovariance
Loaded = Projection | SparseEigenCovariance | PCAImputer | ModifiedPCA
Components = Sequence[int] | int | None


def is_sparse_fit(fit: object) -> bool:
    return isinstance(fit, (OrthogonalSparsePCA, SparseEigenCovariance))


def fitted_captions(fit: Fitted, width: float) -> list[str]:
    return captions(fit.names, fit.readings, width)


def column_captions(fit: Any, width: float) -> list[str] | None:
    """Those of a linear estimator, if its columns had names."""
    names = getattr(fit, "feature_names_in_", getattr(fit, "_columns", None))
    if names is None:
        return None
    return captions(list(names), getattr(fit, "_readings", None), width)


def loadings_of(fit: Loaded, width: float) -> tuple[Any, list[str]]:
    """A row for each variable, or copy of one, and its caption."""
    if isinstance(fit, ModifiedPCA):
        stored = Fitted.restore(fit._stored)
        return fit.loadings.to_numpy(), fitted_captions(stored, width)
    check_is_fitted(fit)
    if isinstance(fit, NonlinearPCA):
        stored = fit._fitted
        readings = [stored.reading(j) for j in copy_owners(stored)]
        return (
            fit.loadings_.to_numpy(),
            captions(stored.copy_names(), readings, width))
    if np.iscomplexobj(fit.components_):
        raise ValueError("complex components have no map; use sparsity")
    is_sparse = is_sparse_fit(fit)
    vectors = fit.components_[:len(fit.nonzeros_) if is_sparse else None].T
    names = column_captions(fit, width)
    return vectors, names or [f"x{j}" for j in range(len(vectors))]


def copy_owners(fit: Fitted) -> Any:
    return np.repeat(range(len(fit.names)), fit.copies)


def correction_note(correction: str) -> str | None:
    if correction == "none":
        return None
    return f"Percentages with {correction.capitalize()}'s correction."


def _inertia_shares(mca: MCA, correction: str) -> Any:
    columns = {
        "none": "ratio", "benzecri": "benzecri", "greenacre": "greenacre"}
    if correction not in columns:
        raise ValueError(
            f"correction is {correction!r}; give one of {list(columns)}")
    shares = mca.inertia_[columns[correction]].to_numpy()
    if np.isnan(shares).any():
        raise ValueError(
            f"this fit lacks the correction {correction!r}; give another")
    return shares


def shares_of(fit: Any, correction: str = "none") -> Any:
    """Each dimension's share of the variance, or None if it has none."""
    if isinstance(fit, MCA):
        return _inertia_shares(fit, correction)
    if correction != "none":
        raise ValueError("correction is only for an MCA")
    if isinstance(fit, ModifiedPCA):
        return (fit.loadings.to_numpy() ** 2).mean(axis=0)
    if isinstance(fit, NonlinearPCA) and fit.missing_ == "passive":
        # Passive missing cells overstate them.
        return None
    if isinstance(fit, WeightedPCA):
        # The squares split the total only where the weights leave the
        # residuals orthogonal to the fit. Missing cells, for one, do not.
        squares, total = fit.singular_values_ ** 2, fit.total_squares_
        adds_up = abs(squares.sum() + fit.loss_ - total) < 1e-4 * total
        return squares / total if adds_up else None
    return getattr(fit, "explained_variance_ratio_", None)


def check_components(
    components: Components, count: int, needs_two: bool = False
) -> list[int]:
    if count == 0:
        raise ValueError("this fit has no components to plot")
    if components is None:
        components = range(min(2, count))
    chosen = np.atleast_1d(np.array(components, object)).tolist()
    if (
        len(chosen) not in ((2,) if needs_two else (1, 2))
        or not all(isinstance(s, numbers.Integral) for s in chosen)
        or len(set(chosen) & set(range(count))) != len(chosen)
    ):
        raise ValueError(
            f"components must be {'two' if needs_two else 'one or two'} of 0 "
            f"to {count - 1}"
            + ("; a map needs n_components of 2 or more" if count < 2 else ""))
    return [int(s) for s in chosen]


def dimension_titles(
    fit: Any, components: Sequence[int], correction: str = "none"
) -> list[str]:
    shares = shares_of(fit, correction)
    noun = "Component" if is_sparse_fit(fit) else "Dimension"
    return [
        f"{noun} {s + 1}" + ("" if shares is None else f" ({shares[s]:.1%})")
        for s in components]


def chosen_columns(
    names: Sequence[Hashable], columns: Sequence[Hashable] | None
) -> list[int]:
    if columns is None:
        return list(range(len(names)))
    if isinstance(columns, str) or len(columns) == 0 or any(
            name not in names for name in columns):
        raise ValueError(f"columns must be a list out of {list(names)}")
    return [names.index(name) for name in columns]
