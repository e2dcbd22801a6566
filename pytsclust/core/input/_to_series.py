"""`to_series`: the layouts of other libraries, turned into series."""

from collections.abc import Hashable, Mapping, Sequence
from os import PathLike
from typing import Any, Literal

import numpy as np
import pandas as pd

from pytsclust.core import _names
from pytsclust.core._checks import Choice
from pytsclust.core._values import as_values
from pytsclust.core.input._containers import as_frame, is_r_matrix
from pytsclust.core.input._layouts import (
    has_times_as_columns,
    heads_a_date,
    misreading,
    runs_along_rows,
)
from pytsclust.core.input._long_to_series import from_long, require_columns, sortable_times
from pytsclust.core.input._xarray import from_xarray

_LAYOUTS = Choice("columns", "rows", "long", "channels-first", "channels-last")


def to_series(
    data: Any,
    layout: Literal["columns", "rows", "long", "channels-first", "channels-last"] | None = None,
    *,
    id: Hashable | list[Hashable] = None,
    time: Hashable = None,
    value: Hashable | list[Hashable] = None,
) -> Any:
    """Convert a panel in another library's layout to series that every function here takes.

    It does for data in memory what `read_series` does for files.

    Parameters
    ----------
    data : DataFrame, Series, array_like, list or dict
        A pandas, polars or Arrow table, an array, or a list or dict of arrays or tables. A
        DataFrame whose cells are series (sktime's nested form) has a case a row.
    layout : {"columns", "rows", "long", "channels-first", "channels-last"}, optional
        A table has a series in each of its ``"columns"`` or ``"rows"``, or is ``"long"``: a row
        for each series and time, which are given by columns or by the levels of the index.
        A 3-D array or a list of 2-D arrays is ``"channels-first"`` (cases, channels, time), as in
        aeon and sktime, or ``"channels-last"`` (cases, time, channels), as in tslearn.
        By default the layout is recognised, and the longer axis of an array is taken for time
        unless its values clearly run along the other.
    id : label or list of labels, optional
        The columns or index levels that name the series, in a long table or one of rows.
    time : label or False, optional
        The column or index level with the times, in a long table or one of columns. It orders
        the rows. False says that a long table has none, and keeps the order of its rows.
    value : label or list of labels, optional
        The columns with the values of a long table; all the others by default. Several make the
        series multivariate.

    Returns
    -------
    dict or list
        A dict by name, or a list if the series have none. A multivariate series is a DataFrame
        with a variable a column. The series of a long table are sorted by id, and each by time.
        If they share their times, one that lacks a row between its first and last has NaN there.

    Examples
    --------
    >>> import numpy as np
    >>> import pandas as pd
    >>> frame = pd.DataFrame({"store": [7, 9, 9, 7], "week": [2, 2, 1, 1], "sales": [5, 8, 6, 4]})
    >>> series = to_series(frame, id="store", time="week")
    >>> {store: sales.tolist() for store, sales in series.items()}
    {7: [4.0, 5.0], 9: [6.0, 8.0]}
    >>> to_series(np.zeros((8, 3, 60)), "channels-first")[0].shape
    (60, 3)
    """
    if isinstance(data, str | bytes | PathLike):
        raise TypeError("to_series() takes data in memory. To load a file, use read_series().")
    chosen = None if layout is None else _LAYOUTS("layout", layout)
    if is_r_matrix(data) and layout is None:
        rows, names = data.series_rows()
        return list(rows) if names is None else dict(zip(names, rows, strict=True))
    data = as_frame(data if layout else from_xarray(data))
    if isinstance(data, pd.Series) and data.index.nlevels > 1:
        data = data.to_frame("value" if data.name is None else data.name)
    if isinstance(data, pd.DataFrame):
        return _from_frame(data, chosen, _listed(id), time, _listed(value))
    if chosen == "long" or any(label is not None for label in (id, time, value)):
        raise TypeError(
            f'layout="long", id, time and value need a DataFrame, not {type(data).__name__}.'
        )
    if isinstance(data, Mapping | pd.Series):
        items = _from_items([item for _, item in data.items()], chosen)
        return dict(zip(_names.distinct(data.keys()), items, strict=True))
    if chosen in ("columns", "rows"):
        matrix = as_values(data, "data")
        if matrix.ndim != 2:
            raise ValueError(f'layout="{chosen}" needs two dimensions, not {matrix.ndim}.')
        return list(matrix.T if chosen == "columns" else matrix)
    return _from_items(list(data), chosen)


