"""Labels the core's bootstrap intervals."""

import warnings
from dataclasses import dataclass
from typing import Any

import pandas as pd

from ._fitted import Fitted


@dataclass(frozen=True)
class BootstrapResult:
    """Percentile intervals from :meth:`NonlinearPCA.bootstrap`.

    Each table has its keys, then ``estimate``, ``standard_error``, ``lower``
    and ``upper``. The last three are NaN for a category that fewer than two
    replicates contain. A variable gives at most 200 of its categories.

    Attributes
    ----------
    eigenvalues : DataFrame, by component
    loadings : DataFrame, by variable and component
    quantifications : DataFrame, by variable, category and copy
    category_points : DataFrame, by variable, category and component
    redrawn : int
        Resamples that could not be fitted and were drawn again.
    unconverged : int
        Replicates that reached ``max_iter``.
    resample : {"rows", "cases"}
        What each replicate drew, ``sample_size`` times with replacement.
        "cases" took the weights as counts.
    """

    eigenvalues: pd.DataFrame
    loadings: pd.DataFrame
    quantifications: pd.DataFrame
    category_points: pd.DataFrame
    redrawn: int
    unconverged: int
    resample: str | None = None
    sample_size: float | None = None


def _frame(interval: dict[str, Any], **axes: Any) -> pd.DataFrame:
    fields = ["estimate", "standard_error", "lower", "upper"]
    index = pd.MultiIndex.from_product(list(axes.values()), names=list(axes))
    values = {field: interval[field].ravel() for field in fields}
    return pd.DataFrame(values, index).reset_index()


def label_intervals(
    core: dict[str, Any], fit: Fitted, replicates: int
) -> BootstrapResult:
    redrawn, unconverged = int(core["redrawn"]), int(core["unconverged"])
    for message in core["warnings"]:
        warnings.warn(message, stacklevel=3)
    if unconverged:
        warnings.warn(
            f"{unconverged} of {replicates} replicates did not converge; "
            "raise max_iter", stacklevel=3)
    if redrawn > 0.05 * replicates:
        warnings.warn(
            f"{redrawn} resamples could not be fitted and were drawn again, "
            "so the intervals may be too narrow; drop nearly constant columns",
            stacklevel=3)

    components = fit.component_names()
    quantifications, points = [], []
    for j, name in enumerate(fit.names):
        categories = fit.categories(j, core["categories"][j])
        axes = {"variable": [name], "category": categories}
        copies = range(1, fit.copies[j] + 1)
        quantifications.append(
            _frame(core["quantifications"][j], **axes, copy=copies))
        points.append(
            _frame(core["category_points"][j], **axes, component=components))
    return BootstrapResult(
        _frame(core["eigenvalues"], component=components),
        _frame(core["loadings"], variable=fit.copy_names(),
               component=components),
        pd.concat(quantifications, ignore_index=True),
        pd.concat(points, ignore_index=True), redrawn, unconverged,
        core["resample"], core["sample_size"],
    )
