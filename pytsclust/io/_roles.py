"""Decide how a table is laid out: which columns hold time, names and values."""

import re
from dataclasses import dataclass
from functools import cache

import numpy as np

from pytsclust.core._typing import FloatArray
from pytsclust.io._request import Findings, Request, listed
from pytsclust.io._table import Table
from pytsclust.io._times import are_years, is_numbered, looks_like_time, names_only_time, names_time

_ID_NAME = re.compile(r"(.*[ _.])?id|series|name|key|variable|ticker|symbol", re.IGNORECASE)
_VALUE_NAME = re.compile(r"y|values?|wert|obs_value", re.IGNORECASE)
_NUMBER_LIKE_DATE = re.compile(r"[01]\d\.(19|20)\d\d|(19|20)\d\d[01]\d[0-3]\d")
_SAMPLE = 20


@dataclass(frozen=True)
class Roles:
    """A layout, with the positions of the columns in each role."""

    layout: str
    time: list[int]
    id: int | None
    values: list[int]
    unused: list[int]


class _Columns:
    """What the columns of a table look like."""

    def __init__(self, table: Table, excluded: tuple[str, ...]) -> None:
        self.table, self.names = table, table.names
        self.labels = table.text_of
        self.n_distinct = cache(self._count_distinct)
        n_numbers = (~np.isnan(table.numbers)).sum(axis=0)
        self.is_textual = table.is_text.sum(axis=0) > n_numbers
        self.has_numbers = n_numbers > 0
        self.all = [at for at, name in enumerate(self.names) if name not in excluded]
        self.textual = [at for at in self.all if self.is_textual[at]]

    def find(self, option: str, name: str) -> int:
        if name in self.names:
            return self.names.index(name)
        if name.lower() in (lowered := [own.lower() for own in self.names]):
            return lowered.index(name.lower())
        if name.isdecimal() and 1 <= int(name) <= len(self.names):
            return int(name) - 1
        raise ValueError(f'{option}="{name}" names no column. There are {listed(self.names, 12)}.')

    def _count_distinct(self, *columns: int) -> int:
        return len(set(zip(*map(self.labels, columns), strict=True)))

    def repeats(self, *columns: int) -> bool:
        """Tell whether labels recur throughout, not just once when the clocks go back."""
        return self.n_distinct(*columns) <= 0.75 * len(self.table.lines)

    def holds_dates(self, column: int) -> bool:
        if self.is_textual[column]:
            return _mostly_times([label for label in self.labels(column) if label])
        return column == 0 and all(map(_NUMBER_LIKE_DATE.fullmatch, self.labels(column)))

    def could_be_time(self, column: int) -> bool:
        """Tell a column of times from a series that happens to be called "T"."""
        numbers = self.table.numbers[:, column]
        numbers = numbers[np.isfinite(numbers)]
        steps = np.diff(numbers)
        if len(steps) and ((steps > 0).all() or (steps < 0).all()):
            return True
        if names_only_time(self.names[column]) and (numbers == numbers.round()).all():
            return len(numbers) > 0
        return len(steps) > 0 and (steps >= 0).mean() >= 0.5 and self._recurs_evenly(numbers)

    def _recurs_evenly(self, numbers: FloatArray) -> bool:
        """Tell whether values run in order within each series of a long table, or across them."""
        steps = np.diff(numbers)
        n_rounds = np.unique(numbers, return_counts=True)[1].max()
        return bool(n_rounds > 1 and (steps < 0).sum() < n_rounds)

    def labels_the_rows(self, column: int) -> bool:
        if column not in self.all or self.n_distinct(column) < len(self.table.lines):
            return False
        if self.is_textual[column]:
            return not self.has_numbers[column]
        return self.names[column].lower() == "id" and is_numbered(self.labels(column))

    def is_row_numbers(self, column: int) -> bool:
        """Recognise the unnamed first column that R and pandas write."""
        if column != 0 or self.names[0] not in ("", "Unnamed: 0") or not any(self.names):
            return False
        numbers = self.table.numbers[:, 0]
        return bool((np.diff(numbers) > 0).all() or (numbers == numbers.round()).all())


