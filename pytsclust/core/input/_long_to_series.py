"""The series of a long DataFrame, which has a row for each series and time."""

from collections.abc import Hashable
from typing import Any

import numpy as np
import pandas as pd

from pytsclust.core._checks import nearest_first
from pytsclust.core._values import as_values
from pytsclust.core.input._long_keys import (
    Keys,
    column_keys,
    holds_times,
    index_keys,
    with_index_as_columns,
)

_LEAST_SHARE_ON_ONE_CLOCK = 0.6
_ROW = "row of the series"


def from_long(
    frame: pd.DataFrame, id: list[Hashable], time: Hashable, value: list[Hashable]
) -> dict[Hashable, Any]:
    only_values_left = id and len(frame.columns.difference(id)) == 1 and set(id) < set(frame)
    is_unlabelled = frame.index.names == [None] and not holds_times(frame.index)
    if time is False or (time is None and only_values_left and is_unlabelled):
        if not require_columns(frame := with_index_as_columns(frame), "id", id):
            raise ValueError("Say which column names the series, with id=.")
        frame = frame.assign(**{_ROW: frame.groupby(id, dropna=False, observed=True).cumcount()})
        time = _ROW
    frame, id, time = _with_keys(frame, id, time)
    value = require_columns(frame, "value", value) or [
        label for label in frame.columns if label not in (*id, time)
    ]
    if not value:
        raise ValueError("The table has no column of values beside its ids and times.")
    for label in (*id, time):
        if (missing := frame[label].isna()).any():
            raise ValueError(f"The column {label!r} is empty in row {missing.argmax()}. Fill it.")
    try:
        values = as_values(frame[value], "The table")
    except TypeError as error:
        raise TypeError(f"{error} value= names the columns to use.") from None
    cases, names = pd.MultiIndex.from_frame(frame[id]).factorize(sort=True)
    names = (names.get_level_values(0) if len(id) == 1 else names).tolist()
    ticks, clock = pd.factorize(sortable_times(frame[time]), sort=True)
    clock = pd.RangeIndex(len(clock)) if time == _ROW else pd.Index(clock, name=time)
    order = np.lexsort((ticks, cases))
    groups = np.split(order, np.flatnonzero(np.diff(cases[order])) + 1)
    spans = [np.arange(ticks[rows[0]], ticks[rows[-1]] + 1) for rows in groups[:1000]]
    n_seen = sum(map(len, groups[:1000]))
    share_a_clock = n_seen >= _LEAST_SHARE_ON_ONE_CLOCK * sum(map(len, spans))

    series = {}
    for name, rows in zip(names, groups, strict=True):
        own = ticks[rows]
        if (repeats := np.diff(own) == 0).any():
            raise ValueError(
                f"series {name!r} has several rows for {time!r} {clock[own[repeats.argmax()]]}. "
                "Combine them, or give id= every column that tells series apart."
            )
        span = np.arange(own[0], own[-1] + 1) if share_a_clock else own
        filled = np.full((len(span), len(value)), np.nan)
        filled[np.searchsorted(span, own)] = values[rows]
        if len(value) == 1:
            series[name] = pd.Series(filled[:, 0], clock[span], name=name)
        else:
            series[name] = pd.DataFrame(filled, clock[span], value)
    return series


def _with_keys(
    frame: pd.DataFrame, id: list[Hashable], time: Hashable
) -> tuple[pd.DataFrame, list[Hashable], Hashable]:
    """Return the table with its ids and times as columns, and the labels of those."""
    index = frame.index
    keys = index_keys(index)
    if index.nlevels > 1:
        keys = keys or Keys([*range(index.nlevels - 1)], index.nlevels - 1)
        frame = frame.reset_index()
    elif index.name in (*id, time) and index.name not in (None, *frame.columns):
        frame = frame.reset_index()
    else:
        frame = with_index_as_columns(frame)
    if not id or time is None:
        keys = keys or column_keys(frame)
        found = [frame.columns[at] for at in (*keys.id, keys.time)] if keys else []
        left = [label for label in found if label not in (*id, time)]
        if (id or time is not None) and len(left) == 1:
            id, time = id or left, left[0] if time is None else time
        elif keys and keys.is_certain and not id and time is None:
            id, time = found[:-1], found[-1]
        else:
            raise ValueError(
                "Say which column names the series and which holds the times, with id= and time=; "
                "time=False takes the rows in their order. "
                f"The columns are {list(frame.columns[:50])}."
            )
    return frame, require_columns(frame, "id", id), require_columns(frame, "time", [time])[0]


def sortable_times(times: pd.Series) -> pd.Series:
    """Return times as values that sort by time, as "10" before "9" would not."""
    if not isinstance(times.iloc[0], str) or getattr(times.dtype, "ordered", False):
        return times
    try:
        return pd.to_numeric(times.astype(str))
    except ValueError:
        try:
            return pd.to_datetime(times.astype(str), format="ISO8601")
        except ValueError:
            raise ValueError(
                f"The times in {times.name!r} are text such as {times.iloc[0]!r}, whose order is "
                "unclear. Convert them with pandas.to_datetime first."
            ) from None


def require_columns(frame: pd.DataFrame, role: str, labels: list[Hashable]) -> list[Hashable]:
    for label in labels:
        if label not in frame.columns:
            columns = nearest_first(str(label), map(repr, frame.columns[:50]))
            raise ValueError(f"{role}={label!r} is not a column. The columns are {columns}.")
    return labels
