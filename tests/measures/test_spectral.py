from functools import partial

import matplotlib.pyplot as plt
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad
from scipy.optimize import minimize

from pytsclust import TSclustFlawWarning, diss, diss_SPEC_GLK, diss_SPEC_ISD, diss_SPEC_LLR, ts
from pytsclust.measures.spectral._chebyshev import interpolated
from pytsclust.measures.spectral._chernoff import summed_divergences, with_reciprocals
from pytsclust.measures.spectral._smoothers import local_likelihood, local_lines
from pytsclust.rstats._dpill import dpill
from pytsclust.rstats._periodogram import periodogram

seeds = st.integers(0, 2**32 - 1)
TIME = np.arange(1, 121)
X = np.sin(TIME**2)
Y = np.sin(TIME**3) + np.sin((TIME - 1) ** 3)
EVERY_FORM = [
    ("SPEC.LLR", {}),
    ("SPEC.LLR", {"method": "LS"}),
    ("SPEC.LLR", {"method": "LK", "corrected": True}),
    ("SPEC.ISD", {"corrected": True}),
    ("SPEC.GLK", {}),
]


def naive_line(values, bandwidth, point):
    u = np.arange(len(values)) - point
    return np.polyfit(u, values, 1, w=np.exp(-((u / bandwidth) ** 2) / 4))[1]


def naive_likelihood(values, bandwidth, steepest, point):
    u = np.arange(len(values)) - point
    weights, logs = np.exp(-((u / bandwidth) ** 4) / 2), np.log(values)

    def loss(line):
        excess = logs - line[0] - line[1] * u
        slack = weights * (1 - np.exp(excess))
        return weights @ (np.exp(excess) - excess), [slack.sum(), slack @ u]

    bounds = [(logs.min(), logs.max()), (-steepest, steepest)]
    options = {"ftol": 1e-15, "gtol": 1e-10}
    return minimize(loss, [logs.mean(), 0], jac=True, bounds=bounds, options=options).x[0]


def divergence(ratio, alpha=0.5):
    return sum(np.log(alpha * r + 1 - alpha) - alpha * np.log(r) for r in (ratio, 1 / ratio))


@given(seeds, st.floats(0.4, 30))
def test_local_lines_against_their_naive_twin(seed, bandwidth):
    values, points = np.random.default_rng(seed).exponential(size=25), np.linspace(0, 24, 11)
    fits = local_lines(values[None], np.array([bandwidth]), points)[0]
    assert fits == pytest.approx([naive_line(values, bandwidth, at) for at in points], abs=1e-10)


@given(seeds, st.floats(0.7, 20), st.sampled_from([0.05, 0.5, 3.0]), st.floats(0, 1))
def test_local_likelihood_against_its_naive_twin(seed, bandwidth, steepest, fall):
    values = np.random.default_rng(seed).exponential(size=15) * np.exp(-fall * np.arange(15))
    points = np.linspace(0, 14, 6)
    fits = local_likelihood(values[None], np.array([bandwidth]), np.array([steepest]), points)[0]
    expected = [naive_likelihood(values, bandwidth, steepest, at) for at in points]
    assert fits == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("peak", [1, 1e4, 1e14])
def test_interpolated_fits_are_those_made_at_each_point(peak):
    rows = np.random.default_rng(0).exponential(size=(2, 1500))
    rows[:, 400] *= peak  # lines dip below 0 beside it, and slopes meet their bound
    bandwidths, points = np.array([60.0, 9.0]), np.linspace(0, 1499, 3000)
    few = slice(None, None, 37)  # too few to be interpolated
    lines = local_lines(rows, bandwidths, points)[:, few]
    assert lines == pytest.approx(local_lines(rows, bandwidths, points[few]), rel=1e-10)
    likelihood = partial(local_likelihood, rows, bandwidths, np.full(2, 0.03))
    assert likelihood(points)[:, few] == pytest.approx(likelihood(points[few]), abs=1e-7)


def test_a_smooth_curve_is_read_from_few_values_and_a_kink_is_not_rounded_off():
    asked, points = [], np.linspace(0, 10, 100_000)

    def curve(at):
        asked.append(len(at))
        return np.sin(at) + np.abs(at - np.pi)

    found = interpolated(curve, points, 2.0, atol=1e-12)
    assert sum(asked) < 2000
    np.testing.assert_allclose(found, curve(points), rtol=0, atol=1e-11)


@given(seeds, st.floats(0.01, 0.99), st.sampled_from([0.1, 1, 30]), st.integers(2, 300))
def test_divergences_against_their_naive_twin(seed, alpha, spread, size):
    spectra = np.exp(spread * np.random.default_rng(seed).normal(size=(2, size)))
    total = summed_divergences(with_reciprocals(spectra), np.array([0]), np.array([1]), alpha, 0.5)
    assert total[0] == pytest.approx(np.trapezoid(divergence(spectra[0] / spectra[1], alpha)))


def test_near_equal_spectra_keep_their_digits():
    change = 2 * np.log1p(1e-7)
    expected = change**2 / 4 * (0.5 - 1 / 120)
    assert diss_SPEC_LLR(X, X * (1 + 1e-7)) == pytest.approx(expected, rel=1e-5, abs=0)


def test_values_of_tsclust():
    monthly = ts(X, frequency=12), ts(Y, frequency=12)
    assert diss_SPEC_LLR(X, Y, 0.2) == pytest.approx(0.29994066845, rel=1e-8)
    assert diss_SPEC_LLR(*monthly) == pytest.approx(3.4636899668, rel=1e-8)
    assert diss_SPEC_GLK(X, Y) == pytest.approx(31.95311, rel=1e-4)
    assert diss_SPEC_ISD(*monthly, n=50) == pytest.approx(22.63305, rel=1e-4)
    assert diss_SPEC_ISD(X, Y, n=0) == pytest.approx(1.767154, rel=2e-4)
    # Release 1.2.3's: 1.3.2 returns NA.
    assert diss_SPEC_ISD(X, Y) == pytest.approx(1.781347, rel=1e-4)
    assert diss_SPEC_LLR(X, Y, method="LK") == pytest.approx(0.3037572, rel=1e-4)


