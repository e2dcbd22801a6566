"""Distances and clustering beside the fastest libraries that do the same job."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from benchmarks.speed._tools import (
    RACE_HEADER,
    Table,
    Work,
    race,
    race_row,
    seconds,
    seconds_in_turn,
    series,
)
from pytsclust import diss, features, hclust, pam


def euclidean() -> Table:
    """Time the measures that are a Euclidean distance between features, on one thread."""
    from scipy.spatial.distance import pdist
    from sklearn.metrics.pairwise import euclidean_distances
    from threadpoolctl import threadpool_limits  # type: ignore[import-untyped]

    rows = series(3000, 1000)
    table: Table = [RACE_HEADER]
    with threadpool_limits(1):
        for name in ("EUCL", "COR", "CID", "STS", "PER"):
            ready = rows if name in ("EUCL", "CID") else np.asarray(features(rows, name))
            ours: Work = partial(diss, rows, name, n_jobs=1)
            sklearn = {"scikit-learn": partial(euclidean_distances, ready)}
            table.append(race(f"{name}, 3,000 series of 1,000", ours, sklearn))
    ours, scipy = partial(diss, rows[:1500], "EUCL", n_jobs=1), partial(pdist, rows[:1500])
    table.append(race("EUCL, 1,500 series of 1,000", ours, {"SciPy `pdist`": scipy}))
    return table


def overlap() -> Table:
    """Time correlations over the overlap of each pair, with a twentieth of the values missing."""
    rows = series(2000, 1000)
    rows[np.random.default_rng(0).random(rows.shape) < 0.05] = np.nan
    table: Table = [RACE_HEADER]
    for name, method, count in (("COR", "pearson", 2000), ("SPEARMAN", "spearman", 300)):
        frame = pd.DataFrame(rows[:count].T)
        ours = partial(diss, frame, name, na="overlap")
        pandas = {"pandas `corr`": partial(frame.corr, method)}
        table.append(race(f"{name}, {count:,} series of 1,000", ours, pandas))
    return table


def peers() -> Table:
    from kmedoids import fasterpam
    from scipy.cluster.hierarchy import linkage
    from scipy.spatial.distance import squareform

    table: Table = [RACE_HEADER]
    d = diss(series(5000), "ACF")
    for name in ("single", "complete", "average", "ward.D2"):
        scipy = {"SciPy `linkage`": partial(linkage, np.asarray(d), name.removesuffix(".D2"))}
        table.append(race(f"`hclust` {name}, 5,000 series", partial(hclust, d, name), scipy))

    d = diss(series(2000), "ACF")
    ours = seconds(partial(pam, d, 10))
    table.append(race_row("`pam`, 2,000 series, k = 10", ours, "R `pam`", _pam_in_r(d, 10)))
    # The time depends on the random start, so both are averaged over five.
    square = squareform(np.asarray(d))
    ours, theirs = seconds_in_turn(
        lambda: [pam(d, 10, variant="faster", seed=seed) for seed in range(5)],
        lambda: [fasterpam(square, 10, random_state=seed) for seed in range(5)],
    )
    table.append(race_row("FasterPAM, the same", ours / 5, "kmedoids", theirs / 5))
    return table


def _pam_in_r(d: Any, k: int) -> float:
    from rpy2 import robjects

    vector = robjects.FloatVector(np.asarray(d))
    as_dist = robjects.r("function(v, n) structure(v, Size = n, class = 'dist')")
    run = partial(
        robjects.r("function(d, k) cluster::pam(d, k)$id.med"), as_dist(vector, d.size), k
    )
    return seconds(run)
