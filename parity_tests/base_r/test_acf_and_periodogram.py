import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from pytsclust.rstats._acf import autocorrelations, autocovariances, partial_autocorrelations
from pytsclust.rstats._periodogram import fourier_frequencies, padded_length, periodogram


@st.composite
def series(draw):
    rng = np.random.default_rng(draw(st.integers(0, 2**32 - 1)))
    noise = rng.normal(size=draw(st.integers(3, 300)))
    return noise.cumsum() + 100 if draw(st.booleans()) else noise


@given(series())
def test_acf_and_pacf(r, x):
    lags = min(30, len(x) - 1)
    expected = r(
        """function(x, lags) list(
            c(acf(x, lags, "covariance", FALSE)$acf), c(acf(x, lags, plot = FALSE)$acf),
            c(pacf(x, lags, FALSE)$acf))""",
        x,
        lags,
    )
    ours = autocovariances, autocorrelations, partial_autocorrelations
    for function, values in zip(ours, expected, strict=True):
        assert_allclose(function(x[None], lags)[0], values, rtol=1e-10, atol=1e-11)


@given(series())
def test_spec_pgram(r, x):
    expected = r('function(x) spec.pgram(x, plot = FALSE)[c("freq", "spec")]', x)
    assert_allclose(fourier_frequencies(len(x)), expected["freq"], rtol=1e-13)
    assert_allclose(periodogram(x[None])[0], expected["spec"], atol=1e-11 * expected["spec"].max())


def test_nextn(r):
    lengths = range(1, 1100)
    assert [padded_length(n) for n in lengths] == list(r("nextn", lengths))
