"""Recognise the layouts in which other libraries hold series, which ours would misread."""

import datetime
import math
import re
from collections.abc import Hashable, Iterable, Sequence
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

_TIME_NAME = re.compile(
    r"(.*[_ .])?(t|ds|time|date|datetime|year|yr|quarter|month|week|day|hour|minute|second|period"
    r"|step|tick|doy|weekday|season)(s|stamp|points?|steps?)?([_ .]?(id|idx|index|no|num|number))?",
    re.IGNORECASE,
)
_ID_NAME = re.compile(
    r"(.*[_ .])?(id|key|series|case|instance|subject|patient|store|item|sku|sensor|station)",
    re.IGNORECASE,
)
_MONTH = r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_YEAR = r"(1[89]|2[01])\d\d"
_DATE = re.compile(
    rf"X?({_YEAR}([-/._m]\d\d?([-/._]\d\d?([ T].*)?)?|[- ]?(q[1-4]|w\d\d)|[01]\d[0-3]\d)"
    rf"|\d\d?[-/.]\d\d?[-/.]\d\d(\d\d)?( .*)?|(\d\d?[- ])?{_MONTH}[- ](\d\d?, )?\d\d(\d\d)?)",
    re.IGNORECASE,
)
_MOST_COLUMNS_SEARCHED = 30
_FEW_VARIABLES = 4
_DATE_TYPES = (datetime.date, np.datetime64, pd.Period)


class Keys(NamedTuple):
    """The positions of the columns or index levels that give each row's series and time."""

    id: list[int]
    time: int
    is_certain: bool = True  # which is which


def as_frame(data: Any) -> Any:
    """Return a polars or Arrow table as a pandas DataFrame, and anything else as it is."""
    if hasattr(data, "get_columns"):
        columns = [column.to_numpy() for column in data.get_columns()]
    elif hasattr(data, "column_names"):
        columns = [np.asarray(column) for column in data.columns]
    else:
        return data
    return pd.DataFrame(dict(enumerate(columns)), copy=False).set_axis(column_names(data), axis=1)


def column_names(data: Any) -> tuple[Hashable, ...] | None:
    names = getattr(data, "column_names", None) or getattr(data, "columns", None)
    return None if names is None else tuple(names)


def has_time_last(shapes: Sequence[tuple[int, ...]]) -> bool:
    """Whether arrays seem to be variables by time: wider than long, and too wide to be toys."""
    height = shapes[0][0] if shapes[0] else 0
    if not all(len(shape) == 2 and shape[0] == height for shape in shapes):
        return False
    return max(shape[1] for shape in shapes) > max(height, _FEW_VARIABLES)


def misreading(frame: pd.DataFrame, series_are: str = "columns") -> str | None:
    """Say how a DataFrame seems to be laid out, if its series are not its columns (or rows)."""
    labels = frame.columns
    if has_times_as_columns(frame):
        if series_are == "rows":
            return None
        return (
            f"The columns of the DataFrame are labelled by dates, such as {str(labels[-1])!r}, so "
            'each row seems to be a series. to_series(frame, layout="rows") reads it so.'
        )
    index = frame.index
    # Rows that are series may well be named by two levels, such as region and shop.
    if (keys := index_keys(index)) and (
        series_are == "columns" or _is_time(index.levels[keys.time])
    ):
        levels = ", ".join(repr(name or "unnamed") for name in index.names)
        return (
            f"The DataFrame seems to be indexed by case and time ({levels}), with the series one "
            'below another. to_series(frame, layout="long") separates them.'
        )
    flat = with_index_as_columns(frame)
    if keys := column_keys(flat):
        id, time = flat.columns[keys.id[0]], flat.columns[keys.time]
        return (
            f"The DataFrame seems to be in long form, with a row for each {id!r} and {time!r}. "
            f'to_series(frame, layout="long", id={id!r}, time={time!r}) separates its series.'
        )
    return None


