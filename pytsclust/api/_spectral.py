"""Pair functions that compare smoothed spectra."""

from numpy.typing import ArrayLike

from pytsclust.engine._pair import pair_outputs, pair_value
from pytsclust.measures._spectral import (
    IntegratedSquaredDifference,
    LikelihoodRatio,
    LocalLinearDivergence,
    SpectralMeasure,
)


def diss_SPEC_LLR(
    x: ArrayLike,
    y: ArrayLike,
    alpha: float = 0.5,
    method: str = "DLS",
    plot: bool = False,
    n: int | None = None,
    *,
    corrected: bool = False,
) -> float:
    r"""Compute a divergence between two smoothed spectra (R: ``diss.SPEC.LLR``).

    .. math:: d = \int W\!\left(\frac{f_x}{f_y}\right) + W\!\left(\frac{f_y}{f_x}\right)
              \,d\lambda, \qquad W(r) = \log(\alpha r + 1 - \alpha) - \alpha \log r

    Parameters
    ----------
    x, y : array_like
        Two series of one length, at least 4, and one `ts` frequency; neither constant.
    alpha : float, default 0.5
        Strictly between 0 and 1. Through `diss`, `method` comes before it, as in R.
    method : {"DLS", "LK", "LS"}, default "DLS"
        How the spectra :math:`f` are estimated: by local lines fitted to the periodogram (DLS), or
        to its logarithm by Whittle's likelihood (LK) or by least squares (LS, not in TSclust).
    plot : bool, default False
        Draw both spectra in a new figure.
    n : int, optional
        The number of frequencies in the trapezoid rule; the series' length by default. LK fits are
        interpolated from these onto 50. With 0 the whole curves are integrated, to about 1e-4.
    corrected : bool, default False
        With LK and `n` below 50, TSclust leaves out the highest frequencies. True keeps them.

    Returns
    -------
    float

    Warns
    -----
    TSclustFlawWarning
        If high frequencies are left out.
    UserWarning
        If a series is too short for a plug-in bandwidth, so that a rule of thumb is used.

    Notes
    -----
    As in TSclust, DLS spectra are floored at 1e-4, so series whose standard deviation is below
    about 0.01 all look alike. Rescale them, or use LK or LS.

    References
    ----------
    Vilar and Pértega (2004). Discriminant and cluster analysis for Gaussian stationary processes:
    Local linear fitting approach. *Journal of Nonparametric Statistics* 16(3-4).

    Examples
    --------
    Doubling a series multiplies its spectrum by 4 at every frequency.

    >>> import numpy as np
    >>> x = np.random.default_rng(1).normal(size=200)
    >>> round(diss_SPEC_LLR(x, 2 * x), 4)
    0.2209
    """
    return _value(LocalLinearDivergence(method, alpha, plot, n, corrected=corrected), x, y)


def diss_SPEC_ISD(
    x: ArrayLike, y: ArrayLike, plot: bool = False, n: int | None = None, *, corrected: bool = False
) -> float:
    r"""Integrate the squared difference between two log spectra (R: ``diss.SPEC.ISD``).

    .. math:: d = \int \left(\hat m_x(\lambda) - \hat m_y(\lambda)\right)^2 d\lambda

    Each :math:`\hat m` is made of local lines, fitted to the log periodogram by Whittle's
    likelihood.

    Parameters
    ----------
    x, y : array_like
        Two series of one length, at least 4, and one `ts` frequency; neither a straight line.
    plot : bool, default False
        Draw both spectra in a new figure.
    n : int, optional
        The number of frequencies at which to fit; the series' length by default. The fits are
        interpolated onto 50 for a trapezoid rule. With 0 the whole curves are integrated.
    corrected : bool, default False
        With `n` below 50, TSclust leaves out the highest frequencies. True keeps them.

    Returns
    -------
    float

    Warns
    -----
    TSclustFlawWarning
        If high frequencies are left out.
    UserWarning
        If a series is too short for a plug-in bandwidth, so that a rule of thumb is used.

    References
    ----------
    Pértega and Vilar (2010). Comparing several parametric and nonparametric approaches to time
    series clustering: A simulation study. *Journal of Classification* 27(3).

    Examples
    --------
    >>> import numpy as np
    >>> x = np.random.default_rng(1).normal(size=200)
    >>> round(diss_SPEC_ISD(x, 2 * x), 4)  # log(4) ** 2, from frequency 0.005 to 0.5
    0.9513
    """
    return _value(IntegratedSquaredDifference(plot, n, corrected=corrected), x, y)


def diss_SPEC_GLK(x: ArrayLike, y: ArrayLike, plot: bool = False) -> float:
    r"""Compute a likelihood ratio statistic for equal log spectra (R: ``diss.SPEC.GLK``).

    .. math:: d = \sum_k g(Z_k - \hat\mu_k) - \sum_k g(Z_k), \qquad g(z) = z - 2 \log(1 + e^z)

    At each Fourier frequency, :math:`Z_k` is the difference of the log periodograms, and
    :math:`\hat\mu_k` that of their local likelihood fits.

    Parameters
    ----------
    x, y : array_like
        Two series of one length, at least 4; neither a straight line.
    plot : bool, default False
        Draw both spectra in a new figure.

    Returns
    -------
    float
        As in TSclust, it can be a little below 0 for series with like spectra.

    Warns
    -----
    UserWarning
        If a series is too short for a plug-in bandwidth, so that a rule of thumb is used.

    References
    ----------
    Pértega and Vilar (2010). Comparing several parametric and nonparametric approaches to time
    series clustering: A simulation study. *Journal of Classification* 27(3).

    Examples
    --------
    >>> import numpy as np
    >>> x = np.random.default_rng(1).normal(size=200)
    >>> round(diss_SPEC_GLK(x, 2 * x), 2)  # log(25 / 16) at each of 100 frequencies
    44.63
    """
    return _value(LikelihoodRatio(plot), x, y)


def _value(measure: SpectralMeasure, x: ArrayLike, y: ArrayLike) -> float:
    if not measure.draws:
        return pair_value(measure, x, y)
    values, prepared = pair_outputs(measure, x, y)
    measure.draw(prepared.features, prepared.panel)
    return float(values[0])
