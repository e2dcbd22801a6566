from functools import partial

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import block_diag, toeplitz
from scipy.spatial.distance import cosine
from scipy.stats import chi2, f
from statsmodels.tsa.arima_process import arma_acovf
from statsmodels.tsa.stattools import levinson_durbin_pacf, pacf_burg

from pytsclust import (
    TSclustFlawWarning,
    arima_sim,
    diss,
    diss_AR_MAH,
    distance_MAH,
    distance_MAHEXT,
    simulate,
)
from pytsclust.rstats._acf import autocovariances
from pytsclust.rstats._ar import ar

flawed_too = pytest.mark.filterwarnings("ignore::pytsclust.TSclustFlawWarning")


def pair(seed, lengths=(60, 60)):
    x = 1 + arima_sim({"ar": [0.5, -0.4, 0.3]}, lengths[0], seed=seed)
    return x, 5 * arima_sim({"ma": 0.8}, lengths[1], seed=seed + 1)


def naive_independent(x, y):
    fits = [ar(each[None], least_order=1) for each in (x, y)]
    k = max(fit.orders[0] for fit in fits)
    gap, spread = np.zeros(k), np.zeros((k, k))
    for sign, each, ([order], [coefficients], [share]) in zip((1, -1), (x, y), fits, strict=True):
        gap[:order] += sign * coefficients[:order]
        variance = share * each.var() * len(each) / (len(each) - order - 1)
        spread += variance * np.linalg.inv(toeplitz(autocovariances(each[None], k - 1)[0]))
    statistic = gap @ np.linalg.solve(spread, gap) * np.sqrt(len(x))
    return statistic, chi2.sf(statistic, k)


