"""The distances that `tsclust` knows by name, as tables between series and centroids."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from pytsclust.compat.dtwclust._measures import (
    Kernel,
    LowerBound,
    RawSoftDTW,
    SquaredManhattan,
    Warped,
    drawn_sigma,
    half_width,
    power_of,
)
from pytsclust.core._checks import Choice, Flag, Number, nearest_first
from pytsclust.core._panel import Panel
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.core._warnings import warn_of_flaw
from pytsclust.engine._measure import Measure
from pytsclust.engine._method import resolve_method
from pytsclust.engine._registry import find_measure
from pytsclust.engine._space import Centre, Space, centres_panel
from pytsclust.engine._sweep import Engine
from pytsclust.measures.elastic._dtwarp import TimeWarping
from pytsclust.measures.elastic._windows import WINDOW_TYPES
from pytsclust.measures.lockstep._eucl import Euclidean
from pytsclust.measures.lockstep._minkowski import Minkowski
from pytsclust.measures.sliding._sbd import ShapeBased
from pytsclust.rstats._random import stream


class RSpace(Space):
    """Takes a band as symmetric, as R does, just when the series have one length."""

    @property
    def symmetric(self) -> bool:
        warping = getattr(self.measure, "warping", None)
        if warping is None or warping.window_size is None:
            return super().symmetric
        return self.panel.equal_lengths and replace(warping, window_type="sakoechiba").symmetric

    def cross(self, xs: Panel, ys: Panel) -> FloatArray:
        """Return the table between any two sets."""
        space = Space(self.measure, xs.followed_by(ys), self.engine)
        return space.between(np.arange(len(xs)), len(xs) + np.arange(len(ys)))

    def like(self, panel: Panel) -> "RSpace":
        return type(self)(self.measure, panel, self.engine)


class _ByTables(RSpace):
    """A distance whose values depend on the table in which they are computed."""

    def to(self, centres: Sequence[Centre]) -> FloatArray:
        if self.matrix is None:
            return self.cross(self.panel, centres_panel(centres))
        return super().to(centres)

    def nearest(self, centres: Sequence[Centre]) -> tuple[IntArray, FloatArray]:
        table = self.to(centres)
        return table.argmin(axis=1), table.min(axis=1)


class _DrawnKernel(_ByTables):
    def cross(self, xs: Panel, ys: Panel) -> FloatArray:
        return self._drawn(xs, ys).cross(xs, ys)

    def between(self, rows: IntArray, columns: IntArray) -> FloatArray:
        if self.matrix is None:
            return self.cross(self.panel.take(rows), self.panel.take(columns))
        return super().between(rows, columns)

    def tabulate(self) -> FloatArray:
        if self.matrix is None:
            self.matrix = self._drawn(self.panel, self.panel).tabulate()
        return self.matrix

    def _drawn(self, xs: Panel, ys: Panel) -> RSpace:
        changes: dict[str, Any] = {"sigma": drawn_sigma(xs, ys, stream())}
        return RSpace(replace(self.measure, **changes), xs, self.engine)


@dataclass(frozen=True)
class _WithBound(Warped):
    bound: Any = None


class BoundedSpace(_ByTables):
    measure: _WithBound

    @property
    def symmetric(self) -> bool:
        return False

    def cross(self, xs: Panel, ys: Panel) -> FloatArray:
        return bounded_table(self.measure.bound, self.measure, xs, ys, self.engine, 1)

    def tabulate(self) -> FloatArray:
        if self.matrix is None:
            self.matrix = Space(self.measure.bound, self.panel, self.engine).tabulate()
        return self.matrix


class _Symmetrised(_ByTables):
    """R's ``force.symmetry``, which acts on any table that happens to be square, and no other."""

    measure: LowerBound

    def cross(self, xs: Panel, ys: Panel) -> FloatArray:
        warn_of_flaw(
            "Between series and centroids, force_symmetry is ignored, or mixes up pairs if they "
            "are equally many.",
            "dtwclust",
        )
        table = RSpace(replace(self.measure, both_ways=False), xs, self.engine).cross(xs, ys)
        return np.maximum(table, table.T) if len(xs) == len(ys) else table


def bounded_table(
    bound: LowerBound, exact: Warped, xs: Panel, ys: Panel, engine: Engine, margin: int | None
) -> FloatArray:
    """Return the bounds, made exact until the least of each row (margin 1) or column (2) is."""
    table = RSpace(bound, xs, engine).cross(xs, ys)
    if margin is None:
        return table
    space = Space(exact, xs.followed_by(ys), engine)
    lines = table if margin == 1 else table.T
    known = np.zeros(lines.shape, bool)
    while True:
        least = lines.argmin(axis=1)
        waiting = np.flatnonzero(~known[np.arange(len(lines)), least])
        if len(waiting) == 0:
            return table
        cells = waiting, least[waiting]
        rows, columns = cells if margin == 1 else cells[::-1]
        lines[cells], known[cells] = space.pairs(rows, columns + len(xs)), True


def warping_of(
    cost: str,
    step_pattern: str = "symmetric2",
    window_type: str = "none",
    window_size: float | None = None,
    open_end: bool = False,
    open_begin: bool = False,
    corrected: bool = False,
) -> TimeWarping:
    window_type = Choice(*WINDOW_TYPES)("window_type", window_type)
    if window_size is None and window_type != "none" and not corrected:
        warn_of_flaw("Without a window_size, tsclust ignores window_type.", "dtwclust")
        window_type = "none"
    elif window_type == "itakura":
        window_size = None
    elif window_type == "none" and window_size is not None:
        window_type = "slantedband"
    ends = {"open_end": open_end, "open_begin": open_begin}
    return TimeWarping(cost, step_pattern, window_type, window_size=window_size, **ends)


