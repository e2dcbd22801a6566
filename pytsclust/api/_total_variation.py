"""Pair functions for the total variation distance and the measures that it was compared with."""

from numpy.typing import ArrayLike

from pytsclust.engine._pair import pair_value
from pytsclust.measures._total_variation import (
    Cepstral,
    ParzenEuclidean,
    SymmetricKullbackLeibler,
    TotalVariation,
)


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


def diss_SKL(x: ArrayLike, y: ArrayLike, *, lags: int | None = None) -> float:
    r"""Compute the symmetric Kullback-Leibler divergence between two spectra (not in TSclust).

    .. math:: d = \int f_x \log\frac{f_x}{f_y} + \int f_y \log\frac{f_y}{f_x}

    The spectra are those of `diss_TV`, with area 1.

    Parameters
    ----------
    x, y : array_like
        Two series of at least 4 values, sampled at one rate, neither constant. Their lengths may
        differ.
    lags : int, optional
        The width of Parzen's window. By default 100, or half the shorter series if that is less.

    Returns
    -------
    float

    References
    ----------
    Euán, Ombao and Ortega (2018). The hierarchical spectral merger algorithm: A new time series
    clustering procedure. *Journal of Classification* 35.

    Examples
    --------
    >>> round(diss_SKL([1, 2, 3, 4, 5, 6], [1, 6, 2, 5, 3, 4]), 3)
    1.123
    """
    return pair_value(SymmetricKullbackLeibler(lags=lags), x, y)


def diss_PARZEN(
    x: ArrayLike, y: ArrayLike, *, lags: int | None = None, logarithm: bool = False
) -> float:
    r"""Compute the Euclidean distance between two lag-window spectra (not in TSclust).

    .. math:: d = \frac1n \sqrt{\sum_{k=1}^n \bigl(f_x(\omega_k) - f_y(\omega_k)\bigr)^2},
              \qquad \omega_k = \frac{2\pi k}{T}, \quad n = \lfloor (T - 1) / 2 \rfloor

    The spectra are those of `diss_TV`, scaled so that white noise has height 1. This is the
    distance NP of the paper, and with `logarithm` its LNP.

    Parameters
    ----------
    x, y : array_like
        Two series of one length :math:`T \ge 4`, neither constant.
    lags : int, optional
        The width of Parzen's window. By default 100, or half the length if that is less.
    logarithm : bool, default False
        Whether to compare the logarithms of the spectra.

    Returns
    -------
    float

    References
    ----------
    Euán, Ombao and Ortega (2018). The hierarchical spectral merger algorithm: A new time series
    clustering procedure. *Journal of Classification* 35.

    Examples
    --------
    >>> round(diss_PARZEN([1, 2, 3, 4, 5, 6], [1, 6, 2, 5, 3, 4], logarithm=True), 3)
    0.539
    """
    return pair_value(ParzenEuclidean(lags=lags, logarithm=logarithm), x, y)


def diss_CEP(x: ArrayLike, y: ArrayLike, *, lags: int | None = None) -> float:
    r"""Compute the squared distance between the cepstra of two periodograms (not in TSclust).

    .. math:: d = \sum_{k=0}^{a-1} (\theta_k^x - \theta_k^y)^2, \qquad
              \theta_k = \int_0^1 \log I(\lambda) \cos(2\pi k\lambda) \, d\lambda

    The integral is a mean over the Fourier frequencies of the untapered periodogram :math:`I`; at
    0 and 1/2, :math:`\log I` is replaced by its mean over the others. The units of a series enter
    through :math:`\theta_0`.

    Parameters
    ----------
    x, y : array_like
        Two series of at least 4 values, with some power at every frequency. Their lengths may
        differ.
    lags : int, optional
        The number :math:`a` of coefficients. By default all, as in the paper: half the length of
        the shorter series. Fewer leave out noise, and often cluster better.

    Returns
    -------
    float

    See Also
    --------
    diss_AR_LPC_CEPS : The cepstra of fitted autoregressions.

    References
    ----------
    Euán, Ombao and Ortega (2018). The hierarchical spectral merger algorithm: A new time series
    clustering procedure. *Journal of Classification* 35.

    Examples
    --------
    Doubling a series adds :math:`\log 4` to :math:`\theta_0`.

    >>> round(diss_CEP([1, 4, 2, 9, 5], [2, 8, 4, 18, 10]), 3)
    1.922
    """
    return pair_value(Cepstral(lags=lags), x, y)
