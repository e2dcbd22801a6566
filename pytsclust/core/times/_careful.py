"""``na="auto"``: what a careful analyst does about gaps, late starts and short series."""

from dataclasses import replace

import numpy as np

from pytsclust.core._panel import Panel
from pytsclust.core._spelling import setting
from pytsclust.core._typing import IntArray
from pytsclust.core._warnings import warn
from pytsclust.core.times._grid import (
    Mask,
    between_values,
    completed,
    counts_of,
    in_preprocess,
    in_time_order,
    on_grid,
    only_rows,
    present_rows,
    seen_steps,
    some_series,
    when,
    whole_rows,
    without,
)
from pytsclust.core.times._missing import interpolated, without_empty_series, without_empty_times
from pytsclust.core.times._needs import Needs, least_overlap

_SHORT_GAP = 5
_PLENTY = 30
_LEAST_SHARE = 0.25  # of a typical series
_ROWS_AT_ONCE = 1000


def carefully_mended(panel: Panel, needs: Needs) -> Panel:
    """Make the series fit for a use, inventing as little as possible, and say what was done."""
    panel = without_sparse(in_time_order(panel), needs.least_length)
    if needs.point_by_point and panel.steps is None and panel.equal_lengths and not panel.has_gaps:
        return panel
    if needs.point_by_point and needs.overlap:
        return _overlapping(on_grid(panel))
    panel = with_short_gaps_filled(panel)
    if needs.point_by_point:
        return _common_span(on_grid(panel), needs)
    panel = _longest_stretches(panel, needs)
    return panel if needs.unequal_lengths else cut_to(panel, None, needs)


def lightly_mended(panel: Panel) -> Panel:
    """Do what suits any use. Long gaps and late starts stay, for whoever knows the measure."""
    panel = with_short_gaps_filled(without_sparse(panel))
    return only_rows(panel, between_values(panel, present_rows(panel)))


def without_sparse(panel: Panel, least: int = 1) -> Panel:
    """Leave out the series that have too few values."""
    panel = without_empty_series(panel)
    counts = counts_of(panel, whole_rows(panel))
    return without(panel, counts < _enough(counts, least), "having too few values")


