"""Names of series: kept distinct, and carried into messages and results."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import pandas as pd
from numpy.typing import NDArray


def distinct(names: Iterable[Hashable]) -> list[Hashable]:
    """Tell repeated names apart as R and pandas do: a, a.1, a.2."""
    result = list(names)
    taken = set(result)
    if len(taken) == len(result):
        return result
    repeats: dict[Hashable, int] = {}
    for position, name in enumerate(result):
        if name in repeats:
            while result[position] in taken:
                repeats[name] += 1
                result[position] = f"{name}.{repeats[name]}"
            taken.add(result[position])
        else:
            repeats[name] = 0
    return result


def describe(names: Sequence[Hashable] | None, position: int) -> str:
    """Name a series in a message: ``series 'Spain'``, or ``series 3`` where there are no names."""
    return f"series {int(position) if names is None else names[position]!r}"


def by_name(values: NDArray[Any], names: Sequence[Hashable] | None) -> Any:
    """Give one value a series: as a pandas Series if the series have names, else as an array."""
    return values if names is None else pd.Series(values, index=list(names))
