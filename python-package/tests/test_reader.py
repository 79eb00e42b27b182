import datetime
import pickle
import unicodedata
from decimal import Decimal

import dask.dataframe as dd
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import sparse

import wynn
from wynn import NonlinearPCA, _native, plots

AGREE = ["Never", "Rarely", "At times", "Often", "Mostly", "Always"]


@pytest.fixture
def few(items):
    return items.dropna().iloc[:150, :5].reset_index(drop=True).astype(int)


@pytest.fixture
def words(few):
    return few.apply(lambda x: np.array(AGREE, dtype=object)[x - 1])


def fit(X, **options):
    return NonlinearPCA(**{"missing": "category", **options}).fit(X)


def assert_same(found, X, expected, plain):
    assert_allclose(found.spectrum_, expected.spectrum_, atol=1e-5)
    assert_allclose(found.transform(X), expected.transform(plain), atol=1e-4)


@pytest.mark.parametrize("na_values", [
    [99, -8], {"A2": 99, "A3": [-8]}, {None: 99, "A3": -8}, ["99", -8.0, None],
])
def test_na_values_are_missing_in_the_fit_and_in_new_rows(few, na_values):
    coded = few.copy()
    coded.loc[:20, "A2"], coded.loc[15:40, "A3"] = 99, -8
    gaps, before = coded.mask(coded.isin([99, -8])), coded.copy()
    expected = fit(gaps, missing="passive")
    found = fit(coded, missing="passive", na_values=na_values)
    found = pickle.loads(pickle.dumps(found))
    assert_same(found, coded.iloc[:, ::-1], expected, gaps)
    assert found.bootstrap(coded, replicates=5).loadings.equals(
        expected.bootstrap(gaps, replicates=5).loadings)
    counts = found.count(coded[:9]) + found.count(coded[9:])
    assert_same(fit(counts, missing="passive"), coded, expected, gaps)
    selector = wynn.VariableSelector(5, missing="a", na_values=na_values)
    assert_allclose(
        selector.fit(coded).model_.predict(coded),
        wynn.select_variables(gaps, missing="a").models[5].predict(gaps))
    pd.testing.assert_frame_equal(coded, before)
    with pytest.raises(ValueError, match="na_values differs"):
        fit(counts, missing="passive", na_values=7)
    with pytest.raises(ValueError, match="different na_values"):
        counts + NonlinearPCA(missing="passive").count(few)


def test_order_serves_all_columns_that_use_its_labels(few, words):
    expected = fit(few)
    for X in (words, words.astype("category"), words.astype("string")):
        assert_same(fit(X, order=AGREE), X, expected, few)
    mixed = words.assign(A3=few.A3.map(dict(enumerate("fedcba", 1))),
                         A5=7 - few.A5)
    order = {None: [AGREE, [*"fedcba"]], "A5": range(6, 0, -1)}
    assert_same(fit(mixed, order=order), mixed, expected, few)
    counts = NonlinearPCA().count(mixed[:7]) + NonlinearPCA().count(mixed[7:])
    assert_same(fit(counts, order=order), mixed, expected, few)
    assert fit(mixed, order=AGREE).levels_["A3"] == "nominal"
    seen = few.A2 != 3
    assert_same(fit(words[seen], order=AGREE), words, fit(few[seen]), few)


@pytest.mark.parametrize("options, message", [
    ({"order": AGREE[1:]}, "'Never', which order lacks"),
    ({"order": ["x", "y"]}, "labels of no column"),
    ({"order": set(AGREE)}, "two or more labels"),
    ({"order": {"a2": AGREE}}, "did you mean 'A2'"),
    ({"levels": {"a5": "nominal"}}, "did you mean 'A5'"),
    ({"na_values": [datetime.date.min]}, "numbers or labels"),
    ({"levels": "ordinal"}, "^(?!.*Always).*parameter order"),
])
def test_bad_options_are_named(words, options, message):
    with pytest.raises(ValueError, match=message):
        fit(words, **options)


def test_gifis_letters_are_rules(items):
    assert_same(
        fit(items, n_components=1, missing="a", ties="t"), items,
        fit(items, n_components=1, missing="average", ties="tertiary"), items)


