from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.signal import lfilter
from scipy.signal.windows import hann

from pytsclust import cutree, diss, hsm
from pytsclust.clustering.merger._hcc import hcc
from pytsclust.measures.spectral._coh import diss_COH


def naive_coherence(x, y, ordinates, neighbours):
    X, Y = np.fft.fft(x - x.mean()), np.fft.fft(y - y.mean())
    weights = hann(4 * neighbours + 3)[1::2]
    found = []
    for ordinate in ordinates:
        near = np.arange(ordinate - neighbours, ordinate + neighbours + 1) % len(x)
        xy, xx, yy = (weights @ (a[near] * b[near].conj()) for a, b in [(X, Y), (X, X), (Y, Y)])
        found.append(abs(xy) ** 2 / (xx * yy).real)
    return np.mean(found)


@pytest.mark.parametrize(
    ("length", "options", "ordinates", "neighbours"),
    [
        (41, {}, range(1, 21), 5),
        (200, {}, range(1, 101), 20),
        (100, {"band": (0.07, 0.29), "neighbours": 3}, range(7, 30), 3),
    ],
)
def test_coherence_matches_its_definition(length, options, ordinates, neighbours):
    x, y = np.random.default_rng(length).normal(2, 3, (2, length))
    expected = 1 - naive_coherence(x, x + y, ordinates, neighbours)
    assert diss_COH(x, x + y, **options) == pytest.approx(expected)


def test_independent_series_have_the_documented_coherence():
    noise = np.random.default_rng(1).normal(size=(10, 2000))
    assert 1 - np.mean(diss(noise, "COH")) == pytest.approx(0.75 / 20, rel=0.1)


@settings(max_examples=10)
@given(seed=st.integers(0, 10**6), size=st.integers(2, 9))
def test_every_step_matches_the_naive_merger(seed, size):
    random = np.random.default_rng(seed)
    series = random.normal(size=(size, 12)) @ random.normal(size=(12, 64))
    coherence, tree = 1 - np.asarray(diss(series, "COH").as_matrix()), hcc(series)

    def distance(a, b):
        block = coherence[np.ix_(a + b, a + b)]
        apart = block.copy()
        apart[: len(a), len(a) :] = apart[len(a) :, : len(a)] = 0
        return 1 - np.abs(np.linalg.eigvalsh(block) - np.linalg.eigvalsh(apart)).mean()

    clusters = [[i] for i in range(size)]
    for height in tree.height:
        least, a, b = min((distance(a, b), a, b) for a, b in combinations(clusters, 2))
        assert height == pytest.approx(least)
        clusters = [each for each in clusters if each not in (a, b)] + [a + b]


def test_coherence_finds_common_sources_where_spectra_find_common_filters():
    random = np.random.default_rng(1)
    driven = random.normal(size=(2, 1000))[[0, 0, 1, 1]] + 0.5 * random.normal(size=(4, 1000))
    series = [lfilter([1], [1, ar], x) for ar, x in zip([0.7, -0.7] * 2, driven, strict=True)]
    assert cutree(hcc(series), 2).tolist() == [1, 1, 2, 2]
    assert cutree(hsm(series), 2).tolist() == [1, 2, 1, 2]


def test_each_band_has_its_own_clusters():
    waves = np.fft.rfft(np.random.default_rng(1).normal(size=(2, 1000)))
    series = np.fft.irfft(np.hstack([waves[[0, 0, 1, 1], :250], waves[[0, 1, 0, 1], 250:]]))
    assert cutree(hcc(series, band=(5, 20), frequency=100), 2).tolist() == [1, 1, 2, 2]
    assert cutree(hcc(series, band=(30, 45), frequency=100), 2).tolist() == [1, 2, 1, 2]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"band": (0.101, 0.102)}, "holds no Fourier frequency"),
        ({"band": (8, 12)}, "no frequency above 0.5"),
        ({"band": "alpha"}, "the lowest and the highest frequency"),
        ({"neighbours": 50}, "at least 101 values"),
    ],
)
def test_bad_options_are_explained(options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        hcc(np.random.default_rng(1).normal(size=(3, 100)), **options)
