"""What one population would give: Gaussian clouds with the spread of the series.

Any algorithm splits any data, and a long cloud splits with a wide silhouette. As in SigClust (Liu,
Hayes, Nobel and Marron, 2008), a split counts only if it beats those of clouds that have the same
variance along each axis. The axes come from classical scaling, so any measure will do.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from pytsclust.clustering._cmdscale import principal_coordinates
from pytsclust.clustering._distances import between
from pytsclust.clustering._points import Points, widths
from pytsclust.core._dist import Dist
from pytsclust.core._typing import FloatArray, IntArray

MOST_SERIES = 200
SIGNIFICANCE = 0.05


@dataclass(frozen=True, eq=False)
class Chance:
    """A score of the series, beside those of clouds. Higher is more clustered."""

    observed: float
    clouds: FloatArray

    @property
    def p_value(self) -> float:
        return (1 + self.as_good) / (1 + len(self.clouds))

    @property
    def as_good(self) -> int:
        return int((self.clouds >= self.observed - 1e-12).sum())

    def __str__(self) -> str:
        return (
            f"{self.as_good or 'none'} of {len(self.clouds)} simulated single populations with "
            "the same spread split as well"
        )

    @property
    def typical(self) -> float:
        return float(self.clouds.mean())

    @property
    def excess(self) -> float:
        return self.observed - self.typical

    @property
    def z(self) -> float:
        return self.excess / (float(self.clouds.std()) + 1e-9)


class Cloud:
    """The series as points, or a random `most` of them.

    Attributes
    ----------
    positions
        The series that `points` stands for.
    """

    def __init__(self, dist: Dist, random: np.random.Generator, most: int = MOST_SERIES) -> None:
        self.positions = np.sort(random.permutation(dist.size)[:most])
        rows, _ = principal_coordinates(subset(dist, self.positions), len(self.positions) - 1)
        rows = rows / np.abs(rows).max() if rows.size else np.zeros((len(rows), 1))
        deviations = rows.std(axis=0)
        kept = deviations >= 1e-4 * deviations.max()
        self.points, self._deviations = Points(rows[:, kept]), deviations[kept]
        self._random = random

    def against(
        self, score: Callable[[Points], float], count: int, observed: float | None = None
    ) -> Chance:
        """Score `count` clouds, and the series too unless their score is given."""
        clouds = np.array([score(self._draw()) for _ in range(count)])
        return Chance(score(self.points) if observed is None else observed, clouds)

    def _draw(self) -> Points:
        """Draw a Gaussian sample, given that its covariance is exactly that of the series."""
        noise = self._random.standard_normal(self.points.rows.shape)
        axes = np.linalg.qr(noise - noise.mean(axis=0))[0]
        return Points(axes * (self._deviations * np.sqrt(len(axes))))


def subset(dist: Dist, positions: IntArray) -> Dist:
    """Return the distance matrix of some of the series, without names."""
    first, second = np.triu_indices(len(positions), 1)
    return Dist(between(dist, positions[first], positions[second]))


def best_width(points: Points, counts: Iterable[int]) -> float:
    """Return the widest mean silhouette that k-means reaches with any of `counts` clusters."""
    return max(float(widths(points.dist, points.partition(k)).mean()) for k in counts)
