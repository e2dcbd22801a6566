"""MSM, TWE, ERP, EDR, LCSS, SOFT.DTW and GAK against their definitions, cell by cell."""

import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.linalg import norm
from numpy.testing import assert_allclose, assert_array_equal
from scipy.special import logsumexp

from pytsclust import diss
from pytsclust.measures.elastic import _sweep

seeds = st.integers(0, 2**32 - 1)


def last_cell(n, m, window, first, step):
    table = np.full((n + 1, m + 1), np.inf)  # index -1 is the infinite border
    for i, j in itertools.product(range(n), range(m)):
        if window is None or abs(i - j) <= window:
            earlier = table[i - 1, j - 1], table[i - 1, j], table[i, j - 1]
            table[i, j] = step(i, j, *earlier) if i or j else first
    return table[n - 1, m - 1]


def msm(x, y, window, c):
    if x.ndim == 2:
        return sum(msm(*variable, window, c) for variable in zip(x.T, y.T, strict=True))

    def cost(new, a, b):
        return c if a <= new <= b or b <= new <= a else c + min(abs(new - a), abs(new - b))

    def step(i, j, diagonal, above, left):
        merge, split = cost(x[i], x[i - 1], y[j]), cost(y[j], x[i], y[j - 1])
        return min(diagonal + abs(x[i] - y[j]), above + merge, left + split)

    return last_cell(len(x), len(y), window, abs(x[0] - y[0]), step)


def twe(x, y, window, nu, lmbda):
    def step(i, j, diagonal, above, left):
        return min(
            diagonal + norm(x[i] - y[j]) + norm(x[i - 1] - y[j - 1]) + 2 * nu * abs(i - j),
            above + norm(x[i] - x[i - 1]) + nu + lmbda,
            left + norm(y[j] - y[j - 1]) + nu + lmbda,
        )

    return last_cell(len(x), len(y), window, norm(x[0] - y[0]), step)


def edit(x, y, window, pairing, skipping):
    def step(i, j, diagonal, above, left):
        a, b = x[i - 1], y[j - 1]
        return min(diagonal + pairing(a, b), above + skipping(a), left + skipping(b))

    return last_cell(len(x) + 1, len(y) + 1, window, 0, step)


def erp(x, y, window, g):
    return edit(x, y, window, lambda a, b: norm(a - b), lambda a: norm(a - g))


def tolerance(x, y, epsilon):
    return max(norm(x.std(axis=0)), norm(y.std(axis=0))) / 4 if epsilon is None else epsilon


def edr(x, y, window, epsilon):
    epsilon = tolerance(x, y, epsilon)
    count = edit(x, y, window, lambda a, b: norm(a - b) > epsilon, lambda a: 1)
    return count / max(len(x), len(y))


def lcss(x, y, window, epsilon):
    epsilon = tolerance(x, y, epsilon)
    unmatched = edit(x, y, window, lambda a, b: 2 * (norm(a - b) > epsilon), lambda a: 1)
    return 1 - (len(x) + len(y) - unmatched) / 2 / min(len(x), len(y))


def divergence(total, x, y):
    return total(x, y) - (total(x, x) + total(y, y)) / 2


def soft_dtw(x, y, window, gamma):
    def total(x, y):
        def step(i, j, *earlier):
            return norm(x[i] - y[j]) ** 2 - gamma * np.logaddexp.reduce(-np.array(earlier) / gamma)

        return last_cell(len(x), len(y), window, norm(x[0] - y[0]) ** 2, step)

    return divergence(total, x, y)


def gak(x, y, window, sigma):
    def total(x, y):
        def cost(i, j):
            weight = 1 - abs(i - j) / window if window else 1
            g = weight * np.exp(-(norm(x[i] - y[j]) ** 2) / (2 * sigma**2))
            return -np.log(g / (2 - g))

        def step(i, j, *earlier):
            return cost(i, j) - np.logaddexp.reduce(-np.array(earlier))

        return last_cell(len(x), len(y), window and window - 1, cost(0, 0), step)

    return 1 - np.exp(-divergence(total, x, y))


TWINS = [
    ("MSM", msm, {"c": 0.3}),
    ("TWE", twe, {"nu": 0.05, "lmbda": 0.2}),
    ("ERP", erp, {"g": 0.4}),
    ("EDR", edr, {"epsilon": 0.5}),
    ("EDR", edr, {"epsilon": None}),
    ("LCSS", lcss, {"epsilon": 0.5}),
    ("LCSS", lcss, {"epsilon": None}),
    ("SOFT.DTW", soft_dtw, {"gamma": 0.01}),
    ("SOFT.DTW", soft_dtw, {"gamma": 2.0}),
    ("GAK", gak, {"sigma": 3.0}),
]
NAMES = list(dict.fromkeys(name for name, *_ in TWINS))


