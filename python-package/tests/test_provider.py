import os

import wynn


def test_the_suite_runs_on_the_provider_that_it_was_asked_for():
    expected = os.environ.get("WYNN_EXPECTED_PROVIDER", "mkl openblas lapack")
    assert wynn.info()["provider"] in expected.split()
