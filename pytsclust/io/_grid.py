"""Find the table in a grid of cells, between the titles above it and the totals below."""

import re
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from pytsclust.io._numbers import Cell, find_decimal_mark, read_numbers
from pytsclust.io._request import Findings, Request, listed, shortened
from pytsclust.io._source import require_room
from pytsclust.io._table import Table, as_text
from pytsclust.io._times import are_years, is_numbered, looks_like_time, names_only_time, names_time

_MOST_TITLE_ROWS = 100
_TOTAL = re.compile(
    r"(grand |sub)?totals?|totale|totaal|sum|summe|somme|suma|(ins)?gesamt(summe|ergebnis)?"
    r"|ergebnis|average|mean|mittelwert|durchschnitt|moyenne",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Grid:
    """The rows of a file or sheet that are not blank, with their line numbers."""

    rows: list[list[Cell]]
    lines: list[int]
    separator: str | None

    def texts(self, row: int) -> list[str]:
        return [as_text(cell) for cell in self.rows[row]]

    def filled(self, row: int) -> list[str]:
        return [text for text in self.texts(row) if text]


@dataclass(frozen=True)
class _Kinds:
    """Which cells hold numbers and which text, in the columns that hold mostly numbers."""

    numeric_columns: NDArray[np.bool_]
    is_number: NDArray[np.bool_]
    is_text: NDArray[np.bool_]


def table_from_grid(grid: Grid, request: Request, findings: Findings) -> Table:
    if not grid.rows:
        raise ValueError("It is empty." if not request.skip else "Nothing is left after skip=.")
    width = max(map(len, grid.rows))
    require_room(len(grid.rows) * width, 24)
    numbers, is_text = read_numbers(grid.rows, width, _decimal_mark(grid, request, findings))
    is_number = ~np.isnan(numbers)
    numeric = is_number.any(axis=0) & (is_number.sum(axis=0) >= is_text[1:].sum(axis=0))
    if not numeric.any():
        numeric = is_number.any(axis=0)
    if not numeric.any():
        raise ValueError(
            f"It holds no numbers: its last line has {listed(grid.texts(-1), 4)}."
            + (" If it should, set sep= or decimal=." if len(grid.rows) > 1 else "")
        )
    kinds = _Kinds(numeric, is_number[:, numeric], is_text[:, numeric])

    top = 0 if request.skip is not None else _first_row(grid, kinds)
    has_header = request.header
    if has_header is None:
        has_header = _is_header(grid, top, kinds, findings)
    start = _past_units(grid, top + 1, kinds) if has_header else top
    end = _before_footer(grid, start, kinds)
    if start >= end:
        raise ValueError("It has a header, but no rows of numbers below it.")
    for what, rows in (
        ("above the table", range(top)),
        ("below the header", range(top + has_header, start)),
        ("below the table", range(end, len(grid.rows))),
    ):
        if rows:
            findings.notes.append(f"{_describe_rows(grid, rows)} {what} left out")

    body = grid.rows[start:end]
    used = np.logical_or.reduce((is_number | is_text)[start:end])
    names = _names(grid, top, start, end, used) if has_header else [""] * width
    kept = [column for column in range(width) if used[column] or names[column]]
    if not has_header:
        findings.notes.append("no header, so the columns are numbered")
        names = [""] * width

    @cache
    def text_of(column: int) -> list[str]:
        at = kept[column]
        return [as_text(row[at]) if at < len(row) else "" for row in body]

    return Table(
        [names[column] for column in kept],
        numbers[start:end, kept],
        is_text[start:end, kept],
        text_of,
        grid.lines[start:end],
    )


def _decimal_mark(grid: Grid, request: Request, findings: Findings) -> str:
    if request.decimal is not None:
        return request.decimal
    # A first column of months such as 01.2020 says nothing about the numbers.
    skip_first = any(names_time(grid.texts(row)[0]) for row in range(min(10, len(grid.rows))))
    skip_first = skip_first or looks_like_time(as_text(grid.rows[len(grid.rows) // 2][0]))
    cells = (cell for row in grid.rows for cell in row[skip_first and len(row) > 1 :])
    mark, unsettled = find_decimal_mark(cells, grid.separator)
    if unsettled is not None:
        own, other = (".", ",") if "." in unsettled else (",", ".")
        findings.doubts.append(
            f'{unsettled!r} can be read two ways. Set decimal="{own}" if it has decimals, or '
            f'decimal="{other}" if it is {unsettled.replace(own, "")}.'
        )
    elif mark == ",":
        findings.notes.append("decimal commas")
    return mark


def _first_row(grid: Grid, kinds: _Kinds) -> int:
    """Return the header, or the first row of numbers if there is none."""
    width = kinds.is_number.shape[1]
    mostly_numbers = 2 * kinds.is_number.sum(axis=1) > width
    # A header may leave one cell out, above the row names.
    n_texts = kinds.is_text.sum(axis=1)
    mostly_text = 2 * (n_texts + (n_texts > 0) * ~kinds.is_number.any(axis=1)) > width
    candidates: list[int] = []
    for row in range(min(_MOST_TITLE_ROWS, len(grid.rows))):
        # One row of numbers may be a detail of the export, such as "Rows,14"; three are data.
        if mostly_numbers[row : row + 3].all() and not mostly_text[row + 1 : row + 5].any():
            break
        if mostly_text[row] and not (candidates and looks_like_time(grid.texts(row)[0])):
            candidates.append(row)
        elif candidates and mostly_numbers[row] and len(grid.filled(row)) > 2:
            break
    fullest = max(len(grid.filled(each)) for each in range(row, min(row + 20, len(grid.rows))))
    candidates = [
        each
        for each in candidates
        if 2 * len(grid.filled(each)) >= max(fullest, 3 if fullest > 1 else 1)
    ]
    if candidates:
        return max(candidates, key=lambda each: (*_likeness_to_header(grid.filled(each)), each))
    for above in range(row):
        if kinds.is_number[above].any() and not kinds.is_text[above + 1 : row].any():
            if len(grid.rows[above]) > 2 or len(grid.filled(above)) == fullest:
                return above
        elif len(grid.filled(above)) == fullest:
            return above
    return row


def _likeness_to_header(cells: list[str]) -> tuple[int, bool, bool]:
    """Rank a row of text. Titles, groups and units repeat themselves or leave cells empty."""
    return len(set(cells)), any(map(names_time, cells[:5])), not cells[-1].endswith((")", "]"))


def _is_header(grid: Grid, row: int, kinds: _Kinds, findings: Findings) -> bool:
    if kinds.is_text[row].any() or not kinds.is_number[row].any():
        return True
    if row + 1 == len(grid.rows):
        return False
    cells, below = grid.texts(row), grid.texts(row + 1)
    names = [cells[at] for at in np.flatnonzero(kinds.numeric_columns) if at < len(cells)]
    if looks_like_time(cells[0]) and not kinds.numeric_columns[0]:
        return False
    if looks_like_time(below[0]) and not kinds.numeric_columns[0]:
        return True
    if not cells[0] and (is_numbered([name for name in names if name]) or below[0] in ("0", "1")):
        return True
    whole = all(name.isdigit() for name in names) and len(set(names)) == len(names)
    following = range(row + 1, min(row + 4, len(grid.rows)))
    others = [text for each in following for text in grid.filled(each)[-len(names) :]]
    fractions_follow = 2 * sum(not text.lstrip("-").isdigit() for text in others) > len(others)
    if is_numbered(names) and (fractions_follow or not kinds.numeric_columns[0]):
        if not are_years(names):
            findings.notes.append(
                f"line {grid.lines[row]} taken as the header (if not, header=False)"
            )
        return True
    if whole and fractions_follow and len(names) > 2:
        findings.doubts.append(
            f"Line {grid.lines[row]} holds whole numbers, unlike the lines below. Set header=True "
            "if they are names, or header=False if they are values."
        )
    return False


def _past_units(grid: Grid, start: int, kinds: _Kinds) -> int:
    """Pass over rows of units or descriptions between the header and the numbers."""
    while start < len(grid.rows) and not kinds.is_number[start].any():
        first = grid.texts(start)[0]
        is_label = bool(first) and not kinds.numeric_columns[0] and not names_only_time(first)
        if (is_label and not kinds.is_text[start].any()) or looks_like_time(first):
            break  # an observation, though all its values are missing
        start += 1
    return start


def _before_footer(grid: Grid, start: int, kinds: _Kinds) -> int:
    """Pass over totals and footnotes at the bottom."""
    end = len(grid.rows)
    while end > start:
        first, *others = grid.filled(end - 1)
        is_note = not kinds.is_number[end - 1].any() and len(others) <= 1 < len(first.split())
        is_note = is_note or (not others and not kinds.is_number[end - 1].any() and len(first) > 3)
        if looks_like_time(first) or not (is_note or _TOTAL.fullmatch(first.rstrip(": "))):
            break
        end -= 1
    return end


def _names(grid: Grid, header: int, start: int, end: int, used: NDArray[np.bool_]) -> list[str]:
    names = [" ".join(name.split()) for name in grid.texts(header)]
    longer = (
        [row for row in range(start, end) if any(grid.texts(row)[len(names) :])]
        if used[len(names) :].any()
        else []
    )
    if longer:
        firsts = [as_text(row[0]) for row in grid.rows[start:end]]
        is_row_names = is_numbered(firsts) or not any(map(_starts_with_number, firsts))
        is_row_names = is_row_names or all(map(looks_like_time, firsts[:5]))
        if is_row_names and len(longer) > (end - start) / 2 and not used[len(names) + 1 :].any():
            names.insert(0, "")  # R's write.table gives the row names no heading
        else:
            raise ValueError(
                f"Line {grid.lines[longer[0]]} has {len(grid.rows[longer[0]])} cells, but the "
                f"header on line {grid.lines[header]} has {len(names)}. Put quotation marks around "
                "cells that contain the separator, or set sep= or skip=."
            )
    return names + [""] * (len(used) - len(names))


def _starts_with_number(text: str) -> bool:
    return re.match(r"[-+.]*\d", text) is not None


def _describe_rows(grid: Grid, rows: range) -> str:
    first, last = grid.lines[rows[0]], grid.lines[rows[-1]]
    start = shortened(grid.filled(rows[0])[0], 30)
    return f"line {first} ({start!r})" if first == last else f"lines {first}-{last} ({start!r} ...)"
