"""The settings of `tsclust`."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from pytsclust.clustering.hierarchical._hclust import check_linkage
from pytsclust.compat._matching import Fields, r_arguments
from pytsclust.compat.dtwclust._measures import half_width
from pytsclust.core._checks import REPEATS, Choice, Flag, Integer, Number

# In the order in which R tries them.
_ALL = ("ward.D", "ward.D2", "single", "complete", "average", "mcquitty", "median", "centroid")


@dataclass(frozen=True, eq=False)
class Partitional(Fields):
    pam_precompute: bool
    iter_max: int
    nrep: int
    distmat: Any


@dataclass(frozen=True, eq=False)
class Hierarchical(Fields):
    method: list[Any]
    distmat: Any


@dataclass(frozen=True, eq=False)
class Fuzzy(Fields):
    fuzziness: float
    iter_max: int
    delta: float
    distmat: Any


@dataclass(frozen=True, eq=False)
class Tadpole(Fields):
    dc: list[float]
    window_size: int
    lb: str


@dataclass(frozen=True, eq=False)
class Arguments(Fields):
    preproc: dict[str, Any]
    dist: dict[str, Any]
    cent: dict[str, Any]


def several(name: str, value: Any) -> Iterable[Any]:
    """Read one value or a vector of them. A range stays one, so that a huge one fails early."""
    if isinstance(value, str) or not np.iterable(value):
        return [value]
    if not (values := value if isinstance(value, range) else list(value)):
        raise ValueError(f"{name} is empty.")
    return values


@r_arguments
def partitional_control(
    pam_precompute: bool = True,
    iter_max: int = 100,
    nrep: int = 1,
    symmetric: bool = False,
    packages: Iterable[str] = (),
    distmat: Any = None,
    pam_sparse: bool = False,
    version: int = 2,
) -> Partitional:
    """Set the iterations and repetitions, and whether medoids come from a table of all pairs.

    `symmetric`, `packages` and `pam_sparse` tune R's speed, and have no effect here.

    Examples
    --------
    >>> partitional_control(nrep=5).nrep
    5
    """
    Integer(2, 2)("version", version)
    precompute = Flag()("pam_precompute", pam_precompute)
    return Partitional(precompute, Integer(1)("iter_max", iter_max), REPEATS("nrep", nrep), distmat)


@r_arguments
def hierarchical_control(
    method: Any = "average",
    symmetric: bool = False,
    packages: Iterable[str] = (),
    distmat: Any = None,
) -> Hierarchical:
    """Set the linkage: one, several, ``"all"``, or a function such as `diana` that builds a tree.

    Examples
    --------
    >>> len(hierarchical_control("all").method)
    8
    """
    methods = [
        each if callable(each) else check_linkage("method", each, "all")
        for each in several("method", method)
    ]
    return Hierarchical(list(_ALL) if "all" in methods else methods, distmat)


@r_arguments
def fuzzy_control(
    fuzziness: float = 2,
    iter_max: int = 100,
    delta: float = 1e-3,
    packages: Iterable[str] = (),
    symmetric: bool = False,
    version: int = 2,
    distmat: Any = None,
) -> Fuzzy:
    """Set the fuzziness, and the change in the objective below which c-means has converged.

    Examples
    --------
    >>> fuzzy_control(1.5).fuzziness
    1.5
    """
    Integer(2, 2)("version", version)
    exponent = Number(1, exclusive=True)("fuzziness", fuzziness)
    return Fuzzy(exponent, Integer(1)("iter_max", iter_max), Number(0)("delta", delta), distmat)


@r_arguments
def tadpole_control(dc: float | Sequence[float], window_size: int, lb: str = "lbk") -> Tadpole:
    """Set the radius of a neighbourhood, the window, and the lower bound: "lbk" or "lbi".

    Examples
    --------
    >>> tadpole_control(1.5, 4).dc
    [1.5]
    """
    cutoffs = [Number(0, exclusive=True)("dc", each) for each in several("dc", dc)]
    return Tadpole(cutoffs, half_width(window_size, "TADPole"), Choice("lbk", "lbi")("lb", lb))


@r_arguments
def tsclust_args(
    preproc: Mapping[str, Any] | None = None,
    dist: Mapping[str, Any] | None = None,
    cent: Mapping[str, Any] | None = None,
) -> Arguments:
    """Hold a dict of options for each of the preprocessing, the distance and the centroid.

    Examples
    --------
    >>> tsclust_args(dist={"window.size": 4}).dist
    {'window_size': 4}
    """
    return Arguments(*map(underscored, (preproc, dist, cent)))


def underscored(options: Mapping[str, Any] | None) -> dict[str, Any]:
    return {name.replace(".", "_"): value for name, value in dict(options or {}).items()}
