"""Distances and clustering beside the fastest libraries that do the same job."""

import os
import warnings
from functools import partial
from typing import Any

import numpy as np
from numba import NumbaTypeSafetyWarning

from benchmarks.speed._tools import (
    THREADS,
    VECTORS,
    Table,
    at_least,
    at_most,
    duration,
    in_new_process,
    seconds,
    seconds_once,
    series,
)
from pytsclust import diss, hclust, pam

_AVX2 = {"NUMBA_CPU_NAME": "haswell", "NUMBA_CPU_FEATURES": "+avx2,+fma"}
_DTW_ALONE = """
from benchmarks.speed._tools import seconds, series
from pytsclust import diss
rows = series(256)
print(seconds(lambda: diss(rows, "DTWARP")))
"""


def dtw() -> Table:
    """Time DTW matrices. The peers square the gaps, but they fill the same cells."""
    from aeon.distances import dtw_pairwise_distance
    from dtaidistance.dtw import distance_matrix_fast

    warnings.simplefilter("ignore", NumbaTypeSafetyWarning)  # aeon's, as it compiles
    lengths = np.random.default_rng(0).integers(128, 385, 200)
    ragged = [row[:length].copy() for row, length in zip(series(200, 384), lengths, strict=True)]
    wide = 20 if VECTORS == "AVX-512" else 10
    cases: list[tuple[str, Any, int | None, int]] = [
        ("256 series of 256", series(256), None, wide),
        ("200 series of 256", series(200), None, wide),
        ("200 series of 256, band of 25", series(200), 25, wide),
        ("200 series of 128 to 384", ragged, None, 5),
    ]
    table: Table = [["Input", "pytsclust", "dtaidistance", "aeon", "Ratio to the faster", "Target"]]
    for label, rows, band, target in cases:
        window: dict[str, Any] = {"window_type": "sakoechiba", "window_size": band} if band else {}
        ours = seconds(partial(diss, rows, "DTWARP", **window))
        peers = [
            # dtaidistance counts the diagonal in its window; aeon takes a share of the length.
            seconds(partial(distance_matrix_fast, rows, window=band and band + 1, compact=True)),
            seconds(
                partial(dtw_pairwise_distance, rows, window=band and band / 256, n_jobs=THREADS)
            ),
        ]
        table.append([label, *map(duration, [ours, *peers]), *at_least(min(peers) / ours, target)])
        if VECTORS == "AVX-512" and len(rows) == 256:
            ours = float(in_new_process(_DTW_ALONE, {**os.environ, **_AVX2}))
            verdict = at_least(min(peers) / ours, 10)
            table.append(["the same, ours held to AVX2", *map(duration, [ours, *peers]), *verdict])
    return table


def peers() -> Table:
    from kmedoids import fasterpam
    from scipy.cluster.hierarchy import linkage
    from scipy.spatial.distance import pdist, squareform

    table: Table = [["Job", "pytsclust", "Peer", "Its time", "Ours over theirs", "Target"]]

    def add(job: str, ours: float, peer: str, theirs: float, target: float) -> None:
        table.append([job, duration(ours), peer, duration(theirs), *at_most(ours / theirs, target)])

    rows = series(5000)
    for name, metric in [("EUCL", "euclidean"), ("COR", "correlation")]:
        ours, theirs = seconds(partial(diss, rows, name)), seconds(partial(pdist, rows, metric))
        add(f"{name}, 5,000 series", ours, "SciPy `pdist`", theirs, 0.5)

    d = diss(series(10_000), "ACF")
    for name, theirs_name in [
        ("single",) * 2,
        ("complete",) * 2,
        ("average",) * 2,
        ("ward.D2", "ward"),
    ]:
        ours = seconds(partial(hclust, d, name))
        theirs = seconds(partial(linkage, np.asarray(d), theirs_name))
        add(f"`hclust` {name}, 10,000 series", ours, "SciPy `linkage`", theirs, 1.5)

    d = diss(series(2000), "ACF")
    add("`pam`, 2,000 series, k = 10", seconds(partial(pam, d, 10)), "R `pam`", _pam_in_r(d, 10), 1)
    # The time depends on the random start, so both are averaged over five.
    square = squareform(np.asarray(d))
    ours = seconds(lambda: [pam(d, 10, variant="faster", seed=seed) for seed in range(5)])
    theirs = seconds(lambda: [fasterpam(square, 10, random_state=seed) for seed in range(5)])
    add("FasterPAM, the same", ours / 5, "kmedoids", theirs / 5, 2)
    return table


def _pam_in_r(d: Any, k: int) -> float:
    from rpy2 import robjects

    vector = robjects.FloatVector(np.asarray(d))
    as_dist = robjects.r("function(v, n) structure(v, Size = n, class = 'dist')")
    run = partial(
        robjects.r("function(d, k) cluster::pam(d, k)$id.med"), as_dist(vector, d.size), k
    )
    return min(seconds_once(run) for _ in range(3))
