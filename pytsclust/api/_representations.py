"""Functions that compare series by their wavelets, ordinal patterns or compressed size."""

from numpy.typing import ArrayLike

from pytsclust._dist import Dist
from pytsclust._typing import SeriesSet
from pytsclust.api._diss import diss
from pytsclust.engine._pair import pair_value
from pytsclust.measures._compression import CompressionDissimilarity, NormalisedCompression
from pytsclust.measures._permutation import PermutationDistribution


def diss_DWT(series: SeriesSet) -> Dist:
    r"""Compute the distances between Haar wavelet approximations (R: ``diss.DWT``).

    .. math:: d = \sqrt{\sum_k \left(a^x_{j,k} - a^y_{j,k}\right)^2}

    The series are padded with zeros to a power of two. The approximation coefficients :math:`a`
    are those of the first level :math:`j` whose details hold less energy, over all the series,
    than the next level's; or else of the last level. A distance thus depends on the whole set.

    Parameters
    ----------
    series : array_like, DataFrame, list or dict
        Series of one length, as for `diss`: the rows of an array, or the columns of a DataFrame.

    Returns
    -------
    Dist
        The values of TSclust 1.2.3. Release 1.3.2 returns -1.

    References
    ----------
    Zhang, Ho, Zhang and Lin (2006). Unsupervised feature extraction for time series clustering
    using orthogonal wavelet transform. *Informatica* 30(3).

    Examples
    --------
    >>> d = diss_DWT({"up": [1, 1, 5, 5], "down": [4, 4, 1, 1]})
    >>> round(d["up", "down"], 4)
    7.0711
    """
    distances: Dist = diss(series, "DWT")
    return distances


def diss_PDC(x: ArrayLike, y: ArrayLike, m: int | None = None, t: int | None = None) -> float:
    r"""Compute the divergence between distributions of ordinal patterns (R: ``diss.PDC``).

    .. math:: d = 4 \left(1 - \sum_\pi \sqrt{p_x(\pi) \, p_y(\pi)}\right)

    A pattern :math:`\pi` is the order of `m` values, `t` steps apart. Of two equal values the
    earlier counts as the smaller.

    Parameters
    ----------
    x, y : array_like
        Two series, of any lengths that hold a pattern.
    m : int, optional
        From 2 to 20. By default the first of 3 to 7 with the least mean entropy, relative to the
        logarithm of the number of patterns that occur at ``t=1``. `diss` chooses from all series.
    t : int, optional
        1 by default.

    Returns
    -------
    float
        From 0 to 4.

    References
    ----------
    Brandmaier (2015). pdc: An R package for complexity-based clustering of time series.
    *Journal of Statistical Software* 67(5).

    Examples
    --------
    >>> diss_PDC([1, 2, 3, 4, 5], [10, 20, 40, 80])
    0.0
    >>> diss_PDC([1, 2, 3, 4, 5], [5, 4, 3, 2, 1])
    4.0
    """
    return pair_value(PermutationDistribution(m, t), x, y)


def diss_CDM(x: ArrayLike, y: ArrayLike, type: str = "min") -> float:
    r"""Compute the compression-based dissimilarity (R: ``diss.CDM``).

    .. math:: d = \frac{C(xy)}{C(x) + C(y)}

    :math:`C` is the compressed size of the values, written a line each as R writes doubles, to 15
    significant digits. Round or discretise the series first, or most digits are noise.

    Parameters
    ----------
    x, y : array_like
        Two series, of any lengths.
    type : {"min", "gzip", "bzip2", "xz"}, default "min"
        The compressor. "min" takes the smallest of the three for each size.

    Returns
    -------
    float
        From about 0.5 for equal series to about 1. Swapping `x` and `y` may change it a little.

    References
    ----------
    Keogh, Lonardi and Ratanamahatana (2004). Towards parameter-free data mining.
    *ACM SIGKDD International Conference on Knowledge Discovery and Data Mining*.

    Examples
    --------
    >>> squares, cubes = [t**2 for t in range(100)], [t**3 for t in range(100)]
    >>> diss_CDM(squares, squares, "gzip") < 0.6 < 0.9 < diss_CDM(squares, cubes, "gzip")
    True
    """
    return pair_value(CompressionDissimilarity(type), x, y)


def diss_NCD(x: ArrayLike, y: ArrayLike, type: str = "min") -> float:
    r"""Compute the normalised compression distance (R: ``diss.NCD``).

    .. math:: d = \frac{C(xy) - \min(C(x), C(y))}{\max(C(x), C(y))}

    :math:`C` is the compressed size of the values, as in `diss_CDM`.

    Parameters
    ----------
    x, y : array_like
        Two series, of any lengths.
    type : {"min", "gzip", "bzip2", "xz"}, default "min"
        The compressor. "min" takes the smallest of the three for each size.

    Returns
    -------
    float
        From near 0 for equal series to about 1. Swapping `x` and `y` may change it a little.

    References
    ----------
    Cilibrasi and Vitányi (2005). Clustering by compression.
    *IEEE Transactions on Information Theory* 51(4).

    Examples
    --------
    >>> squares, cubes = [t**2 for t in range(100)], [t**3 for t in range(100)]
    >>> diss_NCD(squares, squares, "gzip") < 0.1 < 0.8 < diss_NCD(squares, cubes, "gzip")
    True
    """
    return pair_value(NormalisedCompression(type), x, y)
