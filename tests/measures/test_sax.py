import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import norm, zscore

from pytsclust import MINDIST_SAX, PAA, SAX_plot, convert_to_SAX_symbol, diss, diss_MINDIST_SAX

seeds = st.integers(0, 2**32 - 1)


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    plt.close("all")


@given(seeds, st.integers(1, 30), st.integers(0, 40))
def test_paa_against_its_naive_twin(seed, w, extra):
    x = np.random.default_rng(seed).normal(size=w + extra)
    assert PAA(x, w) == pytest.approx(np.repeat(x, w).reshape(w, -1).mean(axis=1))


@given(seeds, st.integers(2, 20), st.integers(1, 12))
def test_the_distance_chains_its_steps_and_bounds_the_euclidean(seed, w, alpha):
    x, y = zscore(np.random.default_rng(seed).normal(size=(2, 47)).cumsum(axis=1), axis=1, ddof=1)
    a, b = (convert_to_SAX_symbol(PAA(series, w), alpha) for series in (x, y))
    gaps = [
        norm.ppf((max(i, j) - 1) / alpha) - norm.ppf(min(i, j) / alpha)
        for i, j in zip(a, b, strict=True)
        if abs(i - j) > 1
    ]
    expected = np.sqrt(47 / w) * np.linalg.norm(gaps)
    assert MINDIST_SAX(a, b, alpha, 47) == pytest.approx(expected)
    assert diss_MINDIST_SAX(5 + 3 * x, y, w, alpha) == pytest.approx(expected)
    assert expected <= np.linalg.norm(x - y)


def test_unequal_lengths_take_the_scale_of_x():
    x, y = np.arange(40), -np.arange(10)
    assert diss_MINDIST_SAX(x, y, 5) == pytest.approx(2 * diss_MINDIST_SAX(y, x, 5))


def test_a_frame_on_a_breakpoint_goes_below():
    # The middle frames of x are at its mean: symbol 2, a cell apart from y's 4.
    x, y = [0, 0, 1, 3, 2, 2, 4, 4], [0, 0, 9, 9, 9, 9, 0, 0]
    assert diss_MINDIST_SAX(x, y, 4) == pytest.approx(MINDIST_SAX([1, 2, 2, 4], [1, 4, 4, 1], 4, 8))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: PAA([1, 2, 3], 4), "w must be a whole number from 1 to 3"),
        (lambda: PAA([1, np.nan], 1), "missing value at position 1"),
        (lambda: MINDIST_SAX([1, 5], [1, 2], 4, 10), "x holds 5 at position 1"),
        (lambda: MINDIST_SAX([1, 2], [1.5, 2], 4, 10), "y holds 1.5"),
        (lambda: MINDIST_SAX([1, 2, 3], [1, 2], 4, 10), "3 symbols and y has 2"),
        (lambda: diss_MINDIST_SAX([1, 2, 3], [1, 2], 3), "at least 3 values"),
        (lambda: diss_MINDIST_SAX([1, 2, 3], [1, 1, 1], 2), "series y is constant"),
        (lambda: SAX_plot([1, 2, 3], 2, 3, []), "col_ser is empty"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_the_plot_shows_each_word_under_its_name():
    frame = pd.DataFrame({"$up^$": np.arange(8), "_down": -np.arange(8)})
    ax = plt.subplots()[1]
    assert SAX_plot(frame, 4, 4, ["red", "blue"], ax=ax) is ax
    assert "".join(text.get_text() for text in ax.texts) == "abcddcba"
    assert [text.get_text() for text in ax.get_legend().texts] == [r"\$up^\$", "_down"]
    ax.figure.canvas.draw()


def test_plot_true_draws_one_figure_and_changes_no_value():
    rows = np.random.default_rng(0).normal(size=(3, 30))
    assert np.array_equal(diss(rows, "MINDIST.SAX", 10, 8, True), diss(rows, "MINDIST.SAX", 10, 8))
    assert len(plt.gca().patches) == 3
    assert diss_MINDIST_SAX(*rows[:2], 10, 8, plot=True) == diss_MINDIST_SAX(*rows[:2], 10, 8)
    assert len(plt.get_fignums()) == 2
