"""Calls of R's dtw package."""

from collections.abc import Iterator
from itertools import product
from typing import Any

from numpy.random import RandomState

from pytsclust.compat import dtw as twin
from r_reference.neighbours._inputs import rows, smooth, tied
from r_reference.neighbours._language import Case, Expression, Package

PACKAGES = ["dtw"]
R = Package("dtw")

_NAMED = [name for name in twin.__all__ if getattr(twin, name) == name]
_FIELDS = ("distance", "normalizedDistance", "jmin", "index1", "index2", "index1s", "index2s")


def _window(random: RandomState) -> dict[str, Any]:
    kind = ["sakoechiba", "slanted", R.slantedBandWindow, "itakura"][random.randint(4)]
    return {"window_type": kind} | ({} if kind == "itakura" else {"window_size": random.randint(5)})


def _open_fields(pattern: Expression) -> tuple[str, ...]:
    """Leave out a rigid path, from which R drops the first cell if it starts in the corner."""
    return _FIELDS[:3] if pattern.name == "rigid" else _FIELDS


def cases(random: RandomState) -> Iterator[Case]:
    """Try every step pattern on ties, in a window, and with open ends."""
    patterns = [getattr(R, name) for name in _NAMED] + [R.mvmStepPattern(), R.mvmStepPattern(3)]
    patterns += [
        R.rabinerJuangStepPattern(*each) for each in product(range(1, 8), "abcd", (False, True))
    ]
    for pattern in patterns:
        n = random.randint(5, 12)
        m = n + random.randint(-2, 4)
        yield Case(R.dtw(tied(random, n), tied(random, m), step_pattern=pattern), _FIELDS)
        x, y = smooth(random, n), smooth(random, m)
        yield Case(R.dtw(x, y, step=pattern, **_window(random)), _FIELDS)
        ends = {"open_end": bool(random.randint(4)), "open_begin": not random.randint(3)}
        window = {} if random.randint(3) else _window(random)
        call = R.dtw(tied(random, n - 2), y.round(), step=pattern, **ends, **window)
        yield Case(call, _open_fields(pattern))

    for pattern, end, _ in product([R.asymmetric, R.asymmetricP05, R.rigid], (True, False), "ab"):
        x, y = tied(random, 4), tied(random, 9)
        for window in ({}, _window(random)):
            call = R.dtw(x, y, step=pattern, open_begin=True, open_end=end, **window)
            yield Case(call, _open_fields(pattern))
    for method in ("Euclidean", "Manhattan", "maximum", "L1", "L2", "supremum"):
        yield Case(R.dtw(rows(random, 9, 3), rows(random, 7, 3), method), _FIELDS)
    for pattern in (R.symmetric2, R.symmetricP1, R.asymmetric):
        costs = tied(random, 6, 7)
        call = R.dtw(costs, step=pattern, keep=True, window_type="sakoe", window_size=2)
        yield Case(call, (*_FIELDS, "N", "M", "costMatrix", "localCostMatrix"))
        alignment = R.dtw(smooth(random, 9), smooth(random, 12), step=pattern)
        yield Case(R.warp(alignment), positions=[""])
        yield Case(R.warp(alignment, index_reference=True), positions=[""])
        yield Case(R.warpArea(alignment))
        yield Case(R.dtwDist(rows(random, 3, 8), step=pattern))
    yield Case(R.dtwDist(rows(random, 3, 8), rows(random, 2, 6)))
    yield Case(R.dtw(smooth(random, 9), smooth(random, 9), window_size=1), _FIELDS)
    yield Case(R.dtw(smooth(random, 9), smooth(random, 1), distance_only=True), _FIELDS[:3])
    yield Case(R.dtw(smooth(random, 150), smooth(random, 140), **_window(random)), _FIELDS[:5])
