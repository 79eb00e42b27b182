import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.datasets import load_wine
from sklearn.exceptions import ConvergenceWarning
from sklearn.linear_model import LinearRegression
from sklearn.pipeline import make_pipeline
from sklearn.utils import estimator_checks

from wynn import PCAImputer

WINE = load_wine(as_frame=True).data
HOLES = np.random.default_rng(1).random(WINE.shape) < 0.15
GAPS = WINE.mask(HOLES)


def error(completed, rows=slice(None)):
    scaled = (np.asarray(completed) - WINE[rows]) / WINE.std()
    return np.sqrt(np.mean(scaled.to_numpy()[HOLES[rows]] ** 2))


@estimator_checks.parametrize_with_checks([PCAImputer()])
def test_scikit_learns_checks(estimator, check):
    check(estimator)


def test_a_real_table_is_completed_about_as_well_as_reported():
    imputer = PCAImputer()
    completed = imputer.fit_transform(GAPS)
    assert_array_equal(completed[~HOLES], WINE.to_numpy()[~HOLES])
    assert error(completed) < 0.76 * error(GAPS.fillna(GAPS.mean()))
    assert imputer.error_ == pytest.approx(error(completed), rel=0.1)
    assert_allclose(imputer.scale_, GAPS.std())
    assert_allclose((imputer.mean_ - completed.mean(0)) / imputer.scale_, 0,
                    atol=0.01)
    assert_allclose(imputer.transform(GAPS), completed)


def test_imputations_equal_their_shrunken_reconstruction():
    imputer = PCAImputer().fit(GAPS[::2])
    z = (imputer.transform(GAPS) - imputer.mean_) / imputer.scale_
    axes = imputer.components_
    assert_allclose(axes @ axes.T, np.eye(imputer.n_components_), atol=1e-10)
    rebuilt = z @ axes.T * imputer.shrinkage_ @ axes
    assert_allclose(rebuilt[HOLES], z[HOLES], atol=1e-9)


def test_new_rows_are_matched_by_name_and_keep_their_labels():
    imputer = PCAImputer().set_output(transform="pandas").fit(GAPS[::2])
    new = slice(1, None, 2)
    completed = pickle.loads(pickle.dumps(imputer)).transform(
        GAPS[new].iloc[:, ::-1])
    pd.testing.assert_index_equal(completed.columns, WINE.columns)
    pd.testing.assert_index_equal(completed.index, WINE.index[new])
    means = GAPS[new].fillna(GAPS[::2].mean())
    assert error(completed, new) < 0.8 * error(means, new)


def test_it_serves_in_a_pipeline():
    steps = make_pipeline(PCAImputer(), LinearRegression())
    X, y = GAPS.drop(columns="flavanoids"), WINE["flavanoids"]
    assert steps.fit(X[::2], y[::2]).score(X[1::2], y[1::2]) > 0.7


def test_troubles_are_named():
    with pytest.raises(ValueError, match=r"no observed value in \['ash'\]"):
        PCAImputer().fit(GAPS.assign(ash=np.nan))
    with pytest.raises(ValueError, match="infinite value in row 1, column 3"):
        PCAImputer().fit(GAPS.assign(ash=np.inf))
    with pytest.warns(ConvergenceWarning, match="max_iter=1"):
        assert not PCAImputer(max_iter=1).fit(GAPS).converged_
    imputer = PCAImputer().fit(GAPS)
    with pytest.warns(UserWarning, match="1 row.*no observed cell"):
        assert_allclose(imputer.transform(GAPS[:1] * np.nan)[0], imputer.mean_)
