"""The thesis's names for measures in the time domain."""

from numpy.typing import ArrayLike

from pytsclust.engine._pair import pair_function
from pytsclust.measures.correlation._acf import diss_ACF
from pytsclust.measures.correlation._pacf import diss_PACF
from pytsclust.measures.elastic._cort import diss_CORT
from pytsclust.measures.lockstep._eucl import diss_EUCL
from pytsclust.measures.model._ar_lpc_ceps import diss_AR_LPC_CEPS


@pair_function
def distance_EUCL(x: ArrayLike, y: ArrayLike) -> float:
    r"""Compute the Euclidean distance (thesis: ``distance.EUCL``).

    .. math:: d = \sqrt{\sum_t (x_t - y_t)^2}

    This is `diss_EUCL`.

    Parameters
    ----------
    x, y : array_like
        Two series of one length.

    Returns
    -------
    float

    References
    ----------
    Montero (2013). *A Package for Stationary Time Series Clustering*. Master's thesis.

    Examples
    --------
    >>> round(distance_EUCL([1, 3, 2, 5, 4, 7], [2, 1, 4, 1, 6, 2]), 4)
    7.3485
    """
    return diss_EUCL(x, y)


@pair_function
def distance_ACFU(x: ArrayLike, y: ArrayLike) -> float:
    r"""Compare autocorrelations, with uniform weights (thesis: ``distance.ACFU``).

    .. math:: d = \sqrt{\sum_{i=1}^{50} (\rho_{x,i} - \rho_{y,i})^2}

    This is `diss_ACF`.

    Parameters
    ----------
    x, y : array_like
        Two series, neither constant; of one length, or both longer than 50.

    Returns
    -------
    float

    References
    ----------
    Montero (2013). *A Package for Stationary Time Series Clustering*. Master's thesis.

    Examples
    --------
    >>> round(distance_ACFU([1, 3, 2, 5, 4, 7], [2, 1, 4, 1, 6, 2]), 4)
    0.7985
    """
    return diss_ACF(x, y)


@pair_function
def distance_ACFG(x: ArrayLike, y: ArrayLike, p: float = 0.05) -> float:
    r"""Compare autocorrelations, with geometric weights (thesis: ``distance.ACFG``).

    .. math:: d = \sqrt{\sum_{i=1}^{50} p (1 - p)^i (\rho_{x,i} - \rho_{y,i})^2}

    This is `diss_ACF` with `p`.

    Parameters
    ----------
    x, y : array_like
        Two series, neither constant; of one length, or both longer than 50.
    p : float, default 0.05
        How fast the weights fall with the lag; between 0 and 1.

    Returns
    -------
    float

    References
    ----------
    Montero (2013). *A Package for Stationary Time Series Clustering*. Master's thesis.

    Examples
    --------
    >>> round(distance_ACFG([1, 3, 2, 5, 4, 7], [2, 1, 4, 1, 6, 2]), 4)
    0.1695
    """
    return diss_ACF(x, y, p)


@pair_function
def distance_PACFU(x: ArrayLike, y: ArrayLike) -> float:
    r"""Compare partial autocorrelations, with uniform weights (thesis: ``distance.PACFU``).

    .. math:: d = \sqrt{\sum_{i=1}^{50} (\phi_{x,i} - \phi_{y,i})^2}

    This is `diss_PACF`.

    Parameters
    ----------
    x, y : array_like
        Two series, neither constant; of one length, or both longer than 50.

    Returns
    -------
    float

    References
    ----------
    Montero (2013). *A Package for Stationary Time Series Clustering*. Master's thesis.

    Examples
    --------
    >>> round(distance_PACFU([1, 3, 2, 5, 4, 7], [2, 1, 4, 1, 6, 2]), 4)
    0.8847
    """
    return diss_PACF(x, y)


