"""TRAITS."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.distance import pdist
from scipy.stats import skew
from statsmodels.tsa.stattools import acf

from pytsclust import diss, features, kcentroids, ts

RANDOM = np.random.default_rng(3)
HOURS = pd.date_range("2024-05-01 07:00", periods=24 * 21, freq="h")


def peaking(hour, times=HOURS):
    noise = 0.05 * RANDOM.normal(size=len(times))
    return pd.Series(np.exp(2 * np.cos(2 * np.pi * (times.hour - hour) / 24)) + noise, times)


def test_the_traits_are_what_their_names_say():
    x = RANDOM.poisson(np.linspace(0.2, 3, 300)).astype(float)
    found = features({"x": x}, "TRAITS", period=1).loc["x"]
    expected = {
        "level": x.mean(),
        "spread": x.std(ddof=1),
        "trend": np.corrcoef(x, np.arange(300))[0, 1],
        "autocorrelation": acf(x, nlags=1)[1],
        "skewness": skew(x),
        "zero_share": (x == 0).mean(),
    }
    assert_allclose(found[list(expected)], list(expected.values()))
    bump = np.exp(-(((np.arange(301) - 90) / 20) ** 2))
    assert features([bump], "TRAITS")["peak_time"][0] == 0.3


def test_spikes_and_seasons_stand_out_from_noise():
    noise = RANDOM.normal(size=len(HOURS))
    series = {
        "noise": noise,
        "spikes": noise + 40 * (np.arange(len(noise)) % 101 == 7),
        "daily": peaking(3),
    }
    found = features(pd.DataFrame(series, HOURS), "TRAITS")
    assert abs(found["spikiness"]["noise"]) < 0.05 < 0.4 < found["spikiness"]["spikes"]
    assert found["seasonal_strength"]["noise"] < 0.05 < 0.95 < found["seasonal_strength"]["daily"]


def test_the_peak_goes_by_the_local_clock_whenever_a_series_starts():
    tokyo = HOURS.tz_localize("Asia/Tokyo")
    series = {
        "a": peaking(19, HOURS.tz_localize("UTC")),
        "b": peaking(19, tokyo)[29:],
        "c": peaking(4, tokyo),
    }
    assert features(series, "TRAITS")["peak_hour"].tolist() == [19, 19, 4]


@pytest.mark.parametrize(
    ("times", "part", "value", "trait"),
    [
        (pd.date_range("2024-01-03", periods=90), "day_of_week", 5, "peak_weekday"),
        (pd.bdate_range("2024-01-03", periods=90), "day_of_week", 3, "peak_weekday"),
        (pd.date_range("2010-04", periods=90, freq="ME"), "month", 12, "peak_month"),
    ],
)
def test_the_cycle_comes_from_the_dates(times, part, value, trait):
    series = pd.Series((getattr(times, part) == value) + 0.05 * RANDOM.normal(size=90), times)
    assert features([series], "TRAITS")[trait][0] == value


def test_without_dates_the_period_is_the_frequency_or_is_found():
    wave = np.cos(2 * np.pi * (np.arange(170) - 5) / 17) + 0.1 * RANDOM.normal(size=170)
    for series in (wave, ts(wave, frequency=17)):
        found = features([series], "TRAITS").iloc[0]
        assert found["seasonal_strength"] > 0.9
        assert abs(found["peak_step"] - 5) <= 1
    assert "seasonal_strength" not in features(RANDOM.normal(size=(20, 170)), "TRAITS")


def test_the_distance_is_between_standardised_traits():
    series = RANDOM.poisson(2, size=(8, 50)) * RANDOM.lognormal(size=(8, 1))
    table = features(series, "TRAITS", period=1)
    assert_allclose(diss(series, "TRAITS", period=1), pdist(table / table.std()))
    assert_allclose(diss(series * 1e6, "TRAITS", period=1), pdist(table / table.std()))


def test_midnight_is_no_edge():
    series = {hour: peaking(hour) for hour in (23, 1, 21, 12)}
    found = diss(series, "TRAITS", 24, [0] * 9 + [1])
    assert found[23, 1] == pytest.approx(found[23, 21], rel=0.01)


def test_a_trait_that_varies_by_rounding_alone_is_ignored():
    series = RANDOM.normal(size=(6, 80))
    series = (series - series.mean(axis=1, keepdims=True)) / series.std(axis=1, keepdims=True)
    table = features(series, "TRAITS", period=1).drop(columns=["level", "spread", "zero_share"])
    assert_allclose(diss(series, "TRAITS", period=1), pdist(table / table.std()))


def test_several_variables_and_new_series():
    series = {
        i: pd.DataFrame({"load": peaking(6 + 12 * (i % 2)), "heat": peaking(3)}) for i in range(8)
    }
    assert features(series, "TRAITS")["load", "peak_hour"].tolist() == [6, 18] * 4
    found = kcentroids(series, 2, "TRAITS", centroid="medoid", seed=1)
    assert found.predict({3: series[3]})[3] == found.clustering[3]
