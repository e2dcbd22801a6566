"""The pair function of the Minkowski distance."""

from numpy.typing import ArrayLike

from pytsclust.engine._pair import pair_value
from pytsclust.measures._minkowski import Minkowski


def diss_MINKOWSKI(x: ArrayLike, y: ArrayLike, q: float = 2) -> float:
    r"""Compute the Minkowski distance between two series (not in TSclust).

    .. math:: d = \left(\sum_t \lvert x_t - y_t \rvert^q\right)^{1/q}

    Parameters
    ----------
    x, y : array_like
        Two series of one length.
    q : float, default 2
        The order, at least 1: 1 is the Manhattan distance, 2 the Euclidean, and ``math.inf`` the
        largest gap.

    Returns
    -------
    float

    References
    ----------
    Montero (2013). *A Package for Stationary Time Series Clustering*. Master's thesis, section 2.2.

    Examples
    --------
    >>> diss_MINKOWSKI([1, 2, 3], [1, 5, 7], q=1)
    7.0
    """
    return pair_value(Minkowski(q), x, y)
