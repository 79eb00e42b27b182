import io
import itertools
import math
import pickle

import numpy as np
import pandas as pd
import pytest
from matplotlib import path, pyplot
from numpy.testing import assert_allclose
from sklearn.datasets import load_wine

import wynn
from wynn import MCA, NonlinearPCA, OrthogonalSparsePCA, WeightedPCA, plots

STEM = "How satisfied are you with the quality of service {:03} nearby?"


@pytest.fixture(autouse=True)
def close_figures():
    yield
    pyplot.close("all")


def questions(count, rows=200, name=STEM):
    random = np.random.default_rng(count)
    latent = random.normal(size=(rows, 2)) @ random.normal(size=(2, count))
    noise = random.normal(size=latent.shape)
    answers = np.digitize(latent + noise, [-1, 0, 1])
    return pd.DataFrame(answers, columns=map(name.format, range(count)))


def tidy_labels(ax):
    """The labels that are drawn, which must be apart and inside the frame."""
    ax.figure.canvas.draw()
    shown = [label for label in ax.texts if label.get_visible()]
    boxes = [label.get_window_extent() for label in shown]
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))
    assert all(ax.bbox.contains(*xy) for box in boxes for xy in box.corners())
    return {label.get_text(): label for label in shown}


def tick_names(ticks):
    return [tick.get_text() for tick in ticks]


def test_labels_are_apart_and_inside_at_any_size(bfi):
    pca = NonlinearPCA().fit(bfi)
    assert set(tidy_labels(plots.biplot(pca, bfi))) == set(bfi)
    ax = plots.loadings(pca)
    for label in tidy_labels(ax).values():
        assert np.hypot(*label.xyann) < 40
    ax.figure.set(size_inches=(3.5, 3.5), dpi=200)
    assert set(tidy_labels(ax)) == set(bfi)
    ax.set(xlim=(0, 0.9), ylim=(-0.3, 0.6))
    assert 0 < len(tidy_labels(ax)) < 25
    for kind in ("pdf", "svg"):
        restored = pickle.loads(pickle.dumps(ax.figure))
        restored.savefig(io.BytesIO(), format=kind)


def test_long_labels_are_cut_and_leave_the_axes_their_room():
    pca = NonlinearPCA().fit(questions(25))
    ax = plots.loadings(pca)
    labels = tidy_labels(ax)
    assert len(labels) == 25 and max(map(len, labels)) <= 30
    assert all(any(f"{j:03}" in x for x in labels) for j in range(25))
    assert ax.get_position().width > 0.8
    names = plots.loadings(pca, 0, label_width=math.inf).get_yticklabels()
    descending = pca.loadings_.iloc[:, 0].nlargest(25)
    assert tick_names(names) == list(descending.index)


def test_of_many_variables_the_longest_arrows_are_labelled():
    pca = NonlinearPCA().fit(questions(100, name="Q{}"))
    lengths = (pca.loadings_ ** 2).sum(axis=1)
    for top, count in ((None, 30), (5, 5), (0, 0)):
        labels = tidy_labels(plots.loadings(pca, top=top))
        assert set(labels) == set(lengths.nlargest(count).index)


def test_the_axes_have_the_percentages_unless_those_would_mislead(items):
    X = items.dropna()
    pca = NonlinearPCA(3, levels="numeric").fit(X)
    shares = np.linalg.eigvalsh(X.corr())[::-1] / 8
    ax = plots.loadings(pca, (2, 0))
    assert ax.get_xlabel() == f"Dimension 3 ({shares[2]:.1%})"
    assert ax.get_ylabel() == f"Dimension 1 ({shares[0]:.1%})"
    assert list(tidy_labels(plots.scree(pca))) == [
        f"{share:.1%}" for share in shares[:3]]
    ax = plots.loadings(WeightedPCA(scale=True).fit(X))
    assert ax.get_ylabel() == f"Dimension 2 ({shares[1]:.1%})"
    ax = plots.loadings(WeightedPCA().fit(items))
    assert ax.get_xlabel() == "Dimension 1"


def test_rows_have_their_groups_colours(items):
    pca = NonlinearPCA().fit(items)
    group = pd.Series(["a", "b", None] * 100, items.index, name="kind")
    ax = plots.scores(pca, items, group=group[::-1])
    assert tick_names(ax.get_legend().texts) == ["a", "b", "missing"]
    colors = ax.collections[0].get_facecolors()
    assert ((colors == colors[0]).all(axis=1) == (group == "a")).all()
    means = [line.get_xydata()[0] for line in ax.lines[2:]]
    assert_allclose(means[1], pca.transform(items)[1::3].mean(axis=0))
    ax = plots.biplot(pca, items, group="N1")
    assert ax.get_legend().get_title().get_text() == "N1"
    assert set(tidy_labels(plots.scores(pca, items[:9]))) == set("012345678")


