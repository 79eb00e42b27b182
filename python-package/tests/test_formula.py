import sys
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from wynn import nonresponse_weights


@pytest.fixture
def units(items):
    items = items.dropna().reset_index(drop=True)
    return pd.DataFrame({
        "y": items.N1.mask(items.index % 4 == 0), "a": items.A2, "b": items.E3,
        "region": (items.E4 % 3).map({0: "north", 1: "south", 2: "west"}),
    })


def weigh(data, formula="y ~ a + b + region", **options):
    return nonresponse_weights(
        formula, data, method="auxiliary", **options).weights


@pytest.mark.parametrize("recode", [
    lambda x: x.map(Decimal), lambda x: x.map("\u00a0{:.0f}".format),
    lambda x: pd.Timestamp("2021") + pd.to_timedelta(x, "D"),
    lambda x: x.map("{:.0f},0".format), lambda x: x.astype("Int64"),
])
def test_an_auxiliary_is_the_numbers_that_it_stands_for(units, recode):
    assert_allclose(weigh(units.assign(a=recode(units.a))), weigh(units))


@pytest.mark.parametrize("formula", [
    "y ~ .", "y ~ . - id", "y ~ 1 + a + `b` + Q('region')"])
def test_a_list_of_columns_needs_no_patsy(units, formula, monkeypatch):
    monkeypatch.setitem(sys.modules, "patsy", None)
    data = units.assign(id=units.index) if "id" in formula else units
    assert_allclose(weigh(data, formula), weigh(units))
    with pytest.raises(ValueError, match="did you mean 'region'"):
        weigh(units, "y ~ a + Region")
    with pytest.raises(ValueError, match="install patsy"):
        weigh(units, "y ~ sqrt(a)")


def test_patsy_reads_the_other_forms(units):
    def square(x):
        return x**2

    expanded = units.assign(
        log=np.log(units.a), product=units.a * units.b, square=units.b**2,
        level=units.b.astype("category"), half=units.y / 2)
    for formula, plain in [
        ("y ~ np.log(a) + region", "y ~ log + region"),
        ("y ~ a * b", "y ~ a + b + product"),
        ("y ~ . + I(b**2.0)", "y ~ a + b + region + square"),
        ("y ~ a + C(b)", "y ~ a + level"),
        ("I(y / 2) ~ .", "half ~ a + b + region"),
    ]:
        assert_allclose(weigh(units, formula), weigh(expanded, plain))
    found = nonresponse_weights("y ~ square(b)", units, method="auxiliary")
    assert_allclose(found.weights, weigh(expanded, "y ~ square"))
    slopes = units.assign(**{
        name: units.a * (units.region == name) for name in set(units.region)})
    expected = weigh(slopes, "y ~ north + south + west")
    assert_allclose(weigh(units, "y ~ a:region"), expected)
    with pytest.raises(ValueError, match="did you mean 'region'"):
        weigh(units, "y ~ a * Region")


def test_na_values_hold_for_the_variables_and_not_for_the_weights(units):
    coded = units.assign(y=units.y.fillna(99), w=99)
    assert_allclose(
        weigh(coded, na_values=99, weights="w"), 99 * weigh(units))
    words = units.assign(y=units.y.map("{:.0f} - Answer".format))
    found = weigh(words, na_values={"y": "nan - Answer"})
    assert_allclose(found, weigh(units))
    with pytest.raises(ValueError, match="did you mean 'y'"):
        weigh(coded, na_values={"Y": 99})


def test_codes_stay_categories(units):
    expected = weigh(units.assign(b=units.b.astype("category")))
    for spelling in ("{:02.0f}", "{:.0f} - Region"):
        found = weigh(units.assign(b=units.b.map(spelling.format)))
        assert_allclose(found, expected)
