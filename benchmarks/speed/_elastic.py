"""The elastic measures and the neighbour searches, beside the libraries that do the same job."""

import os
import warnings
from functools import partial
from typing import Any

import numpy as np
from numba import NumbaTypeSafetyWarning

from benchmarks.speed._tools import (
    RACE_HEADER,
    THREADS,
    VECTORS,
    Table,
    Work,
    duration,
    figure,
    in_new_process,
    race,
    race_row,
    seconds,
    seconds_in_turn,
    series,
)
from pytsclust import diss, diss_DTWARP, features, nearest_neighbors

_AVX2 = {"NUMBA_CPU_NAME": "haswell", "NUMBA_CPU_FEATURES": "+avx2,+fma"}
_DTW_ALONE = """
from benchmarks.speed._tools import seconds, series
from pytsclust import diss
rows = series(128)
print(seconds(lambda: diss(rows, "DTWARP")))
"""
_CLASSIC_PATTERNS = [
    "asymmetric",
    *(f"{kind}P{slope}" for kind in ("symmetric", "asymmetric") for slope in ("05", "1", "2")),
    *("asymmetricP0", "typeIds", "typeIId", "typeIIIc", "typeIVc", "mori2006"),
]
_RABINER_JUANG_PATTERNS = [
    f"rabinerJuang{kind}{weighting}{smoothed}"
    for kind in range(1, 8)
    for weighting in "abcd"
    for smoothed in ("", "s")
]


def dtw() -> Table:
    """Time DTW matrices. The peers square the gaps, but they fill the same cells."""
    from aeon.distances import dtw_pairwise_distance
    from dtaidistance.dtw import distance_matrix_fast

    warnings.simplefilter("ignore", NumbaTypeSafetyWarning)  # aeon's, as it compiles
    lengths = np.random.default_rng(0).integers(128, 385, 96)
    ragged = [row[:length].copy() for row, length in zip(series(96, 384), lengths, strict=True)]
    cases: list[tuple[str, Any, int | None]] = [
        ("128 series of 256", series(128), None),
        ("200 series of 256, band of 25", series(200), 25),
        ("96 series of 128 to 384", ragged, None),
    ]
    table: Table = [["Input", "pytsclust", "dtaidistance", "aeon", "Ratio to the faster"]]
    for label, rows, band in cases:
        window: dict[str, Any] = {"window_type": "sakoechiba", "window_size": band} if band else {}
        ours = seconds(partial(diss, rows, "DTWARP", **window))
        peers = [
            # dtaidistance counts the diagonal in its window; aeon takes a share of the length.
            seconds(partial(distance_matrix_fast, rows, window=band and band + 1, compact=True)),
            seconds(
                partial(dtw_pairwise_distance, rows, window=band and band / 256, n_jobs=THREADS)
            ),
        ]
        table.append([label, *map(duration, [ours, *peers]), figure(min(peers) / ours)])
        if VECTORS == "AVX-512" and len(rows) == 128:
            ours = float(in_new_process(_DTW_ALONE, {**os.environ, **_AVX2}))
            label = "the same, ours held to AVX2"
            table.append([label, *map(duration, [ours, *peers]), figure(min(peers) / ours)])
    return table


