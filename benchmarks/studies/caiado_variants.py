"""Departures from Caiado, Crato and Peña's text, to see what their figures are sensitive to."""

import math

import numpy as np
from scipy.signal import detrend, welch
from scipy.spatial.distance import pdist

from benchmarks.studies._caiado_published import (
    BAND_COLUMNS_1,
    BY_BAND_1,
    BY_LAGS_1,
    BY_LAGS_2,
    LAG_COLUMNS_1,
    LAG_COLUMNS_2,
)
from benchmarks.studies._designs import (
    IS_STATIONARY,
    distances,
    stationary_and_integrated,
    success,
    tree_success,
)
from benchmarks.studies._study import Experiment, Scores, Study, Table
from pytsclust import Dist, cutree, features, hclust, kmeans
from pytsclust.core._typing import FloatArray
from pytsclust.measures.model._arima_pic import pi_weights_by_criterion


def _proportion(percentage: float | None) -> float | None:
    return None if percentage is None else percentage / 100


_ORDER = Table.from_rows(
    "caiado-order",
    "KL, high band, T=500",
    ["Success"],
    {
        "stationary series first": [_proportion(BY_BAND_1[500, "high"][1])],
        "stationary series last": [None],
        "random order": [None],
        "`symmetric=True`": [None],
    },
)
_NORMALISING = Table(
    "caiado-normalising",
    "T, periodogram",
    {
        (f"{length}, {variant}", band): _proportion(BY_BAND_1[length, band][0])
        for length in (50, 200, 1000)
        for variant in ("detrended", "over mean square", "over variance²")
        for band in ("low", "high", "all")
    },
    variant=True,
)
_ESTIMATES = ("twice the band", "Welch's estimate")
_LOW_BAND = Table(
    "caiado-low-band",
    "T, periodogram",
    {
        (f"{length}, {variant}", measure): _proportion(figure)
        for length in (50, 200, 1000, 10_000)
        for variant in _ESTIMATES
        for measure, figure in zip(BAND_COLUMNS_1, BY_BAND_1[length, "low"], strict=True)
    },
    variant=True,
)
_SIGNS = Table(
    "caiado-signs",
    "T, L",
    {
        (f"{length}, {lags}", column): _proportion(
            BY_LAGS_1[length, lags][LAG_COLUMNS_1.index(column)]
        )
        for length, lags in [(50, 5), (50, 15), (200, 5), (200, 50), (1000, 5), (1000, 25)]
        for column in ("AIC", "BIC", "IACF", "ACFM", "PACF")
    },
    variant=True,
)
_PARTIALS = Table(
    "caiado-partials",
    "T, L",
    {
        (f"{length}, {lags}", "PACF by least squares"): _proportion(
            figures[LAG_COLUMNS_1.index("PACF")]
        )
        for (length, lags), figures in BY_LAGS_1.items()
        if length == 100
    },
    variant=True,
)
_PARTIALS_MEANS = Table(
    "caiado-partials-means",
    "T, L",
    {
        (f"{length}, {lags}", "PACF by least squares"): _proportion(
            figures[LAG_COLUMNS_2.index("PACF")]
        )
        for (length, lags), figures in BY_LAGS_2.items()
        if length == 100
    },
    variant=True,
)


def _order_trial(random: np.random.Generator) -> Scores:
    series = stationary_and_integrated(500, random)
    given = np.arange(len(series))
    orders = [given, given[::-1], random.permutation(given), given]
    scores = {}
    for row, order in zip(_ORDER.rows, orders, strict=True):
        d = distances(series[order], "KL", band="high", symmetric="symmetric" in row)
        scores[_ORDER.name, row, "Success"] = success(cutree(hclust(d), 2), IS_STATIONARY[order])
    return scores


def _normalising_trial(random: np.random.Generator) -> Scores:
    scores = {}
    for length in (50, 200, 1000):
        series = stationary_and_integrated(length, random)
        variances = series.var(axis=1, keepdims=True)
        variants = {
            "detrended": detrend(series) / np.sqrt(variances),
            "over mean square": series / np.sqrt((series**2).mean(axis=1, keepdims=True)),
            "over variance²": series / variances,
        }
        for variant, scaled in variants.items():
            for band in ("low", "high", "all"):
                logs = features(scaled, "RAW.PER", logarithm=True, band=band, progress=False)
                score = tree_success(Dist(pdist(logs)))
                scores[_NORMALISING.name, f"{length}, {variant}", band] = score
    return scores


def _partial_by_least_squares(x: FloatArray, lag: int) -> float:
    windows = np.lib.stride_tricks.sliding_window_view(x, lag + 1)
    design = np.column_stack([windows[:, :-1], np.ones(len(windows))])
    return float(np.linalg.lstsq(design, windows[:, -1])[0][0])


def _partials_trial(random: np.random.Generator) -> Scores:
    series = stationary_and_integrated(100, random)
    partials = np.array([[_partial_by_least_squares(x, h) for h in range(1, 51)] for x in series])
    scores = {}
    for row, column in _PARTIALS.published:
        rows = partials[:, : int(row.split(", ")[1])]
        scores[_PARTIALS.name, row, column] = tree_success(Dist(pdist(rows)))
        found = kmeans(rows, 2, restarts=1, seed=random)
        scores[_PARTIALS_MEANS.name, row, column] = success(found.cluster)
    return scores


def _low_band_trial(random: np.random.Generator) -> Scores:
    scores = {}
    for length in (50, 200, 1000, 10_000):
        series, band = stationary_and_integrated(length, random), math.isqrt(length)
        series /= series.std(axis=1, keepdims=True)
        plain = np.abs(np.fft.rfft(series)[:, 1 : 2 * band + 1]) ** 2
        averaged = welch(series, nperseg=min(256, length), noverlap=0, detrend=False)[1]
        for variant, spectra in zip(_ESTIMATES, (plain, averaged[:, 1 : band + 1]), strict=True):
            row = f"{length}, {variant}"
            directed = pdist(spectra, lambda x, y: np.sum(x / y - np.log(x / y) - 1))
            scores[_LOW_BAND.name, row, "LNP"] = tree_success(Dist(pdist(np.log(spectra))))
            scores[_LOW_BAND.name, row, "KL"] = tree_success(Dist(directed))
    return scores


def _signs_trial(random: np.random.Generator) -> Scores:
    scores = {}
    for length, choices in [(50, (5, 15)), (200, (5, 50)), (1000, (5, 25))]:
        series = stationary_and_integrated(length, random, pure_ma_sign=-1)
        fits = [pi_weights_by_criterion(x, max(choices)) for x in series]
        for lags in choices:
            found = {
                each: distances(series, each, lag_max=lags) for each in ("IACF", "ACFM", "PACF")
            }
            found |= {
                each: Dist(pdist([fit[each][:lags] for fit in fits])) for each in ("AIC", "BIC")
            }
            for column, d in found.items():
                scores[_SIGNS.name, f"{length}, {lags}", column] = tree_success(d)
    return scores


STUDIES = [
    Study(tables[0].name, tables, [Experiment(tables[0].name, trial, replications)])
    for tables, trial, replications in [
        ([_ORDER], _order_trial, 1000),
        ([_NORMALISING], _normalising_trial, 300),
        ([_LOW_BAND], _low_band_trial, 200),
        ([_PARTIALS, _PARTIALS_MEANS], _partials_trial, 100),
        ([_SIGNS], _signs_trial, 30),
    ]
]
