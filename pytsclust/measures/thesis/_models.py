"""The model-based distances of Montero's thesis, under its names."""

from numpy.typing import ArrayLike

from pytsclust.core._seed import Seed
from pytsclust.engine._pair import pair_function, pair_value
from pytsclust.measures.forecast._pred import RefittedForecast
from pytsclust.measures.model._ar_mah import ExtendedMaharajPValue, MaharajPValue
from pytsclust.measures.model._ar_pic import Piccolo


@pair_function
def distance_PIC(x: ArrayLike, y: ArrayLike) -> float:
    r"""Compute Piccolo's distance, as `diss_AR_PIC` does (R: ``distance.PIC``).

    .. math:: d = \sqrt{\sum_j (\phi_{x,j} - \phi_{y,j})^2}

    Parameters
    ----------
    x, y : array_like
        Two series, neither constant. Their lengths may differ.

    Returns
    -------
    float

    References
    ----------
    Montero (2013). *A Package for Stationary Time Series Clustering*. Master's thesis.

    Examples
    --------
    >>> round(distance_PIC([1, 2, 3, 4], [1, -1, 1, -1]), 6)
    1.0
    """
    return pair_value(Piccolo(), x, y)


@pair_function
def distance_MAH(x: ArrayLike, y: ArrayLike, *, corrected: bool = False) -> float:
    r"""Compute the p-value of Maharaj's test for independent series (R: ``distance.MAH``).

    .. math:: p = P(\chi^2_k > D)

    :math:`D` is the statistic of `diss_AR_MAH`. The value is large for series that are alike, so
    cluster it with `maharaj_clust`.

    Parameters
    ----------
    x, y : array_like
        Two series, neither constant. Their lengths may differ.
    corrected : bool, default False
        Use the Wald statistic. Without it the p-value is far too large, and a
        `TSclustFlawWarning` says so.

    Returns
    -------
    float

    References
    ----------
    Montero (2013). *A Package for Stationary Time Series Clustering*. Master's thesis.

    Examples
    --------
    >>> from pytsclust import arima_sim
    >>> x, y = arima_sim({"ar": 0.6}, 200, seed=1), arima_sim({"ar": 0.3}, 200, seed=2)
    >>> round(distance_MAH(x, y, corrected=True), 4)
    0.0003
    """
    return pair_value(MaharajPValue(corrected=corrected), x, y)


@pair_function
def distance_MAHEXT(x: ArrayLike, y: ArrayLike, k: int, *, corrected: bool = False) -> float:
    r"""Compute the p-value of Maharaj's test for dependent series (R: ``distance.MAHEXT``).

    .. math:: p = P(\chi^2_k > D)

    :math:`D` is the statistic of `diss_AR_MAH` with ``dependence=True``, at order `k`. The value
    is large for series that are alike, so cluster it with `maharaj_clust`.

    Parameters
    ----------
    x, y : array_like
        Two series of one length, which exceeds ``2 * k``; neither constant.
    k : int
        The order of the autoregressions. It is lowered while they are singular.
    corrected : bool, default False
        Use the Wald statistic. Without it the p-value is far too large, and a
        `TSclustFlawWarning` says so.

    Returns
    -------
    float

    References
    ----------
    Montero (2013). *A Package for Stationary Time Series Clustering*. Master's thesis.

    Examples
    --------
    >>> from pytsclust import arima_sim
    >>> x, y = arima_sim({"ar": 0.6}, 200, seed=1), arima_sim({"ar": 0.3}, 200, seed=2)
    >>> round(distance_MAHEXT(x, y, 2, corrected=True), 4)
    0.0019
    """
    return pair_value(ExtendedMaharajPValue(k, corrected=corrected), x, y)


@pair_function
def distance_PRED(
    x: ArrayLike, y: ArrayLike, k: int = 5, *, B: int = 500, seed: Seed = None
) -> float:
    r"""Compute the area between two series' forecast densities (R: ``distance.PRED``).

    .. math:: d = \int \lvert f_{x, T+k}(u) - f_{y, T+k}(u) \rvert \, du

    This is the full autoregressive bootstrap. A kernel regression of each value on the one before,
    with a bandwidth from the data, simulates `B` new series. Each of those gets a regression of
    twice that bandwidth, which continues the real series for `k` steps. Unlike in `diss_PRED`,
    the densities thus include the uncertainty of the regression.

    Parameters
    ----------
    x, y : array_like
        Two stationary series, neither constant. Their lengths may differ.
    k : int, default 5
        The horizon: how many steps ahead to forecast.
    B : int, default 500
        The number of bootstrap series.
    seed : int or numpy.random.Generator, optional
        Draw as after ``set_seed(seed)``, but leave that stream alone.

    Returns
    -------
    float

    References
    ----------
    Montero (2013). *A Package for Stationary Time Series Clustering*. Master's thesis.

    Examples
    --------
    >>> from pytsclust import arima_sim
    >>> x, y = arima_sim({"ar": 0.8}, 200, seed=1), arima_sim({"ar": 0.3}, 200, seed=2)
    >>> 0.1 < distance_PRED(x, y, seed=1) < 0.8
    True
    """
    return pair_value(RefittedForecast(k, B=B, seed=seed), x, y)