@pair_function
def distance_PACFG(x: ArrayLike, y: ArrayLike, p: float = 0.05) -> float:
    r"""Compare partial autocorrelations, with geometric weights (thesis: ``distance.PACFG``).

    .. math:: d = \sqrt{\sum_{i=1}^{50} p (1 - p)^i (\phi_{x,i} - \phi_{y,i})^2}

    This is `diss_PACF` with `p`.

    Parameters
    ----------
    x, y : array_like
        Two series, neither constant; of one length, or both longer than 50.
    p : float, default 0.05
        How fast the weights fall with the lag; between 0 and 1.

    Returns
    -------
    float

    References
    ----------
    Montero (2013). *A Package for Stationary Time Series Clustering*. Master's thesis.

    Examples
    --------
    >>> round(distance_PACFG([1, 3, 2, 5, 4, 7], [2, 1, 4, 1, 6, 2]), 4)
    0.1886
    """
    return diss_PACF(x, y, p)


@pair_function
def distance_CEPST(x: ArrayLike, y: ArrayLike, k: int = 50, *, corrected: bool = False) -> float:
    r"""Compare the cepstra of fitted autoregressions (thesis: ``distance.CEPST``).

    .. math:: d = \sqrt{\sum_{n=1}^k (c_{x,n} - c_{y,n})^2}

    This is `diss_AR_LPC_CEPS`.

    Parameters
    ----------
    x, y : array_like
        Two series, neither constant.
    k : int, default 50
        The number of cepstral coefficients.
    corrected : bool, default False
        Use exactly `k` coefficients. TSclust uses more where an order is above ``k / 2``.

    Returns
    -------
    float

    References
    ----------
    Montero (2013). *A Package for Stationary Time Series Clustering*. Master's thesis.

    Examples
    --------
    >>> import numpy as np
    >>> noise = np.random.default_rng(1).normal(size=100)
    >>> round(distance_CEPST(noise, noise.cumsum()), 2)
    1.23
    """
    return diss_AR_LPC_CEPS(x, y, k, corrected=corrected)


@pair_function
def distance_CHOUAK_DTW(x: ArrayLike, y: ArrayLike, k: float = 1) -> float:
    r"""Weigh the DTW distance by temporal correlation (thesis: ``distance.CHOUAK.DTW``).

    .. math:: d = \frac{2}{1 + e^{k c}} \, d_\text{DTW}(x, y)

    This is `diss_CORT` with ``deltamethod="DTW"``.

    Parameters
    ----------
    x, y : array_like
        Two series of one length, neither constant.
    k : float, default 1
        At least 0. How much the correlation :math:`c` of the first differences counts.

    Returns
    -------
    float

    References
    ----------
    Montero (2013). *A Package for Stationary Time Series Clustering*. Master's thesis.

    Examples
    --------
    >>> round(distance_CHOUAK_DTW([1, 3, 2, 5, 4, 7], [2, 1, 4, 1, 6, 2]), 4)
    20.8075
    """
    return diss_CORT(x, y, k, "DTW")


@pair_function
def distance_CHOUAK_FRECH(x: ArrayLike, y: ArrayLike, k: float = 1) -> float:
    r"""Weigh the Fréchet distance by temporal correlation (thesis: ``distance.CHOUAK.FRECH``).

    .. math:: d = \frac{2}{1 + e^{k c}} \, d_\text{Fréchet}(x, y)

    This is `diss_CORT` with ``deltamethod="Frechet"``.

    Parameters
    ----------
    x, y : array_like
        Two series of one length, neither constant.
    k : float, default 1
        At least 0. How much the correlation :math:`c` of the first differences counts.

    Returns
    -------
    float

    References
    ----------
    Montero (2013). *A Package for Stationary Time Series Clustering*. Master's thesis.

    Examples
    --------
    >>> round(distance_CHOUAK_FRECH([1, 3, 2, 5, 4, 7], [2, 1, 4, 1, 6, 2]), 4)
    6.9358
    """
    return diss_CORT(x, y, k, "Frechet")
