import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pytsclust import diss, diss_CEP, diss_PARZEN, diss_SKL, diss_TV, features, simulate, ts


def naive_spectrum(x, lags, omega):
    """The lag-window estimate over the variance, term by term; white noise has height 1."""
    x = x - x.mean()
    height = np.ones(len(omega))
    for lag in range(1, lags):
        u = lag / lags
        weight = 1 - 6 * u**2 + 6 * u**3 if u <= 0.5 else 2 * (1 - u) ** 3
        height += 2 * weight * (x[lag:] @ x[:-lag]) / (x @ x) * np.cos(lag * omega)
    return height


def two_series(first, second, seed=1):
    x = simulate.ar2(first, peak=0.1, modulus=1.1, seed=seed)
    return x, simulate.arima(second, ma=0.6, seed=seed + 1)


@pytest.mark.parametrize(
    ("lengths", "lags", "used"),
    [((500, 500), None, 100), ((41, 300), None, 20), ((4, 5), None, 2), ((600, 700), 300, 300)],
)
def test_tv_and_skl_are_the_integrals(lengths, lags, used):
    x, y = two_series(*lengths)
    omega = np.linspace(0, np.pi, 8001)
    f, g = (naive_spectrum(series, used, omega) / np.pi for series in (x, y))
    assert diss_TV(x, y, lags=lags) == pytest.approx(
        1 - np.trapezoid(np.minimum(f, g), omega), abs=5e-5
    )
    assert diss_SKL(x, y, lags=lags) == pytest.approx(
        np.trapezoid(f * np.log(f / g) + g * np.log(g / f), omega), rel=1e-6
    )


@pytest.mark.parametrize("length", [4, 37, 300])
def test_parzen_is_np_and_lnp(length):
    x, y = two_series(length, length)
    n = (length - 1) // 2
    omega = 2 * np.pi * np.arange(1, n + 1) / length
    f, g = (naive_spectrum(series, min(100, length // 2), omega) for series in (x, y))
    assert diss_PARZEN(x, y) == pytest.approx(np.linalg.norm(f - g) / n)
    assert diss_PARZEN(x, y, logarithm=True) == pytest.approx(np.linalg.norm(np.log(f / g)) / n)


def test_cep_is_the_cosine_transform_of_the_log_periodogram():
    def cepstrum(x):
        inner = np.arange(1, (len(x) + 1) // 2) / len(x)
        waves = np.exp(-2j * np.pi * np.outer(inner, np.arange(len(x))))
        logs = np.log(np.abs(waves @ x) ** 2 / len(x))
        cosines = np.cos(2 * np.pi * np.outer(np.arange(1, 12), inner))
        return np.append(logs.mean(), 2 * cosines @ (logs - logs.mean()) / len(x))

    x, y = two_series(64, 91)
    assert diss_CEP(x, y, lags=12) == pytest.approx(((cepstrum(x) - cepstrum(y)) ** 2).sum())
    assert diss_CEP(x, y) == diss_CEP(x, y, lags=32)


def test_cep_refuses_a_series_that_repeats_exactly():
    with pytest.raises(ValueError, match="series y has no power"):
        diss_CEP(np.arange(30.0), np.tile([1, 5, 2], 10))


@given(st.integers(0, 10**6), st.integers(4, 260))
def test_tv_is_a_metric_bounded_by_one(seed, length):
    series = np.random.default_rng(seed).standard_normal((3, length))
    series[0] = series[0].cumsum()
    a, b, c = sorted(diss(series, "TV"))
    assert 0 < a <= c <= min(1, a + b + 1e-12)


@pytest.mark.parametrize("function", [diss_TV, diss_SKL, diss_PARZEN])
@pytest.mark.parametrize(("shift", "scale"), [(1e6, 3), (0, -1e200), (0, 1e-200)])
def test_levels_and_units_do_not_enter(function, shift, scale):
    x, y = two_series(300, 300)
    assert function(shift + scale * x, y) == pytest.approx(function(x, y), rel=1e-7)


def test_pure_tones_have_a_finite_divergence():
    time = np.arange(100_000)
    assert 10 < diss_SKL(np.sin(time), np.sin(2 * time)) < 100


def test_the_shortest_series_sets_the_window_of_all():
    series = [*two_series(400, 400), simulate.arima(60, seed=3)]
    np.testing.assert_array_equal(diss(series, "TV"), diss(series, "TV", lags=30))
    with pytest.raises(ValueError, match=r"lags=61 .* series 2\. Use lags=30"):
        diss(series, "TV", lags=61)


def test_only_a_common_sampling_frequency_will_do():
    x, y = two_series(200, 200)
    assert diss_TV(ts(x, frequency=12), ts(y, frequency=12)) == diss_TV(x, y)
    with pytest.raises(ValueError, match="frequency"):
        diss_TV(ts(x, frequency=12), ts(y, frequency=4))


@pytest.mark.parametrize("method", ["TV", "SKL"])
def test_features_are_shares_of_the_variance(method):
    np.testing.assert_allclose(features(two_series(200, 250), method).sum(axis=1), 1)
