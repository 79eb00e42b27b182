"""Arrow and Polars tables and columns, as pandas's. Neither is required."""

import sys
from typing import Any

import numpy as np
import pandas as pd

_EXACT = 2**53


def _is_from(module: str, X: Any, *classes: str) -> bool:
    # Whoever holds such an object has imported its module.
    found = sys.modules.get(module)
    return found is not None and isinstance(
        X, tuple(getattr(found, name) for name in classes))


def from_foreign(X: Any) -> Any:
    """A DataFrame or a Series if X is a table or a column; else X itself."""
    if _is_from("polars", X, "LazyFrame"):
        raise ValueError("this needs the rows; call collect() on X first")
    if _is_from("pyarrow.dataset", X, "Dataset", "Scanner"):
        raise ValueError("this needs the rows; call to_table() on X first")
    if _is_from("polars", X, "DataFrame"):
        return _frame(X.columns, [_from_polars(x) for x in X.get_columns()])
    if _is_from("polars", X, "Series"):
        return _from_polars(X).rename(X.name or None)
    if _is_from("pyarrow", X, "Table", "RecordBatch"):
        return _from_arrow_table(X)
    if _is_from("pyarrow", X, "Array", "ChunkedArray"):
        return from_arrow(X)
    if hasattr(X, "to_pandas"):
        return X.to_pandas()
    if hasattr(X, "__arrow_c_stream__") and not isinstance(X, pd.Series):
        return _from_arrow_table(_read_stream(X))
    return X


def _frame(names: list[str], columns: list[pd.Series]) -> pd.DataFrame:
    """The columns stay where they are, and names may repeat."""
    frame = pd.DataFrame(dict(enumerate(columns)), copy=False)
    frame.columns = pd.Index(names)
    return frame


def _read_stream(X: Any) -> Any:
    try:
        import pyarrow
    except ImportError:
        raise ValueError(
            f"reading a {type(X).__name__} needs pyarrow; install it, or give "
            "a pandas DataFrame") from None
    return pyarrow.RecordBatchReader.from_stream(X).read_all()


def _from_arrow_table(table: Any) -> pd.DataFrame:
    # One that came from pandas says which columns were its index.
    if table.schema.pandas_metadata:
        return table.to_pandas(split_blocks=True)
    return _frame(table.schema.names, [from_arrow(x) for x in table.columns])


def from_arrow(cells: Any) -> pd.Series:
    """Numbers and codes stay in place if no cell is missing."""
    import pyarrow

    if pyarrow.types.is_dictionary(cells.type):
        return _from_dictionary(getattr(cells, "chunks", [cells]), cells.type)
    column = cells.to_pandas()
    if pyarrow.types.is_integer(cells.type) and _was_rounded(column):
        return cells.to_pandas(integer_object_nulls=True)
    return column


def _from_dictionary(chunks: list[Any], kind: Any) -> pd.Series:
    """Arrow lets labels repeat, be null, and differ between chunks."""
    import pyarrow

    every_label = pyarrow.chunked_array(
        [chunk.dictionary for chunk in chunks], kind.value_type)
    places, labels = pd.factorize(from_arrow(every_label))
    parts, start = [], 0
    for chunk in chunks:
        own = places[start:start + len(chunk.dictionary)]
        start += len(own)
        codes = chunk.indices
        if codes.null_count:
            is_signed = pyarrow.types.is_signed_integer(codes.type)
            codes = (codes if is_signed else codes.cast("int64")).fill_null(-1)
        codes = codes.to_numpy()
        is_in_place = np.array_equal(own, np.arange(len(own)))
        parts.append(codes if is_in_place else np.append(own, -1)[codes])
    codes = parts[0] if len(parts) == 1 else np.concatenate(
        [np.empty(0, np.int8), *parts])
    return pd.Series(
        pd.Categorical.from_codes(codes, labels, kind.ordered), copy=False)


def _was_rounded(integers: Any) -> bool:
    """Integers with a missing cell become floats, which may lose digits."""
    cells = np.asarray(integers)
    return cells.dtype.kind == "f" and bool((np.abs(cells) >= _EXACT).any())


def _from_polars(column: Any) -> pd.Series:
    """Polars's own to_pandas would need pyarrow."""
    polars, kind = sys.modules["polars"], column.dtype
    if kind == polars.Enum:
        codes = column.to_physical().cast(polars.Int32).fill_null(-1)
        return pd.Series(pd.Categorical.from_codes(
            codes.to_numpy(), kind.categories.to_list(), ordered=True))
    if kind == polars.Categorical:
        return pd.Series(pd.Categorical(column.to_numpy()))
    # pandas would turn NumPy's dates into times.
    if kind == polars.Date or kind.is_nested():
        return pd.Series(column.to_list(), dtype=object)
    cells = column.to_numpy()
    if kind.is_integer() and _was_rounded(cells):
        return pd.Series(column.to_list(), dtype=object)
    if kind.is_integer() and cells.dtype.kind == "f":
        cells = cells.astype(float, copy=False)
    return pd.Series(cells, copy=False)
