"""An xarray is read by the names and coordinates of its dimensions."""

from itertools import permutations

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_array_equal

from pytsclust import auto_cluster, diss, to_series
from pytsclust.sklearn import TimeSeriesClusterer

VALUES = np.random.default_rng(0).normal(size=(5, 12, 2))
NAMES = list("abcde")
DAYS = pd.date_range("2024", periods=12)


@pytest.mark.parametrize(
    ("dims", "coords"),
    [
        (("series", "time"), {}),
        (("station", "x"), {}),
        (("place", "when"), {"when": DAYS}),
        (("place", "year"), {"place": NAMES}),
    ],
)
def test_either_order_gives_the_same_series(dims, coords):
    array = xr.DataArray(VALUES[:, :, 0], coords, dims)
    for each in (array, array.T, array.to_dataset(name="level")):
        found = diss(each, "EUCL")
        assert_array_equal(found, diss(VALUES[:, :, 0], "EUCL"))
        assert found.labels == coords.get("place")
        assert len(to_series(each)) == 5
    assert len(TimeSeriesClusterer(2, metric="EUCL").fit_predict(array.T)) == 5


def test_dimensions_that_say_nothing_are_in_the_order_of_an_array():
    assert diss(xr.DataArray(VALUES[:, :, 0]), "EUCL").size == 5


@pytest.mark.parametrize("order", list(permutations(["place", "time", "channel"])))
def test_several_variables(order):
    coords = {"place": NAMES, "time": DAYS, "channel": ["u", "v"]}
    array = xr.DataArray(VALUES, coords).transpose(*order)
    for each in (array, array.to_dataset("channel")):
        found = diss(each, "DTWARP")
        assert_array_equal(found, diss(list(VALUES), "DTWARP"))
        assert found.labels == NAMES


def test_a_channels_first_array_gets_one_warning_with_its_own_size():
    with pytest.warns(UserWarning) as caught:
        auto_cluster(np.random.default_rng(0).normal(size=(10, 20, 100)))
    assert [str(each.message)[:45] for each in caught] == [
        "series 0 has 20 time points and 100 variables"
    ]
