"""Recognise the layouts in which other libraries hold series, which ours would misread."""

import datetime
import math
import operator
import re
from collections.abc import Hashable, Iterable, Sequence
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pytsclust.core._typing import FloatArray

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
    rf"|{_YEAR}[- ]{_MONTH}|q[1-4][- ]?{_YEAR}"
    rf"|\d\d?[-/.]\d\d?[-/.]\d\d(\d\d)?( .*)?|(\d\d?[- ])?{_MONTH}[- ](\d\d?, )?\d\d(\d\d)?)",
    re.IGNORECASE,
)
_MOST_COLUMNS_SEARCHED = 30
_MOST_KEYS_COMBINED = 8
FEW_VARIABLES = 4
_STEPS_IN_A_YEAR = (4, 12, 52, 53, 365, 366)
_CONFIRMED = "series_in_columns"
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
    return max(shape[1] for shape in shapes) > (1 if height == 1 else max(height, FEW_VARIABLES))


def runs_along_rows(arrays: Sequence[FloatArray]) -> bool:
    """Whether neighbouring columns are alike, as times are, and neighbouring rows are not."""
    if any(values.ndim != 2 or min(values.shape) < 8 for values in arrays):
        return False
    down, across = [], []
    with np.errstate(all="ignore"):
        for values in arrays[:5]:
            scores = (values - values.mean(axis=0)) / values.std(axis=0)
            # Von Neumann's ratio: about 2 in a random order, and near 0 along a smooth curve.
            down.append(np.mean(np.diff(scores, axis=0) ** 2))
            across.append(np.mean(np.diff(scores, axis=1) ** 2) / scores.var(axis=1).mean())
    return bool(np.mean(down) > 1.5 and np.mean(across) < 0.8)


def keys_among_variables(frames: Sequence[Any]) -> list[Hashable]:
    """Name the columns that are the id or the time of each frame, as `groupby` leaves them."""
    sample = frames[:5]
    if not all(isinstance(frame, pd.DataFrame) and len(frame) > 2 for frame in sample):
        return []

    def is_key(name: Hashable) -> bool:
        columns = [frame.get(name) for frame in sample]
        if not all(isinstance(column, pd.Series) for column in columns):
            return False
        if _is_named(_ID_NAME, name):
            return all(column.nunique() == 1 for column in columns)
        return _is_named(_TIME_NAME, name) and all(_is_clock(column) for column in columns)

    return [name for name in sample[0].columns if is_key(name)]


def _is_clock(column: pd.Series) -> bool:
    """Whether values rise, or would rise by equal steps if they were sorted."""
    if column.dtype.kind not in "iuf" or not column.is_unique:
        return False
    return column.is_monotonic_increasing or column.sort_values().diff().nunique() == 1


def confirm_columns(frame: pd.DataFrame) -> None:
    """Note that each column is known to be a series. This lapses if the frame is reshaped."""
    frame.attrs[_CONFIRMED] = _outline(frame)


def _outline(frame: pd.DataFrame) -> list[str]:
    """Describe each axis. Choosing rows or columns keeps one of them, and reshaping neither."""
    return [f"{len(axis)} from {axis[0]}" if len(axis) else "" for axis in frame.axes]


def misreading(frame: pd.DataFrame, series_are: str = "columns") -> str | None:
    """Say how a DataFrame seems to be laid out, if its series are not its columns (or rows)."""
    labels = frame.columns
    confirmed = frame.attrs.get(_CONFIRMED)
    if series_are == "columns" and confirmed and any(map(operator.eq, confirmed, _outline(frame))):
        return None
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
        series_are == "columns" or is_time(index.levels[keys.time])
    ):
        levels = ", ".join(repr(name or "unnamed") for name in index.names)
        return (
            f"The DataFrame seems to be indexed by case and time ({levels}), with the series one "
            'below another. to_series(frame, layout="long") separates them.'
        )
    flat = with_index_as_columns(frame)
    if keys := column_keys(flat):
        ids, time = flat.columns[keys.id].tolist(), flat.columns[keys.time]
        each = ", ".join(map(repr, ids))
        doubt = f"The DataFrame seems to be in long form, with a row for each {each} and {time!r}."
        if any(_is_named(_TIME_NAME, name) for name in ids):
            return (
                f"{doubt} Combine the parts of the time into one column; then "
                'to_series(frame, layout="long") separates its series.'
            )
        id = ids if len(ids) > 1 else ids[0]
        call = f'to_series(frame, layout="long", id={id!r}, time={time!r})'
        return f"{doubt} {call} separates its series."
    return None


