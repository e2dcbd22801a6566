"""The times at which series were observed, for the measures that take them."""

from typing import Any

import numpy as np

from pytsclust.core._panel import Panel
from pytsclust.core._spelling import setting
from pytsclust.core._typing import FloatArray
from pytsclust.core._values import as_values
from pytsclust.core._warnings import warn
from pytsclust.core.times._axis import as_times, may_number_rows
from pytsclust.core.times._grid import shared_calendar

Times = tuple[float, ...]

TIMES_HELP = "For each series, the times of its values. By default spread evenly from 0 to 1."


def check_times(name: str, value: Any) -> Times:
    if getattr(getattr(value, "dtype", None), "kind", None) in ("M", "m"):
        raise TypeError(
            f"{name} must be numbers, not dates, because the distance depends on their unit. "
            'For days, pass (dates - dates[0]) / pd.Timedelta("1D").'
        )
    times = as_values(value, name)
    if times.ndim != 1 or len(times) == 0 or not np.isfinite(times).all():
        raise ValueError(f"{name} must be a vector of finite numbers, a time for each value.")
    if (stalled := np.diff(times) <= 0).any():
        at = int(stalled.argmax()) + 1
        raise ValueError(
            f"{name} must increase, but {times[at]:g} at position {at} follows {times[at - 1]:g}."
        )
    return tuple(times.tolist())


def check_each_times(name: str, value: Any) -> tuple[Times | None, ...]:
    """Check a vector of times, or None, for each series."""
    if not np.iterable(value) or any(np.isscalar(times) for times in value):
        raise TypeError(f"{name} must be a list with a vector of times for each series.")
    return tuple(None if times is None else check_times(name, times) for times in value)


def of_pair(**given: Any) -> tuple[Times | None, ...] | None:
    """Turn the times of x and y, under their names in a pair function, into a measure's option."""
    checked = tuple(None if t is None else check_times(name, t) for name, t in given.items())
    return checked if any(checked) else None


def require_time_for_each_value(panel: Panel, index: int, times: Times) -> None:
    if len(times) != panel.lengths[index]:
        raise ValueError(
            f"{panel.describe(index)} has {panel.lengths[index]} values but {len(times)} times."
        )


def all_times(panel: Panel, given: tuple[Times | None, ...] | None, who: str) -> FloatArray:
    """Return a time for each row of ``panel.values``.

    A series without times is spread evenly over the range of the others, or else from 0 to 1.
    """
    if given is None:
        doubt_even_steps(panel, who)
    known = {index: times for index, times in enumerate(given or ()) if times is not None}
    start = min((times[0] for times in known.values()), default=0.0)
    end = max((times[-1] for times in known.values()), default=1.0)
    even = {length: np.linspace(start, end, length) for length in np.unique(panel.lengths)}
    for index, times in known.items():
        require_time_for_each_value(panel, index, times)
    return np.concatenate([known.get(index, even[n]) for index, n in enumerate(panel.lengths)])


def doubt_even_steps(panel: Panel, who: str) -> None:
    """Warn that a measure was given no times, although the series came with uneven ones."""
    times = as_times(panel.times)
    if times is None or may_number_rows(times) or times.nunique() < 3:
        return
    if shared_calendar(panel) is None:
        warn(
            f"The times of the series are uneven, but {who} took its steps for even. Pass them as "
            f"numbers in {setting('times')}, since the distance depends on their unit."
        )
