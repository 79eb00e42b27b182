"""The core reads the codes of a categorical in place."""

import tracemalloc

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

import wynn


@pytest.mark.parametrize("count", [5, 15, 16, 127, 300])
@pytest.mark.parametrize("step", [1, -3, 0.25])
@pytest.mark.parametrize("missing", ["mean", "listwise"])
@pytest.mark.filterwarnings("ignore:.*(missing in every|look like codes)")
def test_a_categorical_gives_the_fit_of_its_numbers(count, step, missing):
    random = np.random.default_rng(count)
    codes = random.integers(-1, count - 1, (3, 1037))
    codes[1] = np.maximum(codes[0], codes[1])
    # The last category is unused.
    values = 7 + step * np.arange(count)
    typed = pd.DataFrame({
        j: pd.Categorical.from_codes(x, values) for j, x in enumerate(codes)})
    plain = pd.DataFrame(np.append(values, np.nan)[codes.T])
    found, expected = (
        wynn.NonlinearPCA(1, "numeric", missing=missing, na_values=7).fit(x)
        for x in (typed, plain))
    assert_array_equal(found.loadings_, expected.loadings_)
    assert_array_equal(found.transform(typed), expected.transform(plain))
    counted = wynn.NonlinearPCA(1, "numeric", missing=missing, na_values=7)
    assert counted.partial_fit(typed).loss_ == pytest.approx(expected.loss_)


def test_no_column_is_copied():
    rows, random = 200_000, np.random.default_rng(1)
    frame = pd.DataFrame({
        j: pd.Categorical.from_codes(
            random.integers(-1, 3, rows), ["low", "high", "mid", "unused"])
        for j in range(20)})
    pca = wynn.NonlinearPCA(1, missing="mean", order=["low", "mid", "high"])
    pca.fit(frame[:100])
    tracemalloc.start()
    pca.fit(frame)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 5 * rows
