import numpy as np
import pandas as pd
import pytest

import wynn
from wynn import _native

RANDOM = np.random.default_rng(0)
X = RANDOM.normal(size=(60, 1)) + RANDOM.normal(size=(60, 4))
SAMPLE = pd.DataFrame({"x": X[:, 0], "y": np.where(X[:, 1] > 1, np.nan, 1.0)})
SAMPLE["y"] *= X[:, 2]


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("run", [
    lambda **seed: wynn.NonlinearPCA(**seed).fit(X),
    lambda **seed: wynn.WeightedPCA(**seed).fit(X),
    lambda **seed: wynn.PCAImputer(**seed).fit(X),
    lambda **seed: wynn.OrthogonalSparsePCA(**seed).fit(X),
    lambda **seed: wynn.choose_ndim(X, replicates=19, **seed),
    lambda **seed: wynn.nonresponse_weights("y ~ x", SAMPLE, **seed),
    lambda **seed: wynn.bartlett_deviance(
        np.column_stack([np.ones(8), X[:8, 0]]), [3, 5, 2, 7, 4, 6, 5, 1],
        [10] * 8, **seed),
])
def test_random_state_reaches_the_core_as_its_seed(run, monkeypatch):
    seeds, call = [], _native.call

    def listen(function, arguments, *others):
        seeds.extend([arguments["seed"]] if "seed" in arguments else [])
        return call(function, arguments, *others)

    monkeypatch.setattr(_native, "call", listen)
    run(seed=3)
    run(seed=3, random_state=7)
    run(random_state=np.random.RandomState(0))
    assert seeds == [3, 7, np.random.RandomState(0).randint(2**31 - 1)]
