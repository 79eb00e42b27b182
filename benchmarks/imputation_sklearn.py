"""PCAImputer against IterativeImputer, on real tables with cells taken out."""

import time
import warnings

import numpy as np
from sklearn import datasets
from sklearn.experimental import enable_iterative_imputer  # noqa: F401
from sklearn.impute import IterativeImputer

from wynn import PCAImputer

TABLES = {
    "iris": datasets.load_iris().data,
    "wine": datasets.load_wine().data,
    "diabetes": datasets.load_diabetes().data,
    "breast cancer": datasets.load_breast_cancer().data,
    "digits": datasets.load_digits().data[:600],
}


def at_random(shape, rng):
    return rng.random(shape) < 0.2


def in_blocks(shape, rng):
    """Twice, a quarter of the rows lose three tenths of the columns."""
    n, m = shape
    holes = np.zeros(shape, bool)
    for _ in range(2):
        rows, columns = rng.permutation(n), rng.permutation(m)
        holes[np.ix_(rows[:n // 4], columns[:round(0.3 * m)])] = True
    return holes


def trial(imputer, table, holes):
    """The mean squared error, and the seconds."""
    start = time.perf_counter()
    completed = imputer.fit_transform(np.where(holes, np.nan, table))
    seconds = time.perf_counter() - start
    return np.mean((completed - table)[holes] ** 2), seconds


def compare(table):
    # IterativeImputer does better on standardised columns.
    table = table[:, (table != table[0]).mean(axis=0) > 0.05]
    table = (table - table.mean(axis=0)) / table.std(axis=0)
    seeds = range(2 if table.size > 5000 else 5)
    results = np.array([
        [[trial(kind(), table,
                pattern(table.shape, np.random.default_rng(seed)))
          for kind in (PCAImputer, IterativeImputer)] for seed in seeds]
        for pattern in (at_random, in_blocks)
    ]).mean(axis=1)
    errors = [f"{a:.3f} / {b:.3f}" for a, b in np.sqrt(results[:, :, 0])]
    ours, peer = results[:, :, 1].mean(axis=0)
    return [" x ".join(map(str, table.shape)), *errors, f"{1000 * ours:.1f}",
            f"{peer / ours:.0f}"]


warnings.simplefilter("ignore")
PCAImputer().fit(TABLES["iris"])
print("### Held-out error, wynn / `IterativeImputer`\n")
print("| table | size | 20% at random | blocks | wynn, ms | times sooner |")
print("| --- | --- | --- | --- | --- | --- |")
for name, table in TABLES.items():
    print("|", " | ".join([name, *compare(table)]), "|")
