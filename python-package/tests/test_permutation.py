import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal

import wynn
from wynn import NonlinearPCA


def simulated(factors, rows=250, columns=9):
    random = np.random.default_rng(10 + factors)
    common = random.normal(size=(rows, factors or columns))
    latent = common[:, np.arange(columns) % common.shape[1]]
    latent += random.normal(size=latent.shape)
    return pd.DataFrame(np.digitize(latent, [-1.8, -0.7, 0.7, 1.8]))


def choose(X, **options):
    return wynn.choose_ndim(X, replicates=39, **options)


@pytest.mark.parametrize("factors", [0, 1, 3])
def test_the_number_of_factors_is_found(factors):
    choice = choose(simulated(factors))
    assert choice.n_components == choice.ndim == factors
    assert choice.table["kept"].tolist() == [True] * factors + [False]
    assert f"Keep {factors} component" in repr(choice)


@pytest.mark.parametrize("levels", ["ordinal", "multiple_nominal"])
def test_the_table_has_the_last_eigenvalue_of_each_fit(levels):
    X = simulated(2)
    table = choose(X, levels=levels).table
    fits = [NonlinearPCA(k, levels).fit(X) for k in table["dimension"]]
    assert_allclose(table["eigenvalue"], [x.eigenvalues_[-1] for x in fits])
    assert (table["p_value"] <= 0.05).equals(
        table["eigenvalue"] > table["upper"])


def test_choose_ndim_reads_as_a_fit_does_and_says_what_is_wrong():
    X = simulated(2)
    words = X.replace(dict(enumerate("abcde"))).assign(extra=X[0] % 2)
    words.iloc[0, 0], X.iloc[0, 0] = "refused", np.nan
    options = {"order": list("abcde"), "na_values": "refused"}
    assert_frame_equal(
        choose(words, supplementary=["extra"], **options).table,
        choose(X).table)
    with pytest.warns(UserWarning, match="raise max_components"):
        choose(X, max_components=1)
    with pytest.raises(ValueError, match="give max_components"):
        choose(X, n_components=2)
    with pytest.raises(ValueError, match="no rows"):
        choose(NonlinearPCA().count(X))
    with pytest.raises(TypeError, match="nothing"):
        choose(X, nothing=1)


def test_only_the_unrelated_variable_fails():
    X = simulated(2).assign(junk=simulated(0)[0])
    pca = NonlinearPCA().fit(X)
    test = pca.permute_variables(X, replicates=39)
    assert_allclose(test["vaf"], pca.vaf_.sum(axis=1))
    assert test["significant"].tolist() == [True] * 9 + [False]
    assert_allclose(test["p_adjusted"][:9], 10 / 9 / 40)
    with pytest.raises(ValueError, match="do not give this fit"):
        pca.permute_variables(X[:100], replicates=19)


def test_the_search_ends_where_the_table_has_no_more_dimensions():
    X = simulated(1)[[0, 0, 0]].to_numpy()
    choice = choose(X, levels="numeric")
    assert choice.n_components == len(choice.table) == 1
