"""Turns a survey's data frame into the core's arguments."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ._column import label_of
from ._formula import Variables, as_term, read_formula
from ._matrix import as_numbers
from ._table import as_frame
from ._values import Floats


def find_column(value: Any, data: pd.DataFrame, argument: str) -> pd.Series:
    """A column, given as itself or by its name."""
    if isinstance(value, str):
        if list(data.columns).count(value) != 1:
            raise ValueError(
                f"{argument} names '{value}', but data has no single column "
                "of that name; give plain column names")
        return data[value]
    value = as_frame(value)
    if np.shape(value) != (len(data),):
        raise ValueError(
            f"{argument} must name a column, or have an entry for each row")
    return pd.Series(value)


def read_numbers(column: pd.Series, subject: str) -> Floats:
    try:
        return as_numbers(column, subject)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{subject} must hold numbers: {error}") from None


def read_labels(column: pd.Series) -> tuple[Floats, Any]:
    """Codes from 1, and the labels that they stand for."""
    codes, labels = pd.factorize(column, sort=True)
    return np.where(codes < 0, np.nan, codes + 1), labels


def find_labels(
    value: Any, data: pd.DataFrame, argument: str,
    variables: Variables | None = None,
) -> pd.Series:
    """A column of labels without blanks, nor the codes of `variables`."""
    column = find_column(value, data, argument)
    if variables is not None and isinstance(value, str):
        return variables.labels(value)
    return column.mask(as_term(column, argument, {}).isna().to_numpy())


def read_auxiliary(term: pd.Series) -> tuple[Floats, list[str]]:
    """Numbers and no levels, or codes from 1 and their levels."""
    if not isinstance(term.dtype, pd.CategoricalDtype):
        return term.to_numpy(float), []
    codes, labels = read_labels(term)
    return codes, [label_of(label) for label in labels]


def formula_arguments(
    formula: str, variables: Variables, scope: Mapping[str, Any]
) -> dict[str, Any]:
    response, terms = read_formula(formula, variables, scope)
    read = {name: read_auxiliary(term) for name, term in terms.items()}
    return {
        "response": response,
        "auxiliaries": {name: values for name, (values, _) in read.items()},
        "levels": [levels for _, levels in read.values()],
    }


def balance_names(arguments: dict[str, Any]) -> list[str]:
    names = []
    for name, levels in zip(arguments["auxiliaries"], arguments["levels"]):
        shown = levels[1:] or levels
        names += [f"{name}[{level}]" for level in shown] or [name]
    return names


def _stages(value: Any, data: pd.DataFrame, argument: str) -> list[pd.Series]:
    value = as_frame(value)
    if isinstance(value, pd.DataFrame):
        stages = [column for _, column in value.items()]
    elif isinstance(value, (list, tuple)) and len(value) != len(data):
        stages = list(value) or [value]
    else:
        stages = [value]
    return [find_column(stage, data, argument) for stage in stages]


def sampling_arguments(data: pd.DataFrame, **given: Any) -> dict[str, Any]:
    """From pik, weights, strata, clusters and fpc."""
    arguments: dict[str, Any] = {}
    for name, value in given.items():
        if value is None:
            continue
        if name in ("pik", "weights"):
            column = find_column(value, data, name)
            arguments[name] = read_numbers(column, name)
        else:
            arguments[name] = [
                read_numbers(stage, name) if name == "fpc"
                else read_labels(find_labels(stage, data, name))[0]
                for stage in _stages(value, data, name)
            ]
    return arguments


def calibration_arguments(
    population: Any, data: pd.DataFrame, response: Floats, read: Variables
) -> dict[str, Any]:
    """A variable for each known total."""
    if not isinstance(population, (Mapping, pd.Series)) or not len(population):
        raise ValueError("population must map column names to their totals")
    variables, totals = {}, []
    for name, total in population.items():
        if name == "Intercept" and name not in data:
            column = pd.Series(np.ones(len(data)))
        else:
            column = find_labels(str(name), data, "population", read)
        if not isinstance(total, (Mapping, pd.Series)):
            variables[str(name)] = read_numbers(
                column, f"'{name}', which has one total in population,")
            totals.append(total)
            continue
        listed = column.isin(list(total.keys())) | column.isna()
        unlisted = column[~listed.to_numpy() & ~np.isnan(response)]
        if len(unlisted):
            raise ValueError(
                f"population has no count for level '{unlisted.iloc[0]}' of "
                f"'{name}'; give one for every level")
        for level, count in total.items():
            variables[f"{name}[{level}]"] = np.where(
                column.isna(), np.nan, column.isin([level]))
            totals.append(count)
    return {"calibrate": variables, "population": totals}
