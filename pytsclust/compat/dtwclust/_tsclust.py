"""`tsclust`: read the call, set up the stream of random numbers, and run each clustering."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.spatial.distance import squareform

from pytsclust.centroids._medoid import Medoid
from pytsclust.clustering._tree import as_tree
from pytsclust.clustering.hierarchical._hclust import hclust
from pytsclust.compat._matching import r_arguments, warn_ignored
from pytsclust.compat.dtwclust import _controls, _runs
from pytsclust.compat.dtwclust._centroids import RULES
from pytsclust.compat.dtwclust._controls import Arguments, several, tsclust_args, underscored
from pytsclust.compat.dtwclust._measures import LowerBound
from pytsclust.compat.dtwclust._result import Setting, TSClusters, preprocessed
from pytsclust.compat.dtwclust._sets import read_set, zscore
from pytsclust.compat.dtwclust._spaces import RSpace, accepted, options_taken, space_of
from pytsclust.core._checks import Choice, Flag, Integer
from pytsclust.core._dist import Dist
from pytsclust.core._seed import Seed, as_seed
from pytsclust.core._values import as_values
from pytsclust.core._warnings import warn, warn_of_flaw
from pytsclust.engine._sweep import Engine
from pytsclust.rstats._random import ECUYER, TWISTER, stream

_CONTROLS: dict[str, tuple[type, Callable[[], Any] | None]] = {
    "partitional": (_controls.Partitional, _controls.partitional_control),
    "hierarchical": (_controls.Hierarchical, _controls.hierarchical_control),
    "tadpole": (_controls.Tadpole, None),
    "fuzzy": (_controls.Fuzzy, _controls.fuzzy_control),
}
_CRISP = Choice("mean", "median", "shape", "dba", "pam", "sdtw_cent")
_FUZZY = Choice("fcm", "fcmdd")


@r_arguments
def tsclust(
    series: Any,
    type: str = "partitional",
    k: Any = 2,
    *,
    preproc: Callable[..., Any] | None = None,
    distance: Any = "dtw_basic",
    centroid: Any = None,
    control: Any = None,
    args: Arguments | None = None,
    seed: Seed = None,
    trace: bool = False,
    error_check: bool = True,
    corrected: bool = False,
    n_jobs: int | None = None,
    **options: Any,
) -> Any:
    """Cluster series with dtwclust's defaults, random draws and fields.

    Parameters
    ----------
    series : list, dict, matrix or DataFrame
        Any table has a series a row, a DataFrame too.
    type : {"partitional", "hierarchical", "tadpole", "fuzzy"}
    k : int or sequence of int, default 2
    preproc : callable, optional
        Gets the list of series. For ``centroid="shape"`` it is `zscore` by default.
    distance : str or callable, default "dtw_basic"
        dtw_basic, dtw, dtw2, dtw_lb, lbk, lbi, sbd, gak, sdtw, Euclidean (L2) or Manhattan (L1).
        In place of a distance registered with R's proxy, give a function or a METHOD of `diss`.
    centroid : str or callable, optional
        Partitional: pam (the default), mean, median, dba, shape or sdtw_cent. Fuzzy: fcm (the
        default) or fcmdd. The other types take medoids, or a function of a cluster's series.
    control, args
        From ``partitional_control`` and its like, and from `tsclust_args`.
    seed : int or numpy.random.Generator, optional
        R's ``seed``. Unlike in R, it leaves the stream of `set_seed` alone.
    trace : bool, default False
        Show a progress bar at once.
    corrected : bool, default False
        Give the right value where dtwclust has a flaw.
    n_jobs : int, optional
        As in `diss`.
    **options
        Passed to each of the preprocessing, the distance and the centroid that has them.

    Returns
    -------
    TSClusters, or a list of them for several `k`, repetitions, linkages or cutoffs.

    Examples
    --------
    >>> series = [[0, 5, 0, 0], [0, 0, 6, 0], [0, 0, 5, 0, 0], [0, -4, 0], [0, 0, -5, 0]]
    >>> tsclust(series, k=2, centroid="dba", seed=1).cluster
    array([1, 1, 1, 2, 2])
    """
    kind = Choice(*_CONTROLS)("type", type)
    corrected, panel = Flag()("corrected", corrected), read_set(series, 3)
    check = Integer(2, len(panel) - 1)
    counts = [check(f"With {len(panel)} series, k", each) for each in several("k", k)]
    control, centroid = _control(kind, control), _centroid(kind, centroid)
    if preproc is None and centroid == "shape":
        preproc = zscore
    if preproc is not None and not callable(preproc):
        raise TypeError(f"preproc must be a function such as zscore, not {preproc!r}.")
    args = _joined(args, underscored(options))
    if kind == "tadpole":
        distance, args = _for_tadpole(control, centroid, args, corrected)
    make = centroid if callable(centroid) else RULES[centroid]
    _warn_of_unused(args, preproc, distance, make)
    engine = Engine(n_jobs, Flag()("trace", trace) or None)

    with _own_stream(as_seed(seed)):
        panel = preprocessed(panel, preproc, args.preproc)
        space = space_of(distance, args.dist, panel, engine, corrected)
        rule = None if callable(centroid) else make(**accepted(make, args.cent))
        if rule is not None:
            rule.require_suitable(panel)
        setting = Setting(kind, distance, centroid, preproc, control, args, space, rule)
        results = list(_results(setting, counts))
    return results[0] if len(results) == 1 else results


def _control(kind: str, control: Any) -> Any:
    expected, default = _CONTROLS[kind]
    if control is None and default is not None:
        return default()
    if not isinstance(control, expected):
        raise TypeError(f'type="{kind}" needs control={kind}_control(...), not {control!r}.')
    return control


def _centroid(kind: str, centroid: Any) -> Any:
    if kind in ("partitional", "fuzzy"):
        if callable(centroid):
            raise TypeError(
                f'type="{kind}" takes the name of a centroid. kcentroids takes a function.'
            )
        names, default = (_FUZZY, "fcm") if kind == "fuzzy" else (_CRISP, "pam")
        return names("centroid", centroid or default)
    if not (callable(centroid) or centroid in (None, "pam")):
        warn(f'type="{kind}" takes a function as centroid, and ignores {centroid!r}, here as in R.')
    return centroid if callable(centroid) else "pam"


def _joined(args: Arguments | None, options: dict[str, Any]) -> Arguments:
    if not isinstance(args := args or tsclust_args(), Arguments):
        raise TypeError(f"args must come from tsclust_args(), not be {args!r}.")
    return Arguments(options | args.preproc, options | args.dist, options | args.cent)


def _warn_of_unused(args: Arguments, preproc: Any, distance: Any, centroid: Any) -> None:
    used = options_taken(distance, args.dist) | accepted(centroid, args.cent)
    used |= {} if preproc is None else accepted(preproc, args.preproc)
    given = args.preproc | args.dist | args.cent
    warn_ignored(
        [name for name in given if name not in used], "With this distance and centroid, tsclust"
    )


def _for_tadpole(
    control: Any, centroid: Any, args: Arguments, corrected: bool
) -> tuple[str, Arguments]:
    fixed = {"window_size": control.window_size, "norm": "L2"}
    if corrected:
        return "dtw_basic", replace(args, dist=args.dist | fixed | {"step_pattern": "symmetric1"})
    if callable(centroid):
        return "dtw_basic", replace(args, dist=args.dist | fixed)
    warn_of_flaw(
        "After TADPole, cldist, predict and cvi use lower bounds of another DTW than the one that "
        "clustered.",
        "dtwclust",
    )
    return "dtw_lb", replace(args, dist=args.dist | fixed)


@contextmanager
def _own_stream(seed: int | None) -> Iterator[None]:
    """Let all that draws, a user's function too, draw from L'Ecuyer's generator as it does in R."""
    source = stream()
    with source.lock:
        if seed is not None:
            with source.borrowed(seed, ECUYER):
                yield
            return
        was_twister = source.ecuyer is None
        source.switch(ECUYER)
        try:
            yield
        finally:
            if was_twister:
                source.switch(TWISTER)


