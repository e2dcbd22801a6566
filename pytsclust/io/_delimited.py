"""CSV and its relatives, split into cells."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

from pytsclust.io._grid import Grid
from pytsclust.io._request import Findings, Request
from pytsclust.io._source import require_room

# Rarest first: in 1,5;2,5 the commas are as regular as the semicolons.
_SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", " ": "spaces"}
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[ \t,;]*(?=[\r\n])', re.IGNORECASE)
_SAMPLE_LINES = 200
_BYTES_PER_CELL = 120  # a Python string, its place in a list, and its value


def read_delimited(content: bytes | str, request: Request, findings: Findings) -> Grid:
    text = content if isinstance(content, str) else _decoded(content, request.encoding, findings)
    text = text.lstrip("\N{ZERO WIDTH NO-BREAK SPACE}").rstrip("\x1a")
    if "\x00" in text:
        line = text.count("\n", 0, text.index("\x00")) + 1
        raise ValueError(
            f"Line {line} has a zero byte, so this is not text, nor is it xlsx, Parquet, .rds or "
            ".RData. Save the table as one of these or as CSV."
        )
    if re.match(r'\s*(<[!?a-z]+[^>,;]*[ =]|<html|\[\s*[\[{]|\{\s*")', text, re.IGNORECASE):
        raise ValueError("This is JSON, HTML or XML, not a table. Save the table as CSV or xlsx.")

    separator = request.sep
    if declared := _SEPARATOR_LINE.match(text):
        separator, text = separator or declared[1], text[declared.end() :]
    separator = separator or _find_separator(text, request.skip or 0)
    if separator != ",":
        findings.notes.append(f"{_SEPARATORS.get(separator, repr(separator))} between cells")
    require_room(text.count(separator) + text.count("\n"), _BYTES_PER_CELL)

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
    return Grid(rows, lines, separator)


def _decoded(content: bytes, encoding: str | None, findings: Findings) -> str:
    marked = (name for mark, name in _BYTE_ORDER_MARKS.items() if content.startswith(mark))
    encoding = encoding or next(marked, None) or _unmarked_utf16(content[:200])
    try:
        return content.decode(encoding or "utf-8")
    except LookupError:
        raise ValueError(f'encoding="{encoding}" is unknown. Try utf-8 or cp1252.') from None
    except UnicodeDecodeError as error:
        if encoding is not None:
            raise ValueError(
                f"Byte {error.start} is not {encoding}. Name the right one with encoding=."
            ) from None
        readable = content.decode("utf-8", errors="ignore")
        n_unreadable = len(content) - len(readable.encode())
        if len(readable.encode()) - len(readable) >= n_unreadable:
            line = content.count(b"\n", 0, error.start) + 1
            raise ValueError(
                f"Line {line} has a byte that is not UTF-8, though other text is. Mend that line, "
                "or name the encoding with encoding=."
            ) from None
    findings.notes.append(
        "not UTF-8, so taken as Windows-1252 (if names look wrong, set encoding=)"
    )
    return content.decode("cp1252", errors="replace")


def _unmarked_utf16(start: bytes) -> str | None:
    for name, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > 0.7 * len(high_bytes) and start.count(0) < 0.6 * len(start):
            return name
    return None


def _lines(text: str, skip: int) -> Iterator[str]:
    """Yield each line; those to pass over are blanked, so that the others keep their numbers."""
    for number, line in enumerate(io.StringIO(text, newline=None)):
        yield "" if number < skip or line.startswith("```") else line


def _reader(lines: Iterator[str], separator: str) -> Any:
    if separator == " ":
        lines = (line.strip() for line in lines)
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def _find_separator(text: str, skip: int) -> str:
    wanted = r"\d" if re.search(r"\d", text) else r"\S"
    lines = (line for line in _lines(text, skip) if re.search(wanted, line))
    sample = [re.sub(r'"[^"]*"', "x", line).strip(" \n") for line in islice(lines, _SAMPLE_LINES)]
    sample = sample[len(sample) // 2 :]  # titles are at the top
    for separator in _SEPARATORS:
        if 2 * sum(separator in line for line in sample) >= max(1, len(sample)):
            return separator
    return ","
