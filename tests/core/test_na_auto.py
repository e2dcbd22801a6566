"""``na="auto"``."""

import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import pytsclust
from pytsclust import diss, kcentroids, preprocess
from pytsclust.core.input._as_panel import as_panel
from pytsclust.core.times._needs import Needs
from pytsclust.engine._registry import all_measures

NAN = np.nan
DAYS = pd.date_range("2024-01-01", periods=200)
WHOLE = pd.DataFrame(np.random.default_rng(1).normal(size=(200, 6)), DAYS, list("abcdef"))


def untidy():
    frame = WHOLE.copy()
    frame.iloc[:50, 1] = NAN  # b starts late
    frame.iloc[100:102, 2] = NAN  # c has a short gap
    frame.iloc[130:170, 3] = NAN  # d a long one
    frame.iloc[4:, 4] = NAN  # and e has next to nothing
    return frame


def heard(call, *arguments, **options):
    with pytest.warns(UserWarning) as said:
        result = call(*arguments, na="auto", **options)
    return result, " ".join(str(each.message) for each in said)


def test_the_error_advises_it():
    with pytest.raises(pytsclust.MissingValueError, match=r'\(2024-01-01\).*na="auto"'):
        diss(untidy(), "COR")


def test_a_measure_that_can_use_the_overlap_gets_no_invented_value():
    found, said = heard(diss, untidy(), "COR")
    assert_array_equal(found, diss(untidy().drop(columns="e"), "COR", na="overlap"))
    assert "too few values: series 'e'" in said
    assert "times that both have" in said


def test_unequal_lengths_get_their_longest_stretch():
    found, said = heard(diss, untidy(), "ACF")
    frame = untidy().drop(columns="e")
    expected = dict(frame.items()) | {
        "b": frame["b"][50:],
        "c": frame["c"].interpolate(),
        "d": frame["d"][:130],
    }
    assert_allclose(found, diss(expected, "ACF"))
    for words in ("(2 values) in series 'c'", "ends of series 'b'", "long gaps of series 'd'"):
        assert words in said


def test_point_by_point_gets_the_span_that_all_have():
    found, said = heard(diss, untidy(), "CID")
    assert_allclose(found, diss(untidy().drop(columns="e").interpolate()[50:130], "CID"))
    assert "2024-02-20 to 2024-05-09" in said


def test_one_series_does_not_cost_the_others_their_span():
    frame = WHOLE.copy()
    frame.iloc[:165, 0] = NAN
    found, said = heard(diss, frame, "CID")
    assert_array_equal(found, diss(WHOLE.drop(columns="a"), "CID"))
    assert "lacking values from 2024-01-01 to 2024-07-18: series 'a'" in said


def test_spectra_get_one_length_whatever_their_dates():
    series = {"a": WHOLE["a"][:80], "b": WHOLE["b"][100:]}
    found, said = heard(diss, series, "PER")
    assert found[0] == diss([series["a"].to_numpy(), series["b"].to_numpy()[20:]], "PER")[0]
    assert "last 80 values" in said


def test_series_that_overlap_too_little_are_left_out_unless_they_are_many():
    frame = WHOLE.copy()
    frame.iloc[60:, 0] = frame.iloc[:80, 1:3] = NAN
    found, said = heard(diss, frame, "EUCL")
    assert found.labels == list("bcdef")
    assert "overlap with other series: series 'a'" in said
    frame.iloc[60:, 3:] = NAN
    with pytest.raises(ValueError, match=r"Half of the series.*profile="):
        diss(frame.drop(columns=["e", "f"]), "EUCL", na="auto")


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("name", all_measures())
def test_it_suits_every_measure_and_leaves_whole_series_alone(name):
    options = {"MINDIST.SAX": {"w": 8}, "PRED": {"h": 1, "B": 30, "seed": 1}}.get(name, {})

    def table(frame, na):
        found = diss(frame, name, na=na, **options)
        return getattr(found, "dist", getattr(found, "statistic", found))

    assert table(untidy(), "auto").labels == list("abcdf")
    assert_array_equal(table(WHOLE.iloc[:64, :3], "auto"), table(WHOLE.iloc[:64, :3], "error"))


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    "name",
    [
        "clara",
        "kcentroids",
        "kshape",
        "kdba",
        "fuzzy_cmeans",
        "arma_mixture",
        "auto_cluster",
        "tadpole",
    ],
)
def test_it_suits_the_algorithms_and_their_predictions(name):
    arguments = {"clara": ["COR"]}.get(name, [])
    found = getattr(pytsclust, name)(untidy(), 2, *arguments, na="auto")
    assert list(found.clustering.index) == list("abcdf")
    assert found.predict(untidy(), na="auto").to_dict() == found.clustering.to_dict()


def test_new_series_are_cut_to_the_dates_of_the_known_ones():
    found = kcentroids(WHOLE[20:120], 2, seed=1)
    assert found.predict(WHOLE, na="auto").equals(found.clustering)
    with pytest.raises(ValueError, match="lacking values from 2024-01-21 to 2024-04-29"):
        found.predict(WHOLE[60:], na="auto")


def test_two_sets_are_treated_together():
    found, _ = heard(diss, untidy()[["a", "e", "d"]], "CID", against=untidy()[["b", "c", "f"]])
    whole, _ = heard(diss, untidy(), "CID")
    pd.testing.assert_frame_equal(found, whole.as_matrix().loc[["a", "d"], ["b", "c", "f"]])


def test_preprocess_leaves_long_gaps_and_late_starts_to_the_measure():
    found, _ = heard(preprocess, untidy())
    expected = untidy().drop(columns="e").assign(c=untidy()["c"].interpolate())
    pd.testing.assert_frame_equal(found, expected)


@settings(max_examples=40)
@given(
    seed=st.integers(0, 2**31), by_date=st.booleans(), unequal=st.booleans(), loose=st.booleans()
)
def test_no_long_gap_is_filled_or_closed_up(seed, by_date, unequal, loose):
    rng, frame = np.random.default_rng(seed), WHOLE.copy()
    for column in rng.integers(1, 6, 6):
        start = rng.integers(-20, 200)
        frame.iloc[max(start, 0) : max(start + rng.choice([1, 3, 8, 30]), 0), column] = NAN
    series = {name: own.dropna() for name, own in frame.items()} if loose else frame
    with warnings.catch_warnings(action="ignore"):
        panel = as_panel(series, "auto", Needs("It", by_date, unequal))
    for index, name in enumerate(panel.names):
        given = frame[name].reindex(panel.times_of(index))
        assert given.index.equals(pd.date_range(given.index[0], given.index[-1]))
        assert_allclose(panel[index], frame[name].interpolate(limit_area="inside")[given.index])
        runs = frame[name].isna().groupby(frame[name].notna().cumsum()).transform("sum")
        assert (runs[given.index][given.isna()] <= 5).all()
    assert panel.equal_lengths or (unequal and not by_date)
