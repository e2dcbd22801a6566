"""The step patterns of dynamic time warping, under the names that R's dtw package gives them.

Nearly all are one of Rabiner and Juang's sets of local paths (*Fundamentals of Speech
Recognition*, 1993, section 4.7) with one of their four slope weightings.
"""

import re
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from pytsclust.core._checks import Choice
from pytsclust.core._typing import FloatArray, IntArray

Path = tuple[tuple[int, int], ...]
"""Moves from an earlier cell to this one, each as (along x, along y)."""

_X, _Y, _BOTH = (1, 0), (0, 1), (1, 1)
_LOCAL_PATHS: dict[int, list[Path]] = {
    1: [(_X,), (_BOTH,), (_Y,)],
    2: [(_BOTH, _X), (_BOTH,), (_BOTH, _Y)],
    3: [((2, 1),), (_BOTH,), ((1, 2),)],
    4: [(_BOTH, _X), ((1, 2), _X), (_BOTH,), ((1, 2),)],
    5: [(_BOTH, _X, _X), (_BOTH, _X), (_BOTH,), (_BOTH, _Y), (_BOTH, _Y, _Y)],
    6: [(_BOTH, _BOTH, _X), (_BOTH,), (_BOTH, _BOTH, _Y)],
    7: [((1, jump), *[_X] * stays) for stays in (2, 1, 0) for jump in (1, 2, 3)],
}
_WEIGHTINGS: dict[str, Callable[[int, int], int]] = {
    "a": min,
    "b": max,
    "c": lambda along_x, along_y: along_x,
    "d": lambda along_x, along_y: along_x + along_y,
}
_NORMALISERS = {"c": "N", "d": "N+M"}

# Each is a set of local paths, a weighting, and "s" if the weights are smoothed along a path.
_CLASSICS = {
    "symmetric1": "1b",
    "symmetric2": "1d",
    **{f"symmetricP{p}": f"{n}d" for p, n in {"0": 1, "05": 5, "1": 2, "2": 6}.items()},
    **{f"asymmetricP{p}": f"{n}cs" for p, n in {"0": 1, "05": 5, "1": 2, "2": 6}.items()},
    **{f"typeI{code}": f"2{code}" for code in ("a", "b", "c", "d", "as", "bs", "cs", "ds")},
    **{f"typeII{code}": f"3{code}" for code in "abcd"},
    "typeIIIc": "4c",
    "typeIVc": "7c",
}
# Of moves that tie, the first wins. These patterns list their local paths in another order than
# above, as printing them in R shows.
_ORDERS = {
    **dict.fromkeys(["symmetric1", "symmetric2", "symmetricP0"], (1, 2, 0)),
    **dict.fromkeys([f"typeII{code}" for code in "abcd"], (1, 2, 0)),
    **dict.fromkeys(["symmetricP05", "asymmetricP05"], (4, 3, 2, 1, 0)),
    **dict.fromkeys(["symmetricP1", "symmetricP2"], (2, 1, 0)),
    **dict.fromkeys(["asymmetricP0", "asymmetricP1", "asymmetricP2"], (2, 1, 0)),
    "typeIIIc": (3, 2, 0, 1),
    "typeIVc": (6, 7, 8, 3, 4, 5, 0, 1, 2),
}
_NAMES = Choice(*_CLASSICS, "asymmetric", "mori2006", "rigid")
_FAMILIES = re.compile(r"rabinerJuang[1-7][a-d]s?|mvm[1-9]\d{0,3}")


class Moves(NamedTuple):
    """Local paths in the form that the kernels read.

    A row of `origins` is a path's start, as (rows back, columns back), and the range of its
    `cells` and `weights`: the local costs that it adds, again as (rows back, columns back).
    """

    origins: IntArray
    cells: IntArray
    weights: FloatArray


class StepPattern(NamedTuple):
    """A pattern. The first three fields are the `Moves` that leave their row."""

    origins: IntArray
    cells: IntArray
    weights: FloatArray
    #: All the moves, in the order that settles ties.
    moves: Moves
    #: The weight of a step along y alone, the one move that stays in its row; infinite if barred.
    sideways: float
    #: What a path's weights add up to: "N", "M" or "N+M" for lengths N of x and M of y, or None.
    normaliser: str | None
    symmetric: bool
    #: With an open start, R lets only "rigid" begin in the first cell without a move into it.
    starts_in_corner: bool = False


def check_step_pattern(name: str, value: Any) -> str:
    if isinstance(value, str) and _FAMILIES.fullmatch(value):
        return value
    return _NAMES(name, value)


@cache
def step_pattern(name: str) -> StepPattern:
    if name == "mori2006":
        return _encoded(_LOCAL_PATHS[2], [(2, 1), (3,), (3, 3)], "M")
    if name == "rigid":
        return _encoded([(_BOTH,)], [(1,)], "N")._replace(starts_in_corner=True)
    if name == "asymmetric" or name.startswith("mvm"):
        jumps = range(3) if name == "asymmetric" else range(1, int(name[3:]) + 1)
        return _encoded([((1, jump),) for jump in jumps], [(1,)] * len(jumps), "N")
    code = _CLASSICS.get(name) or name.removeprefix("rabinerJuang")
    paths = _LOCAL_PATHS[int(code[0])]
    paths = [paths[place] for place in _ORDERS.get(name, range(len(paths)))]
    weights = [[float(_WEIGHTINGS[code[1]](*move)) for move in path] for path in paths]
    if code.endswith("s"):
        weights = [[sum(each) / len(each)] * len(each) for each in weights]
    return _encoded(paths, weights, _NORMALISERS.get(code[1]))


def _encoded(
    paths: Sequence[Path], weights: Sequence[Sequence[float]], normaliser: str | None
) -> StepPattern:
    weighted = {path: tuple(each) for path, each in zip(paths, weights, strict=True)}
    mirrored = {tuple(move[::-1] for move in path): each for path, each in weighted.items()}
    symmetric = weighted == mirrored
    moves = _as_moves(weighted)
    sideways = weighted.pop((_Y,), (np.inf,))[0]
    return StepPattern(*_as_moves(weighted), moves, float(sideways), normaliser, symmetric)


def _as_moves(weighted: dict[Path, tuple[float, ...]]) -> Moves:
    origins = []
    cells: list[tuple[float, ...]] = []
    for path in weighted:
        travelled = np.cumsum(path, axis=0)
        origins.append([*travelled[-1], len(cells), len(cells) + len(path)])
        cells += list(travelled[-1] - travelled)
    flat_weights = np.array([weight for each in weighted.values() for weight in each], float)
    return Moves(np.array(origins, np.int64), np.array(cells, np.int64), flat_weights)
