"""Missing values under the policies that every measure shares: refuse, fill, cut, drop."""

from dataclasses import replace

import numpy as np
import pandas as pd

from pytsclust.core._errors import MissingValueError
from pytsclust.core._names import some_of
from pytsclust.core._panel import Panel
from pytsclust.core._spelling import either, setting
from pytsclust.core._typing import FloatArray
from pytsclust.core._warnings import warn
from pytsclust.core.times._axis import as_times, time_label
from pytsclust.core.times._grid import (
    Mask,
    between_values,
    clock_of,
    completed,
    counts_of,
    only_rows,
    present_rows,
    seen_steps,
    shared_calendar,
    skipped_times,
    some_series,
    when,
    whole_rows,
    without,
)


def refuse_infinite(panel: Panel) -> None:
    if (infinite := np.isinf(panel.values).any(axis=1)).any():
        series, where = _place(panel, int(infinite.argmax()))
        raise ValueError(
            f"{series} has an infinite value at {where}. "
            f"Replace it, or set it to NaN and let {setting('na')} deal with it."
        )


def mended(panel: Panel, na: str | None) -> Panel:
    """Return series without missing values, by the policy `na`.

    ``na=None`` is "error" for a caller that has no ``na=`` of its own to suggest.
    """
    fills = na in ("interpolate", "trim+interpolate")
    if not np.isfinite(panel.values).all():
        refuse_infinite(panel)
    elif not (fills and any(map(len, skipped_times(panel)))):
        return panel
    if na in (None, "error"):
        raise MissingValueError(_explain(panel, na))
    if na == "drop":
        advice = f"Try {setting('na', 'auto')} or {setting('na', 'interpolate')}."
        lacking = counts_of(panel, ~whole_rows(panel)) > 0
        return without(panel, lacking, "missing values", advice if lacking.all() else "")
    if na == "trim" and _gaps(panel, empty_rows(panel)).any():
        raise MissingValueError(_explain(panel, na))
    panel = without_empty_series(panel)
    if fills:
        panel = completed(panel)
    panel = without_empty_times(panel, keep_due=fills)
    inside = between_values(panel, whole_rows(panel))
    if na != "interpolate":
        panel = only_rows(panel, inside)
    elif not inside.all():
        warn(
            f"Missing values at the start or end were set to the nearest value in "
            f"{some_series(panel, counts_of(panel, ~inside) > 0)}. "
            f"{setting('na', 'trim+interpolate')} cuts them off instead."
        )
    return replace(panel, values=interpolated(panel)) if panel.has_gaps else panel


def without_empty_series(panel: Panel) -> Panel:
    empty = counts_of(panel, whole_rows(panel)) == 0
    if empty.all():
        raise ValueError(f"{some_series(panel, empty)}: there are only missing values.")
    return without(panel, empty, "having no values")


def without_empty_times(panel: Panel, keep_due: bool) -> Panel:
    """Leave out the times at which no series has a value, but perhaps not the calendar's gaps."""
    empty = empty_rows(panel)
    if keep_due and empty.any() and (calendar := shared_calendar(panel)) is not None:
        times: pd.Index = as_times(panel.times)
        empty &= ~times.isin(calendar)[panel.all_steps]
    if count := len(steps := np.unique(panel.all_steps[empty])):
        listed = f"position{'s' * (count > 1)} {some_of(list(map(str, steps)))}"
        if panel.is_timed:
            listed = some_of([when(panel, step) for step in steps])
        warn(
            f"Left out {count:,} time{'s' * (count > 1)} at which no series has a value ({listed})."
        )
    return only_rows(panel, ~empty)


def empty_rows(panel: Panel) -> Mask:
    """Mark the rows at whose time no series has a value, if several series share their times."""
    lengths = panel.lengths[counts_of(panel, present_rows(panel)) > 0]
    if len(lengths) < 2 or panel.steps is not None or np.ptp(lengths) > 0:
        return np.zeros(len(panel.values), bool)
    return ~seen_steps(panel)[panel.all_steps]


def interpolated(panel: Panel) -> FloatArray:
    """Return the values with straight lines in time across gaps, and the nearest at the ends."""
    filled, clock = panel.values.copy(), clock_of(panel)
    for index in np.flatnonzero(counts_of(panel, ~whole_rows(panel))).tolist():
        times = clock[panel.steps_of(index)]
        if (np.diff(times) <= 0).any():
            times = np.arange(len(times), dtype=np.float64)
        for column in filled[panel.offsets[index] : panel.offsets[index + 1]].T:
            gaps = np.isnan(column)
            column[gaps] = np.interp(times[gaps], times[~gaps], column[~gaps])
    return filled


def _gaps(panel: Panel, excused: Mask | None = None) -> Mask:
    """Mark where a series lacks values between its first and its last."""
    missing = ~whole_rows(panel)
    gaps = missing & between_values(panel, ~missing)
    return gaps if excused is None else gaps & ~excused


def _place(panel: Panel, row: int) -> tuple[str, str]:
    """Name the series of a row, and its place in it."""
    index = panel.owner_of(row)
    position = row - panel.offsets[index]
    if not panel.is_timed:
        return panel.describe(index), either(f"position {position}", f"observation {position + 1}")
    label = time_label(panel.times_of(index)[position])  # type: ignore[index]
    return panel.describe(index), either(f"position {position} ({label})", label)


def _explain(panel: Panel, na: str | None) -> str:
    """Name a missing value, and the settings that deal with those of all the series."""
    missing, gaps = ~whole_rows(panel), _gaps(panel)
    n_missing = counts_of(panel, missing)
    offending = _gaps(panel, empty_rows(panel)) if na == "trim" else missing
    index = int((counts_of(panel, offending) > 0).argmax())
    own = panel.owners == index
    is_empty = n_missing == panel.lengths
    if is_empty[index]:
        problem = f"{panel.describe(index)} has only missing values"
    elif (own_gaps := own & offending & gaps).any():
        problem = "{} has a missing value at {}".format(*_place(panel, int(own_gaps.argmax())))
    else:
        first = int((own & missing).argmax())
        problem = "{} is padded with missing values, from {}".format(*_place(panel, first))
    if (count := int(offending.sum())) > 1:
        problem += f"; {count:,} are missing in all"
    is_padded = (missing & ~gaps & ~is_empty[panel.owners]).any()
    if gaps.any() and (is_padded or na == "trim"):
        remedy = f"{setting('na', 'trim+interpolate')} cuts off padding and fills gaps"
    elif gaps.any():
        remedy = f"{setting('na', 'interpolate')} fills gaps"
    elif is_empty[index]:
        remedy = f"{setting('na', 'trim')} leaves out empty series and cuts off any padding"
    else:
        remedy = f"{setting('na', 'trim')} cuts the padding off, giving series of unequal length"
    remedy = f"{setting('na', 'auto')} does what suits the data, and says what; {remedy}"
    if na is None:
        return f"{problem}. In preprocess() or diss(), {remedy}."
    if n_missing.all():
        return f"{problem}. {remedy}."
    return (
        f"{problem}. {remedy}; {setting('na', 'drop')} leaves out each series that lacks a value."
    )
