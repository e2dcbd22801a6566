"""Find the columns or index levels of a long DataFrame that give the series and the time."""

import math
from collections.abc import Sequence
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pytsclust.core.input._headings import names_series, names_time
from pytsclust.core.times._labels import are_years, is_date, is_season

_MOST_COLUMNS_SEARCHED = 30
_MOST_KEYS_COMBINED = 8
_MOST_COLUMNS_WITHOUT_TIME = 12
_LEAST_ROWS_UNNAMED = 12


class Keys(NamedTuple):
    """The positions of the columns or index levels that give each row's series and time."""

    id: list[int]
    time: int
    is_certain: bool = True  # which is which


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
    if all(is_season(str(label)) for label in levels[time]):
        parts_of_time |= {at for at, level in enumerate(levels) if are_years(level)}
    cases = [at for at in range(len(levels)) if at != time and at not in parts_of_time]
    n_cases = len(set(zip(*(index.codes[at].tolist() for at in cases), strict=True)))
    if not 1 < n_cases < len(index):
        return None
    # A label beside times that never repeat, such as a phase, marks stretches of the same series.
    if len(levels[time]) == len(index) and not names_series(levels[cases[0]].name):
        return None if index.get_level_values(time).is_monotonic_increasing else Keys(cases, time)
    return Keys(cases, time)


def _is_calendar(levels: Sequence[pd.Index]) -> bool:
    """Whether unnamed levels are years or dates, and then small numbers."""
    first, *others = levels
    return (holds_times(first) or are_years(first)) and all(
        level.dtype.kind in "iu" and level.max() <= 366 for level in others
    )


def with_index_as_columns(frame: pd.DataFrame) -> pd.DataFrame:
    """Make columns of an index that may hold the ids or times of a long table."""
    index = frame.index
    if frame.columns.nlevels > 1 or index.nlevels > 1 or index.is_unique:
        return frame
    if index.name is None and not holds_times(index):  # left over from joining frames
        return frame
    return frame.reset_index(allow_duplicates=True)


def column_keys(frame: pd.DataFrame) -> Keys | None:
    """Find the id and time columns of a long table, by their names or else by their values."""
    n_rows, n_columns = frame.shape
    if n_columns < 3 or n_rows < 4 or (holds_times(frame.index) and frame.index.is_unique):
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

    named = [at for at in ids if names_series(frame.columns[at])]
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
        if is_named and (len(str(frame.columns[time])) > 2 or holds_times(columns[time])):
            return Keys([id], time)
    return None


def id_without_time(frame: pd.DataFrame) -> int | None:
    """Find the column of a narrow table that tells series apart, though none gives their times.

    Its numbers come in blocks; if it is named as an id, it is enough that each repeats.
    """
    if not 2 <= frame.shape[1] <= _MOST_COLUMNS_WITHOUT_TIME or len(frame) < 4:
        return None
    if is_time(frame.index) and frame.index.is_unique:
        return None
    for at, (name, column) in enumerate(frame.items()):
        is_likely = names_series(name) or at == 0 or frame.shape[1] <= 3
        if not is_likely or names_time(name) or not _may_be_id(column):
            continue
        codes, ids = pd.factorize(column, use_na_sentinel=False)
        sizes = np.bincount(codes)
        if len(ids) < 2 or np.median(sizes) < 2:
            continue
        in_blocks = (np.diff(codes) >= 0).all()
        if names_series(name) and (in_blocks or sizes.min() > 1):
            return at
        is_a_step = len(ids) == 2 and (np.ptp(sizes) > 0 or at > 0)
        if in_blocks and not is_a_step and sizes.min() >= 3 and len(frame) >= _LEAST_ROWS_UNNAMED:
            return at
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
    return names_time(values.name) or holds_times(values)


def holds_times(values: Any) -> bool:
    if values.dtype.kind in "Mm" or isinstance(values.dtype, pd.PeriodDtype):
        return True
    return values.dtype.kind == "O" and len(values) > 0 and is_date(next(iter(values)))