def warping() -> Table:
    """Time DTW away from its defaults, on one thread."""
    from aeon.distances import dtw_distance, dtw_pairwise_distance
    from dtaidistance import dtw as dtai
    from dtaidistance import dtw_ndim

    warnings.simplefilter("ignore", NumbaTypeSafetyWarning)
    table: Table = [RACE_HEADER]

    wide = np.ascontiguousarray(series(3 * 64, 200).reshape(64, 3, 200).transpose(0, 2, 1))
    theirs: Work = partial(dtw_ndim.distance_matrix_fast, wide, parallel=False, compact=True)
    for gap in ("Euclidean", "sqEuclidean"):
        ours: Work = partial(diss, wide, "DTWARP", gap, n_jobs=1)
        table.append(race(f"3 variables, {gap} gaps", ours, {"dtaidistance": theirs}))

    rows = series(64, 200)
    plain = seconds(partial(dtw_pairwise_distance, rows), rounds=3)

    def timed(**options: Any) -> float:
        return seconds(partial(diss, rows, "DTWARP", n_jobs=1, **options), rounds=3)

    for family, names in [
        ("named", _CLASSIC_PATTERNS),
        ("Rabiner-Juang", _RABINER_JUANG_PATTERNS),
    ]:
        ranked = sorted((timed(step_pattern=name), name) for name in names)
        for rank, (time, name) in [("median", ranked[len(names) // 2]), ("slowest", ranked[-1])]:
            job = f"The {rank} of {len(names)} {family} step patterns, `{name}`"
            table.append(race_row(job, time, "aeon, plain DTW", plain))
    both_open = timed(step_pattern="asymmetric", open_begin=True, open_end=True)
    table.append(race_row("Open end", timed(open_end=True), "aeon, plain DTW", plain))
    table.append(race_row("Open start and end, `asymmetric`", both_open, "aeon, plain DTW", plain))

    x, y = series(2, 8000)
    ours, theirs = partial(diss_DTWARP, x, y), partial(dtai.distance_fast, x, y)
    table.append(race("One pair of 8,000 points", ours, {"dtaidistance": theirs}))

    x, y = series(2, 50)
    calls = range(2000)
    ours_a_call, theirs_a_call = seconds_in_turn(
        lambda: [diss_DTWARP(x, y) for _ in calls], lambda: [dtw_distance(x, y) for _ in calls]
    )
    job = "One call on a pair of 50 points"
    table.append(race_row(job, ours_a_call / len(calls), "aeon", theirs_a_call / len(calls)))
    return table


def elastic() -> Table:
    """Time the matrices of the other elastic measures and of SBD, on one thread."""
    from aeon import distances
    from tslearn import metrics

    warnings.simplefilter("ignore", NumbaTypeSafetyWarning)
    table: Table = [RACE_HEADER]

    def add(name: str, rows: Any, tslearn: Work | None = None, **options: Any) -> None:
        peers = {"tslearn": tslearn} if tslearn else {}
        if aeon := getattr(distances, f"{name.lower().replace('.', '_')}_pairwise_distance", None):
            peers["aeon"] = partial(aeon, rows)
        job = f"{name}, {len(rows)} series of {rows.shape[1]}"
        table.append(race(job, partial(diss, rows, name, n_jobs=1, **options), peers))

    rows = series(32, 200)
    for name in ("MSM", "TWE", "ERP", "EDR", "LCSS"):
        add(name, rows)
    add("SOFT.DTW", rows, partial(metrics.cdist_soft_dtw_normalized, rows))
    add("GAK", rows, partial(metrics.cdist_gak, rows, sigma=20.0), sigma=20.0)

    rows = series(128, 200)
    cube, norms = rows[:, :, None], np.linalg.norm(rows, axis=1)
    add("SBD", rows, partial(metrics.cdist_normalized_cc, cube, cube, norms, norms, True))
    return table


def neighbors() -> Table:
    """Time `nearest_neighbors`, on one thread."""
    from sklearn.neighbors import NearestNeighbors

    rows = series(30_000)
    ready = np.asarray(features(rows, "ACF", lag_max=5))
    ours = partial(nearest_neighbors, rows, "ACF", lag_max=5, n_jobs=1)
    trees = {
        "scikit-learn, on ready features": lambda: NearestNeighbors().fit(ready).kneighbors(None, 1)
    }
    table: Table = [RACE_HEADER, race("ACF with 5 lags, 30,000 series", ours, trees)]

    walks = np.random.default_rng(0).normal(size=(1000, 200)).cumsum(axis=1)
    standardised = (walks - walks.mean(axis=1, keepdims=True)) / walks.std(axis=1, keepdims=True)
    band: dict[str, Any] = {"window_type": "sakoechiba", "window_size": 20, "n_jobs": 1}
    for job, rows in [
        ("DTW in a 10% band, 1,000 random walks of 200", walks),
        ("the same, standardised", standardised),
        ("the same, on AR(1) series", series(1000, 200)),
    ]:
        ours = partial(nearest_neighbors, rows, "DTWARP", **band)
        table.append(race(job, ours, {"our whole matrix": partial(diss, rows, "DTWARP", **band)}))

    centres = np.stack([part.mean(axis=0) for part in np.split(walks[walks[:, 100].argsort()], 10)])
    ours = partial(nearest_neighbors, walks, "DTWARP", against=centres, **band)
    every_pair: Work = partial(diss, walks, "DTWARP", against=centres, **band)
    job = "The nearest of 10 centroids, for the random walks"
    table.append(race(job, ours, {"our whole matrix": every_pair}))
    return table
