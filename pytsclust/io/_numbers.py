"""Numbers as people and spreadsheets write them."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache, partial
from itertools import pairwise, zip_longest
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pytsclust.core._typing import FloatArray

Cell: TypeAlias = str | float
"""Text, or a number that the file itself marks as one."""

_MISSING = frozenset(
    [
        *("", "na", "n/a", "n.a.", "nan", "<na>", "null", "none", "nil", "missing", "k.a."),
        *("-", "--", "\N{EN DASH}", "\N{EM DASH}", ".", "..", "...", ":", "?"),
    ]
)
_SPREADSHEET_ERROR = re.compile(r"#(N/[AD]|NV|[A-Z¡¿/0]+[!?])")
_SPELLINGS = str.maketrans(
    {"\N{MINUS SIGN}": "-", "\N{EN DASH}": "-", "\N{RIGHT SINGLE QUOTATION MARK}": "'"}
    | dict.fromkeys("€$£¥₹%")
)
_ENOUGH_EVIDENCE = 1000
_RUN = 256


def _number_pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{thousands} ']\d{{3}})+"
    indian = rf"[1-9]\d?(?:[{thousands}]\d\d)+[{thousands}]\d{{3}}"
    digits = rf"(?:{grouped}|{indian}|\d+)(?:[{decimal}]\d*)?|[{decimal}]\d+"
    return re.compile(rf"[+-]?(?:{digits})(?:[eE][+-]?\d+)?")


_NUMBER = {".": _number_pattern(".", ","), ",": _number_pattern(",", ".")}
_TO_PYTHON = {".": str.maketrans("", "", ", '"), ",": str.maketrans(",", ".", ". '")}


def read_number(cell: Cell, decimal: str) -> float | None:
    """Return the value of a cell: NaN if it is marked as missing, None if it is text."""
    if not isinstance(cell, str):
        return cell
    text = cell.strip()
    if not _NUMBER[decimal].fullmatch(text):
        if text.lower() in _MISSING or _SPREADSHEET_ERROR.fullmatch(text):
            return math.nan
        text = _respelled(text)
        if text.lower().lstrip("+-") in ("inf", "infinity"):
            return -math.inf if text.startswith("-") else math.inf
        if not _NUMBER[decimal].fullmatch(text):
            return None
    return float(text.translate(_TO_PYTHON[decimal]))


def _respelled(text: str) -> str:
    """Undo typography, currency signs and the ways in which accountants write a minus."""
    text = unicodedata.normalize("NFKC", text).translate(_SPELLINGS).strip()
    if text.startswith("(") and text.endswith(")"):
        return "-" + text[1:-1].strip()
    if text.endswith("-"):
        return "-" + text[:-1].strip()
    return "-" + text[1:].strip() if text.startswith("-") else text


def read_numbers(
    rows: Sequence[Sequence[Cell]], width: int, decimal: str
) -> tuple[FloatArray, NDArray[np.bool_]]:
    """Return the values, NaN where a cell has none, and where the cells hold text."""
    # Runs of plain numbers are read at once, so go along the longer side. Labels recur.
    down = len(rows) > width
    lines = list(zip_longest(*rows, fillvalue="")) if down else rows
    numbers = np.full((width, len(rows)) if down else (len(rows), width), np.nan)
    is_text = np.zeros(numbers.shape, bool)
    read = lru_cache(2**16)(partial(read_number, decimal=decimal))
    for position, cells in enumerate(lines):
        for start, stop in pairwise([0, *range(1, len(cells), _RUN), len(cells)]):
            run = cells[start:stop]
            values: Any = _plain_numbers(run) if decimal == "." else None
            if values is None:
                values = list(map(read, run))
                is_text[position, start:stop] = [value is None for value in values]
            numbers[position, start:stop] = np.array(values, float)  # None becomes NaN
    return (numbers.T, is_text.T) if down else (numbers, is_text)


def _plain_numbers(cells: Sequence[Cell]) -> list[float] | None:
    try:
        # Python reads 2020_01 as a number.
        return None if "_" in "".join(map(str, cells)) else list(map(float, cells))
    except ValueError:
        return None


def find_decimal_mark(cells: Iterable[Cell], separator: str | None) -> tuple[str, str | None]:
    """Return the decimal mark, and a cell such as ``1.234`` if nothing settles what it means."""
    votes: Counter[str] = Counter()
    unsettled: dict[str, str] = {}
    for cell in cells:
        if not isinstance(cell, str) or not ("." in cell or "," in cell):
            continue
        marks = [mark for mark in ".," if read_number(cell, mark) is not None]
        if len(marks) == 1:
            votes[marks[0]] += 1
            if votes.total() >= _ENOUGH_EVIDENCE:
                break
        elif marks and any(map(str.isdigit, cell)):
            unsettled.setdefault("." if "." in cell else ",", cell.strip())
    if votes:
        return votes.most_common(1)[0][0], None
    # Spreadsheets separate by semicolons where the comma is the decimal mark.
    usual, other = (",", ".") if separator == ";" else (".", ",")
    return usual if unsettled else ".", unsettled.get(other)
