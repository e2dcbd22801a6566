"""COH: one minus the coherence of two series, averaged over a band of frequencies."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pytsclust.core._checks import Integer
from pytsclust.core._jit import jit_sums
from pytsclust.core._panel import Panel
from pytsclust.core._scaling import below_one
from pytsclust.core._spelling import setting
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.engine._measure import Measure
from pytsclust.engine._options import option
from pytsclust.engine._pair import pair_function, pair_value
from pytsclust.engine._workers import Workers, each_chunk
from pytsclust.measures._vectors import unit_rows
from pytsclust.measures.spectral._frequency_band import (
    BAND_HELP,
    FrequencyBand,
    check_band,
    per_observation,
    sampling_frequency,
)
from pytsclust.measures.spectral._periodogram import require_one_frequency
from pytsclust.rstats._acf import centred

_USUAL_NEIGHBOURS = 20  # HMClust's default
_ROUNDING_OF_FFT = 1e-28  # in power, for a series whose mean power is 1


class Transforms(NamedTuple):
    """Each series' Fourier transform in a band and its margins, and its smoothed power inside."""

    real: FloatArray
    imaginary: FloatArray
    power: FloatArray
    weights: FloatArray


@dataclass(frozen=True)
class Coherence(Measure[Transforms]):
    """One minus the mean squared coherence, for series that were recorded together."""

    name = "COH"
    point_by_point = True
    in_tsclust = False
    least_length = 16

    band: FrequencyBand | None = option(None, BAND_HELP, check_band, keyword_only=True)
    neighbours: int | None = option(
        None,
        "Fourier frequencies on each side over which spectra are smoothed; by default 20, or an "
        "eighth of the length if that is less.",
        Integer(1),
        keyword_only=True,
    )

    def prepare(self, panel: Panel, workers: Workers) -> Transforms:
        require_one_frequency(panel)
        inside, reach = self._ordinates(panel), self._neighbours(panel)
        positions = np.arange(inside.start - reach, inside.stop + reach) % panel.shortest

        def parts(rows: FloatArray) -> FloatArray:
            waves = np.fft.fft(unit_rows(centred(below_one(rows))))[:, positions]
            return np.hstack([waves.real, waves.imag])

        both = each_chunk(panel, parts, 2 * len(positions), workers)
        real, imaginary = map(np.ascontiguousarray, np.hsplit(both, 2))
        power, weights = np.empty((len(panel), len(inside))), hann_weights(reach)
        _powers(real, imaginary, weights, power)
        if (silent := power.min(axis=1) < _ROUNDING_OF_FFT).any():
            raise ValueError(
                f"{panel.describe(int(silent.argmax()))} has no power at some frequencies, as when "
                "it repeats exactly, so its coherence is undefined there. Choose another band."
            )
        return Transforms(real, imaginary, power, weights)

    def compare(self, features: Transforms, first: IntArray, second: IntArray) -> FloatArray:
        coherences = np.empty(len(first))
        _mean_coherences(*features, first, second, coherences)
        # What is left of 1 - 1 is rounding.
        return np.where(coherences < 1 - 1e-14, 1 - coherences, 0)

    def pair_cost(self, panel: Panel) -> float:
        low, high = per_observation(self.band, panel)
        return (high - low) * panel.shortest * self._neighbours(panel) + 50

    def _neighbours(self, panel: Panel) -> int:
        length = panel.shortest
        if self.neighbours is None:
            return min(_USUAL_NEIGHBOURS, length // 8)
        if 2 * self.neighbours >= length:
            raise ValueError(
                f"{setting('neighbours', self.neighbours)} needs series of at least "
                f"{2 * self.neighbours + 1} values, but these have {length}. Use "
                f"{setting('neighbours', length // 8)}."
            )
        return self.neighbours

    def _ordinates(self, panel: Panel) -> range:
        length = panel.shortest
        low, high = (round(end * length, 9) for end in per_observation(self.band, panel))
        inside = range(max(1, math.ceil(low)), math.floor(high) + 1)
        if not inside:
            raise ValueError(
                f"{setting('band', self.band)} holds no Fourier frequency: those of {length} "
                f"values are the multiples of {sampling_frequency(panel) / length:g}. Widen it."
            )
        return inside


@pair_function
def diss_COH(
    x: ArrayLike, y: ArrayLike, *, band: FrequencyBand | None = None, neighbours: int | None = None
) -> float:
    r"""Compute one minus the mean squared coherence of two series (not in TSclust).

    .. math:: d = 1 - \frac{1}{|B|} \sum_{\omega \in B}
              \frac{|f_{xy}(\omega)|^2}{f_{xx}(\omega) f_{yy}(\omega)}

    Coherence is a squared correlation, frequency by frequency. It is near 1 where one series is a
    filtered or slightly delayed copy of the other, whatever their spectra. :math:`B` holds the
    Fourier frequencies of the band, and the spectra :math:`f` are periodograms smoothed by Hann's
    weights. Independent series have a coherence of about ``0.75 / neighbours``, not 0.

    Parameters
    ----------
    x, y : array_like
        Two series of at least 16 values, recorded at the same times, neither constant.
    band : (float, float), optional
        The lowest and the highest frequency, in cycles per observation, or per unit of time for
        `ts` series. By default all frequencies above 0.
    neighbours : int, optional
        The number of Fourier frequencies on each side over which the periodograms are smoothed. By
        default 20, or an eighth of the length if that is less. Frequencies that far outside the
        band still have some weight.

    Returns
    -------
    float
        From 0 (fully coherent) to 1.

    See Also
    --------
    hcc : Cluster by the coherence between whole clusters.

    References
    ----------
    Brockwell and Davis (1991). *Time Series: Theory and Methods*. Springer.
    doi:10.1007/978-1-4419-0320-4

    Examples
    --------
    >>> import numpy as np
    >>> x, y = np.random.default_rng(1).normal(size=(2, 1000))
    >>> round(diss_COH(x[1:], x[:-1] - 0.5 * x[1:]), 1), round(diss_COH(x, y), 1)
    (0.0, 1.0)
    """
    return pair_value(Coherence(band=band, neighbours=neighbours), x, y)


def hann_weights(reach: int) -> FloatArray:
    """Return the weights at -reach..reach, which sum to 1."""
    span = 2 * reach + 1
    return np.cos(np.pi * np.arange(-reach, reach + 1) / span) ** 2 * (2 / span)


@jit_sums
def _powers(real: FloatArray, imaginary: FloatArray, weights: FloatArray, out: FloatArray) -> None:
    for row in range(len(out)):
        for at in range(out.shape[1]):
            a, b = real[row, at:], imaginary[row, at:]
            total = 0.0
            for near in range(len(weights)):
                total += weights[near] * (a[near] * a[near] + b[near] * b[near])
            out[row, at] = total


@jit_sums
def _mean_coherences(
    real: FloatArray,
    imaginary: FloatArray,
    power: FloatArray,
    weights: FloatArray,
    first: IntArray,
    second: IntArray,
    out: FloatArray,
) -> None:
    for pair in range(len(out)):
        x, y = first[pair], second[pair]
        total = 0.0
        for at in range(power.shape[1]):
            a, b, c, d = real[x, at:], imaginary[x, at:], real[y, at:], imaginary[y, at:]
            in_phase = quadrature = 0.0
            for near in range(len(weights)):
                in_phase += weights[near] * (a[near] * c[near] + b[near] * d[near])
                quadrature += weights[near] * (b[near] * c[near] - a[near] * d[near])
            total += (in_phase**2 + quadrature**2) / (power[x, at] * power[y, at])
        out[pair] = total / power.shape[1]