DAY = datetime.date(2020, 6, 1)
RECODINGS = {
    "decimal": lambda x: x.map(lambda k: Decimal(k) / 10),
    "float32": lambda x: (x / 10).astype("float32"),
    "Float32": lambda x: (x / 10).astype("Float32"),
    "float16": lambda x: (x / 10).astype("float16"),
    "int64": lambda x: x + 10**10,
    "UInt64": lambda x: x.astype("UInt64"),
    "bytes": lambda x: x.map(lambda k: b" %d" % k),
    "spaces": lambda x: x.map(lambda k: f"\u00a0{k}\u2009\ufeff"),
    "commas": lambda x: x.map(lambda k: f"{k},25"),
    "thousands": lambda x: x.map(lambda k: f"{k * 400000:,}"),
    "datetime": lambda x: pd.Timestamp(DAY) + pd.to_timedelta(x, "D"),
    "zoned": lambda x: (
        pd.Timestamp(DAY, tz="Asia/Tokyo") + pd.to_timedelta(x, "D")),
    "date": lambda x: x.map(lambda k: DAY + datetime.timedelta(k)),
    "time": lambda x: x.map(datetime.time),
    "timedelta": lambda x: pd.to_timedelta(x, "min"),
    "period": lambda x: x.map(lambda k: pd.Period(DAY, "D") + k),
}


@pytest.mark.parametrize("kind", RECODINGS)
def test_a_column_is_the_numbers_that_it_stands_for(few, kind):
    X = few.assign(A2=RECODINGS[kind](few.A2)).mask(
        (few.index < 9)[:, None] & (few.columns == "A2"))
    gaps = few.assign(A2=few.A2.mask(few.index < 9))
    for levels in ("numeric", "ordinal"):
        found = fit(X, levels=levels, missing="passive")
        expected = fit(gaps, levels=levels, missing="passive")
        assert_same(found, X, expected, gaps)
        assert_allclose(found.transform(X[20:21]), found.transform(X)[20:21])
    assert b"pandas" not in pickle.dumps(found)
    completed = wynn.WeightedPCA(1)._read_matrix(X, fitting=True)[9:, 0]
    assert np.corrcoef(completed, few.A2[9:])[0, 1] == pytest.approx(1)


@pytest.mark.parametrize("dtype", ["int64", "uint64", "Int64", object, str])
def test_long_codes_stay_apart(few, dtype):
    X = few.assign(A2=(few.A2 + 9 * 10**17).astype(dtype))
    assert_same(fit(X), X, fit(few), few)
    assert fit(X).quantifications_["A2"].index[0] == "900000000000000001"


def test_single_precision_matches_double(few):
    double, single = few / 10, (few / 10).astype("float32")
    for X, new in [(double, single), (single, single.astype(float))]:
        found = fit(X, levels="nominal")
        assert_same(found, new, fit(few, levels="nominal"), few)
        assert list(found.quantifications_["A2"].index[:2]) == [0.1, 0.2]


def test_a_fit_keeps_the_unit_of_a_time(few):
    dates, times, spans = (
        few.assign(A2=RECODINGS[kind](few.A2))
        for kind in ("date", "datetime", "timedelta"))
    expected = fit(few, levels="numeric")
    assert_same(fit(dates, levels="numeric"), times, expected, few)
    assert_same(fit(times, levels="numeric"), dates, expected, few)
    assert_same(fit(dates), dates.astype(str), fit(few), few)
    assert fit(dates).quantifications_["A2"].index[0] == pd.Timestamp(
        "2020-06-02")
    pca = wynn.WeightedPCA(1).fit(dates)
    assert_allclose(pca.transform(times), pca.transform(dates), atol=1e-9)
    with pytest.raises(ValueError, match="'A2' holds secs but held dates"):
        fit(dates).transform(spans)
    with pytest.raises(ValueError, match="held plain numbers"):
        expected.transform(times)


ESTIMATORS = [
    NonlinearPCA(), wynn.WeightedPCA(), wynn.OrthogonalSparsePCA(2),
    wynn.VariableSelector(3)]


