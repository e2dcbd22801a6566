"""A measure on a single pair, with no threads in the way."""

import math
from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any, TypeVar

import numpy as np

from pytsclust.core._panel import Panel
from pytsclust.core._typing import FloatArray
from pytsclust.core.input._as_panel import pair_panel
from pytsclust.core.times._policies import doubt_positions
from pytsclust.engine._measure import Measure
from pytsclust.engine._prepared import Prepared, prepare
from pytsclust.engine._requirements import needs_of
from pytsclust.engine._threads import as_completed

_X, _Y = np.array([0]), np.array([1])
_INTERRUPTIBLE_NANOSECONDS = 2e7
_FLOAT64 = np.dtype(np.float64)
_PROBE = object()
# By identity: a user's wrapper may copy every attribute of ours, or not be hashable.
_PAIR_FUNCTIONS: dict[int, Callable[..., Any]] = {}

Function = TypeVar("Function", bound=Callable[..., Any])


class _Revealed(Exception):
    """Carries the measure out of a pair function that was called with `_PROBE`."""


def pair_function(function: Function) -> Function:
    """Mark a public function of two series, so that `diss` can run the measure behind it."""
    _PAIR_FUNCTIONS[id(function)] = function
    return function


def pair_value(measure: Measure[Any], x: Any, y: Any) -> float:
    """Return the value of a measure with one output: the body of a pair function."""
    if x is _PROBE:
        raise _Revealed(measure)
    panel = None if _is_plain(x) and _is_plain(y) else pair_panel(x, y)
    if panel is not None and panel.has_own_times:
        doubt_positions(panel, needs_of(measure))
    if panel is None or panel.n_variables == 1:
        value = measure.quick_pair(x, y) if panel is None else measure.quick_pair(*panel)
        if value is not None and math.isfinite(value):
            return value
    return float(_outputs(measure, pair_panel(x, y) if panel is None else panel)[0][0])


def _is_plain(series: Any) -> bool:
    return type(series) is np.ndarray and series.ndim == 1 and series.dtype == _FLOAT64


def remembered(build: Callable[..., Measure[Any]]) -> Callable[..., Measure[Any]]:
    """Check each set of options once, for a measure whose short pairs take less time than that."""
    recall = lru_cache(typed=True)(build)

    def measure(*arguments: Any, **keywords: Any) -> Measure[Any]:
        try:
            return recall(*arguments, **keywords)
        except TypeError:  # an option is not hashable, or its check has a better message
            pass
        return build(*arguments, **keywords)

    return measure


def pair_outputs(measure: Measure[Any], x: Any, y: Any) -> tuple[FloatArray, Prepared]:
    """Return every output for one pair, and the features behind them."""
    return _outputs(measure, pair_panel(x, y))


def _outputs(measure: Measure[Any], panel: Panel) -> tuple[FloatArray, Prepared]:
    prepared = prepare(measure, panel)
    if measure.pair_cost(prepared.panel) < _INTERRUPTIBLE_NANOSECONDS:
        values = prepared.compare(_X, _Y)
    else:
        [(_, values)] = as_completed(partial(prepared.compare, _X), [_Y], 1)
    return values[:, 0], prepared


def measure_behind(function: Callable[..., Any]) -> Measure[Any] | None:
    """Return the measure of one of our pair functions, or of a partial of one.

    None means that the function must be called pair by pair to give its own values.
    """
    innermost = function
    while isinstance(innermost, partial):
        if innermost.args:
            return None
        innermost = innermost.func
    if id(innermost) not in _PAIR_FUNCTIONS:
        return None
    try:
        function(_PROBE, _PROBE)
    except _Revealed as revealed:
        measure: Measure[Any] = revealed.args[0]
        for_x_and_y = any(
            option.per_series and getattr(measure, option.name) is not None
            for option in measure.options()
        )
        if not (for_x_and_y or measure.depends_on_set):
            return measure
    except (TypeError, ValueError):
        pass  # the real call will say what is wrong
    return None
