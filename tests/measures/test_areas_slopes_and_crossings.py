"""STS, FOURIER, DISSIM and TQUEST against their definitions."""

from itertools import groupby

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.distance import cdist

from pytsclust import diss
from pytsclust.measures.lockstep._dissim import diss_DISSIM
from pytsclust.measures.lockstep._fourier import diss_FOURIER
from pytsclust.measures.lockstep._sts import diss_STS
from pytsclust.measures.symbolic._tquest import diss_TQUEST

seeds = st.integers(0, 2**31 - 1)
lengths = st.integers(2, 20)
widths = st.integers(1, 3)


def uneven_times(rng, count):
    times = rng.uniform(0.1, 1, count).cumsum()
    return 2 + 3 * (times - times[0]) / np.ptp(times)


@given(seeds, lengths, widths)
def test_sts_and_fourier(seed, length, width):
    rng = np.random.default_rng(seed)
    x, y = rng.normal(size=(2, length, width))
    times, count = uneven_times(rng, length), rng.integers(1, length + 1)
    slopes = np.diff(x - y, axis=0) / np.diff(times)[:, None]
    assert diss_STS(x, y, times) == pytest.approx(np.linalg.norm(slopes))
    waves = np.exp(-2j * np.pi * np.outer(range(count), range(length)) / length)
    assert diss_FOURIER(x, y, count) == pytest.approx(np.linalg.norm(waves @ (x - y)))


@given(seeds, lengths, lengths, widths, st.booleans())
def test_dissim_is_the_integral_of_the_gap(seed, n, m, width, whole):
    rng = np.random.default_rng(seed)
    x, y = (rng.normal(size=(size, width)).round(0 if whole else 9) for size in (n, m))
    tx, ty = uneven_times(rng, n), uneven_times(rng, m)
    grid = np.linspace(2, 5, 30001)
    gaps = [np.interp(grid, tx, a) - np.interp(grid, ty, b) for a, b in zip(x.T, y.T, strict=True)]
    norms = np.linalg.norm(gaps, axis=0)
    expected = 3 * (norms[1:] + norms[:-1]).mean() / 2
    assert diss_DISSIM(x, y, tx, ty) == pytest.approx(expected, rel=1e-5, abs=1e-12)


@pytest.mark.parametrize("width", [1, 4])
def test_dissim_is_exact_for_parallel_and_crossing_lines(width):
    x = np.random.default_rng(0).normal(size=(50, width))
    assert diss_DISSIM(x, x + 1) == pytest.approx(np.sqrt(width), rel=1e-14)
    crossing = np.outer([-1, 1], np.ones(width))
    assert diss_DISSIM(crossing, 0 * x) == pytest.approx(np.sqrt(width) / 2, rel=1e-14)


@given(seeds, lengths, lengths)
def test_tquest_is_the_mean_distance_to_the_nearest_interval(seed, n, m):
    rng = np.random.default_rng(seed)
    series, times = [rng.normal(size=n), rng.normal(size=m)], [uneven_times(rng, k) for k in (n, m)]
    intervals = []
    for values, time in zip(series, times, strict=True):
        groups = groupby(range(len(values)), (values > values.mean()).__getitem__)
        runs = [list(run) for above, run in groups if above]
        intervals.append([(time[run[0]], time[run[-1]]) for run in runs])
    gaps = cdist(*intervals)
    expected = gaps.min(axis=0).mean() + gaps.min(axis=1).mean()
    assert diss(series, "TQUEST", times=times)[0, 1] == pytest.approx(expected)


def test_tquest_without_intervals():
    assert diss_TQUEST([0, 1], [1, 1, 0], tau=1) == 0
    with pytest.raises(ValueError, match="series y never exceeds tau=1"):
        diss_TQUEST([0, 2], [1, 1, 0], tau=1)


@pytest.mark.parametrize(
    ("times", "message"),
    [
        ([[0, 1, 2], [0, 1]], "series 'b' has 3 values but 2 times"),
        ([[0, 1, 2], [0, 1, 1]], "must increase, but 1 at position 2"),
        ([[0, 1, 2], [0, 1, 3]], "series 'b' from 0 to 3"),
        ([0, 1, 2], "a vector of times for each series"),
        ([pd.date_range("2020", periods=3)] * 2, "not dates"),
    ],
)
def test_bad_times_are_explained(times, message):
    with pytest.raises((TypeError, ValueError), match=message):
        diss({"a": [1, 2, 3], "b": [3, 1, 2]}, "DISSIM", times=times)
