"""Timing, inputs and tables, shared by the sections of the benchmark."""

import math
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from llvmlite.binding import get_host_cpu_features

from pytsclust import simulate
from pytsclust.core._typing import FloatArray
from pytsclust.engine._threads import thread_count

THREADS = thread_count(None)
_FEATURES = get_host_cpu_features()
VECTORS = "AVX-512" if _FEATURES.get("avx512f") else "AVX2" if _FEATURES.get("avx2") else "other"

#: What a measure cannot run without.
REQUIRED_OPTIONS: dict[str, dict[str, Any]] = {"MINDIST.SAX": {"w": 16}, "PRED": {"h": 5}}

Table = list[Sequence[str]]
"""A header, then the rows."""


def series(count: int, length: int = 256) -> FloatArray:
    """Return AR(1) series of five kinds, shuffled."""
    kinds = [
        simulate.arima(length, ar=[phi], count=math.ceil(count / 5), seed=seed)
        for seed, phi in enumerate([-0.6, -0.2, 0.2, 0.6, 0.9])
    ]
    return np.random.default_rng(0).permutation(np.concatenate(kinds))[:count]


def seconds(work: Callable[[], object], *, runs: int = 7, budget: float = 4) -> float:
    """Return the best of a few runs, the first of which may compile; fewer if they are long."""
    times: list[float] = []
    while len(times) < 2 or (len(times) < runs and sum(times[1:]) < budget):
        times.append(seconds_once(work))
    return min(times)


def seconds_in_turn(*works: Callable[[], object], rounds: int = 5) -> list[float]:
    """Return the best time of each, running them by turns so that a busy spell hits all alike."""
    times = [[seconds_once(work) for work in works] for _ in range(rounds)]
    return [min(each) for each in zip(*times, strict=True)]


def seconds_once(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def in_new_process(code: str, environment: dict[str, str] | None = None) -> str:
    """Run Python code, and return what it prints."""
    command = [sys.executable, "-c", code]
    return subprocess.run(
        command, env=environment, check=True, text=True, stdout=subprocess.PIPE
    ).stdout


def duration(value: float) -> str:
    unit, scale = ("s", 1) if value >= 1 else ("ms", 1e3) if value >= 1e-3 else ("µs", 1e6)
    return f"{figure(value * scale)} {unit}"


def figure(value: float) -> str:
    """Round to three digits."""
    return f"{float(f'{value:.3g}'):,.10g}"


def at_least(value: float, target: float) -> list[str]:
    return [figure(value), f"≥ {target:g}" + ("" if value >= target else " **missed**")]


def at_most(value: float, target: float) -> list[str]:
    return [figure(value), f"≤ {target:g}" + ("" if value <= target else " **missed**")]


def markdown(table: Table) -> str:
    header, *rows = table
    lines = [header, [":--", *["--:"] * (len(header) - 1)], *rows]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)
