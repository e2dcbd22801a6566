"""Pair functions that let one series run ahead of the other."""

from numpy.typing import ArrayLike

from pytsclust.engine._pair import pair_value
from pytsclust.measures._elastic import Frechet, TemporalCorrelation, TimeWarping


def diss_DTWARP(
    x: ArrayLike,
    y: ArrayLike,
    dist_method: str = "Euclidean",
    step_pattern: str = "symmetric2",
    window_type: str = "none",
    *,
    window_size: float | None = None,
    open_end: bool = False,
    open_begin: bool = False,
) -> float:
    r"""Compute the dynamic time warping distance (R: ``diss.DTWARP``, with the options of ``dtw``).

    By default it is the last cell, not normalised, of

    .. math:: g_{ij} = \min(g_{i-1,j} + c_{ij},\; g_{i,j-1} + c_{ij},\; g_{i-1,j-1} + 2 c_{ij}),
              \qquad g_{11} = c_{11}, \quad c_{ij} = |x_i - y_j|

    Most Python libraries add squared gaps and count a diagonal step once, so their numbers differ.
    Memory is linear in the length.

    Parameters
    ----------
    x, y : array_like
        Two series of any lengths: vectors, or matrices of time by variables.
    dist_method : {"Euclidean", "Manhattan", "maximum"}
        The gap between two multivariate points. All three agree for one variable.
    step_pattern : str, default "symmetric2"
        ``symmetric1``, ``symmetric2``, ``asymmetric``; ``symmetricP0``, ``P05``, ``P1``, ``P2`` and
        ``asymmetricP0`` likewise; ``typeIa`` to ``typeId``, smoothed as ``typeIas`` to ``typeIds``;
        ``typeIIa`` to ``typeIId``, ``typeIIIc``, ``typeIVc``; ``mori2006``; ``rigid``.
        R's ``rabinerJuangStepPattern(4, "c", TRUE)`` is ``rabinerJuang4cs``, without the ``s`` if
        not smoothed, and ``mvmStepPattern(20)`` is ``mvm20``.
    window_type : {"none", "sakoechiba", "slantedband", "itakura"}
        The region that a path keeps to: everything; :math:`|j - i| \le w`;
        :math:`|j - i m / n| \le w` for lengths :math:`n` and :math:`m`; or slopes from 1/2 to 2.
    window_size : float, optional
        The :math:`w` of the two bands.
    open_end, open_begin : bool, default False
        Let `x` end, or start, anywhere in `y`. An open start needs a pattern whose weights add up
        to the length of `x`, such as ``asymmetric``.

    Returns
    -------
    float

    References
    ----------
    Sakoe and Chiba (1978). Dynamic programming algorithm optimization for spoken word recognition.
    *IEEE Transactions on Acoustics, Speech, and Signal Processing* 26(1).

    Giorgino (2009). Computing and visualizing dynamic time warping alignments in R: the dtw
    package. *Journal of Statistical Software* 31(7).

    Examples
    --------
    >>> diss_DTWARP([32, 5, 1, 3], [1, 10, 5, 1])
    42.0
    >>> anywhere = {"step_pattern": "asymmetric", "open_begin": True, "open_end": True}
    >>> diss_DTWARP([5, 1], [9, 9, 5, 1, 9], **anywhere)
    0.0
    """
    measure = TimeWarping(
        dist_method,
        step_pattern,
        window_type,
        window_size=window_size,
        open_end=open_end,
        open_begin=open_begin,
    )
    return pair_value(measure, x, y)


def diss_FRECHET(
    x: ArrayLike, y: ArrayLike, timeScale: float = 0.1, FrechetSumOrMax: str = "max"
) -> float:
    r"""Compute the discrete Fréchet distance between two plane curves (R: ``diss.FRECHET``).

    .. math:: d = \min_{\text{paths}} \; \max_{(i, j) \text{ on the path}}
              \sqrt{s^2 (i - j)^2 + (x_i - y_j)^2}

    Parameters
    ----------
    x, y : array_like
        Two series of any lengths.
    timeScale : float, default 0.1
        The :math:`s` above: how far one step in time counts, in units of value.
    FrechetSumOrMax : {"max", "sum"}
        ``"sum"`` adds the gaps on the path, each once, in place of taking the largest.

    Returns
    -------
    float

    References
    ----------
    Eiter and Mannila (1994). *Computing discrete Fréchet distance*. Technical report CD-TR 94/64,
    Technische Universität Wien.

    Examples
    --------
    >>> diss_FRECHET([0, 5, 0, 0], [0, 0, 5, 0], timeScale=1)
    1.0
    """
    return pair_value(Frechet(timeScale, FrechetSumOrMax), x, y)


def diss_CORT(x: ArrayLike, y: ArrayLike, k: float = 2, deltamethod: str = "Euclid") -> float:
    r"""Weigh a distance by how alike two series rise and fall (R: ``diss.CORT``).

    .. math:: d = \frac{2}{1 + e^{k c}} \, \delta(x, y), \qquad
              c = \frac{\sum_t \Delta x_t \Delta y_t}{\lVert \Delta x \rVert \lVert \Delta y \rVert}

    Parameters
    ----------
    x, y : array_like
        Two series of one length, neither constant.
    k : float, default 2
        The weight of moving together; 0 gives :math:`\delta` itself.
    deltamethod : {"Euclid", "Frechet", "DTW"}
        The distance :math:`\delta`, with its default options.

    Returns
    -------
    float

    References
    ----------
    Douzal Chouakria and Nagabhushan (2007). Adaptive dissimilarity index for measuring time series
    proximity. *Advances in Data Analysis and Classification* 1(1).

    Examples
    --------
    >>> together, opposed = diss_CORT([1, 2, 1], [2, 3, 2]), diss_CORT([1, 2, 1], [2, 1, 2])
    >>> round(together, 3), round(opposed, 3)
    (0.413, 3.051)
    """
    return pair_value(TemporalCorrelation(k, deltamethod), x, y)
