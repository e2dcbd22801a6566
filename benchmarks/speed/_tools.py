"""Timing, inputs and tables, shared by the sections of the benchmark."""

import math
import subprocess
import sys
import time
from collections.abc import Callable, Mapping, Sequence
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

RACE_HEADER = ["Job", "pytsclust", "Peer", "Its time", "Times as fast"]

Work = Callable[[], object]
Table = list[Sequence[str]]
"""A header, then the rows."""


def series(count: int, length: int = 256) -> FloatArray:
    """Return AR(1) series of five kinds, shuffled."""
    kinds = [
        simulate.arima(length, ar=[phi], count=math.ceil(count / 5), seed=seed)
        for seed, phi in enumerate([-0.6, -0.2, 0.2, 0.6, 0.9])
    ]
    return np.random.default_rng(0).permutation(np.concatenate(kinds))[:count]


def seconds(work: Work, *, rounds: int = 5, budget: float = 1.5) -> float:
    """Return the best of a few runs, the first of which may compile; fewer if they are long."""
    return seconds_in_turn(work, rounds=rounds, budget=budget)[0]


def seconds_in_turn(*works: Work, rounds: int = 5, budget: float = 2) -> list[float]:
    """Return the best time of each, running them by turns so that a busy spell hits all alike.

    The first round may compile, so there is always a second. Others follow while all fit in
    `budget` seconds.
    """
    times = [[seconds_once(work) for work in works] for _ in range(2)]
    for _ in range(2, min(rounds, int(budget / sum(times[1])))):
        times.append([seconds_once(work) for work in works])
    return [min(each) for each in zip(*times, strict=True)]


def race(job: str, ours: Work, peers: Mapping[str, Work]) -> list[str]:
    """Return the row for the fastest of the peers."""
    our_time, *times = seconds_in_turn(ours, *peers.values())
    their_time, peer = min(zip(times, peers, strict=True))
    return race_row(job, our_time, peer, their_time)


def race_row(job: str, ours: float, peer: str, theirs: float) -> list[str]:
    return [job, duration(ours), peer, duration(theirs), figure(theirs / ours)]


def seconds_once(work: Work) -> float:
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


def markdown(table: Table) -> str:
    header, *rows = table
    lines = [header, [":--", *["--:"] * (len(header) - 1)], *rows]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)
