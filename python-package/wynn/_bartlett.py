"""The Bartlett-adjusted deviance test of a binomial GLM."""

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from . import _native
from ._by_column import as_list
from ._formula import Variables
from ._matrix import as_numbers, read_matrix
from ._missing_codes import column_na
from ._progress import progress_bar
from ._seed import core_seed
from ._table import as_frame
from ._values import Floats


@dataclass(frozen=True, repr=False)
class BartlettResult:
    """The result of :func:`bartlett_deviance`.

    Attributes
    ----------
    statistic, p_value : float
        The deviance times ``factor``, and its chi-square p-value on ``df``.
        If the factor fails, the deviance and its bootstrap p-value.
    deviance, deviance_p_value : float
        The same before the adjustment.
    factor : float
        NaN if it is not positive, which without replicates is an error.
    groups : int
        The number of groups after pooling.
    bootstrap_p_value : float or None
    """

    # The p-values are stored under the names that the first release gave them.
    statistic: float
    pvalue: float
    deviance: float
    deviance_pvalue: float
    factor: float
    df: int
    groups: int
    bootstrap_pvalue: float | None

    @property
    def p_value(self) -> float:
        """The p-value of ``statistic``."""
        return self.pvalue

    @property
    def deviance_p_value(self) -> float:
        """The chi-square p-value of ``deviance``."""
        return self.deviance_pvalue

    @property
    def bootstrap_p_value(self) -> float | None:
        """None without replicates."""
        return self.bootstrap_pvalue

    def __repr__(self) -> str:
        shown = (
            "statistic", "p_value", "deviance", "deviance_p_value", "factor",
            "df", "groups", "bootstrap_p_value")
        parts = (f"{name}={getattr(self, name)!r}" for name in shown)
        return f"BartlettResult({', '.join(parts)})"


def _numbers(values: Any, name: str) -> Floats | None:
    try:
        return None if values is None else as_numbers(values, name)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must hold numbers: {error}") from None


def _without_codes(given: dict[str, Any], na_values: Any) -> dict[str, Any]:
    """Without the rows that have a missing code, as in R."""
    by_name = dict(na_values) if isinstance(na_values, dict) else {}
    shared = by_name.get(None) if isinstance(na_values, dict) else na_values
    cells = {}
    for name in ("successes", "trials", "offset"):
        column = as_frame(given[name])
        if isinstance(column, pd.Series):
            own = by_name.pop(column.name or name, None)
            frame = column.to_frame(column.name or name)
            frame.attrs = column.attrs
            read = Variables(frame, as_list(shared) + as_list(own))
            cells[name] = read.numbers(read.names[0])
        elif column is not None:
            codes = as_list(shared) + as_list(by_name.pop(name, None))
            cells[name] = as_numbers(column, name, column_na(codes))
    covariates = read_matrix(given["covariates"], by_name or shared)[0]
    cells["covariates"] = as_numbers(covariates, "covariates")
    if cells["covariates"].ndim != 2 or any(
            x.shape[:1] != cells["covariates"].shape[:1]
            for x in cells.values()):
        return {**given, **cells}
    kept = ~np.isnan(np.column_stack(list(cells.values()))).any(axis=1)
    return {**given, **{name: x[kept] for name, x in cells.items()}}


def _family(model: Any) -> Any:
    """A GLM's family, or else the model. Newer Logit models have one too."""
    is_discrete = type(model).__name__ in ("Logit", "Probit")
    return model if is_discrete else getattr(model, "family", model)


def _link(model: Any) -> str:
    family = _family(model)
    kind = type(family).__name__
    if kind not in ("Binomial", "Logit", "Probit"):
        raise ValueError(f"the fit is {kind}; give a binomial GLM")
    # Its estimates can be those of maximum likelihood, which would pass.
    if any(base.__name__ == "GEE" for base in type(model).__mro__):
        raise ValueError(
            "the fit is a GEE, whose rows are not independent binomials; "
            "give a plain GLM")
    return (type(family.link).__name__ if kind == "Binomial" else kind).lower()


def _trials_and_repeats(model: Any) -> tuple[Floats, Floats]:
    ones = np.ones(len(model.endog))
    trials: Floats = ones * getattr(model, "n_trials", 1)
    weights = ones * getattr(model, "var_weights", 1)
    repeats = ones * getattr(model, "freq_weights", 1)
    if np.any((trials != 1) & (weights != 1)):
        raise ValueError(
            "the fit has var_weights beside a two-column response; give "
            "freq_weights, or put the weights into the counts")
    trials = trials * weights
    if np.all(trials == 1) or np.all((model.endog == 0) | (model.endog == 1)):
        # Repeats of these rows pool into one group.
        return trials * repeats, ones
    if np.any((repeats < 0) | (repeats != np.round(repeats))):
        raise ValueError("freq_weights must be whole numbers, 0 or more")
    return trials, repeats