def with_short_gaps_filled(panel: Panel) -> Panel:
    """Fill gaps of up to 5 steps; fewer in a series of under 50, more in one of over 2,500."""
    panel = completed(panel)
    if not panel.has_gaps:
        return panel
    panel = without_empty_times(panel, keep_due=True)
    counts = counts_of(panel, whole_rows(panel))
    longest = np.maximum(np.clip(counts // 10, 1, _SHORT_GAP), counts // 500)[panel.owners]
    short = np.empty(panel.values.shape, bool)
    for variable, missing in enumerate(np.isnan(panel.values).T):
        gaps = missing & between_values(panel, ~missing)
        short[:, variable] = gaps & (_run_lengths(panel, gaps) <= longest)
    if not short.any():
        return panel
    count, where = (
        short.sum(),
        some_series(panel, counts_of(panel, np.asarray(short.any(axis=1))) > 0),
    )
    _say(f"filled short gaps by straight lines ({count:,} value{'s' * int(count > 1)}) in {where}")
    return replace(panel, values=np.where(short, interpolated(panel), panel.values))


def cut_to(panel: Panel, length: int | None, needs: Needs) -> Panel:
    """Keep the last values of each series; by default as many as the shortest fit one has."""
    least = length or int(_LEAST_SHARE * np.median(panel.lengths))
    panel = without(panel, panel.lengths < least, f"being shorter than {least:,} values")
    length = length or panel.shortest
    if panel.lengths.max() > length:
        _say(f"kept the last {length:,} values of each series, as {needs.name} needs one length")
    ends = np.repeat(panel.offsets[1:], panel.lengths)
    return only_rows(panel, np.arange(len(panel.values)) >= ends - length)


def _say(done: str) -> None:
    warn(f"{setting('na', 'auto')} {done}.")


def _enough(counts: IntArray, least: int) -> float:
    typical = float(np.median(counts))
    return max(least, min(3, typical), min(_LEAST_SHARE * typical, _PLENTY))


def _run_lengths(panel: Panel, marked: Mask) -> IntArray:
    """Return for each row the length of its run of marked, or of unmarked, rows in its series."""
    starts = np.concatenate([[True], marked[1:] != marked[:-1]])
    starts[panel.offsets[:-1]] = True
    lengths = np.diff(np.flatnonzero(starts), append=len(marked))
    return np.repeat(lengths, lengths)


def _elsewise() -> str:
    return (
        f"If the series have their own times, {in_preprocess('every', 'D')} brings them to common "
        f"ones; {setting('profile')} and {setting('align')} compare series from different dates."
    )


def _overlapping(panel: Panel) -> Panel:
    """Leave out as few series as it takes for every pair to overlap enough."""
    present = whole_rows(panel).reshape(len(panel), -1)
    least = least_overlap(present.shape[1])
    # Series that all have the busiest times overlap with each other, which spares most pairs.
    busiest = np.argsort(-present.sum(axis=0), kind="stable")[:least]
    doubtful, marks = np.flatnonzero(~present[:, busiest].all(axis=1)), present.astype(np.float32)
    apart = np.empty((len(doubtful), len(panel)), bool)
    for start in range(0, len(doubtful), _ROWS_AT_ONCE):
        rows = slice(start, start + _ROWS_AT_ONCE)
        apart[rows] = marks[doubtful[rows]] @ marks.T < least
    unfit, failures = np.zeros(len(panel), bool), apart.sum(axis=1)
    shortness = 1 - present[doubtful].mean(axis=1)  # decides between equals
    while failures.any():
        worst = int((failures + shortness * (failures > 0)).argmax())
        unfit[doubtful[worst]] = True
        failures = np.maximum(failures - apart[:, doubtful[worst]], 0)
        failures[worst] = 0
    panel = _without_a_few(panel, unfit, "too little overlap with other series")
    if panel.has_gaps:
        _say("compared each pair over the times that both have, and filled nothing")
    return panel


def _without_a_few(panel: Panel, unfit: Mask, reason: str) -> Panel:
    if 2 * unfit.sum() >= len(panel):
        raise ValueError(
            f"Half of the series or more would be left out for {reason}: "
            f"{some_series(panel, unfit)}. {_elsewise()}"
        )
    return without(panel, unfit, reason)


def _common_span(panel: Panel, needs: Needs) -> Panel:
    """Cut to the times that all have, keeping the most series that leave a span of some length."""
    panel = only_rows(panel, np.tile(seen_steps(panel), len(panel)))
    present = whole_rows(panel).reshape(len(panel), -1)
    if present.all():
        return panel
    typical = np.median(present.sum(axis=1))
    least = int(
        min(max(needs.least_length, min(3, typical), _LEAST_SHARE * typical), panel.shortest)
    )
    seen = np.cumsum(np.pad(present, ((0, 0), (1, 0))), axis=1, dtype=np.int32)
    covers = seen[:, least:] - seen[:, :-least] == least  # a window from each step
    best = covers.sum(axis=0) == covers.sum(axis=0).max()
    # The best windows of one span follow each other, and are covered by the same series.
    goes_on = best[1:] & (covers[:, 1:] == covers[:, :-1]).all(axis=0)
    spans = np.cumsum(np.concatenate([[True], ~goes_on]))
    windows = np.flatnonzero(spans == np.bincount(spans, best).argmax())
    first, last = windows[0], windows[-1] + least - 1
    span = f"{when(panel, first)} to {when(panel, last)}"
    panel = _without_a_few(panel, ~covers[:, first], f"lacking values from {span}")
    if last - first + 1 < panel.shortest:
        _say(f"kept the times that all series have, {span}, as {needs.name} needs")
    return only_rows(panel, (first <= panel.all_steps) & (panel.all_steps <= last))


def _longest_stretches(panel: Panel, needs: Needs) -> Panel:
    """Cut each series to its longest stretch without a gap; the latest, of equals."""
    if not panel.has_gaps:
        return panel
    whole = whole_rows(panel)
    lengths = _run_lengths(panel, whole) * whole
    longest = np.maximum.reduceat(lengths, panel.offsets[:-1])
    rows, owners = np.arange(len(whole)), panel.owners
    ends = np.maximum.reduceat(np.where(lengths == longest[owners], rows, 0), panel.offsets[:-1])
    counts = counts_of(panel, whole)
    trimmed, split = counts_of(panel, ~between_values(panel, whole)) > 0, longest < counts
    unfit = longest < _enough(counts, needs.least_length)
    if (trimmed & ~unfit).any():
        _say(f"cut missing values off the ends of {some_series(panel, trimmed & ~unfit)}")
    if (split & ~unfit).any():
        _say(f"kept the longest stretch between long gaps of {some_series(panel, split & ~unfit)}")
    panel = only_rows(panel, (rows <= ends[owners]) & (rows > (ends - longest)[owners]))
    return without(
        panel, unfit, "having no long stretch without gaps", _elsewise() * bool(unfit.all())
    )
