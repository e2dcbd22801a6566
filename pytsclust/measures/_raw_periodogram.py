"""Caiado, Crato and Peña's measures on the plain periodogram: no taper, padding or detrending."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from pytsclust._checks import Choice, Flag
from pytsclust._jit import jit
from pytsclust._panel import Panel
from pytsclust._typing import FloatArray, IntArray
from pytsclust.measures._base import Measure, option
from pytsclust.measures._periodogram import require_one_frequency
from pytsclust.measures._vectors import EuclideanMeasure
from pytsclust.measures._workers import Workers, each_chunk
from pytsclust.rstats._acf import centred

# Below this share of the variance, an ordinate is the rounding error of an exact zero.
_NO_POWER = 1e-26


def band_option() -> Any:
    return option(
        "all",
        "The ordinates to compare: low is the first sqrt(T), and high the rest.",
        Choice("all", "low", "high"),
    )


def least_length_for(band: str) -> int:
    return 6 if band == "high" else 2


@dataclass(frozen=True)
class RawPeriodogram(EuclideanMeasure):
    """Distance between the untapered periodograms, in a band of frequencies."""

    name = "RAW.PER"
    in_tsclust = False

    logarithm: bool = option(False, "Compare the logarithms of the periodograms.", Flag())
    normalize: bool = option(False, "Divide each periodogram by its series' variance.", Flag())
    band: str = band_option()

    @property
    def constant_series(self) -> bool:
        return not (self.logarithm or self.normalize)

    @property
    def least_length(self) -> int:
        return least_length_for(self.band)

    def prepare(self, panel: Panel, workers: Workers) -> FloatArray:
        if not self.logarithm:
            return _ordinates(panel, self.band, self.normalize, workers)
        logs = np.log(positive_ordinates(panel, self.band, workers))
        if not self.normalize:
            logs += each_chunk(panel, _log_variances, 1, workers)
        return logs


@dataclass(frozen=True)
class LikelihoodRatio(Measure[FloatArray]):
    """Minus the log likelihood ratio for equal spectra, from the normalised periodograms."""

    name = "LR"
    in_tsclust = False

    band: str = band_option()

    @property
    def least_length(self) -> int:
        return least_length_for(self.band)

    def prepare(self, panel: Panel, workers: Workers) -> FloatArray:
        return positive_ordinates(panel, self.band, workers)

    def compare(self, features: FloatArray, first: IntArray, second: IntArray) -> FloatArray:
        statistics = np.empty(len(first))
        _likelihood_ratios(features, first, second, statistics)
        return statistics

    def feature_rows(self, features: FloatArray) -> FloatArray:
        return features

    def pair_cost(self, panel: Panel) -> float:
        return panel.mean_length


def positive_ordinates(panel: Panel, band: str, workers: Workers) -> FloatArray:
    """Return the normalised periodograms in a band, fit for logarithms and ratios."""
    power = _ordinates(panel, band, True, workers)
    series, place = divmod(int(power.argmin()), power.shape[1])
    if power[series, place] < _NO_POWER:
        raise ValueError(
            f"The periodogram of {panel.describe(series)} is 0 at the frequency "
            f"{_band(panel.shortest, band)[place]}/{panel.shortest}, so it has no logarithm. "
            "That happens with counts and exact cycles. Leave the series out, try another band "
            "or length, or use RAW.PER with logarithm=False."
        )
    return power


def _band(length: int, band: str) -> range:
    last_low = math.isqrt(length)
    first = last_low + 1 if band == "high" else 1
    return range(first, (last_low if band == "low" else length // 2) + 1)


def _ordinates(panel: Panel, band: str, normalize: bool, workers: Workers) -> FloatArray:
    require_one_frequency(panel)
    wanted = _band(panel.shortest, band)

    def periodograms(rows: FloatArray) -> FloatArray:
        about_mean = _scaled(rows)[0] if normalize else centred(rows)
        transform = np.fft.rfft(about_mean)[:, wanted.start : wanted.stop]
        divisor = (about_mean**2).sum(axis=1, keepdims=True) if normalize else rows.shape[1]
        return (transform.real**2 + transform.imag**2) / divisor

    return each_chunk(panel, periodograms, len(wanted), workers)


def _scaled(rows: FloatArray) -> tuple[FloatArray, IntArray]:
    """Return the centred rows over powers of two that keep their squares in range, and those."""
    exponents = np.frexp(np.abs(rows).max(axis=1, keepdims=True))[1]
    return centred(np.ldexp(rows, -exponents)), exponents


def _log_variances(rows: FloatArray) -> FloatArray:
    scaled, exponents = _scaled(rows)
    return np.log((scaled**2).mean(axis=1, keepdims=True)) + exponents * math.log(4)


@jit
def _likelihood_ratios(
    power: FloatArray, first: IntArray, second: IntArray, out: FloatArray
) -> None:
    for pair in range(len(out)):
        # A term is log1p(excess) / 2. Keeping the product of (1 + excess), less 1, saves nearly
        # all the logarithms and none of the digits of near-equal series.
        total = product = 0.0
        for term in range(power.shape[1]):
            x, y = power[first[pair], term], power[second[pair], term]
            excess = (x - y) ** 2 / (4 * (x * y))
            product = product * (1 + excess) + excess
            if product > 1e200:
                total, product = total + math.log1p(product), 0.0
        out[pair] = (total + math.log1p(product)) / 2
