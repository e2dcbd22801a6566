"""Recognise the layouts in which other libraries hold series, which ours would misread."""

import operator
import re
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from pytsclust.core._scaling import standard_scores
from pytsclust.core._spelling import either, setting
from pytsclust.core._typing import FloatArray
from pytsclust.core.input._headings import names_series, names_time
from pytsclust.core.input._long_keys import (
    column_keys,
    id_without_time,
    index_keys,
    is_time,
    with_index_as_columns,
)
from pytsclust.core.times._labels import YEAR, are_years, is_date, is_season

FEW_VARIABLES = 4
_MOST_LOOKED_AT = 200  # rows and columns
_COMPACT_DATE = re.compile(rf"{YEAR.pattern}(0[1-9]|1[0-2])([0-3]\d)?")
_STEPS_IN_A_YEAR = (4, 12, 52, 53, 365, 366)
_CONFIRMED = "series_in_columns"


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
    with np.errstate(all="ignore"):
        scores = [standard_scores(values) for values in arrays[:5]]
        across, down = np.mean([(roughness(each), roughness(each.T)) for each in scores], axis=0)
    return bool(across < 0.6 and down > 0.85)


def keys_among_variables(frames: Sequence[Any]) -> list[Hashable]:
    """Name the columns that are the id or the time of each frame, as `groupby` leaves them."""
    sample = frames[:5]
    if not all(isinstance(frame, pd.DataFrame) and len(frame) > 2 for frame in sample):
        return []

    def is_key(name: Hashable) -> bool:
        columns = [frame.get(name) for frame in sample]
        if not all(isinstance(column, pd.Series) for column in columns):
            return False
        if names_series(name):
            return all(column.nunique() == 1 for column in columns)
        return names_time(name) and all(_is_clock(column) for column in columns)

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
            f"each row seems to be a series. {conversion('rows')} reads it so."
        )
    index = frame.index
    # Rows that are series may well be named by two levels, such as region and shop.
    if (keys := index_keys(index)) and (
        series_are == "columns" or is_time(index.levels[keys.time])
    ):
        levels = ", ".join(repr(name or "unnamed") for name in index.names)
        return (
            f"The DataFrame seems to be indexed by case and time ({levels}), with the series one "
            f"below another. {conversion('long')} separates them."
        )
    flat = with_index_as_columns(frame)
    if keys := column_keys(flat):
        ids, time = flat.columns[keys.id].tolist(), flat.columns[keys.time]
        each = ", ".join(map(repr, ids))
        doubt = f"The {either('DataFrame', 'table')} seems to be in long form, "
        doubt += f"with a row for each {each} and {time!r}."
        if any(names_time(name) for name in ids):
            return (
                f"{doubt} Combine the parts of the time into one column; then "
                f"{conversion('long')} separates its series."
            )
        return f"{doubt} {conversion('long', id=ids, time=time)} separates its series."
    if series_are == "columns" and (at := id_without_time(flat)) is not None:
        id = flat.columns[at]
        return (
            f"The {either('DataFrame', 'table')} seems to be in long form, with the series of each "
            f"{id!r} and no column of times. {conversion('long', id=[id], time=False)} separates "
            "its series, each in the order of its rows."
        )
    return None


def conversion(layout: str, **keys: Any) -> str:
    """Write what reads a table in that layout."""
    settings = [setting(name, value) for name, value in {"layout": layout, **keys}.items()]
    return either(f"to_series(frame, {', '.join(settings)})", " ".join(settings))


def has_times_as_columns(frame: pd.DataFrame) -> bool:
    index = frame.index
    labels = frame.columns.get_level_values(-1)
    # A day's profile in each column is ordinary, if the rows are marked as times.
    if len(labels) < 3 or (index.nlevels == 1 and is_indexed_by_time(frame)):
        return False
    sample = labels[:: max(1, len(labels) // 20)].tolist()
    if sum(map(heads_a_date, sample)) > len(sample) / 2:
        return True
    # As `pivot` leaves them: a row for each store, and a column for each week.
    if names_time(labels.name) and names_series(index.name):
        return True
    if labels.dtype.kind == "m" or all(
        ":" in str(each) and is_season(str(each)) for each in sample
    ):
        return True
    # Numbers such as 202401 may be codes, so many must follow each other as months or days do.
    if len(labels) >= 6 and all(_COMPACT_DATE.fullmatch(str(each)) for each in labels[:400]):
        return bool(labels.is_monotonic_increasing)
    if not are_years(sample):
        return False
    # A year in each column is ordinary too, if the rows can be the parts of a year.
    if index.inferred_type == "string":
        return not _is_part_of_a_year(index[0])
    return max(len(index), 9) < len(labels) and len(index) not in _STEPS_IN_A_YEAR


def heads_a_date(label: Hashable) -> bool:
    """Tell whether a column is labelled by a date, also after R has put an X before it."""
    return is_date(label.removeprefix("X") if isinstance(label, str) else label)


def _is_part_of_a_year(label: str) -> bool:
    first_word = re.split(r"[\W\d_]", label)[0]
    return is_season(first_word) or re.fullmatch(r"[qmw]?[\d\W]+", label, re.IGNORECASE) is not None


def roughness(values: FloatArray) -> float:
    """Compare neighbours along each row with values far apart: near 0 if smooth, near 1 if not."""
    values = values[:_MOST_LOOKED_AT, :_MOST_LOOKED_AT]
    lag = values.shape[1] // 3
    if lag < 2:
        return 1.0
    near, far = (np.abs(values[:, step:] - values[:, :-step]) for step in (1, lag))
    near, far = near[np.isfinite(near)], far[np.isfinite(far)]
    return float(near.mean() / far.mean()) if near.size and far.any() else 1.0


def is_indexed_by_time(frame: pd.DataFrame) -> bool:
    """Whether the rows are marked as dates, periods or times of day, or are named as times."""
    index = frame.index
    levels = index.levels if index.nlevels > 1 else [index]
    return any(map(is_time, levels)) or index.inferred_type == "time"
