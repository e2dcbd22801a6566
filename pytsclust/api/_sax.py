"""The symbolic aggregate approximation (SAX): its steps, its distance and its picture."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pytsclust._checks import Integer, Number
from pytsclust._panel import as_panel
from pytsclust._typing import FloatArray, IntArray, SeriesSet
from pytsclust._values import as_series
from pytsclust.engine._pair import pair_outputs, pair_value
from pytsclust.engine._prepared import prepare
from pytsclust.measures._sax import (
    ALPHABET_SIZE,
    SymbolicDistance,
    cells,
    frame_means,
    squared_gaps,
    symbols,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def diss_MINDIST_SAX(
    x: ArrayLike, y: ArrayLike, w: int, alpha: int = 4, plot: bool = False
) -> float:
    r"""Compute the distance between the SAX words of two series (R: ``diss.MINDIST.SAX``).

    .. math:: d = \sqrt{\frac{T_x}{w} \sum_{k=1}^w \operatorname{gap}(\hat x_k, \hat y_k)^2}

    Each series is standardised, then goes through `PAA` and `convert_to_SAX_symbol`; the words
    :math:`\hat x` and :math:`\hat y` are compared by `MINDIST_SAX`.

    Parameters
    ----------
    x, y : array_like
        Two series, neither constant. Their lengths may differ; :math:`T_x` is that of `x`.
    w : int
        The number of frames, at most the length of either series.
    alpha : int, default 4
        The number of symbols.
    plot : bool, default False
        Draw both words in a new figure, as `SAX_plot` does.

    Returns
    -------
    float
        For equal lengths, a lower bound of the Euclidean distance between the standardised series.

    References
    ----------
    Lin, Keogh, Lonardi and Chiu (2003). A symbolic representation of time series, with
    implications for streaming algorithms. *ACM SIGMOD Workshop on Research Issues in Data Mining
    and Knowledge Discovery*.

    Examples
    --------
    >>> round(diss_MINDIST_SAX([1, 2, 3, 4], [4, 3, 2, 1], w=2), 4)
    2.698
    """
    measure = SymbolicDistance(w, alpha, plot)
    if not measure.plot:
        return pair_value(measure, x, y)
    values, prepared = pair_outputs(measure, x, y)
    measure.draw(prepared.features, prepared.panel)
    return float(values[0])


def PAA(x: ArrayLike, w: int) -> FloatArray:
    r"""Average a series over equal frames: its piecewise aggregate approximation (R: ``PAA``).

    .. math:: \bar x_k = \frac{w}{T} \int_{(k-1)T/w}^{kT/w} x_{\lceil t \rceil} \, dt

    Parameters
    ----------
    x : array_like
        One series.
    w : int
        The number of frames, at most the length of `x`. A point that straddles two frames is
        shared between them in proportion.

    Returns
    -------
    ndarray
        The `w` means.

    References
    ----------
    Keogh, Chakrabarti, Pazzani and Mehrotra (2001). Dimensionality reduction for fast similarity
    search in large time series databases. *Knowledge and Information Systems* 3(3).

    Examples
    --------
    >>> PAA([1, 2, 3, 4, 5], 2)
    array([1.8, 4.2])
    """
    series = as_series(x, "x")
    return frame_means(series[None], Integer(1, len(series))("w", w))[0]


def convert_to_SAX_symbol(x: ArrayLike, alpha: int) -> IntArray:
    r"""Turn standardised values into symbols from 1 (R: ``convert.to.SAX.symbol``).

    .. math:: \hat x = k \quad\text{where}\quad
              \Phi^{-1}\!\left(\frac{k - 1}{\alpha}\right) < x \le
              \Phi^{-1}\!\left(\frac{k}{\alpha}\right)

    Parameters
    ----------
    x : array_like
        The values, usually the `PAA` of a standardised series.
    alpha : int
        The number of symbols, which are equally likely under a standard normal distribution.

    Returns
    -------
    ndarray of int

    References
    ----------
    Lin, Keogh, Wei and Lonardi (2007). Experiencing SAX: A novel symbolic representation of time
    series. *Data Mining and Knowledge Discovery* 15(2).

    Examples
    --------
    >>> convert_to_SAX_symbol([-1, 0, 0.1, 1], 4)
    array([1, 2, 3, 4])
    """
    return symbols(_vector(x, "x"), ALPHABET_SIZE("alpha", alpha))


def MINDIST_SAX(x: ArrayLike, y: ArrayLike, alpha: int, n: float) -> float:
    r"""Compute the distance between two words of SAX symbols (R: ``MINDIST.SAX``).

    .. math:: d = \sqrt{\frac{n}{w} \sum_{k=1}^w \operatorname{gap}(x_k, y_k)^2}

    The gap is that between the ranges of values of two symbols: 0 for equal or adjacent ones.

    Parameters
    ----------
    x, y : array_like
        Two words of :math:`w` symbols, each from 1 to `alpha`.
    alpha : int
        The number of symbols.
    n : int
        The length of the series that the words stand for.

    Returns
    -------
    float

    References
    ----------
    Lin, Keogh, Wei and Lonardi (2007). Experiencing SAX: A novel symbolic representation of time
    series. *Data Mining and Knowledge Discovery* 15(2).

    Examples
    --------
    >>> round(MINDIST_SAX([1, 4], [4, 1], alpha=4, n=10), 4)
    4.2658
    """
    alpha = ALPHABET_SIZE("alpha", alpha)
    n = Number(0, exclusive=True)("n", n)
    words = _word(x, "x", alpha), _word(y, "y", alpha)
    if len(words[0]) != len(words[1]):
        raise ValueError(
            f"x has {len(words[0])} symbols and y has {len(words[1])}. Use the same w for both."
        )
    squares = squared_gaps(*cells(np.array(words), alpha), np.array([0]), np.array([1]))
    return math.sqrt(squares[0] * n / len(words[0]))


def SAX_plot(
    series: SeriesSet,
    w: int,
    alpha: int,
    col_ser: Sequence[Any] | str | None = None,
    *,
    ax: "Axes | None" = None,
) -> "Axes":
    """Draw standardised series with their frame means and SAX symbols (R: ``SAX.plot``).

    Parameters
    ----------
    series : array_like, DataFrame, list or dict
        One series, or a set as for `diss`: the rows of an array, or the columns of a DataFrame.
    w : int
        The number of frames.
    alpha : int
        The number of symbols.
    col_ser : sequence of colours, optional
        Matplotlib colours for the series, repeated if there are too few.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default, in a new figure.

    Returns
    -------
    matplotlib.axes.Axes

    References
    ----------
    Lin, Keogh, Wei and Lonardi (2007). Experiencing SAX: A novel symbolic representation of time
    series. *Data Mining and Knowledge Discovery* 15(2).

    Examples
    --------
    >>> ax = SAX_plot([1, 2, 4, 3, 7, 9, 6, 5], w=4, alpha=3)
    >>> "".join(symbol.get_text() for symbol in ax.texts)
    'abcb'
    """
    from pytsclust.plots._sax import draw_words

    is_flat = isinstance(series, np.ndarray | pd.Series | list | tuple | range) and all(
        np.isscalar(item) for item in series
    )
    prepared = prepare(
        SymbolicDistance(w, alpha), as_panel([series] if is_flat else series, least=1)
    )
    return draw_words(prepared.panel, prepared.features.means, int(alpha), col_ser, ax)


def _vector(values: Any, label: str) -> FloatArray:
    return as_series([values] if np.isscalar(values) else values, label)


def _word(values: ArrayLike, label: str, alpha: int) -> IntArray:
    word = _vector(values, label)
    wrong = (word < 1) | (word > alpha) | (word % 1 != 0)
    if wrong.any():
        raise ValueError(
            f"{label} holds {word[wrong.argmax()]:g} at position {wrong.argmax()}, but symbols are "
            f"whole numbers from 1 to alpha={alpha}. For series, use diss_MINDIST_SAX."
        )
    return word.astype(np.int64)
