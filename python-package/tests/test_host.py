import multiprocessing
import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from importlib import metadata

import pytest
from solvers import SOLVERS, answer

import wynn
from wynn._progress import watching


@pytest.fixture(scope="module")
def expected():
    return [answer(kind) for kind in SOLVERS]


def test_every_solver_works_from_several_threads(expected):
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(answer, [*SOLVERS] * 4)) == expected * 4


def test_every_solver_works_in_forked_workers_after_the_parent(expected):
    context = multiprocessing.get_context("fork")
    with context.Pool(2, maxtasksperchild=1) as pool:
        found = pool.map_async(answer, [*SOLVERS] * 20, chunksize=1)
        assert found.get(600) == expected * 20


def test_an_interrupt_stops_the_core_and_the_next_call_works(bfi):
    pca = wynn.NonlinearPCA().fit(bfi)
    # A shell that runs the tests in the background has them ignore SIGINT.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        pca.bootstrap(bfi, replicates=200_000)
    assert signal.signal(signal.SIGINT, before) is signal.default_int_handler
    assert wynn.NonlinearPCA().fit(bfi).loss_ == pca.loss_


def test_a_call_leaves_the_handlers_that_c_code_installed():
    """Polars installs one as faulthandler does, behind Python's back."""
    script = """if True:
        import faulthandler, signal, wynn
        signal.signal(signal.SIGINT, lambda *_: print("Python's handler"))
        faulthandler.register(signal.SIGINT, chain=True)
        wynn.mbound([[1, 2], [3, 4]])
        signal.raise_signal(signal.SIGINT)"""
    run = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True)
    assert "most recent call first" in run.stderr
    assert run.stdout == "Python's handler\n"


@pytest.mark.parametrize("name", ["SIGTERM", "SIGALRM", "SIGUSR1"])
def test_what_any_signals_handler_raises_stops_the_core(bfi, name):
    def time_out(*_):
        raise TimeoutError(name)

    pca, number = wynn.NonlinearPCA().fit(bfi), getattr(signal, name)
    hook, before = sys.unraisablehook, signal.signal(number, time_out)
    threading.Timer(0.2, os.kill, [os.getpid(), number]).start()
    with pytest.raises(TimeoutError, match=name):
        pca.bootstrap(bfi, replicates=200_000)
    assert signal.signal(number, before) is time_out
    assert sys.unraisablehook is hook


def test_unraisable_errors_of_others_still_reach_the_hook(monkeypatch):
    class Faulty:
        def __del__(self):
            raise KeyError("in __del__")

    seen = []
    monkeypatch.setattr(sys, "unraisablehook", seen.append)
    with watching(None):
        Faulty()
    assert [entry.exc_type for entry in seen] == [KeyError]


def test_a_bad_blas_is_a_clear_error():
    run = subprocess.run(
        [sys.executable, "-c", "import wynn; wynn.mbound([[1, 2], [3, 4]])"],
        env={**os.environ, "WYNN_BLAS": "/none.so"}, capture_output=True)
    assert b"RuntimeError: WYNN_BLAS is '/none.so', but" in run.stderr


def test_info_names_what_is_running():
    assert wynn.info()["version"] == metadata.version("wynn")
    assert wynn.info()["provider"] in ("mkl", "openblas", "lapack")
