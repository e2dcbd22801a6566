"""The Kolmogorov-Smirnov measure of lagged pairs."""

from typing import Any

from numpy.typing import ArrayLike

from pytsclust.engine._pair import pair_value
from pytsclust.measures._lagged_pairs import KolmogorovSmirnov2D


def diss_KS2D(
    x: ArrayLike, y: ArrayLike, K: int = 1, weights: ArrayLike | None = None, normalize: bool = True
) -> float:
    r"""Compare the joint distributions of lagged pairs (METHOD ``KS2D`` or ``2DKS``; not in R).

    .. math:: d = \sum_{h=1}^{K} w_h \max_Q \left| \hat p_{x,h}(Q) - \hat p_{y,h}(Q) \right|

    Here :math:`\hat p_{x,h}(Q)` is the share of the points :math:`(x_t, x_{t+h})` that lie in
    :math:`Q`, and :math:`Q` runs over the four quadrants around every point of either series.
    The quadrants are open: a point on a dividing line lies in none. The value is exact with
    ties, and takes :math:`O(K\, T \log T)` time.

    Parameters
    ----------
    x, y : array_like
        Two series of more than `K` values. Their lengths may differ.
    K : int, default 1
        The last lag. `choose_lags` picks it for series whose groups are known.
    weights : array_like, optional
        :math:`w_1, \dots, w_K`, none negative. By default each is 1.
    normalize : bool, default True
        Subtract each series' mean and divide by its standard deviation (with :math:`T - 1`).

    Returns
    -------
    float
        From 0 to the sum of the weights.

    References
    ----------
    Zhang and Chen (2018). Nonlinear time series clustering based on Kolmogorov-Smirnov 2D
    statistic. *Journal of Classification* 35.

    Examples
    --------
    The same values in another order, and then in another unit:

    >>> diss_KS2D([1, 2, 3, 4, 5], [1, 5, 2, 4, 3])
    0.5
    >>> diss_KS2D([1, 2, 3, 4, 5], [0.1, 0.2, 0.3, 0.4, 0.5])
    0.0
    """
    unchecked_weights: Any = weights
    return pair_value(KolmogorovSmirnov2D(K, unchecked_weights, normalize), x, y)
