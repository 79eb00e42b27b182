"""The longest wait for Ctrl-C: the widest gap between two progress reports.

Each call is cancelled after some seconds. Arguments choose cases by prefix.
"""

import multiprocessing
import sys
import time
import warnings

import numpy as np
import pandas as pd

import wynn
from wynn import _native

SECONDS = 6
random = np.random.default_rng(1)


def normal(rows, columns):
    return random.normal(size=(columns, rows)).T


def items(rows, columns):
    return random.integers(5, size=(columns, rows), dtype=np.int8).T


def weights(rows, columns):
    return np.exp(normal(rows, columns))


def holes(rows, columns):
    return np.where(items(rows, columns) == 0, np.nan, normal(rows, columns))


def units(rows, columns, **options):
    data = pd.DataFrame(normal(rows, columns)).add_prefix("x")
    formula = "y ~ " + " + ".join(data)
    data["y"] = holes(rows, 1)[:, 0]
    wynn.nonresponse_weights(formula, data, **options)


def scale(data, *arguments, **options):
    wynn.NonlinearPCA(*arguments, **options).fit_transform(data)


CASES = {
    "nonlinear, 5,000,000 x 50": lambda: scale(items(5_000_000, 50)),
    "nonlinear, 3,000,000 x 3 continuous":
        lambda: scale(normal(3_000_000, 3), 1, "ordinal"),
    "nonlinear, primary ties":
        lambda: scale(items(2_000_000, 4), ties="primary"),
    "nonlinear, 100 splines":
        lambda: scale(normal(200_000, 5), degrees=3, knots=100),
    "nonlinear, 3000 x 3000": lambda: scale(items(3000, 3000)),
    "nonlinear, 300 dimensions":
        lambda: scale(items(2000, 600), 300, rotation="promax", max_iter=2),
    "counts, 100,000 x 1200":
        lambda: wynn.NonlinearPCA().partial_fit(items(100_000, 1200)),
    "selection, 600 numeric": lambda: wynn.select_variables(
        normal(2000, 600), levels="numeric"),
    "selection, 400 ordinal": lambda: wynn.select_variables(items(2000, 400)),
    "sparse, 200 x 200,000":
        lambda: wynn.OrthogonalSparsePCA(3).fit(normal(200, 200_000)),
    "sparse, 150 components":
        lambda: wynn.OrthogonalSparsePCA(150).fit(normal(500, 1500)),
    "sparse covariance, m = 3000":
        lambda: wynn.SparseEigenCovariance(2, 0).fit(normal(4000, 3000)),
    "low rank, 20,000 x 2000":
        lambda: wynn.WeightedPCA(10).fit(holes(20_000, 2000)),
    "low rank, rank 400": lambda: wynn.WeightedPCA(400).fit(holes(3000, 1000)),
    "majorization, 8000 x 2000":
        lambda: wynn.wpca(normal(8000, 2000), weights(8000, 2000), 5, "row"),
    "bound, 8000 x 2000": lambda: wynn.mbound(weights(8000, 2000)),
    "nonresponse, 4,000,000 units": lambda: units(4_000_000, 3, groups=1),
    "nonresponse, mixture": lambda: units(1_000_000, 20),
    "Bartlett, 100,000 x 200": lambda: wynn.bartlett_deviance(
        normal(100_000, 200), 8 + items(100_000, 1)[:, 0], [20] * 100_000),
}


def longest_gap(case):
    call, gaps = _native.call, []

    def watched(function, arguments, names=None, listener=None):
        times = [time.perf_counter()]

        def note(*_):
            times.append(time.perf_counter())
            if times[-1] > times[0] + SECONDS:
                raise KeyboardInterrupt

        try:
            return call(function, arguments, names, note)
        finally:
            gaps.extend(np.diff([*times, time.perf_counter()]))

    _native.call = watched
    warnings.simplefilter("ignore")
    try:
        CASES[case]()
    except KeyboardInterrupt:
        pass
    return max(gaps)


if __name__ == "__main__":
    print("| case | longest wait, s |\n| --- | --- |")
    for case in CASES:
        if case.startswith(tuple(sys.argv[1:] or [""])):
            with multiprocessing.get_context("fork").Pool(1) as pool:
                gap = pool.apply_async(longest_gap, [case]).get(120)
            print(f"| {case} | {gap:.2f} |", flush=True)
