"""Alike in shape, or in level: several measures fused into one graph, cut spectrally."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from scipy.spatial.distance import squareform

from pytsclust.auto._likeness import Finding, Likeness, Placer, Run, runners_up
from pytsclust.auto._views import TRAITS, LevelViews, ShapeViews, Views
from pytsclust.auto._words import level_words, listed, shape_words
from pytsclust.clustering._points import Points, widths
from pytsclust.clustering._spread import spread
from pytsclust.clustering.spectral._fusion import clarity_weights, fused, fused_closeness
from pytsclust.clustering.spectral._graph import MOST_BY_DEFAULT, Graph, ranks
from pytsclust.core._dist import Dist
from pytsclust.core._panel import Panel
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.engine._progress import Progress
from pytsclust.evaluation._chance import Cloud
from pytsclust.evaluation._stability import isolated

_WIDE_GAP = 0.25
# Points spread evenly on a line, a circle or a plane have eigengaps below about 1.7 / sqrt(n).
_GAP_OF_NO_CONTINUUM = 2.4
_DISCOUNT = 0.8  # for having several measures to pick from
_CLOUDS = 12
_LEAST_Z, _LEAST_EXCESS = 3.0, 0.15
_ISOLATION = 2.5
_LANDMARKS, _LANDMARKS_A_CLUSTER = 100, 4
_PLACED_AT_ONCE = 2000
_VOTERS = 1.5  # the rank over which a neighbour's vote falls by a factor e


class Shape(Likeness):
    by = "shape"
    _make_views: ClassVar[Callable[[Panel, Run], Views]] = ShapeViews
    #: One shape that comes early or late is a curve in most views, but a cloud in one of these.
    _tested: ClassVar[tuple[str, ...]] = ("DTWARP", "SBD")

    def __init__(self, panel: Panel, run: Run) -> None:
        super().__init__(panel, run)
        self._views = type(self)._make_views(panel, run)
        self._stack = self._views.stack(panel)
        self._squares = {}
        for name, measure, transformed in self._views(panel, run):
            square = run.matrix(measure, transformed)
            # One minus a correlation is a squared distance.
            self._squares[name] = np.sqrt(square.clip(0)) if measure.name == "SBD" else square
        squares = list(self._squares.values())
        self._gaps = {name: Graph(square).gaps for name, square in self._squares.items()}
        self._weights = clarity_weights(list(self._gaps.values()))
        self.square = fused(squares, self._weights)
        self._graph = Graph(self.square)
        self.members = np.arange(len(panel))
        alone = [isolated(self._squares[name], _ISOLATION) for name in self._tested]
        self.outliers = np.flatnonzero(np.logical_or.reduce(alone))
        shares = sorted(zip(self._weights.round(2), self._squares, strict=True), reverse=True)
        self.compared = (
            f"Spectral clustering joined {listed([f'{name} ({w:.0%})' for w, name in shares])}, "
            "each weighted by how clearly it sees groups."
        )

    def partition(self, k: int, among: IntArray | None = None) -> IntArray:
        if among is None and k <= MOST_BY_DEFAULT:
            return self._graph.partition(k)
        square = self.square if among is None else self.square[np.ix_(among, among)]
        return Graph(square, k).partition(k)

    def _find(self) -> Finding:
        graph, size = self._graph, len(self.square)
        # Measures that are blind to a difference narrow a gap that another one sees plainly.
        alone = [_DISCOUNT * gaps for name, gaps in self._gaps.items() if name != TRAITS]
        gaps = dict(zip(graph.counts, np.max([graph.gaps, *alone], axis=0).tolist(), strict=True))
        k = max(gaps, key=lambda count: gaps[count])
        limit = _GAP_OF_NO_CONTINUUM / np.sqrt(size)
        gapped = (
            f"The graph of nearest neighbours falls into {k} parts (eigengap {gaps[k]:.2f}; "
            f"one population stays below {limit:.2f})."
        )
        if gaps[k] >= max(limit, _WIDE_GAP):
            return Finding(k, "clear", gapped, runners_up(gaps, k, 0.6))
        if tight := self._tight(k):
            return Finding(k, "clear", tight, runners_up(gaps, k, 0.6))
        z = self._division()
        if z is None and gaps[k] < limit:
            return Finding(
                1,
                "none",
                "The graph of nearest neighbours has no gap, and is not clearly more divided than "
                "that of one population with the same spread.",
            )
        scores = {count: self._score(count) for count in graph.counts}
        best = max(scores, key=lambda count: scores[count])
        divided = "The graph of nearest neighbours is more divided than that of one population"
        divided += f" (eigengap {gaps[k]:.2f})" if z is None else f" (z = {z:.0f})"
        evidence = f"{divided}, but no number of clusters stands out sharply."
        return Finding(best, "weak", evidence, runners_up(scores, best, 0.85))

    def _score(self, k: int) -> float:
        """Weigh compact clusters and few cut links against the cost of more clusters."""
        codes = self.partition(k)
        width = widths(Dist(squareform(self.square)), codes).mean()
        return float(max(width, 0) * self._graph.modularity(codes) / np.sqrt(k))

    def _tight(self, k: int) -> str:
        """Look for groups so far apart that even a handful of series shows them."""
        codes = self.partition(k)
        if np.bincount(codes).min() < 2:
            return ""
        for name, square in self._squares.items():
            found = spread(Dist(squareform(square)), codes)
            inside, outside = found.farthest_inside.max(), found.nearest_outside.min()
            if name != TRAITS and outside > (1 + 4 / len(codes)) * inside + 1e-6:
                return (
                    f"The series fall into {k} tight groups: by {name}, any two within a group "
                    "are clearly nearer than any two in different groups."
                )
        return ""

    def _division(self) -> float | None:
        """Return the least z by which the tested views beat clouds, or None if one does not."""
        random, least = self.run.random("clouds"), np.inf
        for name in self._tested:
            cloud = Cloud(Dist(squareform(self._squares[name])), random)
            chance = cloud.against(_dividedness, _CLOUDS)
            if chance.z < _LEAST_Z or chance.excess < _LEAST_EXCESS:
                return None
            least = min(least, chance.z)
        return least

    def placer(self, codes: IntArray) -> Placer:
        random, landmarks = self.run.random("landmarks"), []
        for code in range(codes.max() + 1):
            group = random.permutation(np.flatnonzero(codes == code))
            landmarks += list(
                group[: max(_LANDMARKS_A_CLUSTER, _LANDMARKS * len(group) // len(codes))]
            )
        return _ByNeighbours(self._views, self._weights, self.panel, codes, np.array(landmarks))

    def describe(self, group: IntArray, typical: int) -> str:
        return shape_words(self._stack[group], self._stack[typical], self.panel.lengths[group])


class Level(Shape):
    by = "level"
    _make_views = LevelViews
    _tested = ("EUCL",)

    def describe(self, group: IntArray, typical: int) -> str:
        return level_words(self._stack[group])


def _dividedness(points: Points) -> float:
    """Score how near the graph comes to falling into two, three or four parts."""
    graph = Graph(squareform(points.dist), 1, 0.5 * np.sqrt(points.dist.size))
    return -float(np.log(graph.eigenvalues[1:4] + 1e-3).mean())


@dataclass(frozen=True, eq=False)
class _ByNeighbours:
    """Lets the nearest known series vote. Many new series meet only the `landmarks`."""

    views: Views
    weights: FloatArray
    known: Panel
    codes: IntArray
    landmarks: IntArray

    def __call__(self, panel: Panel, run: Run) -> IntArray:
        # The choice rests on the known series alone, so a series' cluster never depends on
        # which others come with it.
        voters = self.landmarks if len(self.known) > 3 * _LANDMARKS else np.arange(len(self.known))
        quiet = Run(run.seed, run.n_jobs, False)
        known = [view.panel for view in self.views(self.known.take(voters), quiet)]
        ballots = self.codes[voters, None] == np.arange(self.codes.max() + 1)
        placed = np.empty(len(panel), np.int64)
        with Progress(len(panel), "Placing", "series", run.progress) as bar:
            for start in range(0, len(panel), _PLACED_AT_ONCE):
                chosen = np.arange(start, min(start + _PLACED_AT_ONCE, len(panel)))
                pairs = zip(self.views(panel.take(chosen), quiet), known, strict=True)
                tables = [quiet.matrix(view.measure, view.panel, old) for view, old in pairs]
                votes = np.exp(-ranks(-fused_closeness(tables, self.weights)) / _VOTERS)
                placed[chosen] = (votes @ ballots).argmax(axis=1)
                bar.advance(len(chosen))
        return placed
