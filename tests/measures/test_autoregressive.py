import numpy as np
import pytest
from numpy.testing import assert_allclose

from pytsclust import (
    TSclustFlawWarning,
    arima_sim,
    diss,
    diss_AR_LPC_CEPS,
    diss_AR_PIC,
    diss_ARIMA_PIC,
    distance_PIC,
    rnorm,
    ts,
)
from pytsclust.measures.model._arima_pic import candidates, pi_weights_by_criterion
from pytsclust.rstats._ar import ar
from pytsclust.rstats._arima import Order, Seasonal, arima
from pytsclust.rstats._arma import ar_product, arma_spectrum

X = 3 + arima_sim({"ar": [0.5, -0.2, 0, 0.3]}, 300, seed=1)
Y = arima_sim({"ar": 0.4}, 200, seed=2)
NOISE = rnorm(100, seed=2)
ONE = (1, 0, 0)


def cepstrum(ar_part, ma_part, count):
    """Take it by definition, from the logarithm of the spectrum."""
    spectrum = arma_spectrum(ar_part, np.array(ma_part), np.arange(4096) / 4096)
    return np.fft.ifft(np.log(spectrum)).real[1 : count + 1]


def automatic(x, most=None):
    [order], [coefficients], _ = ar(x[None], most, least_order=1)
    return coefficients[:order]


def test_piccolo_pads_the_shorter_model():
    long, short = automatic(X), automatic(Y)
    expected = np.linalg.norm(long - np.pad(short, (0, len(long) - len(short))))
    assert diss_AR_PIC(X, Y) == distance_PIC(X, Y) == pytest.approx(expected)


def test_orders_by_position_and_for_some_series_only():
    d = diss([X, Y, NOISE], "AR.PIC", [(2, 0, 1), None, np.array([1.0, 1, 0])])
    assert d[0, 1] == diss_AR_PIC(X, Y, (2, 0, 1))
    assert d[1, 2] == diss_AR_PIC(Y, NOISE, order_y=(1, 1, 0))


@pytest.mark.parametrize("method", ["AR.PIC", "AR.LPC.CEPS", "AR.MAH"])
def test_white_noise_needs_permission(method):
    with pytest.raises(ValueError, match=r"'flat' looks like white noise.*permissive=True"):
        diss({"x": X, "flat": NOISE}, method, permissive=False)


def test_cepstra_are_those_of_the_log_spectrum_and_need_no_warning():
    gap = cepstrum(automatic(X, 50), [], 50) - cepstrum(automatic(Y, 50), [], 50)
    assert diss_AR_LPC_CEPS(X, Y) == pytest.approx(np.linalg.norm(gap))
    assert diss_AR_LPC_CEPS(X, Y, 50, ONE, ONE) > 0  # 100 terms, but the later ones are nothing


def test_the_shorter_cepstrum_is_repeated_unless_corrected():
    long, short = (cepstrum(a, [], max(5, 2 * len(a))) for a in (automatic(X, 5), automatic(Y, 5)))
    with pytest.warns(TSclustFlawWarning, match="repeats the shorter") as caught:
        flawed = diss([X, Y, Y], "AR.LPC.CEPS", 5)[0, 1]
    assert len(caught) == 1
    assert flawed == pytest.approx(np.linalg.norm(long - np.resize(short, len(long))))
    right = diss_AR_LPC_CEPS(X, Y, 5, corrected=True)
    assert right == pytest.approx(np.linalg.norm(long[:5] - short[:5]))


def whole_model_distance(order, seasonal_order):
    cepstra = []
    for x in X, Y:
        fit = arima(x, Order(*order), Seasonal(Order(*seasonal_order), 4))
        cepstra.append(cepstrum(ar_product(fit.ar, fit.seasonal_ar, 4), fit.whole_ma, 50))
    return np.linalg.norm(cepstra[0] - cepstra[1])


@pytest.mark.parametrize("seasonal_order", [(0, 0, 1), (1, 0, 0)])
def test_corrected_takes_the_whole_seasonal_model(seasonal_order):
    part = {"order": seasonal_order}
    arguments = ts(X, frequency=4), Y, 50, ONE, ONE, part, {**part, "period": 4}
    expected = whole_model_distance(ONE, seasonal_order)
    assert diss_AR_LPC_CEPS(*arguments, corrected=True) == pytest.approx(expected)
    with pytest.warns(TSclustFlawWarning, match="seasonal MA"):
        assert diss_AR_LPC_CEPS(*arguments) != pytest.approx(expected, rel=0.01)


def test_seasonal_ar_with_differences_gets_the_right_value():
    part = {"order": ONE, "period": 4}
    found = diss_AR_LPC_CEPS(X, Y, 50, (1, 1, 0), (1, 1, 0), part, part)
    assert found == pytest.approx(whole_model_distance((1, 1, 0), ONE))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: diss_AR_PIC(X, Y, (0, 0, 1)), "order_x needs p >= 1"),
        (lambda: diss_AR_PIC(X, Y, None, (1, 0)), "order_y must be three"),
        (lambda: diss_AR_PIC(X, Y[:4], None, (3, 0, 1)), "series y: .* at least 6"),
        (lambda: diss_AR_PIC(np.arange(20), Y, (1, 2, 0)), "series x: Nothing varies"),
        (lambda: diss([X, Y, X], "AR.PIC", ONE), "Each entry of order"),
        (lambda: diss([X, Y, X], "AR.PIC", [ONE]), "each of the 3 series"),
        (lambda: diss_AR_LPC_CEPS(X, Y, seasonal_x={"order": ONE}), "no order"),
        (lambda: diss_AR_LPC_CEPS(X, Y, 9, ONE, ONE, ONE), "seasonal_x must be a dict"),
        (lambda: diss_AR_LPC_CEPS(X, Y, 9, ONE, ONE, {"order": ONE, "period": 900}), "at least"),
        (lambda: diss_ARIMA_PIC(X, Y, "HQ"), "criterion"),
    ],
)
def test_bad_options(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()


def test_pi_weights_are_those_of_the_process():
    x = arima_sim({"order": (0, 1, 1), "ma": -0.5}, 3000, seed=1)
    for weights in pi_weights_by_criterion(x, 5).values():
        assert_allclose(weights, 0.5 ** np.arange(1, 6), atol=0.06)


def test_candidates_reach_the_peak_and_never_lose_to_a_smaller_model():
    fits = {fit.order: fit.deviance for fit in candidates(X, Order(2, 0, 2))}
    for (p, _, q), deviance in fits.items():
        assert all(fits[order] >= deviance for order in fits if order.p <= p and order.q <= q)
    gain = 2 * (arima(X, Order(2, 0, 0)).loglik - arima(X, Order()).loglik)
    assert fits[Order()] - fits[Order(2, 0, 0)] == pytest.approx(gain, abs=0.01)


def test_an_exact_line_has_a_unit_root():
    weights = pi_weights_by_criterion(np.arange(30.0), 5, Order(2, 1, 0))["BIC"]
    assert weights.sum() == pytest.approx(1, abs=0.01)
