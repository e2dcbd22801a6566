import warnings
from functools import partial

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from pytsclust import (
    TSclustFlawWarning,
    arima_sim,
    diss,
    diss_PRED,
    distance_PRED,
    rnorm,
    runif,
    set_seed,
    ts,
)
from pytsclust.measures.forecast._bootstrap import _simulate, transform
from pytsclust.measures.forecast._densities import DensityMeasure, density_of, stacked
from pytsclust.measures.forecast._pred import RefittedForecast, _OrderedDraws
from pytsclust.measures.forecast._regression import KernelRegression, predict_each
from pytsclust.plots._forecast import plot_forecast_densities

flawed_too = pytest.mark.filterwarnings("ignore::pytsclust.TSclustFlawWarning")
SERIES = [10 + arima_sim({"ar": 0.15 * seed}, 120, seed=seed) for seed in range(1, 6)]
X, Y = SERIES[4], SERIES[0]


def moments(table):
    grid, heights = table.T
    mean = np.average(grid, weights=heights)
    return mean, np.sqrt(np.average((grid - mean) ** 2, weights=heights))


def naive_regression(series, at, bandwidth):
    weights = np.exp(-0.5 * ((at[:, None] - series[..., :-1]) / bandwidth) ** 2)
    totals = weights.sum(axis=1)
    return ((weights * series[..., 1:]).sum(axis=1) / np.where(totals, totals, 1)).clip(-3, 3)


@pytest.mark.parametrize("bandwidth", [1e-30, 1e-3, 0.05, 1, 1e3])
def test_kernel_regression_matches_its_definition(bandwidth):
    rng = np.random.default_rng(0)
    series = np.append(rng.standard_t(2, size=500), np.zeros(30))
    at = np.concatenate([series, series + 9 * bandwidth, [1e6 * (1 + bandwidth)]])
    expected = naive_regression(series, at, bandwidth)
    assert expected[-1] == 0
    assert_allclose(KernelRegression(series, bandwidth)(at), expected, rtol=0, atol=1e-11)


def test_paths_follow_the_regression():
    series, innovations = rnorm(300, seed=1), rnorm(40, seed=2).reshape(20, 2)
    first, second = KernelRegression(series, 0.3).paths(series[:20], innovations).T
    assert_allclose(first - innovations[:, 0], naive_regression(series, series[:20], 0.3))
    assert_allclose(second - innovations[:, 1], naive_regression(series, first, 0.3))


def test_predictions_from_a_series_each():
    rows, at = rnorm(90 * 100, seed=1).reshape(90, 100) * 2, np.append(rnorm(89, seed=2), 1e3)
    assert_allclose(predict_each(rows, at, 0.05), naive_regression(rows, at, 0.05), atol=1e-10)


def test_simulation_follows_the_table():
    grid, rows = np.linspace(-2, 2, 50), rnorm(60, seed=1).reshape(3, 20)
    expected = rows.copy()
    for time in range(1, 15):
        expected[:, time] += np.interp(expected[:, time - 1], grid, np.sin(grid))
    _simulate(np.sin(grid), 2.0, 15, rows)
    assert_allclose(rows, expected)


@given(st.booleans(), st.integers(0, 3))
def test_transformations_are_undone(logarithm, differences):
    known = transform(X[:-4], logarithm, differences, 50)
    future = np.diff((np.log(X) if logarithm else X) - known.mean, differences)[-4:]
    assert known.restored(future[None] / known.scale) == pytest.approx(X[-1])


@given(st.floats(-9, 9), st.floats(0.1, 5))
def test_area_matches_fine_quadrature(shift, spread):
    both = stacked([density_of(rnorm(40, seed=1)), density_of(rnorm(40, shift, spread, seed=2))])
    grid = np.linspace(-40, 40, 400_001)
    f, g = (np.interp(grid, *table.T, left=0, right=0) for table in both.tables)
    [area] = DensityMeasure.compare(RefittedForecast(), both, np.array([0]), np.array([1]))
    assert area == pytest.approx(np.trapezoid(np.abs(f - g), grid), abs=1e-5)


def test_draws_are_dealt_in_order():
    numbers = iter("abcd")
    ordered_draws = _OrderedDraws(lambda _: next(numbers))
    assert [ordered_draws.take(number) for number in (2, 0, 3, 1)] == list("cadb")


@flawed_too
@pytest.mark.parametrize("n_jobs", [1, 3])
def test_series_draw_two_by_two(n_jobs):
    differences = [0, 1, 2, 0, 1]
    set_seed(4)
    pairs = [
        diss_PRED(*SERIES[i : i + 2], 2, 50, False, False, *differences[i : i + 2])
        for i in (0, 2, 3)
    ]
    following = runif(1)
    set_seed(4)
    result = diss(SERIES, "PRED", 2, 50, None, differences, n_jobs=n_jobs)
    assert runif(1) == following
    expected = [pairs[0].dens_x, pairs[0].dens_y, pairs[1].dens_x, pairs[2].dens_x, pairs[2].dens_y]
    assert_array_equal(result.densities, expected)
    assert (result.dist[0, 1], result.dist[3, 4]) == (pairs[0].L1dist, pairs[2].L1dist)


