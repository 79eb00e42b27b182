"""Nonresponse weighting with latent groups."""

import numbers
import sys
import warnings
from collections import ChainMap
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from sklearn.exceptions import ConvergenceWarning

from . import _native, _survey_sample as sample
from ._formula import Variables
from ._progress import progress_bar
from ._seed import core_seed
from ._table import as_frame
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
        Its shares, sd and loglik, the bic of 1, 2, ... groups, and whether
        the groups lie apart in the auxiliaries.
    replicate_weights : ndarray or None
        Rows by replicates.
    se, interval : dict or None
        For "total" and "mean", from the replicates.
    df : float
        The interval's degrees of freedom; infinite without a design.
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
    df: float = np.inf

    @property
    def balance(self) -> pd.DataFrame:
        """Respondents' means less the sample's, in standard deviations."""
        return pd.DataFrame(self._balance, ["before", "after"]).T


def nonresponse_weights(
    formula: str, data: pd.DataFrame, pik: Any = None, groups: Any = None,
    method: str = "imputed", *, trim: float = np.inf,
    replicates: int | None = None, confidence: float = 0.95,
    max_groups: int = 5, starts: int = 10, seed: int = 1,
    progress: bool = False, threads: int | None = None, weights: Any = None,
    strata: Any = None, clusters: Any = None, fpc: Any = None,
    population: Any = None, calfun: str = "linear",
    bounds: tuple[float, float] | None = None, na_values: Any = None,
    random_state: Any = None,
) -> NonresponseResult:
    """Weights for nonresponse that depends on the variable itself.

    Parameters
    ----------
    formula : str
        ``"y ~ a + b"``, or ``"y ~ . - id"`` for all columns but some; and
        patsy's forms, if that is installed. A missing y marks a
        nonrespondent. Text and categorical auxiliaries are factors, and
        their coding does not matter.
    pik : str or array, optional
        Inclusion probabilities; by default 1.
    groups : str, array or int, optional
        Known groups, or how many to fit. By default BIC chooses up to
        ``max_groups``, each from ``starts`` seeded starts.
    random_state : int, RandomState or Generator, optional
        Takes the place of ``seed``.
    method : {"imputed", "auxiliary", "groups", "neighbour"}
        Response is regressed on y imputed within groups, on the auxiliaries,
        on these in each group, or on y imputed from the nearest respondent.
        "auxiliary" assumes that response is unrelated to y given the
        auxiliaries, and "groups" given these and the group. The other two
        assume that it depends on y alone, and may leave an auxiliary
        unbalanced, which gives a warning.
    trim : float
        The most that a weight is multiplied by, before calibration.
    replicates : int, optional
        Sets of replicate weights, for a standard error and an interval. The
        default is 200 with strata, clusters or fpc, and otherwise 0.
    weights : str or array, optional
        Design weights, in place of ``pik``.
    strata, clusters, fpc : str, array or a list with one per stage, optional
        The design. ``fpc`` is the stratum's number of clusters in the
        population, or the sampling fraction. Without it, clusters count as
        drawn with replacement.
    population : dict, optional
        Known totals to calibrate to, by column: a number, or a dict of counts
        by level. The key "Intercept" gives the population's size.
    calfun : {"linear", "raking", "logit"}
        The form of calibration's factor. "logit" needs bounds.
    bounds : (float, float), optional
        The least and the most that calibration multiplies a weight by.
    na_values : number, str, list or dict of these by column, optional
        Codes or labels that mean missing in the columns that ``formula``,
        ``groups`` and ``population`` name.

    Examples
    --------
    >>> import pandas as pd
    >>> from wynn import nonresponse_weights
    >>> data = pd.DataFrame({"y": [1, None, 3, 5, None, 4], "x": range(6)})
    >>> fit = nonresponse_weights("y ~ x", data, method="auxiliary")
    >>> fit.weights.round(1).tolist()
    [1.5, 0.0, 1.5, 1.5, 0.0, 1.5]
    >>> fit = nonresponse_weights(
    ...     "y ~ x", data, method="auxiliary", population={"Intercept": 60})
    >>> round(float(fit.weights.sum()))
    60
    """
    data = as_frame(data)
    if not isinstance(data, pd.DataFrame):
        raise ValueError("data must be a DataFrame")
    variables, caller = Variables(data, na_values), sys._getframe(1)
    arguments = sample.formula_arguments(
        formula, variables, ChainMap(dict(caller.f_locals), caller.f_globals))
    arguments |= sample.sampling_arguments(
        data, pik=pik, weights=weights, strata=strata, clusters=clusters,
        fpc=fpc)
    if population is not None:
        arguments |= sample.calibration_arguments(
            population, data, arguments["response"], variables)
    arguments |= {
        "method": method, "trim": trim, "replicates": replicates,
        "confidence": confidence, "starts": starts, "max_groups": max_groups,
        "seed": core_seed(seed, random_state),
        "threads": threads, "calfun": calfun,
        "bounds": None if bounds is None else np.ravel(bounds).tolist(),
    }
    labels = None
    if isinstance(groups, numbers.Real):
        if not float(groups) >= 1:
            raise ValueError(f"groups is {groups}; give a column, or a count")
        arguments["group_count"] = groups
    elif groups is not None:
        known = sample.find_labels(groups, data, "groups", variables)
        arguments["groups"], labels = sample.read_labels(known)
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
    return _result(core, labels, sample.balance_names(arguments))


def _result(
    core: dict[str, Any], labels: Any, names: list[str]
) -> NonresponseResult:
    groups = core["groups"].astype(int) if "groups" in core else None
    if groups is not None and labels is not None:
        groups = np.asarray(labels)[groups - 1]
    if "mixture" in core:
        core["mixture"]["apart"] = bool(core["mixture"]["apart"])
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
        bool(core["converged"]), dict(zip(names, core["balance"])),
        core["df"])
