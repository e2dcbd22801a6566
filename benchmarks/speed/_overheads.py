"""What it costs to begin, to make one small call, and to use a second thread."""

import os
import subprocess
import sys
import tempfile
import timeit
from functools import partial
from pathlib import Path

import pandas as pd

import pytsclust
from benchmarks.speed._tools import (
    REQUIRED_OPTIONS,
    Table,
    Work,
    duration,
    figure,
    seconds_in_turn,
    seconds_once,
    series,
)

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
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "one_line.py").write_text(_ONE_LINE_KERNEL)
        table = Path(folder, "series.csv")
        pd.DataFrame(series(20, 100).T).add_prefix("s").to_csv(table, index=False)
        search_path = os.pathsep.join([folder, str(Path(pytsclust.__file__).parents[1])])

        def process(*arguments: str, cache: str = "shared") -> Work:
            # Everything gets bytecode, as pip gives it, however it was installed here.
            settings = {
                "PYTHONPYCACHEPREFIX": str(Path(folder, "bytecode")),
                "PYTHONDONTWRITEBYTECODE": "",
                "NUMBA_CACHE_DIR": str(Path(folder, cache)),
                "PYTHONPATH": search_path,
            }
            command = [sys.executable, *arguments]
            return partial(
                subprocess.run, command, env=os.environ | settings, check=True, capture_output=True
            )

        command = partial(process, "-m", "pytsclust")
        by_dtw = str(table), "--method", "DTWARP"
        works = {
            "imports NumPy, pandas, numba and SciPy": process("-c", _IMPORTS),
            "also runs a cached numba function of one line": process("-c", "import one_line"),
            "clusters by DTW, from the cache": process("-c", _CLUSTERING),
            "runs `pytsclust cluster`, by DTW": command("cluster", *by_dtw, "-k", "3"),
            "runs `pytsclust diss`, by DTW": command("diss", *by_dtw),
            "runs `pytsclust --help`": command("--help"),
        }
        times = dict(zip(works, seconds_in_turn(*works.values(), budget=20), strict=True))
        cold = min(seconds_once(process("-c", _CLUSTERING, cache=new)) for new in ("one", "two"))
    times["clusters by DTW for the first time, compiling"] = cold
    imports = next(iter(times.values()))
    rows = [[job, duration(time), figure(time / imports)] for job, time in times.items()]
    return [["A new process that", "Time", "Over the imports"], *rows]


def pairs() -> Table:
    x, y = series(2, 50)
    names = ["EUCL", "COR", "CID", "CORT", "DTWARP", "FRECHET", "ACF", "PER", "AR.PIC", "KS2D"]
    times = []
    for name in names:
        call = partial(getattr(pytsclust, f"diss_{name.replace('.', '_')}"), x, y)
        times.append(min(timeit.repeat(call, number=500, repeat=5)) / 500)
    return [names, [duration(each) for each in times]]


def threads() -> Table:
    table: Table = [["METHOD", "Series", "One thread", "Two", "Ratio"]]
    heavy = {"EUCL": 4000, "DTWARP": 200, "KS2D": 200, "SPEC.GLK": 600, "PRED": 200, "NCD": 20}
    for name, count in heavy.items():
        run = partial(pytsclust.diss, series(count), name, **REQUIRED_OPTIONS.get(name, {}))
        one, two = seconds_in_turn(partial(run, n_jobs=1), partial(run, n_jobs=2), budget=4)
        table.append([name, f"{count:,}", duration(one), duration(two), figure(one / two)])
    return table
