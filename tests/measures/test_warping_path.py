"""The warping path, what is read from it, and the lower bounds of its cost."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from pytsclust import diss_DTWARP
from pytsclust.measures.elastic import _path
from pytsclust.measures.elastic._alignment import warping_path
from pytsclust.measures.elastic._lower_bounds import dtw_lower_bound, envelopes, improved, keogh
from pytsclust.measures.elastic._tam import diss_TAM

seeds = st.integers(0, 2**31 - 1)
lengths = st.integers(2, 14)
patterns = st.sampled_from(
    ["symmetric1", "symmetric2", "asymmetric", "asymmetricP05", "typeIVc", "mori2006", "mvm4"]
)
windows = st.sampled_from(
    [{}, {"window_type": "itakura"}]
    + [{"window_type": band, "window_size": 3} for band in ("sakoechiba", "slantedband")]
)


@settings(max_examples=150)
@given(seeds, lengths, lengths, st.integers(1, 2), patterns, windows, st.booleans())
def test_the_path_costs_the_distance(seed, n, m, width, pattern, window, open_end):
    rng = np.random.default_rng(seed)
    x, y = rng.normal(size=(n, width)), rng.normal(size=(m, width))
    options = {"step_pattern": pattern, "open_end": open_end and pattern != "symmetric1", **window}
    try:
        expected = diss_DTWARP(x, y, **options)
    except ValueError:
        with pytest.raises(ValueError, match="No path"):
            warping_path(x, y, **options)
        return
    path = warping_path(x, y, **options)
    assert path.distance == pytest.approx(expected)
    assert (path.index1[0], path.index2[0], path.index1[-1]) == (0, 0, n - 1)
    gaps = np.linalg.norm(x[path.index1] - y[path.index2], axis=1)
    if pattern in ("symmetric1", "asymmetric", "typeIVc", "mvm4"):
        assert gaps.sum() == pytest.approx(expected)
    if pattern == "symmetric2":
        weights = np.diff(path.index1, prepend=0) + np.diff(path.index2, prepend=-1)
        assert gaps @ weights == pytest.approx(expected)


@pytest.mark.parametrize("pattern", ["symmetric2", "symmetricP05", "typeIVc"])
def test_strips_do_not_matter(pattern, monkeypatch):
    rng = np.random.default_rng(3)
    arguments = rng.normal(size=60), rng.normal(size=70), "Euclidean", pattern, "slantedband"
    whole = warping_path(*arguments, window_size=4)
    monkeypatch.setattr(_path, "_MOST_ROWS_IN_STRIP", 1)
    in_strips = warping_path(*arguments, window_size=4)
    assert in_strips.distance == whole.distance
    assert_array_equal(in_strips.index2, whole.index2)


def test_an_open_start_leaves_the_window_where_it_is():
    x = np.arange(6.0)
    band = {"window_type": "sakoechiba", "window_size": 0}
    path = warping_path(x, x, step_pattern="asymmetric", open_begin=True, **band)
    assert_array_equal(path.index2[1:], range(1, 6))


def all_paths(i, j):
    if i == j == 0:
        return [[(0, 0)]]
    before = [(a, b) for a, b in [(i - 1, j - 1), (i - 1, j), (i, j - 1)] if min(a, b) >= 0]
    return [[*path, (i, j)] for cell in before for path in all_paths(*cell)]


@given(seeds, st.integers(2, 5), st.integers(2, 5), st.integers(1, 2))
def test_tam_takes_the_most_diagonal_of_the_cheapest_paths(seed, n, m, width):
    rng = np.random.default_rng(seed)
    x, y = rng.integers(3, size=(n, width)) / 10, rng.integers(3, size=(m, width)) / 10
    scored = []
    for path in all_paths(n - 1, m - 1):
        i, j = np.transpose(path)
        weights = np.diff(i, prepend=0) + np.diff(j, prepend=-1)
        c = np.sum(weights == 2)
        a, b = np.sum(np.diff(j) == 0), np.sum(np.diff(i) == 0)
        tam = a / (n - 1) + b / (m - 1) + 1 - c / (min(n, m) - 1)
        scored.append((round(np.linalg.norm(x[i] - y[j], axis=1) @ weights, 9), tam))
    assert diss_TAM(x, y) == diss_TAM(y, x) == pytest.approx(min(scored)[1])


@given(seeds, lengths, st.integers(0, 20), st.integers(1, 2))
def test_the_lower_bounds(seed, length, radius, power):
    x, y = rows = np.random.default_rng(seed).normal(size=(2, length)).cumsum(axis=1)

    def clipped(values, around):
        near = [around[max(t - radius, 0) : t + radius + 1] for t in range(length)]
        return np.clip(values, [min(each) for each in near], [max(each) for each in near])

    outside = np.sum(np.abs(x - clipped(x, y)) ** power)
    further = np.sum(np.abs(y - clipped(y, clipped(x, y))) ** power)
    pair = envelopes(rows, radius), np.array([0]), np.array([1]), power
    assert keogh(*pair) == pytest.approx(outside)
    assert improved(*pair) == pytest.approx(outside + further)
    exact = diss_DTWARP(x, y, "Euclidean", "symmetric1", "sakoechiba", window_size=radius)
    assert dtw_lower_bound(x, y, radius, "keogh") <= dtw_lower_bound(y, x, radius) <= exact + 1e-12


def test_the_lower_bounds_refuse_unequal_lengths():
    with pytest.raises(ValueError, match=r"one length.*\(2,\) and y \(3,\)"):
        dtw_lower_bound([1, 2], [1, 2, 3], 1)
