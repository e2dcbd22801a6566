"""The total variation distance between spectra, and the measures that Euán et al. set beside it."""

import dataclasses
from dataclasses import dataclass
from typing import Self

import numpy as np

from pytsclust._checks import Flag, Integer
from pytsclust._jit import jit_sums
from pytsclust._panel import Panel
from pytsclust._typing import FloatArray, IntArray
from pytsclust.measures._base import Measure, option
from pytsclust.measures._lag_window import (
    LAGS_HELP,
    LEAST_LENGTH,
    band_count,
    band_shares,
    fourier_heights,
    window_lags,
)
from pytsclust.measures._periodogram import require_one_frequency
from pytsclust.measures._vectors import euclidean, manhattan
from pytsclust.measures._workers import Workers, each_chunk
from pytsclust.rstats._acf import autocorrelations, centred

_ROUNDING_OF_FFT = 1e-14


@dataclass(frozen=True)
class _LagMeasure(Measure[FloatArray]):
    """A measure that keeps the first few lags of each series."""

    in_tsclust = False
    unequal_lengths = True
    least_length = LEAST_LENGTH

    lags: int | None = option(None, LAGS_HELP, Integer(2), keyword_only=True)

    @property
    def depends_on_set(self) -> bool:
        return self.lags is None and self.unequal_lengths

    def settle(self, panel: Panel) -> Self:
        require_one_frequency(panel)
        return dataclasses.replace(self, lags=self._lags(panel))

    def feature_rows(self, features: FloatArray) -> FloatArray:
        return features

    def _lags(self, panel: Panel) -> int:
        return window_lags(self.lags, panel)

    def _shares(self, panel: Panel, workers: Workers) -> FloatArray:
        lags = self._lags(panel)
        return each_chunk(
            panel,
            lambda rows: band_shares(autocorrelations(rows, lags - 1)),
            band_count(lags),
            workers,
        )

    def pair_cost(self, panel: Panel) -> float:
        return band_count(self._lags(panel)) / 5


@dataclass(frozen=True)
class TotalVariation(_LagMeasure):
    """The area that two normalised lag-window spectra do not share, from 0 to 1."""

    name = "TV"

    def prepare(self, panel: Panel, workers: Workers) -> FloatArray:
        return self._shares(panel, workers)

    def compare(self, features: FloatArray, first: IntArray, second: IntArray) -> FloatArray:
        return total_variation(features, first, second)


def total_variation(shares: FloatArray, first: IntArray, second: IntArray) -> FloatArray:
    # Half the L1 distance is 1 - sum(min), without its cancellation.
    return manhattan(shares, first, second) / 2


@dataclass(frozen=True)
class SymmetricKullbackLeibler(_LagMeasure):
    """Kullback-Leibler divergence between normalised lag-window spectra, summed both ways."""

    name = "SKL"

    def prepare(self, panel: Panel, workers: Workers) -> FloatArray:
        shares = self._shares(panel, workers)
        return np.stack([shares, np.log(shares)], axis=1)

    def compare(self, features: FloatArray, first: IntArray, second: IntArray) -> FloatArray:
        divergences = np.empty(len(first))
        _divergences(features, first, second, divergences)
        return divergences

    def feature_rows(self, features: FloatArray) -> FloatArray:
        return features[:, 0]


@jit_sums
def _divergences(spectra: FloatArray, first: IntArray, second: IntArray, out: FloatArray) -> None:
    for pair in range(len(out)):
        x, y = spectra[first[pair]], spectra[second[pair]]
        total = 0.0
        for band in range(spectra.shape[2]):
            total += (x[0, band] - y[0, band]) * (x[1, band] - y[1, band])
        out[pair] = total


@dataclass(frozen=True)
class ParzenEuclidean(_LagMeasure):
    """Euclidean distance between normalised lag-window spectra, or their logarithms."""

    name = "PARZEN"
    unequal_lengths = False

    logarithm: bool = option(False, "Compare the logarithms.", Flag(), keyword_only=True)

    def prepare(self, panel: Panel, workers: Workers) -> FloatArray:
        lags, length = self._lags(panel), panel.shortest

        def spectra(rows: FloatArray) -> FloatArray:
            heights = fourier_heights(autocorrelations(rows, lags - 1), length)
            return np.log(heights) if self.logarithm else heights

        return each_chunk(panel, spectra, (length - 1) // 2, workers)

    def compare(self, features: FloatArray, first: IntArray, second: IntArray) -> FloatArray:
        return euclidean(features, first, second) / features.shape[1]

    def pair_cost(self, panel: Panel) -> float:
        return panel.mean_length / 20


@dataclass(frozen=True)
class Cepstral(_LagMeasure):
    """Squared Euclidean distance between the cepstral coefficients of the periodograms."""

    name = "CEP"

    lags: int | None = option(
        None,
        "Coefficients to compare; by default all, which is half the shortest series.",
        Integer(1),
        keyword_only=True,
    )

    def _lags(self, panel: Panel) -> int:
        return window_lags(self.lags or panel.shortest // 2, panel)

    def prepare(self, panel: Panel, workers: Workers) -> FloatArray:
        count = self._lags(panel)
        cepstra = each_chunk(panel, lambda rows: _cepstra(rows, count), count, workers)
        defined = np.isfinite(cepstra[:, 0])
        if not defined.all():
            raise ValueError(
                f"{panel.describe(int(defined.argmin()))} has no power at some frequency, as when "
                "it repeats exactly, and CEP takes the periodogram's logarithm. Use TV or SKL."
            )
        return cepstra

    def compare(self, features: FloatArray, first: IntArray, second: IntArray) -> FloatArray:
        return euclidean(features, first, second) ** 2

    def pair_cost(self, panel: Panel) -> float:
        return self._lags(panel) / 5


def _cepstra(rows: FloatArray, count: int) -> FloatArray:
    length = rows.shape[1]
    inner = slice(1, (length + 1) // 2)
    moduli = np.abs(np.fft.rfft(centred(rows)))
    moduli[moduli < _ROUNDING_OF_FFT * moduli.max(axis=1, keepdims=True)] = 0
    logarithms = 2 * np.log(moduli[:, inner]) - np.log(length)
    # Frequencies 0 and 1/2 take the mean, so that units enter the first coefficient alone.
    whole = np.repeat(logarithms.mean(axis=1, keepdims=True), moduli.shape[1], axis=1)
    whole[:, inner] = logarithms
    return np.fft.irfft(whole, length)[:, :count]
