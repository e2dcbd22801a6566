"""Exact searches for the nearest series, a few rows at a time. Ties go to the earlier column."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.engine._measure import Pruning
from pytsclust.engine._prepared import Prepared

Found: TypeAlias = tuple[IntArray, FloatArray]
"""Places among the columns and their distances: a row for each series, the nearest first."""

_PAIRS_A_TASK = 2**16
_TASK_NANOSECONDS = 2e8
_LEAST_ROWS_FOR_A_TREE = 256
_LARGEST_FEATURE = 1e150  # squares must not overflow
_LEAST_COLUMNS_TO_PRUNE = 4
_LEAST_PAIRS_A_ROUND = 64
_TRIAL_ROWS = 8


@dataclass(frozen=True, eq=False)
class Search(ABC):
    prepared: Prepared
    columns: IntArray
    count: int
    #: Whether rows and columns are both all the series. Then a series is not its own neighbour,
    #: and the earlier of a pair is x.
    within: bool

    @abstractmethod
    def __call__(self, rows: IntArray) -> Found: ...

    @property
    def rows_a_task(self) -> int:
        affordable = _TASK_NANOSECONDS / max(
            self.prepared.measure.pair_cost(self.prepared.panel), 1
        )
        return max(1, int(min(_PAIRS_A_TASK, affordable)) // len(self.columns))

    def _pairs(self, rows: IntArray, places: IntArray) -> tuple[IntArray, IntArray]:
        if self.within:
            return np.minimum(rows, places), np.maximum(rows, places)
        return rows, self.columns[places]

    def _compare(self, rows: IntArray, places: IntArray) -> FloatArray:
        """Compare each row with its own row of `places`."""
        series = np.broadcast_to(rows[:, None], places.shape)
        wanted = series != places if self.within else np.full(places.shape, True)
        values = np.full(places.shape, np.inf)
        values[wanted] = self.prepared.compare(*self._pairs(series[wanted], places[wanted]))[0]
        return values

    def _best(self, places: IntArray, values: FloatArray) -> Found:
        order = np.lexsort((places, values))[:, : self.count]
        return np.take_along_axis(places, order, 1), np.take_along_axis(values, order, 1)


@dataclass(frozen=True, eq=False)
class Exhaustive(Search):
    def __call__(self, rows: IntArray) -> Found:
        values = self._compare(rows, np.tile(np.arange(len(self.columns)), (len(rows), 1)))
        if self.count == 1:
            places = values.argmin(axis=1, keepdims=True)
        else:
            places = values.argsort(axis=1, kind="stable")[:, : self.count]
        return places, np.take_along_axis(values, places, 1)


@dataclass(frozen=True, eq=False)
class _InTree(Search):
    """A k-d tree proposes neighbours, and the measure's own values decide among them."""

    points: FloatArray
    tree: Any

    @property
    def rows_a_task(self) -> int:
        return max(1, _PAIRS_A_TASK // 8 // (self.count + 2))

    def __call__(self, rows: IntArray) -> Found:
        needed = self.count + self.within
        return self._among(rows, needed, needed + 1)

    def _among(self, rows: IntArray, needed: int, n_proposed: int) -> Found:
        if n_proposed > len(self.columns) // 16:
            return Exhaustive(self.prepared, self.columns, self.count, self.within)(rows)
        radii, proposed = self.tree.query(self.points[rows], n_proposed)
        places, values = self._best(proposed, self._compare(rows, proposed))
        # Where the last proposal ties but for rounding, an earlier series may have been left out.
        unsure = np.flatnonzero(radii[:, -1] <= radii[:, needed - 1] * (1 + 1e-9) + 1e-150)
        step = max(1, _PAIRS_A_TASK // (128 * n_proposed))
        for start in range(0, len(unsure), step):
            part = unsure[start : start + step]
            places[part], values[part] = self._among(rows[part], needed, 8 * n_proposed)
        return places, values


@dataclass(frozen=True, eq=False)
class _Pruned(Search):
    """The likeliest pairs come first, and the distances found rule out most of the others."""

    pruning: Pruning

    def __call__(self, rows: IntArray) -> Found:
        return self.run(rows)[0]

    def run(self, rows: IntArray) -> tuple[Found, int]:
        """Return the neighbours, and the number of pairs that no bound could rule out."""
        n_columns, count = len(self.columns), self.count
        # Column by column, so that the few rows stay in the processor's cache.
        every_pair = self._pairs(np.tile(rows, n_columns), np.arange(n_columns).repeat(len(rows)))
        with np.errstate(all="ignore"):
            bounds = self.pruning.lower_bounds(*every_pair).reshape(n_columns, len(rows)).T.copy()
        # From here on, NaN marks a pair that needs no more thought. It sorts last.
        if self.within:
            bounds[np.arange(len(rows)), rows] = np.nan
        likeliest = np.argpartition(bounds, count - 1, axis=1)[:, :count]
        places, values = self._best(likeliest, self._compare(rows, likeliest))
        np.put_along_axis(bounds, likeliest, np.nan, 1)

        row, place = np.nonzero(bounds <= values[:, -1:])
        bound = bounds[row, place]
        n_compared, size = likeliest.size, max(likeliest.size, _LEAST_PAIRS_A_ROUND)
        while len(row):
            # Pairs of like promise go together, because a batch runs until its last is given up.
            order = np.argsort(bound / np.maximum(values[row, -1], np.finfo(float).tiny))
            now, later = order[:size], order[size:]
            pairs = self._pairs(rows[row[now]], place[now])
            found = self.pruning.compare_within(*pairs, values[row[now], -1])
            places, values = _merged(places, values, row[now], place[now], found)
            later = later[bound[later] <= values[row[later], -1]]
            row, place, bound = row[later], place[later], bound[later]
            n_compared, size = n_compared + len(now), 2 * size
        return (places, values), n_compared


def _merged(
    places: IntArray, values: FloatArray, row: IntArray, place: IntArray, value: FloatArray
) -> Found:
    """Return the lists with further (row, place, value) taken into account."""
    n_rows, count = places.shape
    near = value <= values[row, -1]
    row = np.append(np.arange(n_rows).repeat(count), row[near])
    place, value = np.append(places, place[near]), np.append(values, value[near])
    order = np.lexsort((place, value, row))
    kept = order[np.searchsorted(row[order], np.arange(n_rows))[:, None] + np.arange(count)]
    return place[kept], value[kept]


def shortcut(
    prepared: Prepared, rows: IntArray, columns: IntArray, count: int, within: bool
) -> Search | None:
    """Return a search that is likely to be faster than comparing every pair, if there is one."""
    points = prepared.measure.euclidean_rows(prepared.features)
    # A tree pays only if it has many more leaves than a box in its space has corners.
    if (
        points is not None
        and points.shape[1] > 0
        and len(rows) >= _LEAST_ROWS_FOR_A_TREE
        and len(columns) >= 32 * max(2 ** points.shape[1], count + 2)
        and np.abs(points).max() < _LARGEST_FEATURE
    ):
        from scipy.spatial import KDTree

        return _InTree(prepared, columns, count, within, points, KDTree(points[columns]))

    if len(columns) < _LEAST_COLUMNS_TO_PRUNE * count:
        return None
    pruning = prepared.measure.pruning(prepared.features)
    if pruning is None:
        return None
    search = _Pruned(prepared, columns, count, within, pruning)
    if within:  # a search meets each pair twice, so it loses unless the bounds rule out most
        trial = rows[:: max(1, len(rows) // min(_TRIAL_ROWS, search.rows_a_task))]
        if search.run(trial)[1] > 0.4 * len(trial) * len(columns):
            return None
    return search
