"""Euán, Ombao and Ortega (2018): the spectral merger and its bootstrap test, Tables 2-5."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from scipy.signal.windows import tukey

from benchmarks.studies._designs import as_published
from benchmarks.studies._study import Experiment, Scores, Study, Table
from pytsclust import cluster_evaluation, cutree, diss, hclust, hsm, hsm_test, simulate

_MEMBERS = 5
_LENGTHS = (500, 1000, 2000)
_MEASURES: dict[str, tuple[str, dict[str, Any]]] = {
    "NP": ("PARZEN", {}),
    "LNP": ("PARZEN", {"logarithm": True}),
    "CEP": ("CEP", {}),
    "TV": ("TV", {}),
    "SKL": ("SKL", {}),
}
_TAPERED = "CEP, tapered"
_REASSIGNED = "HSM2, reassigned"
_MERGERS: dict[str, Any] = {"HSM1": "single", "HSM2": "average"}
_LINKAGES: dict[str, Any] = {"Complete": "complete", "Average": "average", "HSM": None}
_LEVELS = (0.01, 0.05, 0.1)
_TEST_LENGTH = 1000  # the paper does not say; this is the middle one of its lengths
_BOOTSTRAP_SAMPLES = 199


def _sea_waves(length: int, random: np.random.Generator) -> np.ndarray:
    periods = (3.6 * math.sqrt(3), 4.1 * math.sqrt(3))
    return np.vstack(
        [simulate.jonswap(length, height=3, period=p, count=_MEMBERS, seed=random) for p in periods]
    )


def _mixed_rhythms(length: int, random: np.random.Generator) -> np.ndarray:
    # Each replicate draws the three latent signals once, so groups 2 and 3 share the middle one.
    slow, middle, fast = (
        simulate.ar2(length, peak=peak, modulus=1.1, count=_MEMBERS, seed=random)
        for peak in (0.1, 0.13, 0.16)
    )
    return np.vstack([slow, middle, middle + fast]) + random.standard_normal((3 * _MEMBERS, length))


def _independent_rhythms(length: int, random: np.random.Generator) -> np.ndarray:
    rhythm = partial(simulate.ar2, length, modulus=1.1, count=_MEMBERS, seed=random)
    groups = [rhythm(peak=0.1), rhythm(peak=0.13), rhythm(peak=0.13) + rhythm(peak=0.16)]
    return np.vstack(groups) + random.standard_normal((3 * _MEMBERS, length))


class _Design(NamedTuple):
    draw: Callable[[int, np.random.Generator], np.ndarray]
    k: int
    #: Whether we chose the design after seeing the paper's figures.
    variant: bool = False


_WAVES, _RHYTHMS = _Design(_sea_waves, 2), _Design(_mixed_rhythms, 3, variant=True)


def _similarities(table: str, design: _Design, length: int, random: np.random.Generator) -> Scores:
    series = design.draw(length, random)
    truth = np.arange(len(series)) // _MEMBERS
    trees = {
        column: hclust(diss(series, method, **options, n_jobs=1))
        for column, (method, options) in _MEASURES.items()
    }
    trees[_TAPERED] = hclust(diss(series * tukey(length, 0.2), "CEP", n_jobs=1))
    mergers = {column: hsm(series, merger, n_jobs=1) for column, merger in _MERGERS.items()}
    trees |= mergers
    found = {column: cutree(tree, design.k) for column, tree in trees.items()}
    found[_REASSIGNED] = mergers["HSM2"].reassign(design.k)
    return {
        (table, str(length), column): cluster_evaluation(truth, labels)
        for column, labels in found.items()
    }


def _test_row(k: int, level: float) -> str:
    return f"{k - 1} against {k}, level {level}"


def _rejections(table: str, design: _Design, random: np.random.Generator) -> Scores:
    tree = hsm(design.draw(_TEST_LENGTH, random), "average", n_jobs=1)
    scores = {}
    for k in (design.k, design.k + 1):
        for column, linkage in _LINKAGES.items():
            seed = int(random.integers(2**31))
            with as_published():
                test = hsm_test(
                    tree, k, linkage=linkage, n_boot=_BOOTSTRAP_SAMPLES, seed=seed, n_jobs=1
                )
            for level in _LEVELS:
                scores[table, _test_row(k, level), column] = float(test.p_value <= level)
    return scores


def _similarity_study(name: str, design: _Design, *rows: list[float]) -> Study:
    published = {str(n): [*row, None, None] for n, row in zip(_LENGTHS, rows, strict=True)}
    return Study(
        name,
        [
            Table.from_rows(
                name,
                "T",
                [*_MEASURES, *_MERGERS, _TAPERED, _REASSIGNED],
                published,
                variant=design.variant,
            )
        ],
        [Experiment(f"{name} {n}", partial(_similarities, name, design, n), 300) for n in _LENGTHS],
    )


def _test_study(name: str, design: _Design, replications: int, *rows: list[float]) -> Study:
    names = [_test_row(k, level) for k in (design.k, design.k + 1) for level in _LEVELS]
    return Study(
        name,
        [
            Table.from_rows(
                name,
                "Clusters",
                [*_LINKAGES],
                dict(zip(names, rows, strict=True)),
                variant=design.variant,
            )
        ],
        [Experiment(name, partial(_rejections, name, design), replications)],
    )


_TABLE_3 = (
    [0.864, 0.949, 0.895, 0.930, 0.952, 0.836, 0.838],
    [0.961, 0.996, 0.974, 0.990, 0.994, 0.983, 0.983],
    [0.995, 1, 0.999, 0.999, 0.999, 0.999, 0.999],
)

STUDIES = [
    _similarity_study(
        "euan-2",
        _WAVES,
        [0.979, 0.772, 0.597, 0.988, 0.994, 0.989, 0.988],
        [0.998, 0.851, 0.825, 0.999, 0.999, 0.999, 0.999],
        [1, 0.932, 0.908, 1, 1, 1, 1],
    ),
    _similarity_study("euan-3", _RHYTHMS, *_TABLE_3),
    _similarity_study("euan-independent", _Design(_independent_rhythms, 3), *_TABLE_3),
    _test_study(
        "euan-4",
        _WAVES,
        300,
        [1, 1, 1],
        [1, 1, 1],
        [1, 1, 1],
        [0.052, 0.154, 0.008],
        [0.206, 0.492, 0.058],
        [0.382, 0.670, 0.164],
    ),
    _test_study(
        "euan-5",
        _RHYTHMS,
        200,
        [0.968, 1, 0.25],
        [1, 1, 0.924],
        [1, 1, 0.998],
        [0.072, 0.18, 0.002],
        [0.228, 0.924, 0.050],
        [0.376, 0.998, 0.106],
    ),
]
