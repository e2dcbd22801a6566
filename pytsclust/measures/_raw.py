"""Measures that compare the values at equal times."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pytsclust._checks import Number
from pytsclust._panel import Panel
from pytsclust._typing import FloatArray, IntArray
from pytsclust.measures._base import Measure, option
from pytsclust.measures._vectors import EuclideanMeasure, euclidean, unit_rows
from pytsclust.measures._workers import Workers, each_chunk
from pytsclust.rstats._acf import centred


@dataclass(frozen=True)
class Euclidean(EuclideanMeasure):
    """Euclidean distance between the values."""

    name = "EUCL"
    constant_series = True
    least_length = 1

    def prepare(self, panel: Panel, workers: Workers) -> FloatArray:
        return panel.matrix


@dataclass(frozen=True)
class Correlation(Measure[FloatArray]):
    """Falls as Pearson's correlation rises."""

    name = "COR"

    beta: float | None = option(
        None, "Use sqrt(((1-r)/(1+r))^beta) in place of sqrt(2(1-r)).", Number(0)
    )

    @property
    def zero_for_equal(self) -> bool:
        return self.beta != 0

    def prepare(self, panel: Panel, workers: Workers) -> FloatArray:
        units = each_chunk(panel, lambda rows: unit_rows(centred(rows)), panel.shortest, workers)
        return units if self.beta is None else np.concatenate([units, -units])

    def compare(self, features: FloatArray, first: IntArray, second: IntArray) -> FloatArray:
        # For unit vectors |u - v|^2 = 2(1 - r) and |u + v|^2 = 2(1 + r), with no cancellation.
        apart = euclidean(features, first, second)
        if self.beta is None:
            return apart
        opposed = euclidean(features, first, second + len(features) // 2)
        opposed[opposed < 1e-14] = 0  # r is -1 but for rounding
        return (apart / opposed) ** self.beta

    def feature_rows(self, features: FloatArray) -> FloatArray:
        return features if self.beta is None else features[: len(features) // 2]

    def explain_failure(self, panel: Panel, first: int, second: int) -> str:
        if self.beta is None:
            return super().explain_failure(panel, first, second)
        return "With beta, a correlation of -1 is infinitely far. Leave beta out."


class _WithComplexity(NamedTuple):
    values: FloatArray
    complexity: FloatArray


@dataclass(frozen=True)
class ComplexityInvariant(Measure[_WithComplexity]):
    """Euclidean distance, stretched where one series is rougher than the other."""

    name = "CID"

    def prepare(self, panel: Panel, workers: Workers) -> _WithComplexity:
        def complexity(rows: FloatArray) -> FloatArray:
            steps = rows[:, 1:] - rows[:, :-1]
            return np.sqrt(np.einsum("ij,ij->i", steps, steps))[:, None]

        return _WithComplexity(panel.matrix, each_chunk(panel, complexity, 1, workers)[:, 0])

    def compare(self, features: _WithComplexity, first: IntArray, second: IntArray) -> FloatArray:
        x, y = features.complexity[first], features.complexity[second]
        return euclidean(features.values, first, second) * np.maximum(x, y) / np.minimum(x, y)
