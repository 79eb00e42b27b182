"""Dates, times and durations as numbers with a unit, the same as in R."""

import datetime
from collections.abc import Hashable
from typing import Any

import numpy as np
import pandas as pd

from ._values import Floats

# Each entry has the types that may share a column.
TIME_TYPES = (
    (datetime.date, np.datetime64), (datetime.timedelta, np.timedelta64),
    (datetime.time,), (pd.Period,))
# Days or seconds since 1970, or a duration in seconds.
_SECONDS = {"dates": 86400, "times": 1}


def read_times(column: Any) -> tuple[Floats, str]:
    """The numbers and their unit. Objects must not be missing."""
    if column.dtype == object:
        column = _typed(column)
    if isinstance(column.dtype, pd.PeriodDtype):
        column = pd.PeriodIndex(column).start_time
    if isinstance(column.dtype, pd.DatetimeTZDtype):
        column = pd.DatetimeIndex(column).tz_convert(None)
    cells = np.asarray(column)
    if cells.dtype.kind == "m":
        return cells / np.timedelta64(1, "s"), "secs"
    if np.datetime_data(cells.dtype)[0] in ("Y", "M", "W", "D"):
        days = cells.astype("M8[D]") - np.datetime64(0, "D")
        return days / np.timedelta64(1, "D"), "dates"
    return (cells - np.datetime64(0, "s")) / np.timedelta64(1, "s"), "times"


def _typed(objects: Any) -> Any:
    first = objects[0]
    if isinstance(first, datetime.time):
        return pd.to_timedelta([
            datetime.timedelta(
                hours=x.hour, minutes=x.minute, seconds=x.second,
                microseconds=x.microsecond) for x in objects])
    if isinstance(first, TIME_TYPES[1]):
        return pd.to_timedelta(objects)
    if isinstance(first, pd.Period):
        return pd.PeriodIndex(objects)
    if all(type(x) is datetime.date for x in objects):
        return objects.astype("M8[D]")
    return pd.to_datetime(objects, utc=True)


def in_unit(
    values: Floats, unit: str | None, wanted: str | None, name: Hashable
) -> Floats:
    """Plain numbers are taken to be in the fit's unit already."""
    if unit is None or unit == wanted:
        return values
    if unit in _SECONDS and wanted in _SECONDS:
        return values * _SECONDS[unit] / _SECONDS[str(wanted)]
    raise ValueError(
        f"column '{name}' holds {unit} but held {wanted or 'plain numbers'} "
        "before; give it one type")


def time_index(values: Floats, unit: str) -> Any:
    """The times that these numbers stand for."""
    micros = np.round(values * _SECONDS.get(unit, 1) * 1e6)
    cells = micros.astype("M8[us]" if unit in _SECONDS else "m8[us]")
    try:
        return pd.Index(cells)
    except (OverflowError, ValueError):
        # Before pandas 2, an index ends with the year 2262.
        return pd.Index(cells.astype(object), dtype=object)
