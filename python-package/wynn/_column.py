"""Turns one column of any dtype into numbers."""

import decimal
import numbers
import re
import unicodedata
import warnings
from collections import Counter
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ._values import Floats

MOST_ORDINAL_VALUES = 20
_DECIMAL = re.compile(r"\s*[-+]?((\d+\.?|\.\d)\d*(e[-+]?\d+)?|inf)\s*", re.I)
_BYTES = frozenset(range(-128, 128))
_NUMBER_TYPES = (numbers.Real, np.bool_, decimal.Decimal)


@dataclass
class Coded:
    """Numbers, and the labels that 1, 2, ... stand for if they are codes."""

    values: NDArray[Any]
    labels: list[str | None] | None = None
    has_order: bool = True
    level: str | None = None

    def inferred_level(self) -> str:
        if self.level:
            return self.level
        # The first rows settle it for most continuous columns.
        for part in (self.values[:1000], self.values):
            if len(part) > 1000 and _is_short_range(part):
                break
            distinct = pd.unique(part)
            distinct = distinct[~np.isnan(distinct)]
            if (len(distinct) > MOST_ORDINAL_VALUES
                    or (distinct != np.floor(distinct)).any()):
                return "numeric"
        return "ordinal"


def _is_short_range(values: NDArray[Any]) -> bool:
    """Whether they are whole and close together, found without hashing."""
    floats = len(values) if values.dtype.kind == "f" else 0
    for start in range(0, floats, 8192):
        part = values[start:start + 8192]
        if (np.floor(part) < part).any():
            return False
    low, high = np.fmin.reduce(values), np.fmax.reduce(values)
    return bool(float(high) - float(low) < MOST_ORDINAL_VALUES)


def _plain_numbers(column: Any, name: Hashable) -> NDArray[Any] | None:
    kind = column.dtype.kind
    if kind in "cmM":
        raise ValueError(
            f"column '{name}' has dtype {column.dtype}; convert it to real "
            "numbers or categories")
    if kind not in "biuf":
        return None
    if not isinstance(column.dtype, np.dtype):
        return np.asarray(column.to_numpy(dtype=float, na_value=np.nan))
    values = np.ascontiguousarray(column)
    if values.dtype.name in ("int8", "int64") or (
            values.dtype.name == "int32" and values.min(initial=0) > -2**31):
        return values
    small = kind != "f" and values.itemsize < 4
    return values.astype(np.int32 if small else np.float64, copy=False)


def _factorize(column: Any, name: Hashable) -> tuple[NDArray[Any], list[Any]]:
    """Codes (-1 if missing) and the categories that they index."""
    if isinstance(column.dtype, pd.CategoricalDtype):
        return np.asarray(column.cat.codes), list(column.cat.categories)
    try:
        codes, categories = pd.factorize(np.asarray(column, dtype=object))
    except TypeError as error:
        raise TypeError(
            f"column '{name}': each argument must be a string or a number "
            f"({error})") from None
    return codes, list(categories)


def _number(category: object) -> float:
    if isinstance(category, _NUMBER_TYPES):
        return float(category)
    text = str(category)
    return float(text) if _DECIMAL.fullmatch(text) else np.nan


def _label(category: object) -> str:
    # A column of integers turns to floats as soon as one is missing.
    if isinstance(category, float) and category.is_integer():
        return str(int(category))
    return str(category)


def _lookup(table: list[float], codes: NDArray[Any]) -> NDArray[Any]:
    if set(table) <= _BYTES and codes.min(initial=0) >= 0:
        return np.take(np.array(table, np.int8), codes)
    return np.take(np.array([*table, np.nan]), codes)


def _used(codes: NDArray[Any], labels: list[str]) -> list[int]:
    """The categories that occur and are not blank."""
    found = np.sort(pd.unique(codes))
    return [k for k in found.tolist() if k >= 0 and labels[k].strip()]


