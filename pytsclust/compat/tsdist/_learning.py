"""TSdist's k-medoids clustering and nearest-neighbour classifier."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pytsclust.clustering._labels import read_labels
from pytsclust.clustering.medoids._pam import pam
from pytsclust.compat._matching import Record
from pytsclust.compat.tsdist._by_name import by_name, name_and_rest
from pytsclust.compat.tsdist._database import TSDatabaseDistances
from pytsclust.core._typing import SeriesSet
from pytsclust.core._warnings import warn_of_flaw
from pytsclust.rstats._random import stream
from pytsclust.rstats._sample import sample_indices

_TIE = 1e-14  # the gap below which R was seen to draw lots


def _one_number(distance: str | None, earlier: Any) -> tuple[str, Any]:
    name, earlier = name_and_rest(distance, earlier)
    if name == "ar.mah":
        raise ValueError('ar.mah gives two numbers for a pair. Use distance="ar.mah.statistic".')
    return name, earlier


@by_name
def KMedoids(
    data: SeriesSet,
    k: int,
    ground_truth: Any = None,
    distance: str | None = None,
    *arguments: Any,
    **options: Any,
) -> Any:
    """Cluster series by k-medoids on the distance of that name.

    Parameters
    ----------
    data : array_like, DataFrame, Mts or list
        As for `TSDatabaseDistances`.
    k : int
        The number of clusters.
    ground_truth : array_like, optional
        The true group of each series.
    distance : str
        As for `TSDistances`. It may also stand in place of `ground_truth`. lcss is turned into
        ``exp(-length)``.
    *arguments, **options
        As for `TSDatabaseDistances`.

    Returns
    -------
    labels or Record
        With a truth, ``clustering`` and ``F``: each true group's best Dice overlap with a cluster,
        averaged with the groups' sizes as weights.

    Examples
    --------
    >>> KMedoids([[0, 0], [0, 1], [9, 9], [9, 8]], 2, ["a", "a", "b", "b"], "euclidean").F
    1.0
    """
    name, ground_truth = _one_number(distance, ground_truth)
    distances = TSDatabaseDistances(data, None, name, *arguments, **options)
    labels = pam(np.exp(-distances) if name == "lcss" else distances, k, cluster_only=True)
    if ground_truth is None:
        return labels
    truth = read_labels(ground_truth, "ground_truth", distances.size, distances.labels)
    shared = pd.crosstab(truth.codes, np.asarray(labels)).to_numpy()
    sizes = shared.sum(axis=1)
    dice = 2 * shared / (sizes[:, None] + shared.sum(axis=0))
    return Record(clustering=labels, F=float(np.average(dice.max(axis=1), weights=sizes)))


@by_name
def OneNN(
    train: SeriesSet,
    trainc: ArrayLike,
    test: SeriesSet,
    testc: Any = None,
    distance: str | None = None,
    *arguments: Any,
    corrected: bool = False,
    **options: Any,
) -> Any:
    """Give each test series the class of the nearest training series.

    Ties are settled by R's random stream, so `set_seed` makes the result that of R.

    Parameters
    ----------
    train, test : array_like, DataFrame, Mts or list
        Two sets, as for `TSDatabaseDistances`.
    trainc, testc : array_like
        Their classes. `testc` is optional.
    distance : str
        As for `TSDistances`. It may also stand in place of `testc`.
    *arguments, **options
        As for `TSDatabaseDistances`.
    corrected : bool, default False
        Correct the distance's flaws, and let the longest subsequence win under lcss. In R all
        lengths above 32 tie.

    Returns
    -------
    ndarray or Record
        With `testc`, ``classes`` and ``error``, the share that is wrong.

    Examples
    --------
    >>> OneNN([[0, 0], [9, 9]], [1, 2], [[8, 8], [1, 0]], "euclidean")
    array([2, 1])
    """
    name, testc = _one_number(distance, testc)
    table = TSDatabaseDistances(train, test, name, *arguments, corrected=corrected, **options)
    distances = np.asarray(table).T
    classes = _classes("trainc", trainc, distances.shape[1])
    truth = None if testc is None else _classes("testc", testc, len(distances))
    nearest = _tied(-distances if name == "lcss" else distances)
    if name == "lcss" and not corrected:
        longest, nearest = nearest, _tied(np.exp(-distances))
        if (nearest != longest).any():
            warn_of_flaw("OneNN draws lots among all lcss lengths above 32.", "TSdist")
    chosen = [
        tied[0] if len(tied) == 1 else tied[sample_indices(stream(), len(tied), 1)[0]]
        for tied in map(np.flatnonzero, nearest)
    ]
    if truth is None:
        return classes[chosen]
    return Record(classes=classes[chosen], error=float(np.mean(classes[chosen] != truth)))


def _tied(distances: Any) -> Any:
    return distances <= distances.min(axis=1, keepdims=True) + _TIE


def _classes(name: str, given: ArrayLike, count: int) -> Any:
    classes = np.asarray(given)
    if classes.shape != (count,) or pd.isna(classes).any():
        raise ValueError(f"{name} needs a class for each of the {count} series, none missing.")
    return classes
