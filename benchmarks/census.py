"""NonlinearPCA on a million rows, and on a CSV file above a memory cap."""

import os
import resource
import subprocess
import sys
import tempfile
import timeit

import numpy as np
import pandas as pd
from sklearn.decomposition import PCA

from wynn import NonlinearPCA

CAP_MB = 200


def items(rows, seed):
    random = np.random.default_rng(seed)
    factors = random.normal(size=(3, rows))
    return pd.DataFrame({
        f"V{j}": 1 + np.digitize(
            factors[j % 3] * j / 50 + 3 * random.random(rows),
            [0.2, 1, 2, 2.8])
        for j in range(50)})


def seconds(run, repeat=5):
    return np.median(timeit.repeat(run, number=1, repeat=repeat))


def prcomp_seconds(data):
    """R's own time for the same table, without reading it."""
    script = """
        data <- read.csv(file("stdin"), colClasses = "integer")
        cat(system.time(prcomp(data, rank. = 3, scale. = TRUE))[["elapsed"]])
    """
    return float(subprocess.check_output(
        ["Rscript", "-e", script], input=data.to_csv(index=False), text=True))


def in_memory():
    data = items(1_000_000, 1)
    print("\n### `NonlinearPCA.fit_transform`, 3 dimensions\n")
    print("| 1,000,000 x 50 as | wynn, ms | `prcomp` / wynn | `PCA` / wynn "
          "| wynn / `bincount` |\n| --- | --- | --- | --- | --- |")
    prcomp = prcomp_seconds(data)
    tally = seconds(lambda: [np.bincount(x) for _, x in data.items()])
    linear = seconds(lambda: PCA(3).fit_transform(data), 1)
    for dtype in ("int8", "int64", "float64", "category"):
        typed = data.astype(dtype)
        ours = seconds(lambda: NonlinearPCA(3).fit_transform(typed))
        print(f"| {dtype} | {1000 * ours:.0f} | {prcomp / ours:.0f} "
              f"| {linear / ours:.0f} | {ours / tally:.1f} |")


def status_mb(field):
    with open("/proc/self/status") as status:
        line = next(line for line in status if line.startswith(field))
    return int(line.split()[1]) / 1024


def read_in_chunks(path):
    """Runs in its own process, whose data may grow by the cap and no more."""
    NonlinearPCA(3).fit(items(5000, 1))
    limit = int((status_mb("VmData") + CAP_MB) * 2**20)
    resource.setrlimit(resource.RLIMIT_DATA, (limit, limit))
    start, pca = timeit.default_timer(), NonlinearPCA(3)
    for chunk in pd.read_csv(path, chunksize=50_000):
        pca.partial_fit(chunk)
    print(
        f"\nA CSV file of {os.path.getsize(path) / 2**20:.0f} MB and "
        f"{pca.counts_.rows:,} rows, by `partial_fit` with memory capped at "
        f"{CAP_MB} MB above the start:\n"
        f"{timeit.default_timer() - start:.0f} s, and a peak of "
        f"{status_mb('VmHWM'):.0f} MB for the whole process.")


def out_of_core():
    with tempfile.NamedTemporaryFile("w", suffix=".csv") as file:
        header, rows = items(50_000, 2).to_csv(index=False).split("\n", 1)
        file.writelines([header, "\n", *[rows] * 100])
        file.flush()
        subprocess.run([sys.executable, __file__, file.name], check=True)


if __name__ == "__main__":
    if len(sys.argv) > 1:
        read_in_chunks(sys.argv[1])
    else:
        in_memory()
        sys.stdout.flush()
        out_of_core()
