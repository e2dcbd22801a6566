"""HMClust's form of a hierarchy: the list of the groups after each step."""

from typing import Any, TypeAlias

import numpy as np

from pytsclust.compat._matching import Record, r_arguments
from pytsclust.core._checks import Integer, Number
from pytsclust.core._typing import FloatArray, IntArray

Groups: TypeAlias = list[IntArray]


class Listing:
    """The groups in HMClust's order: a union goes last, and lists its later part first."""

    def __init__(self, size: int) -> None:
        self._groups = {position: np.array([position + 1]) for position in range(size)}

    def join(self, first: int, second: int) -> IntArray:
        """Join two groups, each named by its lowest position, and return the union."""
        earlier, later = (self._groups.pop(g) for g in list(self._groups) if g in (first, second))
        self._groups[first] = np.append(later, earlier)
        return self._groups[first]

    @property
    def groups(self) -> Groups:
        return list(self._groups.values())


def hierarchy(distances: FloatArray, pairs: IntArray, heights: FloatArray) -> Record:
    listing, steps = Listing(len(distances)), []
    for first, second in pairs.tolist():
        listing.join(first, second)
        steps.append(listing.groups)
    return Record(Diss_Matrix=distances, min_value=heights, Groups=steps)


def heights_of(Clust: Any) -> FloatArray:
    if not (hasattr(Clust, "min_value") and hasattr(Clust, "Groups")):
        raise TypeError(
            f"Clust must come from HSM, HCC or HMAlgo, not be a {type(Clust).__name__}."
        )
    return np.asarray(Clust.min_value, np.float64)


@r_arguments
def cutk(Clust: Record, kg: int | None = None, alpha: float | None = None) -> Groups:
    """Return `kg` groups, or those before the first step above `alpha`. Members count from 1.

    Examples
    --------
    >>> from pytsclust.compat.hmclust import HMAlgo
    >>> cutk(HMAlgo([0, 1], [[2, 0, 1.8], [0, 2, 0.2]]), 2)
    [array([2]), array([3, 1])]
    """
    heights = heights_of(Clust)
    size = len(heights) + 1
    if kg is not None:
        steps = size - Integer(1, size)("kg", kg)
    elif alpha is not None:
        steps = int(np.append(heights > Number()("alpha", alpha), True).argmax())
    else:
        raise TypeError("Give kg, the number of groups, or alpha, the distance at which to stop.")
    groups = Clust.Groups[steps - 1] if steps else Listing(size).groups
    return [np.array(group) for group in groups]
