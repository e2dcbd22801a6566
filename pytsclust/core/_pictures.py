"""How a result finds its picture: ``plots/`` knows the results, and they know only a name."""

from collections.abc import Callable
from typing import Any, TypeVar

from pytsclust.core._discovery import modules

Function = TypeVar("Function", bound=Callable[..., Any])

_PICTURES: dict[str, Callable[..., Any]] = {}


def picture(function: Function) -> Function:
    """Offer a function of ``plots/`` to `draw`, under its name."""
    _PICTURES[function.__name__] = function
    return function


def draw(name: str, /, *arguments: Any, **options: Any) -> Any:
    """Call the `picture` of that name."""
    if name not in _PICTURES:
        modules("pytsclust.plots")
    return _PICTURES[name](*arguments, **options)
