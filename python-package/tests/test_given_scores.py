import pickle

import numpy as np
import pandas as pd
import pytest

from wynn import NonlinearPCA

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
NOISE = np.random.default_rng(3).integers(1, 6, (60, 10))


def fit(**parameters):
    return NonlinearPCA(levels="ordinal", **parameters).fit(NOISE)


def test_the_scores_of_a_better_optimum_lead_to_it():
    best = fit(starts=30)
    assert best.loss_ < fit().loss_ - 0.01
    again = fit(init=pd.DataFrame(best.transform(NOISE)))
    assert again.loss_ == pytest.approx(best.loss_, abs=1e-5)


def test_signs_follow_the_reference_in_a_stored_fit_and_its_bootstrap():
    plain = fit()
    flipped = plain.transform(NOISE) * [-1, 1]
    signed = pickle.loads(pickle.dumps(fit(signs=flipped)))
    np.testing.assert_allclose(signed.transform(NOISE), flipped, atol=1e-12)
    np.testing.assert_allclose(signed.loadings_, plain.loadings_ * [-1, 1])
    # It refuses if its own first fit has other loadings.
    signed.bootstrap(NOISE, replicates=5)


@pytest.mark.parametrize("name", ["init", "signs"])
@pytest.mark.parametrize("scores, message", [
    ("gifi", "must be a matrix"), (np.ones(60), "must be a matrix"),
    (np.eye(59, 2), "60 rows and 2 column"), (np.eye(60, 3), "is 60 x 3"),
    (np.ones((60, 2)), "is constant"), (np.full((60, 2), np.nan), "finite")])
def test_unusable_scores_are_refused(name, scores, message):
    with pytest.raises(ValueError, match=f"{name} .*{message}"):
        fit(**{name: scores})
