"""Find measures by name."""

import importlib
import pkgutil
from functools import cache
from typing import Any

from pytsclust import measures
from pytsclust._checks import nearest_first
from pytsclust.measures._base import REQUIRED, Measure


@cache
def all_measures() -> dict[str, type[Measure[Any]]]:
    """Return every named measure in this folder: TSclust's first, each group by name."""
    found = set()
    for entry in pkgutil.iter_modules(measures.__path__, f"{measures.__name__}."):
        for item in vars(importlib.import_module(entry.name)).values():
            if isinstance(item, type) and issubclass(item, Measure) and "name" in vars(item):
                found.add(item)
    ordered = sorted(found, key=lambda measure: (not measure.in_tsclust, measure.name))
    return {measure.name: measure for measure in ordered if measure.is_method}


def find_measure(method: str) -> type[Measure[Any]]:
    """Look a METHOD up. Prefixes count among TSclust's only, so a new name breaks no script."""
    wanted = method.upper().replace("_", ".")
    known = all_measures()
    for measure in known.values():
        if wanted == measure.name or wanted in measure.aliases:
            return measure
    matches = [name for name in known if known[name].in_tsclust and name.startswith(wanted)]
    if len(matches) == 1:
        return known[matches[0]]
    if matches and wanted:
        raise ValueError(f"METHOD {method!r} is ambiguous: it could be {', '.join(matches)}.")
    raise ValueError(f"METHOD {method!r} is unknown. Use one of: {nearest_first(method, known)}.")


def with_defaults(measure: type[Measure[Any]]) -> Measure[Any]:
    """Return an instance whose flags can be read; 1 stands in for an option with no default."""
    return measure(**{each.name: 1 for each in measure.options() if each.default is REQUIRED})
