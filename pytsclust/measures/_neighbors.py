"""`nearest_neighbors`: the closest series to each, with no table of all pairs."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from pytsclust.core._checks import Integer
from pytsclust.core._names import printable
from pytsclust.core._typing import FloatArray, IntArray, MissingPolicy, SeriesSet
from pytsclust.core.input._as_panel import as_panels
from pytsclust.engine._method import Method, resolve_method
from pytsclust.engine._neighbors import nearest
from pytsclust.engine._requirements import needs_of
from pytsclust.engine._sweep import Engine


@dataclass(frozen=True, eq=False)
class Neighbors:
    """The result of `nearest_neighbors`: a row for each series, its nearest neighbour first.

    Attributes
    ----------
    index : ndarray
        The neighbours' positions, from 0: in `against` if that was given.
    distance : ndarray
        Their dissimilarities.
    labels, neighbor_labels : list or None
        The names of the series, and of those that `index` points into.
    """

    index: IntArray
    distance: FloatArray
    labels: list[Hashable] | None
    neighbor_labels: list[Hashable] | None

    def as_frame(self) -> pd.DataFrame:
        """Return a long table with the columns series, rank (from 1), neighbor and distance."""
        n_series, count = self.index.shape
        columns = {
            "series": _named(np.arange(n_series).repeat(count), self.labels),
            "rank": np.tile(np.arange(1, count + 1), n_series),
            "neighbor": _named(self.index.ravel(), self.neighbor_labels),
            "distance": self.distance.ravel(),
        }
        return pd.DataFrame(columns)

    def __repr__(self) -> str:
        return printable(self.as_frame().to_string(index=False, max_rows=12), keep="\n")


def _named(positions: IntArray, labels: list[Hashable] | None) -> Any:
    return positions if labels is None else [labels[position] for position in positions]


def nearest_neighbors(
    series: SeriesSet,
    METHOD: Method,
    *arguments: Any,
    n_neighbors: int = 1,
    against: "SeriesSet | None" = None,
    na: MissingPolicy = "error",
    n_jobs: int | None = None,
    progress: bool | None = None,
    client: Any = None,
    **options: Any,
) -> Neighbors:
    r"""Find the nearest series to each series, in memory that grows only with their number.

    The search is exact: the neighbours of :math:`i` are the :math:`j \ne i` with the least
    :math:`d_{ij}` in `diss`, the earlier first where they tie. TSclust has no counterpart.

    Parameters
    ----------
    series, METHOD, *arguments
        As in `diss`.
    n_neighbors : int, default 1
        How many neighbours to find for each series.
    against : array_like, DataFrame, list or dict, optional
        Search among these series instead, as when placing new series beside known ones.
    na, n_jobs, progress, client, **options
        As in `diss`.

    Returns
    -------
    Neighbors

    References
    ----------
    Cover and Hart (1967). Nearest neighbor pattern classification. *IEEE Transactions on
    Information Theory* 13(1). doi:10.1109/TIT.1967.1053964

    Examples
    --------
    >>> nearest_neighbors({"a": [0, 0], "b": [3, 4], "c": [3, 5]}, "EUCL")
    series  rank neighbor  distance
         a     1        b       5.0
         b     1        c       1.0
         c     1        b       1.0
    """
    measure = resolve_method(METHOD, arguments, options)
    panel, other = as_panels(series, against, na, needs_of(measure))
    count = Integer(1, len(panel) - 1 if other is None else len(other))("n_neighbors", n_neighbors)
    engine = Engine(n_jobs, progress, client)
    prepared = engine.prepare(measure, panel, other)
    grid = prepared.grid(None if other is None else len(other))
    index, distance = nearest(prepared, grid, count, engine)
    return Neighbors(index, distance, panel.names, (other or panel).names)
