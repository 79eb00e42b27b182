"""What a multiple correspondence analysis keeps, and its labelled tables."""

import warnings
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from . import _native
from ._fitted import Fitted
from ._reading import recode_columns, snapped
from ._specification import PARAMETER_NAMES, core_columns
from ._table import Table, select_columns
from ._values import Floats, Output

MEASURES = {
    "coordinates": "coordinate", "contributions": "contribution",
    "cos2": "cos2", "test_values": "test_value",
}
T = TypeVar("T")


def _under(unseen: str, read: Callable[[str], T]) -> T:
    """Under "warn", what "error" would refuse is missing, with a warning."""
    if unseen != "warn":
        return read(unseen)
    try:
        return read("error")
    except ValueError as error:
        result = read("missing")
        warnings.warn(
            f"unseen categories were read as missing: {error}", stacklevel=5)
        return result


class FittedMca(Fitted):
    """`core` has the results of wynn_mca_fit, with those by row if any."""

    def component_names(self) -> list[str]:
        return [f"mca{s}" for s in range(int(self.core["ndim"]))]

    def columns_in(self, *roles: str) -> list[int]:
        given = self.arguments["roles"]
        return [j for j, role in enumerate(given) if role in roles]

    def category_roles(self) -> NDArray[np.str_]:
        counts = [len(values) for values in self.core["categories"]]
        roles = np.repeat(self.arguments["roles"], counts)
        is_excluded = (roles == "active") & (self.core["kept"] == 0)
        return np.where(is_excluded, "excluded", roles)

    def category_index(self) -> pd.MultiIndex:
        """Of all categories. NaN stands for the missing cells."""
        pairs = [
            (self.names[j], category)
            for j in self.columns_in("active", "supplementary")
            for category in self._categories_of(j)]
        levels = [
            pd.Index(entries, dtype=object, tupleize_cols=False).factorize()
            for entries in zip(*pairs)]
        return pd.MultiIndex(
            [values for _, values in levels], [codes for codes, _ in levels],
            names=["variable", "category"])

    def by_category(self, measure: str, *roles: str) -> pd.DataFrame:
        rows = np.isin(self.category_roles(), roles)
        index = self.category_index()[rows].remove_unused_levels()
        return self.by_component(self.core[measure][rows], index)

    def by_column(self, values: Floats, places: list[int]) -> pd.DataFrame:
        names = [self.names[j] for j in places]
        index = pd.Index(names, name="variable", tupleize_cols=False)
        return self.by_component(values, index)

    def recode(
        self, table: Table, unseen: str, all_needed: bool, owner: str = "MCA",
    ) -> Any:
        """The active columns. The others are not read, and may be absent."""
        active = self.columns_in("active")
        optional = [
            self.names[j] for j in self.columns_in("supplementary", "numeric")]
        columns = select_columns(
            table, self.names, self.is_named, optional, owner)
        names = [self.names[j] for j in active]
        read = _under(unseen, lambda rule: recode_columns(
            [columns[j] for j in active], names,
            [self.labels[j] for j in active],
            [self.reading(j) for j in active], rule))
        return core_columns(names, [
            snapped(column.values, self.core["categories"][j])
            if column.is_single or "is_single" in self.reading(j)
            else column.cells for j, column in zip(active, read)])

    def apply(
        self, columns: dict[Any, Any], wanted: str, unseen: str,
        threads: int | None, warns: bool = True,
    ) -> Floats:
        """`wanted` is "row_coordinates" or "row_cos2"."""
        rows = len(next(iter(columns.values())))
        output = Output.of_shape(rows, int(self.core["ndim"]))
        messages = _under(unseen, lambda rule: list(_native.call(
            "wynn_mca_transform", {
                "model": self.core["model"], "data": columns, wanted: output,
                "unseen": rule, "threads": threads,
            }, PARAMETER_NAMES)["warnings"]))
        for message in messages if warns else []:
            warnings.warn(message, stacklevel=3)
        return output.array

    def summary(self) -> pd.DataFrame:
        core, roles = self.core, self.category_roles()
        table = {"role": roles, "n": core["shares"] * core["total_weight"]}
        for s, component in enumerate(self.component_names()):
            for measure, name in MEASURES.items():
                applies = (roles == "active") | (measure != "contributions")
                table[f"{component}_{name}"] = np.where(
                    applies, core[measure][:, s], np.nan)
        return pd.DataFrame(table, self.category_index())

    def _categories_of(self, column: int) -> list[Any]:
        # With NaN among them, whole numbers would become floats.
        values = self.core["categories"][column]
        observed = values[~np.isnan(values)]
        shown = list(self.categories(column, observed))
        return shown + [np.nan] * (len(values) - len(observed))
