"""Compare blocks of pairs wherever the caller wants: in this thread, on threads or on Dask."""

from collections.abc import Callable, Generator
from contextlib import closing
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np

from pytsclust.core._checks import Flag
from pytsclust.core._panel import Panel
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.engine._blocks import Block, Grid
from pytsclust.engine._function import FunctionMeasure
from pytsclust.engine._measure import Measure
from pytsclust.engine._prepared import Prepared, prepare
from pytsclust.engine._progress import Progress
from pytsclust.engine._threads import as_completed, thread_count, threaded

_NOT_WORTH_A_THREAD_NANOSECONDS = 5e5


@dataclass(frozen=True)
class Engine:
    """The options of a call that say how, not what, to compute."""

    n_jobs: int | None = None
    progress: bool | None = None
    client: Any = None

    def __post_init__(self) -> None:
        thread_count(self.n_jobs)
        if self.progress is not None:
            Flag()("progress", self.progress)
        if self.client is not None and not hasattr(self.client, "register_plugin"):
            raise TypeError(
                f"client must be a dask.distributed.Client, not {type(self.client).__name__}."
            )
        if self.client is not None:
            from pytsclust.engine._dask import require_same_release

            require_same_release(self.client)

    def prepare(
        self, measure: Measure[Any], panel: Panel, against: Panel | None = None
    ) -> Prepared:
        joined = panel if against is None else panel.followed_by(against)
        return prepare(
            measure, joined, threaded(self.n_jobs, measure.name, "series", self.progress)
        )

    def _n_threads(self, prepared: Prepared, n_pairs: int) -> int:
        """Return how many threads to start for these pairs; 0 keeps the work in the caller's."""
        if isinstance(prepared.measure, FunctionMeasure) and self.n_jobs in (None, 1):
            return 0  # a user's function need not be thread-safe unless they say so
        if n_pairs * prepared.measure.pair_cost(prepared.panel) < _NOT_WORTH_A_THREAD_NANOSECONDS:
            return 0
        return thread_count(self.n_jobs)

    def compare(self, prepared: Prepared, first: IntArray, second: IntArray) -> FloatArray:
        """Return the dissimilarities of any list of pairs, computed on threads."""
        step = prepared.grid().side ** 2
        parts = [slice(start, start + step) for start in range(0, len(first), step)]
        values = np.empty(len(first))

        def fill(part: slice) -> None:
            values[part] = prepared.compare(first[part], second[part])[0]

        finished = as_completed(fill, parts, self._n_threads(prepared, len(first)))
        bar = Progress(len(first), prepared.measure.name, "pairs", self.progress)
        with bar, closing(finished):
            for part, _ in finished:
                bar.advance(len(values[part]))
        return values

    def sweep(
        self,
        prepared: Prepared,
        grid: Grid,
        receive: Callable[[Block, FloatArray], None],
        skip: int = 0,
    ) -> None:
        """Hand the values of every block but the first `skip` to `receive`, in this thread."""
        blocks = iter(grid)
        n_pairs = grid.n_pairs - sum(block.n_pairs for block in islice(blocks, skip))
        finished: Generator[tuple[Block, FloatArray], None, None]
        if self.client is None:
            n_threads = min(self._n_threads(prepared, n_pairs), len(grid))
            finished = as_completed(prepared.compare_block, blocks, n_threads)
        else:
            from pytsclust.engine._dask import on_cluster

            finished = on_cluster(self.client, prepared, blocks, len(grid) - skip)
        bar = Progress(n_pairs, prepared.measure.name, "pairs", self.progress)
        with bar, closing(finished):
            for block, values in finished:
                receive(block, values)
                bar.advance(block.n_pairs)
