import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from statsmodels.tsa.arima_process import arma_acf

from pytsclust import diss, diss_ACFM, diss_IACF, features, simulate

lengths = st.integers(9, 60)


def correlogram(x):
    z = x - x.mean()
    return lambda lag: z[abs(lag) :] @ z[: max(len(z) - abs(lag), 0)] / (z @ z)


def pair(x_length, y_length):
    return simulate.arima(x_length, d=1, seed=2), simulate.arima(y_length, ma=-0.7, seed=1)


@given(lengths, lengths, st.integers(1, 8))
def test_iacf_matches_the_definition(x_length, y_length, lag_max):
    lags = range(1, lag_max + 1)

    def inverse(r):
        matrix = [[r(i - j) + r(i + j) for j in lags] for i in lags]
        return -np.linalg.solve(matrix, [r(i) for i in lags])

    x, y = pair(x_length, y_length)
    expected = np.linalg.norm(inverse(correlogram(x)) - inverse(correlogram(y)))
    assert diss_IACF(x, y, lag_max) == pytest.approx(expected, rel=1e-9)


def test_inverse_autocorrelations_are_those_of_the_dual_process():
    x = simulate.arima(200_000, ar=[0.6, -0.3], seed=1)
    dual = arma_acf([1], [1, -0.6, 0.3], lags=6)[1:]
    np.testing.assert_allclose(features([x], "IACF", 5).iloc[0], dual, atol=0.01)


@given(lengths, lengths, st.integers(1, 8))
def test_acfm_matches_the_definition(x_length, y_length, lag_max):
    lags = range(1, lag_max + 1)

    def bartlett(r):
        terms = np.array([[r(k + i) + r(k - i) - 2 * r(i) * r(k) for i in lags] for k in lags])
        return sum(np.outer(row, row) for row in terms)

    x, y = pair(x_length, y_length)
    rx, ry = correlogram(x), correlogram(y)
    gap = np.array([rx(i) - ry(i) for i in lags])
    expected = np.sqrt(gap @ np.linalg.solve(bartlett(rx) + bartlett(ry), gap))
    assert diss_ACFM(x, y, lag_max) == pytest.approx(expected, rel=1e-8)


def test_acfm_is_on_the_chi_square_scale():
    d = np.asarray(diss(simulate.arima(2000, ar=0.4, count=150, seed=1), "ACFM", 8))
    assert np.mean(2000 * d**2) == pytest.approx(8, rel=0.1)


@pytest.mark.parametrize(
    ("method", "options"), [("IACF", {}), ("ACFM", {}), ("KL", {"domain": "time"})]
)
def test_short_and_smooth_series(method, options):
    short = simulate.arima(6, count=2, seed=1)
    assert diss(short, method, **options)[0, 1] == diss(short, method, lag_max=5, **options)[0, 1]
    with pytest.raises(ValueError, match="Use lag_max=5"):
        diss([short[0], np.arange(30)], method, **options)
    time = np.linspace(-10, 10, 2000)
    wavelets = {name: time * np.exp(-rate * time**2) for name, rate in [("a", 1), ("b", 2)]}
    with pytest.raises(ValueError, match=r"'a'.*singular.*smaller lag_max"):
        diss(wavelets, method, **options)


def test_iacf_takes_the_weights_of_acf():
    x, y = simulate.arima(80, ar=0.5, count=2, seed=1)
    gap = np.subtract(*features([x, y], "IACF", 3).to_numpy())
    omega = np.array([[2, 1, 0], [1, 2, -1], [0, -1, 3]])
    assert diss_IACF(x, y, 3, omega=omega) == pytest.approx(np.sqrt(gap @ omega @ gap))
    assert diss([x, y], "IACF", 3, p=0.5)[0, 1] == pytest.approx(np.sqrt(gap**2 @ [4, 2, 1] / 16))
    with pytest.raises(ValueError, match="omega has 3 rows, but 10 lags"):
        diss_IACF(x, y, omega=omega)
