"""Time and peak memory as the job grows. Memory is read in a process of its own, on Linux."""

import math
from functools import partial

from benchmarks.speed._tools import (
    REQUIRED_OPTIONS,
    Table,
    duration,
    figure,
    in_new_process,
    seconds_in_turn,
    series,
)
from pytsclust import diss

# The same call on a small input first, so that compiling is not counted.
_MEASURED = """
import re, time, pathlib
from benchmarks.speed._tools import series
from pytsclust import *

def megabytes(field):
    status = pathlib.Path("/proc/self/status").read_text()
    return int(re.search(field + r":\\s+(\\d+)", status)[1]) * 1024 / 1e6

X = series(100, 256)
{call}
X = series({count}, {length})
pathlib.Path("/proc/self/clear_refs").write_text("5")
before, start = megabytes("VmRSS"), time.perf_counter()
{call}
print(time.perf_counter() - start, megabytes("VmHWM") - before)
"""


def _measure(call: str, count: int, length: int) -> list[str]:
    printed = in_new_process(_MEASURED.format(call=call, count=count, length=length))
    seconds, megabytes = map(float, printed.split())
    sizes = [f"{count:,}", f"{length:,}"]
    return [f"`{call}`", *sizes, duration(seconds), f"{megabytes:,.0f} MB"]


def growth() -> Table:
    table: Table = [
        ["Call", "Series", "Points", "Time", "Peak memory", "Of which result and input"]
    ]
    for method, sizes in [
        ("ACF", [(1_000, 1_000), (10_000, 1_000), (1_000, 10_000)]),
        ("EUCL", [(1_000, 1_000), (10_000, 1_000), (1_000, 10_000)]),
        ("DTWARP", [(500, 50), (5_000, 50), (24, 1_000), (24, 10_000)]),
    ]:
        for count, length in sizes:
            needed = 8 * (math.comb(count, 2) + count * length) / 1e6
            table.append([*_measure(f'diss(X, "{method}")', count, length), f"{needed:,.0f} MB"])
    return table


def lengths() -> Table:
    """Time the measures that smooth each series, at a length and at ten times that length."""
    table: Table = [["METHOD", "Series", "1,000 points", "10,000 points", "Ratio"]]
    for name, count in {"SPEC.LLR": 20, "SPEC.GLK": 20, "PRED": 10}.items():
        run = partial(diss, METHOD=name, n_jobs=1, **REQUIRED_OPTIONS.get(name, {}))
        short, long = seconds_in_turn(*(partial(run, series(count, n)) for n in (1_000, 10_000)))
        table.append([name, str(count), duration(short), duration(long), figure(long / short)])
    return table


def large() -> Table:
    jobs = [
        ('hclust(diss(X, "ACF"))', 10_000, 256),
        ('pam(diss(X, "ACF"), 5)', 10_000, 256),
        ('clara(X, 5, "ACF", seed=1)', 1_000_000, 256),
        ('nearest_neighbors(X, "ACF", lag_max=5)', 100_000, 256),
        ('hsm(X, "average")', 2_000, 1_000),
        ("arma_mixture(X, 5, order=(2, 0), restarts=10, seed=1)", 100_000, 256),
    ]
    return [["Call", "Series", "Points", "Time", "Peak memory"], *(_measure(*job) for job in jobs)]