def naive_order(x, y, correlation=0.0):
    n = np.array([[len(x)], [len(y)]])
    lags = np.arange(1, 1 + max(1, min(n.min() // 4, int(10 * np.log10(n.min())))))
    partials = np.array([pacf_burg(each, lags[-1])[0][1:] for each in (x, y)])
    partials += (2 - lags % 2) * (1 - partials**2) / n
    pooled = np.average(partials, axis=0, weights=n.ravel())
    common = -(n.sum() - 2 * lags) * np.log(1 - pooled**2) / (1 + correlation**2)
    apart = -((n - lags) * np.log(1 - partials**2)).sum(axis=0)
    return 1 + max((common - 1.5).cumsum().argmax(), (apart - 10).cumsum().argmax())


def naive_bias(model):
    """Pope's formula, for the model's companion matrix."""
    k = len(model)
    a, eye, inv = np.vstack([model, np.eye(k - 1, k)]).T, np.eye(k), np.linalg.inv
    total = inv(eye - a) + a @ inv(eye - a @ a)
    total = total + sum(root * inv(eye - root * a) for root in np.linalg.eigvals(a)).real
    return -(total @ inv(toeplitz(arma_acovf([1, *-model], [1], k))))[0]


def naive_burg(x, y):
    k, models, spread = naive_order(x, y), [], 0
    for each in (x, y):
        partials, n = pacf_burg(each, k)[0][1:], len(each)
        models.append(levinson_durbin_pacf(np.r_[1, partials])[0])
        shrunk = levinson_durbin_pacf(np.r_[1, partials * n / (n + 3)])[0]
        spread += np.linalg.inv(toeplitz(arma_acovf([1, *-shrunk], [1], k))) / (n - k - 1)
    pooled = np.average(models, axis=0, weights=[len(x), len(y)])
    gap = models[0] - models[1] - naive_bias(pooled) * (1 / len(x) - 1 / len(y))
    statistic = gap @ np.linalg.solve(spread, gap)
    return statistic, f.sf(statistic / k, k, min(len(x), len(y)) - k - 1)


def naive_dependent(x, y, k, corrected):
    both = [each - each.mean() * corrected for each in (x, y)]
    lags = [np.column_stack([each[k - i : -i] for i in range(1, k + 1)]) for each in both]
    design, target = block_diag(*lags), np.concatenate([each[k:] for each in both])
    covariance = np.cov(x, y)
    if corrected:
        residuals = (target - design @ np.linalg.lstsq(design, target)[0]).reshape(2, -1)
        covariance = residuals @ residuals.T / (len(x) - 2 * k)
    weighted = design.T @ np.kron(np.linalg.inv(covariance), np.eye(len(x) - k))
    normal, contrast = weighted @ design, np.hstack([np.eye(k), -np.eye(k)])
    gap = contrast @ np.linalg.solve(normal, weighted @ target)
    middle = np.linalg.inv(normal) if corrected else normal
    statistic = gap @ np.linalg.solve(contrast @ middle @ contrast.T, gap)
    if not corrected:
        return statistic, chi2.sf(statistic, k)
    roughness = np.mean([(np.diff(each) ** 2).sum() / each.var() / 2 for each in (x, y)])
    statistic /= 1 + 3 / (k * (3 + roughness))
    return statistic, f.sf(statistic / k, k, len(x) - 2 * k - 1)


@flawed_too
@given(st.integers(0, 999), st.tuples(st.integers(4, 200), st.integers(4, 200)))
def test_independent_form_matches_its_definition(seed, lengths):
    x, y = pair(seed, lengths)
    test = diss_AR_MAH(x, y)
    assert (test.statistic, test.p_value) == pytest.approx(naive_independent(x, y))
    assert distance_MAH(x, y) == test.p_value


@given(st.integers(0, 999), st.tuples(st.integers(8, 200), st.integers(8, 200)))
def test_corrected_independent_form_matches_its_definition(seed, lengths):
    x, y = pair(seed, lengths)
    test = diss_AR_MAH(x, y, corrected=True)
    assert (test.statistic, test.p_value) == pytest.approx(naive_burg(x, y))
    assert distance_MAH(y, x, corrected=True) == pytest.approx(test.p_value)


@flawed_too
@given(st.integers(0, 999), st.booleans())
def test_dependent_form_matches_its_definition(seed, corrected):
    x, y = pair(seed)
    y += 4 * x
    k = ar(np.array([x, y]), least_order=1).orders.max()
    if corrected:
        k = naive_order(x, y, 1 - cosine(np.diff(x), np.diff(y)))
    test = diss_AR_MAH(x, y, True, corrected=corrected)
    assert (test.statistic, test.p_value) == pytest.approx(naive_dependent(x, y, k, corrected))
    expected = naive_dependent(x, y, 4, corrected)[1]
    assert distance_MAHEXT(x, y, 4, corrected=corrected) == pytest.approx(expected)


@pytest.mark.parametrize(
    "x", [[1, 3, 2], [1, -1] * 30, np.arange(60.0), np.sin(np.arange(60.0)), 1e200 * np.eye(60)[7]]
)
def test_the_corrected_test_takes_series_without_noise(x):
    assert diss_AR_MAH(x, x, corrected=True).p_value == 1
    assert 0 <= diss_AR_MAH(x, pair(0)[1], corrected=True).p_value <= 1


@pytest.mark.parametrize("dependence", [False, True])
def test_the_corrected_test_refuses_what_the_other_refuses(dependence):
    x, noise = pair(0)[0], np.eye(60)[7]
    with pytest.raises(ValueError, match="white noise"):
        diss_AR_MAH(x, noise, dependence, False, corrected=True)
    with pytest.raises(ValueError, match="constant"):
        diss_AR_MAH(x, np.ones(60), dependence, corrected=True)


@flawed_too
def test_a_singular_system_is_tried_at_lower_orders():
    wave, y = np.sin(np.arange(60.0)), pair(0)[1]
    assert distance_MAHEXT(wave, y, 5) == distance_MAHEXT(wave, y, 2) < 1


@flawed_too
@pytest.mark.parametrize("corrected", [False, True])
def test_a_series_in_another_unit_is_the_same(corrected):
    x, y = pair(0)
    test = partial(diss_AR_MAH, dependence=True, corrected=corrected)
    assert (test(x, 2 * x + 1).statistic, test(x, x).p_value) == (0, 1)
    assert test(x * 1e-200, y * 1e9).statistic == pytest.approx(test(x, y).statistic)


@pytest.mark.parametrize("dependence", [False, True])
def test_one_warning_and_two_tables(dependence):
    with pytest.warns(TSclustFlawWarning, match="corrected=True") as caught:
        result = diss([*pair(0), *pair(2)], "AR.MAH", dependence)
    assert len(caught) == 1
    assert (result.statistic.p_values, result.p_value.p_values) == (False, True)
    with pytest.raises(TypeError, match=r"\.statistic"):
        np.asarray(result)


def rejected(first, second, dependence):
    result = diss(first, "AR.MAH", dependence, against=second, corrected=True, n_jobs=1)
    return (result.p_value.to_numpy() < 0.05).mean()


@pytest.mark.parametrize("phi", [0.3, 0.95])
@pytest.mark.parametrize(
    ("lengths", "dependence"), [((40, 40), False), ((45, 600), False), ((50, 50), True)]
)
def test_corrected_tests_hold_their_level(phi, lengths, dependence):
    first = simulate.arima(lengths[0], ar=phi, count=600, seed=1)
    second = simulate.arima(lengths[1], ar=phi, count=150, seed=2)
    assert 0.015 < rejected(first, second, dependence) < 0.075


@pytest.mark.parametrize("dependence", [False, True])
@pytest.mark.parametrize(("one", "other"), [(0.5, 0), ([0, 0.3], [0, -0.3])])
def test_corrected_tests_have_power(dependence, one, other):
    first = simulate.arima(200, ar=one, count=50, seed=1)
    assert rejected(first, simulate.arima(200, ar=other, count=50, seed=2), dependence) > 0.95
