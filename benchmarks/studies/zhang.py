"""Zhang and Chen's comparison of KS2D with other measures, by generalised Ward linkage."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from benchmarks.studies._designs import (
    IS_STATIONARY,
    as_published,
    distances,
    nonlinear,
    stationary_and_integrated,
    tree_success,
)
from benchmarks.studies._study import Experiment, Scores, Study, Table
from benchmarks.studies._unit_root import dickey_fuller, phillips_perron, rejects_unit_root
from benchmarks.studies._zhang_published import LENGTHS, SCORES, TABLE_1, TABLE_2, TABLE_3, TABLE_4
from pytsclust import Dist, cluster_evaluation, cutree, hclust, loo1nn_cv, simulate
from pytsclust.core._typing import FloatArray

_MEASURES: dict[str, tuple[str, dict[str, Any]]] = {
    **{f"ACFG, L={lags}": ("ACF", {"p": 0.05, "lag_max": lags}) for lags in (10, 25, 50)},
    **{f"PACF, L={lags}": ("PACF", {"lag_max": lags}) for lags in (10, 25, 50)},
    **{f"PACFG, L={lags}": ("PACF", {"p": 0.05, "lag_max": lags}) for lags in (10, 25, 50)},
    "PIC": ("AR.PIC", {}),
    "MAH": ("AR.MAH", {}),
    "P": ("PER", {}),
    "LP": ("PER", {"logarithm": True}),
    "NP": ("PER", {"normalize": True}),
    "LNP": ("PER", {"logarithm": True, "normalize": True}),
    "W(DLS)": ("SPEC.LLR", {"method": "DLS"}),
    "W(LK)": ("SPEC.LLR", {"method": "LK"}),
    "GLK": ("SPEC.GLK", {}),
    "ISD": ("SPEC.ISD", {}),
}


def _all_distances(series: FloatArray, rows: list[str], normalize: bool = True) -> dict[str, Dist]:
    """Compute the measure of each row. KS2D sums over lags, so each K builds on the last."""
    found = {}
    total, done = np.zeros(1), 0
    for row in rows:
        if row.startswith("KS2D"):
            K = int(row.removeprefix("KS2D, K="))
            weights = [0] * done + [1] * (K - done)
            further = distances(series, "KS2D", K=K, weights=weights, normalize=normalize)
            total, done = total + np.asarray(further), K
            found[row] = Dist(total)
        elif row in _MEASURES:
            method, options = _MEASURES[row]
            found[row] = distances(series, method, **options)
    return found


def _groups_trial(
    table: Table,
    design: Callable[[np.random.Generator], FloatArray],
    k: int,
    normalize: bool,
    random: np.random.Generator,
) -> Scores:
    series = design(random)
    truth = np.arange(k).repeat(len(series) // k)
    scores = {}
    for row, d in _all_distances(series, table.rows, normalize).items():
        found = cutree(hclust(d, "ward.D"), k)
        scores[table.name, row, "Similarity"] = cluster_evaluation(truth, found)
        with as_published():
            scores[table.name, row, "loo1NN"] = loo1nn_cv(
                d, truth, seed=int(random.integers(2**31))
            )
    return scores


def _varying_nonlinear(random: np.random.Generator, shared: bool = False) -> FloatArray:
    """Simulate 30 series from each model, with coefficients drawn for each or `shared` by all."""
    U = partial(random.uniform, size=1 if shared else 30)
    shape: dict[str, Any] = {"length": 200, "count": 30, "seed": random}
    return np.vstack(
        [
            simulate.tar(below=U(0.3, 0.7), above=-U(1, 3), **shape),
            simulate.expar(linear=U(0.2, 0.6), exponential=-U(6, 12), **shape),
            simulate.nlma(linear=-U(0.2, 0.8), quadratic=0, **shape),
            simulate.nlma(linear=-U(0.3, 0.7), quadratic=U(0.2, 0.9), **shape),
        ]
    )


def _arma(random: np.random.Generator) -> FloatArray:
    models: list[dict[str, Any]] = [
        {"ar": 0.5},
        {"ma": 0.7},
        {"ar": [0.6, 0.2]},
        {"ma": [0.8, -0.6]},
        {"ar": 0.8, "ma": 0.2},
    ]
    return np.vstack([simulate.arima(200, count=4, seed=random, **model) for model in models])


def _stationarity_trial(length: int, random: np.random.Generator) -> Scores:
    series = stationary_and_integrated(length, random)
    column = f"T={length}"
    rows = [row for row in TABLE_3.rows if TABLE_3.published[row, column] is not None]
    scores = {row: tree_success(d, "ward.D") for row, d in _all_distances(series, rows).items()}
    for row, test in (("ADF", dickey_fuller), ("PP", phillips_perron)):
        rejected = np.array([rejects_unit_root(test(x)) for x in series])
        scores[row] = float(np.mean(rejected == IS_STATIONARY))
    return {(TABLE_3.name, row, column): score for row, score in scores.items()}


def _groups_study(
    table: Table,
    design: Callable[[np.random.Generator], FloatArray],
    k: int,
    replications: int,
    normalize: bool = True,
) -> Study:
    trial = partial(_groups_trial, table, design, k, normalize)
    return Study(table.name, [table], [Experiment(table.name, trial, replications)])


# Two departures from the paper's text that come closer to its figures.
_TABLE_2_SHARED = Table(
    "zhang-2-shared",
    "Measure",
    {
        (row, score): TABLE_2.published[row, score]
        for row in ("KS2D, K=1", "ACFG, L=10", "PACF, L=10", "PIC", "LP", "LNP", "W(DLS)")
        for score in SCORES
    },
    variant=True,
)
_TABLE_4_RAW = Table(
    "zhang-4-raw",
    "Measure",
    {place: figure for place, figure in TABLE_4.published.items() if "KS2D" in place[0]},
    variant=True,
)

STUDIES = [
    _groups_study(TABLE_1, nonlinear, 4, replications=300),
    _groups_study(TABLE_2, _varying_nonlinear, 4, replications=20),
    _groups_study(_TABLE_2_SHARED, partial(_varying_nonlinear, shared=True), 4, replications=50),
    Study(
        "zhang-3",
        [TABLE_3],
        [Experiment(f"zhang-3 {T}", partial(_stationarity_trial, T), 200) for T in LENGTHS],
    ),
    _groups_study(TABLE_4, _arma, 5, replications=300),
    _groups_study(_TABLE_4_RAW, _arma, 5, replications=300, normalize=False),
]
