"""The cheapest warping path through a matrix of local costs, for any step pattern and window.

Costs are read in strips and totals kept in a ring, so what grows with the window is only the
record of the move into each cell, at two bytes.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pytsclust.core._jit import jit
from pytsclust.core._memory import require_memory
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.measures.elastic._step_patterns import StepPattern

_CELLS_IN_STRIP = 2**19
_MOST_ROWS_IN_STRIP = 128


class LocalCosts:
    """The gaps between the points of two series, time by variables, computed when sliced."""

    def __init__(self, x: FloatArray, y: FloatArray, metric: str) -> None:
        self.x, self.y, self.metric = x, y, metric
        self.shape = len(x), len(y)

    def __getitem__(self, block: tuple[slice, slice]) -> FloatArray:
        x, y = self.x[block[0]], self.y[block[1]]
        if x.shape[1] == 1 and self.metric != "sqEuclidean":
            with np.errstate(over="ignore"):
                return np.abs(x - y.T)
        from scipy.spatial.distance import cdist

        names = {"Manhattan": "cityblock", "maximum": "chebyshev"}
        costs: FloatArray = cdist(x, y, names.get(self.metric, self.metric.lower()))
        return costs


class Trace(NamedTuple):
    distance: float
    #: NaN if the pattern's weights do not add up to a fixed number.
    normalised: float
    #: A row (position in x, position in y) for each cell that the path passes through.
    cells: IntArray
    #: Which of those cells are ends of moves.
    ends: NDArray[np.bool_]
    #: The least cost of reaching each cell, if it was asked for.
    totals: FloatArray | None


def trace(
    costs: FloatArray | LocalCosts,
    pattern: StepPattern,
    bounds: IntArray,
    open_begin: bool = False,
    open_end: bool = False,
    keep_totals: bool = False,
) -> Trace | None:
    """Find the cheapest path within `bounds`, from `window_bounds`; None if none is finite."""
    n, m = costs.shape
    reach = pattern.moves.origins[:, :2].max(axis=0)
    widths = np.maximum(bounds[:, 1] - bounds[:, 0], 0)
    starts = np.append(0, widths.cumsum())
    require_memory(
        2 * int(starts[-1]) + 16 * n * m * keep_totals,
        f"The warping path of {n:,} by {m:,} points",
        'Narrow it with window_type="slantedband" and a window_size; diss_DTWARP needs no path.',
    )
    choices = np.empty(starts[-1], np.int16)
    # The row before the first is where a path with an open start sets out, at no cost.
    totals = np.full((n + 1 if keep_totals else reach[0] + 1, m), np.inf)
    totals[-1] = 0 if open_begin else np.inf
    corner = pattern.starts_in_corner or not open_begin
    tables = totals, starts, choices, np.empty(m)
    height = min(max(_CELLS_IN_STRIP // max(int(widths.max()), 1), 1), _MOST_ROWS_IN_STRIP)
    for start in range(0, n, height):
        stop = min(start + height, n)
        # Only the end of a move need lie in the window, so costs outside it are read too.
        top, left = max(start - reach[0], 0), max(bounds[start, 0] - reach[1], 0) if start else 0
        strip = np.require(costs[top:stop, left : max(bounds[stop - 1, 1], 1)], float, ["C", "W"])
        _advance(strip, top, left, start, stop, corner, bounds, *pattern.moves, *tables)

    last = totals[(n - 1) % len(totals)]
    lengths = np.arange(1, m + 1)
    extents = {"N": n, "M": lengths, "N+M": n + lengths, None: np.nan}[pattern.normaliser]
    normalised = last / extents
    end = int(normalised.argmin()) if open_end else m - 1
    if not np.isfinite(last[end]):
        return None
    visited = np.empty((n + m, 3), np.int64)
    count = _walk_back(n - 1, end, corner, bounds, *pattern.moves[:2], starts, choices, visited)
    path = visited[:count][::-1]
    return Trace(
        float(last[end]),
        float(normalised[end]),
        path[:, :2],
        path[:, 2] == 1,
        totals[:n] if keep_totals else None,
    )


@jit
def _advance(
    costs: FloatArray,
    top: int,
    left: int,
    start: int,
    stop: int,
    corner: bool,
    bounds: IntArray,
    origins: IntArray,
    cells: IntArray,
    weights: FloatArray,
    totals: FloatArray,
    starts: IntArray,
    choices: NDArray[np.int16],
    candidate: FloatArray,
) -> None:
    """Fill the rows from `start` to `stop`. The first of `costs` is that of cell (top, left)."""
    depth, m = totals.shape
    for i in range(start, stop):
        row = totals[i % depth]
        old = i - depth  # the row whose place this one takes
        for j in range(bounds[old, 0] if old > 0 else 0, bounds[old, 1] if old > 0 else m):
            row[j] = np.inf
        if i == 0 and corner:  # the first cell is a start whatever the window says
            row[0] = costs[0, 0]
        first, end, sideways = max(bounds[i, 0], int(i == 0 and corner)), bounds[i, 1], -1
        for move in range(len(origins)):
            back, begin = origins[move, 0], max(first, origins[move, 1])
            sideways = move if back == 0 else sideways
            if back == 0 or back > i + 1 or begin >= end:
                continue
            best, chosen = row[begin:end], choices[starts[i] + begin - bounds[i, 0] :]
            earlier = totals[(i - back) % depth, begin - origins[move, 1] :]
            for j in range(len(best)):
                candidate[j] = earlier[j]
            for term in range(origins[move, 2], origins[move, 3]):
                weight = weights[term]
                passed = costs[i - cells[term, 0] - top, begin - cells[term, 1] - left :]
                for j in range(len(best)):
                    candidate[j] += weight * passed[j]
            for j in range(len(best)):
                chosen[j] = move if candidate[j] < best[j] else chosen[j]
                best[j] = candidate[j] if candidate[j] < best[j] else best[j]
        # A step along y alone needs the finished cell beside it, so it cannot be vectorised.
        begin = max(first, 1)
        if sideways >= 0 and begin < end:
            best, chosen = row[begin:end], choices[starts[i] + begin - bounds[i, 0] :]
            own, weight = costs[i - top, begin - left :], weights[origins[sideways, 2]]
            total = row[begin - 1]
            for j in range(len(best)):
                total += weight * own[j]
                wins = (total < best[j]) | ((total == best[j]) & (sideways < chosen[j]))
                chosen[j] += wins * (sideways - chosen[j])
                best[j] = total = total if total < best[j] else best[j]


@jit
def _walk_back(
    i: int,
    j: int,
    corner: bool,
    bounds: IntArray,
    origins: IntArray,
    cells: IntArray,
    starts: IntArray,
    choices: NDArray[np.int16],
    visited: IntArray,
) -> int:
    """List the cells from (i, j) back to the start, each with 1 if it ends a move."""
    count = 0
    while i >= 0:
        if corner and i == 0 and j == 0:
            visited[count, 0], visited[count, 1], visited[count, 2] = 0, 0, 1
            return count + 1
        move = choices[starts[i] + j - bounds[i, 0]]
        for term in range(origins[move, 3] - 1, origins[move, 2] - 1, -1):
            visited[count, 0], visited[count, 1] = i - cells[term, 0], j - cells[term, 1]
            visited[count, 2] = term == origins[move, 3] - 1
            count += 1
        i, j = i - origins[move, 0], j - origins[move, 1]
    return count