@pytest.mark.parametrize("labels", [
    pd.RangeIndex(5), [2019, 2020, 2021, 2022, 2023], [0.5, 1, "a", None, 7],
    pd.date_range("2020", periods=5),
    pd.MultiIndex.from_product([["a"], range(5)]),
])
@pytest.mark.parametrize("estimator", ESTIMATORS)
def test_columns_are_matched_by_any_label(few, estimator, labels):
    X = (few * [1, 2, 3, 4, 5]).set_axis(labels, axis=1)
    expected = np.asarray(estimator.fit(X).transform(X))
    assert_allclose(estimator.transform(X.iloc[:, ::-1]), expected)
    assert_allclose(estimator.transform(X.to_numpy()), expected)
    assert_allclose(estimator.transform(pd.DataFrame(X.to_numpy())), expected)
    with pytest.raises(ValueError, match="lacks the column"):
        estimator.transform(X.iloc[:, :0:-1].iloc[:, 2:])


def test_masked_cells_are_missing(few):
    gaps = np.where(np.arange(750).reshape(150, 5) % 13, few, np.nan)
    masked = np.ma.masked_equal(np.nan_to_num(gaps, nan=-9).astype(int), -9)
    assert_allclose(
        wynn.WeightedPCA(1).fit(masked).mean_,
        wynn.WeightedPCA(1).fit(gaps).mean_)
    selector = wynn.VariableSelector(3, missing="a").fit(masked)
    assert (selector.transform(masked).mask
            == masked.mask[:, selector.support_]).all()
    with pytest.raises(ValueError, match="NaN|missing"):
        wynn.OrthogonalSparsePCA().fit(masked)
    with pytest.raises(ValueError, match="sample_weight"):
        NonlinearPCA().fit(few, sample_weight=masked[:, 0])


def test_dask_may_turn_objects_into_text(few):
    X = few.assign(A2=few.A2.map(dict(enumerate([1.0, 2.0, *"wxyz"], 1))))
    found = fit(X)
    assert_allclose(found.transform(X.astype(str)), found.transform(X))
    assert_allclose(
        found.transform(dd.from_pandas(X, 2)).compute(), found.transform(X))


def test_dask_weights_follow_their_rows(few):
    weights = np.arange(150) % 4
    frame = dd.from_pandas(few.assign(w=weights), 7)
    found = NonlinearPCA().fit(frame[list(few)], None, frame.w)
    assert_same(found, few, NonlinearPCA().fit(few, None, weights), few)


def test_dask_weights_follow_a_narrow_read_of_parquet(few, tmp_path):
    pytest.importorskip("pyarrow")
    weights = np.arange(150) % 4
    dd.from_pandas(few.assign(w=weights), 10).to_parquet(tmp_path)
    frame = dd.read_parquet(tmp_path)
    expected = NonlinearPCA().fit(few, None, weights)
    for source in (frame, dd.read_parquet(tmp_path, columns=["w", "A2"])):
        found = NonlinearPCA().fit(frame[list(few)], None, source.w)
        assert_same(found, few, expected, few)


@pytest.mark.parametrize("codes", [
    ["042", "0042", "4019", "250", "7", "8"], ["1.1", "1.10", *"2345"]])
def test_labels_with_one_number_stay_apart_across_blocks(few, codes):
    X = few.assign(A2=np.array(codes, object)[few.A2 - 1]).sort_values("A2")
    pca = NonlinearPCA(levels={"A2": "nominal"}, missing="category")
    counts = [pca.count(block) for _, block in X.groupby("A2")]
    for data in (X, sum(counts[1:], counts[0])):
        assert set(pca.fit(data).quantifications_["A2"].index) == set(codes)


def test_spss_labels_in_attrs_are_shown(few):
    X = few.assign(A2=few.A2.mask(few.index < 9, 9))
    X.attrs = {
        "column_names_to_labels": {"A2": "How often"},
        "variable_value_labels": {"A2": {1.0: "Never", 9.0: "Refused"}}}
    gaps = few.assign(A2=few.A2.mask(few.index < 9))
    found = fit(X, missing="a", na_values="Refused")
    assert_same(found, X.copy(), fit(gaps, missing="a"), gaps)
    assert "A2  How often" in found.summary()
    assert "A2: 1 = Never" in found.summary()
    first = found.bootstrap(X, replicates=5).quantifications.iloc[0]
    assert first.variable_label == "How often"
    assert first.category_label == "Never"
    panel = plots.transformations(found).axes[0]
    assert panel.get_title() == "A2: How often"
    assert panel.get_xticklabels()[0].get_text() == "Never"
    arrows = plots.loadings(found).texts
    assert "A2: How often" in [text.get_text() for text in arrows]
    plots.pyplot.close("all")