def _results(setting: Setting, counts: list[int]) -> Iterator[TSClusters]:
    control, source = setting.control, stream()
    assert source.ecuyer is not None
    start = source.ecuyer.copy()
    if setting.type == "tadpole":
        yield from _runs.tadpole(setting, counts)
    elif setting.type == "hierarchical":
        setting = _tabulated(setting)
        lower = _lower_triangle(setting.space)
        trees = [
            as_tree(method(lower)) if callable(method) else hclust(lower, method)
            for method in control.method
        ]
        yield from (_runs.hierarchical(setting, tree, k) for k in counts for tree in trees)
    else:
        rule, crisp = setting.rule, setting.type == "partitional"
        assert rule is not None
        wanted = not crisp or control.pam_precompute or control.distmat is not None
        if isinstance(rule, Medoid) and wanted:
            setting = _tabulated(setting)
        for number, k in enumerate(np.repeat(counts, control.nrep if crisp else 1).tolist()):
            if number:
                start = start.next_stream()
                source.ecuyer = start.copy()
            yield (_runs.partitional if crisp else _runs.fuzzy)(setting, rule, k)


def _tabulated(setting: Setting) -> Setting:
    space, given = setting.space, setting.control.distmat
    if given is not None:
        values = np.asarray(as_values(given, "distmat"))
        space.matrix = squareform(values, checks=False) if values.ndim == 1 else values
        if space.matrix.shape != (len(space),) * 2 or not np.isfinite(values).all():
            raise ValueError(
                f"distmat must hold a number for each pair of the {len(space)} series."
            )
        return replace(setting, distmat=given)
    square = space.tabulate()
    if setting.type == "hierarchical":
        np.fill_diagonal(square, 0)  # R's table has no place for sdtw of a series with itself
    if setting.type == "fuzzy" or isinstance(space.measure, LowerBound) or not space.symmetric:
        return replace(setting, distmat=square)
    return replace(setting, distmat=_lower_triangle(space))


def _lower_triangle(space: RSpace) -> Dist:
    values = squareform(space.tabulate().T, checks=False)
    return Dist(values, space.panel.names, method=space.measure.name)