def has_times_as_columns(frame: pd.DataFrame) -> bool:
    index = frame.index
    labels = frame.columns.get_level_values(-1)
    # A day's profile in each column is ordinary, if the rows are marked as times.
    if len(labels) < 3 or is_time(index) or index.inferred_type == "time":
        return False
    sample = labels[:: max(1, len(labels) // 20)].tolist()
    if sum(map(is_date, sample)) > len(sample) / 2:
        return True
    # As `pivot` leaves them: a row for each store, and a column for each week.
    if _is_named(_TIME_NAME, labels.name) and _is_named(_ID_NAME, index.name):
        return True
    if labels.dtype.kind == "m" or _all_match(r"\d\d?:\d\d(:\d\d)?", sample):
        return True
    # Numbers such as 202401 may be codes, so many must follow each other as months or days do.
    if len(labels) >= 6 and _all_match(rf"{_YEAR}(0[1-9]|1[0-2])([0-3]\d)?", labels[:400]):
        return bool(labels.is_monotonic_increasing)
    if not _all_match(_YEAR, sample):
        return False
    # A year in each column is ordinary too, if the rows can be the parts of a year.
    if index.inferred_type == "string":
        return not re.fullmatch(rf"{_MONTH}.*|[qmw]?[\d\W]+", index[0], re.IGNORECASE)
    return max(len(index), 9) < len(labels) and len(index) not in _STEPS_IN_A_YEAR


def is_date(label: Any) -> bool:
    return isinstance(label, _DATE_TYPES) or (
        isinstance(label, str) and _DATE.fullmatch(label) is not None
    )


def index_keys(index: pd.Index) -> Keys | None:
    """Find case and time among the levels of an index. Year and month, say, are time alone."""
    if index.nlevels < 2 or len(index) == 0:
        return None
    levels = index.remove_unused_levels().levels
    timed = [at for at, level in enumerate(levels) if is_time(level)]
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
    times = [at for at, column in columns.items() if is_time(column)]
    if not times and n_columns > _MOST_COLUMNS_SEARCHED:
        return None
    ids = [at for at, column in columns.items() if at not in times and _may_be_id(column)]
    if not ids:
        return None
    codes = {at: pd.factorize(column, use_na_sentinel=False)[0] for at, column in columns.items()}
    ties = {at: _n_tied_pairs(each) for at, each in codes.items()}
    ids = [at for at in ids if 2 * (codes[at].max() + 1) <= n_rows and codes[at].any()]

    def chance_ties(*keys: int) -> float:
        """Count the pairs of rows that would tie in all these columns by chance; 0 if many do."""
        n_pairs = math.comb(n_rows, 2)
        expected = n_pairs * math.prod(ties[at] / n_pairs for at in keys)
        for rows in (slice(1000), slice(None)) if expected else ():
            joint = codes[keys[0]][rows]
            for at in keys[1:]:
                joint = pd.factorize(joint * n_rows + codes[at][rows])[0]
            share = math.comb(len(joint), 2) / n_pairs
            if _n_tied_pairs(joint) > share * expected / 20:  # a few rows may have been repeated
                return 0
        return expected

    def is_grid(first: int, second: int) -> bool:
        """Whether there is exactly one row for each combination, which tells in a tiny table."""
        sizes = codes[first].max() + 1, codes[second].max() + 1
        return bool(min(sizes) > 1 and math.prod(sizes) == n_rows and chance_ties(first, second))

    named = [at for at in ids if _is_named(_ID_NAME, frame.columns[at])]
    scored = [(id in named, chance_ties(id, time), id, time) for id in ids for time in times]
    if likely := [
        (is_named, chance, id, time)
        for is_named, chance, id, time in scored
        if chance >= 3 or (is_named and chance > 0) or is_grid(id, time)
    ]:
        *_, id, time = max(likely)
        return Keys([id], time)

    # With no help from names, it must be all but impossible that no two rows tie by chance.
    enough = 5 + math.log(math.comb(len(columns), 2))
    repeating = [at for at in columns if ties[at]]
    # In a tiny table only the keys repeat, or there is little else.
    grid_tells = (n_rows >= 6 and len(repeating) == 2) or (n_rows >= 12 and n_columns <= 5)
    for first, second in combinations(repeating, 2):
        if (first in ids or second in ids) and (
            chance_ties(first, second) > enough or (grid_tells and is_grid(first, second))
        ):
            id, time = sorted(
                (first, second), key=lambda at: (at not in named, at not in ids, -ties[at])
            )
            return Keys([id], time, id in named or columns[id].dtype.kind not in "iuf")

    # Two columns may name the series, such as shop and product, or the time, as year and month do.
    for time in reversed(times):
        others = [at for at in repeating if at != time and at in (*ids, *times)]
        for pair in combinations(others[:_MOST_KEYS_COMBINED], 2):
            if set(pair) & set(ids) and chance_ties(*pair, time) > enough + 3:
                return Keys(list(pair), time, not set(pair) & set(times))

    # Names alone must do for a log of events, but "T" and "KEY" may just as well be shares.
    for is_named, _, id, time in scored:
        if is_named and (len(str(frame.columns[time])) > 2 or _holds_times(columns[time])):
            return Keys([id], time)
    return None


def _n_tied_pairs(codes: Any) -> float:
    counts = np.bincount(codes).astype(float)
    return float(counts @ (counts - 1) / 2)


def _may_be_id(column: pd.Series) -> bool:
    first = column.iloc[:100]
    if column.dtype.kind == "f":  # whole numbers, or a few levels such as doses
        return bool((first.dropna().round() == first.dropna()).all()) or first.nunique() <= 20
    return column.dtype.kind in "iub" or isinstance(first.iloc[0], str | int | np.integer)


def is_time(values: Any) -> bool:
    """Whether a column or an index level holds times, or is named as if it did."""
    return _is_named(_TIME_NAME, values.name) or _holds_times(values)


def _holds_times(values: Any) -> bool:
    if values.dtype.kind in "Mm":
        return True
    return values.dtype.kind == "O" and len(values) > 0 and is_date(next(iter(values)))


def is_id_name(name: Hashable) -> bool:
    return _is_named(_ID_NAME, name)


def _is_named(pattern: re.Pattern[str], name: Hashable) -> bool:
    words = re.sub(r"(?<=[a-z])(?=[A-Z])", "_", name) if isinstance(name, str) else ""
    return pattern.fullmatch(words) is not None


def _all_match(pattern: str, labels: Iterable[Any]) -> bool:
    return all(re.fullmatch(pattern, str(label), re.IGNORECASE) for label in labels)
