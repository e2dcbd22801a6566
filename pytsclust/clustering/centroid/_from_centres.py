"""The three classical ways to run k-means from given centres, step for step as published.

Hartigan and Wong (1979). Algorithm AS 136: a k-means clustering algorithm. *Applied Statistics* 28.
Lloyd (1982). Least squares quantization in PCM. *IEEE Transactions on Information Theory* 28.
MacQueen (1967). Some methods for classification and analysis of multivariate observations.
*Proceedings of the Fifth Berkeley Symposium on Mathematical Statistics and Probability* 1.
"""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from pytsclust.core._jit import jit
from pytsclust.core._typing import FloatArray, IntArray

Outcome: TypeAlias = Literal["converged", "out of iterations", "cycling"]

_MOST_QUICK_PASSES = 50  # R's warning names its limit: 50 steps for each row


@dataclass(frozen=True, eq=False)
class Descent:
    """Where a run ended. Clusters keep the numbers of their first centres, from 0."""

    labels: IntArray
    centres: FloatArray
    withinss: FloatArray
    iterations: int
    outcome: Outcome


def hartigan_wong(points: FloatArray, centres: FloatArray, most: int) -> Descent:
    """Alternate a pass that moves each row to its best cluster with passes that try its second."""
    count, k = len(points), len(centres)
    labels, seconds = _two_nearest(points, centres)
    sizes = np.bincount(labels, minlength=k).astype(np.float64)
    if sizes.min() == 0:
        raise ValueError(
            f"No row is nearest to centre {sizes.argmin()}, so its cluster is empty. "
            "Start from other centres."
        )
    centres = _means(points, labels, k)
    state = (points, centres, sizes, labels, seconds)
    live_until, quiet = np.full(k, count, np.int64), 0
    for iteration in range(1, most + 1):
        changed_until = np.zeros(k, np.int64)
        quiet = _optimal_transfers(*state, live_until, changed_until, quiet)
        if quiet == count:
            return _ended(points, labels, k, iteration, "converged")
        live_until -= count
        before, calm = changed_until.copy(), 0
        for done in range(_MOST_QUICK_PASSES):
            if (calm := _quick_transfers(*state, changed_until, done * count, calm)) == count:
                break
        else:
            return _ended(points, labels, k, iteration, "cycling")
        if k == 2:  # the second cluster is the only other one
            return _ended(points, labels, k, iteration, "converged")
        if (moved := changed_until != before).any():
            live_until[moved], quiet = count, 0
    return _ended(points, labels, k, most + 1, "out of iterations")


def lloyd(points: FloatArray, centres: FloatArray, most: int) -> Descent:
    """Give every row to its nearest centre, then move the centres, until no row changes."""
    labels, k = np.full(len(points), -1, np.int64), len(centres)
    for iteration in range(1, most + 1):
        labels, previous = _two_nearest(points, centres)[0], labels
        if np.array_equal(labels, previous):
            return _ended(points, labels, k, iteration, "converged")
        centres = _means(points, labels, k)
    return _ended(points, labels, k, most + 1, "out of iterations")


def macqueen(points: FloatArray, centres: FloatArray, most: int) -> Descent:
    """Give each row in turn to its nearest centre, and move the two centres at once."""
    labels, k = _two_nearest(points, centres)[0], len(centres)
    centres = _means(points, labels, k)
    sizes = np.bincount(labels, minlength=k).astype(np.float64)
    for iteration in range(1, most + 1):
        if not _nearest_transfers(points, centres, sizes, labels):
            return _ended(points, labels, k, iteration, "converged")
    return _ended(points, labels, k, most + 1, "out of iterations")


def _ended(
    points: FloatArray, labels: IntArray, k: int, iterations: int, outcome: Outcome
) -> Descent:
    centres = _means(points, labels, k)
    withinss = np.bincount(labels, np.square(points - centres[labels]).sum(axis=1), k)
    return Descent(labels, centres, withinss.astype(np.float64), iterations, outcome)


def _means(points: FloatArray, labels: IntArray, k: int) -> FloatArray:
    """Return NaN for an empty cluster, which then attracts no row."""
    sums = np.column_stack([np.bincount(labels, column, k) for column in points.T])
    with np.errstate(invalid="ignore"):
        return sums / np.bincount(labels, minlength=k)[:, None]


