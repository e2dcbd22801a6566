"""Arrange a table's cells as series: from its columns, from its rows, or from a long list."""

import numpy as np
import pandas as pd

from pytsclust.core import _names
from pytsclust.core._typing import FloatArray
from pytsclust.io._request import Findings, Request, listed, shortened
from pytsclust.io._roles import Roles, assign_roles
from pytsclust.io._source import require_room
from pytsclust.io._table import Table
from pytsclust.io._times import Times, read_times


def arrange(table: Table, request: Request, findings: Findings) -> tuple[pd.DataFrame, str]:
    """Return the series, one a column and in order of time, and words for their layout."""
    roles = assign_roles(table, request, findings)
    if not roles.values:
        raise ValueError("No column of numbers is left to make series of.")
    _require_numbers(table, roles)
    if roles.unused:
        names = listed(table.names[column] or column + 1 for column in roles.unused)
        findings.notes.append(f"column{'s' * (len(roles.unused) > 1)} {names} left out")

    if roles.layout == "long":
        frame = _from_long(table, roles, request, findings)
        parts = {"names": roles.id, "values": roles.values[0]}
        where = ", ".join(f"{what} in {table.names[at or 0]!r}" for what, at in parts.items())
        words = f"long, with {where}"
    elif roles.layout == "rows":
        frame, words = _from_rows(table, roles, request, findings), "a series a row"
    else:
        frame, words = _from_columns(table, roles, request, findings), "a series a column"

    unknown = [name for name in request.exclude if name not in {*frame.columns, *table.names}]
    if unknown:
        raise ValueError(f"exclude= names {listed(unknown)}, but there is {listed(frame.columns)}.")
    frame = frame.drop(columns=list(request.exclude), errors="ignore")
    if frame.shape[1] == 0:
        raise ValueError("exclude= leaves no series.")
    return frame, words


def _require_numbers(table: Table, roles: Roles) -> None:
    stray = table.is_text[:, roles.values]
    if stray.any():
        row, at = divmod(int(stray.argmax()), stray.shape[1])
        column = roles.values[at]
        others = f" ({stray.sum()} cells are text)" if stray.sum() > 1 else ""
        name = table.names[column]
        leave_out = f', or leave the column out with exclude="{name}"' if name else ""
        raise ValueError(
            f"Line {table.lines[row]}, column {name or column + 1!r}, holds "
            f"{shortened(table.text_of(column)[row])!r}, which is not a number{others}. "
            f"Correct it or empty it{leave_out}."
        )


def _from_columns(table: Table, roles: Roles, request: Request, findings: Findings) -> pd.DataFrame:
    names = [table.names[column] or f"V{at}" for at, column in enumerate(roles.values, start=1)]
    times = _times(table, roles, request, findings)
    return _in_order(table.numbers[:, roles.values], names, times, findings)


def _from_rows(table: Table, roles: Roles, request: Request, findings: Findings) -> pd.DataFrame:
    names = [""] * len(table.lines) if roles.id is None else table.text_of(roles.id)
    names = [name or str(number) for number, name in enumerate(names, start=1)]
    labels = [table.names[column] for column in roles.values]
    times = None
    if all(label.isdecimal() for label in labels):
        times = Times(pd.Index([int(label) for label in labels]), ordered=True)
    elif all(labels):
        times = _noted(read_times(labels, None, request.dayfirst), findings)
    return _in_order(table.numbers[:, roles.values].T, names, times, findings)


def _from_long(table: Table, roles: Roles, request: Request, findings: Findings) -> pd.DataFrame:
    assert roles.id is not None
    series, names = pd.factorize(np.array(table.text_of(roles.id), object))
    if "" in names:
        line = table.lines[int(np.argmax(series == list(names).index("")))]
        raise ValueError(
            f"Line {line} does not say in {table.names[roles.id]!r} which series it is."
        )
    times = _times(table, roles, request, findings)
    if times is None:
        steps = pd.Series(series).groupby(series).cumcount().to_numpy()
        n_steps = int(steps.max()) + 1
    else:
        steps, index = times.index.factorize(sort=times.ordered)
        times, n_steps = Times(index.set_names(times.index.names), times.ordered), len(index)
        repeated = pd.Index(series * n_steps + steps).duplicated()
        if repeated.any():
            row = int(repeated.argmax())
            when = " ".join(table.text_of(column)[row] for column in roles.time)
            raise ValueError(
                f"Line {table.lines[row]} gives series {names[series[row]]!r} a second value for "
                f"{when!r}. Remove one, or name the right columns with id= and time=."
            )
    require_room(n_steps * len(names), 24)
    values = np.full((n_steps, len(names)), np.nan)
    values[steps, series] = table.numbers[:, roles.values[0]]
    return _in_order(values, list(names), times, findings)


