"""The thesis's names for measures in the frequency domain."""

from numpy.typing import ArrayLike

from pytsclust.engine._pair import pair_function
from pytsclust.measures.spectral._int_per import diss_INT_PER
from pytsclust.measures.spectral._per import diss_PER
from pytsclust.measures.spectral._spec_glk import diss_SPEC_GLK
from pytsclust.measures.spectral._spec_isd import diss_SPEC_ISD
from pytsclust.measures.spectral._spec_llr import diss_SPEC_LLR


@pair_function
def distance_P(x: ArrayLike, y: ArrayLike) -> float:
    r"""Compare periodograms (thesis: ``distance.P``).

    .. math:: d = \frac{1}{n} \sqrt{\sum_{j=1}^n (I_{x,j} - I_{y,j})^2}

    This is `diss_PER`.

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
    >>> round(distance_P([1, 3, 2, 5, 4, 7], [2, 1, 4, 1, 6, 2]), 4)
    3.6711
    """
    return diss_PER(x, y)


@pair_function
def distance_NP(x: ArrayLike, y: ArrayLike) -> float:
    r"""Compare normalised periodograms (thesis: ``distance.NP``).

    .. math:: d = \frac{1}{n} \sqrt{\sum_{j=1}^n (I_{x,j} / s_x^2 - I_{y,j} / s_y^2)^2}

    This is `diss_PER` with ``normalize=True``.

    Parameters
    ----------
    x, y : array_like
        Two series of one length, neither constant.

    Returns
    -------
    float

    References
    ----------
    Montero (2013). *A Package for Stationary Time Series Clustering*. Master's thesis.

    Examples
    --------
    >>> round(distance_NP([1, 3, 2, 5, 4, 7], [2, 1, 4, 1, 6, 2]), 4)
    1.0174
    """
    return diss_PER(x, y, normalize=True)


@pair_function
def distance_LNP(x: ArrayLike, y: ArrayLike) -> float:
    r"""Compare the logarithms of normalised periodograms (thesis: ``distance.LNP``).

    .. math:: d = \frac{1}{n} \sqrt{\sum_{j=1}^n \log^2 \frac{I_{x,j} / s_x^2}{I_{y,j} / s_y^2}}

    This is `diss_PER` with ``logarithm=True`` and ``normalize=True``.

    Parameters
    ----------
    x, y : array_like
        Two series of one length, neither a straight line.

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
    >>> round(distance_LNP(noise, noise.cumsum()), 2)
    0.41
    """
    return diss_PER(x, y, logarithm=True, normalize=True)


@pair_function
def distance_INTEGP(x: ArrayLike, y: ArrayLike) -> float:
    r"""Compare cumulated periodograms (thesis: ``distance.INTEGP``).

    .. math:: d = \sum_j \lvert F_{x,j} - F_{y,j} \rvert, \qquad
              F_j = \sum_{i \le j} I_i \Big/ \sum_i I_i

    This is `diss_INT_PER`.

    Parameters
    ----------
    x, y : array_like
        Two series of one length, neither a straight line.

    Returns
    -------
    float

    References
    ----------
    Montero (2013). *A Package for Stationary Time Series Clustering*. Master's thesis.

    Examples
    --------
    >>> round(distance_INTEGP([1, 3, 2, 5, 4, 7], [2, 1, 4, 1, 6, 2]), 4)
    0.0445
    """
    return diss_INT_PER(x, y)


@pair_function
def distance_W_LK(x: ArrayLike, y: ArrayLike, *, corrected: bool = False) -> float:
    r"""Compare spectra smoothed by local likelihood (thesis: ``distance.W.LK``).

    .. math:: d = \int W(f_x / f_y) + W(f_y / f_x) \, d\lambda, \qquad
              W(r) = \log \frac{r + 1}{2 \sqrt{r}}

    This is `diss_SPEC_LLR` with ``method="LK"``.

    Parameters
    ----------
    x, y : array_like
        Two series of one length, neither a straight line.
    corrected : bool, default False
        For fewer than 50 values TSclust leaves out the highest frequencies. True keeps them.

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
    >>> round(distance_W_LK(noise, noise.cumsum()), 2)
    0.17
    """
    return diss_SPEC_LLR(x, y, method="LK", corrected=corrected)


@pair_function
def distance_W_LS(x: ArrayLike, y: ArrayLike) -> float:
    r"""Compare spectra whose logarithms are smoothed by least squares (thesis: ``distance.W.LS``).

    .. math:: d = \int W(f_x / f_y) + W(f_y / f_x) \, d\lambda, \qquad
              W(r) = \log \frac{r + 1}{2 \sqrt{r}}

    This is `diss_SPEC_LLR` with ``method="LS"``.

    Parameters
    ----------
    x, y : array_like
        Two series of one length, neither a straight line.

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
    >>> round(distance_W_LS(noise, noise.cumsum()), 2)
    0.17
    """
    return diss_SPEC_LLR(x, y, method="LS")


@pair_function
def distance_GLK(x: ArrayLike, y: ArrayLike) -> float:
    r"""Compute a likelihood ratio statistic for equal log spectra (thesis: ``distance.GLK``).

    .. math:: d = \sum_k g(Z_k - \hat\mu_k) - \sum_k g(Z_k), \qquad g(z) = z - 2 \log(1 + e^z)

    This is `diss_SPEC_GLK`.

    Parameters
    ----------
    x, y : array_like
        Two series of one length, neither a straight line.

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
    >>> round(distance_GLK(noise, noise.cumsum()), 2)
    18.05
    """
    return diss_SPEC_GLK(x, y)


@pair_function
def distance_ISD(x: ArrayLike, y: ArrayLike, *, corrected: bool = False) -> float:
    r"""Integrate the squared difference between log spectra (thesis: ``distance.ISD``).

    .. math:: d = \int \left(\hat m_x(\lambda) - \hat m_y(\lambda)\right)^2 d\lambda

    This is `diss_SPEC_ISD`.

    Parameters
    ----------
    x, y : array_like
        Two series of one length, neither a straight line.
    corrected : bool, default False
        For fewer than 50 values TSclust leaves out the highest frequencies. True keeps them.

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
    >>> round(distance_ISD(noise, noise.cumsum()), 2)
    0.76
    """
    return diss_SPEC_ISD(x, y, corrected=corrected)
