"""FOURIER: the distance between the first Fourier coefficients."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pytsclust.core._checks import Integer
from pytsclust.core._panel import Panel
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.engine._measure import Measure
from pytsclust.engine._options import option
from pytsclust.engine._pair import pair_function, pair_value
from pytsclust.engine._workers import Workers
from pytsclust.measures._euclidean import euclidean


class _Coefficients(NamedTuple):
    """Frequency 0 is kept in two parts, or rounding at the series' level would swamp the rest."""

    length: int
    levels: FloatArray  # each series' first point
    sums: FloatArray  # of the series less that point
    waves: FloatArray  # the real and imaginary parts at the other frequencies


@dataclass(frozen=True)
class FourierCoefficients(Measure[_Coefficients]):
    """Euclidean distance between the first Fourier coefficients, phases included."""

    name = "FOURIER"
    point_by_point = True
    in_tsclust = False
    multivariate = True
    constant_series = True

    n: int | None = option(
        None, "The number of coefficients, from frequency 0 up. By default all.", Integer(1)
    )

    @property
    def least_length(self) -> int:
        return self.n or 1

    def prepare(self, panel: Panel, workers: Workers) -> _Coefficients:
        series = panel.values.reshape(len(panel), panel.shortest, -1)
        distinct = panel.shortest // 2 + 1
        count = self.n or distinct
        transform = np.fft.rfft if count <= distinct else np.fft.fft
        coefficients = transform(series - series[:, :1], axis=1)
        waves = np.ascontiguousarray(coefficients[:, 1:count]).view(np.float64)
        return _Coefficients(
            panel.shortest,
            series[:, 0].copy(),
            coefficients[:, 0].real.copy(),
            waves.reshape(len(panel), -1),
        )

    def compare(self, features: _Coefficients, first: IntArray, second: IntArray) -> FloatArray:
        length, levels, sums, waves = features
        gaps = length * (levels[first] - levels[second]) + (sums[first] - sums[second])
        return np.hypot(np.linalg.norm(gaps, axis=1), euclidean(waves, first, second))

    def feature_rows(self, features: _Coefficients) -> FloatArray:
        length, levels, sums, waves = features
        return np.hstack([length * levels + sums, waves])


@pair_function
def diss_FOURIER(x: ArrayLike, y: ArrayLike, n: int | None = None) -> float:
    r"""Compute the distance between Fourier coefficients (R: ``TSdist::FourierDistance``).

    .. math:: d = \sqrt{\sum_{f=0}^{n-1} \lvert X_f - Y_f \rvert^2}, \qquad
              X_f = \sum_{t=0}^{T-1} x_t \, e^{-2 \pi i f t / T}

    A small `n` compares the slow movements and ignores noise. With all coefficients, the value is
    between :math:`\sqrt{T/2}` and :math:`\sqrt{T}` times the Euclidean distance. Unlike the
    periodogram measures, it sees a shift in time. It is not in TSclust.

    Parameters
    ----------
    x, y : array_like
        Two series of one length: vectors, or matrices of time by variables.
    n : int, optional
        The number of coefficients. By default :math:`\lfloor T/2 \rfloor + 1`, which is all the
        distinct ones.

    Returns
    -------
    float

    References
    ----------
    Agrawal, Faloutsos and Swami (1993). Efficient similarity search in sequence databases.
    *Foundations of Data Organization and Algorithms*. doi:10.1007/3-540-57301-1_5

    Examples
    --------
    >>> diss_FOURIER([1, -1, 1, -1], [0, 0, 0, 0]), diss_FOURIER([1, -1, 1, -1], [0, 0, 0, 0], n=2)
    (4.0, 0.0)
    """
    return pair_value(FourierCoefficients(n), x, y)
