"""Sums over the times at which both series of a pair have a value."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pytsclust.core._jit import jit, jit_sums
from pytsclust.core._panel import Panel
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.core.times._needs import least_overlap, too_little_overlap
from pytsclust.engine._measure import Measure
from pytsclust.engine._workers import Workers

_SAFE = 1e-3
_ALL_BUT_ZERO = 1e-100


class WithGaps(NamedTuple):
    """Series as rows with NaN. Each has all its values from its `start` to before its `stop`."""

    rows: FloatArray
    starts: IntArray
    stops: IntArray
    least: int


@dataclass(frozen=True)
class OverOverlap(Measure[WithGaps]):
    """Goes first among the bases of a measure's twin for series with gaps."""

    def prepare(self, panel: Panel, workers: Workers) -> WithGaps:
        present = ~np.isnan(panel.matrix)
        stops = panel.shortest - present[:, ::-1].argmax(axis=1)
        return WithGaps(panel.matrix, present.argmax(axis=1), stops, least_overlap(panel.shortest))

    def feature_rows(self, features: WithGaps) -> None:
        return None

    def pair_cost(self, panel: Panel) -> float:
        return panel.mean_length / 2

    def explain_failure(self, panel: Panel, first: int, second: int) -> str:
        if scarce := too_little_overlap(panel, first, second):
            return scarce
        both = panel.overlap_of(first, second)
        for at in () if self.constant_series else (first, second):
            if np.ptp(panel[at][both]) == 0:
                return (
                    f"At the {both.sum():,} times that both have, {panel.describe(at)} is "
                    "constant. Leave it out, or use EUCL."
                )
        return super().explain_failure(panel, first, second)


def scaled_minkowski(series: WithGaps, first: IntArray, second: IntArray, q: float) -> FloatArray:
    """Return distances whose sums are scaled up from the shared times to all, as R's ``dist``."""
    distances = np.empty(len(first))
    if q == 2:
        _euclidean(*series, first, second, distances)
    else:
        _minkowski(*series, first, second, q, distances)
    return distances


class Summed(NamedTuple):
    """What lets most sums of a correlation be looked up, and corrected for a few gaps.

    Attributes
    ----------
    scores
        The rows, centred and scaled, with 0 in their gaps and nowhere else.
    running
        Before each time, the sum of the scores and that of their squares.
    gaps, offsets
        The gaps inside series ``i`` are at the times ``gaps[offsets[i]:offsets[i + 1]]``.
    """

    scores: FloatArray
    running: FloatArray
    gaps: IntArray
    offsets: IntArray

    @classmethod
    def of(cls, series: WithGaps) -> "Summed":
        missing, times = np.isnan(series.rows), np.arange(series.rows.shape[1])
        scores = series.rows - np.nanmean(series.rows, axis=1, keepdims=True)
        scores[scores == 0], scores[missing] = _ALL_BUT_ZERO, 0
        running = np.zeros((len(scores), len(times) + 1, 2))
        np.cumsum(scores, axis=1, out=running[:, 1:, 0])
        np.cumsum(scores * scores, axis=1, out=running[:, 1:, 1])
        missing &= (series.starts[:, None] <= times) & (times < series.stops[:, None])
        offsets = np.concatenate([[0], np.cumsum(missing.sum(axis=1))])
        return cls(scores, running, np.flatnonzero(missing) % len(times), offsets)


def correlations(series: WithGaps, summed: Summed, first: IntArray, second: IntArray) -> FloatArray:
    found = np.empty(len(first))
    _correlations(*series, *summed, first, second, found)
    return found


def rank_correlations(
    series: WithGaps, orders: IntArray, first: IntArray, second: IntArray
) -> FloatArray:
    """Correlate ranks taken within the overlap. `orders` sorts each row, with its gaps last."""
    found, scratch = np.empty(len(first)), np.empty((2, series.rows.shape[1]))
    _rank_correlations(series.rows, orders, series.least, first, second, scratch, found)
    return found


@jit_sums
def _euclidean(
    rows: FloatArray,
    starts: IntArray,
    stops: IntArray,
    least: int,
    first: IntArray,
    second: IntArray,
    out: FloatArray,
) -> None:
    for pair in range(len(out)):
        i, j = first[pair], second[pair]
        start, stop = max(starts[i], starts[j]), min(stops[i], stops[j])
        x, y = rows[i, start:stop], rows[j, start:stop]
        count, total = 0.0, 0.0
        for time in range(len(x)):
            both = (x[time] == x[time]) & (y[time] == y[time])
            gap = x[time] - y[time] if both else 0.0
            count += 1.0 if both else 0.0
            total += gap * gap
        out[pair] = math.sqrt(total * (rows.shape[1] / count)) if count >= least else np.nan


