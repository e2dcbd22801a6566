import numpy as np
import pytest
from scipy import signal
from statsmodels.tsa.arima_process import arma_acovf

from pytsclust import set_seed, simulate

NEEDED = {"ar2": {"peak": 0.1, "modulus": 1.1}, "jonswap": {"height": 3, "period": 7}}


@pytest.mark.parametrize("name", simulate.__all__)
def test_shapes_and_seeds(name):
    def draw(length=30, **options):
        return getattr(simulate, name)(length, **NEEDED.get(name, {}), **options)

    rows = draw(count=3, seed=5)
    assert rows.shape == (3, 30)
    assert draw(1, count=1, seed=5).shape == (1, 1)
    np.testing.assert_array_equal(rows, draw(count=3, seed=5))
    np.testing.assert_allclose(rows[0], draw(seed=5), atol=1e-12)
    assert not np.allclose(rows[0], rows[1])
    assert not np.allclose(rows, draw(count=3, seed=6))

    random = np.random.default_rng(0)
    assert not np.allclose(draw(seed=random), draw(seed=random))
    set_seed(3)
    first, second = draw(), draw()
    set_seed(3)
    draw(seed=1)
    np.testing.assert_array_equal(first, draw())
    assert not np.allclose(first, second)


@pytest.mark.parametrize(
    ("ar", "ma"),
    [([], []), ([0.99], []), ([], [0.8, -0.6]), ([0.6, 0.2, -0.3], [0.5]), ([0.5], [-0.5])],
)
def test_arma_is_stationary_from_its_first_value(ar, ma):
    rows = simulate.arima(5, ar=ar, ma=ma, sd=2, count=40_000, seed=1)
    expected = arma_acovf(np.r_[1, -np.array(ar)], np.r_[1, ma], nobs=5, sigma2=4)
    lags = np.abs(np.subtract.outer(range(5), range(5)))
    np.testing.assert_allclose(np.cov(rows.T), expected[lags], atol=0.03 * expected[0])


def test_integration_sums_the_arma_part():
    plain, twice = (simulate.arima(50, ar=0.3, ma=0.2, d=d, seed=1) for d in (0, 2))
    np.testing.assert_allclose(np.diff(twice, 2), plain[2:], atol=1e-10)


def test_ar2_has_the_roots_asked_for():
    x = simulate.ar2(100_000, peak=21, modulus=1.05, sampling_frequency=100, seed=1)
    phi = np.linalg.lstsq(np.c_[x[1:-1], x[:-2]], x[2:])[0]
    root = np.roots([-phi[1], -phi[0], 1])[0]
    assert abs(root) == pytest.approx(1.05, abs=0.005)
    assert abs(np.angle(root)) / (2 * np.pi) * 100 == pytest.approx(21, abs=0.1)


@pytest.mark.parametrize(
    ("process", "step"),
    [
        (simulate.tar, lambda x, e: 0.5 * x if x <= 0 else -2 * x),
        (simulate.expar, lambda x, e: (0.3 - 10 * np.exp(-x * x)) * x),
        (simulate.bilinear, lambda x, e: 0.6 * x - 0.2 * x * e),
    ],
)
def test_each_value_follows_the_recursion(process, step):
    noise = np.random.default_rng(2).standard_normal(60)[10:]
    x = process(50, burn_in=10, seed=np.random.default_rng(2))
    expected = [step(x[t - 1], noise[t - 1]) + noise[t] for t in range(1, 50)]
    np.testing.assert_allclose(x[1:], expected, atol=1e-12)


def test_nlma_follows_its_formula():
    e = np.random.default_rng(2).standard_normal(21)
    x = simulate.nlma(20, seed=np.random.default_rng(2))
    np.testing.assert_allclose(x, e[1:] - 0.5 * e[:-1] + 0.8 * e[:-1] ** 2)


def test_coefficients_may_differ_by_series():
    mixed = simulate.tar(40, above=[-1, -3], threshold=[0, 1], count=2, seed=1)
    np.testing.assert_array_equal(mixed[0], simulate.tar(40, above=-1, count=2, seed=1)[0])
    second = simulate.tar(40, above=-3, threshold=1, count=2, seed=1)[1]
    np.testing.assert_array_equal(mixed[1], second)


def test_jonswap_has_its_spectrum_and_height():
    sea = simulate.jonswap(2048, height=3, period=3.6 * 3**0.5, count=400, seed=1)
    assert 4 * sea.std() == pytest.approx(3, rel=0.01)
    f, estimate = signal.periodogram(sea, fs=1.28, window="hann")
    u = f[1:] * 3.6 * 3**0.5
    gamma = np.exp(3.484 * (1 - 0.1975 * (0.036 - 0.0056 * 3.6) * 3.6**4))
    peak = np.exp(-((u - 1) ** 2) / (2 * np.where(u <= 1, 0.07, 0.09) ** 2))
    shape = u**-5 * np.exp(-5 / (4 * u**4)) * gamma**peak
    estimate = estimate.mean(axis=0)[1:]
    assert np.abs(estimate / estimate.sum() - shape / shape.sum()).sum() / 2 < 0.03


def test_the_ends_of_a_sea_are_not_joined():
    sea = simulate.jonswap(256, height=3, period=12, count=3000, seed=1)
    assert abs(np.corrcoef(sea[:, 0], sea[:, -1])[0, 1]) < 0.06


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("arima", {"ar": 1}, "d=1"),
        ("arima", {"ar": [2, -1]}, "not stationary"),
        ("arima", {"ma": [np.nan]}, "ma must be a finite"),
        ("arima", {"ma": 1.7e308}, "overflow"),
        ("arima", {"sd": 1e308, "d": 2}, "overflow"),
        ("arima", {"count": 0}, "count must be"),
        ("arima", {"count": 10**13}, "memory"),
        ("ar2", {"peak": 10, "modulus": 1.1}, "sampling_frequency"),
        ("ar2", {"peak": 0.1, "modulus": 0.9}, "modulus must be"),
        ("tar", {"below": -2, "above": -2}, "not stationary"),
        ("tar", {"below": [0.1, 0.2]}, "one for each"),
        ("expar", {"linear": 1}, "linear must be"),
        ("bilinear", {"product": 0.9}, "finite variance"),
        ("nlma", {"quadratic": 1.7e308}, "overflow"),
        ("jonswap", {"height": 1, "period": 1}, "sampling_frequency above 2"),
        ("jonswap", {"height": 1, "period": 1e300}, "period times"),
    ],
)
def test_bad_parameters_are_explained(name, options, message):
    with pytest.raises(ValueError, match=message):
        getattr(simulate, name)(50, seed=1, **options)
