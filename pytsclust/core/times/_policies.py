"""The ``na=`` option: make the dates and the missing values of a panel fit for one use."""

from dataclasses import replace
from typing import get_args

import numpy as np
import pandas as pd

from pytsclust.core._checks import Choice
from pytsclust.core._panel import Panel
from pytsclust.core._spelling import either, setting
from pytsclust.core._typing import MissingPolicy
from pytsclust.core._warnings import warn
from pytsclust.core.times._axis import as_times, from_ticks, time_label
from pytsclust.core.times._careful import (
    carefully_mended,
    cut_to,
    with_short_gaps_filled,
    without_sparse,
)
from pytsclust.core.times._grid import (
    counts_of,
    in_preprocess,
    in_time_order,
    on_grid,
    only_rows,
    skipped_times,
    subset,
    when,
    whole_rows,
    without,
)
from pytsclust.core.times._missing import mended, refuse_infinite, without_empty_series
from pytsclust.core.times._needs import Needs

check_policy = Choice(*get_args(MissingPolicy))
#: The policies that go by the dates, and so depend on what the series are needed for.
BY_DATE = ("overlap", "auto")


def treated(panel: Panel, na: str, needs: Needs | None) -> Panel:
    """Apply a policy. With no `needs` it is for no use in particular, and has no doubts."""
    if na in BY_DATE:
        needs = needs or Needs()
        _require_possible(panel, na, needs)
        if na == "auto":
            return carefully_mended(panel, needs)
        return on_grid(without_empty_series(in_time_order(panel)))
    panel = mended(panel, na)
    if needs is None:
        return panel
    if not needs.point_by_point:
        doubt_steps(panel, needs.name)
    elif panel.has_own_times and not panel.equal_lengths and na in ("interpolate", "drop"):
        panel = mended(on_grid(in_time_order(panel)), na)
    else:
        doubt_positions(panel, needs)
    return panel


def treated_like(panel: Panel, known: Panel, na: str, needs: Needs) -> Panel:
    """Apply a policy to new series that are to be compared with `known` ones, which stay."""
    if na not in BY_DATE:
        panel = treated(panel, na, needs)
        if needs.point_by_point and panel.steps is None and known.steps is None:
            doubt_positions(_beside(known, panel.take([0])), needs)
        return panel
    if na == "auto" and not needs.point_by_point:
        panel = treated(panel, na, needs._replace(unequal_lengths=True))
        return panel if needs.unequal_lengths else cut_to(panel, known.shortest, needs)
    _require_possible(panel, na, needs)
    panel = without_sparse(in_time_order(panel))
    if not needs.overlap:
        panel = with_short_gaps_filled(panel)
    first = _beside(known, panel, in_time=True)
    joined = on_grid(first)
    joined = only_rows(joined, np.isin(joined.all_steps, first.steps_of(0)))
    panel = replace(joined.take(range(1, len(joined))), names=panel.names, describe=panel.describe)
    if needs.overlap:
        return panel
    lacking = counts_of(panel, ~whole_rows(panel)) > 0
    span = f"{when(panel, 0)} to {when(panel, panel.shortest - 1)}"
    return without(panel, lacking, f"lacking values from {span}, the times of the known series")


def treated_together(panel: Panel, other: Panel, na: str, needs: Needs) -> tuple[Panel, Panel]:
    """Line up two sets that are to be compared. Unless `na` goes by date, each has had it."""
    if na not in BY_DATE:
        if not needs.point_by_point or panel.steps is not None or other.steps is not None:
            return panel, other
        firsts = panel.take([0]).followed_by(other.take([0]))
        if firsts.equal_lengths or not firsts.has_own_times or na != "interpolate":
            doubt_positions(firsts, needs)
            return panel, other
    joined = panel.followed_by(other, in_time=True)
    joined = treated(joined, na, needs)
    origins = np.array(joined.names or range(len(joined)))  # see `without`

    def part(given: Panel, start: int, which: str) -> Panel:
        kept = np.flatnonzero((start <= origins) & (origins < start + len(given)))
        if len(kept) == 0:
            raise ValueError(f"No series of the {which} set is left to compare.")
        named = subset(given, origins[kept] - start)
        return replace(joined.take(kept), names=named.names, describe=named.describe)

    return part(panel, 0, "first"), part(other, len(panel), "second")


def _beside(known: Panel, new: Panel, in_time: bool = False) -> Panel:
    """Return the first known series, followed by the new ones."""
    one = replace(known.take([0]), describe=lambda _: "the known set")
    joined = one.followed_by(new, in_time)
    return replace(joined, describe=lambda at: new.describe(at - 1) if at else "the known set")


def _require_possible(panel: Panel, na: str, needs: Needs) -> None:
    if na == "overlap" and not needs.overlap:
        able = (
            f" These measures can, in a distance matrix: {needs.others()}." if needs.others else ""
        )
        raise ValueError(
            f"{needs.name} cannot compare series over their overlap.{able} "
            f"{setting('na', 'auto')} suits everything."
        )
    refuse_infinite(panel)


def differing_times(panel: Panel) -> str:
    """Say where the first series differs in its times from another."""
    first = panel.steps_of(0)
    odd = next(i for i in range(len(panel)) if not np.array_equal(panel.steps_of(i), first))
    own = panel.steps_of(odd)
    if first[0] != own[0] or first[-1] != own[-1]:
        spans = [f"from {when(panel, each[0])} to {when(panel, each[-1])}" for each in (first, own)]
        return f"{panel.describe(0)} runs {spans[0]} and {panel.describe(odd)} {spans[1]}"
    if len(lone := np.setxor1d(first, own)) == 0:
        return f"{panel.describe(0)} and {panel.describe(odd)} have their times in another order"
    return f"only one of {panel.describe(0)} and {panel.describe(odd)} has {when(panel, lone[0])}"


def advice_on_dates(overlap: bool) -> str:
    policy = setting("na", "overlap" if overlap else "auto")
    return f"{either(f'In diss() and the like, {policy}', policy)} lines them up by date"


def doubt_positions(panel: Panel, needs: Needs) -> None:
    """Warn if series of one length are about to be compared by position against their dates."""
    if needs.point_by_point and panel.has_own_times and panel.equal_lengths:
        warn(
            f"{needs.name} compared the series by position, although their times differ: "
            f"{differing_times(panel)}. {advice_on_dates(needs.overlap)}; if position is meant, "
            f"say so with {in_preprocess('align', 'start')}."
        )


def doubt_steps(panel: Panel, who: str) -> None:
    """Warn if rows are about to be taken for even steps forward, and their dates say otherwise."""
    if (times := as_times(panel.times)) is None:
        return
    is_range = isinstance(times, pd.RangeIndex) or getattr(times, "freq", None) is not None
    if is_range and panel.steps is None and times.is_monotonic_increasing:
        return
    if times.dtype.kind == "M" and times.is_unique and not times.is_monotonic_increasing:
        warn(
            f"The dates are not in rising order, but {who} took the rows as they stand. Sort them, "
            f"or let {setting('na', 'auto')} do it."
        )
        return
    for index, skipped in enumerate(skipped_times(panel)):
        if len(skipped):
            who_skips = "The series have" if panel.steps is None else f"{panel.describe(index)} has"
            more = f" and {len(skipped) - 1:,} more times" * (len(skipped) > 1)
            warn(
                f"{who_skips} no row for {time_label(from_ticks(skipped[:1], times)[0])}{more}, so "
                f"{who} took the rows on either side for neighbours. {setting('na', 'auto')} and "
                f"{setting('na', 'interpolate')} treat that as a gap."
            )
            return
