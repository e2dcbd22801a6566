"""Make one header of several rows: a variable above each name, or a year above its quarters."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from pytsclust.core._spelling import setting
from pytsclust.core.input._headings import names_time
from pytsclust.core.times._labels import YEAR, is_date, is_season
from pytsclust.io._findings import Findings, listed
from pytsclust.io._options import Request
from pytsclust.io.table._table import Table

_VARIABLE = re.compile(
    r"(adj )?close|last|price|value|sales|mean|open|high|low|volume|count|total", re.IGNORECASE
)


def with_one_header(table: Table, request: Request, findings: Findings) -> tuple[Table, Request]:
    """Name each column by all that tells it apart, and keep those of the variable asked for."""
    if not table.levels:
        return table, request
    # The columns of times and names stand at the left, where no second row tells them apart.
    columns = _measured(table)
    own = [table.names[at] for at in columns]
    levels = [_spread([level[at] for at in columns]) for level in table.levels]
    levels = _with_times_joined([level for level in levels if any(level)])
    chosen = next((level for level in levels if request.value in level), None)
    is_plain = all(own) and len(set(own)) == len(own)
    if not columns or (is_plain and (chosen is None or request.value in own)):
        return table, request

    levels = _telling(levels, first=chosen)
    if chosen is None and (variables := _variables(levels)):
        wanted = request.value
        if wanted is not None:
            raise ValueError(
                f"{setting('value', wanted)} heads no column. There are {listed(variables)}."
            )
        if request.layout != "columns":
            wanted = min(variables, key=lambda name: ("close" not in name.lower(), _is_odd(name)))
            findings.doubt_variables(
                variables,
                f"The header has several rows, and gives {listed(variables)} for each series. "
                f"Choose one, as in {setting('value', [wanted])}, or keep them all with "
                f"{setting('layout', 'columns')}.",
            )
            chosen = next(level for level in levels if wanted in level)
            request = replace(request, value=wanted)

    names: list[str | None] = list(table.names)
    for position, at in enumerate(columns):
        parts = [level[position] for level in levels if level is not chosen]
        is_kept = chosen is None or chosen[position] == request.value
        names[at] = " / ".join(filter(None, parts)) or table.names[at] if is_kept else None
    if chosen is not None:
        others = [name for name in dict.fromkeys(chosen) if name != request.value]
        findings.notes.append(f"the columns under {request.value!r}, leaving out {listed(others)}")
        request = replace(request, value=None)
    kept = [at for at, name in enumerate(names) if name is not None]
    headings = _with_left_headings(table, columns, [name or "" for name in names])
    return table.take(kept, [headings[at] for at in kept]), request


def _measured(table: Table) -> list[int]:
    """Return the columns of numbers that the header describes in more than one row."""
    has_numbers = (table.numbers == table.numbers).any(axis=0) | ~table.is_text.any(axis=0)
    columns = np.flatnonzero(has_numbers).tolist()
    is_alone = all(level[0] not in level[1:] or not level[0] for level in table.levels)
    if columns[:1] == [0] and is_alone and len(set(np.sign(np.diff(table.numbers[:, 0])))) == 1:
        columns.pop(0)
    while columns and sum(bool(level[columns[0]]) for level in table.levels) < 2:
        columns.pop(0)
    return columns


def _with_left_headings(table: Table, measured: list[int], names: list[str]) -> list[str]:
    """Head the columns of times and names by their lowest cell, as pandas writes them."""
    names = list(names)
    for at in range(measured[0]):
        names[at] = next((level[at] for level in reversed(table.levels) if level[at]), "")
    if measured[0] == 1 and not table.is_text[0, 0] and not names_time(names[0]):
        names[0] = ""  # "Ticker" names the row of the header, and not the times below it
    return names


def _spread(level: list[str]) -> list[str]:
    """Repeat the text of merged cells."""
    spread = list(level)
    for at in range(1, len(spread)):
        spread[at] = spread[at] or spread[at - 1]
    return spread


def _with_times_joined(levels: list[list[str]]) -> list[list[str]]:
    for at, (years, parts) in enumerate(pairwise(levels)):
        if all(map(YEAR.fullmatch, years)) and all(map(is_season, parts)):
            dates = [f"{year} {part}" for year, part in zip(years, parts, strict=True)]
            return [*levels[:at], dates, *levels[at + 2 :]]
    return levels


def _telling(levels: list[list[str]], first: list[str] | None) -> list[list[str]]:
    """Return the rows that each tell more columns apart, in the header's order."""
    kept = [] if first is None else [first]
    for level in sorted(levels, key=lambda level: -len(set(level))):
        if not kept or _n_distinct([*kept, level]) > _n_distinct(kept):
            kept.append(level)
    return [level for level in levels if any(level is each for each in kept)]


def _n_distinct(levels: Sequence[list[str]]) -> int:
    return len(set(zip(*levels, strict=True)))


def _variables(levels: list[list[str]]) -> list[str]:
    """Return the variables, if the header crosses them with names or times."""
    if len(levels) < 2 or any(len(set(level)) > 0.6 * len(level) for level in levels):
        return []
    untimed = [level for level in levels if not (YEAR.fullmatch(level[0]) or is_date(level[0]))]
    level = min(untimed or levels, key=lambda level: (all(map(_is_odd, level)), len(set(level))))
    return list(dict.fromkeys(level))


def _is_odd(variable: str) -> bool:
    return _VARIABLE.fullmatch(variable) is None
