"""Each series' nearest neighbours: by a search that skips pairs, or else from every pair.

Every way gives the same positions and the same distances.
"""

from contextlib import closing

import numpy as np

from pytsclust.core._jit import jit
from pytsclust.core._memory import require_memory
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.engine._blocks import Block, Grid
from pytsclust.engine._prepared import Prepared
from pytsclust.engine._progress import Progress
from pytsclust.engine._searches import Exhaustive, Found, Search, shortcut
from pytsclust.engine._sweep import Engine
from pytsclust.engine._threads import as_completed, thread_count


def nearest(prepared: Prepared, grid: Grid, count: int, engine: Engine) -> Found:
    """Return the positions and distances of `count` neighbours a series; ties go to the earlier."""
    require_memory(16 * grid.n_rows * count, "The list of neighbours", "Lower n_neighbors.")
    rows = np.arange(grid.n_rows)
    within = grid.n_against is None
    columns = rows if within else np.arange(grid.n_rows, len(prepared.panel))
    search = shortcut(prepared, rows, columns, count, within) if engine.client is None else None
    if search is None:
        return _from_every_pair(prepared, grid, count, engine)
    return _row_by_row(search, rows, engine)


def closest(prepared: Prepared, rows: IntArray, columns: IntArray) -> Found:
    """Return for each of `rows`, as x, the place and distance of the first nearest of `columns`.

    The work stays in the caller's thread.
    """
    search = shortcut(prepared, rows, columns, 1, False) or Exhaustive(prepared, columns, 1, False)
    places, distances = _row_by_row(search, rows, None)
    return places[:, 0], distances[:, 0]


def _row_by_row(search: Search, rows: IntArray, engine: Engine | None) -> Found:
    places = np.empty((len(rows), search.count), np.int64)
    distances = np.empty(places.shape)
    step = search.rows_a_task
    parts = [slice(start, start + step) for start in range(0, len(rows), step)]
    n_threads = min(thread_count(engine.n_jobs), len(parts)) if engine else 0
    finished = as_completed(lambda part: search(rows[part]), parts, n_threads)
    show = engine.progress if engine else False
    with (
        Progress(len(rows), search.prepared.measure.name, "series", show) as bar,
        closing(finished),
    ):
        for part, found in finished:
            places[part], distances[part] = found
            bar.advance(len(rows[part]))
    return places, distances


def _from_every_pair(prepared: Prepared, grid: Grid, count: int, engine: Engine) -> Found:
    """Keep the lists up to date as blocks go by, so that a pair serves both of its series."""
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
