"""The measures of TSdist that differ from the native ones, under TSdist's names for options."""

import math
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from pytsclust.core._checks import Flag, Integer, Number
from pytsclust.core._jit import jit
from pytsclust.core._panel import Panel
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.engine._measure import Measure
from pytsclust.engine._options import REQUIRED, option
from pytsclust.engine._workers import Workers
from pytsclust.measures._times import TIMES_HELP, Times, all_times, check_each_times
from pytsclust.measures.elastic._base import ElasticMeasure
from pytsclust.measures.elastic._edr import edit_count
from pytsclust.measures.elastic._erp import edit_cost
from pytsclust.measures.elastic._lcss import common_length
from pytsclust.measures.elastic._lower_bounds import Envelopes, envelopes, keogh
from pytsclust.measures.elastic._path import LocalCosts, trace
from pytsclust.measures.elastic._step_patterns import step_pattern
from pytsclust.measures.elastic._tam import TimeAlignment, out_of_phase
from pytsclust.measures.elastic._windows import window_bounds
from pytsclust.measures.lockstep._dissim import AreaBetween
from pytsclust.measures.sliding._ccor import CrossCorrelation
from pytsclust.measures.symbolic._tquest import Intervals, ThresholdCrossing

#: Stands for an infinite distance, which the engine would refuse.
INFINITE = -1.0

_BAND_HELP = "By how many points one series may run ahead of the other."
_EPSILON_HELP = "The largest gap at which two values match."


class Flawed:
    """Marks a measure with two outputs: TSdist's value and the right one."""

    outputs: ClassVar[tuple[str, ...]] = ("dist", "corrected")
    flaw: ClassVar[str]


@dataclass(frozen=True)
class OneSidedCorrelation(CrossCorrelation):
    symmetric = False

    def common_length(self, n: IntArray, m: IntArray) -> IntArray:
        return np.minimum(n, m)

    def explain_failure(self, panel: Panel, first: int, second: int) -> str:
        length = min(panel.lengths[first], panel.lengths[second])
        for index in (first, second):
            if np.ptp(panel[index][:length]) == 0:
                return f"{panel.describe(index)} is constant over the {length} points they share."
        return super().explain_failure(panel, first, second)

    def combine(
        self, unexplained: FloatArray, x_leads: FloatArray, y_leads: FloatArray
    ) -> FloatArray:
        return super().combine(1 - np.round(1 - unexplained, 5), x_leads, x_leads)


