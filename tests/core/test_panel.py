import pickle
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from pytsclust import diss, diss_EUCL, diss_PER, ts

ROWS = np.array([[0, 0, 0], [3, 4, 0], [3, 4, 12]])
NAMED = dict(zip("abc", ROWS, strict=True))
EXPECTED = [5, 13, 12]
NAN = np.nan


@pytest.mark.parametrize(
    "series",
    [
        ROWS,
        ROWS.tolist(),
        tuple(ROWS),
        np.asfortranarray(ROWS, np.float32),
        np.repeat(ROWS, 2, axis=1)[:, ::2],
        ROWS.astype(">f8"),
        ROWS.astype(object),
        ROWS[:, :, None],
        [[Decimal(int(value)) for value in row] for row in ROWS],
    ],
)
def test_unnamed_forms(series):
    d = diss(series, "EUCL")
    assert_array_equal(d, EXPECTED)
    assert d.labels is None


@pytest.mark.parametrize(
    "series",
    [
        NAMED,
        pd.DataFrame(NAMED),
        pd.DataFrame(NAMED, dtype="Int64"),
        pd.DataFrame(NAMED, dtype="float64[pyarrow]"),
        pd.DataFrame(NAMED, index=pd.date_range("2020", periods=3)),
        pl.DataFrame(NAMED),
        pa.table(NAMED),
        pd.Series(NAMED),
        [pd.Series(row, name=name) for name, row in NAMED.items()],
        ts(pd.DataFrame(NAMED), frequency=4),
    ],
)
def test_named_forms(series):
    d = diss(series, "EUCL")
    assert_array_equal(d, EXPECTED)
    assert d.labels == ["a", "b", "c"]


def test_small_integers_do_not_wrap():
    assert diss(np.array([[30000], [-30000]], np.int16), "EUCL")[0] == 60000


def test_repeated_names_stay_distinguishable():
    frame = pd.DataFrame(np.eye(4), columns=["a", "a", "a.1", "a"])
    assert diss(frame, "EUCL").labels == ["a", "a.2", "a.1", "a.3"]


@pytest.mark.parametrize(
    "column",
    [
        pd.date_range("2020", periods=3),
        pd.date_range("2020", periods=3, tz="UTC"),
        pd.period_range("2020", periods=3, freq="M"),
        pd.to_timedelta([1, 2, 3], "D"),
        ["x", "y", "z"],
        ["1", "2", "3"],
        pd.Categorical([1, 2, 3]),
    ],
)
def test_a_column_that_is_not_numbers_is_named(column):
    with pytest.raises(TypeError, match=r"'when'.*index"):
        diss(pd.DataFrame({"when": column, **NAMED}), "EUCL")


@pytest.mark.parametrize(
    ("series", "message"),
    [
        ([], "no series"),
        (pd.DataFrame(), "no series"),
        (pd.DataFrame({"a": [], "b": []}), "'a' is empty"),
        ({"a": [1], "b": []}, "'b' is empty"),
        ([[1, 2, 3]], "At least 2 series"),
        ([1, 2, 3], "one series"),
        (pd.Series([1.0, 2.0]), "one series"),
        ("rates.csv", "read_series"),
        (None, "NoneType"),
        ([[1j, 2], [3, 4]], "series 0 holds complex"),
        ([np.ones((3, 2)), np.ones(3)], "series 0 has 2 variables but series 1 has 1"),
        (np.ones((2, 2, 2, 2)), "3 dimensions"),
    ],
)
def test_what_is_not_a_set_of_series(series, message):
    with pytest.raises((TypeError, ValueError), match=message):
        diss(series, "EUCL")


def test_unequal_lengths_are_not_recycled():
    with pytest.raises(ValueError, match=r"x has 4 values and series y has 2.*DTWARP"):
        diss_EUCL([1, 2, 1, 2], [1, 2])


@pytest.mark.parametrize(
    "gappy",
    [[1, NAN, 3], [1, None, 3], pd.array([1, None, 3]), np.ma.array([1, 9, 3], mask=[0, 1, 0])],
)
def test_a_gap(gappy):
    series = {"a": [1, 2, 3], "b": gappy, "c": [1, 2, 4]}
    with pytest.raises(ValueError, match=r"'b'.*position 1.*na=\"interpolate\""):
        diss(series, "EUCL")
    assert diss(series, "EUCL", na="interpolate")["a", "b"] == 0
    with pytest.warns(UserWarning, match="Left out.*'b'") as caught:
        assert diss(series, "EUCL", na="drop").labels == ["a", "c"]
    assert caught[0].filename == __file__


def test_dropping_from_unnamed_series_keeps_their_positions():
    with pytest.warns(UserWarning, match="series 0"):
        d = diss([[NAN, 1], [0, 0], [3, 4]], "EUCL", na="drop")
    assert d.labels == [1, 2]
    assert d[1, 2] == 5


def test_padding():
    frame = pd.DataFrame({"a": [1, 2, 3, 4], "b": [NAN, 2, 3, NAN]})
    with pytest.raises(ValueError, match=r"'b' is padded.*na=\"trim\""):
        diss(frame, "DTWARP")
    assert diss(frame, "DTWARP", na="trim")[0] == diss([[1, 2, 3, 4], [2, 3]], "DTWARP")[0]
    with pytest.warns(UserWarning, match="nearest value in series 'b'"):
        assert diss(frame, "EUCL", na="interpolate")[0] == pytest.approx(2**0.5)


def test_padding_and_a_gap():
    series = {"a": [1, 2, 3], "b": [1, NAN, 3, NAN]}
    for na in ("error", "trim"):
        with pytest.raises(ValueError, match=r"'b'.*trim\+interpolate"):
            diss(series, "EUCL", na=na)
    assert diss(series, "EUCL", na="trim+interpolate")[0] == 0


@pytest.mark.parametrize("na", ["error", "interpolate", "trim", "drop"])
def test_infinity_is_never_treated_as_missing(na):
    with pytest.raises(ValueError, match="'b' has an infinite value at position 1"):
        diss({"a": [1, 2], "b": [1, np.inf], "c": [0, 0]}, "EUCL", na=na)


def test_a_frequency_survives_arithmetic_and_pickling():
    x, y = np.random.default_rng(0).normal(size=(2, 24))
    marked = pickle.loads(pickle.dumps(ts(x, frequency=12))) * 1
    assert_allclose(diss_PER(marked, ts(y, frequency=12)), diss_PER(x, y) / 12)
    assert type(marked.sum()) is np.float64
    with pytest.raises(ValueError, match="frequency 12 and series y has 4"):
        diss_PER(marked, ts(y, frequency=4))
