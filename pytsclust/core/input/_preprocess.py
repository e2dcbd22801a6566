"""`preprocess`: take its steps, and give the series back in the form in which they came."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Literal, TypeAlias, TypedDict, TypeVar, Unpack, get_args, overload

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pytsclust.core._checks import Choice
from pytsclust.core._panel import Panel
from pytsclust.core._ts import ts
from pytsclust.core._typing import FloatArray, MissingPolicy, SeriesSet
from pytsclust.core.input._as_panel import read_panel
from pytsclust.core.input._containers import as_frame, series_and_names
from pytsclust.core.input._xarray import from_xarray
from pytsclust.core.times._axis import as_times, taken
from pytsclust.core.times._grid import on_grid
from pytsclust.core.times._periods import Cycle, Reducer
from pytsclust.core.times._steps import KEEPING, Steps

Name = TypeVar("Name")
Policy: TypeAlias = MissingPolicy | Literal["keep"]
POLICIES = (*get_args(MissingPolicy), "keep")


class _Steps(TypedDict, total=False):
    start: Any
    end: Any
    every: Any
    how: Reducer
    align: Any
    coverage: float | None
    clip: float | None
    smooth: Any
    logarithm: bool
    differences: int
    profile: Cycle | None
    standardize: bool


@overload
def preprocess(
    series: NDArray[Any],
    *,
    na: Literal["error", "interpolate", "drop", "keep", "overlap", "auto"] = ...,
    **steps: Unpack[_Steps],
) -> FloatArray: ...
@overload
def preprocess(
    series: Mapping[Name, Any], *, na: Policy = ..., **steps: Unpack[_Steps]
) -> dict[Name, Any]: ...
@overload
def preprocess(
    series: Sequence[Sequence[float] | NDArray[Any]],
    *,
    na: Policy = ...,
    **steps: Unpack[_Steps],
) -> list[FloatArray]: ...
@overload
def preprocess(
    series: pd.DataFrame, *, na: Policy = ..., **steps: Unpack[_Steps]
) -> pd.DataFrame: ...
@overload
def preprocess(  # type: ignore[overload-cannot-match]  # it matches where pandas has stubs
    series: SeriesSet, *, na: Policy = ..., **steps: Unpack[_Steps]
) -> Any: ...
def preprocess(
    series: SeriesSet,
    *,
    start: Any = None,
    end: Any = None,
    every: Any = None,
    how: Reducer = "mean",
    align: Any = None,
    coverage: float | None = None,
    na: Policy = "error",
    clip: float | None = None,
    smooth: Any = None,
    logarithm: bool = False,
    differences: int = 0,
    profile: Cycle | None = None,
    standardize: bool = False,
) -> Any:
    r"""Prepare series for clustering, in the order of the options below.

    With `logarithm`, `differences` and `standardize`, a series becomes
    :math:`(y_t - \bar y) / s_y`, where :math:`y_t = \nabla^d \log x_t`
    (R: ``scale(diff(log(x), differences = d))``). :doc:`/dates` shows each step.

    Parameters
    ----------
    series : array_like, DataFrame, list or dict
        A set of series as `diss` takes it, or a single series. It is not changed.
    start, end : date, text or number, optional
        Keep this span, ends included; ``end="2024-03"`` keeps all of March. With `align`, a whole
        number that is no year counts steps from the event of a dated series.
    every : str or number, optional
        Resample to this period, as pandas writes it: ``"h"``, ``"D"``, ``"W"``, ``"MS"``. For
        numeric times it is a number. An empty period is missing.
    how : {"mean", "sum", "median", "min", "max", "first", "last"}, default "mean"
        What stands for a period. A sum is missing if a regular series covers only part of it.
    align : {"start", "peak"}, number, dict, Series or list, optional
        Count steps from an event, which is step 0: the first value, the highest, the first that
        reaches a number, or a time for each series. Of several variables, the first tells. Series
        without the event are left out, with a warning.
    coverage : float, optional
        Leave out, with a warning, the series with values at less than this share of the times.
    na : str, default "error"
        As in `diss`, or ``"keep"``, which leaves the gaps as they are. Here ``"auto"`` fills short
        gaps only, and ``"overlap"`` keeps the times that all series have.
    clip : float, optional
        Limit each series to its own quantiles `clip` and 1 - `clip`.
    smooth : int or str, optional
        Take a centred moving average over this many points, or over a span such as ``"7D"``. Near
        an end or a gap, it is the mean of the values that there are.
    logarithm : bool, default False
        Take natural logarithms, so that equal ratios count alike.
    differences : int, default 0
        Take differences this many times, to remove a trend. Each costs one value.
    profile : {"day", "week", "year"}, optional
        Take the mean at each time of this cycle, by the local clock. A week starts on Monday.
    standardize : bool, default False
        Give each series mean 0 and standard deviation 1 (with divisor :math:`T - 1`).

    Returns
    -------
    DataFrame, ndarray, list or dict
        The series in the form in which they came, with their names and times. A table whose series
        end up with different spans is padded with NaN under ``"keep"`` and ``"auto"``, and else
        becomes a dict, or a list if they have no names. Several variables stand in the order of
        the first series. Their frames stay frames if a step or `na` goes by time, as ``"keep"``
        does, and else become arrays.

    References
    ----------
    Box and Jenkins (1976). *Time Series Analysis: Forecasting and Control*. Holden-Day.

    Examples
    --------
    >>> import pandas as pd
    >>> sales = pd.DataFrame({"north": [1, 2, None, 8], "south": [5, 4, 4, 1]})
    >>> preprocess(sales, na="interpolate", differences=1)
       north  south
    1    1.0   -1.0
    2    3.0    0.0
    3    3.0   -3.0
    >>> sales.index = pd.date_range("2024-01-01", periods=4, freq="12h")
    >>> preprocess(sales, every="D", how="sum", na="keep")
                north  south
    2024-01-01    3.0    9.0
    2024-01-02    NaN    5.0
    """
    policy, single = Choice(*POLICIES)("na", na), _is_one_series(series)
    timed = start, end, every, how, align, coverage
    steps = Steps(*timed, policy, clip, smooth, logarithm, differences, profile, standardize)
    source: Any = [series] if single else as_frame(from_xarray(series))
    source = list(source) if isinstance(source, Iterator) else source
    result = _shaped_like(source, read_panel(source, steps.go_by_time, steps), steps)
    if single:
        return next(iter(result.values() if isinstance(result, dict) else result))
    return result


def _is_one_series(series: Any) -> bool:
    if isinstance(series, pd.Series | np.ndarray):
        return series.ndim == 1 and len(series) > 0 and np.ndim(next(iter(series))) == 0
    return isinstance(series, list | tuple) and len(series) > 0 and all(map(_is_value, series))


def _is_value(item: Any) -> bool:
    return item is None or np.isscalar(item)


def _shaped_like(source: Any, panel: Panel, steps: Steps) -> Any:
    if steps.na in KEEPING and isinstance(source, pd.DataFrame | np.ndarray):
        panel = on_grid(panel)
    if isinstance(source, pd.DataFrame) and panel.has_own_times:
        each = enumerate(panel.names or ())
        return {name: pd.Series(panel[at], panel.times_of(at), name=name) for at, name in each}
    if isinstance(source, pd.DataFrame):
        columns = source.columns if panel.names == list(source.columns) else panel.names
        frame = pd.DataFrame(panel.matrix.T, panel.times, columns)
        frame.attrs = source.attrs
        return frame
    items, names = series_and_names(source)
    given = dict(zip(names or range(len(items)), items, strict=True))
    kept = panel.names or range(len(panel))
    results = [_like_item(given[name], panel, at, steps) for at, name in enumerate(kept)]
    if panel.names is not None:
        return dict(zip(panel.names, results, strict=True))
    is_table = isinstance(source, np.ndarray) and isinstance(results[0], np.ndarray)
    return np.array(results) if is_table and panel.equal_lengths else results


def _like_item(given: Any, panel: Panel, index: int, steps: Steps) -> Any:
    values, frequency = panel[index], panel.frequencies[index]
    if isinstance(given, pd.Series):
        return pd.Series(values, _labels(given.index, panel, index, steps), name=given.name)
    if isinstance(given, pd.DataFrame) and steps.go_by_time:
        columns = panel.variables or given.columns
        return pd.DataFrame(values, _labels(given.index, panel, index, steps), columns)
    if steps.align is not None and panel.has_own_times:  # or its step 0 would be lost
        return (pd.Series if values.ndim == 1 else pd.DataFrame)(values, panel.times_of(index))
    return values if frequency == 1 else ts(values, frequency=frequency)


def _labels(given: pd.Index, panel: Panel, index: int, steps: Steps) -> pd.Index:
    """Return the times of a series, written as they were given if they are still among those."""
    times = panel.times_of(index)
    if times is None:
        return taken(given, panel.steps_of(index))
    is_new = any(step is not None for step in (steps.every, steps.align, steps.profile))
    if is_new or (times.dtype == given.dtype and getattr(given, "freq", None) is None):
        return times
    before, after = as_times(given), as_times(times)
    if before is None or after is None or not before.is_unique:
        return times
    places = before.get_indexer(after)
    return times if places.min() < 0 else taken(given, places)
