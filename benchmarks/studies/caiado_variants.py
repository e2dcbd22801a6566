"""Departures from Caiado, Crato and Peña's text, to see what their figures are sensitive to."""

import numpy as np
from scipy.signal import detrend
from scipy.spatial.distance import pdist

from benchmarks.studies._caiado_published import BY_BAND_1, BY_LAGS_1, LAG_COLUMNS_1
from benchmarks.studies._designs import (
    IS_STATIONARY,
    distances,
    stationary_and_integrated,
    success,
    tree_success,
)
from benchmarks.studies._study import Experiment, Scores, Study, Table
from pytsclust import Dist, cutree, features, hclust
from pytsclust.core._typing import FloatArray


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
    return {
        (_PARTIALS.name, row, column): tree_success(
            Dist(pdist(partials[:, : int(row.split(", ")[1])]))
        )
        for row, column in _PARTIALS.published
    }


STUDIES = [
    Study(table.name, [table], [Experiment(table.name, trial, replications)])
    for table, trial, replications in [
        (_ORDER, _order_trial, 1000),
        (_NORMALISING, _normalising_trial, 300),
        (_PARTIALS, _partials_trial, 100),
    ]
]
