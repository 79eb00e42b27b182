"""Converts between Python objects and the values of wynn.h."""

import ctypes
import numbers
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
NUMBER, TEXT, VECTOR, MATRIX, INTEGERS, LIST, OUTPUT, COMPLEX = range(1, 9)
INTEGER_KINDS = {"int8": 9, "int32": INTEGERS, "int64": 10}
CODE_KINDS = {"int8": 9, "int16": 11, "int32": INTEGERS}


class Value(ctypes.Structure):
    _fields_ = [
        ("name", ctypes.c_char_p),
        ("kind", ctypes.c_int64),
        ("rows", ctypes.c_int64),
        ("columns", ctypes.c_int64),
        ("data", ctypes.c_void_p),
        ("number", ctypes.c_double),
    ]


@dataclass
class Output:
    """A matrix for the core to fill."""

    array: Floats

    @classmethod
    def of_shape(cls, rows: int, columns: int) -> "Output":
        return cls(np.empty((rows, columns), order="F"))


@dataclass
class CodedCells:
    """A column that the core looks up as it reads. Code -1 is missing."""

    codes: NDArray[Any]
    values: Floats

    def __len__(self) -> int:
        return len(self.codes)


def to_arguments(
    arguments: Mapping[str, object], names: Mapping[str, str],
    keep: list[object],
) -> Value:
    """A call's arguments, with the `names` that messages give them."""
    given: dict[str, object] = {**arguments}
    given["argument_names"] = dict(names)
    return _list_value(b"", [
        to_value(key, content, keep, names.get(key))
        for key, content in given.items()], keep)


def to_value(
    name: str, content: object, keep: list[object], shown: str | None = None,
) -> Value:
    """A view of `content`, valid while it and `keep` live."""
    key = name.encode(errors="replace")
    keep.append(key)
    if isinstance(content, (numbers.Real, np.bool_)):
        return Value(key, NUMBER, number=float(content))
    if isinstance(content, str):
        text = ctypes.create_string_buffer(content.encode())
        keep.append(text)
        return Value(key, TEXT, data=ctypes.addressof(text))
    if isinstance(content, Output):
        array = content.array
        return Value(key, OUTPUT, *array.shape, array.ctypes.data)
    if isinstance(content, np.ndarray):
        return _array_value(key, content, keep)
    if isinstance(content, CodedCells):
        return _coded_value(key, content, keep)
    if isinstance(content, list) and len(content) > 20 and all(
            isinstance(entry, str) for entry in content):
        return _texts_value(key, content, keep)
    if isinstance(content, dict):
        entries = [to_value(k, v, keep) for k, v in content.items()]
    elif isinstance(content, list):
        entries = [to_value(name, entry, keep, shown) for entry in content]
    else:
        raise TypeError(
            f"{shown or name} cannot be {content!r}; "
            "give a number or a string")
    return _list_value(key, entries, keep)


def _list_value(key: bytes, entries: list[Value], keep: list[object]) -> Value:
    values = (Value * len(entries))(*entries)
    keep.append(values)
    return Value(key, LIST, len(entries), 1, ctypes.addressof(values))


def _coded_value(key: bytes, cells: CodedCells, keep: list[object]) -> Value:
    dtype = cells.codes.dtype.name
    dtype = dtype if dtype in CODE_KINDS else "int32"
    codes = np.require(cells.codes, dtype, ["F", "A"])
    keep.append(codes)
    return _list_value(key, [
        Value(b"codes", CODE_KINDS[dtype], len(codes), 1, codes.ctypes.data),
        to_value("values", cells.values, keep)], keep)


def _texts_value(key: bytes, texts: list[str], keep: list[object]) -> Value:
    """Many texts in one buffer, since a column may have a million labels."""
    encoded = [text.encode() for text in texts]
    buffer = np.frombuffer(b"\0".join([*encoded, b""]), np.uint8)
    sizes = np.fromiter(map(len, encoded), np.int64) + 1
    entries = np.zeros((len(texts), len(Value._fields_)), np.int64)
    entries[:, Value.kind.offset // 8] = TEXT
    entries[:, Value.data.offset // 8] = (
        buffer.ctypes.data + sizes.cumsum() - sizes)
    keep += [buffer, entries]
    return Value(key, LIST, len(texts), 1, entries.ctypes.data)


def _array_value(key: bytes, array: NDArray[Any], keep: list[object]) -> Value:
    if array.ndim == 1 and array.dtype.name in INTEGER_KINDS:
        kind, dtype = INTEGER_KINDS[array.dtype.name], array.dtype.name
    elif np.iscomplexobj(array):
        kind, dtype = COMPLEX, "complex128"
    else:
        kind, dtype = VECTOR if array.ndim == 1 else MATRIX, "float64"
    array = np.require(array, dtype, ["F", "A"])
    keep.append(array)
    columns = array.shape[1] if array.ndim > 1 else 1
    return Value(key, kind, len(array), columns, array.ctypes.data)


def from_value(value: Value) -> Any:
    """A copy of a result in Python's own memory."""
    if value.kind == NUMBER:
        return value.number
    if value.kind == TEXT:
        return ctypes.string_at(value.data).decode()
    if value.kind == LIST:
        entries = (Value * value.rows).from_address(value.data)
        if value.rows and entries[0].name:
            return {e.name.decode(): from_value(e) for e in entries}
        return [from_value(entry) for entry in entries]
    shape = value.rows if value.kind == VECTOR else (value.rows, value.columns)
    array = np.empty(shape, complex if value.kind == COMPLEX else float, "F")
    ctypes.memmove(array.ctypes.data, value.data, array.nbytes)
    return array
