"""The steps of `preprocess` that go by time, held against pandas, and `cut_segments`."""

import datetime

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal, assert_series_equal

from pytsclust import cut_segments, diss, preprocess

NAN = np.nan
BERLIN = "Europe/Berlin"


def meters(start="2024-03-18", periods=24 * 28, freq="h", tz=None, gaps=0.0, seed=0):
    rng, times = (
        np.random.default_rng(seed),
        pd.date_range(start, periods=periods, freq=freq, tz=tz),
    )
    frame = pd.DataFrame(rng.gamma(2, size=(periods, 3)), times, list("abc"))
    return frame.mask(rng.random(frame.shape) < gaps)


def same(found, expected):
    assert_frame_equal(found, expected, check_freq=False, check_names=False)


@pytest.mark.parametrize("tz", [None, BERLIN])
@pytest.mark.parametrize(
    ("start", "end"), [("2024-03-20", "2024-03-31"), (None, "2024-03"), ("2024-04-01 06:00", None)]
)
def test_a_span_includes_its_ends(start, end, tz):
    frame = meters(tz=tz)
    assert_frame_equal(preprocess(frame, start=start, end=end), frame.loc[start:end])


def test_other_ways_to_give_a_span():
    frame = meters()
    assert len(preprocess(frame, end=datetime.date(2024, 3, 19))) == 48
    assert len(preprocess(frame, end=pd.Timestamp("2024-03-19"))) == 25
    assert len(preprocess(frame, start=2024, end=2024)) == len(frame)
    assert preprocess(pd.Series([1, 2, 3], [1990, 1995, 2000]), start=1995).tolist() == [2, 3]
    assert preprocess([[1, 2, 3, 4]], start=1, end=2)[0].tolist() == [2, 3]
    with pytest.warns(UserWarning, match="outside.*'old'"):
        found = preprocess({"old": frame["a"][:48], "new": frame["b"]}, start="2024-04")
    assert_series_equal(found["new"], frame["b"]["2024-04":])


@settings(max_examples=40)
@given(
    every=st.sampled_from(["90min", "5h", "D", "3D", "B", "W", "2W-WED", "MS", "ME", "QE"]),
    how=st.sampled_from(["mean", "median", "min", "max", "first", "last"]),
    tz=st.sampled_from([None, BERLIN]),
    hours=st.integers(0, 200),
)
def test_resampling_is_that_of_pandas(every, how, tz, hours):
    frame = meters(tz=tz, gaps=0.3)[hours:]
    expected = frame.resample(every).agg(how)
    same(preprocess(frame, every=every, how=how, na="keep"), expected)


@pytest.mark.parametrize("tz", [None, BERLIN])
@pytest.mark.parametrize("loose", [False, True])
def test_the_sum_of_a_period_that_is_covered_in_part_is_missing(tz, loose):
    frame = meters(tz=tz)[5:-2].copy()
    frame.loc["2024-03-25 07:00", "a"] = frame.loc["2024-04-02", "b"] = NAN
    frame.loc[:"2024-03-21 03:00", "c"] = NAN
    expected = frame.resample("D").sum()
    expected.iloc[[0, -1]] = expected.loc["2024-03-25", "a"] = expected.loc["2024-04-02", "b"] = NAN
    expected.loc[:"2024-03-21", "c"] = NAN
    series = {name: own.dropna() for name, own in frame.items()} if loose else frame
    same(pd.DataFrame(preprocess(series, every="D", how="sum", na="keep")), expected)


@pytest.mark.parametrize(
    ("frame", "every", "partial"),
    [
        (meters("2024-07-08", 30, "B"), "W", []),
        (meters("2024-07-09", 28, "B"), "W", [0, -1]),
        (meters("2020-01", 36, "ME"), "YE", []),
        (meters("2020-02", 36, "MS"), "QS", [0, -1]),
        (meters("2024-03-29", 95, tz=BERLIN).tz_localize(None), "D", []),
        (meters("2024-10-25", 97, tz=BERLIN).tz_localize(None), "D", []),
    ],
)
def test_sums_by_other_calendars(frame, every, partial):
    expected = frame.resample(every).sum()
    expected.iloc[partial] = NAN
    same(preprocess(frame, every=every, how="sum", na="keep"), expected)


def test_events_are_summed_as_they_come_and_an_empty_period_is_missing():
    times = pd.to_datetime(
        ["2024-01-01 09:13", "2024-01-01 17:40", "2024-01-03 08:02", "2024-01-03 08:02"]
    )
    found = preprocess(pd.Series([1, 2, 4, 8], times), every="D", how="sum", na="keep")
    assert_allclose(found, [3, NAN, 12])


