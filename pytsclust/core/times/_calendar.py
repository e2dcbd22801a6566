"""The calendar behind some times: which ones are missing, and which were never due."""

from collections.abc import Callable, Iterator
from functools import cache, lru_cache
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pytsclust.core.times._axis import from_ticks, may_number_rows, ticks_of

_JITTER = 0.02  # of a step; months as rounded fractions of a year stray this far
_MOST_STEPS_A_TIME = 100
_HOUR, _WEEK = pd.Timedelta(hours=1), pd.Timedelta(weeks=1)
_SPRING = (3, 4, 9, 10)  # in either hemisphere

_Labelling = Callable[[NDArray[Any]], pd.Index]
_Closed = Callable[[pd.Index], NDArray[np.bool_]]


def calendar_of(times: pd.Index, margin: bool = False) -> pd.Index | None:
    """Return rising `times` and those that they skip, or None if their steps are uneven.

    Months count as even steps, and so do days of 23 hours. Weekdays and hours at which there is
    never a value are not skipped, and nor are the holidays of such a trading calendar. With
    `margin`, the last time due before the first, and the next after the last, are added.
    """
    if len(times) < 3 or may_number_rows(times):
        return None
    return _calendar(_Remembered(times), margin)


class _Remembered:
    """Times as the key of a cache: a script asks about the same ones again and again."""

    def __init__(self, times: pd.Index) -> None:
        self.times, self._key = times, (str(times.dtype), times.name, ticks_of(times).tobytes())

    def __hash__(self) -> int:
        return hash(self._key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Remembered) and self._key == other._key


@lru_cache(4)
def _calendar(remembered: _Remembered, margin: bool) -> pd.Index | None:
    times = remembered.times
    for ticks, label in _scales(times):
        spans = np.diff(ticks)
        step = np.quantile(spans, 0.5, method="lower")
        if spans.min() <= 0 or (counts := np.rint(spans / step)).min() < 1:
            continue
        if np.abs(spans / step - counts).max() > _JITTER or counts.mean() > _MOST_STEPS_A_TIME:
            continue
        # Each absent time, and the position of the time that it follows.
        after = np.repeat(np.arange(len(spans)), counts.astype(np.int64) - 1)
        if len(after) == 0 and not margin:
            return times
        absent = label(
            ticks[after] + step * (np.arange(len(after)) - after.searchsorted(after) + 1)
        )
        closed = _closed_times(times, absent)
        due = absent.notna() & ~_clocks_go_forward(times, after)
        if closed is not None:
            due &= ~closed(absent) & ~_holidays(times, absent, after, closed)
        holes = len(np.unique(after[due]))
        if 2 * holes >= len(spans) or (due.sum() > len(times) and 10 * holes > len(spans)):
            continue  # more hole than calendar
        added = [absent[due]]
        if margin:
            reach = 1 if closed is None else int(_WEEK / (times[1:] - times[:-1]).min()) + 1
            for end, direction in ((ticks[0], -1), (ticks[-1], 1)):
                beyond = label(end + direction * step * np.arange(1, reach + 1)).dropna()
                added.append((beyond if closed is None else beyond[~closed(beyond)])[:1])
        return times.append(added).sort_values()
    return None


def is_monthly(times: pd.Index) -> bool:
    """Whether dates stand for months, quarters or years: one in a month, on about the same day."""
    if times.dtype.kind != "M" or (times[1:] - times[:-1]).min() < pd.Timedelta(days=26):
        return False
    return bool(np.ptp(times.day) <= 5)


def month_numbers(dates: pd.Index) -> NDArray[np.int64]:
    return np.asarray(12 * dates.year + dates.month, np.int64)


def _scales(times: pd.Index) -> Iterator[tuple[NDArray[Any], _Labelling]]:
    """Yield the ways to count the times, each with its way back to labels."""
    if is_monthly(times):
        months = month_numbers(times)
        day = {"day": 31} if times.is_month_end.all() else {}

        def on_the_same_day(wanted: NDArray[Any]) -> pd.Index:
            dates = [times[0] + pd.DateOffset(months=int(n - months[0]), **day) for n in wanted]
            return pd.DatetimeIndex(dates, dtype=times.dtype, name=times.name)

        yield months, on_the_same_day
    if getattr(times, "tz", None) is not None and (times[1:] - times[:-1]).min() > _HOUR:
        wall = times.tz_localize(None)
        unclear = {"ambiguous": "NaT", "nonexistent": "NaT"}
        yield wall.asi8, lambda wanted: from_ticks(wanted, wall).tz_localize(times.tz, **unclear)
    yield ticks_of(times), lambda wanted: from_ticks(wanted, times)


def time_of_day(dates: pd.Index) -> pd.TimedeltaIndex:
    """Return what the local clock shows."""
    wall = dates.tz_localize(None)
    return wall - wall.normalize()


def _closed_times(seen: pd.Index, absent: pd.Index) -> _Closed | None:
    """Find the weekdays and the times of day that are absent again and again, and never seen."""
    if seen.dtype.kind != "M" or len(absent := absent.dropna()) == 0:
        return None
    days = absent.tz_localize(None).normalize().unique().day_of_week.value_counts()
    days = days[~days.index.isin(seen.day_of_week)]
    weekend = [5, 6] if {5, 6} <= set(days.index) else []
    weekdays = [*days.index[days > 1], *weekend]
    hours = time_of_day(absent).value_counts()
    hours = hours.index[(hours > 1) & ~hours.index.isin(time_of_day(seen))]
    if not weekdays and hours.empty:
        return None
    return lambda times: times.day_of_week.isin(weekdays) | time_of_day(times).isin(hours)


def _holidays(
    seen: pd.Index, absent: pd.Index, after: NDArray[np.int64], closed: _Closed
) -> NDArray[np.bool_]:
    """Find the holidays: any closure under a week if New Year's Day is one, else the usual days."""
    dates, days = seen.tz_localize(None).normalize(), absent.tz_localize(None).normalize()
    closure = dates[after + 1] - dates[after]
    brief = np.asarray((closure > pd.Timedelta(0)) & (closure <= _WEEK) & ~closed(absent))
    if not brief.any():
        return brief
    if (days[brief].day_of_year <= 2).any() and not (dates.day_of_year == 1).any():
        return brief
    return brief & days.isin(_usual_holidays(dates[0].year, dates[-1].year))


@cache
def _usual_holidays(first_year: int, last_year: int) -> pd.DatetimeIndex:
    from pandas.tseries import holiday

    fixed = [holiday.Holiday("", month=m, day=d) for m, d in ((5, 1), (12, 24), (12, 26), (12, 31))]
    rules = [*holiday.USFederalHolidayCalendar.rules, holiday.GoodFriday, holiday.EasterMonday]
    calendar = holiday.AbstractHolidayCalendar(rules=rules + fixed)
    return calendar.holidays(f"{first_year}-01-01", f"{last_year}-12-31")


def _clocks_go_forward(seen: pd.Index, after: NDArray[np.int64]) -> NDArray[np.bool_]:
    """Find the hour of a Sunday night in spring that local times without a zone leave out."""
    if seen.dtype.kind != "M" or seen.tz is not None or len(after) == 0:
        return np.zeros(len(after), bool)
    resumed, step = seen[after + 1], (seen[1:] - seen[:-1]).min()
    at_night = (resumed.day_of_week == 6) & (resumed.hour >= 1) & (resumed.hour <= 4)
    one_hour = (resumed - seen[after] - step == _HOUR) & (resumed.minute == 0)
    return np.asarray(at_night & one_hour & resumed.month.isin(_SPRING))
