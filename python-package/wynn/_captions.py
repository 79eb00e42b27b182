"""SPSS's and Stata's labels as results show them.

Fields stay indexed by column and code, so that programs can look them up.
"""

import math
import textwrap
from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import pandas as pd

from ._column import label_of
from ._fitted import Fitted
from ._reading import Reading


def category_caption(category: Any, reading: Reading) -> str:
    """What a plot calls a category."""
    labels: Mapping[Any, str] = reading.get("value_labels", {})
    if category in labels:
        return labels[category]
    if isinstance(category, float):
        digits = 15 if category.is_integer() else 6
        return "missing" if math.isnan(category) else f"{category:.{digits}g}"
    return str(category).removesuffix(" 00:00:00")


def with_label_columns(frame: pd.DataFrame, fit: Fitted) -> pd.DataFrame:
    """A table by variable, and perhaps category, with any labels added."""
    readings = {name: fit.reading(j) for j, name in enumerate(fit.names)}
    of_rows = [readings.get(name, {}) for name in frame["variable"]]
    if any("title" in reading for reading in readings.values()):
        frame["variable_label"] = [x.get("title") for x in of_rows]
    if "category" in frame and any("value_labels" in x for x in of_rows):
        frame["category_label"] = [
            reading.get("value_labels", {}).get(category)
            for reading, category in zip(of_rows, frame["category"])]
    return frame


def notes(fit: Fitted) -> list[str]:
    """The paragraphs that explain the columns of a printed result."""
    readings = {name: fit.reading(j) for j, name in enumerate(fit.names)}
    arbitrary = [str(x) for x in fit.names if "arbitrary_sign" in readings[x]]
    titles = [
        f"  {name}  {reading['title']}"
        for name, reading in readings.items() if "title" in reading]
    scales = defaultdict(list)
    for name, reading in readings.items():
        missing = reading.get("na", {}).get("values", [])
        scales[", ".join(
            f"{label_of(code)} = {label}"
            for code, label in reading.get("value_labels", {}).items()
            if code not in missing)].append(str(name))
    values = [
        textwrap.fill(
            f"{', '.join(names)}: {scale}", initial_indent="  ",
            subsequent_indent="    ")
        for scale, names in scales.items() if scale]
    sign = textwrap.fill(
        f"The sign of a loading means nothing for {', '.join(arbitrary)}: it "
        "follows the alphabet. See the quantifications, or give an order.")
    return [
        *([sign] if arbitrary else []),
        *(["\n".join(["Variable labels:", *titles])] if titles else []),
        *(["\n".join(["Value labels:", *values])] if values else [])]
