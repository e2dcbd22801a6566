"""The Minkowski distance between the values at equal times."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from pytsclust._checks import Number
from pytsclust._jit import jit
from pytsclust._panel import Panel
from pytsclust._typing import FloatArray, IntArray
from pytsclust.measures._base import Measure, option
from pytsclust.measures._vectors import euclidean, manhattan
from pytsclust.measures._workers import Workers

_LARGEST_MULTIPLIED = 64  # whole powers up to this are faster by multiplying


def _check_order(name: str, value: Any) -> float:
    return math.inf if isinstance(value, float) and value == math.inf else Number(1)(name, value)


@dataclass(frozen=True)
class Minkowski(Measure[FloatArray]):
    """Minkowski distance of order q between the values."""

    name = "MINKOWSKI"
    in_tsclust = False
    constant_series = True
    least_length = 1

    q: float = option(
        2.0, "The order: 1 is Manhattan, 2 Euclidean, inf the largest gap.", _check_order
    )

    def prepare(self, panel: Panel, workers: Workers) -> FloatArray:
        return panel.matrix

    def compare(self, features: FloatArray, first: IntArray, second: IntArray) -> FloatArray:
        if self.q in (1, 2):
            return (manhattan if self.q == 1 else euclidean)(features, first, second)
        distances = np.empty(len(first))
        _minkowski(features, first, second, self.q, distances)
        return distances

    def pair_cost(self, panel: Panel) -> float:
        return panel.mean_length * (0.1 if self.q in (1, 2) else 10)


@jit
def _minkowski(
    rows: FloatArray, first: IntArray, second: IntArray, order: float, out: FloatArray
) -> None:
    whole = int(order) if order <= _LARGEST_MULTIPLIED and order % 1 == 0 else 0
    for pair in range(len(out)):
        x, y = rows[first[pair]], rows[second[pair]]
        largest = 0.0
        for time in range(len(x)):
            largest = max(largest, abs(x[time] - y[time]))
        out[pair] = largest
        if largest > 0 and order < math.inf:
            total = 0.0
            for time in range(len(x)):
                share = abs(x[time] - y[time]) / largest  # so that no power overflows
                total += share**whole if whole else share**order
            out[pair] *= total ** (1 / order)
