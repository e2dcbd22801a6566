"""Pair functions on inverse autocorrelations and on Bartlett's covariance."""

from numpy.typing import ArrayLike

from pytsclust.engine._pair import pair_value
from pytsclust.measures._correlation_matrices import (
    InverseAutocorrelation,
    MahalanobisAutocorrelation,
)


def diss_IACF(x: ArrayLike, y: ArrayLike, lag_max: int = 10) -> float:
    r"""Compare the inverse autocorrelation functions (METHOD ``IACF``; not in R).

    .. math:: d = \lVert \rho^I_x - \rho^I_y \rVert, \qquad
              \rho^I = -\left[\hat\rho_{i-j} + \hat\rho_{i+j}\right]_{i,j=1}^{L}{}^{-1}\, \hat\rho

    Inverse autocorrelations are those of the process whose spectrum is the reciprocal. They are
    estimated by Kanto's formula, which is exact for an autoregression of order up to :math:`L`.
    It needs :math:`2L` autocorrelations; those past the end of the series count as 0.

    Parameters
    ----------
    x, y : array_like
        Two series. Their lengths may differ if both exceed `lag_max`.
    lag_max : int, default 10
        The last lag :math:`L`, cut to the length less 1.

    Returns
    -------
    float

    References
    ----------
    Caiado, Crato and Peña (2006). A periodogram-based metric for time series classification.
    *Computational Statistics & Data Analysis* 50(10).

    Examples
    --------
    An AR(1) with coefficient 0.5 has the one inverse autocorrelation -0.4, and noise has none:

    >>> from pytsclust import simulate
    >>> x, noise = simulate.arima(50_000, ar=0.5, seed=1), simulate.arima(50_000, seed=2)
    >>> round(diss_IACF(x, noise), 1)
    0.4
    """
    return pair_value(InverseAutocorrelation(lag_max), x, y)


def diss_ACFM(x: ArrayLike, y: ArrayLike, lag_max: int = 10) -> float:
    r"""Compute the Mahalanobis distance between autocorrelations (METHOD ``ACFM``; not in R).

    .. math:: d = \sqrt{(\hat\rho_x - \hat\rho_y)' (W_x + W_y)^{-1} (\hat\rho_x - \hat\rho_y)}

    :math:`W` is Bartlett's formula, cut at :math:`L` terms:

    .. math:: w_{ij} = \sum_{k=1}^{L}
              (\hat\rho_{k+i} + \hat\rho_{k-i} - 2 \hat\rho_i \hat\rho_k)
              (\hat\rho_{k+j} + \hat\rho_{k-j} - 2 \hat\rho_j \hat\rho_k)

    As in the paper, it is not divided by the length. For two long independent series of length
    :math:`T` from one process of short memory, :math:`T d^2` is roughly :math:`\chi^2_L`.

    Parameters
    ----------
    x, y : array_like
        Two series. Their lengths may differ if both exceed `lag_max`.
    lag_max : int, default 10
        The last lag :math:`L`, cut to the length less 1. A pair takes :math:`O(L^3)` time.

    Returns
    -------
    float

    References
    ----------
    Caiado, Crato and Peña (2006). A periodogram-based metric for time series classification.
    *Computational Statistics & Data Analysis* 50(10).

    Examples
    --------
    >>> from pytsclust import simulate
    >>> x, alike = simulate.arima(500, ar=0.7, count=2, seed=1)
    >>> diss_ACFM(x, alike) < diss_ACFM(x, simulate.arima(500, ma=0.7, seed=2))
    True
    """
    return pair_value(MahalanobisAutocorrelation(lag_max), x, y)
