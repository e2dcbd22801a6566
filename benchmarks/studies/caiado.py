"""Caiado, Crato and Peña's test of telling stationary series from those with a unit root.

Each of the paper's two tables is split by the kind of measure, as they differ greatly in cost.
"""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
from scipy.spatial.distance import pdist

from benchmarks.studies import _caiado_published as paper
from benchmarks.studies._designs import (
    distances,
    stationary_and_integrated,
    success,
    tree_success,
)
from benchmarks.studies._study import Experiment, Scores, Study, Table
from pytsclust import Dist, features, kmeans
from pytsclust.core._typing import FloatArray
from pytsclust.measures.model._arima_pic import CRITERIA, pi_weights_by_criterion

_LENGTHS = (50, 100, 200, 500, 1000)
_LONGEST = 10_000  # costly, so it has fewer replications, as in the paper, and tables of its own
_BANDS = ("low", "high", "all")
_CORRELATIONS: dict[str, tuple[str, dict[str, Any]]] = {
    "ACFU": ("ACF", {}),
    "ACFG": ("ACF", {"p": 0.05}),
    "ACFM": ("ACFM", {}),
    "PACF": ("PACF", {}),
    "IACF": ("IACF", {}),
}


def _table(
    name: str,
    heading: str,
    percentages: Mapping[Any, paper.Figures],
    columns: Sequence[str],
    wanted: Sequence[str],
) -> Table:
    """Take some columns of the paper's percentages, as proportions."""
    published = {
        (f"{length}, {setting}", column): None if figure is None else figure / 100
        for (length, setting), figures in percentages.items()
        for column, figure in zip(columns, figures, strict=True)
        if column in wanted
    }
    return Table(name, heading, published)


_TREE_BANDS = _table(
    "caiado-1-periodograms", "T, band", paper.BY_BAND_1, paper.BAND_COLUMNS_1, ("LNP", "KL")
)
_MEANS_BANDS = _table(
    "caiado-2-periodograms", "T, band", paper.BY_BAND_2, paper.BAND_COLUMNS_2, ("LNP",)
)
_TREE_LAGS = _table(
    "caiado-1-correlations", "T, L", paper.BY_LAGS_1, paper.LAG_COLUMNS_1, [*_CORRELATIONS]
)
_MEANS_LAGS = _table(
    "caiado-2-correlations", "T, L", paper.BY_LAGS_2, paper.LAG_COLUMNS_2, ("ACF", "PACF", "IACF")
)
_TREE_WEIGHTS = _table("caiado-1-weights", "T, L", paper.BY_LAGS_1, paper.LAG_COLUMNS_1, CRITERIA)
_MEANS_WEIGHTS = _table("caiado-2-weights", "T, L", paper.BY_LAGS_2, paper.LAG_COLUMNS_2, CRITERIA)
_VALUES = Table(
    "caiado-values",
    "T",
    {
        (str(length), column): None if figure is None else figure / 100
        for column, figures in [("Table 1", paper.EUCLIDEAN_1), ("Table 2", paper.EUCLIDEAN_2)]
        for length, figure in figures.items()
    },
)


def _lags_for(length: int) -> list[int]:
    return [lags for each, lags in paper.BY_LAGS_1 if each == length]


def _means_success(rows: Any, random: np.random.Generator) -> float:
    """Score k-means from one random start, as the paper describes it."""
    return success(kmeans(np.asarray(rows), 2, restarts=1, seed=random).cluster)


def _features(series: FloatArray, method: str, **options: Any) -> FloatArray:
    return features(series, method, n_jobs=1, progress=False, **options).to_numpy()


