"""The reader, for the variables of a formula."""

import re
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from ._by_column import nearest_hint
from ._column import label_of
from ._matrix import as_numbers
from ._reading import declared_readings, encode_columns
from ._table import read_table
from ._values import Floats


class Variables:
    """The columns of a DataFrame, each read when it is first asked for."""

    def __init__(self, data: pd.DataFrame, na_values: Any) -> None:
        self._data = data
        table = read_table(data[:0])
        self._readings = declared_readings(table, na_values)
        self.names = [label_of(name) for name in data.columns]
        self._terms: dict[str, pd.Series] = {}

    def __contains__(self, name: object) -> bool:
        return name in self.names

    def __getitem__(self, name: str) -> pd.Series:
        """Floats, or categories with the missing ones removed."""
        if name not in self:
            raise KeyError(name)
        if name not in self._terms:
            self._terms[name] = as_term(*self._find(name))
        return self._terms[name]

    def numbers(self, name: str) -> Floats:
        column, _, reading = self._find(name)
        return as_numbers(column, name, reading.get("na"))

    def labels(self, name: str) -> pd.Series:
        """The cells as they are, but for those that mean missing."""
        return self._find(name)[0].mask(self[name].isna().to_numpy())

    def _find(self, name: str) -> tuple[pd.Series, str, dict[str, Any]]:
        if self.names.count(name) != 1:
            raise ValueError(
                f"'{name}' is not the name of a single column of data; "
                + nearest_hint(
                    name, set(self.names) - {name}, "give plain column names"))
        j = self.names.index(name)
        return self._data.iloc[:, j], name, self._readings[j]


def as_term(column: Any, name: Hashable, reading: dict[str, Any]) -> pd.Series:
    [coded] = encode_columns({name: column}, [reading], ["term"])
    values = coded.values.astype(float)
    if coded.labels is None:
        return pd.Series(values)
    codes = np.nan_to_num(values).astype(int) - 1
    return pd.Series(pd.Categorical.from_codes(codes, coded.labels))


def read_formula(
    formula: Any, variables: Variables, scope: Mapping[str, Any]
) -> tuple[Floats, dict[str, pd.Series]]:
    """The response and the terms. Beyond names, ``.`` and ``-``, patsy reads
    it, and looks in `scope` for what is not a column.
    """
    if not isinstance(formula, str) or formula.count("~") != 1:
        raise ValueError("formula must have the form 'y ~ a + b'")
    left, right = (side.strip() for side in formula.split("~"))
    response = _unquoted(left)
    in_response = {response} if response in variables else {
        quoted or bare
        for _, quoted, bare in re.findall(r"""(['"`])(.*?)\1|(\w+)""", left)}
    others = [name for name in variables.names if name not in in_response]
    names = _plain_terms(right, variables, others)
    if names is None:
        terms = _patsy_terms(right, variables, others, scope)
    else:
        terms = {name: variables[name] for name in names}
    if not terms:
        raise ValueError(
            "formula has no auxiliary; put at least one after the ~")
    if response in variables:
        return variables.numbers(response), terms
    columns = list(_patsy_terms(left, variables, [], scope).values())
    if len(columns) != 1:
        raise ValueError(f"the response '{left}' must be one numeric column")
    return as_numbers(columns[0], left), terms


def _unquoted(term: str) -> str:
    quoted = re.fullmatch(r"""`(.*)`|Q\((['"])(.*)\2\)""", term)
    return term if quoted is None else quoted[1] or quoted[3] or ""


def _plain_terms(
    side: str, variables: Variables, others: list[str]
) -> list[str] | None:
    """The columns that a side lists, or None if it is more than a list."""
    chosen: dict[str, None] = {}
    for part in map(str.strip, side.split("+")):
        pieces = [part] if _unquoted(part) in variables else part.split("-")
        for k, name in enumerate(_unquoted(x.strip()) for x in pieces):
            if name in variables and k > 0:
                chosen.pop(name, None)
            elif name in variables or (name == "." and k == 0):
                names = [name] if name in variables else others
                chosen.update(dict.fromkeys(names))
            elif name not in ("0", "1"):
                return None
    return list(chosen)


def _patsy_terms(
    side: str, variables: Variables, others: Iterable[str],
    scope: Mapping[str, Any],
) -> dict[str, pd.Series]:
    lacking = f"formula has '{side}', which is not a list of columns of data"
    try:
        import patsy
    except ImportError:
        unknown = [
            x for x in re.findall(r"[^\W\d]\w*", side) if x not in variables]
        raise ValueError(f"{lacking}; " + nearest_hint(
            "".join(unknown[:1]), variables.names,
            "give plain column names, or install patsy")) from None
    everything = " + ".join(f"Q({name!r})" for name in others)
    side = re.sub(
        r"""(['"]).*?\1|`(.*?)`|(?<![\w.)\]])\.(?![\w.])""",
        lambda m: m[0] if m[1] else f"Q({m[2]!r})" if m[2]
        else f"({everything})", side)
    environment = patsy.EvalEnvironment([scope, {"np": np, "log": np.log}])
    keep_missing = patsy.NAAction(NA_types=[])
    terms: dict[str, pd.Series] = {}
    try:
        for term in patsy.ModelDesc.from_formula(side).rhs_termlist:
            name = term.name()
            factor = re.fullmatch(r"C\((.*)\)", name)
            if _unquoted(name) in variables:
                terms[_unquoted(name)] = variables[_unquoted(name)]
            elif factor and _unquoted(factor[1]) in variables:
                column = variables[_unquoted(factor[1])]
                terms[name] = column.astype("category")
            elif term.factors:
                # Alone and without an intercept, every level gets a column.
                matrix = patsy.dmatrix(
                    patsy.ModelDesc([], [term]), variables, environment,
                    keep_missing)
                terms.update(zip(
                    matrix.design_info.column_names,
                    map(pd.Series, np.asarray(matrix).T)))
    except patsy.PatsyError as error:
        unknown = re.findall(r"name '(.*?)' is not defined", str(error))
        hint = nearest_hint("".join(unknown), variables.names, "check it")
        raise ValueError(
            f"{lacking} and which patsy cannot read ({error.message}); {hint}"
        ) from None
    return terms
