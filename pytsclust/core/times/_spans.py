"""Choose what counts of each series: a span of time, the steps from an event, enough values."""

import re
from collections.abc import Mapping
from numbers import Integral, Real
from typing import Any

import numpy as np
import pandas as pd

from pytsclust.core._checks import Number
from pytsclust.core._panel import Panel
from pytsclust.core._spelling import named, setting
from pytsclust.core._typing import IntArray
from pytsclust.core.times._axis import as_times, time_label
from pytsclust.core.times._grid import (
    Mask,
    completed,
    counts_of,
    n_steps,
    only_rows,
    present_rows,
    rebuilt,
    when,
    whole_rows,
    without,
)
from pytsclust.core.times._labels import YEAR
from pytsclust.core.times._periods import require_times

_NUMBER = re.compile(r"-?\d+(\.\d*)?")


def counts_steps(panel: Panel, bound: Any) -> bool:
    """Whether a bound is a whole number that can be no date of the series, not even a year."""
    times = as_times(panel.times)
    is_dated = times is not None and times.dtype.kind == "M"
    return is_dated and isinstance(bound, Integral) and not YEAR.fullmatch(str(bound))


def within(panel: Panel, start: Any, end: Any) -> Panel:
    """Keep a span, ends included. A date, month or year given as text counts whole."""
    if start is None and end is None:
        return panel
    if panel.zones is None:
        inside = _between(panel, panel.times, start, end)[panel.all_steps]
    else:
        each = [_between(panel, panel.times_of(i), start, end) for i in range(len(panel))]
        inside = np.concatenate(each)
    given = {"start": start, "end": end}
    span = " and ".join(setting(*each) for each in given.items() if each[1] is not None)
    if not inside.any():
        raise ValueError(
            f"No time is left by {span}: the series run from {when(panel, 0)} to "
            f"{when(panel, n_steps(panel) - 1)}."
        )
    outside = counts_of(panel, inside) == 0
    rows = inside[~outside[panel.owners]]
    return _on_used_times(only_rows(without(panel, outside, f"lying outside {span}"), rows))


def _on_used_times(panel: Panel) -> Panel:
    if panel.steps is None or panel.times is None:
        return panel
    used, steps = np.unique(panel.steps, return_inverse=True)
    return rebuilt(panel, panel.values, panel.lengths, steps, panel.times[used])


def _between(panel: Panel, labels: pd.Index, start: Any, end: Any) -> Mask:
    times = as_times(labels)
    inside = np.ones(len(labels), bool)
    for name, bound in {"start": start, "end": end}.items():
        if bound is not None:
            first, last = _extent(panel, times, name, bound)
            inside &= times >= first if name == "start" else times <= last
    return inside


def _extent(panel: Panel, times: pd.Index | None, name: str, given: Any) -> tuple[Any, Any]:
    """Return the first and the last moment of a time that a user gave."""
    if times is None or times.dtype.kind in "iuf":
        if times is not None and (isinstance(given, Real) or _NUMBER.fullmatch(str(given))):
            return float(given), float(given)
        times = require_times(panel, setting(name, given), "Mm")
    try:
        if times.dtype.kind == "m":
            return pd.Timedelta(str(given)), pd.Timedelta(str(given))
        return _dates(given, times.tz)
    except (TypeError, ValueError):
        raise ValueError(
            f"{named(name)} must be a time like those of the series, such as "
            f"{time_label(times[0])!r}, not {given!r}."
        ) from None


def _dates(given: Any, zone: Any) -> tuple[pd.Timestamp, pd.Timestamp]:
    if isinstance(given, Real) and not YEAR.fullmatch(given := str(given)):
        raise ValueError(given)
    moment = given.start_time if isinstance(given, pd.Period) else pd.Timestamp(given)
    if moment is pd.NaT:
        raise ValueError(given)
    if moment.tz is not None:
        moment = moment if zone is not None else moment.tz_localize(None)
        return moment, moment
    last = moment
    if isinstance(given, str | pd.Period) or not hasattr(given, "hour"):
        period = given if isinstance(given, pd.Period) else pd.Period(str(given))
        last = period.end_time.floor("us")
    unclear = {"nonexistent": "shift_forward"}
    return moment.tz_localize(zone, True, **unclear), last.tz_localize(zone, False, **unclear)


def aligned(panel: Panel, event: Any) -> Panel:
    """Count the steps of each series from an event, and leave out the series without it."""
    panel = completed(panel)
    rows, lacking = _events(panel, event)
    found = rows >= 0
    steps = (np.arange(len(panel.values)) - rows[panel.owners])[found[panel.owners]]
    panel = without(panel, ~found, lacking)
    times = pd.RangeIndex(steps.min(), steps.max() + 1, name="step")
    return rebuilt(panel, panel.values, panel.lengths, steps - steps.min(), times)


def _events(panel: Panel, event: Any) -> tuple[IntArray, str]:
    """Return the row of each series' event or -1, and what it means to have none."""
    values = panel.values[:, 0]  # of several variables, the first tells
    if isinstance(event, str) and event == "start":
        return _first(panel, present_rows(panel)), "having no values"
    if isinstance(event, str) and event == "peak":
        highest = np.fmax.reduceat(values, panel.offsets[:-1])
        return _first(panel, values == highest[panel.owners]), "having no values"
    if isinstance(event, Real) and not isinstance(event, bool):
        return _first(panel, values >= Number()("align", event)), f"never reaching {event:g}"
    if isinstance(event, Mapping | pd.Series):
        each = [event.get(name) for name in panel.names or range(len(panel))]
    elif np.ndim(event) == 1 and len(event) == len(panel):
        each = list(event)
    else:
        raise ValueError(
            f'{named("align")} must be "start", "peak", a number, or a time for each of the '
            f"{len(panel):,} series, not {event!r}."
        )
    rows = [-1 if pd.isna(time) else _row_at(panel, at, time) for at, time in enumerate(each)]
    return np.array(rows), "having no event within their span"


def _first(panel: Panel, marked: Mask) -> IntArray:
    rows = np.where(marked, np.arange(len(marked)), len(marked))
    first = np.minimum.reduceat(rows, panel.offsets[:-1])
    return np.where(first < len(marked), first, -1)


def _row_at(panel: Panel, index: int, event: Any) -> int:
    """Return the first row of a series at or after a time, or -1 if its values do not span that."""
    times = as_times(panel.times_of(index))
    first, last = _extent(panel, times, "align", event)
    assert times is not None
    seen = times[~np.isnan(panel[index]).reshape(len(times), -1).all(axis=1)]
    if len(seen) == 0 or last < seen[0] or first > seen[-1]:
        return -1
    return int(panel.offsets[index] + np.argmax(times >= first))


def covering(panel: Panel, share: float) -> Panel:
    """Leave out the series that have values at less than a share of the times."""
    share, count = Number(0, 1)("coverage", share), n_steps(panel)
    covered = counts_of(panel, whole_rows(panel)) / count
    advice = f"The best has {covered.max():.0%}. Lower {named('coverage')}."
    reason = f"having values at less than {100 * share:g}% of the {count:,} times"
    return without(panel, covered < share, reason, advice * bool(covered.max() < share))
