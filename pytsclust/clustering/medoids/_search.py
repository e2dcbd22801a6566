"""The searches behind `pam`: the greedy start, the best swap, and FasterPAM's eager swaps."""

from collections.abc import Sequence

import numpy as np

from pytsclust.clustering._distances import row, row_starts, spans
from pytsclust.core._dist import Dist
from pytsclust.core._jit import jit
from pytsclust.core._typing import FloatArray, IntArray

_EPSILON = float(np.finfo(float).eps)
_LEAST_GAIN = 16 * _EPSILON  # relative to the cost; a smaller one is rounding, and could cycle


class Medoids:
    """A set of medoids, each in a slot, with every series' two nearest."""

    def __init__(self, dist: Dist, positions: Sequence[int] | IntArray) -> None:
        self.dist = dist
        self.positions = np.sort(np.array(positions, np.int64))
        self.table = np.array([row(dist, position) for position in self.positions])
        self.slot = np.empty(dist.size, np.int64)
        self.nearest, self.second = np.empty(dist.size), np.empty(dist.size)
        self._rank(np.arange(dist.size))

    @property
    def cost(self) -> float:
        return float(self.nearest.sum())

    def nearest_after(self, slot: int, distances: FloatArray) -> FloatArray:
        """Return what `nearest` would be if the series with this row took `slot`."""
        return np.minimum(distances, np.where(self.slot == slot, self.second, self.nearest))

    def replace(self, slot: int, position: int, distances: FloatArray) -> None:
        """Put the series at `position`, whose row is `distances`, in `slot`."""
        affected = np.flatnonzero(np.minimum(self.table[slot], distances) <= self.second)
        self.positions[slot], self.table[slot] = position, distances
        self._rank(affected)

    def _rank(self, series: IntArray) -> None:
        columns, each = self.table[:, series], np.arange(len(series))
        self.slot[series] = slots = columns.argmin(axis=0)
        self.nearest[series] = columns[slots, each]
        columns[slots, each] = np.inf
        self.second[series] = columns.min(axis=0)


def build(dist: Dist, k: int) -> Medoids:
    """Add one medoid at a time: the one that lowers the cost most, and of equals the last."""
    # Any start above all the values would do, but this one rounds the gains as in R: the live
    # comparisons on tied dissimilarities confirm it.
    nearest = np.full(dist.size, 1.1 * max(np.asarray(dist).max(), 0) + 1)
    one_slot = np.zeros(dist.size, np.int64)
    chosen: list[int] = []
    for _ in range(k):
        change, _ = _changes(dist, one_slot, nearest, nearest, 0)
        change[chosen] = np.inf
        chosen.append(dist.size - 1 - int(change[::-1].argmin()))
        nearest = np.minimum(nearest, row(dist, chosen[-1]))
    return Medoids(dist, chosen)


def swap_best(medoids: Medoids) -> None:
    """Make the best swap of a medoid for another series, until none lowers the cost.

    One pass prices all swaps, whatever k is (Schubert and Rousseeuw's FastPAM1). It adds in another
    order than R, so the swaps within rounding of the best are priced again, in R's order.
    """
    dist, k = medoids.dist, len(medoids.positions)
    while k < dist.size:
        added, removed = _changes(dist, medoids.slot, medoids.nearest, medoids.second, k)
        change = np.add(removed, added, out=removed)
        change[:, medoids.positions] = np.inf
        scale = np.abs(medoids.nearest).sum()
        least, best = -_LEAST_GAIN * scale, None
        close = change <= change.min() + 4 * dist.size * _EPSILON * scale
        if scale == 0 and change.min() >= 0:
            return
        by_position = np.argsort(medoids.positions)
        for candidate in np.flatnonzero(close.any(axis=0)).tolist():
            distances = row(dist, candidate)
            for slot in by_position[close[by_position, candidate]]:
                exact = np.cumsum(medoids.nearest_after(slot, distances) - medoids.nearest)[-1]
                if exact < least:
                    least, best = exact, (slot, candidate, distances)
        if best is None:
            return
        medoids.replace(*best)