def test_numeric_times_are_resampled_by_a_number():
    series = pd.Series(np.arange(12.0), range(1989, 2001))
    assert preprocess(series, every=5).to_dict() == {1985: 0, 1990: 3, 1995: 8, 2000: 11}
    assert preprocess(series, every=5, how="sum", na="trim").to_dict() == {1990: 15, 1995: 40}


CASES = pd.DataFrame(
    {"x": [NAN, 1, 50, 200, 90, 3], "y": [5, 120, 130, 400, 500, 9], "z": [1, 2, 3, 2, 1, 0]},
    pd.date_range("2020-03-01", periods=6),
)


@pytest.mark.parametrize(
    ("event", "at_zero"),
    [
        ("start", [1, 5, 1]),
        ("peak", [200, 500, 3]),
        (3, [50, 5, 3]),
        (["2020-03-03", "2020-03-01", "2020-03-06"], [50, 5, 0]),
        (pd.Series(CASES.index[[1, 2, 3]], list("zyx")), [200, 130, 2]),
    ],
)
def test_the_event_is_step_zero(event, at_zero):
    found = preprocess(CASES, align=event, na="keep")
    assert found.loc[0].tolist() == at_zero
    assert found["y"].dropna().tolist() == CASES["y"].tolist()


def test_series_without_the_event_are_left_out_by_name():
    with pytest.warns(UserWarning, match="never reaching 100: series 'z'"):
        found = preprocess(CASES, align=100, start=0, end=2, logarithm=True)
    assert_allclose(np.exp(found), [[200, 120], [90, 130], [3, 400]])
    with pytest.warns(UserWarning, match="no event.*'x', series 'z'"):
        assert list(preprocess(CASES, align={"x": "2020-03-01", "y": "2020-03-02"})) == ["y"]


def test_steps_from_an_event_count_a_missing_date():
    found = preprocess(CASES["y"].drop(CASES.index[2]), align="peak", na="keep")
    assert found.dropna().index.tolist() == [-4, -3, -1, 0, 1]


def test_coverage():
    frame = meters(periods=10)
    frame.iloc[:2, 0] = frame.iloc[3:6, 1] = NAN
    for series in (frame, {name: own.dropna() for name, own in frame.items()}):
        with pytest.warns(UserWarning, match="less than 80% of the 10 times: series 'b'"):
            assert list(preprocess(series, coverage=0.8, na="keep")) == ["a", "c"]


def test_clip_and_smooth_leave_the_gaps():
    frame = meters(gaps=0.1)
    clipped = frame.clip(frame.quantile(0.05), frame.quantile(0.95), axis=1)
    same(preprocess(frame, clip=0.05, na="keep"), clipped)
    for window in (7, 4, "1D"):
        expected = frame.rolling(window, center=True, min_periods=1).mean().where(frame.notna())
        same(preprocess(frame, smooth=window, na="keep"), expected)
        loose = {"a": frame["a"].dropna(), "b": frame["b"][9:]}
        found = preprocess(loose, smooth=window, na="keep")["a"]
        assert_allclose(found.dropna(), expected["a"].dropna())


def test_profiles_go_by_the_local_clock_and_use_only_what_was_measured():
    frame = meters("2024-03-20", tz=BERLIN, gaps=0.2)
    times = frame.index
    assert_allclose(preprocess(frame, profile="day", na="keep"), frame.groupby(times.hour).mean())
    week = preprocess(frame, profile="week", na="keep")
    assert_allclose(week, frame.groupby([times.day_of_week, times.hour]).mean())
    assert week.index[25] == pd.Timedelta("1D 1h")
    elsewhere = {"a": frame["a"], "b": frame["b"].tz_convert("Asia/Tokyo")}
    for name, found in preprocess(elsewhere, profile="day", na="keep").items():
        assert_allclose(found, elsewhere[name].groupby(elsewhere[name].index.hour).mean())


@pytest.mark.parametrize(
    ("freq", "periods", "length"), [("ME", 50, 12), ("W", 320, 52), ("D", 1500, 365)]
)
def test_the_profile_of_a_year(freq, periods, length):
    frame = meters("2019-05-01", periods, freq)
    found = preprocess(frame, profile="year")
    assert found.index.tolist() == list(range(1, length + 1))
    if freq != "W":
        last = (frame.index.month == 12) & (frame.index.day == 31)
        assert_allclose(found.iloc[-1], frame[last].mean())