def test_few_points_are_flawed_with_one_warning():
    with pytest.warns(TSclustFlawWarning, match="lowest 20 of 50") as caught:
        flawed = diss([X, Y, X + Y], "SPEC.ISD", False, 20)
    assert len(caught) == 1
    assert flawed[0, 1] == pytest.approx(0.8955476, rel=1e-4)
    assert diss_SPEC_ISD(X, Y, n=20, corrected=True) == pytest.approx(1.808877, rel=1e-4)


def test_ls_is_the_exponential_of_a_line_through_the_logarithms():
    logs = np.log(periodogram(np.array([X, Y])))
    fits = [
        [naive_line(row, bandwidth, at) for at in np.linspace(0, 59, 120)]
        for row, bandwidth in zip(logs, dpill(logs), strict=True)
    ]
    expected = np.trapezoid(divergence(np.exp(np.subtract(*fits))), np.linspace(1 / 120, 0.5, 120))
    assert diss_SPEC_LLR(X, Y, method="LS") == pytest.approx(expected)


def test_n_0_follows_a_fit_down_to_its_floor():
    series = np.array([X, Y])
    rows = periodogram(series)
    bandwidths = dpill(rows)

    def integrand(point):
        f, g = np.maximum(local_lines(rows, bandwidths, np.array([point]))[:, 0], 1e-4)
        return divergence(f / g)

    assert local_lines(rows, bandwidths, np.arange(60.0)).min() < 0
    expected = sum(quad(integrand, k, k + 1, limit=200)[0] for k in range(59)) / 120
    assert diss_SPEC_LLR(*series, n=0) == pytest.approx(expected, rel=2e-5)


def test_options_come_in_the_order_of_r():
    through_diss = diss([X, Y], "SPEC.LLR", "L", 0.3, False, 60)[0, 1]
    assert through_diss == diss_SPEC_LLR(X, Y, 0.3, "LK", False, 60)


@pytest.mark.filterwarnings("ignore:No plug-in bandwidth")
@pytest.mark.parametrize(("method", "options"), EVERY_FORM)
@pytest.mark.parametrize("length", range(4, 14))
def test_short_series_get_finite_values(method, options, length):
    rng = np.random.default_rng(length)
    binary = rng.integers(0, 2, (20, length))  # some ordinates are exactly 0
    binary[:, :3] = [0, 1, 0]
    rows = np.concatenate([rng.normal(size=(20, length)), binary])
    assert np.isfinite(diss(rows, method, **options)).all()


def test_the_rule_of_thumb_is_announced_once():
    with pytest.warns(UserWarning, match="series 'a' and 2 more.*rule-of-thumb") as caught:
        diss({"a": X[:8], "b": Y[:8], "c": X[8:16]}, "SPEC.GLK")
    assert len(caught) == 1


@pytest.mark.parametrize(("method", "options"), EVERY_FORM)
def test_long_price_series(method, options):
    steps = np.random.default_rng(0).normal(0, 0.015, (2, 3400))
    prices = (2000 * np.exp(steps.cumsum(axis=1))).round(2)
    d = diss(
        [prices[0], prices[1], prices[0], 1000 * np.diff(prices[1], prepend=2000)],
        method,
        **options,
    )
    assert d[0, 2] == 0 < d[0, 1] < d[0, 3]


def test_logarithmic_smoothers_ignore_a_common_unit():
    for unit in (1e-100, 1e100):
        assert diss_SPEC_GLK(unit * X, unit * Y) == pytest.approx(diss_SPEC_GLK(X, Y))
        assert diss_SPEC_ISD(unit * X, unit * Y) == pytest.approx(diss_SPEC_ISD(X, Y))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: diss_SPEC_GLK(X, 0.1 * TIME), "series y is a straight line"),
        (lambda: diss_SPEC_LLR(X[:3], Y[:3]), "at least 4 values"),
        (lambda: diss_SPEC_LLR(X, 1e200 * Y), "series y has values too large"),
        (lambda: diss_SPEC_ISD(1e-200 * X, Y), "series x has values too small"),
        (lambda: diss_SPEC_LLR(X, Y, n=1), "n must be at least 2, or 0"),
        (lambda: diss_SPEC_LLR(X, Y, alpha=1), "strictly between 0 and 1"),
        (lambda: diss_SPEC_ISD(ts(X, frequency=12), Y), "series x has 12 and series y has 1"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize("function", [diss_SPEC_LLR, diss_SPEC_ISD, diss_SPEC_GLK])
def test_plot_true_draws_the_spectra(function):
    x, y = ts(X, frequency=12), ts(Y, frequency=12)
    try:
        assert function(x, y, plot=True) == function(x, y)
        frequencies, spectrum = plt.gca().lines[0].get_data()
        assert frequencies[[0, -1]] == pytest.approx([0.1, 6])
        assert 2 * np.trapezoid(spectrum, frequencies) == pytest.approx(X.var(), rel=0.15)
        diss({"a": X, "b": Y, "c": X + Y}, function.__name__.removeprefix("diss_"), plot=True)
        assert [text.get_text() for text in plt.gca().get_legend().texts] == ["a", "b", "c"]
        assert len(plt.get_fignums()) == 2
    finally:
        plt.close("all")
