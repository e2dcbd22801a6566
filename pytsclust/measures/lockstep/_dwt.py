"""The distance between Haar wavelet approximations, at a level chosen from the whole set."""

import math
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from pytsclust.core._dist import Dist
from pytsclust.core._jit import jit
from pytsclust.core._panel import Panel
from pytsclust.core._typing import FloatArray, IntArray, SeriesSet
from pytsclust.engine._measure import Measure
from pytsclust.engine._workers import Workers, each_chunk, serially
from pytsclust.measures._diss import diss


@dataclass(frozen=True)
class Wavelet(Measure[FloatArray]):
    """Euclidean distance between Haar wavelet approximations."""

    name = "DWT"
    point_by_point = True
    constant_series = True
    depends_on_set = True

    #: How many times the series are halved. No option: `settle` chooses it.
    level: int = field(default=0, kw_only=True)

    def settle(self, panel: Panel) -> Self:
        if self.level:
            return self
        # A power of two changes no digit, and keeps the squares of extreme values in range.
        exponent = math.frexp(max(panel.values.max(), -panel.values.min()))[1]
        n_levels = (panel.shortest - 1).bit_length()
        energies = each_chunk(
            panel,
            lambda rows: _detail_energies(np.ldexp(rows, -exponent), n_levels),
            n_levels,
            serially,
        ).sum(axis=0)
        rising = np.flatnonzero(energies[:-1] < energies[1:])
        return replace(self, level=int(rising[0]) + 1 if len(rising) else n_levels)

    def prepare(self, panel: Panel, workers: Workers) -> FloatArray:
        span = 2**self.level
        n_spans = math.ceil(panel.shortest / span)

        def sums(rows: FloatArray) -> FloatArray:
            # Each sum is kept in two parts, so that values far from zero lose no digits.
            spans = _padded(rows, n_spans * span).reshape(len(rows), n_spans, span)
            return np.hstack([span * spans[:, :, 0], (spans - spans[:, :, :1]).sum(axis=2)])

        return each_chunk(panel, sums, 2 * n_spans, workers)

    def compare(self, features: FloatArray, first: IntArray, second: IntArray) -> FloatArray:
        squares = np.empty(len(first))
        _squared_gaps(features, first, second, squares)
        return np.sqrt(squares / 2**self.level)

    def feature_rows(self, features: FloatArray) -> FloatArray:
        leading, rest = np.hsplit(features, 2)
        return (leading + rest) / math.sqrt(2**self.level)


def diss_DWT(series: SeriesSet) -> Dist:
    r"""Compute the distances between Haar wavelet approximations (R: ``diss.DWT``).

    .. math:: d = \sqrt{\sum_k \left(a^x_{j,k} - a^y_{j,k}\right)^2}

    The series are padded with zeros to a power of two. The approximation coefficients :math:`a`
    are those of the first level :math:`j` whose details hold less energy, over all the series,
    than the next level's; or else of the last level. A distance thus depends on the whole set.

    Parameters
    ----------
    series : array_like, DataFrame, list or dict
        Series of one length, as for `diss`: the rows of an array, or the columns of a DataFrame.

    Returns
    -------
    Dist
        The values of TSclust 1.2.3. Release 1.3.2 returns -1.

    References
    ----------
    Zhang, Ho, Zhang and Lin (2006). Unsupervised feature extraction for time series clustering
    using orthogonal wavelet transform. *Informatica* 30(3).

    Examples
    --------
    >>> d = diss_DWT({"up": [1, 1, 5, 5], "down": [4, 4, 1, 1]})
    >>> round(d["up", "down"], 4)
    7.0711
    """
    distances: Dist = diss(series, "DWT")
    return distances


def _padded(rows: FloatArray, length: int) -> FloatArray:
    padded = np.zeros((len(rows), length))
    padded[:, : rows.shape[1]] = rows
    return padded


def _detail_energies(rows: FloatArray, n_levels: int) -> FloatArray:
    """Return each row's sum of squared orthonormal Haar details, the finest level first."""
    sums = _padded(rows, 2**n_levels)
    energies = np.empty((len(rows), n_levels))
    for level in range(n_levels):
        early, late = sums[:, ::2], sums[:, 1::2]
        details = late - early
        energies[:, level] = np.einsum("ij,ij->i", details, details) / 2 ** (level + 1)
        sums = early + late
    return energies


@jit
def _squared_gaps(rows: FloatArray, first: IntArray, second: IntArray, out: FloatArray) -> None:
    half = rows.shape[1] // 2
    for pair in range(len(out)):
        x, y = rows[first[pair]], rows[second[pair]]
        x_rest, y_rest = x[half:], y[half:]
        total = 0.0
        for term in range(half):
            gap = (x[term] - y[term]) + (x_rest[term] - y_rest[term])
            total += gap * gap
        out[pair] = total
