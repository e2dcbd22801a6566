"""Each of TSclust's measures beside TSclust itself, through rpy2."""

import math
import statistics
from functools import partial

from benchmarks.speed._tools import (
    REQUIRED_OPTIONS,
    Table,
    duration,
    figure,
    seconds,
    series,
)
from pytsclust import diss
from pytsclust.core._typing import FloatArray
from pytsclust.engine._registry import all_measures
from pytsclust.parity import compare

_SERIES = 200
_COMPRESSED_SERIES = 12  # CDM and NCD compress every pair, here as in R
_R_SECONDS = 1


def tsclust() -> Table:
    table: Table = [["METHOD", "Series", "pytsclust", "TSclust", "Series timed in R", "Ratio"]]
    ratios, direct = [], []
    for name, measure in all_measures().items():
        if measure.in_tsclust:
            rows = series(_COMPRESSED_SERIES if name in ("CDM", "NCD") else _SERIES)
            ours = seconds(partial(diss, rows, name, **REQUIRED_OPTIONS.get(name, {})), budget=1)
            start = [name, str(len(rows)), duration(ours)]
            if name == "DWT" and compare("diss", rows[:2], name).difference == "no-wavelets":
                table.append([*start, "not in this release", "", ""])
                continue
            theirs, count = _seconds_in_r(name, rows)
            ratios.append(theirs / ours)
            if count == len(rows):
                direct.append(ratios[-1])
            table.append([*start, duration(theirs), str(count), figure(ratios[-1])])
    for title, values in {"all": ratios, "those timed in full": direct}.items():
        table.append([f"Median of {title}", "", "", "", "", figure(statistics.median(values))])
    return table


def _seconds_in_r(name: str, rows: FloatArray) -> tuple[float, int]:
    """Return R's time for all rows, and how many it was timed on.

    Where R is slow, its time is fitted as a cost a series plus a cost a pair, from two sizes.
    """

    def timed(count: int, length: int | None = None) -> float:
        sample = rows[:count, :length]
        return compare("diss", sample, name, **REQUIRED_OPTIONS.get(name, {})).r_seconds

    timed(2, 32)  # R loads and compiles on first use
    sizes, times = [2], [timed(2)]
    while sizes[-1] < len(rows) and (len(sizes) < 2 or times[-1] < _R_SECONDS):
        sizes.append(min(2 * sizes[-1], len(rows)) if times[-1] < 3 * _R_SECONDS else 3)
        times.append(timed(sizes[-1]))
    (small, large), (short, long) = sizes[-2:], times[-2:]
    if large == len(rows):
        return long, large
    per_pair = (long / large - short / small) / ((large - small) / 2)
    per_pair = min(max(per_pair, 0), long / math.comb(large, 2))
    per_series = (long - per_pair * math.comb(large, 2)) / large
    return per_series * len(rows) + per_pair * math.comb(len(rows), 2), large
