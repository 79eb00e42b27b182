import doctest
import pickle

import pytest
from matplotlib import pyplot
from numpy.testing import assert_allclose
from sklearn import utils
from sklearn.datasets import load_wine
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.utils import estimator_checks

import wynn
from wynn import NonlinearPCA, plots

HAS_NEW_TAGS = hasattr(utils, "get_tags")


def expected_failures(estimator):
    """Since 1.6, scikit-learn takes them here and not from the tags."""
    return estimator._more_tags().get("_xfail_checks", {})


@estimator_checks.parametrize_with_checks([
    NonlinearPCA(), wynn.OrthogonalSparsePCA(), wynn.WeightedPCA(),
    wynn.SparseEigenCovariance(shrinkage=0.01), wynn.VariableSelector(),
], **({"expected_failed_checks": expected_failures} if HAS_NEW_TAGS else {}))
@pytest.mark.filterwarnings("ignore:partial_fit starts anew")
@pytest.mark.filterwarnings("ignore:(n_components|ndim) is 2, all that")
@pytest.mark.filterwarnings("ignore:.* (no observed cell|fewer observed)")
@pytest.mark.filterwarnings("ignore:the fit seems to predict")
def test_scikit_learns_checks(estimator, check):
    check(estimator)


@pytest.mark.parametrize("name", [
    "check_transformer_get_feature_names_out",
    "check_transformer_get_feature_names_out_pandas",
    "check_set_output_transform", "check_set_output_transform_pandas",
])
@pytest.mark.parametrize(
    "kind", [NonlinearPCA, wynn.OrthogonalSparsePCA, wynn.WeightedPCA])
@pytest.mark.filterwarnings("ignore:X (has|does not have valid) feature names")
def test_scikit_learns_checks_of_output(name, kind):
    getattr(estimator_checks, name)(kind.__name__, kind())


def test_a_pipeline_classifies_and_keeps_labels():
    X, y = load_wine(return_X_y=True, as_frame=True)
    pipeline = make_pipeline(
        NonlinearPCA(degrees=2, knots=2), LogisticRegression())
    assert cross_val_score(pipeline, X, y).mean() > 0.9
    frame = pipeline[0].set_output(transform="pandas").fit_transform(X[::2])
    assert frame.index.equals(X.index[::2])
    assert list(frame) == list(pipeline[0].get_feature_names_out())


def test_a_pickle_holds_no_pandas_and_opens_whole(items):
    items["g"] = ["a", "b", "c"] * 100
    pca = NonlinearPCA().fit(items)
    stored = pickle.dumps(pca)
    assert b"pandas" not in stored and b"wynn._" not in stored
    restored = pickle.loads(stored)
    assert_allclose(restored.transform(items), pca.transform(items))


def test_the_docstring_examples_run():
    finder, runner = doctest.DocTestFinder(), doctest.DocTestRunner()
    public = [getattr(wynn, name) for name in wynn.__all__]
    for thing in [plots, *public]:
        for example in finder.find(thing, module=False, globs={}):
            runner.run(example)
    assert runner.failures == 0 and runner.tries > 20


def test_plots_draw_the_fit(items):
    items["$g"] = ["a", "b", "c"] * 100
    pca = NonlinearPCA(levels={"A3": "multiple_nominal"}).fit(items)
    labels = {t.get_text(): t.xy for t in plots.loadings(pca).texts}
    assert_allclose(labels["N1"], pca.loadings_.loc["N1"])
    points = plots.biplot(pca, items).collections[0].get_offsets()
    assert_allclose(points, pca.transform(items))
    labels = {t.get_text(): t.xy for t in plots.categories(pca).texts}
    assert_allclose(labels["$g: b"], pca.category_points_["$g"].loc["b"])
    assert_allclose(plots.scree(pca).lines[0].get_ydata(), pca.spectrum_)
    panel = plots.transformations(pca).axes[-1]
    assert_allclose(panel.lines[0].get_ydata(), pca.quantifications_["$g"])
    panel = plots.convergence(pca).axes[0]
    assert_allclose(panel.lines[0].get_ydata(), pca.trace_["loss"])
    for number in pyplot.get_fignums():
        pyplot.figure(number).canvas.draw()
    pyplot.close("all")
    with pytest.raises(ValueError, match="components must be"):
        plots.loadings(pca, (0, 2))
