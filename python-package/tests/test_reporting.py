import io

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal
from sklearn.decomposition import PCA
from sklearn.preprocessing import StandardScaler

from wynn import NonlinearPCA

pytestmark = pytest.mark.filterwarnings(
    "ignore:.*(checkbox|fitted range|of dimension|passive missing)")


@pytest.fixture
def mixed(items):
    random = np.random.default_rng(1)
    table = items.iloc[:, :6].assign(
        age=random.uniform(18, 70, 300) + 3 * items["N2"],
        income=items["N1"] + random.exponential(size=300),
        group=np.where(items["E3"] > 3, "north", "south"),
        ticked=np.where(items["A2"] > 4, "yes", None))
    table.loc[[5, 250], "A3"] = 99
    return table


def fit(mixed, **options):
    options = {"levels": {"A5": "numeric"}, **options}
    return NonlinearPCA(
        degrees={"income": 2}, na_values=99, **options).fit(mixed[:200])


def score_from_files(points, answers):
    """From nothing but two CSV files, by the rules of the docstring."""
    points, answers = (
        pd.read_csv(io.StringIO(x.to_csv(index=False)))
        for x in (points, answers))

    def cell_points(rows, component, x):
        own = rows[rows["rule"] != "missing"]
        is_number = not isinstance(x, str)
        listed = rows[
            rows["category"].isna() if pd.isna(x)
            else rows["value" if is_number else "category"] == x]
        if len(listed):
            return listed[component].iloc[0]
        if own["rule"].iloc[0] == "linear":
            return np.polyval(np.polyfit(own["value"], own[component], 1), x)
        return np.interp(x, own["value"], own[component])

    def scores(component):
        each = pd.DataFrame({
            name: [cell_points(rows, component, x) for x in answers[name]]
            for name, rows in points.groupby("variable")})
        return each.shape[1] * each.mean(axis=1)

    return np.column_stack([scores(x) for x in points.filter(like="pca")])


@pytest.mark.parametrize("options", [
    {}, {"rotation": "promax", "missing": "mean", "supplementary": ["A2"]},
    {"levels": {"A5": "multiple_nominal"}, "copies": {"E3": 2}},
])
def test_the_quantified_table_times_coef_is_the_scores(mixed, options):
    pca = fit(mixed, **options)
    assert_allclose(
        pca.quantify(mixed) @ pca.coef_, pca.transform(mixed), atol=1e-10)


def test_passive_rows_are_prorated(items):
    pca = NonlinearPCA(2, "multiple_nominal", missing="passive").fit(items)
    product = pca.quantify(items) @ pca.coef_
    scores = product.mul(8 / items.count(axis=1), axis=0) + pca.intercept_
    assert_allclose(scores, pca.transform(items), atol=1e-10)


@pytest.mark.parametrize("missing", ["category", "passive"])
def test_a_scoring_table_in_a_csv_file_scores_rows(mixed, missing):
    pca = fit(mixed, missing=missing, rotation="varimax")
    rows = pd.concat([mixed[mixed.iloc[:, :9].isna().any(axis=1)],
                      mixed[245:255], mixed[:3].assign(age=90.0, A2=2.5)])
    assert_allclose(
        score_from_files(pca.scoring_table(), rows), pca.transform(rows),
        atol=1e-10)


def test_the_summary_is_text_or_the_table_of_a_paper(items):
    X = items.dropna()
    pca = NonlinearPCA(3, rotation="promax", supplementary=["A2"]).fit(X)
    assert pca.summary().startswith("Loadings:\n")
    table = pca.summary(as_frame=True)
    assert table["section"].tolist() == (
        ["active"] * 7 + ["supplementary"] + ["statistic"] * 5)
    assert_allclose(table.iloc[:, :3].loc[X.columns], pca.loadings_)
    residuals = np.linalg.lstsq(pca.transform(X), pca.quantify(X), None)[1]
    assert_allclose(table["communality"][X.columns], 1 - residuals / len(X))
    sizes = table.iloc[:7, :3].abs()
    keys = list(zip(sizes.idxmax(axis=1), -sizes.max(axis=1)))
    assert keys == sorted(keys)
    total = pca.eigenvalues_.sum()
    assert_allclose(
        table["communality"][["Variance", "Percent", "N"]],
        [total, 100 * total / 7, len(X)])
    assert_allclose(
        table.iloc[:, :4].loc["Cronbach's alpha"], pca.alpha_)


def test_the_table_follows_multiple_columns_weights_and_passive_cells(items):
    pca = NonlinearPCA(2, "multiple_nominal", missing="passive")
    pca.fit(items, sample_weight=2)
    with pytest.warns(UserWarning, match="overstated"):
        table = pca.summary(as_frame=True)
    assert_allclose(table.iloc[:, :2].loc[items.columns], pca.vaf_)
    assert table.loc["N (weighted)", "communality"] == 600


def test_numeric_columns_go_back_as_in_linear_pca(items):
    X = items.dropna().to_numpy()
    pca = NonlinearPCA(3, "numeric", rotation="promax").fit(X)
    scaler, linear = StandardScaler(), PCA(3)
    scores = linear.fit_transform(scaler.fit_transform(X))
    assert_allclose(
        pca.inverse_transform(pca.transform(X)),
        scaler.inverse_transform(linear.inverse_transform(scores)))


def test_scores_go_back_to_the_nearest_categories(mixed):
    pca = fit(mixed, levels={"E3": "multiple_nominal"})
    scores = pca.set_output(transform="pandas").transform(mixed[100:200])
    back = pca.inverse_transform(scores.iloc[:, ::-1])
    assert back.index.equals(scores.index)
    assert set(back["group"]) == {"north", "south"}
    estimate, reached = scores @ pca.loadings_.T, pca.quantify(back)
    for name, copies in [("A2", ["A2"]), ("E3", ["E3.1", "E3.2"])]:
        options = pd.DataFrame(pca.quantifications_[name])
        options = options[options.index.notna()].to_numpy()
        gaps = estimate[copies].to_numpy()[:, None] - options
        assert_allclose(
            ((reached - estimate)[copies] ** 2).sum(axis=1),
            (gaps ** 2).sum(axis=2).min(axis=1))
    with pytest.raises(ValueError, match="X has 3 column"):
        pca.inverse_transform(np.ones((2, 3)))


def test_random_state_takes_the_place_of_seed(items):
    X = items.dropna()
    pca = NonlinearPCA(1, "numeric").fit(X)

    def draw(**options):
        return pca.bootstrap(X, replicates=5, **options).loadings

    assert_frame_equal(draw(random_state=7), draw(seed=7))
    assert_frame_equal(draw(random_state=None), draw())
    for make in (np.random.RandomState, np.random.default_rng):
        state = make(0)
        first = draw(random_state=state)
        assert_frame_equal(first, draw(random_state=make(0)))
        assert not first.equals(draw(random_state=state))
    with pytest.raises(ValueError, match="random_state is 'x'"):
        draw(random_state="x")
    starts = [
        NonlinearPCA(starts=3, max_iter=1, tol=1e9, **x).fit(X).start_losses_
        for x in ({"seed": 7}, {"random_state": 7}, {})]
    assert_allclose(starts[0], starts[1])
    assert not np.allclose(starts[0], starts[2])
