"""Cut one long series into a set of short ones."""

import datetime
import math
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pytsclust.core import _names
from pytsclust.core._checks import Integer
from pytsclust.core._memory import require_memory
from pytsclust.core._panel import Panel
from pytsclust.core._values import as_values
from pytsclust.core.input._as_panel import read_panel
from pytsclust.core.input._layouts import confirm_columns
from pytsclust.core.times._calendar import calendar_of, is_monthly, month_numbers
from pytsclust.core.times._periods import Periods, period_of, require_times


def cut_segments(x: ArrayLike, length: int | str, *, step: int | None = None) -> pd.DataFrame:
    """Cut one long series into segments that can be clustered (not in TSclust).

    Neighbouring segments that fall into one cluster of `hsm` make up a stretch of time in which
    the series oscillates in one way.

    Parameters
    ----------
    x : array_like
        One series. Missing values are kept, for the ``na=`` of whatever takes the segments.
    length : int or str
        Values in a segment; a remainder too short for a whole one is left out. Or a period of the
        calendar, such as ``"D"``, ``"W"``, ``"MS"`` or ``"YS"``, for a Series with dates. Those go
        by the local clock: times that a period lacks are missing, and an hour that repeats is
        averaged.
    step : int, optional
        Values from the start of one segment to the start of the next; by default `length`.
        `hsm_test` assumes segments that do not overlap.

    Returns
    -------
    DataFrame
        A segment a column, named by where it starts: the index label if `x` has an index, or
        else the position. The rows of calendar periods are the time since their start.

    See Also
    --------
    hsm

    References
    ----------
    Euán, Ombao and Ortega (2018). The hierarchical spectral merger algorithm: A new time series
    clustering procedure. *Journal of Classification* 35. doi:10.1007/s00357-018-9250-5

    Examples
    --------
    >>> cut_segments([1, 2, 3, 4, 5, 6, 7], 3)
         0    3
    0  1.0  4.0
    1  2.0  5.0
    2  3.0  6.0
    >>> import pandas as pd
    >>> meter = pd.Series([1, 5, 2, 6], pd.date_range("2024-03-01", periods=4, freq="12h"))
    >>> cut_segments(meter, "D")
                     2024-03-01  2024-03-02
    0 days 00:00:00         1.0         2.0
    0 days 12:00:00         5.0         6.0
    """
    values = as_values(x, "x")
    if values.ndim == 2 and values.shape[1] == 1:
        values = values[:, 0]
    if values.ndim != 1:
        raise ValueError(f"x must be one series of numbers, but has shape {values.shape}.")
    if isinstance(length, str | pd.DateOffset | datetime.timedelta):
        if step is not None:
            raise ValueError(f"step counts values, so it does not go with the period {length!r}.")
        return _named(_by_calendar(read_panel([x], in_time=True), length))
    length = Integer(1)("length", length)
    step = length if step is None else Integer(1)("step", step)
    if length > len(values):
        raise ValueError(
            f"length={length} is more than the {len(values)} values of x. Ask for shorter segments."
        )
    segments = np.lib.stride_tricks.sliding_window_view(values, length)[::step]
    require_memory(8 * segments.size, "The table of segments", "Use a larger step.")
    index = x.index if isinstance(x, pd.Series | pd.DataFrame) else pd.RangeIndex(len(values))
    names = _names.distinct(index[::step][: len(segments)])
    return _named(pd.DataFrame(segments.T, columns=names, copy=True))


def _named(segments: pd.DataFrame) -> pd.DataFrame:
    confirm_columns(segments)  # although they may be labelled by dates
    return segments


def _by_calendar(panel: Panel, length: Any) -> pd.DataFrame:
    times = require_times(panel, f"length={length!r}").tz_localize(None)
    periods = Periods.of_dates(times, period_of("length", length))
    starts = periods.edges[periods.codes(times)] + pd.Timedelta(days=int(periods.closed_right))
    since, distinct = times - starts, times.unique().sort_values()
    if len(distinct) > 1 and is_monthly(distinct):
        since = pd.Index(month_numbers(times) - month_numbers(starts))
    elif len(distinct) > 2 and (calendar := calendar_of(distinct)) is not None:
        # Weeks start on another day in each year.
        step = pd.Series(calendar).diff().median()
        since = since // step * step if step > pd.Timedelta(days=1) else since
    values = pd.Series(panel[0]).groupby([since.rename(None), starts.rename(None)]).mean()
    require_memory(8 * math.prod(values.index.levshape), "The table of segments", "Resample x.")
    return values.unstack().dropna(axis=1, how="all")
