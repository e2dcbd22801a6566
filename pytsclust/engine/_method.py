"""Turn the METHOD and options of a call into a measure."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, TypeAlias

from pytsclust.engine._function import FunctionMeasure
from pytsclust.engine._measure import Measure
from pytsclust.engine._pair import measure_behind
from pytsclust.engine._registry import find_measure

Method: TypeAlias = str | Callable[..., Any]


def resolve_method(
    method: Method, arguments: Sequence[Any] = (), keywords: dict[str, Any] | None = None
) -> Measure[Any]:
    """Return the measure of that name, the one behind our own pair function, or a user's own."""
    keywords = keywords or {}
    if isinstance(method, str):
        return find_measure(method).from_arguments(arguments, keywords)
    if not callable(method):
        raise TypeError(
            f'METHOD must be a name such as "ACF", or a function of two series, not {method!r}.'
        )
    own = None if arguments else measure_behind(partial(method, **keywords))
    if own is None:
        return FunctionMeasure(method, tuple(arguments), keywords)
    return own
