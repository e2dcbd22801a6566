"""Choosing the number of clusters."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from pytsclust.clustering._algorithm import Algorithm, AsAsked, Fit, Task, TreeAlgorithm
from pytsclust.clustering._distances import read_dissimilarities
from pytsclust.clustering._registry import AlgorithmLike, find_algorithm
from pytsclust.clustering._tree import Tree, TreeLike, as_tree, tree_of
from pytsclust.core import _names
from pytsclust.core._checks import Integer, either_name
from pytsclust.core._dist import Dist, DistLike
from pytsclust.core._seed import Seed, as_seed
from pytsclust.core._typing import MissingPolicy, SeriesSet
from pytsclust.core.input._as_panel import as_panel
from pytsclust.engine._method import MeasureLike, name_and_options, resolve_method
from pytsclust.evaluation._chance import SIGNIFICANCE
from pytsclust.evaluation._k_choice import KChoice, best_k
from pytsclust.evaluation._verdict import (
    LEAST_SERIES,
    against_chance,
    sees_only_noise,
)
from pytsclust.evaluation.indices._evidence import OfDist, SortedPairs
from pytsclust.evaluation.indices._table import CRISP, index_named
from pytsclust.rstats._random import generator

USUAL_INDICES = ("silhouette", "calinski_harabasz", "dunn", "c_index", "hubert_gamma")
MOST_TRIED = 10
SAMPLE = 500


def choose_k(
    d: "DistLike | SeriesSet",
    k: Iterable[int] | None = None,
    method: AlgorithmLike | TreeLike = "complete",
    *,
    algorithm: AlgorithmLike | TreeLike | None = None,
    METHOD: MeasureLike | None = None,
    index: str = "silhouette",
    measure: MeasureLike | None = None,
    seed: Seed = None,
    na: MissingPolicy = "error",
    n_jobs: int | None = None,
    progress: bool | None = None,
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
    d : Dist, condensed vector or square matrix; or series
        The distance matrix, as from `diss`, of at least 3 series. Pass the series themselves if
        you give `METHOD`, or if the algorithm starts from series, as ``"hsm"`` and
        ``"arma_mixture"`` do.
    k : sequence of int, optional
        The numbers to try, at most one less than the number of series. By default 2 to 10. Include
        1, as in ``range(1, 11)``, to allow the answer that there are no clusters. No index scores
        one cluster, so the best split is then tested: its silhouette must beat those of Gaussian
        clouds that have the same spread.
    algorithm : str, (str, dict) or Tree, default "complete"
        Any :doc:`algorithm </algorithms>`, alone or paired with its options; or a tree of the same
        series, to cut. For one that needs no distance matrix, a sample of 500 series is scored.
        Given the whole matrix, ``"clara"`` has no need of samples, and is ``"pam"``.
        It may also be the third argument.
    METHOD : str, callable or (METHOD, dict), optional
        The measure by which series are clustered and scored. Some algorithms have a default.
    index : str, default "silhouette"
        The index that decides: one of these, or any crisp one of `internal_indices`.
    method, measure
        Other names for `algorithm` and `METHOD`.
    seed : int or numpy.random.Generator, optional
        For whatever is random. By default the draws follow `set_seed`.
    na, n_jobs, progress
        As in `diss`.

    Returns
    -------
    KChoice
        With ``.k``, ``.clustering``, the ``.table`` of all indices, and ``.plot()``.

    References
    ----------
    Milligan and Cooper (1985). An examination of procedures for determining the number of clusters
    in a data set. *Psychometrika* 50, 159-179. doi:10.1007/BF02294245

    Examples
    --------
    >>> choose_k([1.0, 8.0, 9.0, 7.0, 8.0, 1.0])
    k = 2 by silhouette (complete); * marks each index's best
     k silhouette calinski_harabasz   dunn c_index hubert_gamma
     2     0.875*          128.000* 7.000*  0.000*       0.985*
     3     0.433            64.500  1.000   0.000        0.623
    """
    given = either_name("algorithm", algorithm, "method", method, "complete")
    measure = either_name("METHOD", METHOD, "measure", measure)
    index = index_named("index", index, USUAL_INDICES, CRISP)
    is_named = isinstance(name_and_options(given)[0], str)
    way = find_algorithm(given) if is_named else _GivenTree(given)
    require_k(way)
    if measure is None and way.starts_from == "dissimilarities":
        task = Task(read_dissimilarities(d), None, as_seed(seed), n_jobs, progress)
    elif measure is None and isinstance(d, Dist) and way.for_sample() is not way:
        task, way = Task(read_dissimilarities(d)), way.for_sample()
    else:
        _require_series(d, way, measure)
        wanted, options = name_and_options(measure or way.method)
        seed = as_seed(seed)
        resolved = resolve_method(wanted, (), options).seeded(seed)
        way.check_measure(resolved)
        task = Task(as_panel(d, na, way.needs(resolved)), resolved, seed, n_jobs, progress)
    return try_each_k(way, task, k, index)[0]


