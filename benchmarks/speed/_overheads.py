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
    seconds_in_turn,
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
    times = []
    for _ in range(5):
        with tempfile.TemporaryDirectory() as cache:
            run = partial(in_new_process, _CLUSTERING, {**os.environ, "NUMBA_CACHE_DIR": cache})
            only_imports = partial(in_new_process, _IMPORTS)
            times.append([seconds_once(run), *seconds_in_turn(run, only_imports, rounds=3)])
    cold, warm, imports = map(min, zip(*times, strict=True))
    return [
        ["A new process that", "Time", "Over the imports", "Target"],
        ["imports NumPy, pandas, numba and SciPy", duration(imports), "", ""],
        ["clusters by DTW, compiling", duration(cold), *at_most(cold / imports, 8)],
        ["clusters by DTW, from the cache", duration(warm), *at_most(warm / imports, 2)],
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
    heavy = {"DTWARP": 400, "FRECHET": 400, "KS2D": 400, "SPEC.GLK": 600, "PRED": 200, "NCD": 40}
    for name, count in heavy.items():
        run = partial(pytsclust.diss, series(count), name, **REQUIRED_OPTIONS.get(name, {}))
        one, two = seconds_in_turn(partial(run, n_jobs=1), partial(run, n_jobs=2))
        table.append([name, str(count), duration(one), duration(two), *at_least(one / two, 1.8)])
    return table
