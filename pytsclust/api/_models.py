"""Pair functions that compare fitted autoregressive and ARIMA models."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from numpy.typing import ArrayLike

from pytsclust.engine._pair import pair_outputs, pair_value
from pytsclust.measures._arima_weights import ArimaPiccolo
from pytsclust.measures._autoregressive import Cepstral, Piccolo
from pytsclust.measures._maharaj import Maharaj, MaharajTest
from pytsclust.measures._model_fits import check_order, check_seasonal


def diss_AR_PIC(
    x: ArrayLike,
    y: ArrayLike,
    order_x: Sequence[int] | None = None,
    order_y: Sequence[int] | None = None,
    permissive: bool = True,
) -> float:
    r"""Compute Piccolo's distance between fitted autoregressions (R: ``diss.AR.PIC``).

    .. math:: d = \sqrt{\sum_j (\phi_{x,j} - \phi_{y,j})^2}

    The shorter list of coefficients is padded with zeros.

    Parameters
    ----------
    x, y : array_like
        Two series, neither constant. Their lengths may differ.
    order_x, order_y : (p, d, q), optional
        Fit this ARIMA model by maximum likelihood, and take its p >= 1 AR coefficients. By default
        the fit is by Yule-Walker, at the order that AIC chooses. Through `diss` the option is
        ``order``, with a row for each series.
    permissive : bool, default True
        Where AIC chooses order 0, fit order 1 rather than raise an error.

    Returns
    -------
    float

    See Also
    --------
    diss_ARIMA_PIC : The same distance with the MA part and the differences taken into account.

    References
    ----------
    Piccolo (1990). A distance measure for classifying ARIMA models.
    *Journal of Time Series Analysis* 11(2).

    Examples
    --------
    >>> from pytsclust import arima_sim
    >>> x, y = arima_sim({"ar": 0.8}, 200, seed=1), arima_sim({"ar": 0.3}, 200, seed=2)
    >>> round(diss_AR_PIC(x, y), 4)
    0.5357
    >>> round(diss_AR_PIC(x, y, order_x=(2, 0, 0), order_y=(1, 0, 1)), 3)
    0.486
    """
    return pair_value(Piccolo(_both(check_order, "order", order_x, order_y), permissive), x, y)


def diss_AR_LPC_CEPS(
    x: ArrayLike,
    y: ArrayLike,
    k: int = 50,
    order_x: Sequence[int] | None = None,
    order_y: Sequence[int] | None = None,
    seasonal_x: Mapping[str, Any] | None = None,
    seasonal_y: Mapping[str, Any] | None = None,
    permissive: bool = True,
    *,
    corrected: bool = False,
) -> float:
    r"""Compute the distance between the cepstra of fitted models (R: ``diss.AR.LPC.CEPS``).

    .. math:: d = \sqrt{\sum_n (c_{x,n} - c_{y,n})^2}, \qquad
              c_n = \phi_n + \sum_{m < n} \left(1 - \frac{m}{n}\right) \phi_m c_{n-m}

    Parameters
    ----------
    x, y : array_like
        Two series, neither constant. Their lengths may differ.
    k : int, default 50
        The number of cepstral terms, and the largest order that AIC may choose.
    order_x, order_y : (p, d, q), optional
        Fit this ARIMA model, with p >= 1, by maximum likelihood. The :math:`\phi` are then those
        of the AR(50) with the autocorrelations of its ARMA part. Through `diss` the option is
        ``order``, with a row for each series.
    seasonal_x, seasonal_y : dict, optional
        A seasonal part to go with the order, such as ``{"order": (1, 0, 0), "period": 12}``. The
        period defaults to the `ts` frequency. Through `diss` the option is ``seasonal``, a list.
    permissive : bool, default True
        Where AIC chooses order 0, fit order 1 rather than raise an error.
    corrected : bool, default False
        Compare exactly `k` terms, of the whole seasonal model.

    Returns
    -------
    float

    Warns
    -----
    TSclustFlawWarning
        Where `corrected` would change the value. TSclust may take more than `k` terms and repeat
        the shorter cepstrum, and it drops or misreads a seasonal MA part.

    References
    ----------
    Kalpakis, Gada and Puttagunta (2001). Distance measures for effective clustering of ARIMA
    time-series. *IEEE International Conference on Data Mining*.

    Examples
    --------
    >>> from pytsclust import arima_sim
    >>> x, y = arima_sim({"ar": 0.8}, 200, seed=1), arima_sim({"ar": 0.3}, 200, seed=2)
    >>> round(diss_AR_LPC_CEPS(x, y), 4)
    0.6359
    """
    orders = _both(check_order, "order", order_x, order_y)
    seasonals = _both(check_seasonal, "seasonal", seasonal_x, seasonal_y)
    return pair_value(Cepstral(k, orders, seasonals, permissive, corrected=corrected), x, y)


def diss_AR_MAH(
    x: ArrayLike,
    y: ArrayLike,
    dependence: bool = False,
    permissive: bool = True,
    *,
    corrected: bool = False,
) -> MaharajTest:
    r"""Test whether two series come from the same autoregression (R: ``diss.AR.MAH``).

    Let :math:`d` be the difference of the coefficients at the larger order :math:`k`,
    :math:`\sigma^2` an innovation variance and :math:`\Gamma` a :math:`k \times k` autocovariance
    matrix. TSclust's statistic for independent series, and the corrected one, are

    .. math:: \sqrt{T_x}\, d'(\sigma_x^2 \Gamma_x^{-1} + \sigma_y^2 \Gamma_y^{-1})^{-1} d
              \quad\text{and}\quad
              d'(\sigma_x^2 \Gamma_x^{-1} / T_x + \sigma_y^2 \Gamma_y^{-1} / T_y)^{-1} d.

    Dependent series are regressed on their own lags jointly, by generalised least squares with
    normal matrix :math:`M`. With :math:`R = [I, -I]` the two statistics are

    .. math:: d'(R M R')^{-1} d \quad\text{and}\quad d'(R M^{-1} R')^{-1} d.

    The p-value is the upper tail of :math:`\chi^2_k`.

    Parameters
    ----------
    x, y : array_like
        Two series, neither constant; of one length if `dependence` is set.
    dependence : bool, default False
        Allow for correlation between the two series' innovations.
    permissive : bool, default True
        Where order 0 is chosen, fit order 1 rather than raise an error.
    corrected : bool, default False
        Use the second, Wald, statistic. For dependent series this also centres them, weights by
        the residuals' covariance rather than the series', and chooses orders by BIC, not AIC.

    Returns
    -------
    MaharajTest
        With ``statistic`` and ``p_value``.

    Warns
    -----
    TSclustFlawWarning
        Unless `corrected` is set: TSclust's p-values are far too large.

    References
    ----------
    Maharaj (1996). A significance test for classifying ARMA models.
    *Journal of Statistical Computation and Simulation* 54(4).

    Maharaj (2000). Clusters of time series. *Journal of Classification* 17(2).

    Examples
    --------
    >>> from pytsclust import arima_sim
    >>> x, y = arima_sim({"ar": 0.6}, 200, seed=1), arima_sim({"ar": 0.3}, 200, seed=2)
    >>> test = diss_AR_MAH(x, y, corrected=True)
    >>> round(test.statistic, 2), round(test.p_value, 4)
    (13.44, 0.0002)
    """
    values, _ = pair_outputs(Maharaj(dependence, permissive, corrected=corrected), x, y)
    return MaharajTest(*values.tolist())


def diss_ARIMA_PIC(
    x: ArrayLike,
    y: ArrayLike,
    criterion: str = "BIC",
    lag_max: int = 50,
    max_p: int = 3,
    max_d: int = 1,
    max_q: int = 3,
) -> float:
    r"""Compute Piccolo's distance between automatically chosen ARIMA models (not in TSclust).

    .. math:: d = \sqrt{\sum_{j=1}^{L} (\pi_{x,j} - \pi_{y,j})^2}, \qquad
              1 - \sum_j \pi_j B^j = \frac{\phi(B) (1 - B)^d}{\theta(B)}

    Every order up to the given limits is fitted by exact maximum likelihood, with a mean if d is
    0. The likelihoods are conditional on the first `max_d` values, so they compare across d.

    Parameters
    ----------
    x, y : array_like
        Two series, neither constant. Their lengths may differ.
    criterion : {"BIC", "AIC", "AICc"}
        What chooses the model.
    lag_max : int, default 50
        The number of weights, :math:`L`.
    max_p, max_d, max_q : int, default 3, 1 and 3
        The largest orders to try; `max_d` is at most 2.

    Returns
    -------
    float

    References
    ----------
    Piccolo (1990). A distance measure for classifying ARIMA models.
    *Journal of Time Series Analysis* 11(2).

    Caiado, Crato and Peña (2006). A periodogram-based metric for time series classification.
    *Computational Statistics & Data Analysis* 50(10).

    Examples
    --------
    A random walk has the single weight 1, and white noise has none.

    >>> from pytsclust import rnorm
    >>> diss_ARIMA_PIC(rnorm(200, seed=1).cumsum(), rnorm(200, seed=2))
    1.0
    """
    return pair_value(ArimaPiccolo(criterion, lag_max, max_p, max_d, max_q), x, y)


def _both(check: Callable[[str, Any], Any], name: str, of_x: Any, of_y: Any) -> Any:
    """Join the options of x and y into the one that `diss` takes."""
    if of_x is None and of_y is None:
        return None
    return check(f"{name}_x", of_x), check(f"{name}_y", of_y)
