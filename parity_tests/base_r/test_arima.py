import numpy as np
import pytest
from numpy.testing import assert_allclose

from pytsclust import arima_sim
from pytsclust.measures.forecast._models import model_forecasts
from pytsclust.rstats._ar import ar
from pytsclust.rstats._arima import NO_SEASON, Order, Seasonal, arima
from pytsclust.rstats._arma import arma_autocovariances, psi_weights
from pytsclust.rstats._auto_arima import auto_arima
from pytsclust.rstats._random import stream


def series(seed, length=120, differences=0):
    x = 10 + 3 * arima_sim({"ar": [0.5, -0.2, 0, 0.3], "ma": 0.4}, length, seed=seed)
    for _ in range(differences):
        x = np.cumsum(x - 10)
    return x


@pytest.mark.parametrize("length", [5, 12, 100, 1000])
@pytest.mark.parametrize("seed", range(3))
def test_ar(r, seed, length):
    x = series(seed, length)
    expected = r("function(x) with(ar(x), c(order, var.pred, ar))", x)
    [order], [coefficients], [unexplained] = ar(x[None])
    variance = unexplained * x.var() * length / (length - order - 1)
    assert_allclose([order, variance, *coefficients[:order]], expected, rtol=1e-10)


def test_what_a_model_implies(r):
    phi, theta = np.array([0.9, -0.5, 0.2]), np.array([1.4, 0.3])
    covariances = arma_autocovariances(phi, theta, 20)
    expected = r("function(ar, ma) ARMAacf(ar, ma, 20)", phi, theta)
    assert_allclose(covariances / covariances[0], expected, atol=1e-14)
    expected = r("function(ar, ma) ARMAtoMA(ar, ma, 20)", phi, theta)
    assert_allclose(psi_weights(phi, theta, 20), expected, atol=1e-14)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("order", "seasonal"),
    [
        (Order(1, 0, 0), NO_SEASON),
        (Order(0, 0, 2), NO_SEASON),
        (Order(5, 0, 0), NO_SEASON),
        (Order(2, 0, 2), NO_SEASON),
        (Order(2, 1, 1), NO_SEASON),
        (Order(1, 2, 0), NO_SEASON),
        (Order(1, 0, 1), Seasonal(Order(1, 0, 0), 4)),
        (Order(2, 0, 0), Seasonal(Order(1, 0, 1), 4)),
        (Order(1, 1, 1), Seasonal(Order(0, 1, 1), 12)),
    ],
)
def test_arima(r, order, seasonal, seed):
    x = series(seed, differences=order.d)
    expected = r(
        """function(x, order, by_season, period) {
            fit <- arima(x, order, list(order = by_season, period = period))
            list(coef = fit$coef, loglik = fit$loglik, residuals = as.numeric(fit$residuals)) }""",
        x,
        order,
        *seasonal,
    )
    fit = arima(x, order, seasonal)
    # For differences R starts from a variance of 1e6, where ours is exactly diffuse.
    tolerance = 1e-3 if order.d else 1e-6
    assert_allclose(fit.coef, expected["coef"], atol=tolerance)
    assert_allclose(fit.loglik, expected["loglik"], rtol=tolerance / 10)
    assert_allclose(fit.residuals[-50:], expected["residuals"][-50:], atol=10 * tolerance)


def test_arima_goes_on_where_least_squares_are_not_stationary(r):
    x = 1.03 ** np.arange(60) + 0.05 * arima_sim({}, 60, seed=1)
    outcome = r("function(x) tryCatch(arima(x, c(1, 0, 0)), error = conditionMessage)", x)
    assert "non-stationary" in outcome[0]
    expected = r("function(x) arima(x, c(1, 0, 0), method = 'ML')$coef", x)
    assert_allclose(arima(x, Order(1, 0, 0)).coef, expected, rtol=1e-5)


@pytest.mark.parametrize(("seed", "differences", "period"), [(0, 0, 1), (1, 1, 1), (2, 0, 3)])
def test_automatic_choice_and_its_bootstrap(r, seed, differences, period):
    x = series(seed, 60, differences) + np.resize([0, 20, -9][:period], 60)
    expected = r(
        """function(x, period) {
            suppressMessages(library(forecast))
            fit <- auto.arima(ts(x, frequency = period), stepwise = FALSE, approximation = FALSE)
            set.seed(1)
            list(arma = fit$arma, ends = replicate(20, simulate(fit, 5, bootstrap = TRUE)[5])) }""",
        x,
        period,
    )
    fit = auto_arima(x, period)
    (p, d, q), (seasonal_p, seasonal_d, seasonal_q) = fit.order, fit.seasonal.order
    assert [p, q, seasonal_p, seasonal_q, period, d, seasonal_d] == list(expected["arma"])
    ends = model_forecasts("arima", x, period, stream(1).indices(60, 100).reshape(20, 5))
    # R's first residuals after differencing are a thousandth of the values, and ours are 0.
    assert_allclose(ends, expected["ends"], atol=np.abs(x).max() / 500)
