"""Single linkage from the minimum spanning tree, which reads each pair once and needs no copy."""

import numpy as np

from pytsclust.clustering._distances import row_starts, spans
from pytsclust.core._dist import Dist
from pytsclust.core._jit import jit
from pytsclust.core._typing import FloatArray, IntArray


def untied_single_linkage(dist: Dist) -> tuple[IntArray, FloatArray] | None:
    """Return a member of each of the two clusters of each step, and the heights.

    None means that two steps have one height, so that their order needs R's rule for ties.
    """
    size = dist.size
    values, starts = np.asarray(dist).view(), row_starts(size)
    values.flags.writeable = False  # one signature, whether or not the table is on disk
    item, partner = np.arange(size, dtype=np.int64), np.zeros(size, np.int64)
    gap = np.full(size, np.inf)
    for start, stop in spans(size - 1, 4 * size):
        _grow(values, starts, item, partner, gap, start, stop)
    steps = 1 + np.argsort(gap[1:])
    height = gap[steps]
    if (height[1:] == height[:-1]).any():
        return None
    return np.column_stack([item[steps], partner[steps]]), height


@jit
def _grow(
    values: FloatArray,
    starts: IntArray,
    item: IntArray,
    partner: IntArray,
    gap: FloatArray,
    start: int,
    stop: int,
) -> None:
    """Take steps of Prim's method. Items up to `step` are in the tree; the rest stay in order."""
    for step in range(start, stop):
        newest, best, least = item[step], step + 1, np.inf
        for place in range(step + 1, len(item)):
            other = item[np.uint64(place)]
            value = values[np.uint64(starts[np.uint64(min(newest, other))] + max(newest, other))]
            nearer = value < gap[place]
            partner[place] = newest if nearer else partner[place]
            gap[place] = value if nearer else gap[place]
            if gap[place] < least:
                best, least = place, gap[place]
        joining, joined = item[best], partner[best]
        for place in range(best, step + 1, -1):
            item[place], partner[place] = item[place - 1], partner[place - 1]
            gap[place] = gap[place - 1]
        item[step + 1], partner[step + 1], gap[step + 1] = joining, joined, least