def test_the_unit_matters_unless_corrected():
    distance = partial(diss_PRED, h=1, seed=1)
    with pytest.warns(TSclustFlawWarning, match="unit") as caught:
        flawed = distance(X, Y).L1dist, distance(X / 100, Y / 100).L1dist
    assert len(caught) == 2
    assert abs(flawed[0] - flawed[1]) > 0.1
    right = distance(X, Y, corrected=True).L1dist
    for unit in 100, 1e-200, 1e200:
        assert distance(unit * X, unit * Y, corrected=True).L1dist == pytest.approx(right)


def test_a_unit_that_leaves_no_residuals_gets_bandwidths_from_the_data():
    assert diss_PRED(1e6 * X, 1e6 * Y, 3, seed=1).L1dist == pytest.approx(
        diss_PRED(X, Y, 3, B=5000, seed=1, corrected=True).L1dist, abs=0.15
    )


@flawed_too
def test_unequal_series_keep_their_own_lengths():
    beside_short, beside_long = (diss_PRED(X, y, 2, seed=1).dens_x for y in (Y[:50], Y))
    assert_array_equal(beside_short, beside_long)


def test_corrected_density_is_that_of_the_process():
    x = arima_sim({"ar": 0.6}, 1500, seed=3)
    table = diss_PRED(x, Y, 1, 2000, seed=1, corrected=True).dens_x
    assert_allclose(moments(table), [0.6 * x[-1], 1], atol=0.17)


def test_thesis_distance_is_the_same_in_a_matrix():
    distance = partial(distance_PRED, k=2, B=100, seed=1)
    assert diss(SERIES[:3], distance)[1, 2] == distance(SERIES[1], SERIES[2]) > 0
    assert distance(X, X) == 0
    assert distance(100 * X, 100 * Y) == pytest.approx(distance(X, Y))
    assert distance(X, Y + 50) == pytest.approx(2, abs=0.01)


def fitted_models(x):
    from statsmodels.tsa import api

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return [
            api.ARIMA(x, order=(1, 0, 1)).fit(),
            api.SARIMAX(x, order=(1, 1, 1)).fit(disp=False),
            api.AutoReg(x, [1, 3]).fit(),
            api.ETSModel(x).fit(disp=False),
            api.SimpleExpSmoothing(x, initialization_method="estimated").fit(),
            api.UnobservedComponents(x, "local level").fit(disp=False),
        ]


def test_fitted_models_give_their_own_forecast_distribution():
    x = pd.Series(50 + arima_sim({"ar": 0.8}, 300, seed=1))
    for model in fitted_models(x):
        mean, spread = moments(diss_PRED(x, x, 4, 4000, models=[model, model], seed=1).dens_x)
        assert mean == pytest.approx(model.forecast(4).iloc[-1], abs=0.1)
        if hasattr(model, "get_prediction"):
            variances = np.asarray(model.get_prediction(300, 303).var_pred_mean)
            assert spread == pytest.approx(np.sqrt(variances[-1]), rel=0.08)


def test_automatic_models_follow_trend_and_season():
    truth = np.arange(66) / 2 + np.resize([0, 9, -6, 3], 66)
    x = ts(truth[:64] + rnorm(64, sd=0.5, seed=1), frequency=4)
    result = diss([x, x], "PRED", 2, models=["ets", "arima"], seed=1)
    for table in result.densities:
        assert_allclose(moments(table), [truth[-1], 0.5], atol=0.5)


@pytest.mark.parametrize("unit", [1e-4, 1e4])
def test_exponential_smoothing_does_not_depend_on_the_unit(unit):
    counts = np.random.default_rng(1).poisson(0.7, 46)
    usual, scaled = (
        diss_PRED(u * counts, u * X, 2, 100, models=["ets", "ets"], seed=1) for u in (1, unit)
    )
    assert_allclose(scaled.dens_x[:, 0] / unit, usual.dens_x[:, 0], atol=1e-3)
    assert scaled.L1dist == pytest.approx(usual.L1dist, abs=1e-3)


def test_plots():
    import matplotlib.pyplot as plt

    named = dict(zip(["_a", "b$", "c"], SERIES, strict=False))
    diss(named, "PRED", 1, 50, None, None, True, corrected=True)
    assert [text.get_text() for text in plt.gca().get_legend().texts] == ["_a", r"b\$", "c"]
    result = diss_PRED(X, Y, 1, plot=True, corrected=True)
    assert_array_equal(plt.gca().lines[1].get_xydata(), result.dens_y)
    _, ax = plt.subplots()
    assert plot_forecast_densities(result, ax=ax) is ax
    plt.close("all")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: diss(SERIES, "PRED"), "needs the option h"),
        (lambda: diss(SERIES, "PRED", 1, logarithms=True), "an entry for each series"),
        (lambda: diss_PRED(X, Y - 10, 1, logarithm_y=True), "series y: Its logarithm"),
        (lambda: diss_PRED(np.arange(30) / 7, Y, 1, differences_x=1), "series x: Nothing varies"),
        (lambda: diss_PRED(X, Y[:5], 1, differences_y=2), "series y has 3"),
        (lambda: diss_PRED(X, Y, 1, B=1), "B must be"),
        (lambda: diss_PRED(X, Y, 10**6, 10**7), "Lower B or h"),
        (lambda: diss_PRED(X, Y, 1, models=["ets"]), "each of the 2 series"),
        (lambda: diss_PRED(X, Y, 1, models=["ets", None]), "statsmodels"),
        (lambda: diss_PRED(X, Y, 1, logarithm_x=True, models=["ets"] * 2), "no logarithms"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()
