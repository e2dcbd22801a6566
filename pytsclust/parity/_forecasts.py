"""PRED's distances, worked out again from the densities that come with them."""

from dataclasses import replace
from itertools import combinations

import numpy as np

from pytsclust.core._typing import FloatArray
from pytsclust.parity._outcome import Outcome

_GRID_POINTS = 20_000
#: Two estimates of one density from 500 draws are about 0.1 to 0.4 apart; unrelated ones up to 2.
_LIKE_DENSITIES = 0.6


def integrated_exactly(outcome: Outcome) -> Outcome:
    """Return the outcome with its distances replaced by careful integrals."""
    distances = np.array([_l1(*pair) for pair in combinations(_densities(outcome), 2)])
    name = "dist" if "dist" in outcome.parts else "L1dist"
    return replace(outcome, parts={**outcome.parts, name: distances})


def drawn_from_like_models(ours: Outcome, theirs: Outcome) -> bool:
    """Whether some density differs throughout, yet each is as close as sampling error lets it be.

    Another fit moves a whole density. A fault in one number does not, and is not excused.
    """
    pairs = list(zip(_densities(ours), _densities(theirs), strict=True))
    moved = any(np.mean(~np.isclose(*pair, rtol=1e-10, atol=0)) > 0.5 for pair in pairs)
    return moved and all(_l1(*pair) < _LIKE_DENSITIES for pair in pairs)


def _densities(outcome: Outcome) -> list[FloatArray]:
    parts = outcome.parts
    return list(parts["densities"]) if "densities" in parts else [parts["dens_x"], parts["dens_y"]]


def _l1(first: FloatArray, second: FloatArray) -> float:
    """Integrate by brute force, so as to share nothing with the code on trial."""
    spans = [np.linspace(each[0, 0], each[-1, 0], _GRID_POINTS) for each in (first, second)]
    grid = np.sort(np.concatenate(spans))
    middles = (grid[1:] + grid[:-1]) / 2
    f, g = (np.interp(middles, each[:, 0], each[:, 1], 0, 0) for each in (first, second))
    return float(np.abs(f - g) @ np.diff(grid))
