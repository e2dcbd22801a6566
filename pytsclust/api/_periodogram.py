"""Pair functions that compare R's periodograms."""

from numpy.typing import ArrayLike

from pytsclust.engine._pair import pair_value
from pytsclust.measures._periodogram import IntegratedPeriodogram, Periodogram


def diss_PER(x: ArrayLike, y: ArrayLike, logarithm: bool = False, normalize: bool = False) -> float:
    r"""Compute the distance between two periodograms (R: ``diss.PER``).

    .. math:: d = \frac{1}{n} \sqrt{\sum_{j=1}^{n} (I_x(\lambda_j) - I_y(\lambda_j))^2}

    The periodogram is that of R's ``spec.pgram``: detrended, tapered and padded.

    Parameters
    ----------
    x, y : array_like
        Two series of one length. The frequency of a `ts` divides its periodogram.
    logarithm : bool, default False
        Compare the logarithms of the periodograms.
    normalize : bool, default False
        Divide each periodogram by its series' variance, before any logarithm.

    Returns
    -------
    float

    References
    ----------
    Caiado, Crato and Peña (2006). A periodogram-based metric for time series classification.
    *Computational Statistics & Data Analysis* 50(10).

    Examples
    --------
    >>> x, y = [1, 5, 2, 6, 1, 4], [10, 50, 20, 60, 10, 40]
    >>> round(diss_PER(x, y, normalize=True), 6)
    0.0
    """
    return pair_value(Periodogram(logarithm, normalize), x, y)


def diss_INT_PER(x: ArrayLike, y: ArrayLike, normalize: bool = True) -> float:
    r"""Compute the area between two cumulated periodograms (R: ``diss.INT.PER``).

    .. math:: d = \sum_j |F_x(\lambda_j) - F_y(\lambda_j)|, \qquad
              F(\lambda_j) = \sum_{i \le j} I(\lambda_i)

    Parameters
    ----------
    x, y : array_like
        Two series of one length.
    normalize : bool, default True
        Scale each :math:`F` to end at 1, so that only the shape of the spectrum counts.

    Returns
    -------
    float

    References
    ----------
    Casado de Lucas (2010). *Classification techniques for time series and functional data*.
    PhD thesis, Universidad Carlos III de Madrid.

    Examples
    --------
    >>> fast, slow = [1, -1] * 8, [1, 1, 1, 1, -1, -1, -1, -1] * 2
    >>> diss_INT_PER(fast, slow) > diss_INT_PER(slow, slow[2:] + slow[:2])
    True
    """
    return pair_value(IntegratedPeriodogram(normalize), x, y)
