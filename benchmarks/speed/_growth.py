"""Time and peak memory as the job grows. Each line runs in a process of its own, on Linux."""

import math

from benchmarks.speed._tools import Table, duration, in_new_process

# The same call on a small input first, so that compiling is not counted.
_MEASURED = """
import re, time, pathlib
from benchmarks.speed._tools import series
from pytsclust import *

def megabytes(field):
    status = pathlib.Path("/proc/self/status").read_text()
    return int(re.search(field + r":\\s+(\\d+)", status)[1]) * 1024 / 1e6

X = series(60, 256)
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
        ("ACF", [(2_000, 1_000), (20_000, 1_000), (2_000, 10_000)]),
        ("EUCL", [(2_000, 1_000), (20_000, 1_000), (2_000, 10_000)]),
        ("DTWARP", [(2_000, 50), (20_000, 50), (60, 1_000), (60, 10_000)]),
    ]:
        for count, length in sizes:
            needed = 8 * (math.comb(count, 2) + count * length) / 1e6
            table.append([*_measure(f'diss(X, "{method}")', count, length), f"{needed:,.0f} MB"])
    return table


def large() -> Table:
    jobs = [
        ('hclust(diss(X, "ACF"))', 20_000, 256),
        ('pam(diss(X, "ACF"), 5)', 20_000, 256),
        ('clara(X, 5, "ACF", seed=1)', 100_000, 256),
        ('clara(X, 5, "ACF", seed=1)', 1_000_000, 256),
        ('nearest_neighbors(X, "ACF", lag_max=10)', 100_000, 256),
        ('hsm(X, "single")', 2_000, 1_000),
        ('hsm(X, "average")', 2_000, 1_000),
        ("arma_mixture(X, 5, order=(2, 0), restarts=10, seed=1)", 10_000, 256),
        ("arma_mixture(X, 5, order=(2, 0), restarts=10, seed=1)", 1_000_000, 256),
    ]
    return [["Call", "Series", "Points", "Time", "Peak memory"], *(_measure(*job) for job in jobs)]
