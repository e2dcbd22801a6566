"""Dynamic time warping with any step pattern, window, open end or number of variables."""

import math

import numpy as np

from pytsclust.core._jit import jit
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.measures.elastic._step_patterns import StepPattern

LOCAL_COSTS = ("Euclidean", "Manhattan", "maximum")
_EUCLIDEAN, _MANHATTAN, _MAXIMUM = range(3)


def last_row(
    x: FloatArray,
    y: FloatArray,
    pattern: StepPattern,
    local_cost: str,
    bounds: IntArray,
    open_begin: bool,
) -> FloatArray:
    """Return the least cost of matching all of `x` with each prefix of `y`.

    Both are time by variables. With `open_begin`, `bounds` has a row more than `x`, in front:
    the free row from which a path may set out at any column.
    """
    depth, margin = pattern.origins[:, :2].max(axis=0) + 1
    # Rings of the last few rows. The margin on the left makes every look back valid.
    totals = np.full((depth, margin + len(y)), np.inf)
    costs = np.zeros_like(totals)
    _warp(
        x,
        np.ascontiguousarray(y.T),
        LOCAL_COSTS.index(local_cost),
        pattern.origins,
        pattern.cells,
        pattern.weights,
        pattern.sideways,
        bounds,
        int(open_begin),
        int(open_begin) if pattern.starts_in_corner or not open_begin else -1,
        totals,
        costs,
        np.empty(len(y)),
    )
    return totals[(len(bounds) - 1) % depth, margin:]


@jit
def _local_costs(point: FloatArray, y: FloatArray, start: int, kind: int, out: FloatArray) -> None:
    for j in range(len(out)):
        out[j] = 0.0
    squares = kind == _EUCLIDEAN and len(point) > 1
    for variable in range(len(point)):
        value, others = point[variable], y[variable, start:]
        for j in range(len(out)):
            gap = abs(value - others[j])
            out[j] = (
                max(out[j], gap) if kind == _MAXIMUM else out[j] + (gap * gap if squares else gap)
            )
    if squares:
        for j in range(len(out)):
            out[j] = math.sqrt(out[j])


@jit
def _warp(
    x: FloatArray,
    y: FloatArray,
    local_cost: int,
    origins: IntArray,
    cells: IntArray,
    weights: FloatArray,
    sideways: float,
    bounds: IntArray,
    free_rows: int,
    corner_row: int,
    totals: FloatArray,
    costs: FloatArray,
    candidate: FloatArray,
) -> None:
    depth, m = len(totals), y.shape[1]
    margin = totals.shape[1] - m
    if free_rows:
        for j in range(m):
            totals[0, margin + j] = 0.0

    for i in range(free_rows, len(bounds)):
        start, stop = bounds[i, 0], bounds[i, 1]
        row, cost = totals[i % depth, margin:], costs[i % depth, margin:]
        if i == corner_row:  # the first cell is a start whatever the window says
            start, stop = 0, max(stop, 1)
        if i >= depth:  # wipe the row whose place this one takes
            old = i - depth
            for j in range(bounds[old, 0] if old > 1 else 0, bounds[old, 1] if old > 1 else m):
                row[j] = np.inf
        # Only a path's end must lie in the window, so later rows may ask for costs outside it.
        near, far = max(start - margin, 0), max(stop, bounds[min(i + depth, len(bounds) - 1), 1])
        _local_costs(x[i - free_rows], y, near, local_cost, cost[near:far])
        if i == corner_row:
            row[0] = cost[0]
            start = max(bounds[i, 0], 1)

        best = row[start:stop]
        for path in range(len(origins)):
            if origins[path, 0] > i:
                continue
            earlier = totals[(i - origins[path, 0]) % depth, margin + start - origins[path, 1] :]
            for j in range(len(best)):
                candidate[j] = earlier[j]
            for term in range(origins[path, 2], origins[path, 3]):
                weight = weights[term]
                passed = costs[(i - cells[term, 0]) % depth, margin + start - cells[term, 1] :]
                for j in range(len(best)):
                    candidate[j] += weight * passed[j]
            for j in range(len(best)):
                best[j] = candidate[j] if candidate[j] < best[j] else best[j]
        if sideways < np.inf:
            left, own = totals[i % depth, margin + start - 1], cost[start:]
            for j in range(len(best)):
                left += sideways * own[j]
                left = left if left < best[j] else best[j]
                best[j] = left
