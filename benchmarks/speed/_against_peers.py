"""Distances and clustering beside the fastest libraries that do the same job."""

from functools import partial
from typing import Any

import numpy as np

from benchmarks.speed._tools import (
    Table,
    duration,
    figure,
    seconds,
    seconds_once,
    series,
)
from pytsclust import diss, hclust, pam


def peers() -> Table:
    from kmedoids import fasterpam
    from scipy.cluster.hierarchy import linkage
    from scipy.spatial.distance import pdist, squareform

    table: Table = [["Job", "pytsclust", "Peer", "Its time", "Ours over theirs"]]

    def add(job: str, ours: float, peer: str, theirs: float) -> None:
        table.append([job, duration(ours), peer, duration(theirs), figure(ours / theirs)])

    rows = series(5000)
    for name, metric in [("EUCL", "euclidean"), ("COR", "correlation")]:
        ours, theirs = seconds(partial(diss, rows, name)), seconds(partial(pdist, rows, metric))
        add(f"{name}, 5,000 series", ours, "SciPy `pdist`", theirs)

    d = diss(series(10_000), "ACF")
    for name, theirs_name in [
        ("single",) * 2,
        ("complete",) * 2,
        ("average",) * 2,
        ("ward.D2", "ward"),
    ]:
        ours = seconds(partial(hclust, d, name))
        theirs = seconds(partial(linkage, np.asarray(d), theirs_name))
        add(f"`hclust` {name}, 10,000 series", ours, "SciPy `linkage`", theirs)

    d = diss(series(2000), "ACF")
    add("`pam`, 2,000 series, k = 10", seconds(partial(pam, d, 10)), "R `pam`", _pam_in_r(d, 10))
    # The time depends on the random start, so both are averaged over five.
    square = squareform(np.asarray(d))
    ours = seconds(lambda: [pam(d, 10, variant="faster", seed=seed) for seed in range(5)])
    theirs = seconds(lambda: [fasterpam(square, 10, random_state=seed) for seed in range(5)])
    add("FasterPAM, the same", ours / 5, "kmedoids", theirs / 5)
    return table


def _pam_in_r(d: Any, k: int) -> float:
    from rpy2 import robjects

    vector = robjects.FloatVector(np.asarray(d))
    as_dist = robjects.r("function(v, n) structure(v, Size = n, class = 'dist')")
    run = partial(
        robjects.r("function(d, k) cluster::pam(d, k)$id.med"), as_dist(vector, d.size), k
    )
    return min(seconds_once(run) for _ in range(3))
