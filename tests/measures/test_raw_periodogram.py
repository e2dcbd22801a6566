import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import toeplitz
from statsmodels.tsa.stattools import acf

from pytsclust import diss, diss_KL, diss_LR, diss_RAW_PER, simulate

lengths = st.integers(6, 90)
bands = st.sampled_from(["all", "low", "high"])


def pair(length):
    return simulate.arima(length, d=1, seed=length) + 5, simulate.arima(length, ma=0.9, seed=1)


def periodogram(x, band="all", normalize=True):
    n = len(x)
    j = np.arange(1, n // 2 + 1)
    j = {"all": j, "low": j[j * j <= n], "high": j[j * j > n]}[band]
    power = np.abs(np.exp(-2j * np.pi * np.outer(j, np.arange(1, n + 1)) / n) @ x) ** 2 / n
    return power / x.var() if normalize else power


@given(lengths, bands, st.booleans(), st.booleans())
def test_raw_per_matches_the_definition(length, band, logarithm, normalize):
    x, y = pair(length)
    p, q = (periodogram(v, band, normalize) for v in (x, y))
    expected = np.linalg.norm(np.log(p / q) if logarithm else p - q)
    assert diss_RAW_PER(x, y, logarithm, normalize, band) == pytest.approx(expected, rel=1e-9)


@given(lengths, bands)
def test_kl_and_lr_match_their_definitions(length, band):
    x, y = pair(length)
    p, q = periodogram(x, band), periodogram(y, band)
    assert diss_KL(x, y, band) == pytest.approx(np.sum(p / q - np.log(p / q) - 1), rel=1e-9)
    both = np.sum(p / q + q / p - 2)
    assert diss_KL(x, y, band, symmetric=True) == pytest.approx(both, rel=1e-9)
    log_ratio = np.log(np.sqrt(p * q) / ((p + q) / 2)).sum()
    assert diss_LR(x, y, band) == pytest.approx(-log_ratio, rel=1e-9)


def test_lr_of_long_series_does_not_overflow():
    x, y = pair(2000)
    p, q = periodogram(x), periodogram(y)
    assert diss_LR(x, y) == pytest.approx(np.log((p + q) / 2 / np.sqrt(p * q)).sum(), rel=1e-9)


@given(lengths, lengths, st.integers(1, 5))
def test_kl_by_time_matches_the_definition(x_length, y_length, lag_max):
    x, y = pair(x_length)[0], pair(y_length)[1]
    Rx, Ry = (toeplitz(acf(v, nlags=lag_max)) for v in (x, y))
    ratio = Rx @ np.linalg.inv(Ry)
    expected = np.trace(ratio) - np.log(np.linalg.det(ratio)) - len(Rx)
    assert diss_KL(x, y, domain="time", lag_max=lag_max) == pytest.approx(expected, abs=1e-10)


def test_diss_takes_the_earlier_series_as_x():
    x, y = pair(50)
    assert diss([x, y], "KL")[0, 1] == diss_KL(x, y) != diss_KL(y, x) == diss([y, x], "KL")[0, 1]
    table = diss([x, y], "KL", against=[x, y]).to_numpy()
    np.testing.assert_array_equal(table, [[0, diss_KL(x, y)], [diss_KL(y, x), 0]])


def test_near_equal_series_keep_their_digits():
    x, noise = simulate.arima(64, count=2, seed=1)
    y = x + 1e-8 * noise
    squared = diss_RAW_PER(x, y, True, True) ** 2
    assert diss_KL(x, y) / squared == pytest.approx(1 / 2, rel=1e-5)
    assert diss_LR(x, y) / squared == pytest.approx(1 / 8, rel=1e-5)


@pytest.mark.parametrize("scale", [1e-250, 1e250])
def test_extreme_units(scale):
    x, y = pair(40)
    assert diss_KL(scale * x, y) == pytest.approx(diss_KL(x, y))
    assert diss_RAW_PER(scale * x, scale * y, True) == pytest.approx(diss_RAW_PER(x, y, True))


@pytest.mark.parametrize(("method", "options"), [("KL", ()), ("LR", ()), ("RAW.PER", (True,))])
def test_an_ordinate_of_zero_is_named(method, options):
    series = {"fine": [1, 5, 2, 8, 3, 1], "counts": [0.1, 0.3, 0.7, 0.1, 0.2, 0.6]}
    with pytest.raises(ValueError, match="'counts' is 0 at the frequency 3/6"):
        diss(series, method, *options)
    assert diss(series, method, *options, band="low")[0, 1] > 0


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"band": "high"}, "at least 6 values"),
        ({"band": "middle"}, "unknown"),
        ({"band": "low", "domain": "time"}, "no meaning"),
        ({"lag_max": 3}, "time domain"),
    ],
)
def test_bad_options_are_explained(options, message):
    with pytest.raises(ValueError, match=message):
        diss_KL([1, 3, 2, 5, 4], [2, 1, 3, 4, 6], **options)
