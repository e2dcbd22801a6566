"""`auto_cluster`."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd
from scipy.spatial.distance import squareform

from pytsclust.auto._choose_meaning import likeness_for
from pytsclust.auto._distinct import Distinct
from pytsclust.auto._predictor import Rule, require_shapes
from pytsclust.auto._result import AutoClustering, Portrait
from pytsclust.auto.meanings._base import Finding, Likeness, Run
from pytsclust.auto.meanings._shape_views import LONGEST
from pytsclust.clustering._distances import check_k
from pytsclust.clustering._spread import medoid_positions
from pytsclust.core import _names
from pytsclust.core._checks import Choice
from pytsclust.core._dist import Dist
from pytsclust.core._panel import Panel
from pytsclust.core._seed import Seed
from pytsclust.core._spelling import setting
from pytsclust.core._typing import FloatArray, IntArray, MissingPolicy, SeriesSet
from pytsclust.core.input._as_panel import as_panel
from pytsclust.engine._requirements import whole_series
from pytsclust.engine._threads import thread_count
from pytsclust.evaluation._stability import stability
from pytsclust.evaluation._verdict import LEAST_SERIES
from pytsclust.rstats._random import generator

MEANINGS = ("auto", "shape", "dynamics", "level")

_SAMPLE = 1000
_MOST_CLUSTERS = 1000
_LOYAL = 0.75


def auto_cluster(
    series: SeriesSet,
    k: int | None = None,
    *,
    by: Literal["auto", "shape", "dynamics", "level"] = "auto",
    seed: Seed = 1,
    na: MissingPolicy = "error",
    n_jobs: int | None = None,
    progress: bool | None = None,
) -> AutoClustering:
    """Find the groups in a set of series, or find that there are none (not in TSclust).

    It chooses how to compare the series, tests whether they form groups at all, and chooses the
    number of clusters. Print the result to read the evidence. :doc:`/auto-cluster` gives the
    method, its scores and its limits.

    Parameters
    ----------
    series : array_like, DataFrame, list or dict
        A 2-D array has a series a row, a DataFrame a series a column, a list or dict a series an
        item. They may differ in length and have several variables. Of more than 1,000 distinct
        series, a sample is clustered and the rest are placed in its clusters.
    k : int, optional
        The number of clusters. By default it is chosen, and may be 1.
    by : {"auto", "shape", "dynamics", "level"}, default "auto"
        What makes series alike: the curve that they trace; the process behind them, whenever its
        ups and downs come; or the values themselves. Level and unit count only in the last.
        ``"auto"`` chooses between the first two.
    seed : int or numpy.random.Generator, default 1
        For the tests and the sample. One seed gives the same groups in whatever order the series
        come. With None the draws follow `set_seed`.
    na, n_jobs, progress
        As in `diss`.

    Returns
    -------
    AutoClustering
        With ``.clustering``, ``.k``, ``.predict()`` and ``.plot()``.

    References
    ----------
    Montero and Vilar (2014). TSclust: An R package for time series clustering.
    *Journal of Statistical Software* 62(1). doi:10.18637/jss.v062.i01

    Examples
    --------
    >>> from pytsclust import arima_sim
    >>> series = [arima_sim({"ar": ar}, 200, seed=i) for i, ar in enumerate([0.7] * 5 + [-0.4] * 5)]
    >>> groups = auto_cluster(series)
    >>> groups.by, groups.clustering
    ('dynamics', array([1, 1, 1, 1, 1, 2, 2, 2, 2, 2]))
    >>> auto_cluster(series[:5]).k
    1
    """
    meaning = Choice(*MEANINGS)("by", by)
    thread_count(n_jobs)
    run = Run(int(generator(seed).integers(2**63)), n_jobs, progress)
    panel = as_panel(series, na, whole_series("auto_cluster"))
    if meaning != "level":
        require_shapes(panel)
    distinct = Distinct.of(panel, meaning == "level")
    k = None if k is None else _checked(k, panel, distinct, meaning)
    if len(distinct) < 2:
        groups = _of_one_kind(distinct, meaning, k)
    else:
        groups = _compared(panel, distinct, meaning, k, run)
    return _result(panel, distinct, groups, k, run)


def _checked(k: int, panel: Panel, distinct: Distinct, by: str) -> int:
    k, kinds = check_k(k, len(panel)), len(distinct) + distinct.flat.any()
    if k > kinds:
        hint = "" if by == "level" else f" To let level and unit count, use {_by_level()}."
        raise ValueError(
            f"{setting('k', k)} is more than the {kinds} distinct series. Ask for fewer.{hint}"
        )
    if k > _MOST_CLUSTERS:
        raise ValueError(f"auto_cluster makes at most {_MOST_CLUSTERS:,} clusters. Use clara.")
    return k


@dataclass(frozen=True, eq=False)
class _Groups:
    """The clusters of the distinct series, which positions here refer to.

    Attributes
    ----------
    codes
        Each one's cluster, from 0.
    flat_code
        The cluster of the constant series: one of those, or the next.
    members, square
        Those that defined the clusters, and their distance matrix.
    """

    by: str
    reason: str
    finding: Finding
    codes: IntArray
    flat_code: int
    typical: list[int]
    descriptions: list[str]
    stabilities: list[float]
    members: IntArray
    doubtful: IntArray
    outliers: IntArray
    likeness: Likeness | None = None


def _of_one_kind(distinct: Distinct, by: str, k: int | None) -> _Groups:
    """Answer for constant series and copies of at most one other."""
    count = len(distinct)
    same = "the same" if by == "level" else f"the same but for level and unit; see {_by_level()}"
    evidence = f"All series{' that vary' * bool(count and distinct.flat.any())} are {same}."
    present, nobody = np.arange(count), np.arange(0)
    return _Groups(
        "shape" if by == "auto" else by,
        "for want of any other difference" if by == "auto" else "as asked",
        Finding(1, "none", evidence),
        codes=present,
        flat_code=count if k != 1 and distinct.flat.any() else 0,
        typical=[0] * count,
        descriptions=["copies of one series"] * count,
        stabilities=[np.nan] * count,
        members=present,
        doubtful=nobody,
        outliers=nobody,
    )


def _compared(panel: Panel, distinct: Distinct, by: str, k: int | None, run: Run) -> _Groups:
    size = max(_SAMPLE, 3 * (k or 0))
    sample = np.sort(run.random("sample").permutation(len(distinct))[:size])
    likeness, reason = likeness_for(panel.take(distinct.positions[sample]), by, k or 1, run)
    finding = _with_copies(likeness.finding, distinct)
    members, outliers = sample[likeness.members], sample[likeness.outliers]

    # Constant series and outliers get clusters of their own only where real groups lose none.
    flat, count = int(distinct.flat.sum()), k or finding.k
    flat_apart = flat > 0 and (
        k is None or (k > 1 and (k > min(finding.k, len(members)) or 4 * k * flat >= len(panel)))
    )
    count -= flat_apart and k is not None
    aside = np.setdiff1d(outliers, members)[: count - 1 if finding.k == 1 else 0]
    count -= len(aside)

    own = likeness.partition(count)
    codes = np.full(len(distinct), -1)
    codes[members], codes[aside] = own, count + np.arange(len(aside))
    if (rest := np.flatnonzero(codes < 0)).size:
        others = panel.take(distinct.positions[rest])
        codes[rest] = likeness.placer(own)(others, run) if count > 1 else 0

    held = stability(own, lambda among: likeness.partition(count, among), run.random("resamples"))
    medoids = medoid_positions(Dist(squareform(likeness.square)), own)
    descriptions = [
        likeness.describe(
            np.flatnonzero(own == code), medoid, None if panel.has_own_times else panel.times
        )
        for code, medoid in enumerate(medoids.tolist())
    ]
    too_short = np.setdiff1d(sample, np.union1d(members, outliers))[: None if count > 1 else 0]
    return _Groups(
        likeness.by,
        reason,
        finding,
        codes,
        flat_code=int(
            codes.max() + 1 if flat_apart else np.bincount(codes, distinct.copies).argmax()
        ),
        typical=[*members[medoids], *aside],
        descriptions=descriptions + ["an outlier"] * len(aside),
        stabilities=[*held.clusters, *[np.nan] * len(aside)],
        members=members,
        doubtful=np.union1d(members[held.series < _LOYAL], too_short),
        outliers=outliers,
        likeness=likeness,
    )


def _with_copies(finding: Finding, distinct: Distinct) -> Finding:
    """Take a few series that are each repeated many times for what they are: groups."""
    count = len(distinct)
    if finding.k > 1 or distinct.copies.min() < (2 if count < LEAST_SERIES else count):
        return finding
    return Finding(count, "clear", f"The series are copies of just {count} distinct ones.")


def _result(
    panel: Panel, distinct: Distinct, groups: _Groups, k: int | None, run: Run
) -> AutoClustering:
    codes = np.append(groups.codes, groups.flat_code)[distinct.owners]
    numbered, order = pd.factorize(codes)
    labels, label_of = numbered.astype(np.int64) + 1, np.argsort(order) + 1
    names = list(range(len(panel))) if panel.names is None else panel.names

    def named(chosen: IntArray) -> list[object]:
        return [names[at] for at in np.flatnonzero(np.isin(distinct.owners, chosen))]

    flat_apart = bool(distinct.flat.any() and groups.flat_code == len(groups.typical))
    typical = np.array([*distinct.positions[groups.typical], distinct.flat.argmax()])[order]
    clusters = pd.DataFrame(
        {
            "size": np.bincount(numbered),
            "stability": np.array([*groups.stabilities, np.nan])[order],
            "typical": pd.array([names[at] for at in typical], object),
            "description": np.array([*groups.descriptions, "constant"])[order],
        },
        pd.RangeIndex(1, len(order) + 1, name="cluster"),
    )
    likeness, finding = groups.likeness, groups.finding
    found = [count + (flat_apart and len(distinct) > 0) for count in (finding.k, *finding.others)]
    members = distinct.positions[groups.members]
    rule = Rule(
        groups.by == "level",
        panel.n_variables,
        panel.variables,
        distinct.prints,
        label_of[groups.codes],
        int(label_of[groups.flat_code]),
        label_of,
        likeness.placer(groups.codes[groups.members])
        if likeness is not None and groups.codes[groups.members].any()
        else None,
        run,
    )
    return AutoClustering(
        clustering=_names.by_name(labels, panel.names),
        k=len(order),
        by=groups.by,
        strength=finding.strength,
        clusters=clusters,
        other_k=sorted({int(count) for count in found} - {len(order)}),
        doubtful=named(groups.doubtful),
        outliers=named(groups.outliers if flat_apart else np.append(groups.outliers, -1)),
        dist=_whole_matrix(panel, distinct, groups),
        _found_k=int(found[0]) if k is not None else None,
        _compared=f"{groups.reason}. {'' if likeness is None else likeness.compared}".strip(),
        _evidence=finding.evidence,
        _notes=_notes(panel, distinct, groups, flat_apart),
        _rule=rule,
        _portrait=Portrait.of(
            panel, labels, members, typical, None if likeness is None else likeness.spectra()
        ),
    )


def _whole_matrix(panel: Panel, distinct: Distinct, groups: _Groups) -> Dist | None:
    """Return the distances of all series, if all were compared."""
    if groups.likeness is None or len(panel) > _SAMPLE:
        return None
    if distinct.flat.any() or len(groups.members) < len(distinct):
        return None
    square: FloatArray = groups.likeness.square[np.ix_(distinct.owners, distinct.owners)]
    return Dist(squareform(square), panel.names)


def _notes(panel: Panel, distinct: Distinct, groups: _Groups, flat_apart: bool) -> list[str]:
    notes = []
    if groups.likeness is not None and len(groups.likeness.panel) < len(distinct):
        notes.append(
            f"A random sample of {len(groups.likeness.panel):,} series defined the clusters, and "
            "the rest were placed in them. A very small group may have been missed, and doubtful "
            "and outlying series were sought in the sample only."
        )
    if (flat := int(distinct.flat.sum())) and len(distinct):
        where = "a cluster of their own" if flat_apart else "the largest cluster, as outliers"
        notes.append(f"Constant series ({flat:,}) have no shape or dynamics. They are in {where}.")
    if repeats := int((distinct.copies - 1).sum()) * (len(distinct) > 1):
        notes.append(f"Copies of other series ({repeats:,}) did not count as evidence.")
    if groups.by != "dynamics" and not panel.equal_lengths:
        notes.append("Series of unequal length were stretched to one length, start to end.")
    if groups.by != "dynamics" and np.median(panel.lengths) > LONGEST:
        notes.append(f"The curves were averaged down to {LONGEST} points.")
    if groups.by != "level" and groups.finding.k == 1 and len(distinct) > 1:
        notes.append(f"Level and unit did not count. To compare those, use {_by_level()}.")
    return notes


def _by_level() -> str:
    return setting("by", "level")
