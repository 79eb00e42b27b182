"""The one reader of a column: any dtype, as numbers or as labelled codes."""

import decimal
import numbers
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ._foreign import from_arrow
from ._times import TIME_TYPES, read_times, time_index

_EXACT = 2**53
_PROBED_ROWS = 1000
_NUMBER_TYPES = (numbers.Real, np.bool_, decimal.Decimal)


@dataclass
class Column:
    """Numbers; or, given `labels` of a `kind` in wynn.h, places among them.

    A missing cell is NaN among numbers and -1 among places.
    """

    values: NDArray[Any]
    labels: list[str] | None = None
    kind: str = "numbers"
    unit: str | None = None
    # The level that the dtype implies, for numbers.
    level: str | None = None
    # Whether the numbers had single precision or less.
    is_single: bool = False


def read_column(
    column: Any, name: Hashable, as_labels: bool = False
) -> Column:
    """With `as_labels`, numbers are labels too, as a fit may have had them."""
    if isinstance(column, Column):
        return column
    column = _without_arrow(column)
    kind = column.dtype.kind
    if kind in "cV" and isinstance(column.dtype, np.dtype):
        raise ValueError(
            f"column '{name}' has dtype {column.dtype}; convert it to real "
            "numbers or categories")
    if isinstance(column.dtype, pd.CategoricalDtype):
        return _read_categorical(column, as_labels)
    if kind in "iuf" or (kind == "b" and not as_labels):
        read = _read_numbers(column, name)
        return with_labels(read) if as_labels else read
    if not as_labels and (
            kind in "mM" or isinstance(column.dtype, pd.PeriodDtype)):
        values, unit = read_times(column)
        return Column(values, unit=unit)
    return _read_objects(column, name, as_labels)


def with_labels(column: Column) -> Column:
    if column.labels is not None:
        return column
    codes, distinct = pd.factorize(column.values)
    return Column(codes, [label_of(x) for x in distinct.tolist()])


def label_of(category: object) -> str:
    if isinstance(category, bytes):
        return _decoded(category)
    # A column of integers turns to floats as soon as one is missing.
    if isinstance(category, float) and category.is_integer():
        return str(int(category))
    # What pandas.read_stata gives for .a, .b and so on, if it keeps them.
    if type(category).__name__ == "StataMissingValue":
        return ""
    text = _without_zeros(str(category))
    if text.isascii():
        return text
    try:
        return _decoded(text.encode(errors="surrogateescape"))
    except UnicodeError:
        return text.encode(errors="backslashreplace").decode()


def _decoded(text: bytes) -> str:
    """In the wrong code page labels look odd, but they still differ."""
    for encoding in ("utf-8", "cp1252"):
        try:
            return _without_zeros(text.decode(encoding))
        except UnicodeError:
            continue
    return _without_zeros(text.decode("latin-1"))


def _without_zeros(text: str) -> str:
    """The core takes text up to its first zero."""
    return text.replace("\0", "\u2400")


def _without_arrow(column: Any) -> Any:
    if not hasattr(column.dtype, "pyarrow_dtype"):
        return column
    return from_arrow(column.array.__arrow_array__())


def _read_categorical(column: Any, as_labels: bool) -> Column:
    column = getattr(column, "array", column)
    categories = column.categories
    if categories.inferred_type == "boolean" and not as_labels:
        categories = categories.astype(int)
    labels = [label_of(category) for category in categories]
    kind = "ordered" if column.ordered else "unordered"
    return Column(np.asarray(column.codes), labels, kind)


def _has_long(values: NDArray[Any]) -> bool:
    """Whether floats could take different integers for the same."""
    # Codes of that length are the rule in their column, not the exception.
    some = values[::max(1, len(values) // (50 * _PROBED_ROWS))]
    return bool(len(some) > 0 and (
        np.fmax.reduce(some) >= _EXACT or np.fmin.reduce(some) <= -_EXACT))


def _read_numbers(column: Any, name: Hashable) -> Column:
    kind = column.dtype.kind
    size = getattr(column.dtype, "subtype", column.dtype).itemsize
    if isinstance(column.dtype, np.dtype):
        values = np.ascontiguousarray(column)
    else:
        values = np.asarray(column.to_numpy(dtype=float, na_value=np.nan))
    if kind in "iu" and size == 8 and _has_long(values):
        return _read_objects(column, name, as_labels=True)
    if kind == "f" and size < 8:
        return Column(_as_printed(values, f"f{size}"), is_single=True)
    in_place = values.dtype in (np.int8, np.int64) or (
        values.dtype == np.int32 and values.min(initial=0) > -2**31)
    if not in_place:
        small = values.dtype.kind != "f" and size < 4
        values = values.astype(np.int32 if small else np.float64, copy=False)
    return Column(values, level="nominal" if kind == "b" else None)


def _as_printed(values: NDArray[Any], dtype: str) -> NDArray[Any]:
    """Codes such as 0.1 in single precision, as the same in double."""
    first = pd.unique(values[:_PROBED_ROWS].astype(float))
    if len(first) > 100 or not (np.floor(first) < first).any():
        return values.astype(float)
    codes, distinct = pd.factorize(values.astype(float))
    printed = distinct.astype(dtype).astype(str).astype(float)
    return np.asarray(np.take(np.append(printed, np.nan), codes))


def _read_objects(column: Any, name: Hashable, as_labels: bool) -> Column:
    # Text that Arrow holds for pandas is counted without an object per cell.
    is_text = isinstance(column.dtype, pd.StringDtype)
    try:
        codes, distinct = pd.factorize(
            column if is_text else np.asarray(column, dtype=object))
    except TypeError as error:
        raise TypeError(
            f"column '{name}': each argument must be a string or a number "
            f"({error})") from None
    distinct = np.asarray(distinct, dtype=object)
    types = set(map(type, distinct))

    def are_all(wanted: Any) -> bool:
        return all(issubclass(each, wanted) for each in types)

    # NumPy's durations count as integers.
    are_numbers = are_all(_NUMBER_TYPES) and np.timedelta64 not in types
    if not as_labels and are_numbers:
        values = distinct.astype(float)
        if are_all((float, np.floating)) or not _has_long(values):
            is_flag = bool(types) and are_all((bool, np.bool_))
            return Column(
                np.take(np.append(values, np.nan), codes),
                level="nominal" if is_flag else None)
    elif not as_labels and any(map(are_all, TIME_TYPES)):
        values, unit = read_times(distinct)
        return Column(np.take(np.append(values, np.nan), codes), unit=unit)
    labels = [label_of(category) for category in distinct]
    return Column(codes, labels, "numbers" if are_numbers else "text")


def category_index(
    values: NDArray[Any], labels: list[str | None] | None,
    reading: dict[str, Any] | None = None,
) -> Any:
    """The categories with these numbers; NaN stands for missing."""
    reading = reading or {}
    if labels is not None:
        numbers = reading.get("values", range(1, len(labels) + 1))
        known = dict(zip(numbers, labels))
        shown = [known.get(value, np.nan) for value in values.tolist()]
        return pd.Index(shown, name="category")
    if "unit" in reading:
        return time_index(values, reading["unit"]).rename("category")
    whole = bool(((values == np.floor(values)) & (abs(values) < 2**53)).all())
    return pd.Index(values.astype(int) if whole else values, name="category")
