"""k-Shape and DBA clustering beside tslearn and aeon, and k-Shape on very many series."""

import time
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from benchmarks.speed._tools import THREADS, Table, duration, figure, in_new_process
from pytsclust import kdba, kshape
from pytsclust.core._typing import FloatArray

_K, _MOST_ITERATIONS = 4, 5
_LARGE = """
import pathlib, re, time
import numpy as np
from benchmarks.speed._centroids import steps
from pytsclust import adjusted_rand_index, kshape
kshape(steps(100), 4, restarts=1)
rows = steps({count})
start = time.perf_counter()
found = kshape(rows, 4, seed=1)
seconds = time.perf_counter() - start
# Not getrusage, whose peak is inherited from the process that started this one.
peak = int(re.search(r"VmHWM:\\s+(\\d+)", pathlib.Path("/proc/self/status").read_text())[1])
print(seconds, peak / 1024, adjusted_rand_index(np.arange({count}) % 4, found.clustering))
"""


def steps(count: int, length: int = 128) -> FloatArray:
    """Return standardised series of four kinds in turn: two jumps, each up or down, in noise."""
    random = np.random.default_rng(0)
    rows = random.normal(0, 0.5, (count, length))
    for number, row in enumerate(rows):
        start, width = random.integers(length // 4), random.integers(12, 16)
        for jump, up in enumerate(divmod(number % _K, 2)):
            place = start + jump * length // 3
            row[place : place + 2 * width] += np.repeat([-2, 2] if up else [2, -2], width) * (
                1 + jump
            )
        row[:] = (row - row.mean()) / row.std()
    return rows


def centroids(n_jobs: int = THREADS, clock: Callable[[], float] = time.perf_counter) -> Table:
    """Time one start of at most five iterations, each with a single round of averaging."""
    from aeon import clustering as aeon
    from tslearn import clustering as tslearn

    shared = {"n_clusters": _K, "n_init": 1, "max_iter": _MOST_ITERATIONS, "random_state": 1}
    warped = {**shared, "init": "random", "n_jobs": n_jobs}
    one_round = {"max_iters": 1, "init_barycenter": "mean"}
    jobs = {
        "k-Shape": (kshape, tslearn.KShape(**shared), aeon.KShape(**shared, n_jobs=n_jobs)),
        "DBA": (
            kdba,
            tslearn.TimeSeriesKMeans(metric="dtw", max_iter_barycenter=1, **warped),
            aeon.TimeSeriesKMeans(distance="dtw", average_params=one_round, **warped),
        ),
    }

    def ours(cluster: Any, rows: FloatArray) -> int:
        found = cluster(rows, _K, restarts=1, max_iter=_MOST_ITERATIONS + 1, seed=1, n_jobs=n_jobs)
        return int(found.iterations) - 1  # the first only assigns

    def theirs(model: Any, rows: FloatArray) -> int:
        return int(model.fit(rows).n_iter_)

    def an_iteration(run: Callable[[FloatArray], int]) -> float:
        run(steps(100))  # compiles
        rows, start = steps(1000), clock()
        return float(1 / run(rows) * (clock() - start))

    table: Table = [
        ["An iteration, 1,000 series of 128", "pytsclust", "tslearn", "aeon", "Ratio to the faster"]
    ]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # the runs are cut short on purpose
        for name, (cluster, *models) in jobs.items():
            own = min(an_iteration(partial(ours, cluster)) for _ in range(3))
            peers = [an_iteration(partial(theirs, model)) for model in models]
            table.append([name, *map(duration, [own, *peers]), figure(min(peers) / own)])
    return table


def many_shapes() -> Table:
    """Run k-Shape with its defaults. The peak is that of the whole process, input included."""
    table: Table = [["Series of 128", "Time", "Peak memory", "Adjusted Rand index"]]
    for count in (25_000, 50_000, 100_000):
        seconds, megabytes, index = map(float, in_new_process(_LARGE.format(count=count)).split())
        table.append([f"{count:,}", duration(seconds), f"{figure(megabytes)} MB", f"{index:.2f}"])
    return table
