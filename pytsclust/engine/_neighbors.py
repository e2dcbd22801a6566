"""Each series' nearest neighbours, kept up to date as blocks of pairs go by."""

import numpy as np

from pytsclust.core._jit import jit
from pytsclust.core._memory import require_memory
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.engine._blocks import Block, Grid
from pytsclust.engine._prepared import Prepared
from pytsclust.engine._sweep import Engine


def nearest(
    prepared: Prepared, grid: Grid, count: int, engine: Engine
) -> tuple[IntArray, FloatArray]:
    """Return the positions and distances of `count` neighbours a series; ties go to the earlier."""
    require_memory(16 * grid.n_rows * count, "The list of neighbours", "Lower n_neighbors.")
    positions = np.zeros((grid.n_rows, count), np.int64)
    distances = np.full((grid.n_rows, count), np.inf)

    def receive(block: Block, values: FloatArray) -> None:
        rows, columns = block.rows, block.columns
        corners = rows.start, rows.stop, columns.start, columns.stop
        _offer_block(*corners, np.require(values[0], requirements=["C", "W"]), positions, distances)

    engine.sweep(prepared, grid, receive)
    return positions - (0 if grid.n_against is None else grid.n_rows), distances


@jit
def _offer_block(
    top: int,
    bottom: int,
    left: int,
    right: int,
    values: FloatArray,
    positions: IntArray,
    distances: FloatArray,
) -> None:
    last = distances.shape[1] - 1
    pair = 0
    for row in range(top, bottom):
        for column in range(max(left, row + 1), right):
            value = values[pair]
            pair += 1
            if value <= distances[row, last]:
                _insert(positions[row], distances[row], column, value)
            # The series of a second set lie past the end, and keep no list.
            if column < len(distances) and value <= distances[column, last]:
                _insert(positions[column], distances[column], row, value)


@jit
def _insert(positions: IntArray, distances: FloatArray, position: int, distance: float) -> None:
    for place in range(len(distances)):
        if distance < distances[place] or (
            distance == distances[place] and position < positions[place]
        ):
            distance, distances[place] = distances[place], distance
            position, positions[place] = positions[place], position