def assign_roles(table: Table, request: Request, findings: Findings) -> Roles:
    columns = _Columns(table, request.exclude)
    if not columns.all:
        raise ValueError("exclude= leaves no column.")
    id_column = None if request.id is None else columns.find("id", request.id)
    value = None if request.value is None else columns.find("value", request.value)
    time = _time_columns(columns, request, taken=(id_column, value))
    layout = request.layout or ("long" if value is not None else None)

    if layout in (None, "long"):
        long_id = _long_id(columns, time, layout) if id_column is None else id_column
        if long_id is not None and (layout == "long" or columns.repeats(long_id)):
            return _long_roles(columns, time, long_id, value, request, findings)
        if layout == "long":
            raise ValueError(
                f"Name the column that tells the series apart with id=: {listed(table.names, 12)}."
            )
    if layout is None:
        layout = "rows" if id_column is not None else _wide_layout(columns, time, findings)

    if layout == "rows":
        time, id_column = [], _row_names(columns) if id_column is None else id_column
    else:
        id_column = None
        if not time and request.time is None and columns.labels_the_rows(0):
            time = [0]
    others = [at for at in columns.all if at not in time and at != id_column]
    unused = {at for at in others if _is_no_series(columns, at, request)}
    values = [at for at in others if at not in unused]
    if layout == "columns" and not time and request.time is None and values:
        _note_a_counter(columns, values[0], findings)
    return Roles(layout, time, id_column, values, sorted(unused))


def _is_no_series(columns: _Columns, column: int, request: Request) -> bool:
    """Text with no number in it is a remark. With some, it is a series that has gone wrong."""
    is_remark = columns.is_textual[column] and not columns.has_numbers[column]
    is_calendar = names_only_time(columns.names[column]) and columns.could_be_time(column)
    is_index = is_calendar or columns.is_row_numbers(column)
    return bool(is_remark) or (is_index and request.time is not False)


def _time_columns(columns: _Columns, request: Request, taken: tuple[int | None, ...]) -> list[int]:
    if isinstance(request.time, str):
        return [columns.find("time", request.time)]
    if request.time is False:
        return []
    free = [at for at in columns.all if at not in taken]
    dates = [at for at in free if columns.holds_dates(at) and columns.n_distinct(at) > 1]
    named = [
        at
        for at in free
        if names_time(columns.names[at]) and (columns.is_textual[at] or columns.could_be_time(at))
    ]
    varying = dates or [at for at in named if columns.n_distinct(at) > 1]
    if not varying:
        counts = 0 in free and columns.is_row_numbers(0)
        return [0] if counts and (np.diff(columns.table.numbers[:, 0]) > 0).all() else []

    # Neighbours join while they add something: a time of day to a date, a quarter to a year.
    parts = {*dates, *(at for at in named if names_only_time(columns.names[at]))}
    time = [varying[0]]
    for step in (1, -1):
        while (neighbour := (max(time) if step > 0 else min(time)) + step) in parts and (
            columns.n_distinct(*time, neighbour) > columns.n_distinct(*time)
            or not any(character.isdigit() for character in columns.labels(time[0])[0])
            or not dates
        ):
            time.append(neighbour)
    return sorted(time)


