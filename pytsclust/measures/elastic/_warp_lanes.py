"""The classic warping recurrences, for `LANES` univariate pairs at a time."""

import numpy as np

from pytsclust.core._jit import jit
from pytsclust.core._panel import Panel
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.measures.elastic._lanes import (
    LANES,
    absolute,
    larger,
    load,
    minus,
    plus,
    repeat,
    root,
    smaller,
    store,
    times,
    times_plus,
)

# The recurrences. The parameter of DTW weighs a diagonal step; that of Fréchet scales time.
DTW, FRECHET_MAX, FRECHET_SUM = range(3)

_CACHE_LINE = 64
_ROWS_A_PAGE = 4096 // (8 * LANES)


def warp_in_lanes(
    panel: Panel,
    first: IntArray,
    second: IntArray,
    recurrence: int,
    parameter: float,
    bounds: IntArray,
) -> FloatArray:
    """Return each pair's least path cost, within one window that covers the longest x and y.

    A short pair rides along in the table of a longer one, and is read off at its own corner.
    """
    lengths = panel.lengths
    order = np.arange(len(first))
    if not panel.equal_lengths:
        order = np.lexsort((lengths[second], lengths[first]))  # lanes of like size waste least
    longest = len(bounds)
    scratch = np.zeros(LANES * (3 * longest + _ROWS_A_PAGE + 2))
    costs = np.empty(len(first))
    values = panel.values.reshape(-1)
    _warp(
        values, panel.offsets, first, second, order, recurrence, parameter, bounds, scratch, costs
    )
    return np.sqrt(costs) if recurrence == FRECHET_MAX else costs


@jit
def _warp(
    values: FloatArray,
    offsets: IntArray,
    first: IntArray,
    second: IntArray,
    order: IntArray,
    recurrence: int,
    parameter: float,
    bounds: IntArray,
    scratch: FloatArray,
    out: FloatArray,
) -> None:
    # Three runs of rows in aligned memory: the xs, the ys, and one row of the table of costs.
    memory = scratch[(_CACHE_LINE - np.int64(scratch.ctypes.data) % _CACHE_LINE) // 8 :]
    ys = len(bounds)
    # Half a page from the ys, or the processor takes its loads and stores for the same address.
    table = 2 * ys + 1 + (_ROWS_A_PAGE // 2 - ys - 1) % _ROWS_A_PAGE
    unreachable = repeat(np.inf)

    for batch in range(0, len(out), LANES):
        used = min(LANES, len(out) - batch)
        n = m = 0
        for lane in range(used):
            x, y = first[order[batch + lane]], second[order[batch + lane]]
            x_values, y_values = (
                values[offsets[x] : offsets[x + 1]],
                values[offsets[y] : offsets[y + 1]],
            )
            if batch == 0 or x != first[order[batch - LANES + lane]]:  # else it is there already
                for time in range(len(x_values)):
                    memory[np.uint64(time * LANES + lane)] = x_values[time]
            for time in range(len(y_values)):
                memory[np.uint64((ys + time) * LANES + lane)] = y_values[time]
            n, m = max(n, len(x_values)), max(m, len(y_values))
        for j in range(-1, m):
            store(memory, table + j, unreachable)

        finished = 0
        for i in range(n):
            start, stop = min(bounds[i, 0], m), min(bounds[i, 1], m)
            x_now = load(memory, i)
            diagonal = load(memory, table + start - 1)
            store(memory, table + start - 1, unreachable)
            # The first cell costs its own value once: as if reached from the left, for free.
            left = repeat(0.0) if i == 0 else unreachable
            if recurrence == DTW:
                weight = repeat(parameter)
                for j in range(start, stop):
                    cost = absolute(minus(x_now, load(memory, ys + j)))
                    above = load(memory, table + j)
                    straight = plus(smaller(above, left), cost)
                    left = smaller(straight, times_plus(weight, cost, diagonal))
                    store(memory, table + j, left)
                    diagonal = above
            else:
                for j in range(start, stop):
                    gap = minus(x_now, load(memory, ys + j))
                    squared = plus(times(gap, gap), repeat((parameter * (i - j)) ** 2))
                    above = load(memory, table + j)
                    best = smaller(smaller(above, diagonal), left)
                    if recurrence == FRECHET_MAX:
                        left = larger(best, squared)
                    else:
                        left = plus(best, root(squared))
                    store(memory, table + j, left)
                    diagonal = above

            # Lanes are in order of the length of x, so they finish one after another.
            while finished < used:
                pair = order[batch + finished]
                if offsets[first[pair] + 1] - offsets[first[pair]] > i + 1:
                    break
                corner = offsets[second[pair] + 1] - offsets[second[pair]] - 1
                cell = memory[(table + corner) * LANES + finished]
                out[pair] = cell if start <= corner < stop else np.inf
                finished += 1
