"""The part of Polars that wynn uses, for machines without it.

It shows that wynn's side works if Polars behaves as it is documented to.
"""

import datetime

import numpy as np


class DataType:
    def __eq__(self, other):
        return type(self) is other

    def is_integer(self):
        return isinstance(self, (Int32, Int64))

    def is_nested(self):
        return False


class Int32(DataType):
    pass


class Int64(DataType):
    pass


class Date(DataType):
    pass


class Categorical(DataType):
    pass


class Enum(DataType):
    def __init__(self, categories):
        self.categories = Series("category", categories)


class Series:
    def __init__(self, name, values, dtype=None):
        self.name, self._cells = name, list(values)
        self._type = type(next(x for x in values if x is not None))
        dtype = dtype or {int: Int64, datetime.date: Date}.get(
            self._type, DataType)
        self.dtype = dtype() if isinstance(dtype, type) else dtype

    def to_list(self):
        return list(self._cells)

    def to_numpy(self):
        is_whole = None not in self._cells
        cells = np.array(self._cells, {
            int: int if is_whole else float, float: float,
            bool: bool if is_whole else object, datetime.date: "M8[D]",
            datetime.datetime: "M8[us]", datetime.timedelta: "m8[us]",
        }.get(self._type, object))
        cells.flags.writeable = False
        return cells

    def to_physical(self):
        places = {x: k for k, x in enumerate(self.dtype.categories.to_list())}
        return Series(self.name, [places.get(x) for x in self._cells])

    def cast(self, dtype):
        return Series(self.name, self._cells, dtype)

    def fill_null(self, value):
        cells = [value if x is None else x for x in self._cells]
        return Series(self.name, cells, self.dtype)


class LazyFrame:
    pass


class DataFrame:
    def __init__(self, data):
        self.columns = list(data)
        self._columns = [
            x if isinstance(x, Series) else Series(name, x)
            for name, x in data.items()]

    def __getitem__(self, name):
        return self._columns[self.columns.index(name)]

    def get_columns(self):
        return list(self._columns)

    def lazy(self):
        return LazyFrame()
