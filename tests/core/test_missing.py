"""Series and times that are wholly empty, and the advice about missing values."""

import re
import warnings

import numpy as np
import pandas as pd
import pytest

from pytsclust import diss, preprocess
from pytsclust.core.input._as_panel import as_panel

NAN = np.nan
FRAME = pd.DataFrame(
    {"a": [1, NAN, 3, 4, NAN], "none": NAN, "b": [5, NAN, 6, 9, NAN]},
    index=[1990, 2002, 2003, 2004, 2005],
)


@pytest.mark.parametrize("na", ["trim", "interpolate", "trim+interpolate"])
def test_empty_series_and_uneven_times_are_left_out_and_named(na):
    with pytest.warns(UserWarning) as said:
        frame = preprocess(FRAME, na=na)
        separate = preprocess(dict(FRAME.items()), na=na, differences=1)
        distances = diss(FRAME.to_numpy().T, "EUCL", na=na)
    assert frame.equals(FRAME.drop(columns="none").dropna())
    assert separate["b"].to_dict() == {2003: 1, 2004: 3}
    assert (distances.labels, distances[0]) == ([0, 2], pytest.approx(50**0.5))
    assert "series 'none'" in str(said[0].message)
    assert "2 times at which no series has a value (2002, 2005)" in str(said[1].message)


def test_a_gap_in_a_series_by_itself_is_filled():
    assert preprocess(FRAME["a"].tolist(), na="trim+interpolate").tolist() == [1, 2, 3, 4]


def test_nothing_but_missing_values():
    with pytest.raises(ValueError, match="only missing values"):
        preprocess(FRAME[["none"]], na="trim")


@pytest.mark.parametrize("seed", range(60))
@pytest.mark.parametrize("na", ["error", "trim"])
def test_the_advice_works_at_the_first_try(seed, na):
    rng = np.random.default_rng(seed)
    frame = pd.DataFrame(rng.normal(size=(6, 4)))
    for _ in range(rng.integers(1, 4)):
        row, column = rng.integers(6), rng.integers(4)
        frame.iloc[[(row, column), (row, slice(None)), (slice(None), column)][rng.integers(3)]] = (
            NAN
        )
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)
        try:
            results = [preprocess(frame, na=na)]
        except ValueError as error:
            careful, *others = re.findall('na="(.*?)"', str(error))
            assert careful == "auto"
            assert diss(frame, "DTWARP", na=careful).size > 1
            results = [preprocess(frame, na=each) for each in others]
    assert results
    for name, series in (item for result in results for item in result.items()):
        assert series.notna().all()
        assert series.reindex(frame[name].dropna().index).equals(frame[name].dropna())


@pytest.mark.filterwarnings("ignore:Left out")
def test_the_times_of_a_panel_follow_its_values():
    days = pd.date_range("2024", periods=5)
    frame = pd.DataFrame({"a": [None, 1, None, 3, 4], "b": [None, 2, None, None, 5]}, days)
    assert as_panel(frame, "interpolate").times.equals(days[1:])
    shifted = pd.DataFrame({"a": [1, 2, 3, 4, None], "b": [None, 2, 3, 4, 5]}, days)
    assert as_panel(shifted, "trim").times_of(1).equals(days[1:])
