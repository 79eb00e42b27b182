import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from wynn import NonlinearPCA

ANSWERS = ["never", "rarely", "at times", "often", "mostly", "always"]


def words(x):
    return x.map(dict(enumerate(ANSWERS, 1)))


def text(x):
    return (2 * x).astype("Int64").astype("string")


def scores(X, levels="ordinal"):
    return NonlinearPCA(levels=levels).fit_transform(X)


@pytest.mark.parametrize("recode", [
    lambda x: x.astype("Int64"), lambda x: x.astype("UInt8"),
    lambda x: x.astype("Float32"), lambda x: x.astype(object),
    lambda x: x.astype("category"), lambda x: x.astype("Sparse[float]"),
    lambda x: x - 3, lambda x: x / 7, text,
    lambda x: text(x).fillna("").astype(object),
    lambda x: text(x).astype("category").cat.as_ordered(),
    lambda x: pd.Categorical(words(x), ["unused", *ANSWERS], ordered=True),
    lambda x: pd.cut(x, range(7)),
])
def test_dtypes_give_the_same_fit(items, recode):
    recoded = pd.DataFrame({name: recode(x) for name, x in items.items()})
    before = recoded.copy()
    assert_allclose(scores(recoded), scores(items), atol=1e-6)
    pca = NonlinearPCA(levels="ordinal").fit(recoded)
    assert_allclose(pca.transform(recoded[:1]), scores(items)[:1], atol=1e-6)
    pd.testing.assert_frame_equal(recoded, before)


def test_arrays_and_lists_give_the_same_fit(items):
    array = items.to_numpy()
    masked = np.ma.array(np.nan_to_num(array), mask=np.isnan(array))
    for X in (array, np.ascontiguousarray(array), array.tolist(), masked):
        assert_allclose(scores(X), scores(items))


def test_levels_are_inferred_from_the_columns(items):
    x = items["A3"]
    X = pd.DataFrame({
        "item": x, "count": np.arange(300), "fraction": x / 4, "text": text(x),
        "words": words(x), "flag": x > 3, "nullable": x.astype("Int8") > 2,
        "objects": (x > 4).astype(object), "group": x.astype("category"),
        "scale": pd.Categorical(words(x), ANSWERS, ordered=True),
    })
    assert list(NonlinearPCA().fit(X).levels_.values()) == [
        "ordinal", "numeric", "numeric", "ordinal", *["nominal"] * 5, "ordinal"
    ]


@pytest.mark.parametrize("dtype", [object, "string", "category"])
def test_text_has_no_order(items, dtype):
    X = items.apply(words).astype(dtype)
    with pytest.raises(ValueError, match="'A2' is text.*ordered=True"):
        scores(X)
    assert_allclose(abs(scores(X, "multiple_nominal")),
                    abs(scores(items, "multiple_nominal")), atol=1e-6)


def test_awkward_names_work(items):
    X = items.set_axis(["a", "a", "", 3, "3", "größe", "年", "a.1"], axis=1)
    pca = NonlinearPCA().fit(X)
    assert pca.loadings_.index.is_unique
    assert_allclose(pca.transform(X), scores(items))


@pytest.mark.parametrize("values, message", [
    (["Yes", "yes ", "no"] * 100, "case or spaces"),
    ([f"id{i}" for i in range(300)], "identifier"),
    (["1", "2", "3", "n/a"] * 75, "among its numbers"),
])
def test_doubtful_columns_get_a_warning(items, values, message):
    with pytest.warns(UserWarning, match=f"'x'.*{message}"):
        NonlinearPCA().fit(items.assign(x=values))


def test_an_all_missing_row_is_left_out(items):
    with pytest.warns(UserWarning, match="301"):
        result = scores(items.reindex(range(301)))
    assert_allclose(result, [*scores(items), [0, 0]], atol=1e-8)
