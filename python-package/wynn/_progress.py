"""Progress reports and Ctrl-C during a call into the core."""

import ctypes
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

Listener = Callable[[str, int, int], None]

Callback = ctypes.CFUNCTYPE(
    ctypes.c_int, ctypes.c_void_p, ctypes.c_char_p, ctypes.c_int64,
    ctypes.c_int64,
)


class Progress(ctypes.Structure):
    _fields_ = [("callback", Callback), ("context", ctypes.c_void_p)]


@contextmanager
def watching(listener: Listener | None) -> Iterator[Progress]:
    """A callback that cancels on any exception, which is raised afterwards.

    Python runs the handler of a signal as the callback starts, before its
    `try`, and ctypes hands what that raises to sys.unraisablehook. So it is
    collected there, and no handler of the host's needs to be replaced.
    """
    hook = sys.unraisablehook
    is_main = threading.current_thread() is threading.main_thread()
    dropped: list[Any] = []
    errors: list[BaseException] = []

    def sort_dropped() -> None:
        while dropped:
            entry = dropped.pop(0)
            trace = entry.exc_traceback
            if trace and trace.tb_frame.f_code is report.__code__:
                errors.append(entry.exc_value)
            else:
                hook(entry)

    def report(_: int, stage: bytes, done: int, total: int) -> int:
        try:
            sort_dropped()
            if listener and not errors:
                listener(stage.decode(), done, total)
        except BaseException as error:
            errors.append(error)
        return len(errors)

    # A hook written in Python could itself be cut short by a second signal.
    collect = dropped.append
    try:
        if is_main:
            sys.unraisablehook = collect
        yield Progress(Callback(report), None)
    finally:
        if sys.unraisablehook is collect:
            sys.unraisablehook = hook
        sort_dropped()
    if errors:
        raise errors[0]


@contextmanager
def progress_bar(stage: str, shown: bool) -> Iterator[Listener | None]:
    """A listener that draws one stage as a bar on standard error."""

    def draw(current: str, done: int, total: int) -> None:
        if current == stage:
            bar = "=" * (40 * done // total)
            sys.stderr.write(f"\r{stage} [{bar:40}] {done / total:4.0%}")
            sys.stderr.flush()

    if not shown:
        yield None
        return
    try:
        yield draw
        draw(stage, 1, 1)
    finally:
        sys.stderr.write("\n")
