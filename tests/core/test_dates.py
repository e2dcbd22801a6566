"""Times travel with the series: calendars, lining up by date, and filling by time."""

import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from pandas.tseries.holiday import USFederalHolidayCalendar

from pytsclust import diss, diss_COR, diss_EUCL, kcentroids, preprocess, to_series
from pytsclust.core.input._as_panel import as_panel
from pytsclust.core.times._calendar import calendar_of

DAYS = pd.date_range("2024-01-01", periods=60)
BERLIN = "Europe/Berlin"
HOURS = pd.date_range("2024-03-04", "2024-03-29", freq="h")
REGULAR = {
    "days": DAYS,
    "weeks": pd.date_range("2020-01-05", periods=40, freq="W"),
    "month starts": pd.date_range("2020", periods=40, freq="MS"),
    "month ends": pd.date_range("2020", periods=40, freq="ME"),
    "quarters": pd.date_range("2001", periods=40, freq="QE"),
    "years": pd.date_range("1980", periods=40, freq="YS"),
    "weekdays": pd.bdate_range("2024-07-08", periods=38),
    "trading hours": HOURS[(HOURS.day_of_week < 5) & (HOURS.hour >= 9) & (HOURS.hour < 17)],
    "days over a clock change": pd.date_range("2024-03-18", periods=40, tz=BERLIN),
    "hours over a clock change": pd.date_range("2024-10-26 12:00", periods=40, freq="h", tz=BERLIN),
    "durations": pd.timedelta_range(0, periods=40, freq="7min"),
    "numbered years": pd.Index(range(1980, 2020)),
    "named numbers": pd.Index(np.arange(40) * 0.25, name="t"),
}


def walks(times, count=3, seed=0):
    values = np.random.default_rng(seed).normal(size=(len(times), count)).cumsum(axis=0)
    return pd.DataFrame(values, times, list("abcdefgh")[:count])


@pytest.mark.parametrize("times", REGULAR.values(), ids=REGULAR)
def test_a_missing_date_is_a_gap(times):
    frame = walks(times)
    lacking = frame.drop(times[[11, 12, 22]])
    pd.testing.assert_frame_equal(preprocess(frame, na="interpolate"), frame)
    filled = preprocess(lacking, na="interpolate")
    assert filled.index.equals(times)
    assert_allclose(filled, lacking.reindex(times).reset_index(drop=True).interpolate())
    diss(frame, "ACF")  # with no warning
    with pytest.warns(UserWarning, match="no row for .* and 2 more times, so ACF"):
        closed_up = diss(lacking, "ACF")
    assert_array_equal(closed_up, diss(lacking.to_numpy().T, "ACF"))


@pytest.mark.parametrize("times", REGULAR.values(), ids=REGULAR)
def test_the_margin_is_the_next_time_that_is_due(times):
    assert calendar_of(times[5:-5], margin=True).equals(times[4:-4])


def test_periods_stay_periods():
    months = pd.period_range("2020-01", periods=12, freq="M")
    series = pd.Series(np.arange(12.0), months)
    pd.testing.assert_series_equal(preprocess(series.drop(months[4]), na="interpolate"), series)


@pytest.mark.parametrize("span", [("2019-01-02", "2021-12-31"), ("2023-05-01", "2023-09-29")])
def test_holidays_of_a_trading_calendar_are_no_gaps(span):
    frame = walks(pd.bdate_range(*span).difference(USFederalHolidayCalendar().holidays()))
    assert preprocess(frame, na="interpolate").index.equals(frame.index)
    outage = frame.drop(frame.index[30:45])
    assert len(preprocess(outage, na="interpolate")) >= len(frame)
    with pytest.warns(UserWarning, match="at which no series has a value"):
        assert preprocess(frame.asfreq("D"), na="interpolate").index.equals(frame.index)


def test_a_weekend_counts_as_no_time():
    series = pd.Series([1.0, 2, 3, np.nan, 5, 6], pd.bdate_range("2024-07-10", periods=6))
    assert preprocess(series, na="interpolate").iloc[3] == 4


@pytest.mark.parametrize("start", ["2024-03-30", "2024-10-26"])
def test_local_times_without_a_zone_pass_a_clock_change(start):
    frame = walks(pd.date_range(start, periods=72, freq="h", tz=BERLIN).tz_localize(None))
    assert preprocess(frame, na="interpolate").equals(frame)
    assert_array_equal(diss(frame, "ACF", na="auto"), diss(frame.to_numpy().T, "ACF"))


@pytest.mark.parametrize("times", [[0, 1, 10], [0.5, 1.5, 10.5], DAYS[[0, 1, 10]]])
def test_uneven_steps_are_filled_by_time(times):
    assert preprocess(pd.Series([0, np.nan, 20], times), na="interpolate").tolist() == [0, 2, 20]


def test_dates_as_text_or_objects_count():
    for labels in (DAYS.strftime("%Y-%m-%d"), pd.Index(DAYS.date)):
        series = pd.Series(np.arange(60.0), labels)
        assert preprocess(series, na="interpolate").index.equals(labels)
        assert preprocess(series.drop(labels[7]), na="interpolate").tolist() == series.tolist()


def ragged():
    frame = walks(DAYS)
    frame.iloc[:10, 1] = frame.iloc[45:, 2] = np.nan
    return frame


