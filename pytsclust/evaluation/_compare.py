"""`compare_measures`: how far the clusters depend on the measure."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from itertools import combinations
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from pytsclust.clustering._by_name import check_algorithm, clusterer
from pytsclust.clustering._distances import check_k
from pytsclust.clustering._labels import LabelsLike, read_labels
from pytsclust.clustering._silhouette import silhouette
from pytsclust.core import _names
from pytsclust.core._dist import Dist
from pytsclust.core._panel import Panel, as_panel
from pytsclust.core._typing import IntArray, MissingPolicy, SeriesSet
from pytsclust.core._warnings import warn
from pytsclust.engine._measure import Measure
from pytsclust.engine._method import Method, resolve_method
from pytsclust.engine._tables import compute_tables
from pytsclust.evaluation._agreement import adjusted_rand_index, cluster_evaluation
from pytsclust.evaluation._choose_k import choose_k

MeasureLike: TypeAlias = Method | tuple[Method, Mapping[str, Any]]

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
    truth: LabelsLike | None = None,
    algorithm: str = "complete",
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
        By default EUCL, COR, DTWARP, ACF, AR.PIC and INT.PER, less any that the series do not suit.
    k : int, optional
        The number of clusters. By default the number of true groups, or else what `choose_k`
        finds for each measure.
    truth : labels, optional
        Each series' known group. A Series or dict is matched by name.
    algorithm : str, default "complete"
        A method of `hclust`, ``"pam"`` or ``"diana"``.
    na, n_jobs, progress
        As in `diss`.

    Returns
    -------
    MeasureComparison

    References
    ----------
    Hubert and Arabie (1985). Comparing partitions. *Journal of Classification* 2, 193-218.

    Examples
    --------
    >>> from pytsclust import example_series
    >>> result = compare_measures(example_series(), ["COR", "DTWARP", ("ACF", {"p": 0.05})], k=3)
    >>> result.agreement.loc["COR"].round(2).to_dict()
    {'COR': 1.0, 'DTWARP': 1.0, 'ACF(p=0.05)': ...}
    """
    algorithm = check_algorithm("algorithm", algorithm)
    resolved = _resolve(USUAL_MEASURES if measures is None else measures)
    panel = as_panel(series, na)
    groups = None if truth is None else _true_groups(truth, panel)
    if k is None and groups is not None:
        k = len(set(groups.tolist()))
    k = None if k is None else check_k(k, len(panel))

    scores, clusterings, refusals = {}, {}, []
    for name, measure in resolved.items():
        try:
            d = compute_tables(measure, panel, n_jobs=n_jobs, progress=progress).dissimilarities
        except ValueError as error:
            if measures is not None or isinstance(error, MemoryError):
                raise
            refusals.append((name, error))
            continue
        found = choose_k(d, method=algorithm) if k is None else None
        clusterings[name] = np.asarray(
            found.clustering if found is not None else clusterer(d, algorithm).clustering(k or 1)
        )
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


def _resolve(measures: Any) -> dict[Hashable, Measure[Any]]:
    if isinstance(measures, str) or callable(measures):
        measures = [measures]
    names, resolved = [], []
    for item in measures.values() if isinstance(measures, Mapping) else measures:
        is_pair = isinstance(item, tuple | list) and len(item) == 2 and isinstance(item[1], Mapping)
        method, options = item if is_pair else (item, {})
        resolved.append(resolve_method(method, (), dict(options)))
        shown = {**method.keywords, **options} if isinstance(method, partial) else options
        settings = ", ".join(f"{name}={value}" for name, value in shown.items())
        names.append(f"{resolved[-1].name}({settings})" if settings else resolved[-1].name)
    if not resolved:
        raise ValueError("measures is empty. Name some, or leave it out for the usual ones.")
    keys = list(measures) if isinstance(measures, Mapping) else _names.distinct(names)
    return dict(zip(keys, resolved, strict=True))


def _true_groups(truth: LabelsLike, panel: Panel) -> IntArray:
    """Match labels to the series. Named ones may cover more, such as those that were dropped."""
    if isinstance(truth, Mapping | pd.Series) and panel.names is not None:
        known = dict(truth.items())
        if len(known) > len(panel) and all(name in known for name in panel.names):
            truth = {name: known[name] for name in panel.names}
    return read_labels(truth, "truth", len(panel), panel.names).codes


def _scores(clustering: IntArray, d: Dist, groups: IntArray | None) -> dict[str, float]:
    k = int(clustering.max())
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
