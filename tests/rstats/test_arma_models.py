import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.linalg import toeplitz
from scipy.stats import multivariate_normal

from pytsclust import arima_sim
from pytsclust.rstats._arima import Order, Seasonal, arima, make_problem
from pytsclust.rstats._arma import (
    ar_from_partials,
    ar_product,
    arma_autocovariances,
    arma_filter,
    arma_spectrum,
    invertible,
    is_stationary,
    partials_from_ar,
    pi_weights,
    psi_weights,
)
from pytsclust.rstats._likelihood import objective


def vectors(bound, most):
    steps = st.integers(-20, 20).map(lambda step: bound * step / 20)
    return st.lists(steps, max_size=most).map(lambda values: np.array(values, float))


@given(vectors(0.9, 5))
def test_partial_autocorrelations_map_to_stationary_models_and_back(partials):
    ar = ar_from_partials(partials)
    assert (np.abs(np.roots(np.append(1, -ar))) < 1).all()
    assert_allclose(partials_from_ar(ar), partials, atol=1e-9)


@given(vectors(0.6, 4), vectors(2, 4))
def test_autocovariances_agree_with_weights_and_spectrum(partials, ma):
    ar = ar_from_partials(partials)
    psi = np.append(1, psi_weights(ar, ma, 4000))
    expected = [psi[lag:] @ psi[: len(psi) - lag] for lag in range(7)]
    assert_allclose(arma_autocovariances(ar, ma, 6), expected, atol=1e-9)
    spectrum = arma_spectrum(ar, ma, np.arange(4096) / 4096)
    assert_allclose(np.fft.ifft(spectrum).real[:7], expected, atol=1e-9)


@given(vectors(0.9, 3), vectors(0.9, 3))
def test_pi_weights_are_the_same_filter(partials, ma):
    ar, noise = ar_from_partials(partials), np.sin(np.arange(12.0) ** 2)
    long = arma_filter(pi_weights(ar, ma, 12), np.empty(0), noise)
    assert_allclose(long, arma_filter(ar, ma, noise), atol=1e-9)


def test_inverting_keeps_the_autocorrelations():
    ma = np.array([2.5, 3.0, 0.4])
    assert is_stationary(-invertible(ma))
    before, after = (arma_autocovariances(np.empty(0), each, 3) for each in (ma, invertible(ma)))
    assert_allclose(after / after[0], before / before[0])


@given(vectors(0.8, 4), vectors(1.5, 4), vectors(0.8, 1), vectors(1, 1))
def test_likelihood_is_that_of_the_full_covariance_matrix(partials, ma, seasonal_ar, seasonal_ma):
    x = arima_sim({"ar": 0.5}, 40, seed=1)
    seasonal = Seasonal(Order(len(seasonal_ar), 0, len(seasonal_ma)), 3)
    problem = make_problem(x, Order(len(partials), 0, len(ma)), seasonal, True)
    parameters = np.concatenate([np.arctanh(partials), ma, np.arctanh(seasonal_ar), seasonal_ma])
    found = objective(np.append(parameters, 0.2), problem)

    whole_ar = ar_product(ar_from_partials(partials), seasonal_ar, 3)
    covariance = toeplitz(arma_autocovariances(whole_ar, -ar_product(-ma, -seasonal_ma, 3), 39))
    gaps = x - 0.2 * problem.mean_unit
    variance = gaps @ np.linalg.solve(covariance, gaps) / 40
    expected = multivariate_normal(cov=variance * covariance).logpdf(gaps)
    assert -40 * (found + np.log(2 * np.pi * np.e) / 2) == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize("unit", [1e-200, 1, 1e200])
def test_arima_recovers_a_model_in_any_unit(unit):
    x = 5 + arima_sim({"ar": 0.7, "ma": -0.3}, 5000, seed=1)
    fit = arima(x * unit, Order(1, 0, 1))
    assert fit.converged
    assert_allclose([*fit.ar, *fit.ma, fit.mean / unit], [0.7, -0.3, 5], atol=0.06)