def test_the_order_of_the_steps():
    frame = meters(gaps=0.01)
    found = preprocess(
        frame,
        start="2024-03-19",
        every="2h",
        how="max",
        coverage=0.9,
        na="interpolate",
        clip=0.02,
        smooth=3,
        logarithm=True,
        differences=1,
        profile="day",
        standardize=True,
    )
    x = frame["2024-03-19":].resample("2h").max().interpolate()
    x = x.clip(x.quantile(0.02), x.quantile(0.98), axis=1).rolling(3, 1, center=True).mean()
    x = np.log(x).diff().groupby(x.index.hour).mean()
    assert_allclose(found, (x - x.mean()) / x.std())


def test_kept_gaps_pass_through_differences_and_standardising():
    frame = meters(gaps=0.1)
    found = preprocess(frame.drop(frame.index[50]), na="keep", differences=1, standardize=True)
    frame.iloc[50] = NAN
    changes = frame.diff()[1:]
    same(found, (changes - changes.mean()) / changes.std())
    same(preprocess(frame, na="overlap", differences=1), changes.dropna())


@pytest.mark.parametrize(
    "steps",
    [
        {"every": "D", "how": "sum"},
        {"smooth": "5h"},
        {"clip": 0.1},
        {"profile": "week"},
        {"standardize": True},
        {"start": "2024-04"},
    ],
)
def test_each_variable_is_treated_as_a_series_would_be(steps):
    series = {"p": meters(gaps=0.02), "q": meters("2024-03-25", gaps=0.02, seed=1)}
    for name, found in preprocess(series, na="keep", **steps).items():
        same(found, preprocess(series[name], na="keep", **steps))


@pytest.mark.parametrize(
    "steps", [{"every": "D"}, {"smooth": "7D"}, {"profile": "day"}, {"start": "2024-01-01"}]
)
@pytest.mark.parametrize("series", [np.ones((2, 9)), pd.DataFrame(np.ones((9, 2)))])
def test_a_step_that_needs_dates_says_so(series, steps):
    with pytest.raises(ValueError, match=f"{next(iter(steps))}=.* needs dates"):
        preprocess(series, **steps)


@pytest.mark.parametrize(
    ("steps", "message"),
    [
        ({"every": "fortnight"}, "as pandas writes it"),
        ({"every": 7}, "as pandas writes it"),
        ({"every": "ns"}, "longer period"),
        ({"every": "D", "how": "total"}, "total.* is unknown"),
        ({"how": "sum"}, "goes with every"),
        ({"start": "soon"}, "a time like those"),
        ({"start": "2031"}, "No time is left.*2024-03-18"),
        ({"align": "end"}, "align must be"),
        ({"align": 1e9}, "Every series would be left out"),
        ({"align": "peak", "profile": "day"}, "one of the two"),
        ({"coverage": 80}, "from 0 to 1"),
        ({"clip": 0.99}, "below 0.5"),
        ({"smooth": "1MS"}, "span of fixed length"),
        ({"smooth": 0}, "at least 1"),
        ({"every": "D", "profile": "day"}, "longer cycle"),
    ],
)
def test_bad_steps(steps, message):
    with pytest.raises(ValueError, match=message):
        preprocess(meters(), **steps)


@pytest.mark.parametrize("start", ["2024-03-28 06:00", "2024-10-24 06:00"])
def test_the_days_of_one_meter(start):
    meter = meters(start, 24 * 7, tz=BERLIN)["a"]
    days = cut_segments(meter, "D")
    assert list(days.columns) == list(pd.date_range(start[:10], periods=8))
    assert_allclose(days, meter.groupby([meter.index.hour, meter.index.date]).mean().unstack())
    with pytest.warns(UserWarning, match="both have|Left out"):
        assert diss(days, "EUCL", na="auto").size >= 7


def test_weeks_and_years_are_named_by_their_first_day():
    weeks = cut_segments(meters("2024-01-03", 21, "D")["a"], "W")
    assert (weeks.shape, weeks.columns[0], weeks.count().tolist()) == (
        (7, 4),
        pd.Timestamp("2024-01-01"),
        [5, 7, 7, 2],
    )
    monthly = meters("2019", 36, "ME")["a"]
    assert_allclose(cut_segments(monthly, "YS").T, monthly.to_numpy().reshape(3, 12))
    assert len(cut_segments(meters("2019", 200, "W")["a"], "YS")) in (52, 53)
    with pytest.raises(ValueError, match="needs dates"):
        cut_segments([1, 2, 3], "D")


def test_durations_are_resampled_too():
    frame = meters(periods=50).set_axis(pd.timedelta_range(0, periods=50, freq="s"))
    same(preprocess(frame, every="10s", how="sum"), frame.resample("10s").sum())
