import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from pytsclust import diss, diss_DTWARP
from pytsclust.measures.elastic._step_patterns import step_pattern
from pytsclust.measures.elastic._windows import WINDOW_TYPES, window_bounds

seeds = st.integers(0, 2**32 - 1)
windows = st.sampled_from(WINDOW_TYPES)
sizes = st.sampled_from([0, 1, 1.5, 3, 8])


def inside(window, size, i, j, n, m):
    """The windows by their definitions, counting from 1."""
    if window == "itakura":
        return j < 2 * i <= 4 * j and i >= n - 1 - 2 * (m - j) and j > m - 1 - 2 * (n - i)
    return window == "none" or abs(j - (i if window == "sakoechiba" else i * m / n)) <= size


def naive_dtw(x, y, name, window="none", size=None):
    pattern = step_pattern(name)
    n, m = len(x), len(y)
    cost = np.linalg.norm(x.reshape(n, 1, -1) - y.reshape(1, m, -1), axis=2)
    total = np.full((n, m), np.inf)
    total[0, 0] = cost[0, 0]
    for i, j in itertools.product(range(n), range(m)):
        if (i, j) == (0, 0) or not inside(window, size, i + 1, j + 1, n, m):
            continue
        if j and np.isfinite(pattern.sideways):
            total[i, j] = total[i, j - 1] + pattern.sideways * cost[i, j]
        for back_i, back_j, start, stop in pattern.origins:
            if back_i <= i and back_j <= j:
                rows, columns = pattern.cells[start:stop].T
                added = pattern.weights[start:stop] @ cost[i - rows, j - columns]
                total[i, j] = min(total[i, j], total[i - back_i, j - back_j] + added)
    return total[-1, -1]


def naive_frechet(x, y, scale, combine):
    total = np.full((len(x) + 1, len(y) + 1), np.inf)
    total[0, 0] = 0
    for i, j in itertools.product(range(len(x)), range(len(y))):
        before = min(total[i, j], total[i, j + 1], total[i + 1, j])
        total[i + 1, j + 1] = combine([before, np.hypot(scale * (i - j), x[i] - y[j])])
    return total[-1, -1]


def ragged(seed, count, shortest, longest):
    rng = np.random.default_rng(seed)
    return [rng.normal(size=length) for length in rng.integers(shortest, longest + 1, count)]


@settings(max_examples=200)
@given(windows, sizes, st.integers(1, 25), st.integers(1, 25))
def test_window_bounds_follow_the_definitions(window, size, n, m):
    for i, (start, stop) in enumerate(window_bounds(window, size, n, m)):
        expected = [j for j in range(m) if inside(window, size, i + 1, j + 1, n, m)]
        assert list(range(start, stop)) == expected


@given(seeds, st.sampled_from(["symmetric1", "symmetric2"]), windows, st.booleans())
def test_lanes_against_the_naive_table(seed, name, window, equal):
    unequal = not equal and window in ("none", "sakoechiba")
    series = ragged(seed, 9, 1 if window == "none" else 8, 11) if unequal else ragged(seed, 9, 9, 9)
    size = 3 if window in ("sakoechiba", "slantedband") else None
    expected = [naive_dtw(x, y, name, window, size) for x, y in itertools.combinations(series, 2)]
    found = diss(series, "DTWARP", step_pattern=name, window_type=window, window_size=size)
    assert_allclose(found, expected, rtol=1e-14)


@settings(max_examples=150)
@given(
    seeds,
    st.sampled_from(
        ["symmetric2", "asymmetric", "symmetricP05", "asymmetricP2", "typeIVc", "mvm4"]
    ),
    windows,
    sizes,
    st.integers(1, 3),
)
def test_the_general_kernel_against_the_naive_table(seed, name, window, size, variables):
    rng = np.random.default_rng(seed)
    x, y = (rng.normal(size=(length, variables)) for length in rng.integers(1, 14, 2))
    size = size if window in ("sakoechiba", "slantedband") else None
    options = {"step_pattern": name, "window_type": window, "window_size": size}
    expected = naive_dtw(x, y, name, window, size)
    if np.isfinite(expected):
        assert diss_DTWARP(x, y, **options) == pytest.approx(expected, rel=1e-13)
    else:
        with pytest.raises(ValueError, match="No path"):
            diss_DTWARP(x, y, **options)


@given(seeds, st.sampled_from([0, 0.1, 2]), st.sampled_from([max, sum]))
def test_frechet_against_the_naive_table(seed, scale, combine):
    series = ragged(seed, 8, 1, 9)
    expected = [naive_frechet(x, y, scale, combine) for x, y in itertools.combinations(series, 2)]
    assert_allclose(diss(series, "FRECHET", scale, combine.__name__), expected, rtol=1e-14)


def test_the_two_kernels_agree_to_the_bit():
    series = ragged(0, 12, 20, 40)
    assert_array_equal(diss(series, "DTW"), diss(series, "DTW", step_pattern="rabinerJuang1d"))


def test_the_gap_between_multivariate_points():
    x, y = [[0, 0]], [[3, 4]]
    assert [diss_DTWARP(x, y, kind) for kind in ("Euclidean", "Manhattan", "max")] == [5, 7, 4]


def test_a_band_too_narrow_for_the_lengths():
    series = {"short": np.arange(10), "long": np.arange(50)}
    with pytest.raises(ValueError, match=r"'short' and series 'long'. No path fits the window.*40"):
        diss(series, "DTWARP", window_type="sakoechiba", window_size=5)


def test_overflow_is_not_blamed_on_the_window():
    with pytest.raises(ValueError, match="rescale"):
        diss_DTWARP([1e308, 1e308], [-1e308, -1e308])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"window_size": 3}, "no effect without window_type"),
        ({"window_type": "slanted"}, "needs a window_size"),
        ({"open_begin": True}, "asymmetric"),
        ({"open_end": True, "step_pattern": "symmetric1"}, "open_end"),
        ({"step_pattern": "symetric2"}, "Use one of: symmetric2"),
    ],
)
def test_options_that_do_not_fit_together(options, message):
    with pytest.raises(ValueError, match=message):
        diss_DTWARP([1, 2], [1, 2], **options)
