"""What a measure or an algorithm asks of the times of its series."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from pytsclust.core._panel import Panel
from pytsclust.core._spelling import setting


class Needs(NamedTuple):
    """Tells the door how to treat dates and missing values for one use."""

    name: str = "This"
    #: Values are compared at equal times, so the series must be lined up by date.
    point_by_point: bool = False
    unequal_lengths: bool = True
    least_length: int = 1
    #: Pairs can be compared over the times that both have.
    overlap: bool = False
    #: Names the measures that can, for the message if this use cannot.
    others: Callable[[], str] | None = None


def strictest(uses: Sequence[Needs]) -> Needs:
    """Combine the needs of uses that must all get the same series."""
    return min(uses, key=lambda needs: (needs.overlap, not needs.point_by_point))._replace(
        point_by_point=any(needs.point_by_point for needs in uses),
        unequal_lengths=all(needs.unequal_lengths for needs in uses),
        least_length=max(needs.least_length for needs in uses),
    )


def least_overlap(n_times: int) -> int:
    """Return how many times a pair must share: a twentieth, but from 3 to 10 if there is room."""
    return min(max(3, min(n_times // 20, 10)), (n_times + 1) // 2)


def too_little_overlap(panel: Panel, first: int, second: int) -> str:
    """Explain why two series with gaps cannot be compared, if their overlap is the cause."""
    if not panel.has_gaps:
        return ""
    shared, least = int(panel.overlap_of(first, second).sum()), least_overlap(panel.shortest)
    if shared >= least:
        return ""
    return (
        f"They overlap at {shared} of the {panel.shortest:,} times, but need {least}. "
        f"Leave one out, as {setting('na', 'auto')} does."
    )
