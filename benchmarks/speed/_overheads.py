"""What it costs to begin, to make one small call, and to use a second thread."""

import os
import tempfile
import timeit
from functools import partial

import pytsclust
from benchmarks.speed._tools import (
    REQUIRED_OPTIONS,
    Table,
    at_least,
    at_most,
    duration,
    in_new_process,
    seconds,
    seconds_once,
    series,
)

_IMPORTS = "import numpy, pandas, numba, scipy"
_CLUSTERING = """
import numpy as np
from pytsclust import cutree, diss, hclust
cutree(hclust(diss(np.random.default_rng(0).normal(size=(20, 100)), "DTWARP")), k=3)
"""


def startup() -> Table:
    imports = seconds(partial(in_new_process, _IMPORTS))
    cold, warm = [], []
    for _ in range(3):
        with tempfile.TemporaryDirectory() as cache:
            run = partial(in_new_process, _CLUSTERING, {**os.environ, "NUMBA_CACHE_DIR": cache})
            cold.append(seconds_once(run))
            warm.append(seconds(run, runs=3))
    return [
        ["A new process that", "Time", "Over the imports", "Target"],
        ["imports NumPy, pandas, numba and SciPy", duration(imports), "", ""],
        ["clusters by DTW, compiling", duration(min(cold)), *at_most(min(cold) / imports, 8)],
        ["clusters by DTW, from the cache", duration(min(warm)), *at_most(min(warm) / imports, 2)],
    ]


def pairs() -> Table:
    x, y = series(2, 50)
    names = ["EUCL", "COR", "CID", "CORT", "DTWARP", "FRECHET", "ACF", "PER", "AR.PIC", "KS2D"]
    times = []
    for name in names:
        call = partial(getattr(pytsclust, f"diss_{name.replace('.', '_')}"), x, y)
        times.append(min(timeit.repeat(call, number=500, repeat=5)) / 500)
    return [names, [duration(each) for each in times]]


def threads() -> Table:
    table: Table = [["METHOD", "Series", "One thread", "Two", "Ratio", "Target"]]
    heavy = {"DTWARP": 600, "FRECHET": 600, "KS2D": 400, "SPEC.GLK": 600, "PRED": 200, "NCD": 80}
    for name, count in heavy.items():
        run = partial(pytsclust.diss, series(count), name, **REQUIRED_OPTIONS.get(name, {}))
        one, two = (seconds(partial(run, n_jobs=n_jobs)) for n_jobs in (1, 2))
        table.append([name, str(count), duration(one), duration(two), *at_least(one / two, 1.8)])
    return table