def _listed(labels: Any) -> list[Hashable]:
    return [] if labels is None else labels if isinstance(labels, list) else [labels]


def _from_items(items: Sequence[Any], layout: str | None) -> list[Any]:
    items = [as_frame(item) for item in items]
    if not items or any(np.isscalar(item) for item in items):
        raise ValueError("data must hold several series, not one or none.")
    are_frames = all(isinstance(item, pd.DataFrame) for item in items)
    if are_frames and layout is None and has_times_as_columns(items[0]):
        layout = "channels-first"
    if are_frames and layout == "channels-first":
        items, layout = [item.T for item in items], "channels-last"  # so the names still match
    if are_frames:
        first = items[0].columns
        in_step = first.is_unique and all(set(item.columns) == set(first) for item in items)
        return [item[first] for item in items] if in_step else items
    arrays = [as_values(item, f"series {at}") for at, item in enumerate(items)]
    if all(array.ndim == 1 for array in arrays):
        return list(items)
    if any(array.ndim != 2 for array in arrays):
        raise ValueError("The series must all have one dimension, or all two.")
    if layout is None:
        heights, widths = (set(sizes) for sizes in zip(*map(np.shape, arrays), strict=True))
        if heights == widths and len(heights) == 1:
            raise ValueError(
                'Either axis may be time. Give layout="channels-first" or layout="channels-last".'
            )
        is_wide = len(widths) > 1 or (len(heights) == 1 and min(widths) > min(heights))
        is_wide = is_wide or runs_along_rows(arrays)
        layout = "channels-first" if is_wide else "channels-last"
    arrays = [array.T if layout == "channels-first" else array for array in arrays]
    return [array[:, 0] if array.shape[1] == 1 else pd.DataFrame(array) for array in arrays]


def _from_frame(
    frame: pd.DataFrame,
    layout: str | None,
    id: list[Hashable],
    time: Hashable,
    value: list[Hashable],
) -> Any:
    if frame.empty:
        raise ValueError("The DataFrame is empty.")
    if np.ndim(frame.iat[0, 0]) == 1:
        return _from_nested(frame)
    if layout is None:
        if value or (id and time is not None):
            layout = "long"
        elif has_times_as_columns(frame):
            layout = "rows"
        else:
            layout = "long" if id or misreading(frame) else "columns"
    if layout == "long":
        return from_long(frame, id, time, value)
    if layout not in ("rows", "columns"):
        raise ValueError(f'layout="{layout}" is for arrays. A table is columns, rows or long.')
    if value or (time is not None if layout == "rows" else id):
        other = "time" if layout == "rows" else "id"
        raise ValueError(f'layout="{layout}" takes neither {other} nor value.')
    if layout == "rows":
        frame = _named_rows(frame, id).T
        if all(map(heads_a_date, frame.index)):
            frame = _sorted_by_time(frame)
    elif time is not None and time is not False:
        frame = _sorted_by_time(frame.set_index(require_columns(frame, "time", [time])))
    series = {}
    for name, (_, column) in zip(_names.distinct(frame.columns), frame.items(), strict=True):
        series[name] = pd.Series(as_values(column, f"series {name!r}"), frame.index, name=name)
        series[name].attrs = frame.attrs  # which may hold a column's frequency
    return series


def _from_nested(frame: pd.DataFrame) -> dict[Hashable, Any]:
    cases = [pd.DataFrame(dict(row.items())) for _, row in frame.iterrows()]
    series = [case.iloc[:, 0] if case.shape[1] == 1 else case for case in cases]
    return dict(zip(_names.distinct(frame.index), series, strict=True))


def _named_rows(frame: pd.DataFrame, id: list[Hashable]) -> pd.DataFrame:
    """Make an index of the columns that name the rows: those given, or those among dates."""
    if not id and frame.columns.nlevels == 1 and any(map(heads_a_date, frame.columns)):
        id = [label for label in frame.columns if not heads_a_date(label)]
        if len(id) > 1:
            raise ValueError(
                f"The columns {id} are not dates. Name with id= those that identify a series, "
                "and leave out the others."
            )
    if id and id != list(frame.index.names):
        frame = frame.set_index(require_columns(frame, "id", id))
    return frame


def _sorted_by_time(frame: pd.DataFrame) -> pd.DataFrame:
    """Sort the rows by their labels, unless those repeat or have no clear order."""
    if frame.index.nlevels > 1 or frame.empty or not frame.index.is_unique:
        return frame
    try:
        times = sortable_times(frame.index.to_series())
    except ValueError:
        return frame
    return frame.iloc[times.array.argsort(kind="stable")]
