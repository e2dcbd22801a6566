"""Xiong and Yeung (2004): mixtures of ARMA models, Tables A.1-A.11."""

import math
import warnings
from collections.abc import Callable, Sequence
from functools import partial
from itertools import product
from typing import Any

import numpy as np
from scipy.linalg import toeplitz
from scipy.stats import multivariate_normal
from statsmodels.tsa.arima_process import arma_acovf

from benchmarks.studies._study import Experiment, Scores, Study, Table
from benchmarks.studies._xiong_published import (
    AR_EXPERIMENTS,
    ARMA_EXPERIMENTS,
    IMPURITIES,
    SELECTIONS,
    TWO_GROUPS,
    Model,
    Selection,
)
from pytsclust import ArmaMixture, arma_mixture, cluster_evaluation, diss, impurity, pam, simulate

_LENGTH = 256  # the paper does not say; this was chosen to match its values of BIC
_MEMBERS = 15
_DATA_SETS = 10  # behind each least, mean and largest similarity
_SUMMARIES: dict[str, Callable[[Any], Any]] = {"min": np.min, "mean": np.mean, "max": np.max}
_STARTS = {"1 start": 1, "5 starts": 5, "10 starts": 10}
_ORDERS = {f"AR({p})": p for p in range(1, 6)}
_ORACLE = "True models"
_BALANCES = {"balanced": (10, 10, 10), "unbalanced": (5, 10, 15)}
_SHORT_LENGTHS = (25, 50, 100)


