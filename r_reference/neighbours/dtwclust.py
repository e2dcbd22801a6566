"""Calls of R's dtwclust package."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from numpy.random import RandomState

from r_reference.neighbours._inputs import rows, smooth, tied
from r_reference.neighbours._language import Case, Expression, Package

PACKAGES = ["dtwclust"]
R = Package("dtwclust")

_KIND = "L'Ecuyer-CMRG"
_CRISP = ("cluster", "cldist", "clusinfo")
_LOCKSTEP = ("L2", "Manhattan", "lbk", "lbi", "dtw_lb")
_ELASTIC = ("dtw_basic", "dtw", "dtw2", "sbd", "gak", "sdtw")


def cases(random: RandomState) -> Iterator[Case]:
    """Try every function, and every distance with every type of clustering.

    Other seeds now and then meet what rounding breaks in R: a member whose z-scores add up to
    exactly 0, or an SBD just below 0 under a fractional power. So do fuzzy medoids that coincide.
    """
    for part in (
        _pairs,
        _centroids,
        _partitional,
        _seeding,
        _hierarchical,
        _fuzzy,
        _tadpole,
        _rare,
    ):
        yield from part(random)


def _pick(random: RandomState, choices: Sequence[Any]) -> Any:
    return choices[random.randint(len(choices))]


def _some(random: RandomState, **choices: Sequence[Any]) -> dict[str, Any]:
    """Give each option one of its values, or leave it out."""
    return {name: _pick(random, each) for name, each in choices.items() if random.randint(2)}


def _series(random: RandomState, form: str, count: int = 9) -> Any:
    if form == "equal":
        return rows(random, count, 8)
    lengths = random.randint(7, 11, count) if "ragged" in form else [8] * count
    return [rows(random, 2, n).T if "multi" in form else smooth(random, n) for n in lengths]


def _seeded(random: RandomState, call: Expression, *fields: str, tolerance: float = 1e-9) -> Case:
    seed = random.randint(10**6)
    return Case(call, fields or ("",), seed=seed, kind=_KIND, tolerance=tolerance)


def _distance(random: RandomState, name: str, form: str) -> dict[str, Any]:
    windows, patterns = (2, 3), (R.symmetric1, R.symmetric2)
    options: dict[str, Any] = {}
    if name.startswith("dtw"):
        options = _some(random, window_size=windows, step_pattern=patterns)
    if name in ("dtw_basic", "lbk", "lbi", "dtw_lb"):
        options |= _some(random, norm=("L1", "L2"))
    if "lb" in name:
        options["window_size"] = _pick(random, windows)
    if name in ("lbk", "lbi"):
        options |= _some(random, force_symmetry=(True,))
    if name == "sbd":
        options = _some(random, znorm=(True,))
    if name == "gak":
        options = _some(random, sigma=(2, 5), window_size=(5, 6))
    if name == "sdtw":
        options = _some(random, gamma=(0.1, 1))
    return {"distance": name, "args": R.tsclust_args(dist=options)}


def _suitable(random: RandomState, name: str, equal: bool = False) -> str:
    if name in _LOCKSTEP:
        return "equal"
    forms = ["equal", "ragged", "multi", "multi ragged"][: 2 if name == "sbd" else 4]
    return str(_pick(random, forms[:: 1 + equal]))


def _pairs(random: RandomState) -> Iterator[Case]:
    for form in ("equal", "ragged", "multi ragged", "ties", "ties"):
        x, y = (tied(random, 6), tied(random, 10)) if form == "ties" else _series(random, form, 2)
        for x, y in ((x, y), (y, x)):  # noqa: B020
            options = _some(random, window_size=(1, 2), norm=("L2",), sqrt_dist=(False,))
            options |= _pick(random, [{}, {"normalize": True}, {"step_pattern": R.symmetric1}])
            yield Case(R.dtw_basic(x, y, **options))
            yield Case(
                R.dtw_basic(x, y, backtrack=True, **options), ("distance", "index1", "index2")
            )
        window = _pick(random, [{}, {"window_type": "slantedband", "window_size": 2}])
        yield Case(R.dtw2(x, y, **window), ("distance", "normalizedDistance", "index1", "index2"))
        yield Case(R.sdtw(x, y, **_some(random, gamma=(0.1, 2))))
        options = _some(random, sigma=(1, 4), window_size=(0, 2, 6), normalize=(False,))
        yield _seeded(random, R.GAK(x, y, **options))
        yield Case(R.zscore([x, y], **_some(random, center=(False,), scale=(False,))))
        yield Case(R.reinterpolate([x, y], random.randint(2, 15)))
        if form in ("equal", "ragged"):
            yield Case(R.NCCc(x, y))
            yield Case(R.SBD(x, y, **_some(random, znorm=(True,))), ("dist", "yshift"))
    table = rows(random, 3, 5)
    yield Case(R.zscore(table[0], center=1, **_some(random, scale=(2,))))
    for given, multivariate in ((table, True), (table, False), (pd.DataFrame(table), False)):
        yield Case(R.zscore(given, multivariate=multivariate))
        yield Case(R.reinterpolate(given, 4, multivariate))
    for norm, both in product(("L1", "L2"), (False, True)):
        (x, y), size = rows(random, 2, 9), random.randint(1, 4)
        envelope = ("d", "lower_env", "upper_env")
        yield Case(R.lb_keogh(x, y, size, norm, force_symmetry=both), envelope)
        yield Case(R.lb_improved(x, y, size, norm, force_symmetry=both))
        yield Case(R.lb_keogh(x, norm=norm, lower_env=y - 0.5, upper_env=y + 1), ("d",))
        xs, ys = rows(random, 4, 9), rows(random, 4, 9)
        yield Case(R.dtw_lb(xs, ys[:3], size, norm, nn_margin=1 + both))
        yield Case(
            R.dtw_lb(xs, ys, size, norm, pairwise=True) if both else R.dtw_lb(xs, None, size)
        )
    yield Case(R.compute_envelope(x, 2), ("lower", "upper"))
    yield Case(R.lb_keogh(x, y[1:], 2), ("d",))


def _centroids(random: RandomState) -> Iterator[Case]:
    for form, given in product(("equal", "ragged", "multi", "multi ragged"), (False, True)):
        series = _series(random, form, 5)
        start = [_series(random, form, 1)[0]] * given
        options = _some(
            random,
            window_size=(2, 3),
            step_pattern=(R.symmetric1,),
            max_iter=(1, 3),
            delta=(0.2,),
            mv_ver=("by-series",),
        )
        # With L1, rounding decides among paths that tie.
        yield _seeded(random, R.DBA(series, *start, norm="L2", **options))
        call = R.shape_extraction(series, *start, **_some(random, znorm=(True,)))
        yield _seeded(random, call, tolerance=1e-7)
    yield Case(R.DBA(tied(random, 5, 8), tied(random, 7), max_iter=1))
    call = R.sdtw_cent(rows(random, 3, 8), gamma=3, weights=(1, 2, 0.5))
    yield _seeded(random, call, tolerance=0.02)


def _scored(random: RandomState, call: Expression, form: str, *fields: str) -> Iterator[Case]:
    """Ask for the fields of a clustering, its indices, and its predictions."""
    truth = tuple(random.permutation(9) % 3 + 1)
    yield _seeded(random, call, *fields, tolerance=1e-7)
    yield _seeded(random, R.predict(call, _series(random, form, 4)), tolerance=1e-7)
    yield _seeded(random, R.cvi(call, truth), tolerance=1e-7)


def _partitional(random: RandomState) -> Iterator[Case]:
    for name, centroid in product(_LOCKSTEP + _ELASTIC, ("pam", "mean", "other")):
        if centroid == "other":
            centroid = _pick(random, ["median", "shape", "dba"])
        form = _suitable(random, name, centroid in ("mean", "median"))
        control = _some(random, iter_max=(1, 2, 30), pam_precompute=(False,))
        misread = (name, centroid) == ("sdtw", "pam")  # R misreads its own table there
        call = R.tsclust(
            _series(random, form),
            k=random.randint(2, 5),
            centroid=centroid,
            control=R.partitional_control(**({} if misread else control)),
            **_distance(random, name, form),
            **({"norm": "L2"} if centroid == "dba" else {}),
        )
        last = "series_id" if centroid == "pam" else "centroids"
        scored = list(_scored(random, call, form, *_CRISP, "iter", "converged", last))
        yield from scored[: 3 - misread]


def _seeding(random: RandomState) -> Iterator[Case]:
    series = rows(random, 9, 6)
    for centroid in ("pam", "mean", "median"):
        twins = series[random.permutation(12) % 6]
        call = R.tsclust(twins, k=5, distance="L2", centroid=centroid, seed=random.randint(99))
        yield Case(call, ("cluster", "iter", "centroids"))
    several = R.tsclust(series, k=(2, 4), distance="L2", control=R.partitional_control(nrep=2))
    fields = [f"{run}/series_id" for run in range(4)]
    yield _seeded(random, several, *fields)
    yield Case(several, fields, seed=random.randint(99))
    several = R.tsclust(series, "fuzzy", (2, 3), distance="L2", seed=random.randint(99))
    yield Case(several, ("0/fcluster", "1/fcluster"))
    for kind in (_KIND, "Mersenne-Twister"):  # the second call goes on from the first
        first = R.predict(R.tsclust(series, k=3, distance="L2"))
        second = R.predict(R.tsclust(series, k=4, distance="L2"))
        yield Case(R.cvi(first, second), seed=random.randint(99), kind=kind)
    yield Case(R.tsclust(series, k=9), ("cluster",))


def _hierarchical(random: RandomState) -> Iterator[Case]:
    for name in _LOCKSTEP + _ELASTIC:
        form = _suitable(random, name)
        method = _pick(random, ["average", "single", "complete", "ward.D2", "mcquitty"])
        own = _some(random, centroid=(R.shape_extraction,), preproc=(R.zscore,))
        if "centroid" in own:
            own.pop("preproc", None)  # R cannot extract a shape from series that add up to 0
        call = R.tsclust(
            _series(random, form),
            "h",
            random.randint(2, 5),
            control=R.hierarchical_control(method),
            **_distance(random, name, form),
            **own,
        )
        yield from _scored(random, call, form, *_CRISP, "merge", "height", "order", "centroids")
    several = R.tsclust(rows(random, 7, 6), "h", (2, 3), control=R.hierarchical_control("all"))
    yield Case(several, ["0/distmat", *(f"{run}/cluster" for run in range(16))])


def _fuzzy(random: RandomState) -> Iterator[Case]:
    for name, centroid in product(_LOCKSTEP + _ELASTIC, ("fcm", "fcmdd")):
        if (name, centroid) == ("sdtw", "fcmdd"):
            continue  # R misreads its own table
        form = _suitable(random, name, centroid == "fcm")
        control = {"iter_max": 8} | _some(random, fuzziness=(1.3, 1.6), delta=(0.1,))
        call = R.tsclust(
            _series(random, form),
            "fuzzy",
            random.randint(2, 4),
            centroid=centroid,
            control=R.fuzzy_control(**control),
            **_distance(random, name, form),
        )
        scored = list(_scored(random, call, form, "cluster", "fcluster", "iter", "converged"))
        yield from scored[: 3 - ((form, centroid) == ("multi", "fcm"))]  # R's cvi fails there
    shares, truth = random.dirichlet([1, 1, 1], 9).round(3), tuple(random.permutation(9) % 2 + 1)
    shares[:, 0] = 1 - shares[:, 1:].sum(axis=1)
    yield Case(R.cvi(shares, truth))
    yield Case(R.cvi(shares, truth, ("NMIM", "VI"), log_base=2))
    yield Case(R.cvi(tuple(shares.argmax(axis=1)), truth, ("VI", "J"), log_base=3))


def _tadpole(random: RandomState) -> Iterator[Case]:
    for bound, scale in product(("lbk", "lbi"), (1, 1, 40)):
        series, dc = scale * rows(random, 9, 8), scale * round(random.uniform(2.5, 4), 2)
        size, k = random.randint(1, 4), random.randint(2, 5)
        call = R.TADPole(series, k, dc, size, lb=bound)
        yield Case(call, ("cl", "centroids"), positions=("centroids",))
        own = _some(random, centroid=(R.shape_extraction,))
        call = R.tsclust(series, "tadpole", k, control=R.tadpole_control(dc, size, bound), **own)
        yield from _scored(random, call, "equal", *_CRISP, "centroids")
    several = R.TADPole(rows(random, 12, 8), (2, 3), (3, 4), 2)
    yield Case(several, [f"{run}/cl" for run in range(4)])
    yield Case(R.TADPole(np.eye(4), 2, 0.01, 1), ("cl",))


def _rare(random: RandomState) -> Iterator[Case]:
    for form, options in [
        ("multi", {"distance": "dtw", "dist_method": "Euclidean"}),
        ("equal", {"distance": "dtw", "window_type": "itakura"}),
        ("equal", {"distance": "dtw2", "window_type": "sakoechiba", "window_size": 2}),
        ("ragged", {"distance": "dtw", "window_type": "sakoechiba", "window_size": 4}),
        ("ragged", {"distance": "DTW_BASIC", "normalize": True, "window_size": 2}),
        ("equal", {"distance": "lbi", "window_size": 2, "force_symmetry": True}),
        ("ragged", {"distance": "maximum", "preproc": R.reinterpolate, "new_length": 6}),
    ]:
        yield _seeded(random, R.tsclust(_series(random, form), **options), *_CRISP, "distmat")
    call = R.tsclust(_series(random, "ragged"), "h", (2, 3), centroid=R.DBA, norm="L2")
    yield _seeded(random, call, "0/cldist", "1/cldist")
    call = R.tsclust(rows(random, 6, 8), distance="sdtw", centroid="sdtw_cent", gamma=1)
    yield _seeded(random, call, "cluster", "centroids", tolerance=0.02)