def _dtw(dist_method: str = "Manhattan", **options: Any) -> Measure[Any]:
    return Warped(warping_of(dist_method, **options))


def _dtw2(n_variables: int, corrected: bool = False, **options: Any) -> Measure[Any]:
    warping = warping_of("sqEuclidean", **options, corrected=corrected)
    if n_variables == 1 or corrected:
        return Warped(warping, 0.5)
    warn_of_flaw(
        "For multivariate series, tsclust's dtw2 squares the Manhattan distance between points, "
        "and not the Euclidean.",
        "dtwclust",
    )
    return SquaredManhattan(warping)


def _dtw_lb(
    window_size: int | None = None, norm: str = "L1", step_pattern: str = "symmetric2"
) -> Measure[Any]:
    bound = LowerBound(half_width(window_size, "dtw_lb"), power_of(norm), tight=True)
    exact = Warped.basic(window_size, norm, step_pattern)
    return _WithBound(exact.warping, exact.power, bound=bound)


def _lbk(
    window_size: int | None = None, norm: str = "L1", force_symmetry: bool = False
) -> LowerBound:
    radius = half_width(window_size, "A lower bound")
    return LowerBound(radius, power_of(norm), False, Flag()("force_symmetry", force_symmetry))


def _lbi(**options: Any) -> LowerBound:
    return replace(_lbk(**options), tight=True)


def _parameters(function: Callable[..., Any]) -> list[str]:
    parameters = inspect.signature(function).parameters.values()
    return [each.name for each in parameters if each.kind != each.VAR_KEYWORD]


_WARPING_OPTIONS = _parameters(warping_of)[1:]
# For each name: what builds the measure, and the options that it takes.
_KNOWN: dict[str, tuple[Callable[..., Measure[Any]], list[str]]] = {
    "dtw_basic": (Warped.basic, _parameters(Warped.basic)),
    "dtw": (_dtw, [*_WARPING_OPTIONS, "dist_method"]),
    "dtw2": (_dtw2, [*_WARPING_OPTIONS, "n_variables"]),
    "dtw_lb": (_dtw_lb, _parameters(_dtw_lb)),
    "lbk": (_lbk, _parameters(_lbk)),
    "lbi": (_lbi, _parameters(_lbk)),
    "sbd": (lambda znorm=False: ShapeBased(znorm), ["znorm"]),
    "gak": (
        lambda sigma=None, window_size=None: Kernel(sigma=sigma, window_size=window_size or None),
        ["sigma", "window_size"],
    ),
    "sdtw": (lambda gamma=0.01: RawSoftDTW(Number(0, exclusive=True)("gamma", gamma)), ["gamma"]),
    "euclidean": (Euclidean, []),
    "manhattan": (lambda: Minkowski(1), []),
    "maximum": (lambda: Minkowski(np.inf), []),
    "minkowski": (lambda p=2: Minkowski(p), ["p"]),
}
_ALIASES = {
    "l2": "euclidean",
    "l1": "manhattan",
    "supremum": "maximum",
    "lb_keogh": "lbk",
    "lb_improved": "lbi",
    "soft-dtw": "sdtw",
}


def options_taken(distance: Any, options: Mapping[str, Any]) -> dict[str, Any]:
    """Return those of the options that the distance has."""
    if callable(distance):
        return accepted(distance, options)
    if not isinstance(distance, str):
        raise TypeError(f"distance must be a name or a function of two series, not {distance!r}.")
    if (name := _ALIASES.get(distance.lower(), distance.lower())) in _KNOWN:
        names = _KNOWN[name][1]
    else:
        try:
            names = [option.name for option in find_measure(distance).options()]
        except ValueError:
            raise ValueError(
                f"distance={distance!r} is unknown. Use a METHOD of diss, a function of two "
                f"series, or one of: {nearest_first(distance, _KNOWN)}."
            ) from None
    return {name: value for name, value in options.items() if name in names}


def accepted(function: Callable[..., Any], options: Mapping[str, Any]) -> dict[str, Any]:
    """Return the options that the function names, or all if it takes any."""
    parameters = inspect.signature(function).parameters
    takes_any = any(each.kind == each.VAR_KEYWORD for each in parameters.values())
    return {name: value for name, value in options.items() if takes_any or name in parameters}


def space_of(
    distance: Any, options: Mapping[str, Any], panel: Panel, engine: Engine, corrected: bool
) -> RSpace:
    name = _ALIASES.get(distance.lower(), distance.lower()) if isinstance(distance, str) else None
    if name not in _KNOWN:
        return RSpace(resolve_method(distance, (), options_taken(distance, options)), panel, engine)
    facts = {"n_variables": panel.n_variables, "corrected": corrected}
    measure = _KNOWN[name][0](**options_taken(distance, {**facts, **options}))
    if name == "gak" and options.get("sigma") is None:
        return _DrawnKernel(measure, panel, engine)
    if isinstance(measure, LowerBound) and measure.both_ways and not corrected:
        return _Symmetrised(measure, panel, engine)
    return (BoundedSpace if name == "dtw_lb" else RSpace)(measure, panel, engine)