def _draw(
    models: Sequence[Model], sizes: Sequence[int], length: int, random: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """Return series and their true groups."""
    groups = [
        simulate.arima(length, ar=ar, ma=ma, sd=math.sqrt(variance), count=size, seed=random)
        + constant / (1 - sum(ar))
        for (variance, ar, constant, ma), size in zip(models, sizes, strict=True)
    ]
    return np.vstack(groups), np.repeat(np.arange(len(sizes)), sizes)


def _draw_ar1(
    models: Sequence[Model], variance_spread: float, random: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """Give each series a coefficient and a variance of its own, near those of its group."""
    truth = np.repeat(np.arange(len(models)), _MEMBERS)
    jitter = random.uniform(-1, 1, (2, len(truth)))
    phi = np.array([model.ar[0] for model in models])[truth] + 0.01 * jitter[0]
    variance = np.array([model.variance for model in models])[truth] + variance_spread * jitter[1]
    series = np.sqrt(variance) * random.standard_normal((_LENGTH, len(truth)))
    series[0] /= np.sqrt(1 - phi**2)
    for time in range(1, _LENGTH):
        series[time] += phi * series[time - 1]
    return series.T, truth


def _fit(series: np.ndarray, k: Any, random: np.random.Generator, **options: Any) -> ArmaMixture:
    with warnings.catch_warnings():
        # A fit that leaves a component empty is scored like any other.
        warnings.filterwarnings("ignore", "The series fill only")
        return arma_mixture(series, k, seed=int(random.integers(2**31)), n_jobs=1, **options)


def _summarise(table: str, row: str, prefix: str, values: Sequence[float]) -> Scores:
    return {(table, row, prefix + name): float(how(values)) for name, how in _SUMMARIES.items()}


def _two_groups(row: str, random: np.random.Generator) -> Scores:
    mixtures, cepstra, lopsided = [], [], []
    for _ in range(_DATA_SETS):
        series, truth = _draw_ar1(TWO_GROUPS[row][0], 0, random)
        fit = _fit(series, 2, random)
        mixtures.append(cluster_evaluation(truth, fit))
        lopsided.append(np.bincount(fit.clustering).max() >= len(series) - 5)
        orders = [(1, 0, 0)] * len(series)
        d = diss(series, "AR.LPC.CEPS", k=8, order=orders, corrected=True, n_jobs=1)
        cepstra.append(cluster_evaluation(truth, pam(d, 2)))
    return {
        **_summarise("xiong-1", row, "MAR ", mixtures),
        **_summarise("xiong-1", row, "CEP ", cepstra),
        ("xiong-1", row, "Lopsided"): float(np.mean(lopsided)),
    }


def _heading(design: Selection) -> str:
    return f"{len(design.models)} clusters"


def _bic_cells(design: Selection, bic: Sequence[float], similarity: float) -> Scores:
    """Put BIC on scales that do not grow with the data: per value, and per series."""
    true_k, column = len(design.models), _heading(design)
    size, at_true_k = true_k * _MEMBERS, bic[true_k - 2]
    cells = {
        ("xiong-4", str(k), column): (at_true_k - value) / size
        for k, value in enumerate(bic, 2)
        if k != true_k
    }
    cells["xiong-bic", "BIC per value", column] = at_true_k / (size * _LENGTH)
    cells["xiong-7", "Similarity", column] = similarity
    return cells


def _selection(design: Selection, random: np.random.Generator) -> Scores:
    series, truth = _draw_ar1(design.models, 0.001, random)
    sizes, scores = range(2, 2 + len(design.bic_from_two)), {}
    for name, restarts in _STARTS.items():
        fit = _fit(series, sizes, random, restarts=restarts)
        scores["xiong-7", f"Right k, {name}", _heading(design)] = float(fit.k == len(design.models))
    return scores | _bic_cells(design, fit.fits["bic"].tolist(), cluster_evaluation(truth, fit))


def _selection_tables() -> list[Table]:
    largest = max(len(design.bic_from_two) for design in SELECTIONS) + 1
    grid = product(map(str, range(2, largest + 1)), map(_heading, SELECTIONS))
    tables: dict[str, dict[Any, float | None]] = {
        "xiong-4": dict.fromkeys(grid),
        "xiong-7": {},
        "xiong-bic": {},
    }
    for design in SELECTIONS:
        for name, restarts in _STARTS.items():
            found = np.mean(np.array(design.trials_needed) <= restarts)
            tables["xiong-7"][f"Right k, {name}", _heading(design)] = float(found)
        published = _bic_cells(design, design.bic_from_two, design.similarity)
        for (table, row, column), figure in published.items():
            tables[table][row, column] = figure
    return [
        Table("xiong-4", "k", tables["xiong-4"]),
        Table("xiong-7", "Figure", tables["xiong-7"]),
        Table("xiong-bic", "Figure", tables["xiong-bic"], variant=True),
    ]


def _case(experiment: int, length: int) -> str:
    return f"{experiment}, T={length}"


def _impurities(balance: str, experiment: int, length: int, random: np.random.Generator) -> Scores:
    series, truth = _draw(AR_EXPERIMENTS[experiment], _BALANCES[balance], length, random)
    table, row = f"xiong-9-{balance}", _case(experiment, length)
    found = {column: _fit(series, 3, random, order=(p, 0)) for column, p in _ORDERS.items()}
    found[_ORACLE] = _by_true_models(series, AR_EXPERIMENTS[experiment], _BALANCES[balance])
    return {(table, row, column): impurity(truth, labels) for column, labels in found.items()}


def _by_true_models(series: np.ndarray, models: Sequence[Model], sizes: Sequence[int]) -> Any:
    """Assign each series by Bayes' rule, knowing the models: what a fit can hope to reach."""
    length, scores = series.shape[1], []
    for (variance, ar, constant, _), size in zip(models, sizes, strict=True):
        covariance = toeplitz(arma_acovf([1, *-np.array(ar)], [1], length, variance))
        law = multivariate_normal(np.full(length, constant / (1 - sum(ar))), covariance)
        scores.append(math.log(size) + law.logpdf(series))
    return np.argmax(scores, axis=0)


def _impurity_table(balance: str) -> Table:
    rows = {
        _case(*case): [*IMPURITIES.get((balance, *case), [0.0] * len(_ORDERS)), None]
        for case in product(AR_EXPERIMENTS, _SHORT_LENGTHS)
    }
    return Table.from_rows(f"xiong-9-{balance}", "Experiment", [*_ORDERS, _ORACLE], rows)


def _arma_groups(row: str, random: np.random.Generator) -> Scores:
    similarities = []
    for _ in range(_DATA_SETS):
        series, truth = _draw(ARMA_EXPERIMENTS[row][0], (10, 10, 10), _LENGTH, random)
        similarities.append(cluster_evaluation(truth, _fit(series, 3, random, order=(2, 1))))
    return _summarise("xiong-11", row, "", similarities)


def _figures(designs: dict[str, tuple[list[Model], Any]]) -> dict[str, Sequence[float]]:
    return {row: figures for row, (_, figures) in designs.items()}


_TWO_METHODS = [f"{method} {name}" for method in ("MAR", "CEP") for name in _SUMMARIES]
_TWO_GROUP_FIGURES = {row: [*figures, None] for row, figures in _figures(TWO_GROUPS).items()}

STUDIES = [
    Study(
        "xiong-1",
        [
            Table.from_rows(
                "xiong-1", "Coefficients", [*_TWO_METHODS, "Lopsided"], _TWO_GROUP_FIGURES
            )
        ],
        [Experiment(f"xiong-1 {row}", partial(_two_groups, row), 10) for row in TWO_GROUPS],
    ),
    Study(
        "xiong-4",
        _selection_tables(),
        [Experiment(f"xiong-4 {_heading(d)}", partial(_selection, d), 24) for d in SELECTIONS],
    ),
    Study(
        "xiong-9",
        [_impurity_table(balance) for balance in _BALANCES],
        [
            Experiment(f"xiong-9 {case}", partial(_impurities, *case), 20)
            for case in product(_BALANCES, AR_EXPERIMENTS, _SHORT_LENGTHS)
        ],
    ),
    Study(
        "xiong-11",
        [Table.from_rows("xiong-11", "Experiment", list(_SUMMARIES), _figures(ARMA_EXPERIMENTS))],
        [Experiment(f"xiong-11 {row}", partial(_arma_groups, row), 10) for row in ARMA_EXPERIMENTS],
    ),
]