@jit
def _minkowski(
    rows: FloatArray,
    starts: IntArray,
    stops: IntArray,
    least: int,
    first: IntArray,
    second: IntArray,
    order: float,
    out: FloatArray,
) -> None:
    for pair in range(len(out)):
        i, j = first[pair], second[pair]
        start, stop = max(starts[i], starts[j]), min(stops[i], stops[j])
        count, largest, total = 0, 0.0, 0.0
        for time in range(start, stop):
            gap = abs(rows[i, time] - rows[j, time])
            if gap == gap:
                count, largest = count + 1, max(largest, gap)
        out[pair] = largest if count >= least else np.nan
        if largest > 0 and order < math.inf:
            for time in range(start, stop):
                share = abs(rows[i, time] - rows[j, time]) / largest  # so that no power overflows
                if share == share:
                    total += share if order == 1 else share**order
            out[pair] *= (total * rows.shape[1] / count) ** (1 / order)


@jit_sums
def _correlations(
    rows: FloatArray,
    starts: IntArray,
    stops: IntArray,
    least: int,
    scores: FloatArray,
    running: FloatArray,
    gaps: IntArray,
    offsets: IntArray,
    first: IntArray,
    second: IntArray,
    out: FloatArray,
) -> None:
    for pair in range(len(out)):
        i, j = first[pair], second[pair]
        start = max(starts[i], starts[j])
        stop = max(start, min(stops[i], stops[j]))
        sx = sxx = sy = syy = sxy = 0.0
        for time in range(np.uint64(start), np.uint64(stop)):
            sxy += scores[i, time] * scores[j, time]
        n = stop - start
        for gap in range(np.uint64(offsets[j]), np.uint64(offsets[j + 1])):
            if start <= gaps[gap] < stop:
                score = scores[i, np.uint64(gaps[gap])]
                sx, sxx, n = sx + score, sxx + score * score, n - 1
        for gap in range(np.uint64(offsets[i]), np.uint64(offsets[i + 1])):
            if start <= gaps[gap] < stop:
                score = scores[j, np.uint64(gaps[gap])]
                sy, syy, n = sy + score, syy + score * score, n - (score != 0)
        sx = running[i, stop, 0] - running[i, start, 0] - sx
        sy = running[j, stop, 0] - running[j, start, 0] - sy
        sxx = running[i, stop, 1] - running[i, start, 1] - sxx
        syy = running[j, stop, 1] - running[j, start, 1] - syy
        spread_x, spread_y = sxx - sx * sx / n, syy - sy * sy / n
        r = (sxy - sx * sy / n) / math.sqrt(spread_x * spread_y)
        # Where digits cancel, the pair is summed afresh.
        keeps_digits = min(spread_x / running[i, -1, 1], spread_y / running[j, -1, 1]) > _SAFE
        out[pair] = r if n >= least and keeps_digits and abs(r) < 1 - _SAFE else np.nan
    for pair in range(len(out)):
        if out[pair] != out[pair]:
            out[pair] = _correlation(rows[first[pair]], rows[second[pair]], least)


@jit_sums
def _correlation(x: FloatArray, y: FloatArray, least: int) -> float:
    # Sums about the first shared values cancel little, so one pass is enough.
    x0 = y0 = 0.0
    for time in range(len(x)):
        x0, y0 = x[time], y[time]
        if x0 == x0 and y0 == y0:
            break
    n = sx = sy = sxx = syy = sxy = 0.0
    for time in range(len(x)):
        both = (x[time] == x[time]) & (y[time] == y[time])
        a, b = x[time] - x0 if both else 0.0, y[time] - y0 if both else 0.0
        n += 1.0 if both else 0.0
        sx, sy, sxx, syy, sxy = sx + a, sy + b, sxx + a * a, syy + b * b, sxy + a * b
    if n < least:
        return np.nan
    return (sxy - sx * sy / n) / math.sqrt((sxx - sx * sx / n) * (syy - sy * sy / n))


@jit
def _rank_correlations(
    rows: FloatArray,
    orders: IntArray,
    least: int,
    first: IntArray,
    second: IntArray,
    ranks: FloatArray,
    out: FloatArray,
) -> None:
    for pair in range(len(out)):
        i, j = first[pair], second[pair]
        _rank(rows[i], orders[i], rows[j], ranks[0])
        _rank(rows[j], orders[j], rows[i], ranks[1])
        out[pair] = _correlation(ranks[0], ranks[1], least)


@jit
def _rank(x: FloatArray, order: IntArray, other: FloatArray, ranks: FloatArray) -> None:
    """Give mid-ranks to the values of `x` at the times that `other` has."""
    start, below = 0, 0
    while start < len(x):
        value, stop = x[order[start]], start + 1
        tied = int(other[order[start]] == other[order[start]])
        while stop < len(x) and x[order[stop]] == value:
            tied += other[order[stop]] == other[order[stop]]
            stop += 1
        for place in range(start, stop):
            ranks[order[place]] = below + (tied + 1) / 2 if value == value else np.nan
        start, below = stop, below + tied