def encode(column: Any, name: Hashable, keep_gaps: bool) -> Coded:
    """With `keep_gaps`, an unused ordered category still takes a number."""
    plain = _plain_numbers(column, name)
    if plain is not None:
        is_flag = column.dtype.kind == "b"
        return Coded(plain, level="nominal" if is_flag else None)

    codes, categories = _factorize(column, name)
    labels = [_label(category) for category in categories]
    values = [_number(category) for category in categories]
    used = _used(codes, labels)
    shown, numbered = [labels[k] for k in used], [values[k] for k in used]
    declared = isinstance(column.dtype, pd.CategoricalDtype)
    ordered = bool(declared and column.dtype.ordered)
    level = "ordinal" if ordered else "nominal"

    # Only an order that someone plainly chose overrides that of the numbers.
    chosen = (
        ordered and shown != sorted(shown) and numbered != sorted(numbered))
    if not np.isnan(numbered).any() and not chosen:
        flags = all(isinstance(c, (bool, np.bool_)) for c in categories)
        return Coded(
            _lookup(values, codes), level=level if declared or flags else None)

    _warn_about_labels(shown, [] if ordered else numbered, name)
    if keep_gaps and ordered:
        shown = [label for label in labels if label.strip()]
    kept = list(dict.fromkeys(shown if declared else sorted(shown)))
    position = {label: k + 1.0 for k, label in enumerate(kept)}
    table = [position.get(label, np.nan) for label in labels]

    # Two labels fit the same in either order.
    return Coded(
        _lookup(table, codes), list(kept), ordered or len(kept) <= 2, level)


def number_labels(column: Any, name: Hashable) -> Coded:
    """For a block of rows. What labels mean is decided once all are in."""
    plain = _plain_numbers(column, name)
    if plain is not None:
        return encode(column, name, keep_gaps=True)
    codes, categories = _factorize(column, name)
    labels = [_label(category) for category in categories]
    kept = list(dict.fromkeys(label for label in labels if label.strip()))
    declared = isinstance(column.dtype, pd.CategoricalDtype)
    if not declared and not np.isnan([_number(x) for x in kept]).any():
        return encode(column, name, keep_gaps=True)
    kept = kept if declared else sorted(kept)
    position = {label: k + 1.0 for k, label in enumerate(kept)}
    table = [position.get(label, np.nan) for label in labels]
    level = "ordinal" if declared and column.dtype.ordered else "nominal"
    return Coded(_lookup(table, codes), list(kept), level=level)


def _folded(label: str) -> str:
    return unicodedata.normalize("NFKC", label).strip().rstrip(".").lower()


def _warn_about_labels(
    labels: list[str], values: list[float], name: Hashable
) -> None:
    folded = Counter(_folded(label) for label in labels)
    alike = [x for x in labels if folded[_folded(x)] > 1]
    if alike:
        warnings.warn(
            f"column '{name}' has labels that differ only by case or spaces, "
            f"a full stop or Unicode form ({alike[:5]}) and they are kept "
            "apart; merge them, as with .str.strip().str.lower(), if they "
            "mean the same", stacklevel=2)
    words = [x for x, value in zip(labels, values) if np.isnan(value)]
    if 0 < len(words) <= len(labels) / 2:
        warnings.warn(
            f"column '{name}' is treated as text because it has {words[:5]} "
            "among its numbers; set those to NaN if they mean missing",
            stacklevel=2)


def require_order(coded: Coded, name: Hashable) -> None:
    if not coded.has_order:
        raise ValueError(
            f"column '{name}' is text, which has no order; give one with "
            f"X[{name!r}] = pd.Categorical(X[{name!r}], categories="
            f"{(coded.labels or [])[:7]}, ordered=True), putting the "
            "categories from low to high, or give it the level 'nominal'")


def recode(
    column: Any, name: Hashable, labels: list[str | None] | None, unseen: str
) -> NDArray[Any]:
    """A new column as the numbers that a fit knows."""
    plain = _plain_numbers(column, name)
    if plain is not None and labels is None:
        return plain
    codes, categories = _factorize(column, name)
    texts = [_label(category) for category in categories]
    position = {label: k + 1.0 for k, label in enumerate(labels or [])}
    table = [
        _number(category) if labels is None else position.get(text, np.nan)
        for category, text in zip(categories, texts)
    ]
    new = [texts[k] for k in _used(codes, texts) if np.isnan(table[k])]
    if new and unseen != "missing":
        raise ValueError(
            f"column '{name}' has the category {', '.join(map(repr, new[:5]))}"
            ", which the fit has not seen; recode it, or set unseen to "
            "'missing'")
    return _lookup(table, codes)


def category_index(values: Floats, labels: list[str | None] | None) -> Any:
    """The categories with these numbers; NaN stands for missing."""
    if labels is not None:
        return pd.Index(
            [v if np.isnan(v) else labels[int(v) - 1] for v in values],
            name="category")
    whole = bool(((values == np.floor(values)) & (abs(values) < 2**53)).all())
    return pd.Index(values.astype(int) if whole else values, name="category")
