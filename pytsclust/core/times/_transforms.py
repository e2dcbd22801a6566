"""Change the values of each series: clip, smooth, take logarithms or differences, standardise.

Gaps stay gaps.
"""

from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from pytsclust.core._checks import Integer, Number
from pytsclust.core._panel import Panel
from pytsclust.core._scaling import standardized
from pytsclust.core._spelling import named, setting
from pytsclust.core._typing import FloatArray
from pytsclust.core.times._grid import only_rows, when
from pytsclust.core.times._periods import require_times


def _by_series(panel: Panel) -> Any:
    return pd.DataFrame(panel.values, copy=False).groupby(panel.owners)


def clipped(panel: Panel, share: float) -> Panel:
    if Number(0, 1)("clip", share) >= 0.5:
        raise ValueError(f"{named('clip')} is the share cut at each end, so must be below 0.5.")
    low, high = (_by_series(panel).quantile(q).to_numpy()[panel.owners] for q in (share, 1 - share))
    return replace(panel, values=np.clip(panel.values, low, high))


def smoothed(panel: Panel, window: Any) -> Panel:
    """Take the mean of the values that there are in a centred window."""
    if isinstance(window, Real):
        window, times = Integer(1)("smooth", window), None
    else:
        times, window = require_times(panel, setting("smooth", window), "Mm"), _span(window)

    def means(columns: FloatArray, index: int) -> FloatArray:
        own = None if times is None else times[panel.steps_of(index)]
        order = np.arange(len(columns)) if own is None else own.argsort(kind="stable")
        frame = pd.DataFrame(columns[order], None if own is None else own[order])
        return np.asarray(frame.rolling(window, min_periods=1, center=True).mean())[order.argsort()]

    if panel.steps is None and panel.equal_lengths:
        stack = panel.values.reshape(len(panel), panel.shortest, -1).swapaxes(0, 1)
        values = means(stack.reshape(len(stack), -1), 0).reshape(stack.shape).swapaxes(0, 1)
    else:
        each = np.split(panel.values, panel.offsets[1:-1])
        values = np.concatenate([means(own, index) for index, own in enumerate(each)])
    gaps = np.isnan(panel.values)
    return replace(panel, values=np.where(gaps, np.nan, values.reshape(gaps.shape)))


def _span(window: Any) -> pd.Timedelta:
    try:
        offset = pd.tseries.frequencies.to_offset(window)  # Timedelta would take MS for ms
        is_weeks = isinstance(offset, pd.offsets.Week)
        span = pd.Timedelta(weeks=offset.n) if is_weeks else pd.Timedelta(offset.nanos)
    except (AttributeError, TypeError, ValueError):
        span = pd.NaT
    if not span > pd.Timedelta(0):
        raise ValueError(
            f"{named('smooth')} must be a number of points, or a span of fixed length such as 6h "
            f"or 30D, not {window!r}."
        )
    return span


def logged(panel: Panel) -> Panel:
    lowest = np.fmin.reduce(panel.values, axis=1)
    if (lowest <= 0).any():
        row = int(np.argmax(lowest <= 0))
        raise ValueError(
            f"{panel.describe(panel.owner_of(row))} has the value {lowest[row]:g} at "
            f"{when(panel, panel.all_steps[row])}, but "
            f"{setting('logarithm', True)} needs values above 0. Leave out that option or that "
            f"series."
        )
    return replace(panel, values=np.log(panel.values))


def differenced(panel: Panel, times: int) -> Panel:
    if panel.shortest <= times:
        raise ValueError(
            f"{setting('differences', times)} leaves nothing of "
            f"{panel.describe(int(panel.lengths.argmin()))}, which has {panel.shortest} values."
        )
    for _ in range(times):
        later = np.ones(len(panel.values), bool)
        later[panel.offsets[:-1]] = False
        with np.errstate(all="ignore"):
            changes = np.diff(panel.values, axis=0, prepend=np.nan)
        panel = only_rows(replace(panel, values=changes), later)
        if (infinite := np.isinf(panel.values).any(axis=1)).any():
            series = panel.describe(panel.owner_of(int(infinite.argmax())))
            raise ValueError(f"{series} has values too large to subtract. Scale it down.")
    return panel


def magnitudes(panel: Panel) -> FloatArray:
    return np.nan_to_num(np.fmax.reduceat(np.abs(panel.values), panel.offsets[:-1]))


def scaled(panel: Panel, magnitude: FloatArray, differences: int) -> Panel:
    """Standardise series that had these `magnitudes` before they were differenced."""
    # The differences of a straight line vary by rounding alone, which must not be blown up.
    rounding = magnitude * np.finfo(float).eps * 2.0 ** (differences + 1) if differences else None
    values = standardized(panel, rounding).values
    varies = np.logical_or.reduceat(np.abs(values) > 0, panel.offsets[:-1])
    constant = (~varies & ~np.logical_and.reduceat(np.isnan(values), panel.offsets[:-1])).any(
        axis=1
    )
    if constant.any():
        raise ValueError(
            f"{panel.describe(int(constant.argmax()))} is "
            f"constant{' once differenced' if differences else ''}, so "
            f"{setting('standardize', True)} cannot scale it. Leave out that option or that series."
        )
    return replace(panel, values=values)
