"""Arrow and Polars tables give what the same pandas table gives."""

import datetime
import decimal
import importlib
import sys

import numpy as np
import pandas as pd
import polars_stand_in
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose, assert_array_equal
from solvers import GAPS, POLL

import wynn
from wynn import plots

SCALE = ["low", "middle", "high"]
PLACES = (POLL.b.clip(2, 4) - 2).astype(int)
SCORES = pd.DataFrame({"nonlinearpca1": [0, 1.0], "nonlinearpca0": [2, -1.0]})
WEIGHTS = pd.DataFrame({"w": 1.0 + POLL.index % 3})


@pytest.fixture(scope="module")
def pa():
    return pytest.importorskip("pyarrow")


@pytest.fixture
def pl(monkeypatch):
    """Polars; or a stand-in for it, since Debian has none."""
    try:
        return importlib.import_module("polars")
    except ImportError:
        monkeypatch.setitem(sys.modules, "polars", polars_stand_in)
        return polars_stand_in


def lists(frame):
    return {
        name: [None if pd.isna(x) else x for x in column.tolist()]
        for name, column in frame.items()}


@pytest.fixture(params=["table", "chunks", "batch", "stream", "polars"])
def convert(request):
    """Makes a table of one kind, without a trace of pandas."""
    if request.param == "polars":
        pl = request.getfixturevalue("pl")
        return lambda frame: pl.DataFrame(lists(frame))
    pa = pytest.importorskip("pyarrow")

    def make(frame):
        table = pa.table(lists(frame))
        if request.param == "chunks":
            return pa.concat_tables([table[:3], table[3:]])
        if request.param == "stream":
            return table.to_reader()
        return table.to_batches()[0] if request.param == "batch" else table
    return make


def column(convert, frame):
    table = convert(frame)
    table = table.read_all() if hasattr(table, "read_all") else table
    return table[frame.columns[0]]


def new_rows(estimator, method="transform", data=POLL):
    """Fits one table, and uses it on another with the columns reversed."""
    return lambda table, _: getattr(estimator.fit(table(data)), method)(
        table(data.iloc[:9, ::-1]))


def plotted_colors(X, group):
    fit, ax = wynn.NonlinearPCA().fit(POLL), Figure().subplots()
    plots.scores(fit, X, ax=ax, group=group)
    return ax.collections[0].get_facecolors()


