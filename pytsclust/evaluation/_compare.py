"""`compare_measures`: how far the clusters depend on the measure."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from pytsclust.clustering._algorithm import Algorithm, Task
from pytsclust.clustering._distances import check_k
from pytsclust.clustering._labels import LabelsLike, labels_for
from pytsclust.clustering._registry import AlgorithmLike, algorithm_called, find_algorithm
from pytsclust.clustering._silhouette import silhouette
from pytsclust.core import _names
from pytsclust.core._checks import either_name
from pytsclust.core._dist import Dist
from pytsclust.core._seed import Seed, as_seed
from pytsclust.core._typing import IntArray, MissingPolicy, SeriesSet
from pytsclust.core._warnings import warn
from pytsclust.core.input._as_panel import as_panel
from pytsclust.core.times._needs import Needs, strictest
from pytsclust.engine._measure import Measure
from pytsclust.engine._method import MeasureLike, name_and_options, resolve_method
from pytsclust.evaluation._fitting import fit_clusters
from pytsclust.evaluation.indices._agreement import adjusted_rand_index, cluster_evaluation

# One for each way of looking at a series: values, co-movement, shape, memory, model, spectrum.
USUAL_MEASURES = ("EUCL", "COR", "DTWARP", "ACF", "AR.PIC", "INT.PER")


@dataclass(frozen=True, eq=False, repr=False)
class MeasureComparison:
    """The result of `compare_measures`.

    Attributes
    ----------
    scores : DataFrame
        A row for each measure: ``k`` and the mean ``silhouette`` width; and against the truth, if
        it was given, the ``similarity`` of `cluster_evaluation` and the ``adjusted_rand`` index.
    agreement : DataFrame
        The adjusted Rand index of each two measures' clusters: 1 if equal, near 0 if unrelated.
    clusterings : DataFrame
        A row for each series, with its cluster by each measure.
    """

    scores: pd.DataFrame
    agreement: pd.DataFrame
    clusterings: pd.DataFrame

    def __repr__(self) -> str:
        return (
            f"{self.scores.to_string(float_format='%.2f')}\n"
            f"Agreement (adjusted Rand index)\n{self.agreement.to_string(float_format='%.2f')}"
        )


def compare_measures(
    series: SeriesSet,
    measures: Iterable[MeasureLike] | Mapping[str, MeasureLike] | None = None,
    k: int | None = None,
    *,
    METHOD: Iterable[MeasureLike] | Mapping[str, MeasureLike] | None = None,
    truth: LabelsLike | None = None,
    algorithm: AlgorithmLike = "complete",
    seed: Seed = None,
    na: MissingPolicy = "error",
    n_jobs: int | None = None,
    progress: bool | None = None,
) -> MeasureComparison:
    """Cluster one set of series by several measures, and compare the results.

    Groups that several measures find are more likely to be real. A silhouette is in its measure's
    own terms, so a higher one does not show that the measure suits the question better.

    Parameters
    ----------
    series : array_like, DataFrame, list or dict
        As in `diss`.
    measures : list or dict, optional
        Each is a METHOD of `diss`, or a pair of a METHOD and its options. A dict gives them names.
        An algorithm with a measure of its own, such as ``"hsm"``, may be listed among them.
        By default EUCL, COR, DTWARP, ACF, AR.PIC and INT.PER, less any that the series do not suit.
    k : int, optional
        The number of clusters. By default the number of true groups, or else what `choose_k`
        finds for each measure.
    METHOD : list or dict, optional
        `measures`, under the name that a measure has everywhere else.
    truth : labels, optional
        Each series' known group. A Series or dict is matched by name.
    algorithm : str or (str, dict), default "complete"
        Any :doc:`algorithm </algorithms>`, alone or paired with its options.
    seed : int or numpy.random.Generator, optional
        For whatever is random. By default the draws follow `set_seed`.
    na, n_jobs, progress
        As in `diss`.

    Returns
    -------
    MeasureComparison

    References
    ----------
    Hubert and Arabie (1985). Comparing partitions. *Journal of Classification* 2, 193-218.
    doi:10.1007/BF01908075

    Examples
    --------
    >>> from pytsclust import example_series
    >>> result = compare_measures(example_series(), ["COR", "DTWARP", ("ACF", {"p": 0.05})], k=3)
    >>> result.agreement.loc["COR"].round(2).to_dict()
    {'COR': 1.0, 'DTWARP': 1.0, 'ACF(p=0.05)': ...}
    """
    measures = either_name("METHOD", METHOD, "measures", measures)
    usual, seed = find_algorithm(algorithm), as_seed(seed)
    entries = _resolve(measures, usual)
    panel = as_panel(series, na, _needs_of(entries.values()))
    groups = None if truth is None else labels_for(panel, truth, "truth").codes
    if k is None and groups is not None and usual.takes_k:
        k = len(set(groups.tolist()))
    k = None if k is None else check_k(k, len(panel))
    if measures is not None and not usual.takes_method:
        warn(
            f"{usual.called} compares series in its own way, so the measures only score its "
            "clusters. To set it beside their clusters, list it among the measures."
        )

    scores, clusterings, refusals = {}, {}, []
    for name, (way, measure) in entries.items():
        task = Task(panel, measure.seeded(seed), seed, n_jobs, progress)
        try:
            way.check_measure(measure)
            d = task.dist
        except ValueError as error:
            if measures is not None or isinstance(error, MemoryError):
                raise
            refusals.append((name, error))
            continue
        clusterings[name] = np.asarray(fit_clusters(way, task, k).clustering)
        scores[name] = _scores(clusterings[name], d, groups)
    if not clusterings:
        raise refusals[0][1]
    for name, refusal in refusals:
        warn(f"{name} is left out: {refusal}")
    return MeasureComparison(
        pd.DataFrame.from_dict(scores, orient="index"),
        _agreement(clusterings),
        pd.DataFrame(clusterings, index=panel.names),
    )


def needs_of_all(measures: Any, algorithm: Any) -> Needs:
    """Say what the series must be like, since every measure is to cluster the same ones."""
    return _needs_of(_resolve(measures, find_algorithm(algorithm)).values())


def _needs_of(entries: Iterable[tuple[Algorithm, Measure[Any]]]) -> Needs:
    return strictest([way.needs(measure) for way, measure in entries])


def _resolve(measures: Any, usual: Algorithm) -> dict[Hashable, tuple[Algorithm, Measure[Any]]]:
    if measures is None:
        measures = [usual.called] if not usual.takes_method else USUAL_MEASURES
        if usual.takes_method and usual.method and not usual.takes_k:
            measures = [usual.method]
    if isinstance(measures, str) or callable(measures):
        measures = [measures]
    names, resolved = [], []
    for item in measures.values() if isinstance(measures, Mapping) else measures:
        method, options = name_and_options(item)
        own = algorithm_called(method) if isinstance(method, str) else None
        if own is not None and own.method and not own.takes_method:
            way = usual if own.called == usual.called and not options else find_algorithm(item)
            name, measure = own.called, resolve_method(own.method)
        else:
            way, measure = usual, resolve_method(method, (), options)
            name = measure.name
        shown = {**method.keywords, **options} if isinstance(method, partial) else options
        settings = ", ".join(f"{option}={value}" for option, value in shown.items())
        names.append(f"{name}({settings})" if settings else name)
        resolved.append((way, measure))
    if not resolved:
        raise ValueError("measures is empty. Name some, or leave it out for the usual ones.")
    keys = list(measures) if isinstance(measures, Mapping) else _names.distinct(names)
    return dict(zip(keys, resolved, strict=True))


def _scores(clustering: IntArray, d: Dist, groups: IntArray | None) -> dict[str, float]:
    k = len(np.unique(clustering))
    # With one cluster, or one for each series, every width is 0 by convention.
    scores = {"k": k, "silhouette": silhouette(clustering, d).avg_width if 1 < k < d.size else 0.0}
    if groups is not None:
        scores["similarity"] = cluster_evaluation(groups, clustering)
        scores["adjusted_rand"] = adjusted_rand_index(groups, clustering)
    return scores


def _agreement(clusterings: dict[Hashable, IntArray]) -> pd.DataFrame:
    names, labels = list(clusterings), list(clusterings.values())
    table = np.eye(len(names))
    for first, second in combinations(range(len(names)), 2):
        index = adjusted_rand_index(labels[first], labels[second])
        table[first, second] = table[second, first] = index
    return pd.DataFrame(table, names, names)
