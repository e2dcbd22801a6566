"""Cut a table of pairs into blocks, and say where each block's values belong."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from pytsclust.core._dist import condensed_index
from pytsclust.core._typing import FloatArray, IntArray

_BLOCK_NANOSECONDS = 4e6  # long beside Python's overhead, short enough to share out evenly
_LARGEST_SIDE = 256


class Block(NamedTuple):
    """The pairs of a row and a later column. `number` is the block's place in its `Grid`."""

    number: int
    rows: range
    columns: range

    @property
    def on_diagonal(self) -> bool:
        return self.rows.start == self.columns.start

    @property
    def n_pairs(self) -> int:
        height = len(self.rows)
        return math.comb(height, 2) if self.on_diagonal else height * len(self.columns)

    def pairs(self) -> tuple[IntArray, IntArray]:
        rows = np.arange(self.rows.start, self.rows.stop)
        columns = np.arange(self.columns.start, self.columns.stop)
        if self.on_diagonal:
            lengths = self.rows.stop - 1 - rows
            return np.repeat(rows, lengths), _runs(rows + 1, lengths)
        return np.repeat(rows, len(columns)), np.tile(columns, len(rows))


@dataclass(frozen=True)
class Grid:
    """All pairs within `n_rows` series, or between them and the `n_against` that follow them."""

    n_rows: int
    n_against: int | None
    side: int

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape of one table of results: condensed, or rectangular."""
        if self.n_against is None:
            return (math.comb(self.n_rows, 2),)
        return (self.n_rows, self.n_against)

    @property
    def n_pairs(self) -> int:
        return math.prod(self.shape)

    def __len__(self) -> int:
        strips = math.ceil(self.n_rows / self.side)
        if self.n_against is None:
            return math.comb(strips + 1, 2)
        return strips * math.ceil(self.n_against / self.side)

    def __iter__(self) -> Iterator[Block]:
        end = self.n_rows + (self.n_against or 0)
        number = 0
        for top in range(0, self.n_rows, self.side):
            rows = range(top, min(top + self.side, self.n_rows))
            for left in range(top if self.n_against is None else self.n_rows, end, self.side):
                yield Block(number, rows, range(left, min(left + self.side, end)))
                number += 1

    def place(self, block: Block, values: FloatArray, rows: FloatArray) -> None:
        """Write a block's values into the flattened tables, which are a row for each output."""
        for row, part in zip(rows, values, strict=True):
            if block.on_diagonal:
                row[self.places(block)] = part
            else:  # run by run, which is faster than value by value
                runs = sliding_window_view(row, len(block.columns), writeable=True)
                runs[self._starts(block)] = part.reshape(len(block.rows), -1)

    def places(self, block: Block) -> IntArray:
        """Return where the pairs of a block lie in a flattened table."""
        if block.on_diagonal:
            rows = np.arange(block.rows.start, block.rows.stop)
            return _runs(condensed_index(self.n_rows, rows, rows + 1), block.rows.stop - 1 - rows)
        return (self._starts(block)[:, None] + np.arange(len(block.columns))).ravel()

    def _starts(self, block: Block) -> IntArray:
        rows = np.arange(block.rows.start, block.rows.stop)
        if self.n_against is None:
            return condensed_index(self.n_rows, rows, block.columns.start)
        return rows * self.n_against + block.columns.start - self.n_rows


def _runs(starts: IntArray, lengths: IntArray) -> IntArray:
    """Join the ranges that have these starts and lengths."""
    ends = np.cumsum(lengths)
    return np.arange(ends[-1]) + np.repeat(starts - ends + lengths, lengths)


def block_side(pair_nanoseconds: float, multiple: int) -> int:
    """Choose the side of a block from the cost of a pair alone, so that any run cuts alike."""
    side = min(math.sqrt(_BLOCK_NANOSECONDS / max(pair_nanoseconds, 1)), _LARGEST_SIDE)
    return multiple * math.ceil(side / multiple)
