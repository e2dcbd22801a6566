"""Measures that compare R's periodograms."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from pytsclust._checks import Flag
from pytsclust._panel import Panel
from pytsclust._typing import FloatArray, IntArray
from pytsclust.measures._base import Measure, option
from pytsclust.measures._vectors import EuclideanMeasure, manhattan
from pytsclust.measures._workers import Workers, each_chunk
from pytsclust.rstats._acf import centred
from pytsclust.rstats._periodogram import padded_length, periodogram

_ROUNDING = 8 * np.finfo(float).eps


@dataclass(frozen=True)
class Periodogram(EuclideanMeasure):
    """Distance between the periodograms."""

    name = "PER"

    logarithm: bool = option(False, "Compare the logarithms of the periodograms.", Flag())
    normalize: bool = option(False, "Divide each periodogram by its series' variance.", Flag())

    @property
    def constant_series(self) -> bool:
        return not (self.logarithm or self.normalize)

    def prepare(self, panel: Panel, workers: Workers) -> FloatArray:
        def ordinates(rows: FloatArray) -> FloatArray:
            power = _without_rounding_noise(rows) if self.logarithm else periodogram(rows)
            if self.normalize:
                power /= (centred(rows) ** 2).sum(axis=1, keepdims=True) / (rows.shape[1] - 1)
            return power

        features = _per_unit_of_time(panel, ordinates, workers)
        if self.logarithm:
            _require_power(panel, features.min(axis=1), "at some frequency", "logarithm")
            np.log(features, out=features)
        features /= features.shape[1]
        return features


@dataclass(frozen=True)
class IntegratedPeriodogram(Measure[FloatArray]):
    """The area between the cumulated periodograms."""

    name = "INT.PER"

    normalize: bool = option(True, "Scale each cumulated periodogram to end at 1.", Flag())

    @property
    def constant_series(self) -> bool:
        return not self.normalize

    def prepare(self, panel: Panel, workers: Workers) -> FloatArray:
        ordinates = _without_rounding_noise if self.normalize else periodogram
        features = _per_unit_of_time(panel, lambda rows: ordinates(rows).cumsum(axis=1), workers)
        if self.normalize:
            totals = features[:, -1:].copy()
            _require_power(panel, totals[:, 0], "everywhere", "normalize")
            features /= totals
        return features

    def compare(self, features: FloatArray, first: IntArray, second: IntArray) -> FloatArray:
        return manhattan(features, first, second)

    def feature_rows(self, features: FloatArray) -> FloatArray:
        return features


def require_one_frequency(panel: Panel) -> None:
    """Refuse series marked with different ``ts`` frequencies, whose spectra do not line up."""
    marked = np.flatnonzero(panel.frequencies != 1)
    odd = marked[panel.frequencies[marked] != panel.frequencies[marked[:1]]]
    if len(odd):
        raise ValueError(
            f"{panel.describe(marked[0])} has the frequency {panel.frequencies[marked[0]]:g} and "
            f"{panel.describe(odd[0])} has {panel.frequencies[odd[0]]:g}, so their spectra cannot "
            "be compared. Resample one, or pass plain arrays."
        )


def _per_unit_of_time(
    panel: Panel, transform: Callable[[FloatArray], FloatArray], workers: Workers
) -> FloatArray:
    require_one_frequency(panel)
    features = each_chunk(panel, transform, padded_length(panel.shortest) // 2, workers)
    features /= panel.frequencies[:, None]
    return features


def _without_rounding_noise(rows: FloatArray) -> FloatArray:
    """Return periodograms that are exactly 0 for a straight line, however its values rounded."""
    power = periodogram(rows)
    power[np.sqrt(power.mean(axis=1)) < _ROUNDING * np.abs(rows).max(axis=1)] = 0
    return power


def _require_power(panel: Panel, power: FloatArray, where: str, culprit: str) -> None:
    weakest = int(power.argmin())
    if power[weakest] == 0:
        raise ValueError(
            f"The periodogram of {panel.describe(weakest)} is 0 {where}, as that of a straight "
            f"line is once its trend is removed. Leave the series out, or use {culprit}=False."
        )
