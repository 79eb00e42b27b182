"""The one entry into libwynn from Python."""

import ctypes
from collections.abc import Mapping
from typing import Any

from ._library import load_library
from ._progress import Listener, watching
from ._values import Value, from_value, to_arguments

_ERRORS = {1: ValueError, 2: MemoryError}


def call(
    function: str,
    arguments: Mapping[str, object],
    names: Mapping[str, str] | None = None,
    listener: Listener | None = None,
) -> Any:
    """Calls a function of wynn.h, leaving out the arguments that are None.

    `names` maps the core's argument names to those the user knows.
    """
    library, result = load_library(), ctypes.POINTER(Value)()
    keep: list[object] = []
    given = {k: v for k, v in arguments.items() if v is not None}
    values = to_arguments(given, names or {}, keep)
    try:
        with watching(listener) as progress:
            status = getattr(library, function)(
                ctypes.c_void_p(values.data), ctypes.c_int64(values.rows),
                ctypes.byref(progress), ctypes.byref(result),
            )
        if status != 0:
            message = library.wynn_last_error().decode()
            raise _ERRORS.get(status, RuntimeError)(message)
        return from_value(result.contents)
    finally:
        library.wynn_free(result)


def info() -> dict[str, str | int]:
    """What is running.

    Returns
    -------
    dict
        ``version``; ``provider`` ("mkl", "accelerate", "openblas", "lapack"
        or "managed") and ``provider_details``; ``core`` ("avx512", "avx2" or
        "baseline") and its ``simd_lanes``; and the default number of
        ``threads``.
    """
    return {
        name: value if isinstance(value, str) else int(value)
        for name, value in call("wynn_info", {}).items()
    }