def has_times_as_columns(frame: pd.DataFrame) -> bool:
    index = frame.index
    labels = frame.columns.get_level_values(-1)
    # A day's profile in each column is ordinary, if the rows are marked as times.
    if len(labels) < 3 or _is_time(index) or index.inferred_type == "time":
        return False
    sample = labels[:: max(1, len(labels) // 20)].tolist()
    if sum(map(is_date, sample)) > len(sample) / 2:
        return True
    # So is a year in each, unless the rows are named otherwise than by months.
    return (
        index.inferred_type == "string"
        and _all_match(_YEAR, sample)
        and not re.fullmatch(rf"{_MONTH}.*|[qmw]?[\d\W]+", index[0], re.IGNORECASE)
    )


def is_date(label: Any) -> bool:
    return isinstance(label, _DATE_TYPES) or (
        isinstance(label, str) and _DATE.fullmatch(label) is not None
    )


def index_keys(index: pd.Index) -> Keys | None:
    """Find case and time among the levels of an index. Year and month, say, are time alone."""
    if index.nlevels < 2 or len(index) == 0:
        return None
    levels = index.remove_unused_levels().levels
    timed = [at for at, level in enumerate(levels) if _is_time(level)]
    time = timed[-1] if timed else len(levels) - 1
    parts_of_time = set(timed)
    if not any(index.names) and _is_calendar(levels):
        return None
    if _all_match(rf"{_MONTH}|q[1-4]", levels[time]):
        parts_of_time |= {at for at, level in enumerate(levels) if _all_match(_YEAR, level)}
    cases = [at for at in range(len(levels)) if at != time and at not in parts_of_time]
    n_cases = len(set(zip(*(index.codes[at].tolist() for at in cases), strict=True)))
    if not 1 < n_cases < len(index):
        return None
    # A label beside times that never repeat, such as a phase, marks stretches of the same series.
    if len(levels[time]) == len(index) and not _is_named(_ID_NAME, levels[cases[0]].name):
        return None if index.get_level_values(time).is_monotonic_increasing else Keys(cases, time)
    return Keys(cases, time)


def _is_calendar(levels: Sequence[pd.Index]) -> bool:
    """Whether unnamed levels are years or dates, and then small numbers."""
    first, *others = levels
    return (_holds_times(first) or _all_match(_YEAR, first)) and all(
        level.dtype.kind in "iu" and level.max() <= 366 for level in others
    )


def with_index_as_columns(frame: pd.DataFrame) -> pd.DataFrame:
    """Make columns of an index that may hold the ids or times of a long table."""
    index = frame.index
    if frame.columns.nlevels > 1 or index.nlevels > 1 or index.is_unique:
        return frame
    if index.name is None and not _holds_times(index):  # left over from joining frames
        return frame
    return frame.reset_index(allow_duplicates=True)


def column_keys(frame: pd.DataFrame) -> Keys | None:
    """Find the id and time columns of a long table, by their names or else by their values."""
    n_rows, n_columns = frame.shape
    if n_columns < 3 or n_rows < 4 or (_holds_times(frame.index) and frame.index.is_unique):
        return None
    columns = {at: frame.iloc[:, at] for at in range(min(n_columns, _MOST_COLUMNS_SEARCHED))}
    times = [at for at, column in columns.items() if _is_time(column)]
    if not times and n_columns > _MOST_COLUMNS_SEARCHED:
        return None
    ids = [at for at, column in columns.items() if at not in times and _may_be_id(column)]
    if not ids:
        return None
    codes = {at: pd.factorize(column, use_na_sentinel=False)[0] for at, column in columns.items()}
    ties = {at: _n_tied_pairs(each) for at, each in codes.items()}
    ids = [at for at in ids if 2 * (codes[at].max() + 1) <= n_rows and codes[at].any()]

    def chance_ties(first: int, second: int) -> float:
        """Count the pairs of rows that would tie in both columns by chance; 0 if any do."""
        expected = ties[first] * ties[second] / math.comb(n_rows, 2)
        for rows in (slice(1000), slice(None)):
            if not pd.Index(codes[first][rows] * n_rows + codes[second][rows]).is_unique:
                return 0
        return expected

    named = [at for at in ids if _is_named(_ID_NAME, frame.columns[at])]
    scored = [(chance_ties(id, time), id in named, id, time) for id in ids for time in times]
    likely = [entry for entry in scored if entry[0] >= 3 or entry[1]]
    if likely:
        *_, id, time = max(likely, key=lambda entry: (entry[0] > 0, entry[1], entry[0]))
        return Keys([id], time)
    # With no help from names, it must be all but impossible that no two rows tie by chance.
    enough = 5 + math.log(math.comb(len(columns), 2))
    for first, second in combinations([at for at in columns if ties[at]], 2):
        if (first in ids or second in ids) and chance_ties(first, second) > enough:
            id, time = sorted(
                (first, second), key=lambda at: (at not in named, at not in ids, -ties[at])
            )
            return Keys([id], time, id in named or columns[id].dtype.kind not in "iuf")
    return None


def _n_tied_pairs(codes: Any) -> float:
    counts = np.bincount(codes).astype(float)
    return float(counts @ (counts - 1) / 2)


def _may_be_id(column: pd.Series) -> bool:
    first = column.iloc[:100]
    if column.dtype.kind == "f":
        return bool((first.to_numpy(float, na_value=np.nan).round() == first).all())
    return column.dtype.kind in "iu" or isinstance(first.iloc[0], str | int | np.integer)


def _is_time(values: Any) -> bool:
    """Whether a column or an index level holds times, or is named as if it did."""
    return _is_named(_TIME_NAME, values.name) or _holds_times(values)


def _holds_times(values: Any) -> bool:
    if values.dtype.kind in "Mm":
        return True
    return values.dtype.kind == "O" and len(values) > 0 and is_date(next(iter(values)))


def _is_named(pattern: re.Pattern[str], name: Hashable) -> bool:
    words = re.sub(r"(?<=[a-z])(?=[A-Z])", "_", name) if isinstance(name, str) else ""
    return pattern.fullmatch(words) is not None


def _all_match(pattern: str, labels: Iterable[Any]) -> bool:
    return all(re.fullmatch(pattern, str(label), re.IGNORECASE) for label in labels)
