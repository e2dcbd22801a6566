"""Measures that solve with matrices of autocorrelations: inverse ones, and Bartlett's."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import scipy

from pytsclust._checks import Integer
from pytsclust._jit import jit_sums
from pytsclust._memory import require_memory
from pytsclust._panel import Panel
from pytsclust._typing import FloatArray, IntArray
from pytsclust.measures._base import Measure, option
from pytsclust.measures._vectors import EuclideanMeasure
from pytsclust.measures._workers import Workers, each_chunk, each_series
from pytsclust.rstats._acf import autocorrelations

DEFAULT_LAGS = 10
_FEWER_LAGS = "Use a smaller lag_max."
# A Cholesky pivot this small beside the matrix's largest entry is mostly rounding error.
_LEAST_PIVOT = 1e-12


@dataclass(frozen=True)
class InverseAutocorrelation(EuclideanMeasure):
    """Distance between the inverse autocorrelation functions."""

    name = "IACF"
    in_tsclust = False
    unequal_lengths = True

    lag_max: int = option(DEFAULT_LAGS, "The last lag.", Integer(1))

    def prepare(self, panel: Panel, workers: Workers) -> FloatArray:
        folded = _FoldedCorrelations(panel, common_lags(panel, self.lag_max), workers)

        def inverse_correlations(index: int) -> FloatArray:
            factor = cholesky_factor(folded.matrix(index))
            return -scipy.linalg.lapack.dpotrs(factor, folded.vectors[index], lower=True)[0]

        return np.array(each_series(panel, inverse_correlations, workers))

    def pair_cost(self, panel: Panel) -> float:
        return min(self.lag_max, panel.shortest) / 10


class _WithCovariances(NamedTuple):
    correlations: FloatArray
    covariances: FloatArray


@dataclass(frozen=True)
class MahalanobisAutocorrelation(Measure[_WithCovariances]):
    """Mahalanobis distance between the autocorrelations, with Bartlett's covariance."""

    name = "ACFM"
    in_tsclust = False
    unequal_lengths = True

    lag_max: int = option(DEFAULT_LAGS, "The last lag.", Integer(1))

    def prepare(self, panel: Panel, workers: Workers) -> _WithCovariances:
        lags = common_lags(panel, self.lag_max)
        require_memory(8 * len(panel) * lags**2, "Bartlett's covariance", _FEWER_LAGS)
        folded = _FoldedCorrelations(panel, lags, workers)
        covariances = np.empty((len(panel), lags, lags))

        def fill(index: int) -> None:
            terms = folded.matrix(index) - 2 * np.outer(*[folded.vectors[index]] * 2)
            covariances[index] = terms @ terms.T

        workers(fill, len(panel))
        return _WithCovariances(folded.vectors, covariances)

    def compare(self, features: _WithCovariances, first: IntArray, second: IntArray) -> FloatArray:
        lags = features.correlations.shape[1]
        distances = np.empty(len(first))
        _mahalanobis(*features, first, second, np.empty((lags + 1, lags)), distances)
        return distances

    def feature_rows(self, features: _WithCovariances) -> FloatArray:
        return features.correlations

    def pair_cost(self, panel: Panel) -> float:
        lags = min(self.lag_max, panel.shortest)
        return 4 * lags**2 + lags**3 / 30

    def explain_failure(self, panel: Panel, first: int, second: int) -> str:
        return f"Bartlett's covariance is singular, as for very smooth series. {_FEWER_LAGS}"


def common_lags(panel: Panel, lag_max: int) -> int:
    """Return the number of lags to compare. As for ACF, series of one length may cut it short."""
    lags = min(lag_max, panel.shortest - 1)
    if lags < lag_max and not panel.equal_lengths:
        raise ValueError(
            f"{panel.describe(int(panel.lengths.argmin()))} has {panel.shortest} values and so "
            f"only {lags} lags, fewer than the longer series. Use lag_max={lags}."
        )
    require_memory(40 * lags**2, "A matrix of autocorrelations", _FEWER_LAGS)
    return lags


def lag_gaps(size: int) -> IntArray:
    """Return the matrix of ``abs(i - j)``."""
    return np.abs(np.subtract.outer(np.arange(size), np.arange(size)))


def cholesky_factor(correlations: FloatArray) -> FloatArray:
    """Return the lower factor of one series' matrix, or say that it is singular."""
    factor, failed = scipy.linalg.lapack.dpotrf(correlations, lower=True)
    if failed or factor.diagonal().min() ** 2 < _LEAST_PIVOT * correlations.max():
        raise ValueError(
            f"It is so smooth that the matrix of its autocorrelations is singular. {_FEWER_LAGS}"
        )
    return factor


class _FoldedCorrelations:
    """Each series' vector r[i] and matrix r[i - j] + r[i + j], for lags i and j from 1."""

    def __init__(self, panel: Panel, lags: int, workers: Workers) -> None:
        last = 2 * lags
        self._rho = each_chunk(panel, lambda rows: autocorrelations(rows, last), last + 1, workers)
        self._gaps = lag_gaps(lags)
        self._sums = np.add.outer(np.arange(lags), np.arange(lags)) + 2
        self.vectors = self._rho[:, 1 : lags + 1].copy()

    def matrix(self, index: int) -> FloatArray:
        return self._rho[index][self._gaps] + self._rho[index][self._sums]


@jit_sums
def _mahalanobis(
    correlations: FloatArray,
    covariances: FloatArray,
    first: IntArray,
    second: IntArray,
    factor: FloatArray,
    out: FloatArray,
) -> None:
    lags = correlations.shape[1]
    for pair in range(len(out)):
        x, y = first[pair], second[pair]
        total = 0.0
        # Cholesky's method with the differences as one more row, which it leaves whitened.
        for column in range(lags):
            pivot = 1.0
            for row in range(column, lags + 1):
                if row < lags:
                    entry = covariances[x, column, row] + covariances[y, column, row]
                else:
                    entry = correlations[x, column] - correlations[y, column]
                explained = 0.0
                for known in range(column):
                    explained += factor[row, known] * factor[column, known]
                if row == column:
                    sound = entry - explained > _LEAST_PIVOT * entry
                    pivot = math.sqrt(entry - explained) if sound else math.nan
                factor[row, column] = (entry - explained) / pivot
            total += factor[lags, column] ** 2
        out[pair] = math.sqrt(total)
