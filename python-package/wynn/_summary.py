"""A nonlinear PCA as text to print, and as the table that a paper reports."""

import textwrap
import warnings

import numpy as np
import pandas as pd

from ._captions import notes
from ._diagnosis import rule_notes
from ._fitted import Fitted

_FULL_PERCENT = 100.0001


def report_text(
    fit: Fitted, missing: str, loadings: pd.DataFrame,
    correlations: pd.DataFrame | None,
) -> str:
    variance = pd.DataFrame(
        [fit.core["explained_variance"], 100 * fit.core["explained_share"]],
        ["Variance", "Percent"], fit.component_names())
    parts = ["Loadings:\n" + loadings.round(3).to_string()]
    if missing == "passive":
        if correlations is not None:
            shown = correlations.round(3).to_string()
            parts.append("Correlations with the scores:\n" + shown)
        if variance.loc["Percent"].sum() > _FULL_PERCENT:
            variance = variance.drop("Percent")
    return "\n\n".join([
        *parts, variance.round(3).to_string(), *_copies_notes(fit),
        *rule_notes(fit), *notes(fit)])


def _copies_notes(fit: Fitted) -> list[str]:
    """The percentages of a fit with copies are of a total that can grow."""
    active = np.array(fit.arguments["active"])
    copies = np.array(fit.copies)[active]
    levels = np.array(fit.arguments["levels"])[active]
    if copies.max() == 1 and "multiple_nominal" not in levels:
        return []
    return [textwrap.fill(
        f"Percent is of the {copies.sum()} quantified copies of the columns, "
        "so that of a component falls as n_components or the copies grow. MCA "
        "gives shares of the table's inertia, which do not.")]


def report_table(fit: Fitted, missing: str) -> pd.DataFrame:
    if missing == "passive":
        warnings.warn(
            "with passive missing cells, loadings are not correlations, and "
            "communalities, variance and alpha are overstated; report "
            "correlations_, or set missing to 'mean'", stacklevel=3)
    variables = _variables(fit)
    table = pd.concat([variables, _statistics(fit, missing)])
    return table.rename_axis("term")


def _variables(fit: Fitted) -> pd.DataFrame:
    active = fit.arguments["active"]
    by_column = all(
        level == "multiple_nominal"
        for level, counts in zip(fit.arguments["levels"], active) if counts)
    core = fit.describe("column" if by_column else "copy")
    owners = np.repeat(range(len(fit.names)), 1 if by_column else fit.copies)
    frame = fit.by_component(core["loadings"], pd.Index(
        fit.names if by_column else fit.copy_names(), tupleize_cols=False))
    frame["communality"] = core["communalities"]
    frame["section"] = [
        "active" if active[j] else "supplementary" for j in owners]
    titles = [fit.reading(j).get("title") for j in owners]
    if any(titles):
        frame["variable_label"] = titles
    return frame.iloc[core["order"].astype(int)]


def _statistics(fit: Fitted, missing: str) -> pd.DataFrame:
    variance = fit.core["explained_variance"]
    percent = 100 * fit.core["explained_share"]
    alpha = fit.core["alpha"]
    cases = "N (weighted)" if fit.core.get("is_weighted") else "N"
    frame = pd.DataFrame.from_dict({
        "Variance": [*variance, variance.sum()],
        "Percent": [*percent, percent.sum()],
        "Cumulative percent": [*percent.cumsum(), np.nan],
        "Cronbach's alpha": list(alpha),
        cases: [np.nan] * len(variance) + [fit.core["total_weight"]],
    }, "index", columns=[*fit.component_names(), "communality"])
    if missing == "passive" and (
            percent.sum() > _FULL_PERCENT or alpha.max() > 1 + 1e-6):
        frame.iloc[1:4] = np.nan
    return frame.assign(section="statistic")
