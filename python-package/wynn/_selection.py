"""Variable selection in modified PCA."""

import warnings
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from sklearn.exceptions import ConvergenceWarning

from . import _native
from ._by_column import positions_of
from ._compatibility import dimensions
from ._diagnosis import findings_frame, label_arguments, smooth_argument
from ._fitted import Fitted
from ._progress import progress_bar
from ._specification import (
    MISSING_LETTERS, PARAMETER_NAMES, core_columns, core_weights, encode_table,
    left_open, spelled_out,
)
from ._table import read_table
from ._values import Floats

Columns = Sequence[Hashable] | None
Levels = str | Mapping[Hashable, str] | None


class ModifiedPCA:
    """Components of a subset of the columns that represent all of them.

    :func:`select_variables` makes one for each size.

    Attributes
    ----------
    subset : list
        The names of its columns.
    value : float
        The criterion of its quantifications.
    eigenvalues : ndarray
    """

    def __init__(self, fit: Fitted) -> None:
        self._stored = fit.store()
        self.subset = [fit.names[int(j)] for j in fit.core["subset"]]
        self.value: float = fit.core["value"]
        self.eigenvalues: Floats = fit.core["eigenvalues"]

    def __repr__(self) -> str:
        return f"ModifiedPCA(subset={self.subset}, value={self.value:.4f})"

    @property
    def coefficients(self) -> pd.DataFrame:
        """They turn the subset's quantified columns into the scores."""
        fit = Fitted.restore(self._stored)
        return pd.DataFrame(fit.core["coefficients"].copy(), self.subset)

    @property
    def loadings(self) -> pd.DataFrame:
        """The correlations of all the columns with the scores."""
        fit = Fitted.restore(self._stored)
        return pd.DataFrame(fit.core["loadings"].copy(), fit.names)

    @property
    def quantifications(self) -> dict[Hashable, pd.Series]:
        """Per column, a Series by category."""
        fit = Fitted.restore(self._stored)
        return {
            name: pd.Series(values.copy(), fit.categories(j), name=name)
            for j, (name, values)
            in enumerate(zip(fit.names, fit.core["quantifications"]))
        }

    @property
    def n_components(self) -> int:
        """The number of components."""
        return int(self._stored["core"]["loadings"].shape[1])

    def transform(self, X: Any, unseen: str = "error") -> Floats:
        """Standardised scores. A DataFrame needs only the subset's columns."""
        fit = Fitted.restore(self._stored)
        columns = fit.recode(read_table(X), unseen, False, "ModifiedPCA")
        return fit.apply(columns, "scores", unseen, None)

    def predict(self, X: Any, unseen: str = "error") -> Floats:
        """Another name for :meth:`transform`."""
        return self.transform(X, unseen)

    def quantify(self, X: Any, unseen: str = "error") -> pd.DataFrame:
        """The whole table with each cell replaced by its quantification."""
        fit, table = Fitted.restore(self._stored), read_table(X)
        columns = fit.recode(table, unseen, True, "ModifiedPCA")
        values = fit.apply(columns, "transformed", unseen, None)
        return pd.DataFrame(values, table.index, fit.names)


@dataclass(frozen=True)
class Selection:
    """The result of :func:`select_variables`.

    Attributes
    ----------
    models : dict
        The :class:`ModifiedPCA` of each size, in the order of the search.
    fits, n_iter_ : int
        The candidate subsets fitted, and their iterations.
    missing, smooth
        The rule that the search took, and each column's penalty.
    """

    models: dict[int, ModifiedPCA]
    criterion: str
    fits: int
    iterations: int
    converged: bool
    missing: str | None = None
    smooth: dict[Hashable, float] | None = None
    _diagnosis: dict[str, Any] | None = field(
        default=None, repr=False, compare=False)

    def diagnose(self) -> pd.DataFrame:
        """As :meth:`NonlinearPCA.diagnose`, for the fit to all columns."""
        fit = Fitted.restore(next(iter(self.models.values()))._stored)
        return findings_frame(fit, self._diagnosis or {})

    @property
    def n_components(self) -> int:
        """The number of components of each model."""
        return next(iter(self.models.values())).n_components

    @property
    def n_iter_(self) -> int:
        """The iterations of all the fits."""
        return self.iterations

    @property
    def path(self) -> pd.DataFrame:
        """The columns size and value."""
        values = [model.value for model in self.models.values()]
        return pd.DataFrame({"size": list(self.models), "value": values})

    @property
    def subsets(self) -> list[list[Hashable]]:
        """The column names for each row of path."""
        return [model.subset for model in self.models.values()]


