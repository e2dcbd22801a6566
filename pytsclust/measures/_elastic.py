"""Measures that let one series run ahead of the other."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from pytsclust._checks import Choice, Flag, Number
from pytsclust._panel import Panel
from pytsclust._typing import FloatArray, IntArray
from pytsclust.measures._base import Measure, option
from pytsclust.measures._lanes import LANES
from pytsclust.measures._raw import Euclidean
from pytsclust.measures._step_patterns import check_step_pattern, step_pattern
from pytsclust.measures._vectors import dot_products, unit_rows
from pytsclust.measures._warp_general import LOCAL_COSTS, last_row
from pytsclust.measures._warp_lanes import DTW, FRECHET_MAX, FRECHET_SUM, warp_in_lanes
from pytsclust.measures._windows import WINDOW_TYPES, window_bounds
from pytsclust.measures._workers import Workers, each_chunk

_DIAGONAL_WEIGHTS = {"symmetric1": 1.0, "symmetric2": 2.0, "symmetricP0": 2.0}
_BANDS = ("sakoechiba", "slantedband")
_CELL_NANOSECONDS_IN_LANES = 0.1
_CELL_NANOSECONDS_ALONE = 2.0


@dataclass(frozen=True)
class _Elastic(Measure[Panel]):
    unequal_lengths = True
    constant_series = True
    least_length = 1
    least_block_side = LANES // 2

    def prepare(self, panel: Panel, workers: Workers) -> Panel:
        return panel

    def pair_cost(self, panel: Panel) -> float:
        return _CELL_NANOSECONDS_IN_LANES * panel.mean_length**2


@dataclass(frozen=True)
class TimeWarping(_Elastic):
    """Dynamic time warping: the least summed gap over all ways to align the two series."""

    name = "DTWARP"
    multivariate = True

    dist_method: str = option(
        "Euclidean", "The gap between two multivariate points.", Choice(*LOCAL_COSTS)
    )
    step_pattern: str = option(
        "symmetric2", "The moves that a path may make, and their weights.", check_step_pattern
    )
    window_type: str = option("none", "The region that a path keeps to.", Choice(*WINDOW_TYPES))
    window_size: float | None = option(
        None, "The half-width of a sakoechiba or slantedband window.", Number(0), keyword_only=True
    )
    open_end: bool = option(False, "Let x end anywhere in y.", Flag(), keyword_only=True)
    open_begin: bool = option(False, "Let x start anywhere in y.", Flag(), keyword_only=True)

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.window_type in _BANDS and self.window_size is None:
            raise ValueError(f'window_type="{self.window_type}" needs a window_size.')
        if self.window_type not in _BANDS and self.window_size is not None:
            raise ValueError(
                'window_size has no effect without window_type="sakoechiba" or "slantedband".'
            )
        normaliser = step_pattern(self.step_pattern).normaliser
        if (self.open_begin and normaliser != "N") or (self.open_end and normaliser is None):
            raise ValueError(
                f"{'open_begin' if self.open_begin else 'open_end'} compares paths of different "
                f'extents, which {self.step_pattern} cannot do. Use step_pattern="asymmetric".'
            )

    @property
    def symmetric(self) -> bool:
        return (
            step_pattern(self.step_pattern).symmetric
            and self.window_type in ("none", "sakoechiba")
            and not (self.open_begin or self.open_end)
        )

    @property
    def zero_for_equal(self) -> bool:
        return not self.open_begin

    def compare(self, features: Panel, first: IntArray, second: IntArray) -> FloatArray:
        if not self._fits_lanes(features):
            pairs = zip(first, second, strict=True)
            return np.array([self._one_pair(features[i], features[j]) for i, j in pairs])
        size = _longest(features, first, second)
        bounds = window_bounds(self.window_type, self.window_size, size, size)
        weight = _DIAGONAL_WEIGHTS[self.step_pattern]
        return warp_in_lanes(features, first, second, DTW, weight, bounds)

    def _fits_lanes(self, panel: Panel) -> bool:
        return (
            self.step_pattern in _DIAGONAL_WEIGHTS
            and panel.n_variables == 1
            and not self.open_end
            # The other windows change shape with the lengths, so pairs could not share one.
            and (self.window_type in ("none", "sakoechiba") or panel.equal_lengths)
        )

    def _one_pair(self, x: FloatArray, y: FloatArray) -> float:
        n, m = len(x), len(y)
        pattern = step_pattern(self.step_pattern)
        bounds = window_bounds(self.window_type, self.window_size, n + self.open_begin, m)
        totals = last_row(
            x.reshape(n, -1), y.reshape(m, -1), pattern, self.dist_method, bounds, self.open_begin
        )
        if not self.open_end:
            return float(totals[-1])
        # The end is chosen by cost per unit of path, but the cost is reported whole.
        ends = np.arange(1, m + 1)
        extent = n if pattern.normaliser == "N" else ends if pattern.normaliser == "M" else n + ends
        return float(totals[np.argmin(totals / extent)])

    def pair_cost(self, panel: Panel) -> float:
        width = panel.mean_length
        if self.window_size is not None:
            width = min(width, 2 * self.window_size + 10)
        per_cell = (
            _CELL_NANOSECONDS_IN_LANES if self._fits_lanes(panel) else _CELL_NANOSECONDS_ALONE
        )
        return per_cell * width * panel.mean_length

    def explain_failure(self, panel: Panel, first: int, second: int) -> str:
        n, m = panel.lengths[first], panel.lengths[second]
        if self._one_pair(np.zeros(n), np.zeros(m)) == 0:
            return super().explain_failure(panel, first, second)
        if self.window_type == "none":
            return (
                f"No path of the step pattern {self.step_pattern} joins lengths {n} and {m}. "
                'Use step_pattern="symmetric2".'
            )
        remedy = "Widen the window or leave it out."
        if self.window_type == "sakoechiba" and abs(n - m) > (self.window_size or 0):
            remedy = f'Use window_size={abs(n - m)} or more, or window_type="slantedband".'
        return f"No path fits the window for lengths {n} and {m}. {remedy}"


@dataclass(frozen=True)
class Frechet(_Elastic):
    """The discrete Fréchet distance: the least largest gap over all ways to align the series."""

    name = "FRECHET"

    timeScale: float = option(0.1, "How far one step in time counts, in units of value.", Number())
    FrechetSumOrMax: str = option(
        "max", "Take the largest gap on the path, or their sum.", Choice("max", "sum")
    )

    def compare(self, features: Panel, first: IntArray, second: IntArray) -> FloatArray:
        size = _longest(features, first, second)
        recurrence = FRECHET_MAX if self.FrechetSumOrMax == "max" else FRECHET_SUM
        bounds = window_bounds("none", None, size, size)
        return warp_in_lanes(features, first, second, recurrence, self.timeScale, bounds)


def _longest(panel: Panel, first: IntArray, second: IntArray) -> int:
    if panel.equal_lengths:
        return panel.shortest
    return int(max(panel.lengths[first].max(), panel.lengths[second].max()))


_RAW_MEASURES: dict[str, Measure[Any]] = {
    "Euclid": Euclidean(),
    "Frechet": Frechet(),
    "DTW": TimeWarping(),
}


class _WithDirections(NamedTuple):
    raw: Any
    directions: FloatArray


@dataclass(frozen=True)
class TemporalCorrelation(Measure[_WithDirections]):
    """A distance between values, shrunk where the series rise and fall together."""

    name = "CORT"

    k: float = option(2, "The weight of moving together; 0 gives the plain distance.", Number())
    deltamethod: str = option("Euclid", "The distance between values.", Choice(*_RAW_MEASURES))

    @property
    def _raw(self) -> Measure[Any]:
        return _RAW_MEASURES[self.deltamethod]

    @property
    def least_block_side(self) -> int:
        return self._raw.least_block_side

    def prepare(self, panel: Panel, workers: Workers) -> _WithDirections:
        def directions(rows: FloatArray) -> FloatArray:
            return unit_rows(rows[:, 1:] - rows[:, :-1])

        return _WithDirections(
            self._raw.prepare(panel, workers),
            each_chunk(panel, directions, panel.shortest - 1, workers),
        )

    def compare(self, features: _WithDirections, first: IntArray, second: IntArray) -> FloatArray:
        cosines = dot_products(features.directions, first, second)
        return 2 / (1 + np.exp(self.k * cosines)) * self._raw.compare(features.raw, first, second)

    def pair_cost(self, panel: Panel) -> float:
        return super().pair_cost(panel) + self._raw.pair_cost(panel)
