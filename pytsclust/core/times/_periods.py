"""Group the values of series by the calendar: into periods, or by their time in a cycle."""

from dataclasses import replace
from numbers import Real
from typing import Any, Literal, NamedTuple, TypeAlias, get_args

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pytsclust.core._checks import Choice, Number
from pytsclust.core._memory import require_memory
from pytsclust.core._panel import Panel
from pytsclust.core._spelling import either, named, setting
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.core.times._axis import Axis, as_times, ticks_of
from pytsclust.core.times._calendar import is_monthly, time_of_day
from pytsclust.core.times._grid import (
    completed,
    counts_of,
    in_preprocess,
    only_rows,
    present_rows,
    rebuilt,
)

Reducer: TypeAlias = Literal["mean", "sum", "median", "min", "max", "first", "last"]
Cycle: TypeAlias = Literal["day", "week", "year"]

_DAY = pd.Timedelta(days=1)


def require_times(panel: Panel, step: str, kinds: str = "M") -> pd.Index:
    """Return the times that a step needs: dates, or the other kinds of dtype that it takes."""
    times = as_times(panel.times)
    if times is not None and times.dtype.kind in kinds:
        return times
    labels = panel.times
    has = "none" if labels is None else f"only labels such as {labels[:1].tolist()[0]!r}"
    advice = either(
        "Give them an index of dates, as with pandas.to_datetime and set_index",
        f"Name the column of dates with {setting('time')}",
    )
    raise ValueError(f"{step} needs dates, but the series have {has}. {advice}.")


def by_local_clock(panel: Panel) -> Panel:
    """Put series from several time zones on one axis of what their own clocks show."""
    if panel.zones is None:
        return panel
    walls = [panel.times_of(i).tz_localize(None) for i in range(len(panel))]  # type: ignore[union-attr]
    steps, times = walls[0].append(walls[1:]).factorize(sort=True)
    return panel.on_axis(Axis(times.rename(walls[0].name), steps.astype(np.int64)))


def period_of(name: str, rule: Any) -> pd.DateOffset:
    """Read a period as pandas writes it."""
    try:
        offset = pd.tseries.frequencies.to_offset(rule)
    except (TypeError, ValueError):
        offset = None
    if offset is None or offset.n <= 0:
        raise ValueError(
            f"{named(name)} must be a period as pandas writes it, such as 15min, h, D, W, MS "
            f"(months), QS or YS, not {rule!r}."
        )
    return offset


