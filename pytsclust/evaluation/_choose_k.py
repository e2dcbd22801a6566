"""Choosing the number of clusters."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from pytsclust.clustering._by_name import clusterer
from pytsclust.clustering._distances import read_dissimilarities
from pytsclust.clustering._tree import Tree, TreeLike
from pytsclust.core._checks import Choice, Integer
from pytsclust.core._dist import DistLike
from pytsclust.core._pictures import draw
from pytsclust.evaluation._indices import INDEX_TITLES, LOWER_IS_BETTER, Scorer

if TYPE_CHECKING:
    from matplotlib.axes import Axes

check_index = Choice(*INDEX_TITLES)

_MOST_BY_DEFAULT = 10
_WEAK_SILHOUETTE = 0.25  # Kaufman and Rousseeuw's limit for "no substantial structure"
_PRINTED_ROWS = 20


@dataclass(frozen=True, eq=False, repr=False)
class KChoice:
    """The result of `choose_k`.

    Attributes
    ----------
    k : int
        The best number of clusters by `index`; of equals, the least.
    clustering : Series or ndarray
        Each series' cluster at that `k`, counting from 1.
    table : DataFrame
        A row for each number of clusters, and a column for each index.
    index : str
        The column that decided.
    method : str
        The clustering algorithm.
    tree : Tree or None
        The tree that was cut; None for ``"pam"``.

    Examples
    --------
    >>> choose_k([1.0, 8.0, 9.0, 7.0, 8.0, 1.0]).best
    {'silhouette': 2, 'calinski_harabasz': 2, 'dunn': 2, 'c_index': 2, 'hubert_gamma': 2}
    """

    k: int
    clustering: Any
    table: pd.DataFrame
    index: str
    method: str
    tree: Tree | None

    @property
    def best(self) -> dict[str, int]:
        """The number of clusters that each index prefers."""
        return {index: _best(self.table, index) for index in self.table.columns}

    def plot(self, index: str | None = None, **options: Any) -> "Axes":
        """Draw an index against the number of clusters; see `plot_choose_k`."""
        return draw("plot_choose_k", self, index, **options)

    def __repr__(self) -> str:
        best = self.best
        cells = {
            index: [f"{value:.3f}{'*' if k == best[index] else ' '}" for k, value in column.items()]
            for index, column in self.table.items()
        }
        table = pd.DataFrame({"k": self.table.index, **cells})
        lines = [
            f"k = {self.k} by {self.index} ({self.method}); * marks each index's best",
            *map(str.rstrip, table.to_string(index=False, max_rows=_PRINTED_ROWS).splitlines()),
        ]
        if self.table["silhouette"].max() <= _WEAK_SILHOUETTE:
            lines.append(
                f"No silhouette exceeds {_WEAK_SILHOUETTE}: there may be no real clusters."
            )
        if self.k == self.table.index[-1] < len(self.clustering) - 1 and len(self.table) > 1:
            lines.append("The best k is the largest that was tried: try a wider range.")
        return "\n".join(lines)


def choose_k(
    d: DistLike,
    k: Iterable[int] | None = None,
    method: str | TreeLike = "complete",
    *,
    index: str = "silhouette",
) -> KChoice:
    r"""Cluster for each number of clusters in a range, score the results, and pick the best.

    The indices need only the dissimilarities. Higher is better, but for ``c_index``.

    ``silhouette``
        The average width of `silhouette`.
    ``calinski_harabasz``
        :math:`\frac{(T - W) / (k - 1)}{W / (n - k)}`, where :math:`W` adds each cluster's squared
        dissimilarities over its size, and :math:`T` is the same for all series as one cluster.
    ``dunn``
        The least dissimilarity between clusters over the largest within one.
    ``c_index``
        :math:`(S - S_{\min}) / (S_{\max} - S_{\min})`, where :math:`S` adds the dissimilarities
        within clusters, and the bounds add as many of the least and of the largest.
    ``hubert_gamma``
        The correlation, over pairs, of the dissimilarity with being in different clusters.

    ``calinski_harabasz`` and ``dunn`` are infinite if every cluster holds copies of one series.
    TSclust has no such function.

    Parameters
    ----------
    d : Dist, condensed vector or square matrix
        The dissimilarities, as from `diss`, of at least 3 series.
    k : sequence of int, optional
        The numbers to try, from 2 to one less than the number of series. By default up to 10.
    method : str or Tree, default "complete"
        A linkage of `hclust`, ``"pam"`` or ``"diana"``; or a tree of the same series, to cut.
    index : str, default "silhouette"
        The index that decides.

    Returns
    -------
    KChoice
        With ``.k``, ``.clustering``, the ``.table`` of all indices, and ``.plot()``.

    References
    ----------
    Milligan and Cooper (1985). An examination of procedures for determining the number of clusters
    in a data set. *Psychometrika* 50, 159-179.

    Examples
    --------
    >>> choose_k([1.0, 8.0, 9.0, 7.0, 8.0, 1.0])
    k = 2 by silhouette (complete); * marks each index's best
     k silhouette calinski_harabasz   dunn c_index hubert_gamma
     2     0.875*          128.000* 7.000*  0.000*       0.985*
     3     0.433            64.500  1.000   0.000        0.623
    """
    index = check_index("index", index)
    dist = read_dissimilarities(d)
    candidates = _candidates(k, dist.size)
    algorithm = clusterer(dist, method)
    score = Scorer(dist)
    clusterings = {count: algorithm.clustering(count) for count in candidates}
    rows = [score(np.asarray(labels) - 1) for labels in clusterings.values()]
    table = pd.DataFrame(rows, pd.Index(candidates, name="k"))
    best = _best(table, index)
    return KChoice(best, clusterings[best], table, index, algorithm.algorithm, algorithm.tree)


def _candidates(k: Any, size: int) -> list[int]:
    if size < 3:
        raise ValueError(f"Choosing k needs at least 3 series, but there are {size}. Give k.")
    if k is None:
        return list(range(2, min(_MOST_BY_DEFAULT, size - 1) + 1))
    if isinstance(k, str) or not np.iterable(k):
        raise TypeError(f"k must be the numbers to try, such as range(2, 9), not {k!r}.")
    check = Integer(2, size - 1)
    candidates = sorted({check(f"With {size} series, each k", count) for count in k})
    if not candidates:
        raise ValueError("k is empty. Give the numbers to try, such as range(2, 9).")
    return candidates


def _best(table: pd.DataFrame, index: str) -> int:
    """Return the least k whose score is the best but for rounding."""
    scores = table[index].to_numpy() * (-1 if index in LOWER_IS_BETTER else 1)
    return int(table.index[np.isclose(scores, scores.max(), rtol=1e-10, atol=1e-12).argmax()])
