"""Montero's comparison of the measures that became TSclust, by complete linkage.

The figures are from Tables 4.1 and 4.2 of Montero Manso (2013), *A package for stationary time
series clustering*, master's thesis.
"""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from benchmarks.studies._designs import (
    as_published,
    distances,
    nonlinear,
    stationary_and_integrated,
    tree_success,
)
from benchmarks.studies._study import Experiment, Scores, Study, Table
from pytsclust import Dist, adjusted_rand_index, cluster_evaluation, cutree, diss, hclust
from pytsclust.core._typing import FloatArray

_MEASURES: dict[str, tuple[str, dict[str, Any]]] = {
    "ACFU": ("ACF", {}),
    "ACFG": ("ACF", {"p": 0.05}),
    "PACFU": ("PACF", {}),
    "PACFG": ("PACF", {"p": 0.05}),
    "P": ("PER", {}),
    "LP": ("PER", {"logarithm": True}),
    "NP": ("PER", {"normalize": True}),
    "LNP": ("PER", {"logarithm": True, "normalize": True}),
    "W(DLS)": ("SPEC.LLR", {"method": "DLS"}),
    "W(LS)": ("SPEC.LLR", {"method": "LS"}),
    "W(LK)": ("SPEC.LLR", {"method": "LK"}),
    "ISD": ("SPEC.ISD", {}),
    "GLK": ("SPEC.GLK", {}),
    "Integrated": ("INT.PER", {}),
    "CHOUAK.FRECH": ("CORT", {"k": 1, "deltamethod": "Frechet"}),
    "CHOUAK.DTW": ("CORT", {"k": 1, "deltamethod": "DTW"}),
    "PIC": ("AR.PIC", {}),
    "MAH": ("AR.MAH", {}),
    "MAHEXT": ("AR.MAH", {"dependence": True}),
    "CEPST": ("AR.LPC.CEPS", {}),
}

_LENGTHS = (50, 200, 500)
_STATIONARITY = Table.from_rows(
    "montero-1",
    "Measure",
    [f"T={length}" for length in _LENGTHS],
    {
        "ACFU": (0.79, 0.89, 0.91),
        "ACFG": (0.80, 0.87, 0.93),
        "PACFU": (0.74, 0.75, 0.75),
        "PACFG": (0.75, 0.75, 0.75),
        "P": (0.60, 0.64, 0.66),
        "LP": (0.67, 0.68, 0.69),
        "NP": (0.62, 0.64, 0.67),
        "LNP": (0.77, 0.87, 0.91),
        "W(DLS)": (0.75, 0.75, 0.75),
        "W(LK)": (0.75, 0.75, 0.75),
        "ISD": (0.75, 0.75, 0.75),
        "GLK": (0.75, 0.75, 0.75),
        "Integrated": (0.76, 0.75, 0.75),
        "CHOUAK.FRECH": (0.66, 0.66, 0.66),
        "CHOUAK.DTW": (0.67, 0.69, 0.69),
        "PIC": (0.75, 0.75, 0.75),
        "MAH": (0.75, 0.75, 0.75),
        "MAHEXT": (0.64, 0.66, 0.70),
        "CEPST": (0.58, 0.58, 0.58),
    },
)
_NONLINEAR = Table.from_rows(
    "montero-2",
    "Measure",
    ["Similarity", "Adjusted Rand"],
    {
        "ACFU": (0.67, 0.18),
        "ACFG": (0.70, 0.26),
        "PACFU": (0.68, 0.16),
        "PACFG": (0.65, 0.19),
        "P": (0.62, 0.10),
        "LP": (0.61, 0.10),
        "NP": (0.64, 0.12),
        "LNP": (0.66, 0.10),
        "W(LS)": (0.83, 0.55),
        "W(LK)": (0.87, 0.63),
        "ISD": (0.83, 0.62),
        "GLK": (0.81, 0.55),
        "Integrated": (0.75, 0.34),
        "CHOUAK.FRECH": (0.72, 0.31),
        "CHOUAK.DTW": (0.75, 0.42),
        "PIC": (0.64, 0.00),
        "MAH": (0.64, 0.00),
        "MAHEXT": (0.64, 0.00),
        "CEPST": (0.70, 0.23),
    },
)


def thesis_distances(series: FloatArray, row: str) -> Dist:
    """Return the distances that a row of the thesis's tables stands for."""
    method, options = _MEASURES[row]
    if method != "AR.MAH":
        return distances(series, method, **options)
    # The thesis defines Maharaj's measures by the p-value, which is large for like series.
    with as_published():
        return Dist(1 - np.asarray(diss(series, method, n_jobs=1, **options).p_value))


def _stationarity_trial(length: int, random: np.random.Generator) -> Scores:
    series = stationary_and_integrated(length, random)
    scores = {}
    for row in _STATIONARITY.rows:
        scores[_STATIONARITY.name, row, f"T={length}"] = tree_success(thesis_distances(series, row))
    return scores


_MAHARAJ = Table(
    "montero-maharaj",
    "Measure",
    {
        (f"{row}, statistic", column): figure
        for (row, column), figure in _STATIONARITY.published.items()
        if row.startswith("MAH")
    },
    variant=True,
)


def _maharaj_trial(length: int, random: np.random.Generator) -> Scores:
    series, scores = stationary_and_integrated(length, random), {}
    for row in ("MAH", "MAHEXT"):
        statistic = distances(series, "AR.MAH", **_MEASURES[row][1])
        scores[_MAHARAJ.name, f"{row}, statistic", f"T={length}"] = tree_success(statistic)
    return scores


def _nonlinear_trial(table: Table, count: int, length: int, random: np.random.Generator) -> Scores:
    series, truth = nonlinear(random, count, length), np.arange(4).repeat(count)
    scores = {}
    for row in table.rows:
        found = cutree(hclust(thesis_distances(series, row)), 4)
        scores[table.name, row, "Similarity"] = cluster_evaluation(truth, found)
        scores[table.name, row, "Adjusted Rand"] = adjusted_rand_index(truth, found)
    return scores


def _nonlinear_study(table: Table, count: int, length: int) -> Study:
    trial = partial(_nonlinear_trial, table, count, length)
    return Study(table.name, [table], [Experiment(table.name, trial, 300)])


STUDIES = [
    Study(
        "montero-1",
        [_STATIONARITY],
        [Experiment(f"montero-1 {T}", partial(_stationarity_trial, T), 300) for T in _LENGTHS],
    ),
    Study(
        _MAHARAJ.name,
        [_MAHARAJ],
        [Experiment(f"montero-1 {T}", partial(_maharaj_trial, T), 300) for T in _LENGTHS],
    ),
    # The thesis gives no sizes. The first are Zhang and Chen's; the second were found by trial.
    _nonlinear_study(_NONLINEAR, count=4, length=200),
    _nonlinear_study(
        replace(_NONLINEAR, name="montero-2-small", variant=True), count=2, length=100
    ),
]