def _positions(chosen: Any, names: list[Hashable], argument: str) -> Any:
    if chosen is None:
        return None
    chosen = [chosen] if np.isscalar(chosen) else list(chosen)
    return positions_of(chosen, names, argument) or None


def select_variables(
    data: Any, ndim: int = 2, levels: Levels = None, criterion: str = "P",
    direction: str = "backward", *, sample_weight: Any = None,
    include: Columns = None, exclude: Columns = None,
    missing: str = "auto", accel: str = "auto", tol: float = 1e-8,
    max_iter: int = 10000, max_fits: int = 200000, progress: bool = False,
    threads: int | None = None, na_values: Any = None, order: Any = None,
    smooth: Any = None, n_components: int | None = None,
) -> Selection:
    """For each size, the columns whose components best represent them all.

    Parameters
    ----------
    data, levels, sample_weight, tol, max_iter, threads, na_values, order
        As in :class:`NonlinearPCA`, without multiple nominal columns.
    n_components : int, default 2
        Also the smallest size. It may also come second, as ``ndim``.
    criterion : {"P", "RV"}
        The share of variance reproduced, or the RV coefficient.
    direction : str
        "backward", "forward", "backward-forward", "forward-backward" or
        "exhaustive".
    include, exclude : list
        Columns that every subset has, or lacks.
    missing : {"auto", "category", "mean", "average", "listwise"}
    smooth : float, dict by column or "auto", optional
        Both as in :class:`NonlinearPCA`. A smoothed table is scaled once, for
        all columns together.
    accel : {"auto", "none", "vepsilon"}
        "auto" ascends the criterion; the others run the published iteration.
        Above 30 columns, "auto" fits only the candidates that a forecast gives
        a chance, unless the search is exhaustive or the table is smoothed or
        all numeric. That rule of thumb can miss the best step.
    max_fits : int
        A search known to need more fits is refused.
    progress : bool
        Whether to draw a bar on standard error.

    Examples
    --------
    >>> from sklearn.datasets import load_wine
    >>> from wynn import select_variables
    >>> wine = load_wine(as_frame=True).data
    >>> result = select_variables(wine, levels="numeric")
    >>> result.fits, result.models[4].transform(wine).shape
    (88, (178, 2))
    """
    ndim, ndim_name = dimensions(n_components, ndim, "ndim")
    table = read_table(data)
    names = list(table.columns)
    coded, each_level = encode_table(
        table, levels, [None] * len(names), na_values, order)
    arguments = {
        "data": core_columns(names, [column.cells for column in coded]),
        "ndim": ndim, "levels": each_level, "criterion": criterion,
        "direction": direction,
        "weights": core_weights(sample_weight, table.rows),
        "include": _positions(include, names, "include"),
        "exclude": _positions(exclude, names, "exclude"),
        "missing": spelled_out(missing, MISSING_LETTERS),
        "accel": accel, "eps": tol, "itmax": max_iter, "max_fits": max_fits,
        "threads": threads, "smooth": smooth_argument(smooth, names),
        "default_levels": left_open(levels, names), **label_arguments(coded),
    }
    renamed = {**PARAMETER_NAMES, "ndim": ndim_name, "data": "data"}
    with progress_bar("selecting", progress) as listener:
        core = _native.call(
            "wynn_select_variables", arguments, renamed, listener)
    for message in core["warnings"]:
        warnings.warn(message, stacklevel=2)
    if not core["converged"]:
        warnings.warn(
            f"{core['unconverged']:.0f} fit(s) did not converge in "
            f"max_iter={max_iter}; raise max_iter", ConvergenceWarning, 2)

    models = {}
    for step in core["path"]:
        active = np.isin(range(len(names)), step["subset"]).tolist()
        fit = Fitted(
            {**step, "categories": core["categories"]},
            {"levels": each_level, "active": active}, names, table.is_named,
            [column.labels for column in coded],
            [column.reading for column in coded])
        fit.forget_unfitted_labels()
        models[sum(active)] = ModifiedPCA(fit)
    return Selection(
        models, criterion, int(core["fits"]), int(core["evaluations"]),
        bool(core["converged"]), core["missing"],
        dict(zip(names, core["smooth"].tolist())),
        {name: core[name] for name in ("findings", "warnings")})