def _periodogram_trial(length: int, random: np.random.Generator) -> Scores:
    series = stationary_and_integrated(length, random)
    scores = {}
    for band in _BANDS:
        row = f"{length}, {band}"
        logs = _features(series, "RAW.PER", logarithm=True, normalize=True, band=band)
        scores[_TREE_BANDS.name, row, "LNP"] = tree_success(Dist(pdist(logs)))
        scores[_TREE_BANDS.name, row, "KL"] = tree_success(distances(series, "KL", band=band))
        scores[_MEANS_BANDS.name, row, "LNP"] = _means_success(logs, random)
    return scores


def _values_trial(length: int, random: np.random.Generator) -> Scores:
    series = stationary_and_integrated(length, random)
    standardised = (series - series.mean(axis=1, keepdims=True)) / series.std(axis=1, keepdims=True)
    return {
        (_VALUES.name, str(length), "Table 1"): tree_success(distances(series, "EUCL")),
        (_VALUES.name, str(length), "Table 2"): _means_success(standardised, random),
    }


def _correlation_trial(length: int, random: np.random.Generator) -> Scores:
    series = stationary_and_integrated(length, random)
    scores = {}
    for lags in _lags_for(length):
        row = f"{length}, {lags}"
        for column, (method, options) in _CORRELATIONS.items():
            for_tree = _TREE_LAGS.published[row, column] is not None
            for_means = not options and (row, method) in _MEANS_LAGS.published
            if for_means and (for_tree or _MEANS_LAGS.published[row, method] is not None):
                rows = _features(series, method, lag_max=lags)
                scores[_MEANS_LAGS.name, row, method] = _means_success(rows, random)
            if for_tree:  # the features of these measures are as far apart as their series
                d = (
                    Dist(pdist(rows))
                    if for_means
                    else distances(series, method, lag_max=lags, **options)
                )
                scores[_TREE_LAGS.name, row, column] = tree_success(d)
    return scores


def _weights_trial(length: int, random: np.random.Generator) -> Scores:
    # These are the features of ARIMA.PIC, with one set of fits for all three criteria.
    fits = [
        pi_weights_by_criterion(x, max(_lags_for(length)))
        for x in stationary_and_integrated(length, random)
    ]
    scores = {}
    for criterion in CRITERIA:
        for lags in _lags_for(length):
            row, weights = f"{length}, {lags}", [fit[criterion][:lags] for fit in fits]
            scores[_TREE_WEIGHTS.name, row, criterion] = tree_success(Dist(pdist(weights)))
            scores[_MEANS_WEIGHTS.name, row, criterion] = _means_success(weights, random)
    return scores


def _by_length(
    name: str, tables: list[Table], trial: Any, replications: int, of_longest: int
) -> list[Study]:
    """Return the study of the usual lengths, and that of the longest."""

    def long_name(name: str) -> str:
        return name.replace("caiado", "caiado-long")

    def part(table: Table, longest: bool) -> Table:
        published = {
            place: figure
            for place, figure in table.published.items()
            if place[0].startswith(str(_LONGEST)) == longest
        }
        return Table(long_name(table.name) if longest else table.name, table.row_heading, published)

    def long_trial(random: np.random.Generator) -> Scores:
        scores = trial(_LONGEST, random).items()
        return {(long_name(table), row, column): score for (table, row, column), score in scores}

    usual = [Experiment(f"caiado {T}", partial(trial, T), replications) for T in _LENGTHS]
    longest = [Experiment(f"caiado {_LONGEST}", long_trial, of_longest)]
    return [
        Study(name, [part(table, False) for table in tables], usual),
        Study(long_name(name), [part(table, True) for table in tables], longest),
    ]


STUDIES = [
    *_by_length("caiado-periodograms", [_TREE_BANDS, _MEANS_BANDS], _periodogram_trial, 500, 100),
    *_by_length("caiado-correlations", [_TREE_LAGS, _MEANS_LAGS], _correlation_trial, 200, 20),
    *_by_length("caiado-weights", [_TREE_WEIGHTS, _MEANS_WEIGHTS], _weights_trial, 50, 10),
    *_by_length("caiado-values", [_VALUES], _values_trial, 300, 100),
]
