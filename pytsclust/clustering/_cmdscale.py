"""Classical multidimensional scaling."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import scipy

from pytsclust._checks import Flag, Integer
from pytsclust._dist import Dist, DistLike
from pytsclust._memory import require_memory
from pytsclust._typing import FloatArray
from pytsclust._warnings import warn
from pytsclust.clustering._distances import read_dissimilarities

_LARGEST_DENSE = 1000  # beyond this, a few leading eigenvectors come far sooner by iteration


@dataclass(frozen=True, eq=False, repr=False)
class Scaling:
    """The result of `cmdscale` with ``eig=True`` or ``add=True``.

    Attributes
    ----------
    points : DataFrame or ndarray
        The coordinates, a series a row.
    eig : ndarray
        All the eigenvalues, largest first. Negative ones mean that `d` is not Euclidean.
    ac : float
        The constant added to the dissimilarities.
    GOF : tuple of float
        The sum of the eigenvalues used, over that of all absolute and of all positive ones.

    Examples
    --------
    >>> cmdscale([3.0, 4.0, 5.0], k=1, eig=True)
    Scaling of 3 series in 1 dimensions, goodness of fit 0.778
    """

    points: Any
    eig: FloatArray
    ac: float
    GOF: tuple[float, float]

    def __repr__(self) -> str:
        size, k = self.points.shape
        return f"Scaling of {size} series in {k} dimensions, goodness of fit {self.GOF[0]:.3f}"


def cmdscale(d: DistLike, k: int = 2, eig: bool = False, add: bool = False) -> Any:
    r"""Place the series as points whose distances are close to `d` (R: ``cmdscale``).

    The coordinates are the leading eigenvectors of :math:`-J D^{(2)} J / 2`, each times the root of
    its eigenvalue, where :math:`D^{(2)}` holds the squared dissimilarities and :math:`J` centres.
    The sign of each coordinate is arbitrary, here as in R.

    Parameters
    ----------
    d : Dist, condensed vector or square matrix
        The dissimilarities. The square matrix is formed.
    k : int, default 2
        The number of coordinates. There are fewer, with a warning, if fewer eigenvalues are
        positive.
    eig : bool, default False
        Whether to return the eigenvalues and the goodness of fit too.
    add : bool, default False
        Whether first to add the least constant that makes the dissimilarities Euclidean.

    Returns
    -------
    DataFrame, ndarray or Scaling
        The coordinates, a series a row: a DataFrame if the series have names, else an array.
        With `eig` or `add`, a `Scaling` that holds them as ``.points``.

    See Also
    --------
    plot_mds

    References
    ----------
    Gower (1966). Some distance properties of latent root and vector methods used in multivariate
    analysis. *Biometrika* 53, 325-338.

    Cailliez (1983). The analytical solution of the additive constant problem.
    *Psychometrika* 48, 305-308.

    Examples
    --------
    >>> points = cmdscale([3.0, 4.0, 5.0])
    >>> scipy.spatial.distance.pdist(points).round(6)
    array([3., 4., 5.])
    """
    eig, add = Flag()("eig", eig), Flag()("add", add)
    dist = read_dissimilarities(d)
    k = Integer(1)("k", k)
    if k >= dist.size:
        raise ValueError(
            f"k={k} is too many coordinates for {dist.size} series. Ask for {dist.size - 1} or fewer."
        )
    constant = _additive_constant(dist) if add else 0.0
    points, values = principal_coordinates(dist + constant if add else dist, k, eig or add)
    if (found := points.shape[1]) < k:
        warn(f"Only {found} of the first {k} eigenvalues are positive, so there are {found} axes.")
    table = points if dist.labels is None else pd.DataFrame(points, dist.labels)
    if not (eig or add):
        return table
    used, absolute, positive = values[:found].sum(), np.abs(values).sum(), values[values > 0].sum()
    fit = (float(used / absolute), float(used / positive)) if positive else (1.0, 1.0)
    return Scaling(table, values, constant, fit)


def principal_coordinates(dist: Dist, k: int, whole: bool = False) -> tuple[FloatArray, FloatArray]:
    """Return at most `k` coordinates and the leading eigenvalues: all of them if `whole`."""
    size = dist.size
    dense = whole or size <= _LARGEST_DENSE or 10 * k > size
    _require_squares(size, 3 if dense else 1)
    products = _square(dist)
    # A power of two changes no digit, and keeps the squares in range.
    unit = 2.0 ** np.frexp(max(products.max(), -products.min()))[1]
    products /= unit
    products *= products
    _centre(products)
    products *= -0.5
    if not products.any():
        return np.empty((size, 0)), np.zeros(size)
    if dense:
        values, vectors = scipy.linalg.eigh(products, driver="evr", check_finite=False)
    else:
        start = np.random.default_rng(0).normal(size=size)
        values, vectors = scipy.sparse.linalg.eigsh(products, k, which="LA", v0=start)
    values, vectors = values[::-1], vectors[:, ::-1]
    found = int(np.count_nonzero(values[:k] > 0))
    with np.errstate(over="ignore"):
        return vectors[:, :found] * np.sqrt(values[:found]) * unit, values * unit * unit


def _additive_constant(dist: Dist) -> float:
    _require_squares(dist.size, 12)
    plain = _square(dist)
    squared = plain * plain
    _centre(plain)
    _centre(squared)
    block = np.block([[np.zeros_like(plain), -squared], [-np.eye(dist.size), 2 * plain]])
    return float(scipy.linalg.eigvals(block, overwrite_a=True).real.max())


def _square(dist: Dist) -> FloatArray:
    return scipy.spatial.distance.squareform(np.asarray(dist))


def _centre(square: FloatArray) -> None:
    square -= square.mean(axis=1, keepdims=True)
    square -= square.mean(axis=0)


def _require_squares(size: int, count: int) -> None:
    require_memory(8 * count * size**2, f"Scaling {size:,} series", "Scale a sample of them.")
