"""What it costs to begin, to make one small call, and to use a second thread."""

import compileall
import os
import tempfile
import timeit
from functools import partial
from pathlib import Path

import pytsclust
from benchmarks.speed._tools import (
    REQUIRED_OPTIONS,
    Table,
    at_least,
    at_most,
    duration,
    figure,
    in_new_process,
    seconds_in_turn,
    seconds_once,
    series,
)
from pytsclust.core._panel import as_panel
from pytsclust.engine._sweep import Engine
from pytsclust.measures.forecast._pred import Forecast

_IMPORTS = "import numpy, pandas, numba, scipy"
_ONE_LINE_KERNEL = f"""
{_IMPORTS}
@numba.njit(cache=True)
def kernel(): return 1
kernel()
"""
_CLUSTERING = """
import numpy as np
from pytsclust import cutree, diss, hclust
cutree(hclust(diss(np.random.default_rng(0).normal(size=(20, 100)), "DTWARP")), k=3)
"""


def startup() -> Table:
    # pip does this on installing, but an editable install may have no bytecode, unlike the others.
    compileall.compile_dir(Path(pytsclust.__file__).parent, quiet=1)
    times = []
    for _ in range(5):
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "one_line.py").write_text(_ONE_LINE_KERNEL)
            environment = {**os.environ, "NUMBA_CACHE_DIR": folder, "PYTHONPATH": folder}
            runs = [
                partial(in_new_process, code, environment)
                for code in (_CLUSTERING, _IMPORTS, "import one_line")
            ]
            times.append([seconds_once(runs[0]), *seconds_in_turn(*runs, rounds=3)])
    cold, warm, imports, floor = map(min, zip(*times, strict=True))
    return [
        ["A new process that", "Time", "Over the imports", "Target"],
        ["imports NumPy, pandas, numba and SciPy", duration(imports), "", ""],
        [
            "also runs a cached numba function of one line",
            duration(floor),
            figure(floor / imports),
            "",
        ],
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
    heavy = {"DTWARP": 400, "FRECHET": 400, "KS2D": 400, "SPEC.GLK": 600, "PRED": 200, "NCD": 80}
    for name, count in heavy.items():
        run = partial(pytsclust.diss, series(count), name, **REQUIRED_OPTIONS.get(name, {}))
        one, two = seconds_in_turn(partial(run, n_jobs=1), partial(run, n_jobs=2))
        table.append([name, str(count), duration(one), duration(two), *at_least(one / two, 1.8)])
        if name == "PRED":
            forecasts = Forecast(**REQUIRED_OPTIONS[name]), as_panel(series(count))
            one, two = seconds_in_turn(*(partial(Engine(n).prepare, *forecasts) for n in (1, 2)))
            times = [duration(one), duration(two), figure(one / two)]
            table.append(["of which the densities", "", *times, ""])
    return table
