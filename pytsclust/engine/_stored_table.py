"""A table filled block by block in a ``.npy`` file, by a run that can be killed and resumed.

``d.npy`` appears only when it is whole. Until then the values are in ``d.npy.partial``, and
``d.npy.json`` says what they belong to and how many blocks are safely on disk.
"""

import json
import math
import os
import shutil
import time
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.lib.format import open_memmap

from pytsclust.core._memory import TooLargeError, readable_size
from pytsclust.core._typing import FloatArray
from pytsclust.engine._blocks import Block, Grid
from pytsclust.engine._fingerprint import digest, fingerprint
from pytsclust.engine._prepared import Prepared
from pytsclust.engine._sweep import Engine

FORMAT_VERSION = 1

_LEAST_SECONDS_BETWEEN_CHECKPOINTS = 0.5
_SAMPLED_VALUES = 1000


def stored_table(path: Path, prepared: Prepared, grid: Grid, engine: Engine) -> FloatArray:
    """Fill, finish or reopen the table at `path`; return it mapped, with a row for each output."""
    n_outputs = len(prepared.measure.outputs)
    shape = grid.shape if n_outputs == 1 else (n_outputs, *grid.shape)
    run = _Run(path, fingerprint(prepared, shape))
    if not run.is_whole():
        values = run.resume() if run.is_under_way() else run.start(shape, grid, prepared)
        run.fill(values, prepared, replace(grid, side=run.record["block_side"]), engine)
        del values  # Windows cannot rename a mapped file
        run.partial_path.replace(path)
    # Copy-on-write: the result can be changed like any other, but the file cannot.
    return np.asarray(np.load(path, mmap_mode="c")).reshape(n_outputs, -1)


class _Run:
    def __init__(self, path: Path, belongs_to: dict[str, str]) -> None:
        if not path.parent.is_dir():
            raise ValueError(f"out: there is no folder {path.parent}. Create it first.")
        self.path = path
        self.partial_path = path.with_name(f"{path.name}.partial")
        self.record_path = path.with_name(f"{path.name}.json")
        self.belongs_to = belongs_to
        self.record: dict[str, Any] = {}

    def is_whole(self) -> bool:
        if not self.path.exists() or self.path.stat().st_size == 0:
            return False
        if not self.record_path.exists():
            raise _refusal(self.path, f"exists, and no {self.record_path.name} says what it holds")
        self._read_record(self.path)
        if _sample_digest(self._mapped(self.path, "r")) != self.record.get("sample"):
            raise _refusal(self.path, "has changed since it was computed")
        return True

    def is_under_way(self) -> bool:
        return self.partial_path.exists() and self.record_path.exists()

    def resume(self) -> Any:
        self._read_record(self.partial_path)
        return self._mapped(self.partial_path, "r+")

    def start(self, shape: tuple[int, ...], grid: Grid, prepared: Prepared) -> Any:
        if self.record_path.exists():
            self._parse_record()  # what is not our own record must not be written over
            self.record_path.unlink()
        self.partial_path.unlink(missing_ok=True)
        needed, free = 8 * math.prod(shape), shutil.disk_usage(self.path.parent).free
        if needed > free:
            raise TooLargeError(
                f"{self.path} needs {readable_size(needed)}, and its disk has "
                f"{readable_size(free)} free. nearest_neighbors() and clara() need no table."
            )
        values = open_memmap(self.partial_path, "w+", np.float64, shape)
        self.record = {
            "format": "pytsclust table",
            "format_version": FORMAT_VERSION,
            "method": prepared.measure.name,
            "belongs_to": self.belongs_to,
            "block_side": grid.side,
            "blocks_done": 0,
        }
        self._checkpoint(values)
        return values

    def fill(self, values: Any, prepared: Prepared, grid: Grid, engine: Engine) -> None:
        rows = np.asarray(values).reshape(len(prepared.measure.outputs), -1)
        ahead: set[int] = set()  # blocks that finished before an earlier one
        due = time.monotonic() + _LEAST_SECONDS_BETWEEN_CHECKPOINTS

        def receive(block: Block, block_values: FloatArray) -> None:
            nonlocal due
            grid.place(block, block_values, rows)
            ahead.add(block.number)
            while self.record["blocks_done"] in ahead:
                ahead.remove(self.record["blocks_done"])
                self.record["blocks_done"] += 1
            if (began := time.monotonic()) >= due:
                self._checkpoint(values)
                now = time.monotonic()
                due = now + max(_LEAST_SECONDS_BETWEEN_CHECKPOINTS, 5 * (now - began))

        try:
            engine.sweep(prepared, grid, receive, skip=self.record["blocks_done"])
        except ValueError:
            if self.record["blocks_done"] == 0:  # nothing to lose, and it would block the retry
                self.record_path.unlink()
                with suppress(OSError):
                    self.partial_path.unlink()
            raise
        self.record["sample"] = _sample_digest(values)
        self._checkpoint(values)

    def _checkpoint(self, values: Any) -> None:
        values.flush()  # first, so that the record never claims more than the disk holds
        draft = self.record_path.with_name(f"{self.record_path.name}.new")
        with draft.open("w") as file:
            json.dump(self.record, file, indent=1)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(self.record_path)

    def _parse_record(self) -> dict[str, Any]:
        try:
            record = json.loads(self.record_path.read_text())
            version = record["format_version"] if record["format"] == "pytsclust table" else None
        except (ValueError, KeyError, TypeError):
            version = None
        if version is None:
            raise _refusal(self.record_path, "is damaged, or was not written by pytsclust")
        if version > FORMAT_VERSION:
            raise ValueError(f"{self.record_path} is from a later pytsclust. Upgrade to open it.")
        return record

    def _read_record(self, holder: Path) -> None:
        self.record = self._parse_record()
        for what, expected in self.belongs_to.items():
            if self.record["belongs_to"][what] != expected:
                raise _refusal(holder, f"holds a run of {self.record['method']} on other {what}")

    def _mapped(self, path: Path, mode: Any) -> Any:
        try:
            np.load(path, mmap_mode="r")  # unlike "r+", this does not pad a file that was cut short
            return np.load(path, mmap_mode=mode)
        except (ValueError, EOFError):
            raise _refusal(path, "is damaged") from None


def _refusal(path: Path, problem: str) -> ValueError:
    return ValueError(f"{path} {problem}. Delete it to start afresh, or give out another name.")


def _sample_digest(values: Any) -> str:
    flat = np.asarray(values).reshape(-1)
    return digest([flat.size, flat[:: max(1, flat.size // _SAMPLED_VALUES)]])