def in_other_forms(frame):
    import xarray as xr

    long = frame.rename_axis("day").reset_index().melt("day", var_name="id").dropna()
    return {
        "dict": {name: column.dropna() for name, column in frame.items()},
        "newest first": {name: column.dropna()[::-1] for name, column in frame.items()},
        "periods": {name: column.dropna().to_period("D") for name, column in frame.items()},
        "numbers": {name: column.reset_index(drop=True).dropna() for name, column in frame.items()},
        "long": to_series(long.sample(frac=1, random_state=1), id="id", time="day"),
        "xarray": xr.DataArray(frame, dims=["time", "station"]),
        "zones": {
            name: column.dropna().tz_localize("UTC").tz_convert(zone)
            for (name, column), zone in zip(
                frame.items(), ["UTC", BERLIN, "Asia/Tokyo"], strict=True
            )
        },
        "dates in zones": {
            name: column.dropna().tz_localize(zone)
            for (name, column), zone in zip(
                frame.items(), ["UTC", BERLIN, "Asia/Tokyo"], strict=True
            )
        },
    }


@pytest.mark.parametrize("form", in_other_forms(ragged()))
def test_every_form_is_lined_up_by_date(form):
    found = diss(in_other_forms(ragged())[form], "COR", na="overlap").as_matrix()
    assert_allclose(1 - found**2 / 2, ragged().corr())


def test_series_of_one_length_on_other_dates_keep_their_result_with_a_warning():
    frame = walks(DAYS)
    series = {"a": frame["a"][:50], "b": frame["b"][10:]}
    by_position = diss_EUCL(*(each.to_numpy() for each in series.values()))
    with pytest.warns(UserWarning, match='by position.*2024-01-11.*na="overlap"') as said:
        found = [
            diss(series, "EUCL")[0],
            diss_EUCL(*series.values()),
            diss(pd.DataFrame(series), "EUCL", na="trim")[0],
            diss([series["a"]], "EUCL", against=[series["b"]]).iat[0, 0],
        ]
    assert (len(said), found) == (4, [by_position] * 4)
    assert diss(preprocess(series, align="start"), "EUCL")[0] == by_position
    diss(series, "DTWARP")  # which does not go point by point


def test_series_of_unequal_length_are_lined_up_or_told_how():
    series = in_other_forms(ragged())["dict"]
    with pytest.raises(ValueError, match=r"'b' from 2024-01-11.*na=\"overlap\""):
        diss(series, "COR")
    with pytest.warns(UserWarning, match="nearest value"):
        assert_allclose(
            diss(series, "COR", na="interpolate"), diss(ragged(), "COR", na="interpolate")
        )


def test_row_numbers_that_groupby_leaves_are_no_times():
    table = pd.DataFrame({"id": np.repeat([1, 2], 10), "y": np.sin(np.arange(20))})
    x, y = (part["y"] for _, part in table.groupby("id"))
    assert diss([x, y], "COR", na="overlap")[0] == diss_COR(x, y)


def test_times_of_different_kinds_cannot_be_lined_up():
    frame = walks(DAYS)
    for other in (frame["b"].to_numpy(), frame["b"].tz_localize("UTC")):
        series = {"a": frame["a"], "b": other}
        assert diss(series, "EUCL")[0] == diss(frame, "EUCL")[0]
        with pytest.raises(ValueError, match=r"'a' has dates without a time zone, but series 'b'"):
            diss(series, "EUCL", na="overlap")


def test_dates_out_of_order_are_pointed_out_or_sorted():
    frame = walks(DAYS)
    shuffled = frame.sample(frac=1, random_state=0)
    with pytest.warns(UserWarning, match="not in rising order"):
        diss(shuffled, "ACF")
    assert_array_equal(diss(shuffled, "ACF", na="auto"), diss(frame, "ACF"))


def test_a_measure_with_times_points_out_uneven_ones():
    frame = walks(pd.Index([0, 1, 2, 4, 8, 16], name="hour"))
    with pytest.warns(UserWarning, match="uneven, but STS"):
        diss(frame, "STS")
    diss(frame, "STS", times=frame.index)


def test_results_know_their_times():
    frame = walks(DAYS, 5)
    found = pickle.loads(pickle.dumps(kcentroids(dict(frame.items()), 2, seed=1)))
    assert found.times.equals(DAYS)
    with pytest.warns(UserWarning, match="by position"):
        found.predict(frame.shift(3, "D"))


def test_a_part_of_a_panel_keeps_its_times():
    series = in_other_forms(ragged())["zones"]
    part = as_panel(series).take([2, 1])
    assert part.times_of(0).equals(series["c"].index)
    assert str(part.times_of(1).tz) == BERLIN


@pytest.mark.parametrize(
    ("name", "ids"),
    [
        ("id", np.repeat([1, 2, 3], 8)),
        ("store_id", np.tile([7, 9, 4], 8)),
        ("shop", np.repeat([101, 205, 330], [5, 12, 7])),
    ],
)
def test_a_numeric_long_table_without_times_is_not_read_as_wide_in_silence(name, ids):
    table = pd.DataFrame({name: ids, "sales": np.sin(np.arange(24))})
    with pytest.warns(UserWarning, match=f'id="{name}", time=False'):
        diss(table, "EUCL")
    for series in (to_series(table, id=name), to_series(table, "long", id=name, time=False)):
        assert series[ids[0]].tolist() == table["sales"][ids == ids[0]].tolist()


def test_bare_values_cannot_be_lined_up_against_series_with_their_own_dates():
    bare = [walks(DAYS)["a"].to_numpy()]
    assert diss(bare, "EUCL", against=ragged(), na="overlap").iloc[0].tolist()[0] == 0
    with pytest.raises(ValueError, match="cannot be lined up"):
        diss(bare, "EUCL", against=in_other_forms(ragged())["dict"], na="overlap")
