"""`read_series` beside pandas, on clean CSV files of 1.5 million numbers."""

import sys
import tempfile
import warnings
from functools import partial
from operator import truediv
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from benchmarks.speed._tools import (
    Table,
    duration,
    figure,
    in_new_process,
    seconds_in_turn,
)
from pytsclust import read_series

_PEAK = """
import pathlib, re
from benchmarks.speed._reading import _by_pandas, read_series
def kilobytes(name):
    return int(re.search(name + r":\\s*(\\d+)", pathlib.Path("/proc/self/status").read_text())[1])
path, before = {path!r}, kilobytes("VmRSS")
{call}
print(kilobytes("VmHWM") - before)
"""
_CALLS = ("read_series(path, quiet=True)", "_by_pandas(path)")


def _files() -> dict[str, pd.DataFrame]:
    values = np.random.default_rng(0).normal(size=1_500_000)
    files = {}
    for n_series, digits in ((1000, 17), (1000, 3), (10, 17)):
        frame = pd.DataFrame(values.reshape(-1, n_series).round(digits)).add_prefix("s")
        frame.index = pd.date_range("2000", periods=len(frame), freq="h", name="date")
        files[f"{n_series:,} series, {digits} decimals"] = frame
    return files


def _by_pandas(path: Path) -> Any:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # from pandas 3.1, every float makes the round trip
        return pd.read_csv(path, index_col=0, parse_dates=True, float_precision="round_trip")


def _peak_bytes(call: str, path: Path) -> int:
    """Return by how much a call raises the peak memory of a new process, on Linux."""
    return 1024 * int(in_new_process(_PEAK.format(call=call, path=str(path))))


def reading() -> Table:
    table: Table = [
        ["CSV with dates", "pytsclust", "pandas", "Times as fast", "Our memory over theirs"]
    ]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "series.csv")
        for name, frame in _files().items():
            frame.to_csv(path)
            works = partial(read_series, path, quiet=True), partial(_by_pandas, path)
            np.testing.assert_array_equal(works[0](), frame)
            ours, theirs = seconds_in_turn(*works)
            row = [name, duration(ours), duration(theirs), figure(theirs / ours), ""]
            if sys.platform == "linux":
                row[-1] = figure(truediv(*(_peak_bytes(call, path) for call in _CALLS)))
            table.append(row)
    return table