def swap_eagerly(medoids: Medoids) -> None:
    """Go round the series, making each swap that lowers the cost, until a whole round has none."""
    dist = medoids.dist
    values, starts = np.asarray(dist), row_starts(dist.size)
    distances, removed = np.empty(dist.size), np.empty(len(medoids.positions))
    longest_run = next(spans(dist.size, dist.size))[1]
    beyond = values.max() if len(removed) == 1 else np.inf  # a sole medoid has no second
    candidate, untried = 0, dist.size
    while untried > 0:
        stop = min(candidate + min(untried, longest_run), dist.size)
        least = -_LEAST_GAIN * np.abs(medoids.nearest).sum()
        second = np.minimum(medoids.second, beyond)
        loss = np.bincount(medoids.slot, second - medoids.nearest, len(removed)).astype(float)
        ranking = (medoids.positions, medoids.slot, medoids.nearest, second, loss)
        found = _first_gain(values, starts, *ranking, least, distances, removed, candidate, stop)
        tried = min(found + 1, stop) - candidate
        candidate, untried = (candidate + tried) % dist.size, untried - tried
        # Between far clusters a price can be mere rounding. The cost itself must fall, or two
        # equally good medoids would take turns for ever.
        slot = int(removed.argmin())
        if found < stop and medoids.nearest_after(slot, distances).sum() < medoids.cost:
            medoids.replace(slot, found, distances)
            untried = dist.size - 1


def _changes(
    dist: Dist, slot: IntArray, nearest: FloatArray, second: FloatArray, k: int
) -> tuple[FloatArray, FloatArray]:
    """Price making each series a medoid, and then emptying each of `k` slots."""
    added, removed = np.zeros(dist.size), np.zeros((k, dist.size))
    values, starts = np.asarray(dist), row_starts(dist.size)
    for start, stop in spans(dist.size, dist.size):
        _price(values, starts, slot, nearest, second, added, removed, start, stop)
    return added, removed


@jit
def _price(
    values: FloatArray,
    starts: IntArray,
    slot: IntArray,
    nearest: FloatArray,
    second: FloatArray,
    added: FloatArray,
    removed: FloatArray,
    start: int,
    stop: int,
) -> None:
    """Read the pairs in their stored order, which adds each candidate's terms in series order."""
    size, swapping = len(slot), len(removed) > 0
    for i in range(start, stop):
        base, own, near, far = starts[i], slot[i], nearest[i], second[i]
        total = added[i] - (near if near > 0 else 0.0)
        for later in range(i + 1, size):
            j, value = np.uint64(later), values[np.uint64(base + later)]
            added[j] += value - near if value < near else 0.0
            total += value - nearest[j] if value < nearest[j] else 0.0
        added[i] = total
        if swapping:
            removed[own, i] += (far if far < 0 else 0.0) - near if near < 0 else 0.0
            for later in range(i + 1, size):
                j, value = np.uint64(later), values[np.uint64(base + later)]
                extra = (value if value < far else far) - near
                removed[own, j] += extra if extra > 0 else 0.0
                extra = (value if value < second[j] else second[j]) - nearest[j]
                removed[np.uint64(slot[j]), i] += extra if extra > 0 else 0.0


@jit
def _first_gain(
    values: FloatArray,
    starts: IntArray,
    positions: IntArray,
    slot: IntArray,
    nearest: FloatArray,
    second: FloatArray,
    loss: FloatArray,
    least: float,
    distances: FloatArray,
    removed: FloatArray,
    start: int,
    stop: int,
) -> int:
    """Return the first series worth swapping in, or `stop`. Leave its row and the slots' prices."""
    size, k = len(slot), len(positions)
    for candidate in range(start, stop):
        taken = False
        for place in range(k):
            removed[place] = loss[place]
            taken |= positions[place] == candidate
        if taken:
            continue
        for earlier in range(candidate):
            distances[np.uint64(earlier)] = values[np.uint64(starts[earlier] + candidate)]
        distances[candidate], base = 0.0, starts[candidate]
        for later in range(candidate + 1, size):
            distances[np.uint64(later)] = values[np.uint64(base + later)]
        added = 0.0
        for j in range(size):
            value, near, far = distances[j], nearest[j], second[j]
            if value < far:
                added += value - near if value < near else 0.0
                removed[np.uint64(slot[j])] += (near if value < near else value) - far
        for place in range(k):
            if added + removed[place] < least:
                return candidate
    return stop
