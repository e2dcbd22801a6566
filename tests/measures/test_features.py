import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import pdist

from pytsclust import diss, diss_ACF, features, simulate

SERIES = pd.DataFrame(simulate.arima(64, ar=0.6, count=4, seed=1).T, columns=list("abcd"))


@pytest.mark.parametrize(
    ("method", "options"),
    [
        ("EUCL", {}),
        ("COR", {}),
        ("ACF", {"p": 0.1}),
        ("PACF", {"lag_max": 4}),
        ("IACF", {}),
        ("AR.PIC", {}),
        ("DWT", {}),
        ("PER", {"logarithm": True}),
        ("RAW.PER", {"band": "high"}),
    ],
)
def test_the_rows_give_the_distances(method, options):
    table = features(SERIES, method, **options)
    assert list(table.index) == list("abcd")
    assert table.columns[0] == 1
    np.testing.assert_allclose(pdist(table), diss(SERIES, method, **options), rtol=1e-12)


def test_other_measures_show_what_they_compare():
    correlations = features(SERIES, "ACF", lag_max=10).to_numpy()
    np.testing.assert_allclose(features(SERIES, "ACFM"), correlations)
    np.testing.assert_allclose(features(SERIES, "KL", domain="time"), correlations)
    power = features(SERIES, "RAW.PER", normalize=True).to_numpy()
    np.testing.assert_array_equal(features(SERIES, "KL"), power)
    np.testing.assert_array_equal(features(SERIES, "LR"), power)


def test_a_pair_function_and_a_single_series():
    expected = features(SERIES, "ACF", lag_max=3).iloc[:1]
    pd.testing.assert_frame_equal(features(SERIES[["a"]], diss_ACF, lag_max=3), expected)


@pytest.mark.parametrize("method", ["DTWARP", "KS2D", lambda x, y: 0])
def test_a_measure_without_features_names_those_with_them(method):
    with pytest.raises(ValueError, match=r"These do: ACF, .*RAW\.PER"):
        features(SERIES, method)


def test_overflow_names_the_series():
    with pytest.raises(ValueError, match="series 'b' are not finite"):
        features(SERIES * [1, 1e200, 1, 1], "RAW.PER")