def _rank_and_deviance(fit: Any, weights: Floats) -> dict[str, float]:
    model = fit.model
    rank = getattr(model, "wnobs", len(model.endog)) - fit.df_resid
    if np.any(weights == 0) and np.any(weights > 0):
        # statsmodels also counts terms that only rows without weight have.
        rank -= np.linalg.matrix_rank(model.exog)
        rank += np.linalg.matrix_rank(model.exog[weights > 0])
    if _family(model) is not model:
        # A family that two models share holds the trials of the later one, so
        # fit.deviance can be wrong.
        deviance = type(model.family)().deviance(model.endog, fit.mu, weights)
    else:
        deviance = -2 * fit.llf
    return {"fit_rank": float(rank), "fit_deviance": float(deviance)}


def _from_statsmodels(fit: Any) -> dict[str, Any]:
    # Linear constraints are fitted as a smaller model with an offset.
    fit = getattr(fit, "results_constrained", None) or fit
    model = fit.model
    link = _link(model)
    if model.endog is None or model.exog is None:
        raise ValueError("the fit's data were removed; fit it again")
    if not hasattr(fit, "df_resid"):
        raise ValueError(
            "the fit is penalised or Bayesian; give a maximum-likelihood fit")
    trials, repeats = _trials_and_repeats(model)
    rows = np.repeat(np.arange(len(trials)), repeats.astype(int))
    offset = getattr(model, "offset", None)
    return {
        "covariates": model.exog[rows], "trials": trials[rows],
        "successes": (model.endog * trials)[rows],
        "offset": None if offset is None else np.asarray(offset)[rows],
        "link": link, **_rank_and_deviance(fit, trials * repeats),
    }


def bartlett_deviance(
    fit: Any, successes: Any = None, trials: Any = None, *,
    link: str | None = None, offset: Any = None, replicates: int = 0,
    seed: int = 1, progress: bool = False, threads: int | None = None,
    na_values: Any = None, random_state: Any = None,
) -> BartlettResult:
    """Tests the fit of a binomial GLM, with the right size in small groups.

    Rows of 0/1 data are pooled by covariate pattern. A statsmodels result is
    refitted, and refused unless the refit has its rank and deviance, as a
    penalised fit has not. Linear constraints are kept, and ``freq_weights``
    repeat rows.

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
    random_state : int, RandomState or Generator, optional
        Takes the place of ``seed``.
    progress : bool
        Whether to draw a bar on standard error.
    na_values : number, str, list or dict of these by column, optional
        With covariates: codes or labels that mean missing. Rows with a
        missing cell are then left out.

    Examples
    --------
    >>> from wynn import bartlett_deviance
    >>> X = [[1, dose] for dose in range(5)]
    >>> test = bartlett_deviance(X, [3, 5, 12, 13, 17], [20] * 5)
    >>> test.df, test.statistic < test.deviance
    (3, True)
    """
    given: dict[str, Any] = {
        "successes": successes, "trials": trials, "offset": offset,
        "link": link,
    }
    if not hasattr(getattr(fit, "model", None), "endog"):
        given["covariates"] = fit
        if na_values is not None:
            given = _without_codes(given, na_values)
    elif all(value is None for value in [*given.values(), na_values]):
        given = _from_statsmodels(fit)
    else:
        raise ValueError(
            "successes, trials, offset and link are taken from the fit; "
            "leave them and na_values out")
    for name in ("covariates", "successes", "trials", "offset"):
        given[name] = _numbers(given[name], name)
    arguments = {
        **given, "replicates": replicates, "threads": threads,
        "seed": core_seed(seed, random_state),
    }
    with progress_bar("bootstrap", progress) as listener:
        core = _native.call("wynn_bartlett_deviance", arguments, {}, listener)
    for message in core["warnings"]:
        warnings.warn(message, stacklevel=2)
    return BartlettResult(
        core["statistic"], core["p_value"], core["deviance"],
        core["deviance_p_value"], core.get("factor", np.nan),
        int(core["df"]), int(core["groups"]), core.get("bootstrap_p_value"))
