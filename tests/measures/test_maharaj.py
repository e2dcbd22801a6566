from functools import partial

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import block_diag, toeplitz
from scipy.stats import chi2

from pytsclust import (
    TSclustFlawWarning,
    arima_sim,
    diss,
    diss_AR_MAH,
    distance_MAH,
    distance_MAHEXT,
)
from pytsclust.rstats._acf import autocovariances
from pytsclust.rstats._ar import ar

flawed_too = pytest.mark.filterwarnings("ignore::pytsclust.TSclustFlawWarning")


def pair(seed, lengths=(60, 60)):
    x = 1 + arima_sim({"ar": [0.5, -0.4, 0.3]}, lengths[0], seed=seed)
    return x, 5 * arima_sim({"ma": 0.8}, lengths[1], seed=seed + 1)


def naive_independent(x, y, corrected):
    fits = [ar(each[None], least_order=1) for each in (x, y)]
    k = max(fit.orders[0] for fit in fits)
    gap, spread = np.zeros(k), np.zeros((k, k))
    for sign, each, ([order], [coefficients], [share]) in zip((1, -1), (x, y), fits, strict=True):
        gap[:order] += sign * coefficients[:order]
        variance = share * each.var() * len(each) / (len(each) - order - 1)
        inverse = np.linalg.inv(toeplitz(autocovariances(each[None], k - 1)[0]))
        spread += variance * inverse / (len(each) if corrected else 1)
    statistic = gap @ np.linalg.solve(spread, gap) * (1 if corrected else np.sqrt(len(x)))
    return statistic, chi2.sf(statistic, k)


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
    return gap @ np.linalg.solve(contrast @ middle @ contrast.T, gap)


@flawed_too
@given(st.integers(0, 999), st.tuples(st.integers(4, 200), st.integers(4, 200)), st.booleans())
def test_independent_form_matches_its_definition(seed, lengths, corrected):
    x, y = pair(seed, lengths)
    test = diss_AR_MAH(x, y, corrected=corrected)
    assert (test.statistic, test.p_value) == pytest.approx(naive_independent(x, y, corrected))
    assert distance_MAH(x, y, corrected=corrected) == test.p_value


@flawed_too
@given(st.integers(0, 999), st.booleans())
def test_dependent_form_matches_its_definition(seed, corrected):
    x, y = pair(seed)
    k = ar(np.array([x, y]), least_order=1, penalty=np.log(60) if corrected else 2).orders.max()
    test = diss_AR_MAH(x, y, True, corrected=corrected)
    assert test.statistic == pytest.approx(naive_dependent(x, y, k, corrected))
    expected = chi2.sf(naive_dependent(x, y, 4, corrected), 4)
    assert distance_MAHEXT(x, y, 4, corrected=corrected) == pytest.approx(expected)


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


@pytest.mark.parametrize("dependence", [False, True])
def test_corrected_tests_have_their_level_and_power(dependence):
    alike = [arima_sim({"ar": 0.5}, 200, seed=seed) for seed in range(400)]
    noise = [arima_sim({}, 200, seed=seed) for seed in range(400, 600)]

    def rejected(against):
        result = diss(alike[:200], "AR.MAH", dependence, against=against, corrected=True)
        return (result.p_value.to_numpy() < 0.05).mean()

    assert 0.02 < rejected(alike[200:]) < 0.10
    assert rejected(noise) > 0.95
