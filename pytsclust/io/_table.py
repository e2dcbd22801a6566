"""A table with named columns, whatever file it came from."""

import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pytsclust.core._typing import FloatArray
from pytsclust.io._numbers import Cell, find_decimal_mark, read_numbers
from pytsclust.io._request import Request


@dataclass(frozen=True)
class Table:
    """Cells, each seen both as a number and as text.

    Attributes
    ----------
    names
        The header; empty where a column has no name.
    numbers
        Rows by columns; NaN where a cell is missing or holds text.
    is_text
        Where a cell holds something other than a number or a mark of a missing one.
    text_of
        Returns the cells of a column as they were written.
    lines
        Each row's number in the file, for messages.
    """

    names: list[str]
    numbers: FloatArray
    is_text: NDArray[np.bool_]
    text_of: Callable[[int], list[str]]
    lines: list[int]


def as_text(cell: Cell) -> str:
    if not isinstance(cell, str):
        return repr(cell).removesuffix(".0")
    return unicodedata.normalize("NFC", cell.strip())  # one name, however its accents are coded


def table_from_frame(frame: pd.DataFrame, request: Request) -> Table:
    """Take the typed columns of a Parquet or R file. An index that says something is a column."""
    if not isinstance(frame.index, pd.RangeIndex):
        labels = frame.index.to_frame(index=False)
        labels.columns = [name or "" for name in frame.index.names]
        frame = pd.concat([labels, frame.reset_index(drop=True)], axis=1)

    @cache
    def text_of(column: int) -> list[str]:
        cells = frame.iloc[:, column]
        if cells.dtype.kind == "f":
            return ["" if pd.isna(cell) else as_text(float(cell)) for cell in cells]
        return ["" if pd.isna(cell) else str(cell).strip() for cell in cells]

    numbers = np.full(frame.shape, np.nan)
    is_text = np.zeros(frame.shape, bool)
    numeric = np.array([kind.kind in "fiub" for kind in frame.dtypes], bool)
    numbers[:, numeric] = frame.iloc[:, numeric].to_numpy(np.float64, na_value=np.nan)
    for column in np.flatnonzero(~numeric):
        cells = text_of(int(column))
        decimal = request.decimal or find_decimal_mark(cells, None)[0]
        values, text = read_numbers([cells], len(cells), decimal)
        numbers[:, column], is_text[:, column] = values[0], text[0]
    names = [str(name) for name in frame.columns]
    return Table(names, numbers, is_text, text_of, list(range(1, len(frame) + 1)))
