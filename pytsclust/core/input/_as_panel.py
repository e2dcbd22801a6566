"""`as_panel`: the one place where a user's series are converted and checked."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from pytsclust.core import _names
from pytsclust.core._errors import reword
from pytsclust.core._panel import (
    Panel,
    joined_panel,
    require_same_variables,
    stack_panel,
    variables_in_order,
)
from pytsclust.core._ts import frequency_of
from pytsclust.core._typing import FloatArray, SeriesSet
from pytsclust.core._values import as_values
from pytsclust.core._warnings import warn
from pytsclust.core.input._containers import FORMS, as_frame, column_names, series_and_names
from pytsclust.core.input._layouts import (
    FEW_VARIABLES,
    conversion,
    has_time_last,
    has_times_as_columns,
    keys_among_variables,
    misreading,
    runs_along_rows,
)
from pytsclust.core.input._long_keys import index_keys
from pytsclust.core.input._xarray import from_xarray
from pytsclust.core.times._missing import mended
from pytsclust.core.times._needs import Needs
from pytsclust.core.times._policies import (
    BY_DATE,
    check_policy,
    treated,
    treated_like,
    treated_together,
)


def as_panel(
    series: "SeriesSet | Panel",
    na: str = "error",
    needs: Needs | None = None,
    *,
    least: int = 2,
    like: Panel | None = None,
) -> Panel:
    """Validate a set of at least `least` series, and treat missing values as `na` and `needs` say.

    New series that will be compared with a known set are made `like` it. A `Panel` has been through
    here, and is only counted.
    """
    na = check_policy("na", na)
    if isinstance(series, Panel):
        return _at_least(least, series if like is None else series.in_order_of(like.variables))

    def treat(panel: Panel) -> Panel:
        if like is None:
            return _at_least(least, treated(panel, na, needs))
        return treated_like(panel.in_order_of(like.variables), like, na, needs or Needs())

    return read_panel(series, na in BY_DATE, treat)


def read_panel(
    series: SeriesSet, in_time: bool, then: Callable[[Panel], Panel] = lambda panel: panel
) -> Panel:
    """Convert series as they are, with their gaps. `in_time` says that their times must agree.

    A doubt about the layout is added to an error from `then`, whose cause it may be.
    """
    series = as_frame(from_xarray(series))
    doubt = _misreading(series)
    try:
        panel = then(_read(series, in_time))
    except (TypeError, ValueError) as error:
        if doubt is not None:
            reword(error, f"{doubt} As it stands: {error}")
        raise
    if doubt is not None:
        meant = conversion("columns")
        warn(f"{doubt} Each column was taken for a series; if that is meant, pass {meant}.")
    return panel


def as_panels(
    series: SeriesSet, against: "SeriesSet | None", na: str, needs: Needs | None = None
) -> tuple[Panel, Panel | None]:
    """Validate a set to be compared with itself, or two sets to be compared with each other."""
    if against is None:
        return as_panel(series, na, needs), None

    def read(given: SeriesSet) -> Panel:
        return read_panel(given, True) if na in BY_DATE else as_panel(given, na, needs, least=1)

    panel = read(series)
    try:
        other = read(against)
    except (TypeError, ValueError) as error:
        reword(error, f"against: {error}")
        raise
    return treated_together(panel, other, na, needs or Needs())


def pair_panel(x: Any, y: Any) -> Panel:
    """Validate the two arguments of a pair function."""
    return mended(_from_items((x, y), None, _describe_pair), None)


def _at_least(least: int, panel: Panel) -> Panel:
    if len(panel) < least:
        raise ValueError(f"At least {least} series are needed, not {len(panel)}. Pass {FORMS}.")
    return panel


def _misreading(table: Any) -> str | None:
    if isinstance(table, pd.Series) and table.index.nlevels > 1 and table.dtype != object:
        table = table.to_frame()
    return misreading(table) if isinstance(table, pd.DataFrame) else None


def _read(series: Any, in_time: bool) -> Panel:
    items, names = series_and_names(series)
    if len(items) == 0:
        raise ValueError(f"There are no series. Pass {FORMS}.")
    describe = partial(_names.describe, names)
    if not isinstance(items, np.ndarray):
        panel = _from_items(items, names, describe, in_time)
    elif items.shape[1] == 0:
        raise ValueError(f"{describe(0)} is empty: the table has no observations.")
    else:
        panel = replace(stack_panel(items[:, :, None]), names=names, describe=describe)
    return replace(panel, times=series.index) if isinstance(series, pd.DataFrame) else panel


def _from_items(
    items: Sequence[Any],
    names: list[Hashable] | None,
    describe: Callable[[int], str],
    in_time: bool = False,
) -> Panel:
    arrays = [as_values(item, describe(index)) for index, item in enumerate(items)]
    variables = _variables(items[0], arrays[0])
    if variables is not None:
        _doubt_variables(items, describe)
    elif has_time_last([*map(np.shape, arrays)]) or runs_along_rows(arrays):
        arrays = _from_time_last(arrays, describe)
    if isinstance(items[0], pd.Series | pd.DataFrame) and index_keys(items[0].index):
        warn(
            f"{describe(0)} seems to be indexed by case and time, but was taken for one series. "
            'to_series(data, layout="long") separates the cases.'
        )
    series: list[FloatArray] = []
    named = 0  # the first series whose variables have names
    for index, (item, values) in enumerate(zip(items, arrays, strict=True)):
        if values.ndim not in (1, 2):
            raise ValueError(
                f"{describe(index)} has {values.ndim} dimensions. A series has one, "
                "or two if it is time by variables."
            )
        if values.size == 0:
            raise ValueError(f"{describe(index)} is empty. Leave it out.")
        series.append(values.reshape(len(values), -1))
        require_same_variables(describe, 0, series[0].shape[1], index, series[-1].shape[1])
        own = _variables(item, values)
        if variables is None:
            variables, named = own, index
        series[-1] = variables_in_order(series[-1], own, variables, describe, named, index)
    frequencies = [frequency_of(item) for item in items]
    panel = joined_panel(series, np.array(frequencies), names, describe, variables)
    indexes = [_labels_of(item, len(values)) for item, values in zip(items, series, strict=True)]
    return panel.timed(indexes, in_time) if any(own is not None for own in indexes) else panel


def _labels_of(item: Any, length: int) -> pd.Index | None:
    if type(item).__module__.startswith("xarray.") and item.dims[0] in item.coords:
        item = item.to_pandas()
    return (
        item.index if isinstance(item, pd.Series | pd.DataFrame) and len(item) == length else None
    )


def _from_time_last(arrays: list[FloatArray], describe: Callable[[int], str]) -> list[FloatArray]:
    """Deal with arrays that seem to be channels by time. Only a single channel leaves no doubt."""
    height, width = arrays[0].shape
    if height == 1:
        if any(values.shape[1] != width for values in arrays) or width > FEW_VARIABLES:
            return [values[0] for values in arrays]
        if describe is _describe_pair:  # two points of a few variables
            return arrays
    doubt = (
        f"{describe(0)} has {height} time points and {width} variables, since a series is read as "
        "time by variables. If the order is (cases, channels, time), as in aeon and sktime, pass "
        'to_series(data, layout="channels-first")'
    )
    if any(values.shape[1] != width for values in arrays):
        raise ValueError(f"The series differ in their number of variables. {doubt}.")
    warn(f'{doubt}; if not, to_series(data, layout="channels-last").')
    return arrays


def _doubt_variables(items: Sequence[Any], describe: Callable[[int], str]) -> None:
    """Warn if the columns of a list of frames do not all seem to be variables."""
    if isinstance(items[0], pd.DataFrame) and has_times_as_columns(items[0]):
        warn(
            f"The columns of {describe(0)} are labelled by times, but were taken for variables. "
            'If each row is a variable, pass to_series(data, layout="channels-first").'
        )
    elif keys := keys_among_variables(items):
        warn(
            f"The columns {keys} of {describe(0)} seem to be its id or its times, but were "
            "compared as variables. Leave them out, or convert the whole table with "
            'to_series(frame, layout="long"). If they are meant, pass arrays.'
        )


def _variables(item: Any, values: FloatArray) -> tuple[Hashable, ...] | None:
    return column_names(item) if values.ndim == 2 and values.shape[1] > 1 else None


def _describe_pair(index: int) -> str:
    return ("series x", "series y")[index]