def _long_id(columns: _Columns, time: list[int], layout: str | None) -> int | None:
    """Return the column that names the series of a long table, if the table seems to be one."""
    has_time = bool(time) and not columns.is_row_numbers(time[0])
    others = [at for at in columns.all if at not in time and not columns.is_row_numbers(at)]
    named = [at for at in others if _ID_NAME.fullmatch(columns.names[at])]
    candidates = [*named, *(at for at in others if columns.is_textual[at])]
    if len(others) == 2 and (layout == "long" or (has_time and columns.repeats(*time))):
        candidates.append(others[0])
    candidates = [at for at in candidates if columns.n_distinct(at) > 1 and columns.repeats(at)]
    if has_time and columns.n_distinct(*time) < len(columns.table.lines):
        keys = [
            at for at in candidates if columns.n_distinct(at, *time) == len(columns.table.lines)
        ]
        if keys or columns.repeats(*time):
            return next(iter(keys or candidates), None)
    could_be_long = len(others) == 2 or layout == "long" or (not has_time and len(others) <= 4)
    return candidates[0] if candidates and could_be_long else None


def _long_roles(
    columns: _Columns,
    time: list[int],
    id_column: int,
    value: int | None,
    request: Request,
    findings: Findings,
) -> Roles:
    if request.time is None and time and columns.is_row_numbers(time[0]):
        time = []
    others = [at for at in columns.all if at not in time and at != id_column]
    if value is None:
        numeric = [at for at in others if not _is_no_series(columns, at, request)]
        if len(numeric) > 1:
            likeliest = [at for at in numeric if _VALUE_NAME.fullmatch(columns.names[at])]
            value = (likeliest or numeric)[-1]
            also_time = "" if time or request.time is False else ", and any times with time="
            if not (time or request.layout or request.id):
                also_time += '. If it is not long, set layout="columns"'
            findings.doubts.append(
                f"The table seems long, with names in {columns.names[id_column]!r} and numbers in "
                f"{listed(columns.names[at] or at + 1 for at in numeric)}. Choose the values, as "
                f'in value="{columns.names[value] or value + 1}"{also_time}.'
            )
        elif numeric:
            value = numeric[0]
    values = [] if value is None else [value]
    return Roles("long", time, id_column, values, [at for at in others if at != value])


def _wide_layout(columns: _Columns, time: list[int], findings: Findings) -> str:
    header = [columns.names[at] for at in columns.all if not columns.is_textual[at]]
    if time and not columns.is_row_numbers(time[0]):
        if columns.repeats(*time):
            findings.doubts.append(
                f"The times in {columns.names[time[0]]!r} repeat. If the table is long, name the "
                'column of the series with id=; if not, set layout="columns".'
            )
        return "columns"
    if len(header) > 1 and (_mostly_times(header) or are_years(header)):
        return "rows"
    first = columns.all[0]
    is_id = _ID_NAME.fullmatch(columns.names[first]) is not None
    if not (columns.is_textual[first] or is_id) or columns.repeats(first):
        return "columns"
    counts_across = is_numbered(header[is_id and not columns.is_textual[first] :]) or not any(
        header
    )
    counts_down = is_numbered(columns.labels(first))
    if counts_across and columns.is_textual[first] and not counts_down:
        return "rows"
    if counts_down and not counts_across:
        return "columns"
    findings.doubts.append(
        f"The first column ({listed(columns.labels(first)[:3])}, ...) may name series or times. "
        'Set layout="rows" if each row is a series, or layout="columns" if each column is.'
    )
    return "columns"


def _row_names(columns: _Columns) -> int | None:
    distinct = [at for at in columns.textual if not columns.repeats(at)]
    first = columns.all[0]
    name = columns.names[first]
    is_id = _ID_NAME.fullmatch(name) or columns.is_row_numbers(first)
    return next(iter(distinct or columns.textual), first if is_id else None)


def _note_a_counter(columns: _Columns, column: int, findings: Findings) -> None:
    steps = np.diff(columns.table.numbers[:, column])
    if len(steps) >= 4 and steps[0] > 0 and np.allclose(steps, steps[0]):
        name = columns.names[column] or column + 1
        findings.notes.append(f'column {name!r} rises evenly (if it is time, set time="{name}")')


def _mostly_times(labels: list[str]) -> bool:
    sample = labels[:_SAMPLE]
    return sum(map(looks_like_time, sample)) > len(sample) / 2