@dataclass(frozen=True)
class KeoghBound(Measure[Envelopes]):
    name = "lb.keogh"
    is_method = False
    constant_series = True
    symmetric = False

    window_size: int = option(REQUIRED, "The full, odd width of the window.", Integer(1))

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.window_size % 2 == 0:
            raise ValueError(
                f"window_size is the full width of a centred window, so it must be odd, not "
                f"{self.window_size}."
            )

    @property
    def least_length(self) -> int:
        return self.window_size

    def prepare(self, panel: Panel, workers: Workers) -> Envelopes:
        return envelopes(panel.matrix, self.window_size // 2)

    def compare(self, features: Envelopes, first: IntArray, second: IntArray) -> FloatArray:
        return np.sqrt(keogh(features, second, first, 2))


@dataclass(frozen=True)
class FirstPathAlignment(TimeAlignment):
    """TAM on the path that ``dtw`` returns, whichever others cost the same."""

    symmetric = False

    def compare(self, features: Panel, first: IntArray, second: IntArray) -> FloatArray:
        n, m = features.lengths[first], features.lengths[second]
        cells = np.full(len(first), np.nan)
        for pair, (i, j) in enumerate(zip(first, second, strict=True)):
            x, y = features[i].reshape(n[pair], -1), features[j].reshape(m[pair], -1)
            bounds = window_bounds("none", None, len(x), len(y))
            if path := trace(LocalCosts(x, y, "Euclidean"), step_pattern("symmetric2"), bounds):
                cells[pair] = len(path.cells)
        return out_of_phase(n + m - 1 - cells, n, m)

    def pair_cost(self, panel: Panel) -> float:
        return 50_000 + 3 * super().pair_cost(panel)


@dataclass(frozen=True)
class AreaInSteps(AreaBetween):
    """DISSIM with x observed at 1, 2, ..., and y spread over the same span."""

    symmetric = False

    def compare(self, features: Any, first: IntArray, second: IntArray) -> FloatArray:
        steps: IntArray = features.offsets[first + 1] - features.offsets[first] - 1
        return super().compare(features, first, second) * steps


@dataclass(frozen=True)
class _Edit(ElasticMeasure[Panel]):
    is_method = False
    multivariate = False

    @property
    def band(self) -> int | None:
        sigma: float | None = self.sigma  # type: ignore[attr-defined]
        return None if sigma is None else math.floor(sigma)

    def prepare(self, panel: Panel, workers: Workers) -> Panel:
        return panel

    def explain_failure(self, panel: Panel, first: int, second: int) -> str:
        gap = abs(panel.lengths[first] - panel.lengths[second])
        if self.band is not None and gap > self.band:
            return f"sigma must be at least the difference of their lengths, {gap}."
        return super().explain_failure(panel, first, second)

    def _with_flawed(
        self,
        right: FloatArray,
        panel: Panel,
        first: IntArray,
        second: IntArray,
        counting: bool,
        parameter: float,
    ) -> FloatArray:
        both = np.array([right, right])
        if self.band is not None:
            rows = np.empty((2, panel.lengths[second].max() + 1))
            band = min(self.band, int(panel.lengths.max()))
            _leaky_edits(
                panel.values.ravel(),
                panel.offsets,
                first,
                second,
                band,
                counting,
                parameter,
                rows,
                both[0],
            )
        return both


@dataclass(frozen=True)
class RealPenalty(Flawed, _Edit):
    name = "erp"
    flaw = "With sigma, TSdist lets a path start outside the band, which lowers this distance."

    g: float = option(REQUIRED, "The level against which a skipped point is priced.", Number())
    sigma: float | None = option(None, _BAND_HELP, Number(1))
    corrected: bool = option(False, "Keep to the band.", Flag(), keyword_only=True)

    def compare(self, features: Panel, first: IntArray, second: IntArray) -> FloatArray:
        right = edit_cost(features, first, second, self.g, self.band)
        return self._with_flawed(right, features, first, second, False, self.g)


@dataclass(frozen=True)
class EditCount(Flawed, _Edit):
    name = "edr"
    flaw = RealPenalty.flaw

    epsilon: float = option(REQUIRED, _EPSILON_HELP, Number(0))
    sigma: float | None = option(None, _BAND_HELP, Number(1))
    corrected: bool = option(False, "Keep to the band.", Flag(), keyword_only=True)

    def compare(self, features: Panel, first: IntArray, second: IntArray) -> FloatArray:
        right = edit_count(features, first, second, self.epsilon, self.band)
        return self._with_flawed(right, features, first, second, True, self.epsilon)


@dataclass(frozen=True)
class CommonLength(_Edit):
    name = "lcss"
    zero_for_equal = False

    epsilon: float = option(REQUIRED, _EPSILON_HELP, Number(0))
    sigma: float | None = option(None, _BAND_HELP, Number(1))

    def compare(self, features: Panel, first: IntArray, second: IntArray) -> FloatArray:
        return common_length(features, first, second, self.epsilon, self.band)


@jit
def _leaky_edits(
    values: FloatArray,
    offsets: IntArray,
    first: IntArray,
    second: IntArray,
    band: int,
    counting: bool,
    parameter: float,
    rows: FloatArray,
    out: FloatArray,
) -> None:
    """Compute EDR if `counting`, else ERP, with a finite price for the cells outside the band."""
    for pair in range(len(out)):
        x = values[offsets[first[pair]] : offsets[first[pair] + 1]]
        y = values[offsets[second[pair]] : offsets[second[pair] + 1]]
        n, m = len(x), len(y)
        widest = 0.0
        for own, other in ((x, y), (y, x)):
            high, low = own[0], other[0]
            for value in own:
                high = max(high, value)
            for value in other:
                low = min(low, value)
            widest = max(widest, high - low)
        # For EDR any price from n m up is too high to matter, so unmatched pairs are not counted.
        outside = n * m * (1.0 * (widest > parameter) if counting else widest)
        above, row = rows[0], rows[1]
        above[0] = 0.0
        for j in range(1, m + 1):
            skipped = above[j - 1] + (1.0 if counting else abs(y[j - 1] - parameter))
            above[j] = skipped if j <= band + 1 else outside
        for i in range(1, n + 1):
            skip_x = 1.0 if counting else abs(x[i - 1] - parameter)
            start, stop = min(max(i - band, 1), m + 1), min(i + band, m)
            row[start - 1] = above[0] + skip_x if i <= band + 1 else outside
            for j in range(start, stop + 1):
                gap = abs(x[i - 1] - y[j - 1])
                paired = above[j - 1] + (1.0 * (gap > parameter) if counting else gap)
                skip_y = 1.0 if counting else abs(y[j - 1] - parameter)
                row[j] = min(paired, min(above[j] + skip_x, row[j - 1] + skip_y))
            if stop < m:
                row[stop + 1] = outside
            above, row = row, above
        out[pair] = above[m]


@dataclass(frozen=True)
class Crossings(Flawed, Measure[tuple[Intervals, Intervals]]):
    name = "tquest"
    is_method = False
    unequal_lengths = True
    constant_series = True
    flaw = (
        "TSdist's TQuest joins only times that are exactly 1 apart, ends the last interval at the "
        "number of points, and takes no true mean against a single interval."
    )

    tau: float = option(REQUIRED, "The threshold.", Number())
    times: tuple[Times | None, ...] | None = option(
        None, TIMES_HELP, check_each_times, per_series=True, keyword_only=True
    )
    corrected: bool = option(False, "Follow the definition.", Flag(), keyword_only=True)

    def prepare(self, panel: Panel, workers: Workers) -> tuple[Intervals, Intervals]:
        each_times = np.split(all_times(panel, self.times, self.name), panel.offsets[1:-1])
        pairs = zip(panel, each_times, strict=True)
        ends = [_misread_intervals(times[x > self.tau], len(x)) for x, times in pairs]
        misread = Intervals(np.concatenate(ends), np.cumsum([0, *map(len, ends)]))
        return misread, ThresholdCrossing(self.tau, self.times).prepare(panel, workers)

    def compare(
        self, features: tuple[Intervals, Intervals], first: IntArray, second: IntArray
    ) -> FloatArray:
        (ends, offsets), right = features
        pairs = zip(first, second, strict=True)
        flawed = [
            _misread_distance(ends[offsets[i] : offsets[i + 1]], ends[offsets[j] : offsets[j + 1]])
            for i, j in pairs
        ]
        both = np.array([flawed, ThresholdCrossing().compare(right, first, second)])
        return np.where(np.isinf(both), INFINITE, both)

    def pair_cost(self, panel: Panel) -> float:
        return 20_000 + panel.mean_length**2


def _misread_intervals(times: FloatArray, length: int) -> FloatArray:
    if len(times) == 0:
        return np.empty((0, 2))
    breaks = np.flatnonzero(np.diff(times) != 1)
    ends = np.column_stack([times[np.append(0, breaks + 1)], times[np.append(breaks, -1)]])
    if len(ends) == 1 or ends[0, 0] != ends[0, 1]:
        ends[-1, 1] = length
    return ends


def _misread_distance(x: FloatArray, y: FloatArray) -> float:
    from scipy.spatial.distance import cdist

    if len(x) == 0 or len(y) == 0:
        return 0.0 if len(x) == len(y) else math.inf
    gaps = cdist(x, y)
    there = gaps.min() / len(x) if len(y) == 1 else gaps.min(axis=1).mean()
    back = gaps.min() / len(y) if len(x) == 1 else gaps.min(axis=0).mean()
    return float(there + back)
