"""Load the public names that ``__init__.pyi`` lists, and derive R's dotted spellings from them."""

import ast
import importlib
from functools import update_wrapper
from importlib.resources import files
from typing import Any

_HOMES = {
    alias.name: statement.module or ""
    for statement in ast.parse(files("pytsclust").joinpath("__init__.pyi").read_bytes()).body
    if isinstance(statement, ast.ImportFrom)
    for alias in statement.names
    if alias.asname == alias.name
}
NAMES = sorted([*_HOMES, "diss", "distance"])


class _Dotted:
    """Functions under their dotted R names: ``distance.W.LK`` is `distance_W_LK`.

    Examples
    --------
    >>> from pytsclust import distance
    >>> distance.EUCL([0, 0], [3, 4])
    5.0
    """

    def __init__(self, start: str) -> None:
        self._start = start

    def __dir__(self) -> list[str]:
        depth = self._start.count("_") + 1
        return list(
            {name.split("_")[depth] for name in _HOMES if name.startswith(f"{self._start}_")}
        )

    def __getattr__(self, part: str) -> Any:
        if part.startswith("_") or part not in dir(self):
            raise AttributeError(f"{self!r} has no attribute {part!r}")
        name = f"{self._start}_{part}"
        found = load(name) if name in _HOMES else _Dotted(name)
        setattr(self, part, found)
        return found

    def __reduce__(self) -> tuple[Any, ...]:
        return (_Dotted, (self._start,)) if "_" in self._start else (load, (self._start,))

    def __repr__(self) -> str:
        return f"<functions pytsclust.{self._start.replace('_', '.')}>"


class _Diss(_Dotted):
    def __init__(self) -> None:
        from pytsclust.measures._diss import diss

        super().__init__("diss")
        update_wrapper(self, diss)

    def __call__(self, /, *arguments: Any, **options: Any) -> Any:
        return self.__wrapped__(*arguments, **options)

    def __repr__(self) -> str:
        return "<function pytsclust.diss>"


def load(name: str) -> Any:
    """Return the public object of that name."""
    if name in ("diss", "distance"):
        return _Diss() if name == "diss" else _Dotted(name)
    if name not in _HOMES:
        raise AttributeError(f"module 'pytsclust' has no attribute {name!r}")
    if _HOMES[name] == "pytsclust":
        return importlib.import_module(f"pytsclust.{name}")
    return getattr(importlib.import_module(_HOMES[name]), name)