class Periods(NamedTuple):
    """The periods into which pandas' ``resample`` would put some times."""

    labels: pd.Index
    edges: pd.Index
    #: As for weeks and months that are named by their last day.
    closed_right: bool = False

    @classmethod
    def of_dates(cls, times: pd.Index, rule: pd.DateOffset) -> "Periods":
        ends = times[[times.argmin(), times.argmax()]]
        if isinstance(rule, pd.offsets.Tick):
            _require_room((ends[1] - ends[0]) // pd.Timedelta(rule))
        labels = pd.Series(0, ends).resample(rule).size().index
        if pd.Grouper(freq=rule).closed == "right":
            return cls(labels, (labels[:1] - rule).append(labels), closed_right=True)
        spaced = pd.date_range if times.dtype.kind == "M" else pd.timedelta_range
        return cls(labels, labels.append(spaced(labels[-1], periods=2, freq=rule)[1:]))

    @classmethod
    def of_numbers(cls, times: pd.Index, width: float) -> "Periods":
        first, last = times.min() // width, times.max() // width
        _require_room(last - first)
        edges = pd.Index(width * np.arange(first, last + 2), name=times.name)
        return cls(edges[:-1], edges)

    def codes(self, times: pd.Index) -> IntArray:
        """Return the period of each time; -1 or the number of periods if it lies outside."""
        if self.closed_right:
            days = times.tz_localize(None).normalize()
            return np.asarray(self.edges.tz_localize(None).searchsorted(days, "left") - 1)
        if times.dtype.kind in "Mm":
            return np.asarray(self.edges.as_unit(times.unit).searchsorted(times, "right") - 1)
        return np.asarray(self.edges.searchsorted(times, "right") - 1)


def _require_room(count: float) -> None:
    require_memory(int(64 * count), f"A table of {count:,.0f} periods", "Choose a longer period.")


def resampled_by(panel: Panel, every: Any, how: str) -> Panel:
    """Reduce the values of each series to one for each period of its span."""
    how, panel = Choice(*get_args(Reducer))("how", how), by_local_clock(panel)
    times = as_times(panel.times)
    if isinstance(every, Real) and times is not None and times.dtype.kind in "iuf":
        Number(0, exclusive=True)("every", every)
        periods = Periods.of_numbers(times, every)  # type: ignore[arg-type]
    else:
        times = require_times(panel, setting("every", every), "Mm")
        periods = Periods.of_dates(times, period_of("every", every))
    codes = periods.codes(times)[panel.all_steps]
    first = np.minimum.reduceat(codes, panel.offsets[:-1])
    lengths = np.maximum.reduceat(codes, panel.offsets[:-1]) - first + 1
    starts = np.cumsum(lengths) - lengths
    values = _reduced(panel, (starts - first)[panel.owners] + codes, int(lengths.sum()), how)
    if how == "sum":
        for variable in range(panel.n_variables):
            owners, partial = _partly_covered(panel, variable, periods)
            inside = (first[owners] <= partial) & (partial < (first + lengths)[owners])
            values[((starts - first)[owners] + partial)[inside], variable] = np.nan
    steps = np.arange(len(values)) - np.repeat(starts - first, lengths)
    resampled = rebuilt(panel, values, lengths, steps, periods.labels)
    return replace(resampled, frequencies=np.ones(len(panel)))


def _reduced(panel: Panel, places: IntArray, size: int, how: str) -> FloatArray:
    """Reduce the rows that share a place, into `size` rows; NaN where there is no value."""
    _require_room(size * panel.n_variables)
    groups = pd.DataFrame(panel.values, copy=False).groupby(places)
    reduced = groups.sum(min_count=1) if how == "sum" else groups.agg(how)
    values = np.full((size, panel.n_variables), np.nan)
    values[reduced.index] = reduced.to_numpy()
    return values


def _partly_covered(panel: Panel, variable: int, periods: Periods) -> tuple[IntArray, IntArray]:
    """Return the series and the period of each value that was due, and is not there."""
    one = replace(panel, values=panel.values[:, [variable]], times=as_times(panel.times))
    some = np.flatnonzero(counts_of(one, present_rows(one)))
    if len(some) == 0:
        return some, some
    one = one.take(some)
    due = completed(only_rows(one, present_rows(one)), margin=True)
    lacking = ~present_rows(due)
    return some[due.owners[lacking]], periods.codes(due.times)[due.all_steps[lacking]]


def times_in_cycle(times: pd.Index, cycle: str) -> pd.Index:
    """Return each date's time of the day or of the week, or its month, week or day of the year."""
    if cycle == "day":
        return time_of_day(times).rename("time of day")
    if cycle == "week":
        return (time_of_day(times) + pd.to_timedelta(times.day_of_week, "D")).rename("time of week")
    distinct = times.unique().sort_values()
    step = _DAY if len(distinct) < 2 else (distinct[1:] - distinct[:-1]).median()
    if step > 25 * _DAY or (len(distinct) > 1 and is_monthly(distinct)):
        return pd.Index(times.month, np.int64, name="month")
    if step > 6 * _DAY:
        return pd.Index(np.minimum(times.isocalendar().week, 52), np.int64, name="week")
    # 29 February joins the day before, so that the later dates meet those of other years.
    days: NDArray[Any] = times.day_of_year - (times.is_leap_year & (times.day_of_year >= 60))
    if step < 0.9 * _DAY:
        return pd.Index(days + time_of_day(times) / _DAY, name="day of year")
    return pd.Index(days, np.int64, name="day of year")


def profiled(panel: Panel, cycle: str) -> Panel:
    """Take the mean of each series at each time of a cycle."""
    cycle, panel = Choice(*get_args(Cycle))("profile", cycle), by_local_clock(panel)
    step = setting("profile", cycle)
    in_cycle = times_in_cycle(require_times(panel, step), cycle)
    used = np.bincount(panel.all_steps, minlength=len(in_cycle)) > 0
    slots = in_cycle[used].unique().sort_values()
    if len(slots) < 2:
        raise ValueError(
            f"{step} needs several times in a {cycle}, but all values are at the same one. "
            "Choose a longer cycle."
        )
    require_memory(
        32 * len(panel) * len(slots) * panel.n_variables,
        f"A profile of {len(slots):,} times",
        f"Bring the series to common times first, as with {in_preprocess('every', 'h')}.",
    )
    codes = ticks_of(slots).searchsorted(ticks_of(in_cycle))[panel.all_steps]
    values = _reduced(panel, panel.owners * len(slots) + codes, len(panel) * len(slots), "mean")
    offsets, frequencies = np.arange(len(panel) + 1) * len(slots), np.ones(len(panel))
    changed = replace(panel, values=values, offsets=offsets, frequencies=frequencies)
    return changed.on_axis(Axis(slots))


def cycles_of(times: pd.Index | None) -> dict[str, int]:
    """Return the steps in a day, a week and a year, for the cycles that the times cover twice."""
    times = as_times(times)
    if times is None or times.dtype.kind != "M" or times.min() == times.max():
        return {}
    steps = {cycle: times_in_cycle(times, cycle).nunique() for cycle in ("day", "week")}
    if (times.max() - times.min()) / (len(times) - 1) > 3 * _DAY:  # weekdays come round by chance
        steps = {}
    steps["year"] = round((len(times) - 1) * 365.25 / ((times.max() - times.min()) / _DAY))
    return {cycle: count for cycle, count in steps.items() if 2 <= count <= len(times) / 2}
