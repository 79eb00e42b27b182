"""Calls the core's permutation tests, and labels that of the variables."""

import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from . import _native
from ._captions import with_label_columns
from ._fitted import Fitted
from ._progress import progress_bar
from ._specification import PARAMETER_NAMES, core_weights
from ._table import read_table

NULL_FIELDS = ("null", "lower", "upper", "p_value")


def call_test(
    function: str, arguments: Mapping[str, Any], progress: bool
) -> Any:
    with progress_bar("permuting", progress) as listener:
        return _native.call(function, arguments, PARAMETER_NAMES, listener)


def pass_on_warnings(core: Mapping[str, Any], stacklevel: int) -> None:
    for message in core["warnings"]:
        warnings.warn(message, stacklevel=stacklevel + 1)


def permute_variables(
    fit: Fitted, X: Any, sample_weight: Any, progress: bool,
    options: Mapping[str, Any],
) -> pd.DataFrame:
    table = read_table(X)
    core = call_test("wynn_nlpca_permute_variables", {
        **fit.arguments, **options,
        "weights": core_weights(sample_weight, table.rows),
        "data": fit.recode(table, "missing", all_needed=True),
    }, progress)
    if not np.allclose(core["vaf"], fit.core["vaf"].sum(axis=1), atol=1e-3):
        raise ValueError(
            "X and sample_weight do not give this fit; pass those that were "
            "given to fit")
    pass_on_warnings(core, stacklevel=3)
    return with_label_columns(pd.DataFrame({
        "variable": fit.names,
        **{name: core[name] for name in ("vaf", *NULL_FIELDS, "p_adjusted")},
        "significant": core["significant"] == 1,
    }), fit)