def test_the_summary_says_where_a_sign_follows_the_alphabet(few, words):
    assert "means nothing for A2, A3" in fit(words).summary()
    assert "means nothing" not in fit(words, order=AGREE).summary()


def test_a_name_in_a_message_is_the_users_own(few):
    with pytest.raises(ValueError, match="'Don't share data' is constant"):
        fit(few.assign(**{"Don't share data": 1}))


def test_the_core_takes_characters_apart_as_unicode_does():
    characters = [
        c for c in map(chr, [*range(0xC0, 0x3100), *range(0xAC00, 0xD7A4, 97)])
        if c.isalpha() and unicodedata.normalize("NFD", c) != c]
    columns = [
        {"name": "x", "labels": [unicodedata.normalize("NFD", c)],
         "known": ["other", c]} for c in characters]
    codes = _native.call("wynn_match_labels", {"columns": columns})["codes"]
    assert len(codes) > 900 and np.all(np.concatenate(codes) == 2)


def test_arrow_types_are_read_as_their_pandas_twins(few, words):
    pa = pytest.importorskip("pyarrow")
    twin = few.assign(
        A2=pd.Categorical(words.A2, AGREE, True), A3=few.A3.astype("category"),
        A5=RECODINGS["decimal"](few.A5), E3=RECODINGS["date"](few.E3),
        E4=(few.E4 + 9 * 10**17).astype("Int64").mask(few.index < 30))
    table = pa.Table.from_pandas(twin)
    X = table.to_pandas(types_mapper=pd.ArrowDtype)
    assert fit(X).levels_ == fit(twin).levels_
    assert_same(fit(X), X, fit(twin), twin)
    assert_same(fit(table), table, fit(twin), twin)


@pytest.mark.filterwarnings("ignore:the fit seems to predict")
def test_the_solvers_of_matrices_keep_na_values_and_labels(few):
    few.columns = range(2019, 2024)
    coded = few.mask(few.index.to_numpy()[:, None] % 9 == np.arange(5), 99)
    gaps, weights = coded.mask(coded == 99), np.full(few.shape, 99)
    expected = wynn.WeightedPCA(1).fit(gaps).complete(gaps)
    pca = wynn.WeightedPCA(1, na_values=99).fit(coded, weights=1)
    found = pca.complete(coded.iloc[:, ::-1], weights)
    pd.testing.assert_frame_equal(found, expected, atol=1e-3)
    stored = sparse.csc_matrix(coded.to_numpy(float))
    assert_allclose(pca.fit(stored).complete(stored), expected, atol=1e-3)
    assert stored.max() == 99
    covariance = wynn.SparseEigenCovariance(2).fit(few)
    assert covariance.score(few.iloc[:, ::-1]) == covariance.score(few)


def test_blocks_in_single_precision_share_their_categories():
    codes = (np.arange(600) % 150 / 10).astype("float32")
    X = pd.DataFrame({"code": codes, "other": np.arange(600) % 7})
    pca = NonlinearPCA(levels="nominal")
    counts = pca.count(X[:20]) + pca.count(X[20:])
    assert len(counts._core["categories"][0]) == 150


def test_counts_of_the_first_release_take_more_blocks(few):
    X = few.assign(A2=few.A2.map(lambda k: b"v%d" % k),
                   A3=(few.A3 > 4).astype("category"))
    new = NonlinearPCA().count(X)
    old = NonlinearPCA().count(X.astype({"A3": str}).assign(A2=X.A2.map(repr)))
    old._readings = None
    old._kinds = ["nominal", "nominal", None, None, None]
    assert_same(fit(old + new), X, fit(X), X)
    dated = few.assign(A2=RECODINGS["date"](few.A2))
    with pytest.raises(ValueError, match="dates in some blocks and labels"):
        NonlinearPCA().count(dated) + NonlinearPCA().count(dated.astype(str))