def _times(table: Table, roles: Roles, request: Request, findings: Findings) -> Times | None:
    if not roles.time:
        return None
    name = " ".join(table.names[column] for column in roles.time).strip() or None
    columns = [table.text_of(column) for column in roles.time]
    labels = [" ".join(parts).strip() for parts in zip(*columns, strict=True)]
    if "" in labels:
        raise ValueError(
            f"Line {table.lines[labels.index('')]} has values but no time. Give it one or remove "
            "it, or set time=False to take the rows as they stand."
        )
    numbers = table.numbers[:, roles.time]
    times = read_times(labels, name, request.dayfirst)
    if np.isfinite(numbers).all() and not (times.ordered and len(roles.time) == 1):
        return _numeric_times(numbers, [table.names[column] or None for column in roles.time])
    if times.stray is not None:
        raise ValueError(
            f"Line {table.lines[labels.index(times.stray)]} has {shortened(times.stray)!r} where "
            "the others have dates. Correct or remove it, or set time=False to take the rows as "
            "they stand."
        )
    if not times.ordered:
        findings.notes.append("the times are not dates, so their order is the file's")
    return _noted(times, findings)


def _numeric_times(numbers: FloatArray, names: list[str | None]) -> Times:
    is_whole = (numbers == numbers.round()).all() and np.abs(numbers).max() < 2**53
    columns = numbers.T.astype(np.int64 if is_whole else np.float64)
    if len(names) == 1:
        return Times(pd.Index(columns[0], name=names[0]), ordered=not _wraps_around(columns[0]))
    year_first = bool(columns[0].min() >= 1000)  # day, month, year cannot be sorted as it is
    return Times(pd.MultiIndex.from_arrays(columns, names=names), ordered=year_first)


def _wraps_around(times: FloatArray) -> bool:
    """Recognise months, weeks or hours that pass the turn of a year or a day: 11, 12, 1, 2."""
    seen = pd.unique(times)
    falls = np.flatnonzero(np.diff(seen) < 0)
    if len(falls) != 1 or len(seen) < 3 or seen[-1] > seen[0]:
        return False
    return bool(seen[falls[0] + 1] <= 1 and seen.max() <= 366)


def _noted(times: Times, findings: Findings) -> Times:
    if times.unsettled is not None:
        findings.doubts.append(
            f"The date {times.unsettled!r} can be read two ways, which order the values "
            "differently. Set dayfirst=True or dayfirst=False."
        )
    elif times.assumption is not None:
        findings.notes.append(f"{times.assumption} (see dayfirst=)")
    return times


def _in_order(
    values: FloatArray, names: list[str], times: Times | None, findings: Findings
) -> pd.DataFrame:
    distinct = _names.distinct(names)
    if renamed := [new for new, old in zip(distinct, names, strict=True) if new != old]:
        findings.notes.append(f"repeated names became {listed(renamed)}")
    frame = pd.DataFrame(values, index=None if times is None else times.index, columns=distinct)
    if times is not None and times.ordered:
        if not frame.index.is_unique:
            findings.notes.append(f"{frame.index.duplicated().sum()} of the times repeat")
        if frame.index.is_monotonic_increasing:
            return frame
        if frame.index.is_monotonic_decreasing:
            findings.notes.append("turned to put the oldest first")
            return frame.iloc[::-1]
        if frame.index.is_unique:  # if not, as when the clocks go back, the file knows best
            findings.notes.append("sorted by time")
            return frame.sort_index()
    return frame