def require_k(algorithm: Algorithm) -> None:
    """Refuse to set the number of clusters for an algorithm that cannot be told it."""
    if not algorithm.takes_k:
        setting = algorithm.options()[0].name
        raise ValueError(f"With {algorithm.called}, {setting}= sets the clusters, and not k.")


@dataclass(frozen=True)
class _GivenTree(TreeAlgorithm):
    given: Any

    def tree(self, task: Task) -> Tree:
        return tree_of(task.dist, self.given)

    @property
    def called(self) -> str:
        return as_tree(self.given).method

    def code(self, run: AsAsked, fit: Fit) -> str:
        return f"cutree(tree, {fit.k})"


def _require_series(d: Any, algorithm: Algorithm, measure: MeasureLike | None) -> None:
    named = "" if algorithm.method and not measure else ', METHOD="ACF"'
    example = f'as in choose_k(series, algorithm="{algorithm.called}"{named})'
    square = isinstance(d, np.ndarray | pd.DataFrame) and d.ndim == 2 and len(d) == d.shape[1]
    if isinstance(d, Dist) or (square and np.array_equal(d, d.T) and not np.diag(d).any()):
        raise TypeError(f"This is a distance matrix. Pass the series themselves, {example}.")
    if not (measure or algorithm.method):
        raise TypeError(f"{algorithm.called} starts from series, and needs a measure, {example}.")


def is_sampled(algorithm: Algorithm, task: Task) -> bool:
    return not algorithm.all_pairs and task.size > SAMPLE


def try_each_k(algorithm: Algorithm, task: Task, k: Any, index: str) -> tuple[KChoice, Fit]:
    scored, trial = task, algorithm
    if is_sampled(algorithm, task):
        scored = task.take(np.sort(generator(task.seed).permutation(task.size)[:SAMPLE]))
        trial = algorithm.for_sample()
    candidates = _candidates(k, scored.size)
    allows_one, candidates = 1 in candidates, [count for count in candidates if count > 1]
    pairs = SortedPairs(scored.dist)
    if pairs.least == pairs.most:
        raise ValueError(
            f"All the dissimilarities are {pairs.least:g}, so no number of clusters is better "
            "than another. Try another measure."
        )
    # A mixture may leave components empty; such a fit is one of a smaller k.
    fits = zip(candidates, trial.fit_each(scored, candidates), strict=True)
    full = {count: fit for count, fit in fits if fit.k == count}
    if not full:
        raise ValueError(f"{algorithm.called} finds fewer clusters than any k that was tried.")
    each = (OfDist(scored.dist, np.asarray(fit.clustering) - 1, pairs) for fit in full.values())
    shown = dict.fromkeys([*USUAL_INDICES, index])
    rows = [{name: CRISP[name].formula(of) for name in shown} for of in each]
    table = pd.DataFrame(rows, pd.Index(list(full), name="k"))
    best, p_value = best_k(table, index), None
    if allows_one:
        codes = np.asarray(full[best].clustering) - 1
        chance = against_chance(scored.dist, codes, full, generator(task.seed))
        if chance is None:
            raise ValueError(f"Telling one cluster from several needs {LEAST_SERIES} series.")
        p_value = chance.p_value
        if p_value > SIGNIFICANCE or sees_only_noise(scored, generator(task.seed)):
            names = task.source.labels if isinstance(task.source, Dist) else task.source.names
            tree = full[best].tree if scored is task else None
            fit = Fit(_names.by_name(np.ones(task.size, np.int64), names), tree=tree)
            return KChoice(1, fit.clustering, table, index, algorithm.called, tree, p_value), fit
    fit = full[best] if scored is task else algorithm.fit(task, best)
    return KChoice(best, fit.clustering, table, index, algorithm.called, fit.tree, p_value), fit


def _candidates(k: Any, size: int) -> list[int]:
    if size < 3:
        raise ValueError(f"Choosing k needs at least 3 series, but there are {size}. Give k.")
    if k is None:
        return list(range(2, min(MOST_TRIED, size - 1) + 1))
    if isinstance(k, str) or not np.iterable(k):
        raise TypeError(f"k must be the numbers to try, such as range(2, 9), not {k!r}.")
    check = Integer(1, size - 1)
    candidates = sorted({check(f"With {size} series, each k", count) for count in k})
    if candidates in ([], [1]):
        raise ValueError(
            "k is empty, or holds only 1. Give the numbers to try, such as range(2, 9)."
        )
    return candidates
