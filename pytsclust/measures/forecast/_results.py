"""What PRED returns: the distances with the densities behind them."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from pytsclust.core._pictures import draw
from pytsclust.core._typing import FloatArray

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False)
class ForecastDistances:
    """The result of ``diss(series, "PRED", h)``.

    Attributes
    ----------
    dist : Dist
        The dissimilarities. With ``against=``, the rectangular table.
    densities : list of ndarray
        For each series, 512 rows of abscissa and forecast density. Those of ``against`` come last.
    labels : list or None
        The names that go with `densities`.

    Examples
    --------
    >>> from pytsclust import diss, rnorm
    >>> result = diss(rnorm(300, seed=1).reshape(3, 100), "PRED", h=1, corrected=True)
    >>> result.dist.size, result.densities[0].shape
    (3, (512, 2))
    """

    dist: Any
    densities: list[FloatArray] = field(repr=False)
    labels: list[Hashable] | None = field(repr=False)

    def plot(self, *, ax: "Axes | None" = None) -> "Axes":
        """Draw the densities, as `plot_forecast_densities` does."""
        return draw("plot_forecast_densities", self, ax=ax)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> FloatArray:
        raise TypeError("PRED gives dissimilarities and densities. Take .dist.")


@dataclass(frozen=True, eq=False)
class ForecastDistance:
    """The result of `diss_PRED`.

    Attributes
    ----------
    L1dist : float
        The area between the densities.
    dens_x, dens_y : ndarray
        512 rows of abscissa and forecast density.
    bw_x, bw_y : float
        The densities' bandwidths. R misspells the first as ``bx.x``.

    Examples
    --------
    >>> from pytsclust import diss_PRED, rnorm
    >>> result = diss_PRED(rnorm(80, seed=1), rnorm(80, 50, seed=2), h=1, corrected=True)
    >>> round(result.L1dist, 1), result.dens_x.shape
    (2.0, (512, 2))
    """

    L1dist: float
    dens_x: FloatArray = field(repr=False)
    dens_y: FloatArray = field(repr=False)
    bw_x: float
    bw_y: float

    def plot(self, *, ax: "Axes | None" = None) -> "Axes":
        """Draw the densities, as `plot_forecast_densities` does."""
        return draw("plot_forecast_densities", self, ax=ax)
