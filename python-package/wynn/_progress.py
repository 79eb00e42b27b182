"""Progress reports and Ctrl-C during a call into the core."""

import ctypes
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType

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

    ctypes drops an exception raised as a callback starts, which is where
    Ctrl-C would land. So the signal is noted and its handler run later.
    """
    handler = signal.getsignal(signal.SIGINT)
    is_main = threading.current_thread() is threading.main_thread()
    pending: list[FrameType | None] = []
    errors: list[BaseException] = []

    def deliver() -> None:
        while pending and callable(handler):
            handler(signal.SIGINT, pending.pop())

    def report(_: int, stage: bytes, done: int, total: int) -> int:
        try:
            deliver()
            if listener:
                listener(stage.decode(), done, total)
        except BaseException as error:
            errors.append(error)
        return len(errors)

    defers = is_main and callable(handler)
    if defers:
        signal.signal(signal.SIGINT, lambda _, frame: pending.append(frame))
    try:
        yield Progress(Callback(report), None)
    finally:
        if defers:
            signal.signal(signal.SIGINT, handler)
    if errors:
        raise errors[0]
    deliver()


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
