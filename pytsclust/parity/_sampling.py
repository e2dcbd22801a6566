"""Choose as much of a set as R can get through in a given time."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from pytsclust.engine._registry import find_measure
from pytsclust.parity._call import Call

_FIRST_LENGTH = 128
#: A trial run may aim at this share of the budget; one that took half as long is trusted.
_TRIAL_SHARE = 0.4


@dataclass(frozen=True)
class Extent:
    """A number of series, and the most points taken from each."""

    count: int
    length: int

    @classmethod
    def of(cls, call: Call) -> "Extent":
        return cls(len(call.series), max(map(len, call.series)))

    @property
    def pairs(self) -> int:
        return math.comb(self.count, 2)

    def grown(self, factor: float, whole: "Extent") -> "Extent":
        """Take `factor` times the work, counted as pairs times length squared: length first."""
        factor = min(max(factor, 1), 1e18)
        length = min(whole.length, int(self.length * math.sqrt(factor)))
        pairs = int(self.pairs * factor * (self.length / length) ** 2)
        count = (1 + math.isqrt(1 + 8 * pairs)) // 2
        return Extent(min(whole.count, max(count, self.count)), length)


def affordable(call: Call, budget: float, seconds_in_r: Callable[[Call], float]) -> Call:
    """Return a call of `diss`, or a part of it that takes R about `budget` seconds at most."""
    whole = Extent.of(call)
    extent = Extent(2, min(whole.length, _FIRST_LENGTH))
    while extent != whole and math.isfinite(budget):
        seconds = max(seconds_in_r(part_of(call, extent)), 1e-5)
        largest = extent.grown(budget / seconds, whole)
        next_trial = extent.grown(_TRIAL_SHARE * budget / seconds, whole)
        if largest == whole:
            break
        if seconds > _TRIAL_SHARE * budget / 2 or next_trial == extent:
            return part_of(call, largest)
        extent = next_trial
    return call


def part_of(call: Call, extent: Extent) -> Call:
    """Keep the start of some series, drawn by the call's seed and left in their order."""
    given, series = call.arguments["SERIES"], call.series
    drawn = np.random.default_rng(abs(call.seed)).permutation(len(series))
    kept = sorted(drawn[: extent.count])
    names = list(given) if isinstance(given, dict) else range(len(series))
    per_series = {
        option.name: [entries[index] for index in kept]
        for option in find_measure(str(call.method)).options()
        if option.per_series and (entries := call.arguments.get(option.name)) is not None
    }
    return call.with_arguments(
        SERIES={names[index]: series[index][: extent.length] for index in kept}, **per_series
    )