def ragged(seed, count, shortest, longest, variables=1):
    """Return series on a grid of halves, so that gaps often equal each other and epsilon."""
    rng = np.random.default_rng(seed)
    lengths = rng.integers(shortest, longest + 1, count)
    return [np.round(2 * rng.normal(size=(length, variables))) / 2 for length in lengths]


@pytest.mark.parametrize(("name", "twin", "options"), TWINS)
@settings(max_examples=6)
@given(seed=seeds, window=st.sampled_from([None, 3]), variables=st.sampled_from([1, 2]))
def test_against_the_naive_table(name, twin, options, seed, window, variables):
    series = ragged(seed, 7, 6 if window else 1, 8, variables)
    expected = [twin(x, y, window, **options) for x, y in itertools.combinations(series, 2)]
    found = diss(series, name, window_size=window, **options)
    assert_allclose(found, expected, rtol=1e-12, atol=1e-13)


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("window", [None, 21])
def test_rows_and_diagonals_agree_to_the_bit(name, window, monkeypatch):
    series = ragged(1, 5, 30, 50)
    in_lanes = diss(series, name, window_size=window)
    monkeypatch.setattr(_sweep, "_FEW_PAIRS", 100)
    monkeypatch.setattr(_sweep, "_LARGE_TABLE", 0)
    assert_array_equal(diss(series, name, window_size=window), in_lanes)


def test_many_variables():
    series = ragged(0, 3, 4, 6, variables=9)
    expected = [twe(x, y, None, 0.001, 1) for x, y in itertools.combinations(series, 2)]
    assert_allclose(diss(series, "TWE"), expected, rtol=1e-14)


@pytest.mark.parametrize("name", ["MSM", "TWE", "ERP"])
@settings(max_examples=10)
@given(seed=seeds)
def test_the_metrics_obey_the_triangle_inequality(name, seed):
    d = np.asarray(diss(ragged(seed, 12, 1, 20), name).as_matrix())
    assert (d[:, None, :] <= d[:, :, None] + d[None, :, :] + 1e-12).all()


@pytest.mark.parametrize("name", ["EDR", "LCSS", "GAK"])
@pytest.mark.parametrize("unit", [2.0**-600, 2.0**600])
def test_defaults_that_follow_the_unit(name, unit):
    series = ragged(2, 5, 20, 25)
    assert_allclose(diss([unit * each for each in series], name), diss(series, name), rtol=1e-12)


def test_the_default_epsilon_of_values_whose_sum_overflows():
    assert diss([[1e308, 1e308, 0], [1e308, 0.99e308, 0]], "EDR")[0, 1] == 0


def test_soft_dtw_sums_over_every_path():
    def costs(x, y):
        here = (x[0] - y[0]) ** 2
        onward = [(x[a:], y[b:]) for a, b in [(1, 1), (1, 0), (0, 1)] if x[a:] and y[b:]]
        return [here + rest for pair in onward for rest in costs(*pair)] or [here]

    x, y = [0.3, -1, 2, 0.5], [1, 0.2, -0.7]
    expected = divergence(lambda x, y: -0.7 * logsumexp(-np.array(costs(x, y)) / 0.7), x, y)
    assert diss([x, y], "SOFT.DTW", 0.7)[0, 1] == pytest.approx(expected, rel=1e-14)


def test_gak_of_long_series_does_not_overflow():
    wave = np.sin(np.arange(1500) / 40)
    near, far = np.asarray(diss([wave], "GAK", against=[np.roll(wave, 9), 0 * wave]))[0]
    assert 0 < near < far < 1


@pytest.mark.parametrize("name", NAMES)
def test_a_band_too_narrow_for_the_lengths_says_what_would_do(name):
    series = {"short": np.arange(10), "long": np.arange(14)}
    enough = 5 if name == "GAK" else 4
    with pytest.raises(ValueError, match=rf"'short' and series 'long'.*window_size={enough} or"):
        diss(series, name, window_size=enough - 1)
    assert np.isfinite(diss(series, name, window_size=enough)).all()


def test_gak_says_when_it_no_longer_tells_pairs_apart():
    series = ragged(0, 4, 30, 30)
    with pytest.warns(UserWarning, match="logarithm=True"):
        diss(series, "GAK", 0.01)
    assert len(set(np.asarray(diss(series, "GAK", 0.01, logarithm=True)))) == 6


@pytest.mark.parametrize(("name", "option"), [("SOFT.DTW", "gamma"), ("GAK", "sigma")])
def test_smoothing_that_leaves_only_rounding_is_reported(name, option):
    with pytest.warns(UserWarning, match=f"{option}=1 is so large"):
        diss([1e-9 * each for each in ragged(0, 3, 30, 30)], name, 1.0)