USES = {
    "nonlinear": new_rows(wynn.NonlinearPCA(), data=GAPS),
    "quantify": new_rows(wynn.NonlinearPCA(), "quantify"),
    "mca": new_rows(wynn.MCA(), data=GAPS),
    "cos2": new_rows(wynn.MCA(), "cos2"),
    "dimensions": lambda table, _: wynn.choose_ndim(
        table(POLL), replicates=19).table.eigenvalue,
    "answers": lambda table, _: wynn.NonlinearPCA().fit(
        POLL).inverse_transform(table(SCORES)),
    "plot": lambda table, _: plotted_colors(table(POLL), "a"),
    "plot by vector": lambda table, vector: plotted_colors(
        table(POLL), vector(WEIGHTS)),
    "selector": new_rows(wynn.VariableSelector(3)),
    "sparse": new_rows(wynn.OrthogonalSparsePCA(2)),
    "covariance": new_rows(wynn.SparseEigenCovariance(2), "mahalanobis"),
    "weighted": new_rows(wynn.WeightedPCA(ridge=1), "complete", GAPS),
    "imputer": new_rows(wynn.PCAImputer(), data=GAPS),
    "sample_weight": lambda table, vector: wynn.NonlinearPCA().fit_transform(
        table(POLL), sample_weight=vector(WEIGHTS)),
    "partial": lambda table, _: wynn.NonlinearPCA().partial_fit(
        table(POLL)).loadings_,
    "bootstrap": lambda table, _: wynn.NonlinearPCA(1).fit(POLL).bootstrap(
        table(POLL), replicates=40).loadings.standard_error,
    "selection": lambda table, _: wynn.select_variables(
        table(POLL)).models[3].transform(table(POLL)),
    "cell weights": lambda table, _: wynn.WeightedPCA(1).fit_transform(
        table(POLL), weights=table(1 + POLL)),
    "column weights": lambda table, _: wynn.WeightedPCA(1).fit_transform(
        table(POLL), weights=pd.Series(range(1, 6), [*"edcba"])),
    "inverse": lambda table, _: wynn.WeightedPCA().fit(POLL).inverse_transform(
        table(POLL[["a", "b"]])),
    "majorization": lambda table, _: wynn.wpca(
        table(POLL), table(1 + POLL), 1).fitted,
    "bound": lambda table, _: wynn.mbound(table(1 + POLL))[0],
    "nonresponse": lambda table, vector: wynn.nonresponse_weights(
        "a ~ b", table(GAPS), groups=1, weights=vector(WEIGHTS),
        clusters=vector(pd.DataFrame({"k": POLL.index // 2})), replicates=5,
    ).replicate_weights,
    "bartlett": lambda table, vector: wynn.bartlett_deviance(
        table(POLL[["b", "c"]]), vector(5 + POLL[["a"]]), [15] * 40,
        na_values={"b": 1}).p_value,
}


@pytest.mark.parametrize("use", USES)
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_every_solver_takes_them(convert, use):
    expected = USES[use](lambda frame: frame, lambda frame: frame.iloc[:, 0])
    found = USES[use](convert, lambda frame: column(convert, frame))
    assert_allclose(np.asarray(found), np.asarray(expected), atol=1e-9)


def assert_same_fit(table, frame):
    found, expected = (wynn.NonlinearPCA().fit(x) for x in (table, frame))
    assert found.levels_ == expected.levels_
    for name, values in expected.quantifications_.items():
        assert found.quantifications_[name].index.equals(values.index)
        assert_allclose(found.quantifications_[name], values, atol=1e-9)
    assert_allclose(found.transform(frame), expected.transform(table))


@pytest.mark.parametrize("cells", [
    SCALE, [True, False, None], [1, 2, None], [2**53, 2**53 + 1, None],
    [decimal.Decimal("1.5"), decimal.Decimal("2.5"), None],
    [datetime.date(2020, 1, 1), datetime.date(2021, 1, 1), None],
    [datetime.datetime(2020, 1, 1), datetime.datetime(2020, 1, 2, 3), None],
    [datetime.timedelta(hours=1), datetime.timedelta(days=1), None],
])
def test_types_keep_their_meaning(convert, cells):
    frame = POLL.assign(b=pd.Series([cells[k] for k in PLACES], dtype=object))
    table = convert(frame)
    table = table.read_all() if hasattr(table, "read_all") else table
    assert_same_fit(table, frame)


@pytest.mark.parametrize("ordered", [False, True])
@pytest.mark.parametrize("labels", [SCALE, [30, 10, 20]])
@pytest.mark.parametrize("index", ["int8", "uint8", "int32", "int64"])
def test_dictionaries_are_categoricals(pa, ordered, labels, index):
    codes = PLACES.mask(POLL.index % 7 == 0, -1).to_numpy()
    frame = POLL.assign(b=pd.Categorical.from_codes(codes, labels, ordered))
    cells = pa.DictionaryArray.from_arrays(
        codes.astype(index), labels, mask=codes < 0, ordered=ordered)
    table = pa.table({**lists(POLL), "b": cells})
    assert_same_fit(table, frame)
    assert_same_fit(table.to_pandas(types_mapper=pd.ArrowDtype), frame)


def test_chunks_may_have_their_own_untidy_dictionaries(pa):
    first = pa.DictionaryArray.from_arrays(PLACES[:20].tolist(), SCALE)
    labels = ["high", None, "low", "high"]
    second = pa.DictionaryArray.from_arrays([0, 1, 2, 3] * 5, labels)
    cells = pa.chunked_array([first, second])
    frame = POLL.assign(b=pd.Categorical(cells.to_pylist(), SCALE))
    assert_same_fit(pa.table({**lists(POLL), "b": cells}), frame)


@pytest.mark.parametrize("ordered", [False, True])
def test_categoricals_come_back_from_parquet(pa, tmp_path, ordered):
    frame = POLL.assign(b=pd.Categorical.from_codes(PLACES, SCALE, ordered))
    frame.to_parquet(tmp_path / "poll")
    assert_same_fit(
        pd.read_parquet(tmp_path / "poll", dtype_backend="pyarrow"), frame)


def test_an_index_that_arrow_keeps_for_pandas_is_no_variable(pa):
    frame = POLL.set_axis([f"r{i}" for i in POLL.index])
    found = wynn.NonlinearPCA().fit(frame).quantify(pa.table(frame))
    assert_array_equal(found.index, frame.index)
    assert wynn.NonlinearPCA().fit(pa.table(frame)).n_features_in_ == 5


def test_a_dataset_is_refused_with_the_remedy(pa):
    dataset = pytest.importorskip("pyarrow.dataset").dataset(pa.table(POLL))
    with pytest.raises(ValueError, match=r"call to_table\(\)"):
        wynn.NonlinearPCA().fit(dataset)


@pytest.mark.parametrize("ordered", [False, True])
def test_an_enum_of_polars_is_ordered_and_a_categorical_not(pl, ordered):
    labels = SCALE if ordered else sorted(SCALE)
    cells = [None, *(SCALE[k] for k in PLACES[1:])]
    kind = pl.Enum(SCALE) if ordered else pl.Categorical
    table = pl.DataFrame(
        {**lists(POLL), "b": pl.Series("b", cells, dtype=kind)})
    assert_same_fit(
        table, POLL.assign(b=pd.Categorical(cells, labels, ordered)))
    with pytest.raises(ValueError, match=r"call collect\(\)"):
        wynn.NonlinearPCA().fit(table.lazy())
