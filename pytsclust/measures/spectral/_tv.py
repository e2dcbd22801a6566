"""TV: the total variation distance between normalised spectra."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from pytsclust.core._panel import Panel
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.engine._pair import pair_function, pair_value
from pytsclust.engine._workers import Workers
from pytsclust.measures._vectors import manhattan
from pytsclust.measures.spectral._lag_measure import LagMeasure


@dataclass(frozen=True)
class TotalVariation(LagMeasure):
    """The area that two normalised lag-window spectra do not share, from 0 to 1."""

    name = "TV"

    def prepare(self, panel: Panel, workers: Workers) -> FloatArray:
        return self._shares(panel, workers)

    def compare(self, features: FloatArray, first: IntArray, second: IntArray) -> FloatArray:
        return total_variation(features, first, second)


@pair_function
def diss_TV(x: ArrayLike, y: ArrayLike, *, lags: int | None = None) -> float:
    r"""Compute the total variation distance between two normalised spectra (not in TSclust).

    .. math:: d = 1 - \int \min(f_x, f_y), \qquad
              f(\omega) = \frac{1}{2\pi} \sum_{|h| < a} w(h / a) \, \hat\rho_h \cos h\omega

    Here :math:`\hat\rho` are the autocorrelations and :math:`w` is Parzen's window. Each spectrum
    has area 1, so levels, units and a common sampling frequency do not enter.

    Parameters
    ----------
    x, y : array_like
        Two series of at least 4 values, sampled at one rate, neither constant. Their lengths may
        differ.
    lags : int, optional
        The width :math:`a` of the window: more lags give sharper, noisier spectra. By default 100,
        or half the shorter series if that is less.

    Returns
    -------
    float
        From 0 (the same spectrum) to 1 (no frequency in common).

    See Also
    --------
    hsm : Cluster by this distance, pooling the spectra of each cluster.

    References
    ----------
    Euán, Ombao and Ortega (2018). The hierarchical spectral merger algorithm: A new time series
    clustering procedure. *Journal of Classification* 35.

    Examples
    --------
    >>> import numpy as np
    >>> time = np.arange(500)
    >>> round(diss_TV(np.sin(time), 5 + 3 * np.cos(time)), 2)
    0.01
    >>> round(diss_TV(np.sin(time), np.sin(2 * time)), 2)
    1.0
    """
    return pair_value(TotalVariation(lags=lags), x, y)


def total_variation(shares: FloatArray, first: IntArray, second: IntArray) -> FloatArray:
    # Half the L1 distance is 1 - sum(min), without its cancellation.
    return manhattan(shares, first, second) / 2
