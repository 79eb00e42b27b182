"""How many components a nonlinear PCA should have."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ._counts import Counts
from ._diagnosis import label_arguments, smooth_argument
from ._nonlinear_pca import NonlinearPCA
from ._permutation import NULL_FIELDS, call_test, pass_on_warnings
from ._specification import core_columns, core_weights, specify
from ._table import read_table


@dataclass(frozen=True, repr=False)
class DimensionChoice:
    """The result of :func:`choose_ndim`.

    Attributes
    ----------
    n_components, ndim : int
        The number to keep, which may be 0.
    table : DataFrame
        For each ``dimension`` k that was tested, from 1: the k-th
        ``eigenvalue`` of the fit with k components; the replicates' mean
        ``null``, and their quantiles ``lower`` and ``upper`` at ``alpha``
        and 1 - ``alpha``; the ``p_value``; and whether it is ``kept``.
    replicates, alpha, min_eigenvalue
        As given.
    resample : {"rows", "cases"}
        "cases" took the weights as counts.
    unconverged : int
        Fits that reached ``max_iter``.
    """

    n_components: int
    table: pd.DataFrame
    replicates: int
    alpha: float
    min_eigenvalue: float
    resample: str
    unconverged: int

    @property
    def ndim(self) -> int:
        return self.n_components

    def __repr__(self) -> str:
        lines = [
            f"Keep {self.n_components} component(s), by {self.replicates} "
            f"refits to permuted tables for each (alpha = {self.alpha:g}).",
            "", self.table.round(3).to_string(index=False)]
        last = self.table.iloc[-1]
        if not last["kept"] and last["p_value"] <= self.alpha:
            lines += ["", (
                f"Dimension {last['dimension']} is no accident, but its "
                f"eigenvalue is not above {self.min_eigenvalue:g}.")]
        return "\n".join(lines)


def choose_ndim(
    X: Any, *, sample_weight: Any = None, max_components: int = 20,
    min_eigenvalue: float = 1.0, replicates: int = 199, alpha: float = 0.05,
    resample: str = "auto", progress: bool = False, **parameters: Any,
) -> DimensionChoice:
    """Chooses ``n_components`` for :class:`NonlinearPCA` by permutation.

    Scaling inflates every eigenvalue that it is asked for, so each replicate
    is scaled anew. For k = 1, 2, ... the k-th eigenvalue of the fit with k
    components is compared with those of tables whose columns are permuted so
    that k - 1 common factors remain. It stops at the first that is not kept.

    Parameters
    ----------
    X : DataFrame or array
    sample_weight : array, optional
    max_components : int, default 20
        The most to test.
    min_eigenvalue : float, default 1
        A component is kept only above this. With many rows even a minor one
        is significant; below 1 it explains less than one column does.
    replicates : int, default 199
        For each component.
    alpha : float, default 0.05
    resample : {"auto", "cases", "rows"}
        Whether weights count cases or are sampling weights of rows. "auto"
        takes whole numbers as counts.
    progress : bool
        Whether to draw a bar on standard error.
    **parameters
        Those of :class:`NonlinearPCA`, such as ``levels``, ``missing`` and
        ``na_values``. ``seed`` or ``random_state`` fixes the permutations.

    Returns
    -------
    DimensionChoice

    Examples
    --------
    >>> from sklearn.datasets import load_wine
    >>> from wynn import choose_ndim
    >>> choose_ndim(load_wine().data, levels="numeric").n_components
    3
    """
    for name in ("n_components", "ndim"):
        if name in parameters:
            raise ValueError(
                f"{name} is what the test chooses; give max_components to "
                "limit it")
    if isinstance(X, Counts):
        raise ValueError("counts have no rows to permute; give the rows")
    table = read_table(X)
    names = list(table.columns)
    # With n_components 0, multiple nominal columns get a copy per dimension.
    settings = vars(NonlinearPCA(0, **parameters))
    coded, arguments = specify(settings, table)
    core = call_test("wynn_nlpca_choose_ndim", {
        **arguments, **label_arguments(coded), "ndim": None,
        "data": core_columns(names, [column.cells for column in coded]),
        "weights": core_weights(sample_weight, table.rows),
        "smooth": smooth_argument(settings["smooth"], names),
        "max_ndim": max_components, "min_eigenvalue": min_eigenvalue,
        "replicates": replicates, "alpha": alpha, "resample": resample,
        "resample_seed": arguments["seed"], "threads": settings["threads"],
    }, progress)
    pass_on_warnings(core, stacklevel=2)
    dimensions = np.arange(len(core["eigenvalue"])) + 1
    frame = pd.DataFrame({
        "dimension": dimensions,
        **{name: core[name] for name in ("eigenvalue", *NULL_FIELDS)},
        "kept": dimensions <= core["ndim"]})
    return DimensionChoice(
        int(core["ndim"]), frame, replicates, alpha, min_eigenvalue,
        core["resample"], int(core["unconverged"]))
