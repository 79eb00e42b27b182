"""stored/ has a file for each format, which must never be written again.

It maps each kind in solvers.py to a fit and the answer that it gave.
"""

import pickle
from pathlib import Path

from numpy.testing import assert_allclose
from solvers import GAPS, SOLVERS


def test_fits_stored_by_every_release_open_whole_and_predict():
    paths = list(Path(__file__).with_name("stored").iterdir())
    assert paths
    for path in paths:
        for kind, (fit, expected) in pickle.loads(path.read_bytes()).items():
            solve, use = SOLVERS[kind]
            assert_allclose(use(fit), expected, atol=1e-6)
            fresh = solve()
            public = {name for name in dir(fresh) if name[0] != "_"}
            assert all(
                hasattr(fit, name) for name in public if hasattr(fresh, name))
            assert set(vars(fit)) <= set(dir(fresh))


def test_imputers_stored_by_every_release_complete_new_rows():
    paths = list(Path(__file__).with_name("stored-imputation").iterdir())
    assert paths
    for path in paths:
        imputer, expected = pickle.loads(path.read_bytes())
        assert_allclose(imputer.transform(GAPS[:8].fillna(99)), expected)
