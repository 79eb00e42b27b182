"""Nonresponse weighting with latent groups."""

import numbers
import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from sklearn.exceptions import ConvergenceWarning

from . import _native
from ._progress import progress_bar
from ._values import Floats


@dataclass(frozen=True, eq=False)
class NonresponseResult:
    """The result of :func:`nonresponse_weights`. Arrays follow the rows.

    Attributes
    ----------
    weights, propensity : ndarray
        The weight is 0 for a nonrespondent.
    groups : ndarray or None
        Known, fitted or imputed. Fitted ones count from 1, by their mean.
    total, mean : float
    effective_size, weight_cv : float
        Kish's size, and the coefficient of variation of the weights.
    mixture : dict or None
        Its shares, sd and loglik, and the bic of 1, 2, ... groups.
    replicate_weights : ndarray or None
        Rows by replicates.
    se, interval : dict or None
        For "total" and "mean", from the replicates.
    """

    weights: Floats
    propensity: Floats
    groups: Any
    total: float
    mean: float
    effective_size: float
    weight_cv: float
    mixture: dict[str, Any] | None
    replicate_weights: Floats | None
    se: dict[str, float] | None
    interval: dict[str, tuple[float, float]] | None
    converged: bool
    _balance: dict[str, Floats]

    @property
    def balance(self) -> pd.DataFrame:
        """Respondents' means less the sample's, in standard deviations."""
        return pd.DataFrame(self._balance, ["before", "after"]).T


def _column(value: Any, data: pd.DataFrame, argument: str) -> pd.Series:
    if isinstance(value, str):
        if list(data.columns).count(value) != 1:
            raise ValueError(
                f"{argument} names '{value}', but data has no single column "
                "of that name; give plain column names")
        return data[value]
    if np.shape(value) != (len(data),):
        raise ValueError(
            f"{argument} must name a column, or have an entry for each row")
    return pd.Series(value)


def _floats(column: pd.Series, subject: str) -> Floats:
    try:
        return np.asarray(column.to_numpy(dtype=float, na_value=np.nan))
    except (TypeError, ValueError):
        raise ValueError(f"{subject} must hold numbers") from None


def _auxiliaries(names: list[str], data: pd.DataFrame) -> dict[str, Floats]:
    columns = {}
    for name in names:
        column = _column(name, data, "formula")
        if pd.api.types.is_numeric_dtype(column):
            columns[name] = _floats(column, name)
            continue
        codes, labels = pd.factorize(column, sort=True)
        for code in range(min(1, len(labels) - 1), len(labels)):
            columns[f"{name}[{labels[code]}]"] = np.where(
                codes < 0, np.nan, codes == code)
    return columns


def nonresponse_weights(
    formula: str, data: pd.DataFrame, pik: Any = None, groups: Any = None,
    method: str = "imputed", *, trim: float = np.inf, replicates: int = 0,
    confidence: float = 0.95, max_groups: int = 5, starts: int = 10,
    seed: int = 1, progress: bool = False, threads: int | None = None,
) -> NonresponseResult:
    """Weights for nonresponse that depends on the variable itself.

    Parameters
    ----------
    formula : str
        ``"y ~ a + b"``, with plain column names. A missing y marks a
        nonrespondent. Text and categorical auxiliaries become indicators.
    pik : str or array, optional
        Inclusion probabilities; by default 1.
    groups : str, array or int, optional
        Known groups, or how many to fit. By default BIC chooses up to
        ``max_groups``, each from ``starts`` seeded starts.
    method : {"imputed", "auxiliary", "groups", "neighbour"}
        Response is regressed on y imputed within groups, on the auxiliaries,
        on these in each group, or on y imputed from the nearest respondent.
    trim : float
        The most that a weight is multiplied by.
    replicates : int
        Sets of replicate weights, for a standard error and an interval.

    Examples
    --------
    >>> import pandas as pd
    >>> from wynn import nonresponse_weights
    >>> data = pd.DataFrame({"y": [1, None, 3, 5, None, 4], "x": range(6)})
    >>> fit = nonresponse_weights("y ~ x", data, method="auxiliary")
    >>> fit.weights.round(1).tolist()
    [1.5, 0.0, 1.5, 1.5, 0.0, 1.5]
    """
    if not isinstance(data, pd.DataFrame):
        raise ValueError("data must be a DataFrame")
    if not isinstance(formula, str) or formula.count("~") != 1:
        raise ValueError("formula must have the form 'y ~ a + b'")
    left, right = (side.strip() for side in formula.split("~"))
    auxiliaries = _auxiliaries([x.strip() for x in right.split("+")], data)
    arguments: dict[str, Any] = {
        "response": _floats(_column(left, data, "formula"), f"'{left}'"),
        "auxiliaries": auxiliaries, "method": method, "trim": trim,
        "replicates": replicates, "confidence": confidence, "starts": starts,
        "max_groups": max_groups, "seed": seed, "threads": threads,
    }
    if pik is not None:
        arguments["pik"] = _floats(_column(pik, data, "pik"), "pik")
    labels = None
    if isinstance(groups, numbers.Real):
        if not float(groups) >= 1:
            raise ValueError(f"groups is {groups}; give a column, or a count")
        arguments["group_count"] = groups
    elif groups is not None:
        known = _column(groups, data, "groups")
        codes, labels = pd.factorize(known, sort=True)
        arguments["groups"] = np.where(codes < 0, np.nan, codes + 1)
        arguments["group_names"] = [str(label) for label in labels] or None
    with progress_bar("replicates", progress) as listener:
        core = _native.call(
            "wynn_nonresponse_weights", arguments, {"group_count": "groups"},
            listener)
    for message in core["warnings"]:
        warnings.warn(message, stacklevel=2)
    if not core["converged"]:
        warnings.warn(
            "the model did not converge; use fewer groups or auxiliaries",
            ConvergenceWarning, stacklevel=2)
    return _result(core, labels, list(auxiliaries))


def _result(
    core: dict[str, Any], labels: Any, names: list[str]
) -> NonresponseResult:
    groups = core["groups"].astype(int) if "groups" in core else None
    if groups is not None and labels is not None:
        groups = np.asarray(labels)[groups - 1]
    spread = {
        name: core[f"{name}_uncertainty"].tolist()
        for name in ("total", "mean") if "replicate_weights" in core
    }
    return NonresponseResult(
        core["weights"], core["propensity"], groups, core["total"],
        core["mean"], core["effective_size"], core["weight_cv"],
        core.get("mixture"), core.get("replicate_weights"),
        {name: x[0] for name, x in spread.items()} or None,
        {name: (x[1], x[2]) for name, x in spread.items()} or None,
        bool(core["converged"]), dict(zip(names, core["balance"])))
