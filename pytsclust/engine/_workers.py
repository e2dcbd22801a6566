"""How a measure spreads the preparation of its series over the engine's threads."""

from collections.abc import Callable
from typing import Protocol, TypeVar

import numpy as np

from pytsclust.core._panel import Panel
from pytsclust.core._typing import FloatArray

Result = TypeVar("Result")

_CHUNK_VALUES = 2**18


class Workers(Protocol):
    """Runs ``task(0) ... task(count - 1)`` in any order, and returns the results in order."""

    def __call__(self, task: Callable[[int], Result], count: int, /) -> list[Result]: ...


def serially(task: Callable[[int], Result], count: int, /) -> list[Result]:
    return [task(index) for index in range(count)]


def each_series(panel: Panel, task: Callable[[int], Result], workers: Workers) -> list[Result]:
    """Run ``task(i)`` for every series. A ValueError from it gains the name of the series."""

    def named(index: int) -> Result:
        try:
            return task(index)
        except ValueError as error:
            raise ValueError(f"{panel.describe(index)}: {error}") from error

    return workers(named, len(panel))


def each_chunk(
    panel: Panel, transform: Callable[[FloatArray], FloatArray], width: int, workers: Workers
) -> FloatArray:
    """Fill a row of `width` features for each series, by a transform of many rows at once.

    `transform` gets series of one length as the rows of a matrix, which it must not change.
    Chunks keep its temporary arrays small.
    """
    if panel.equal_lengths and len(panel.values) <= _CHUNK_VALUES:
        return np.ascontiguousarray(transform(panel.matrix))
    chunks = []
    for length in np.unique(panel.lengths):
        members = np.flatnonzero(panel.lengths == length)
        step = max(1, _CHUNK_VALUES // length)
        chunks += [members[start : start + step] for start in range(0, len(members), step)]
    features = np.empty((len(panel), width))

    def fill(chunk: int) -> None:
        members = chunks[chunk]
        rows = panel.matrix[members] if panel.equal_lengths else np.array([*panel.take(members)])
        features[members] = transform(rows)

    workers(fill, len(chunks))
    return features
