import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pytsclust import diss, diss_KS2D, simulate


def quadratic_definition(x, y, lag):
    clouds = [np.column_stack([v[:-lag], v[lag:]]) for v in (np.asarray(x), np.asarray(y))]
    anchors = np.concatenate(clouds)
    sides = [np.sign(cloud[None] - anchors[:, None]) for cloud in clouds]
    return max(
        np.abs(np.subtract(*[(side == quadrant).all(axis=2).mean(axis=1) for side in sides])).max()
        for quadrant in [(1, 1), (1, -1), (-1, 1), (-1, -1)]
    )


def standardised(x):
    return (x - x.mean()) / x.std(ddof=1)


tied_series = st.integers(1, 12).flatmap(
    lambda top: st.lists(st.integers(0, top), min_size=4, max_size=40)
)


@settings(max_examples=200)
@given(tied_series, tied_series, st.integers(1, 3))
def test_ties_and_unequal_lengths_match_the_definition(x, y, K):
    expected = sum(quadratic_definition(x, y, lag) for lag in range(1, K + 1))
    assert diss_KS2D(x, y, K, normalize=False) == pytest.approx(expected, abs=1e-14)
    assert diss_KS2D(x, y, K, normalize=False) == diss_KS2D(y, x, K, normalize=False)


def test_a_table_of_normalised_series_matches_the_definition():
    series = [simulate.tar(length, seed=length) for length in (3, 32, 33, 64, 150)]
    series += [np.round(series[-1]), np.round(series[-2], 1)]
    weights = [0.5, 2]
    d = diss(series, "2DKS", K=2, weights=weights)
    for i, j in zip(*np.triu_indices(len(series), 1), strict=True):
        x, y = standardised(series[i]), standardised(series[j])
        by_lag = [quadratic_definition(x, y, lag) for lag in (1, 2)]
        assert d[i, j] == pytest.approx(np.dot(weights, by_lag), abs=1e-14)


@pytest.mark.parametrize(("scale", "shift"), [(0.1, 0.3), (3, 1e9), (1e-300, 0), (1e300, 0)])
def test_normalising_keeps_the_ties_between_series(scale, shift):
    random = np.random.default_rng(1)
    counts = random.poisson(2, 97).astype(float)
    shuffled = random.permutation(counts)
    assert diss_KS2D(counts, scale * counts + shift, K=3) == 0
    assert diss_KS2D(counts, scale * shuffled + shift) == pytest.approx(
        quadratic_definition(counts, shuffled, 1), abs=1e-14
    )


def test_without_normalising_only_the_order_of_values_matters():
    x, y = simulate.nlma(80, count=2, seed=1)
    assert diss_KS2D(np.exp(x), np.exp(y), 2, normalize=False) == diss_KS2D(x, y, 2, None, False)
    assert diss_KS2D([0, 0, 0], [1, 1], normalize=False) == 1
    assert diss_KS2D([-1.7e308] * 3, [1.7e308] * 3, normalize=False) == 1


def test_long_series_need_no_quadratic_work_or_32_bit_counts():
    x = simulate.arima(100_000, seed=1)
    assert diss_KS2D(x, x + 100, normalize=False) == 1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"K": 0}, "K must be"),
        ({"K": 5}, "at least 6 values"),
        ({"weights": [1, 1]}, "use K=2"),
        ({"weights": [-1]}, "at least 0"),
        ({"weights": [0]}, "not all 0"),
        ({"weights": [np.nan]}, "finite"),
    ],
)
def test_bad_options_are_explained(options, message):
    with pytest.raises(ValueError, match=message):
        diss_KS2D([1, 3, 2, 5, 4], [2, 1, 3, 4, 6, 5], **options)
