"""Compute whole tables of dissimilarities."""

from collections.abc import Callable, Generator, Iterable
from contextlib import closing
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from pytsclust._dist import Dist
from pytsclust._memory import require_memory
from pytsclust._panel import Panel
from pytsclust._typing import FloatArray
from pytsclust.engine._blocks import Block, Grid
from pytsclust.engine._prepared import Prepared, prepare
from pytsclust.engine._progress import Progress
from pytsclust.engine._threads import as_completed, thread_count, threaded
from pytsclust.measures._base import Measure
from pytsclust.measures._function import FunctionMeasure

Result = TypeVar("Result")


@dataclass(frozen=True)
class Tables:
    """A `Dist`, or a rectangular DataFrame, for each output of a measure."""

    prepared: Prepared
    tables: list[Any]

    @property
    def dissimilarities(self) -> Any:
        """The table to cluster by, whatever else the measure yields."""
        return self.tables[0]

    @property
    def result(self) -> Any:
        """What `diss` returns."""
        prepared = self.prepared
        return prepared.measure.result(self.tables, prepared.features, prepared.panel)


def compute_tables(
    measure: Measure[Any],
    panel: Panel,
    against: Panel | None = None,
    *,
    n_jobs: int | None = None,
    progress: bool | None = None,
    out: Any = None,
    client: Any = None,
) -> Tables:
    n_against = None if against is None else len(against)
    shape = Grid(len(panel), n_against, 1).shape
    n_pairs = int(np.prod(shape))
    require_memory(8 * n_pairs * len(measure.outputs), "The table", "")
    joined = panel if against is None else panel.followed_by(against)
    prepared = prepare(measure, joined, threaded(n_jobs, measure.name, "series", progress))
    grid = prepared.grid(n_against)
    values = np.empty((len(measure.outputs), n_pairs))

    def fill(block: Block) -> None:
        places = grid.places(block)
        for row, part in zip(values, prepared.compare_block(block)):
            row[places] = part

    n = 0 if isinstance(measure, FunctionMeasure) and n_jobs is None else thread_count(n_jobs)
    with Progress(n_pairs, measure.name, "pairs", progress) as bar:
        for block, _ in as_completed(fill, grid, n):
            bar.advance(block.n_pairs)
    if against is None:
        tables = [
            Dist(row, panel.names, method=measure.name, p_values=output == "p_value")
            for output, row in zip(measure.outputs, values, strict=True)
        ]
    else:
        tables = [
            pd.DataFrame(row.reshape(shape), index=panel.names, columns=against.names, copy=False)
            for row in values
        ]
    return Tables(prepared, tables)
