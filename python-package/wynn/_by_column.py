"""Parameters that are given for all columns, or for some in a dict."""

import difflib
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np


def nearest_hint(
    unknown: Hashable, names: Iterable[Hashable], otherwise: str
) -> str:
    """A suggestion, if some name is no more than half different."""
    known = {str(name).lower(): name for name in names}
    nearest = difflib.get_close_matches(str(unknown).lower(), known, 1, 0.5)
    return f"did you mean {known[nearest[0]]!r}?" if nearest else otherwise


def positions_of(
    chosen: Iterable[Hashable], names: Sequence[Hashable], argument: str
) -> list[int]:
    places = {name: j for j, name in enumerate(names)}
    chosen = list(chosen)
    unknown = [name for name in chosen if name not in places]
    if unknown:
        raise ValueError(
            f"{argument} names {unknown}, which the data do not have; "
            + nearest_hint(
                unknown[0], names,
                "use the column names, or positions for an array"))
    return [places[name] for name in chosen]


def split_by_name(
    setting: Any, names: Sequence[Hashable], argument: str
) -> tuple[Any, list[Any]]:
    """The entry for all columns, and each one's own or None.

    In a dict the key None holds the former.
    """
    own: list[Any] = [None] * len(names)
    if not isinstance(setting, Mapping):
        return setting, own
    entries = dict(setting)
    shared = None if None in names else entries.pop(None, None)
    for j, key in zip(positions_of(entries, names, argument), entries):
        own[j] = entries[key]
    return shared, own


def per_column(
    setting: object, names: Sequence[Hashable], argument: str
) -> list[Any]:
    """One entry per column from one for all, or from a dict by column."""
    shared, own = split_by_name(setting, names, argument)
    return [shared if entry is None else entry for entry in own]


def is_listing(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(
        value, (str, bytes)) and getattr(value, "ndim", 1) > 0


def as_list(value: Any) -> list[Any]:
    """None, one entry or several, as a list."""
    if value is None:
        return []
    if isinstance(value, np.ndarray):
        return list(value.ravel())
    return list(value) if is_listing(value) else [value]
