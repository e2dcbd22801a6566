"""CSV and its relatives, split into cells."""

import csv
import io
import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice
from typing import Any

import numpy as np
import pandas as pd

from pytsclust.core._typing import IntArray
from pytsclust.io._grid import Grid, count_true, decimal_mark, grid_from_rows
from pytsclust.io._numbers import PLAIN, read_numbers
from pytsclust.io._request import Findings, Request
from pytsclust.io._source import require_room
from pytsclust.io._table import as_text

# Rarest first: in 1,5;2,5 the commas are as regular as the semicolons.
_SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", " ": "spaces"}
_SEPARATOR_LINE = re.compile(rb'"?sep=([\t -~])"?[ \t,;]*(?=[\r\n])', re.IGNORECASE)
_SAMPLE_LINES = 200
_SAMPLE_BYTES = 2**18
_WORTH_COMPILING = 2**21  # bytes; Python reads less in the time that loading a kernel takes
_BYTES_PER_STRING = 120  # a Python string, its place in a list, and its value
_BYTES_PER_NUMBER = 24
_CHUNK = 2**18


def read_delimited(text: bytes, request: Request, findings: Findings) -> Grid:
    """Split UTF-8 text into cells."""
    separator = request.sep
    if declared := _SEPARATOR_LINE.match(text):
        separator, text = separator or declared[1].decode(), text[declared.end() :]
    separator = separator or _find_separator(text, request.skip or 0)
    if separator != ",":
        findings.notes.append(f"{_SEPARATORS.get(separator, repr(separator))} between cells")
    if len(text) >= _WORTH_COMPILING and (grid := _scanned(text, separator, request, findings)):
        return grid

    require_room(text.count(separator.encode()) + text.count(b"\n"), _BYTES_PER_STRING)
    reader = _reader(_lines(text, request.skip or 0), separator)
    rows, lines = [], []
    line = 1
    try:
        for row in reader:
            if len(row) > 0 and reader.line_num > line and row[-1].count(separator) > 2:
                raise csv.Error("a quotation mark is opened and not closed")
            if any(map(str.strip, row)):
                rows.append(row)
                lines.append(line)
            line = reader.line_num + 1
    except csv.Error as error:
        raise ValueError(f"Line {line} cannot be split into cells: {error}.") from None
    return grid_from_rows(rows, lines, separator, request, findings)


def _scanned(text: bytes, separator: str, request: Request, findings: Findings) -> Grid | None:
    """Read a large file by the compiled pass; return None if that cannot follow it."""
    from pytsclust.io._scan import IRREGULAR, UNREAD, copy_column, powers_of_ten, scan_numbers

    if separator not in _SEPARATORS or b"`" in text:
        return None
    text = text if text.endswith(b"\n") else text + b"\n"
    data = np.frombuffer(text, np.uint8)
    bounds = _line_bounds(data)
    lines = np.arange(request.skip or 0, len(bounds) - 1)
    starts = bounds[lines]

    def line(number: int) -> bytes:
        return text[bounds[number] : bounds[number + 1]]

    def split(line: bytes) -> list[str]:
        return next(_reader(iter([line.decode()]), separator), [])

    # Only a line with a point, or a comma inside a cell, can tell the decimal mark.
    mark = b'"' if separator == "," else b","
    may_tell = (each for each in map(line, lines) if b"." in each or mark in each)
    if mark not in text and (separator == "," or b"." not in text):
        may_tell = (each for each in ())
    own = Findings()
    try:
        top = [row for at in lines[:5] if any(row := split(line(at)))]
        decimal = decimal_mark(top, map(split, may_tell), separator, request, own)
        width = max(len(split(line(at))) for at in lines[-2:])
    except (csv.Error, ValueError):
        return None

    marks = ord(separator), ord(decimal) if decimal != separator else 0
    unread = np.empty(len(data), np.uint8)  # the system gives memory only to the part written
    for _ in range(2):  # again if a line is wider than the last ones
        require_room(len(lines) * width, _BYTES_PER_NUMBER)
        numbers = np.full((len(lines), width), np.nan)
        kinds = np.zeros(numbers.shape, np.uint8)
        widest, size = scan_numbers(data, starts, *marks, powers_of_ten(), numbers, kinds, unread)
        if widest <= width:
            break
        width = widest
    if widest == IRREGULAR:
        return None

    is_filled = count_true((kinds != PLAIN) | (numbers == numbers), axis=1) > 0
    where = np.flatnonzero(kinds == UNREAD)
    require_room(len(where), _BYTES_PER_STRING)
    codes, cells = pd.factorize(np.array(_decoded_lines(unread[:size]), object))
    values, own_kinds = read_numbers([cells.tolist()], len(cells), decimal, request.na_values or ())
    numbers.flat[where], kinds.flat[where] = values[0, codes], own_kinds[0, codes]
    if not all(map(str.strip, cells)):  # cells of tabs alone may leave a row blank
        for row in np.unique(where[np.array([not cell.strip() for cell in cells])[codes]] // width):
            is_filled[row] = any(map(str.strip, split(line(lines[row]))))
    if not is_filled.all():
        numbers, kinds, lines = numbers[is_filled], kinds[is_filled], lines[is_filled]

    @lru_cache(256)
    def texts(row: int) -> list[str]:
        return [as_text(cell) for cell in split(line(lines[row]))]

    def column(at: int) -> list[str]:
        out = np.empty(len(data), np.uint8)
        out = out[: copy_column(data, bounds[lines], ord(separator), at, out)]
        cells = _decoded_lines(out)
        return list(map(as_text if out.max() > 127 else str.strip, cells))

    findings.notes += own.notes
    findings.doubts += own.doubts
    return Grid(numbers, kinds, lines + 1, texts, column)


def _line_bounds(data: np.ndarray) -> IntArray:
    chunks = range(0, len(data), _CHUNK)
    ends = [np.flatnonzero(data[at : at + _CHUNK] == ord("\n")) + (at + 1) for at in chunks]
    return np.concatenate([[0], *ends])


def _decoded_lines(data: np.ndarray) -> list[str]:
    return str(data.data, "utf-8").split("\n")[:-1]


def _lines(text: bytes, skip: int) -> Iterator[str]:
    """Yield each line; those to pass over are blanked, so that the others keep their numbers."""
    for number, line in enumerate(io.TextIOWrapper(io.BytesIO(text), "utf-8")):
        yield "" if number < skip or line.startswith("```") else line


def _reader(lines: Iterator[str], separator: str) -> Any:
    if separator == " ":
        lines = (line.strip() for line in lines)
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def _find_separator(text: bytes, skip: int) -> str:
    wanted = r"\d" if re.search(rb"\d", text) else r"\S"
    lines = (line for line in _lines(text, skip) if re.search(wanted, line))
    sample, size = [], 0
    for line in islice(lines, _SAMPLE_LINES):
        sample.append(re.sub(r'"[^"]*"', "x", line).strip(" \n"))
        if (size := size + len(line)) > _SAMPLE_BYTES:
            break
    sample = sample[len(sample) // 2 :]  # titles are at the top
    for separator in _SEPARATORS:
        if 2 * sum(separator in line for line in sample) >= max(1, len(sample)):
            return separator
    return ","
