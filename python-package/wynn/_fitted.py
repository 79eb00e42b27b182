"""What a fit with optimal scaling keeps, and the use of it on new rows."""

import warnings
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from . import _native
from ._column import category_index
from ._reading import Reading, recode_columns, snapped
from ._specification import PARAMETER_NAMES, core_columns
from ._table import Table, distinct_names, select_columns
from ._values import Floats, Output

FORMAT = 1


@dataclass
class Fitted:
    """Only built-in types and arrays, so that a pickle outlives pandas.

    A change to these fields needs a new FORMAT and a migration in `restore`.
    """

    core: dict[str, Any]
    arguments: dict[str, Any]
    names: list[Hashable]
    is_named: bool
    labels: list[list[str | None] | None]
    readings: list[Reading] | None = None

    def store(self) -> dict[str, Any]:
        return {"format": FORMAT, **vars(self)}

    @classmethod
    def restore(cls, stored: dict[str, Any]) -> "Fitted":
        if stored["format"] != FORMAT:
            raise ValueError(
                f"this model has format version {stored['format']}, from a "
                "later release; upgrade wynn")
        return cls(**{k: v for k, v in stored.items() if k != "format"})

    @property
    def copies(self) -> list[int]:
        return [int(count) for count in self.core["copies"]]

    def component_names(self) -> list[str]:
        count = len(self.core["eigenvalues"])
        return [f"nonlinearpca{s}" for s in range(count)]

    def copy_names(self) -> list[Hashable]:
        return distinct_names([
            name if count == 1 else f"{name}.{copy + 1}"
            for name, count in zip(self.names, self.copies)
            for copy in range(count)
        ])

    def by_component(self, values: Floats, index: Any) -> pd.DataFrame:
        return pd.DataFrame(values.copy(), index, self.component_names())

    def reading(self, column: int) -> Reading:
        return self.readings[column] if self.readings else {}

    def categories(self, column: int, values: Floats | None = None) -> Any:
        """An index of the fit's categories, or of those with these values."""
        values = self.core["categories"][column] if values is None else values
        return category_index(
            values, self.labels[column], self.reading(column))

    def describe(self, by: str = "copy") -> Any:
        """The result of wynn_nlpca_summary."""
        return _native.call(
            "wynn_nlpca_summary", {"model": self.core["model"], "by": by})

    def forget_unfitted_labels(self) -> None:
        """A nominal label seen only in supplementary rows is unseen."""
        for j, labels in enumerate(self.labels):
            if labels and self.arguments["levels"][j].endswith("nominal"):
                seen = set(self.core["categories"][j].tolist())
                numbers = self.reading(j).get(
                    "values", range(1, len(labels) + 1))
                self.labels[j] = [
                    x if k in seen else None for k, x in zip(numbers, labels)]

    def recode(
        self, table: Table, unseen: str, all_needed: bool,
        owner: str = "NonlinearPCA",
    ) -> Any:
        optional = [] if all_needed else [
            name for name, active in zip(self.names, self.arguments["active"])
            if not active
        ]
        columns = select_columns(
            table, self.names, self.is_named, optional, owner)
        read = recode_columns(
            columns, self.names, self.labels, self.readings, unseen)
        return core_columns(self.names, [
            snapped(column.values, self.core["categories"][j])
            if (column.is_single or "is_single" in self.reading(j))
            and self.arguments["levels"][j] != "numeric" else column.cells
            for j, column in enumerate(read)])

    def apply(
        self, columns: dict[Any, Any], wanted: str, unseen: str,
        threads: int | None, warns: bool = True,
    ) -> Floats:
        """`wanted` is "scores" or "transformed"."""
        rows = len(next(iter(columns.values())))
        width = np.shape(self.core["loadings"])[wanted == "scores"]
        output = Output.of_shape(rows, width)
        result = _native.call("wynn_nlpca_transform", {
            "model": self.core["model"], "data": columns, wanted: output,
            "unseen": unseen, "threads": threads,
        }, PARAMETER_NAMES)
        for message in result["warnings"] if warns else []:
            warnings.warn(message, stacklevel=3)
        return output.array
