"""dtwclust's conventions around the package's measures."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from pytsclust.core._checks import Choice, Flag, Integer
from pytsclust.core._panel import Panel
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.core._warnings import warn_of_flaw
from pytsclust.engine._measure import Measure
from pytsclust.engine._workers import Workers
from pytsclust.measures.elastic._alignment import align
from pytsclust.measures.elastic._base import ElasticMeasure
from pytsclust.measures.elastic._dtwarp import TimeWarping
from pytsclust.measures.elastic._gak import GlobalAlignment
from pytsclust.measures.elastic._lower_bounds import Envelopes, envelopes, improved, keogh
from pytsclust.measures.elastic._path import LocalCosts
from pytsclust.measures.elastic._soft_dtw import soft_dtw
from pytsclust.rstats._random import Stream
from pytsclust.rstats._sample import sample_indices

_NORMS = Choice("L1", "L2")
_BASIC_PATTERNS = Choice("symmetric1", "symmetric2")


def power_of(norm: str) -> int:
    return int(_NORMS("norm", norm)[1])


def half_width(window_size: Any, who: str) -> int:
    if window_size is None:
        raise TypeError(f"{who} needs a window_size.")
    return Integer(0)("window_size", window_size)


def basic_warping(window_size: Any, norm: str, step_pattern: str) -> TimeWarping:
    return TimeWarping(
        "Manhattan" if power_of(norm) == 1 else "sqEuclidean",
        _BASIC_PATTERNS("step_pattern", step_pattern),
        "none" if window_size is None else "slantedband",
        window_size=None if window_size is None else half_width(window_size, "dtw_basic"),
    )


@dataclass(frozen=True)
class Warped(ElasticMeasure[Panel]):
    """The total of a warping, raised to a power and perhaps divided by the two lengths."""

    name = "dtw"
    is_method = False
    multivariate = True

    warping: TimeWarping
    power: float = 1
    normalize: bool = False

    @classmethod
    def basic(
        cls,
        window_size: int | None = None,
        norm: str = "L1",
        step_pattern: str = "symmetric2",
        normalize: bool = False,
        sqrt_dist: bool = True,
        corrected: bool = False,
    ) -> "Warped":
        warping = basic_warping(window_size, norm, step_pattern)
        power = 1 / power_of(norm)
        if not Flag()("sqrt_dist", sqrt_dist):
            power = 1 if corrected else 2 * power
            if power == 2:
                warn_of_flaw("With norm L1, sqrt_dist=False squares the distance.", "dtwclust")
        if Flag()("normalize", normalize) and warping.step_pattern != "symmetric2":
            raise ValueError('normalize=True needs step_pattern="symmetric2".')
        return cls(warping, power, bool(normalize))

    @property
    def symmetric(self) -> bool:
        return self.warping.symmetric

    def compare(self, features: Panel, first: IntArray, second: IntArray) -> FloatArray:
        totals = self.warping.compare(features, first, second)
        return self.finished(totals, features.lengths[first] + features.lengths[second])

    def finished(self, totals: Any, lengths: Any) -> Any:
        return totals**self.power / (lengths if self.normalize else 1)

    def pair_cost(self, panel: Panel) -> float:
        return self.warping.pair_cost(panel)

    def explain_failure(self, panel: Panel, first: int, second: int) -> str:
        return self.warping.explain_failure(panel, first, second)


@dataclass(frozen=True)
class SquaredManhattan(Warped):
    """Warping on the square of the Manhattan gap, which R's tables use for multivariate dtw2."""

    def compare(self, features: Panel, first: IntArray, second: IntArray) -> FloatArray:
        def total(x: FloatArray, y: FloatArray) -> float:
            costs = LocalCosts(x.reshape(len(x), -1), y.reshape(len(y), -1), "Manhattan")
            return align(costs[:, :] ** 2, self.warping).distance

        pairs = zip(first, second, strict=True)
        return np.sqrt([total(features[i], features[j]) for i, j in pairs])


@dataclass(frozen=True)
class LowerBound(Measure[Envelopes]):
    """The excursions of x outside the envelope of y."""

    name = "The lower bound"
    is_method = False
    constant_series = True

    radius: int
    power: int
    tight: bool
    both_ways: bool = False

    @property
    def symmetric(self) -> bool:
        return self.both_ways

    @property
    def least_length(self) -> int:
        return self.radius + 1

    def prepare(self, panel: Panel, workers: Workers) -> Envelopes:
        return envelopes(panel.matrix, self.radius)

    def compare(self, features: Envelopes, first: IntArray, second: IntArray) -> FloatArray:
        bound = improved if self.tight else keogh
        sums = bound(features, first, second, self.power)
        if self.both_ways:
            sums = np.maximum(sums, bound(features, second, first, self.power))
        return sums ** (1 / self.power)


@dataclass(frozen=True)
class RawSoftDTW(ElasticMeasure[Panel]):
    name = "sdtw"
    is_method = False
    multivariate = True
    zero_for_equal = False
    cell_nanoseconds = 3.0

    gamma: float

    def compare(self, features: Panel, first: IntArray, second: IntArray) -> FloatArray:
        return soft_dtw(features, first, second, self.gamma)


@dataclass(frozen=True)
class Kernel(GlobalAlignment):
    """GAK, for which a pair that no path joins is at 1."""

    def compare(self, features: Any, first: IntArray, second: IntArray) -> FloatArray:
        return np.minimum(super().compare(features, first, second), 1)


def drawn_sigma(xs: Panel, ys: Panel, source: Stream) -> float:
    """Estimate GAK's bandwidth from the distances between random samples of all the values."""
    lengths = np.concatenate([xs.lengths, ys.lengths])
    pool = np.concatenate([series.ravel("F") for series in (*xs, *ys)])
    size, length = round(int(lengths.min()) / 2), float(np.median(lengths))

    def drawn() -> FloatArray:
        return pool[sample_indices(source, len(pool), size)]

    gaps = [np.linalg.norm(drawn() - drawn()) for _ in range(math.floor(length))]
    sigma = math.sqrt(length) * float(np.median(gaps))
    if sigma == 0:
        raise ValueError("The values vary too little to estimate GAK's bandwidth. Give sigma.")
    return sigma
