"""Load the plug-ins of a folder: measures, algorithms and pictures announce themselves."""

import importlib
import pkgutil
from collections.abc import Iterator
from functools import cache
from types import ModuleType
from typing import Any


@cache
def module_names(package: str) -> tuple[str, ...]:
    """Name the modules of a package and of the packages in it, without loading the modules."""
    entries = pkgutil.walk_packages(importlib.import_module(package).__path__, f"{package}.")
    return tuple(entry.name for entry in entries if not entry.ispkg)


def modules(package: str) -> list[ModuleType]:
    """Load every module of a package."""
    return [importlib.import_module(name) for name in module_names(package)]


def named_subclasses(base: Any, module: ModuleType) -> Iterator[Any]:
    """Yield the subclasses of `base` that a module defines and gives a ``name`` of their own."""
    for item in vars(module).values():
        defined_here = isinstance(item, type) and item.__module__ == module.__name__
        if defined_here and issubclass(item, base) and "name" in vars(item):
            yield item
