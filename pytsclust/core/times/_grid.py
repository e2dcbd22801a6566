"""Rearrange a panel in time: choose rows, add those that are due, or put all on one grid."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pytsclust.core import _names
from pytsclust.core._memory import require_memory
from pytsclust.core._panel import Panel
from pytsclust.core._spelling import either, setting
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.core._warnings import warn
from pytsclust.core.times._axis import Axis, as_times, from_ticks, ticks_of, time_label
from pytsclust.core.times._calendar import calendar_of

Mask = NDArray[np.bool_]


def present_rows(panel: Panel) -> Mask:
    """Mark the rows with a value of any variable."""
    return np.asarray(~np.isnan(panel.values).all(axis=1))


def whole_rows(panel: Panel) -> Mask:
    """Mark the rows with a value of every variable."""
    return np.asarray(~np.isnan(panel.values).any(axis=1))


def counts_of(panel: Panel, rows: Mask) -> IntArray:
    """Count the marked rows of each series."""
    return np.add.reduceat(rows, panel.offsets[:-1], dtype=np.int64)


def n_steps(panel: Panel) -> int:
    return len(panel.times) if panel.times is not None else int(panel.all_steps.max()) + 1


def when(panel: Panel, step: int) -> str:
    """Name a step for a message."""
    return f"position {step}" if panel.times is None else time_label(panel.times[step])


def some_series(panel: Panel, chosen: Mask) -> str:
    return _names.some_of([panel.describe(at) for at in np.flatnonzero(chosen).tolist()])


def in_preprocess(step: str, value: Any) -> str:
    """Write a step of `preprocess` as advice to the caller of any function."""
    return either(f"preprocess(series, {setting(step, value)})", setting(step, value))


def without(panel: Panel, unfit: Mask, reason: str, advice: str = "") -> Panel:
    """Leave series out, by name. `reason` follows "Left out for"."""
    if not unfit.any():
        return panel
    if unfit.all():
        raise ValueError(
            f"Every series would be left out for {reason}: {some_series(panel, unfit)}. "
            f"{advice}".strip()
        )
    warn(f"Left out for {reason}: {some_series(panel, unfit)}. {advice}".strip())
    return subset(panel, np.flatnonzero(~unfit))


def subset(panel: Panel, kept: IntArray) -> Panel:
    """Keep some series. Unnamed ones take their old positions as names, for the results."""
    if len(kept) == len(panel):
        return panel
    return (
        replace(panel.take(kept), names=kept.tolist()) if panel.names is None else panel.take(kept)
    )


def only_rows(panel: Panel, rows: Mask) -> Panel:
    """Keep the marked rows, of which each series must have one."""
    if rows.all():
        return panel
    return rebuilt(
        panel, panel.values[rows], counts_of(panel, rows), panel.all_steps[rows], panel.times
    )


def rebuilt(
    panel: Panel, values: FloatArray, lengths: IntArray, steps: IntArray, times: pd.Index | None
) -> Panel:
    """Give the same series other rows."""
    offsets = np.concatenate([[0], np.cumsum(lengths)])
    zones = panel.zones if getattr(times, "tz", None) is not None else None
    changed = replace(panel, values=np.ascontiguousarray(values), offsets=offsets)
    return changed.on_axis(Axis(times, steps, zones))


def between_values(panel: Panel, present: Mask) -> Mask:
    """Mark the rows of each series from its first that is `present` to its last."""
    seen, counts = np.cumsum(present), counts_of(panel, present)
    before = np.repeat(np.cumsum(counts) - counts, panel.lengths)
    return (seen > before) & (seen - present < before + np.repeat(counts, panel.lengths))


def numbered(panel: Panel) -> Panel:
    """Let positions stand for times, if the series have none."""
    if panel.times is not None:
        return panel
    return panel.on_axis(Axis(pd.RangeIndex(n_steps(panel)), panel.all_steps))


def in_time_order(panel: Panel) -> Panel:
    """Put the oldest first. Labels that repeat, as an hour does in autumn, keep their order."""
    times = as_times(panel.times)
    if times is None or panel.times is None:
        return panel
    if panel.steps is None:
        if times.is_monotonic_increasing or not (times.is_unique or times[0] > times[-1]):
            return panel
        order = times.argsort(kind="stable")
        values = panel.values.reshape(len(panel), len(order), -1)[:, order]
        values = np.ascontiguousarray(values.reshape(panel.values.shape))
        return replace(panel, values=values, times=panel.times[order])
    places = panel.owners * len(times) + panel.steps
    if (np.diff(places) >= 0).all():
        return panel
    order = places.argsort(kind="stable")
    return rebuilt(panel, panel.values[order], panel.lengths, panel.steps[order], panel.times)


def on_grid(panel: Panel) -> Panel:
    """Give every series a row for each time of any, with NaN where it has no value."""
    if panel.steps is None and panel.equal_lengths:
        return panel
    length, width = n_steps(panel), panel.n_variables
    require_memory(
        16 * len(panel) * length * width,
        f"Lining up {len(panel):,} series on their {length:,} different times",
        f"Bring them to common times, as with {in_preprocess('every', 'h')}.",
    )
    places = panel.owners * length + panel.all_steps
    if (np.diff(places) <= 0).any() and (repeats := pd.Index(places).duplicated()).any():
        series, step = divmod(int(places[repeats.argmax()]), length)
        raise ValueError(
            f"{panel.describe(series)} has several values at {when(panel, step)}, so it cannot be "
            "lined up with the others. If the clocks went back, give the dates their time zone; "
            f"or average the values, as with {in_preprocess('every', 'h')}."
        )
    values = np.full((len(panel) * length, width), np.nan)
    values[places] = panel.values
    return replace(panel, values=values, offsets=np.arange(len(panel) + 1) * length, steps=None)


def seen_steps(panel: Panel) -> Mask:
    """Mark the steps at which some series has a value."""
    present = present_rows(panel)
    if panel.steps is None and panel.equal_lengths:
        return np.asarray(present.reshape(len(panel), -1).any(axis=0))
    return np.bincount(panel.all_steps[present], minlength=n_steps(panel)) > 0


def shared_calendar(panel: Panel, margin: bool = False) -> pd.Index | None:
    """Return the calendar of the times at which any series has a value, if they have one."""
    if (times := as_times(panel.times)) is None:
        return None
    if panel.has_gaps and len(panel) > 1 and (seen := times[seen_steps(panel)]).size:
        if (calendar := calendar_of(seen.unique().sort_values(), margin)) is not None:
            return calendar
        times = times[(seen.min() <= times) & (times <= seen.max())]
    return calendar_of(times if _rises(times) else times.unique().sort_values(), margin)


def _rises(times: pd.Index) -> bool:
    return bool((np.diff(ticks_of(times)) > 0).all())


def skipped_times(panel: Panel, margin: bool = False) -> list[NDArray[Any]]:
    """Return, as ticks, the times of its calendar for which each series has no row.

    That is the calendar of the set, unless the series has steps of another size. Series that share
    their times get one answer between them.
    """
    times = as_times(panel.times)
    if times is None:
        return []
    ticks, calendar = ticks_of(times), shared_calendar(panel, margin)
    due = None if calendar is None else ticks_of(calendar)
    known: dict[bytes, NDArray[Any]] = {}

    def skipped(steps: IntArray) -> NDArray[Any]:
        own = np.unique(ticks[steps])
        places = None if due is None else due.searchsorted(own)
        if due is not None and places is not None and np.sum(np.diff(places) <= 1) >= len(own) // 2:
            expected = due[max(places[0] - margin, 0) : places[-1] + 1 + margin]
        elif panel.steps is None or (mine := calendar_of(from_ticks(own, times), margin)) is None:
            expected = own
        else:
            expected = ticks_of(mine)
        return own[:0] if np.array_equal(expected, own) else np.setdiff1d(expected, own, True)

    def once(steps: IntArray) -> NDArray[Any]:
        if (key := steps.tobytes()) not in known:
            known[key] = skipped(steps)
        return known[key]

    return [once(panel.steps_of(i)) for i in range(1 if panel.steps is None else len(panel))]


def completed(panel: Panel, margin: bool = False) -> Panel:
    """Add a row of NaN for each of the `skipped_times`, so that a missing date is a gap."""
    skipped = skipped_times(panel, margin)
    if not any(map(len, skipped)):
        return panel
    times: pd.Index = as_times(panel.times)
    ticks = ticks_of(times)
    if ticks[0] > ticks[-1]:  # the newest come first
        return panel

    def labelled(axis: NDArray[Any]) -> pd.Index:
        labels = from_ticks(axis, times)
        return (
            labels.to_period(panel.times.freq)
            if isinstance(panel.times, pd.PeriodIndex)
            else labels
        )

    if panel.steps is None:
        places = np.maximum.accumulate(ticks).searchsorted(skipped[0])
        stack = np.insert(panel.values.reshape(len(panel), len(ticks), -1), places, np.nan, axis=1)
        return replace(
            panel,
            values=stack.reshape(-1, panel.n_variables),
            offsets=np.arange(len(panel) + 1) * stack.shape[1],
            times=labelled(np.insert(ticks, places, skipped[0])),
        )
    added, counts = np.concatenate(skipped), np.array([*map(len, skipped)])
    axis = np.union1d(ticks, added)
    owners = np.concatenate([panel.owners, np.repeat(np.arange(len(panel)), counts)])
    steps = np.concatenate([axis.searchsorted(ticks)[panel.steps], axis.searchsorted(added)])
    order = (owners * len(axis) + steps).argsort(kind="stable")
    values = np.concatenate([panel.values, np.full((len(added), panel.n_variables), np.nan)])
    return rebuilt(panel, values[order], panel.lengths + counts, steps[order], labelled(axis))


def clock_of(panel: Panel) -> FloatArray:
    """Return a number for each step that rises as time passes: by one, if the steps are even."""
    times, calendar = as_times(panel.times), shared_calendar(panel)
    if times is not None and calendar is None and len(times) > 1:
        ticks = ticks_of(times)
        spans = np.diff(ticks)
        if (spans > 0).all() or (spans < 0).all():
            return np.asarray((ticks - ticks[0]) / spans[np.abs(spans).argmin()])
    elif times is not None and calendar is not None and _rises(times):
        return ticks_of(calendar).searchsorted(ticks_of(times)).astype(np.float64)
    return np.arange(n_steps(panel), dtype=np.float64)
