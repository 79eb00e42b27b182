"""The Bartlett-adjusted deviance test of a binomial GLM."""

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _native
from ._progress import progress_bar
from ._values import Floats


@dataclass(frozen=True)
class BartlettResult:
    """The result of :func:`bartlett_deviance`.

    Attributes
    ----------
    statistic, pvalue : float
        The deviance times ``factor``, and its chi-square p-value on ``df``.
    deviance, deviance_pvalue : float
        The same before the adjustment.
    groups : int
        The number of groups after pooling.
    bootstrap_pvalue : float or None
    """

    statistic: float
    pvalue: float
    deviance: float
    deviance_pvalue: float
    factor: float
    df: int
    groups: int
    bootstrap_pvalue: float | None


def _numbers(values: Any, name: str) -> Floats | None:
    try:
        return None if values is None else np.asarray(values, dtype=float)
    except (TypeError, ValueError):
        raise ValueError(f"{name} must hold numbers") from None


def _from_statsmodels(model: Any) -> dict[str, Any]:
    family = getattr(model, "family", model)
    kind = type(family).__name__
    if kind not in ("Binomial", "Logit", "Probit"):
        raise ValueError(f"the fit is {kind}; give a binomial GLM")
    trials = np.ones(len(model.endog)) * getattr(model, "n_trials", 1)
    weights = (getattr(model, "var_weights", 1)
               * getattr(model, "freq_weights", 1))
    if np.any((trials != 1) & (weights != 1)):
        raise ValueError(
            "the fit has weights beside a two-column response; repeat the "
            "rows, or put the weights into the counts")
    link = type(family.link).__name__ if kind == "Binomial" else kind
    return {
        "covariates": model.exog, "trials": trials * weights,
        "successes": model.endog * trials * weights,
        "offset": getattr(model, "offset", None), "link": link.lower(),
    }


def bartlett_deviance(
    fit: Any, successes: Any = None, trials: Any = None, *,
    link: str | None = None, offset: Any = None, replicates: int = 0,
    seed: int = 1, progress: bool = False, threads: int | None = None,
) -> BartlettResult:
    """Tests the fit of a binomial GLM, with the right size in small groups.

    Rows of 0/1 data are pooled by covariate pattern.

    Parameters
    ----------
    fit : statsmodels result, or array of shape (rows, terms)
        A binomial GLM, Logit or Probit; or covariates, with any intercept.
    successes, trials, offset : array, optional
        With covariates. By default each row is one trial.
    link : {"logit", "probit", "cloglog"}
        With covariates; by default "logit".
    replicates, seed : int
        For a parametric bootstrap p-value.
    progress : bool
        Whether to draw a bar on standard error.

    Examples
    --------
    >>> from wynn import bartlett_deviance
    >>> X = [[1, dose] for dose in range(5)]
    >>> test = bartlett_deviance(X, [3, 5, 12, 13, 17], [20] * 5)
    >>> test.df, test.statistic < test.deviance
    (3, True)
    """
    given = {
        "successes": successes, "trials": trials, "offset": offset,
        "link": link,
    }
    if not hasattr(getattr(fit, "model", None), "endog"):
        given["covariates"] = fit
    elif all(value is None for value in given.values()):
        given = _from_statsmodels(fit.model)
    else:
        raise ValueError(
            "successes, trials, offset and link are taken from the fit; "
            "leave them out")
    link = given.pop("link")
    arguments: dict[str, Any] = {
        **{name: _numbers(values, name) for name, values in given.items()},
        "link": link, "replicates": replicates, "seed": seed,
        "threads": threads,
    }
    with progress_bar("bootstrap", progress) as listener:
        core = _native.call("wynn_bartlett_deviance", arguments, {}, listener)
    for message in core["warnings"]:
        warnings.warn(message, stacklevel=2)
    return BartlettResult(
        core["statistic"], core["p_value"], core["deviance"],
        core["deviance_p_value"], core["factor"], int(core["df"]),
        int(core["groups"]), core.get("bootstrap_p_value"))
