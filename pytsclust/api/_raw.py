"""Pair functions that compare the values at equal times."""

from numpy.typing import ArrayLike

from pytsclust.engine._pair import pair_value
from pytsclust.measures._raw import ComplexityInvariant, Correlation, Euclidean


def diss_EUCL(x: ArrayLike, y: ArrayLike) -> float:
    r"""Compute the Euclidean distance between two series (R: ``diss.EUCL``).

    .. math:: d = \sqrt{\sum_t (x_t - y_t)^2}

    Parameters
    ----------
    x, y : array_like
        Two series of one length.

    Returns
    -------
    float

    References
    ----------
    Montero and Vilar (2014). TSclust: An R package for time series clustering.
    *Journal of Statistical Software* 62(1).

    Examples
    --------
    >>> diss_EUCL([1, 2, 3], [1, 5, 7])
    5.0
    """
    return pair_value(Euclidean(), x, y)


def diss_COR(x: ArrayLike, y: ArrayLike, beta: float | None = None) -> float:
    r"""Compute a dissimilarity from Pearson's correlation :math:`r` (R: ``diss.COR``).

    .. math:: d = \sqrt{2(1 - r)} \quad\text{or}\quad
              d = \sqrt{\left(\frac{1 - r}{1 + r}\right)^\beta}

    Parameters
    ----------
    x, y : array_like
        Two series of one length, neither constant.
    beta : float, optional
        At least 0. Selects the second form, and sets how fast it falls as :math:`r` rises.

    Returns
    -------
    float

    References
    ----------
    Golay et al. (1998). A new correlation-based fuzzy logic clustering algorithm for fMRI.
    *Magnetic Resonance in Medicine* 40(2).

    Examples
    --------
    >>> round(diss_COR([1, 2, 3], [6, 4, 2]), 6)
    2.0
    """
    return pair_value(Correlation(beta), x, y)


def diss_CID(x: ArrayLike, y: ArrayLike) -> float:
    r"""Compute the complexity-invariant distance (R: ``diss.CID``).

    .. math:: d = \lVert x - y \rVert \, \frac{\max(c_x, c_y)}{\min(c_x, c_y)}, \qquad
              c_x = \sqrt{\sum_t (x_{t+1} - x_t)^2}

    Parameters
    ----------
    x, y : array_like
        Two series of one length, neither constant.

    Returns
    -------
    float

    References
    ----------
    Batista, Wang and Keogh (2011). A complexity-invariant distance measure for time series.
    *SIAM International Conference on Data Mining*.

    Examples
    --------
    >>> diss_CID([0, 1], [0, 3])
    6.0
    """
    return pair_value(ComplexityInvariant(), x, y)
