"""How far each series is from each cluster, in one pass over the condensed vector."""

from dataclasses import dataclass

import numpy as np

from pytsclust.clustering._distances import row_starts, spans
from pytsclust.clustering._labels import LabelsLike, read_labels
from pytsclust.core._dist import Dist
from pytsclust.core._jit import jit
from pytsclust.core._memory import require_memory
from pytsclust.core._typing import FloatArray, IntArray


@dataclass(frozen=True, eq=False)
class Spread:
    """The dissimilarities of a clustering, summed up for each series.

    Attributes
    ----------
    codes
        Each series' cluster, from 0.
    sums
        ``sums[c, i]`` adds the dissimilarities of series ``i`` from the members of cluster ``c``.
    squares
        For each cluster, the sum of the squared dissimilarities of its pairs.
    farthest_inside
        The largest dissimilarity from a series of its own cluster; 0 if it is alone.
    nearest_outside
        The least dissimilarity from a series of another cluster; infinite if there is none.
    """

    codes: IntArray
    sums: FloatArray
    squares: FloatArray
    farthest_inside: FloatArray
    nearest_outside: FloatArray

    @property
    def own_sums(self) -> FloatArray:
        return self.sums[self.codes, np.arange(len(self.codes))]


def spread(dist: Dist, codes: IntArray) -> Spread:
    """Measure the clusters that `codes`, from 0 and with none left out, define."""
    size, k = dist.size, int(codes.max()) + 1
    require_memory(16 * size * k, f"Scoring {k:,} clusters", "Use fewer clusters.")
    sums, squares = np.zeros((k, size)), np.zeros(k)
    inside, outside = np.zeros(size), np.full(size, np.inf)
    values, starts = np.asarray(dist), row_starts(size)
    for start, stop in spans(size, size):
        _accumulate(values, starts, codes, sums, squares, inside, outside, start, stop)
    return Spread(codes, sums, squares, inside, outside)


def medoid_positions(dist: Dist, clustering: LabelsLike) -> IntArray:
    """Find, in the order of the labels, the member nearest in sum to the rest of each cluster."""
    labels = read_labels(clustering, "clustering", dist.size, dist.labels)
    sums = spread(dist, labels.codes).own_sums
    return np.array([members[sums[members].argmin()] for members in labels.members()], np.int64)


@jit
def _accumulate(
    values: FloatArray,
    starts: IntArray,
    codes: IntArray,
    sums: FloatArray,
    squares: FloatArray,
    inside: FloatArray,
    outside: FloatArray,
    start: int,
    stop: int,
) -> None:
    for i in range(start, stop):
        own, base, farthest, nearest = codes[i], starts[i], inside[i], outside[i]
        square = 0.0
        for later in range(i + 1, len(codes)):
            j = np.uint64(later)
            value = values[np.uint64(base + later)]
            sums[own, j] += value
            sums[np.uint64(codes[j]), i] += value
            within = value if codes[j] == own else 0.0
            across = np.inf if codes[j] == own else value
            square += within * within
            farthest = within if within > farthest else farthest
            nearest = across if across < nearest else nearest
            inside[j] = within if within > inside[j] else inside[j]
            outside[j] = across if across < outside[j] else outside[j]
        inside[i], outside[i] = farthest, nearest
        squares[own] += square