def _two_nearest(points: FloatArray, centres: FloatArray) -> tuple[IntArray, IntArray]:
    firsts, seconds = np.zeros(len(points), np.int64), np.zeros(len(points), np.int64)
    _rank(points, centres, firsts, seconds)
    return firsts, seconds


@jit
def _square(points: FloatArray, row: int, centres: FloatArray, cluster: int) -> float:
    total = 0.0
    for term in range(points.shape[1]):
        gap = points[row, term] - centres[cluster, term]
        total += gap * gap
    return total


@jit
def _rank(points: FloatArray, centres: FloatArray, firsts: IntArray, seconds: IntArray) -> None:
    for row in range(len(points)):
        least = runner_up = np.inf
        for cluster in range(len(centres)):
            square = _square(points, row, centres, cluster)
            if square < least:
                seconds[row], runner_up = firsts[row], least
                firsts[row], least = cluster, square
            elif square < runner_up:
                seconds[row], runner_up = cluster, square


@jit
def _transfer(
    points: FloatArray, centres: FloatArray, sizes: FloatArray, row: int, home: int, target: int
) -> None:
    for term in range(points.shape[1]):
        value = points[row, term]
        centres[home, term] = (centres[home, term] * sizes[home] - value) / (sizes[home] - 1)
        centres[target, term] = (centres[target, term] * sizes[target] + value) / (
            sizes[target] + 1
        )
    sizes[home] -= 1
    sizes[target] += 1


@jit
def _optimal_transfers(
    points: FloatArray,
    centres: FloatArray,
    sizes: FloatArray,
    labels: IntArray,
    seconds: IntArray,
    live_until: IntArray,
    changed_until: IntArray,
    quiet: int,
) -> int:
    """Make one pass, or stop when `quiet`, the rows seen since the last move, comes to all.

    A cluster is live for the rows before `live_until`: it has changed since they were last seen.
    Two clusters of which neither is live need not be compared again.
    """
    count = len(points)
    for row in range(count):
        quiet += 1
        home = labels[row]
        if sizes[home] > 1:
            saving = _square(points, row, centres, home) * (sizes[home] / (sizes[home] - 1))
            best = second = seconds[row]
            cost = _square(points, row, centres, best) * (sizes[best] / (sizes[best] + 1))
            for other in range(len(centres)):
                live = row < live_until[home] or row < live_until[other]
                if live and other != home and other != second:
                    square = _square(points, row, centres, other)
                    share = sizes[other] / (sizes[other] + 1)
                    if square < cost / share:
                        best, cost = other, square * share
            seconds[row] = best
            if cost < saving:
                _transfer(points, centres, sizes, row, home, best)
                labels[row], seconds[row], quiet = best, home, 0
                live_until[home] = live_until[best] = count + row
                changed_until[home] = changed_until[best] = row
        if quiet == count:
            break
    return quiet


@jit
def _quick_transfers(
    points: FloatArray,
    centres: FloatArray,
    sizes: FloatArray,
    labels: IntArray,
    seconds: IntArray,
    changed_until: IntArray,
    steps_done: int,
    calm: int,
) -> int:
    """Make one pass, or stop when `calm`, the rows seen since the last move, comes to all."""
    count = len(points)
    for row in range(count):
        calm += 1
        home, second, step = labels[row], seconds[row], steps_done + row
        if sizes[home] > 1 and (step < changed_until[home] or step < changed_until[second]):
            saving = _square(points, row, centres, home) * (sizes[home] / (sizes[home] - 1))
            share = sizes[second] / (sizes[second] + 1)
            if _square(points, row, centres, second) < saving / share:
                _transfer(points, centres, sizes, row, home, second)
                labels[row], seconds[row], calm = second, home, 0
                changed_until[home] = changed_until[second] = step + count
        if calm == count:
            break
    return calm


@jit
def _nearest_transfers(
    points: FloatArray, centres: FloatArray, sizes: FloatArray, labels: IntArray
) -> bool:
    moved = False
    for row in range(len(points)):
        home, best, least = labels[row], labels[row], np.inf
        for cluster in range(len(centres)):
            square = _square(points, row, centres, cluster)
            if square < least:
                best, least = cluster, square
        if best != home:
            labels[row], moved = best, True
            sizes[home] -= 1
            sizes[best] += 1
            for term in range(points.shape[1]):
                centres[home, term] += (centres[home, term] - points[row, term]) / sizes[home]
                centres[best, term] += (points[row, term] - centres[best, term]) / sizes[best]
    return moved
