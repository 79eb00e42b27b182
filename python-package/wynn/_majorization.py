"""The majorization algorithm of De Leeuw (2017), as published."""

import warnings
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from sklearn.exceptions import ConvergenceWarning

from . import _native
from ._compatibility import dimensions
from ._matrix import as_numbers, read_matrix
from ._values import Floats
from ._weighted_pca import cell_weights

_NAMES = {"data": "X", "eps": "tol", "itmax": "max_iter"}


def _call(
    function: str, arguments: dict[str, Any], problem: str, rank: str = "rank"
) -> Any:
    core = _native.call(function, arguments, {**_NAMES, "rank": rank})
    if not core["converged"]:
        warnings.warn(problem, ConvergenceWarning, stacklevel=3)
    return core


@dataclass(frozen=True)
class MajorizationResult:
    """A fit by :func:`wpca`. ``u[i] * v[j]`` bounds ``weights[i, j]``.

    It also has ``fitted``, ``loss``, ``converged``, ``n_components`` and
    ``n_iter_``.
    """

    fitted: Floats
    loss: float
    n_iter: int
    converged: bool
    u: Floats
    v: Floats
    _problem: dict[str, Any] = field(repr=False)

    @property
    def n_components(self) -> int:
        """The rank of the fit."""
        return int(self._problem["rank"])

    @property
    def n_iter_(self) -> int:
        """The steps of majorization."""
        return self.n_iter

    def convergence_rate(self, threads: int | None = None) -> float:
        """The factor by which the iteration's error finally falls per step."""
        return float(_call(
            "wynn_wpca_rate",
            {**self._problem, "fitted": self.fitted, "u": self.u, "v": self.v,
             "threads": threads},
            "the rate did not converge, and the true one is a little higher",
        )["rate"])


def wpca(
    X: Any, weights: Any, rank: int = 2, bound: str = "opt", *,
    symmetric: bool = False, tol: float = 1e-6, max_iter: int = 1000,
    threads: int | None = None, na_values: Any = None,
    n_components: int | None = None,
) -> MajorizationResult:
    """Weighted low-rank approximation by plain majorization.

    :class:`WeightedPCA` reaches the same minimum much sooner.

    Parameters
    ----------
    X, weights
        As in :class:`WeightedPCA`.
    n_components : int, default 2
        The rank of the fit. It may also come third, as ``rank``.
    bound : {"opt", "all", "row", "col"}
        The bound on the weights: optimal, or their largest overall, by row
        or by column.
    symmetric : bool
        Whether to fit a positive semidefinite matrix to symmetric input.
    tol : float
        It stops when the loss falls by less than this.
    na_values : number, str, list or dict of these by column, optional
        Codes or labels that mean missing.

    Examples
    --------
    >>> from wynn import wpca
    >>> fit = wpca([[1, 2], [2, 5], [3, 5]], "poisson", n_components=1)
    >>> 0 < fit.convergence_rate() < 1
    True
    """
    rank, name = dimensions(n_components, rank, "rank")
    data = as_numbers(read_matrix(X, na_values)[0], "X")
    problem = {
        "data": np.array(data, order="F"), "rank": rank,
        "weights": cell_weights(weights, len(np.atleast_1d(data))),
        "symmetric": symmetric,
    }
    if isinstance(problem["weights"], np.ndarray):
        problem["weights"] = problem["weights"].copy()
    core = _call(
        "wynn_wpca_fit",
        {**problem, "bound": bound, "eps": tol, "itmax": max_iter,
         "threads": threads},
        f"the fit did not converge in max_iter={max_iter}; raise max_iter",
        name)
    return MajorizationResult(
        core["fitted"], core["loss"], int(core["evaluations"]),
        bool(core["converged"]), core["u"], core["v"], problem)


def mbound(
    weights: Any, *, threads: int | None = None
) -> tuple[Floats, Floats]:
    """The u and v whose outer product is the closest above the weights.

    Closest means least squares on the logarithms of the positive weights.

    >>> from wynn import mbound
    >>> u, v = mbound([[1, 2], [3, 6]])
    >>> round(float(u[1] * v[1]), 6)
    6.0
    """
    core = _call(
        "wynn_weight_bound",
        {"weights": cell_weights(weights), "threads": threads},
        "the bound holds, but it did not converge to the optimal one")
    return core["u"], core["v"]
