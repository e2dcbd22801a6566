"""Pair functions that compare autocorrelations."""

from typing import Any

from numpy.typing import ArrayLike

from pytsclust.engine._pair import pair_value
from pytsclust.measures._autocorrelation import Autocorrelation, PartialAutocorrelation


def diss_ACF(
    x: ArrayLike, y: ArrayLike, p: float | None = None, omega: Any = None, lag_max: int = 50
) -> float:
    r"""Compute the distance between two autocorrelation functions (R: ``diss.ACF``).

    .. math:: d = \sqrt{(\rho_x - \rho_y)' \, \Omega \, (\rho_x - \rho_y)}

    Parameters
    ----------
    x, y : array_like
        Two series, neither constant. Their lengths may differ if both exceed `lag_max`.
    p : float, optional
        From 0 to 1. Makes :math:`\Omega` diagonal, with :math:`p(1-p)^i` at lag :math:`i`.
    omega : array_like, optional
        :math:`\Omega` itself, positive semi-definite. It overrides `p`. Default: the identity.
    lag_max : int, default 50
        Lags 1 to ``min(lag_max, len(x) - 1)`` are compared.

    Returns
    -------
    float

    References
    ----------
    Galeano and Peña (2000). Multivariate analysis in vector time series. *Resenhas* 4(4).

    Examples
    --------
    >>> round(diss_ACF([1, 2, 3, 4], [1, -1, 1, -1], lag_max=1), 6)
    1.0
    """
    return pair_value(Autocorrelation(p, omega, lag_max), x, y)


def diss_PACF(
    x: ArrayLike, y: ArrayLike, p: float | None = None, omega: Any = None, lag_max: int = 50
) -> float:
    r"""Compute the distance between two partial autocorrelation functions (R: ``diss.PACF``).

    .. math:: d = \sqrt{(\phi_x - \phi_y)' \, \Omega \, (\phi_x - \phi_y)}

    Parameters
    ----------
    x, y : array_like
        Two series, neither constant. Their lengths may differ if both exceed `lag_max`.
    p : float, optional
        From 0 to 1. Makes :math:`\Omega` diagonal, with :math:`p(1-p)^i` at lag :math:`i`.
    omega : array_like, optional
        :math:`\Omega` itself, positive semi-definite. It overrides `p`. Default: the identity.
    lag_max : int, default 50
        Lags 1 to ``min(lag_max, len(x) - 1)`` are compared.

    Returns
    -------
    float

    References
    ----------
    Montero and Vilar (2014). TSclust: An R package for time series clustering.
    *Journal of Statistical Software* 62(1).

    Examples
    --------
    >>> round(diss_PACF([1, 2, 3, 4], [1, -1, 1, -1], lag_max=1), 6)
    1.0
    """
    return pair_value(PartialAutocorrelation(p, omega, lag_max), x, y)