def test_many_rows_are_a_density_and_an_outline_holds_half_of_a_group():
    X = np.random.default_rng(1).normal(size=(20000, 3)) * [3, 2, 1]
    X[:, 1] = abs(X[:, 1])
    pca = WeightedPCA().fit(X)
    ax = plots.scores(pca, X, group=np.ones(len(X)))
    assert len(ax.collections[0].get_offsets()) <= 300
    grid = ax.images[0].get_array() ** 2
    left, right, bottom, top = ax.images[0].get_extent()
    points = pca.transform(X)
    heights = bottom + (np.arange(160) + 0.5) * (top - bottom) / 160
    assert np.average(heights, weights=grid.sum(axis=1)) == pytest.approx(
        points[:, 1].mean(), abs=0.02)
    outline = path.Path(ax.collections[1].get_paths()[0].vertices)
    assert 0.46 < outline.contains_points(points).mean() < 0.54


def test_nominal_categories_stand_by_name(items):
    items["code"] = [1, 2, 900] * 100
    pca = NonlinearPCA(levels={"code": "nominal"}).fit(items)
    panel = plots.transformations(pca, ["code"]).axes[0]
    assert tick_names(panel.get_xticklabels()) == ["1", "2", "900"]
    assert list(panel.lines[0].get_xdata()) == [0, 1, 2]
    assert panel.lines[0].get_linestyle() == "None"


def test_sparse_plots_name_the_variables_in_use():
    X = load_wine(as_frame=True).data
    X = (X - X.mean()) / X.std()
    pca = OrthogonalSparsePCA(2, card=3).fit(X)
    used = set(X.columns[pca.components_.any(axis=0)])
    ticks = plots.sparsity(pca).axes[0].get_yticklabels()
    assert set(tick_names(ticks)) == used
    assert set(tidy_labels(plots.loadings(pca))) == used
    fits = OrthogonalSparsePCA(2).path(X, [0.5, 0])
    curve = plots.sparsity_path(fits).axes[0].lines[0]
    assert list(curve.get_ydata()) == [13, fits[0].nonzeros_[0]]


def test_the_plots_of_an_mca_show_its_numbers(items):
    X = (items.iloc[:, :5] > 3).assign(half=["odd", "even"] * 150)
    mca = MCA(3, supplementary=["half"]).fit(X)
    ax = plots.categories(mca, (2, 0), correction="greenacre")
    labels = tidy_labels(ax)
    assert len(labels) == 12
    assert_allclose(
        labels["odd"].xy,
        mca.supplementary_coordinates_.loc["half", "odd"].iloc[[2, 0]])
    assert ax.get_ylabel() == f"Dimension 1 ({mca.greenacre_ratio_[0]:.1%})"
    assert len(tidy_labels(plots.biplot(mca, X, group="half"))) == 12
    assert_allclose(
        plots.contributions(mca, 1).lines[0].get_xdata(),
        100 * mca.category_contributions_.iloc[:, 1].nlargest(10))
    labels = tidy_labels(plots.variables(mca))
    assert_allclose(labels["E3"].xy, mca.eta2_.loc["E3"].iloc[:2])
    assert_allclose(plots.scree(mca).lines[0].get_ydata(), mca.spectrum_)


def test_tests_and_intervals_are_drawn_where_their_tables_say(items):
    def ends(ax, axis):
        return np.array(ax.collections[0].get_segments())[:, 1, axis]

    choice = wynn.choose_ndim(items, replicates=19)
    assert_allclose(ends(plots.dimensions(choice), 1), choice.table["upper"])
    pca = NonlinearPCA().fit(items)
    table = pca.permute_variables(items, replicates=19).set_index(
        "variable", drop=False)
    ax = plots.significance(table)
    assert_allclose(
        ends(ax, 0), table["upper"][tick_names(ax.get_yticklabels())])
    result = pca.bootstrap(items, replicates=5)
    first, second = plots.intervals(result).axes
    upper = result.loadings[1::2].set_index("variable")["upper"]
    assert_allclose(
        ends(second, 0), upper[tick_names(first.get_yticklabels())])
    errors = WeightedPCA(ridge=1.0).select_rank(items, ranks=[1, 2])
    assert list(plots.ranks(errors).lines[0].get_ydata()) == [*errors["error"]]


@pytest.mark.parametrize("arguments, error, message", [
    ({"type": "biplot"}, TypeError, "type"),
    ({"components": "biplot"}, ValueError, "components must be"),
    ({"components": (1, 1)}, ValueError, "components must be"),
    ({"ax": "biplot"}, TypeError, "ax must be"),
    ({"group": [1, 2]}, ValueError, "one value for each of the 300 rows"),
    ({"group": list(map(str, range(300)))}, ValueError, "too many"),
    ({"top": -1}, ValueError, "top must be"),
    ({"label_width": 3}, ValueError, "label_width must be"),
    ({"correction": "benzecri"}, ValueError, "only for an MCA"),
])
def test_a_wrong_argument_is_refused(items, arguments, error, message):
    with pytest.raises(error, match=message):
        plots.biplot(NonlinearPCA().fit(items), items, **arguments)


def test_a_plot_of_another_kind_of_fit_is_refused(items):
    with pytest.raises(TypeError, match="plot of NonlinearPCA or MCA"):
        plots.categories(WeightedPCA().fit(items))


def test_a_selection_names_fewer_variables_if_their_names_are_long():
    found = wynn.select_variables(questions(16), levels="numeric")
    assert len(plots.selection(found, label_width=math.inf).texts) == 5
    assert len(plots.selection(found, top=math.inf).texts) > 10
