"""Pair functions on the plain periodogram."""

from typing import Literal, TypeAlias

from numpy.typing import ArrayLike

from pytsclust.engine._pair import pair_value
from pytsclust.measures._kullback_leibler import KullbackLeibler
from pytsclust.measures._raw_periodogram import LikelihoodRatio, RawPeriodogram

Band: TypeAlias = Literal["all", "low", "high"]


def diss_RAW_PER(
    x: ArrayLike,
    y: ArrayLike,
    logarithm: bool = False,
    normalize: bool = False,
    band: Band = "all",
) -> float:
    r"""Compare the untapered periodograms (METHOD ``RAW.PER``; not in R).

    .. math:: d = \sqrt{\sum_j \left(P_x(j) - P_y(j)\right)^2}, \qquad
              P_x(j) = \frac{1}{T} \Bigl| \sum_t x_t e^{-2 \pi i t j / T} \Bigr|^2

    Unlike `diss_PER`, this keeps the trend, and does not taper, pad, divide by the number of
    ordinates or scale by a ``ts`` frequency. With both flags it is the paper's LNP.

    Parameters
    ----------
    x, y : array_like
        Two series of one length :math:`T`.
    logarithm : bool, default False
        Compare logarithms, after any normalising. No ordinate may then be 0.
    normalize : bool, default False
        Divide each periodogram by its series' variance (with :math:`T`).
    band : {"all", "low", "high"}, default "all"
        :math:`j` runs from 1 to :math:`T/2`, from 1 to :math:`\sqrt T`, or over the rest.

    Returns
    -------
    float

    References
    ----------
    Caiado, Crato and Peña (2006). A periodogram-based metric for time series classification.
    *Computational Statistics & Data Analysis* 50(10).

    Examples
    --------
    >>> diss_RAW_PER([1, -1, 1, -1], [0, 0, 0, 0])
    4.0
    """
    return pair_value(RawPeriodogram(logarithm, normalize, band), x, y)


def diss_KL(
    x: ArrayLike,
    y: ArrayLike,
    band: Band = "all",
    domain: Literal["frequency", "time"] = "frequency",
    symmetric: bool = False,
    *,
    lag_max: int | None = None,
) -> float:
    r"""Compute the Kullback-Leibler information of `x` against `y` (METHOD ``KL``; not in R).

    .. math:: d = \sum_j \left( \frac{N_x(j)}{N_y(j)} - \log \frac{N_x(j)}{N_y(j)} - 1 \right)
              \quad\text{or}\quad
              d = \operatorname{tr}\left(R_x R_y^{-1}\right) - \log \frac{|R_x|}{|R_y|} - L

    :math:`N` is the normalised periodogram of `diss_RAW_PER`, and :math:`R` the autocorrelation
    matrix of :math:`L` successive values.

    .. warning:: Swapping `x` and `y` changes the value. `diss` takes the earlier series of each
       pair as `x`, so **its result, and any clustering of it, depends on the order of the
       series**, unless ``symmetric=True``.

    Parameters
    ----------
    x, y : array_like
        Two series, of one length in the frequency domain.
    band : {"all", "low", "high"}, default "all"
        The frequencies, as in `diss_RAW_PER`.
    domain : {"frequency", "time"}, default "frequency"
        Selects the first form or the second.
    symmetric : bool, default False
        Return :math:`d(x, y) + d(y, x)`.
    lag_max : int, optional
        :math:`L - 1`, for the time domain only. By default 10, or the length less 1.

    Returns
    -------
    float

    References
    ----------
    Caiado, Crato and Peña (2006). A periodogram-based metric for time series classification.
    *Computational Statistics & Data Analysis* 50(10).

    Examples
    --------
    >>> smooth, rough = [1, 2, 4, 5, 7, 8, 9], [3, 9, 1, 7, 2, 8, 4]
    >>> diss_KL(smooth, rough) == diss_KL(rough, smooth)
    False
    >>> diss_KL(smooth, rough, symmetric=True) == diss_KL(rough, smooth, symmetric=True)
    True
    """
    return pair_value(KullbackLeibler(band, domain, symmetric, lag_max=lag_max), x, y)


def diss_LR(x: ArrayLike, y: ArrayLike, band: Band = "all") -> float:
    r"""Compute the likelihood-ratio statistic for equal spectra (METHOD ``LR``; not in R).

    .. math:: d = -\log L = \sum_j \log \frac{(N_x(j) + N_y(j)) / 2}{\sqrt{N_x(j)\, N_y(j)}}

    :math:`N` is the normalised periodogram of `diss_RAW_PER`. The paper's :math:`\log L` is never
    positive; the sign is changed to make it a dissimilarity.

    Parameters
    ----------
    x, y : array_like
        Two series of one length.
    band : {"all", "low", "high"}, default "all"
        The frequencies, as in `diss_RAW_PER`.

    Returns
    -------
    float

    References
    ----------
    Caiado, Crato and Peña (2006). A periodogram-based metric for time series classification.
    *Computational Statistics & Data Analysis* 50(10).

    Examples
    --------
    Level, scale and the direction of time do not enter:

    >>> round(diss_LR([1, 2, 4, 3, 9], [95, 35, 45, 25, 15]), 12)
    0.0
    """
    return pair_value(LikelihoodRatio(band), x, y)
