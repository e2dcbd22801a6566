"""`ArmaMixture`: a fitted mixture of ARMA models."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from pytsclust.clustering._contract import Clustering
from pytsclust.clustering.arma._channels import Channels, make_channels
from pytsclust.clustering.arma._em import Mixture, Problem
from pytsclust.clustering.arma._least_squares import Estimates
from pytsclust.clustering.arma._residuals import residuals_of
from pytsclust.clustering.arma._student import StudentProblem
from pytsclust.core import _names
from pytsclust.core._panel import Panel
from pytsclust.core._pictures import draw
from pytsclust.core._typing import FloatArray, MissingPolicy, SeriesSet
from pytsclust.core.input._as_panel import as_panel
from pytsclust.engine._requirements import require_length, whole_series
from pytsclust.measures.spectral._lag_window import band_centres
from pytsclust.rstats._arma import arma_spectrum

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_FREQUENCIES = 512


@dataclass(frozen=True, eq=False, repr=False)
class ArmaMixture(Clustering):
    """The result of `arma_mixture`. Printing it gives its `summary`.

    Components are numbered from 1, in the order in which their series first appear. For
    multivariate series, `constant`, `ar`, `ma`, `sigma2` and `df` have the variables as a second
    axis.

    Attributes
    ----------
    clustering : Series or ndarray
        Each series' likeliest component; by name if the series have names.
    posterior : DataFrame
        The probability that each series (a row) comes from each component (a column).
    k : int
        The number of components.
    order : tuple of int
        ``(p, q)``.
    d : int
        How many times the series were differenced.
    weights : ndarray of shape (k,)
        The prior probability of each component.
    constant : ndarray of shape (k,)
        The constant of each equation. R's "intercept" is the mean, ``constant / (1 - sum(ar))``.
    ar, ma : ndarray of shape (k, p) and (k, q)
        The coefficients, with R's signs.
    sigma2 : ndarray of shape (k,)
        The noise variances. For t noise they are the squared scales, and a variance is
        ``sigma2 * df / (df - 2)`` where ``df > 2``.
    df : ndarray of shape (k,), or None
        The degrees of freedom of t noise, from 1 to 200. The latter is practically Gaussian.
    loglik : float
        The conditional log-likelihood.
    bic : float
        The log-likelihood less a penalty: **larger** is better.
    trace : ndarray
        The log-likelihood at the start of EM and after each iteration. It never falls.
    converged : bool
        False if EM was stopped by ``max_iter``.
    empty : tuple of int
        The components that are the likeliest for no series.
    collapsed : tuple of int
        The components that fit their series exactly, and whose variance was held at a floor.
    fits : DataFrame
        A row for each ``k`` and order that was tried, with ``k``, ``p``, ``q``, ``loglik``,
        ``parameters``, ``bic``, ``iterations``, ``converged``, and the counts ``empty`` and
        ``collapsed``.

    Examples
    --------
    >>> from pytsclust import arma_mixture, simulate
    >>> calm = simulate.arima(2000, ar=0.5, count=4, seed=1)
    >>> wild = simulate.arima(2000, ar=-0.5, sd=2, count=6, seed=2)
    >>> fit = arma_mixture([*calm, *wild], 2, seed=1)
    >>> fit.weights, fit.ar.round(1).tolist()
    (array([0.4, 0.6]), [[0.5], [-0.5]])
    >>> fit.predict(simulate.arima(100, ar=-0.5, sd=2, count=3, seed=3))
    array([2, 2, 2])
    """

    clustering: Any
    posterior: pd.DataFrame
    k: int = field()
    order: tuple[int, int]
    d: int
    weights: FloatArray
    constant: FloatArray
    ar: FloatArray
    ma: FloatArray
    sigma2: FloatArray
    loglik: float
    bic: float
    trace: FloatArray
    converged: bool
    empty: tuple[int, ...]
    collapsed: tuple[int, ...]
    fits: pd.DataFrame
    _given: int
    df: FloatArray | None = None

    @property
    def noise(self) -> str:
        """The distribution of the noise: ``"gaussian"`` or ``"t"``."""
        return "gaussian" if self.df is None else "t"

    @property
    def coefficients(self) -> pd.DataFrame:
        """The parameters as a table, with a row for each component (and variable)."""
        p, q = self.order
        lags = [f"ar{lag + 1}" for lag in range(p)] + [f"ma{lag + 1}" for lag in range(q)]
        values = np.column_stack([self._models(), self.sigma2.ravel()])
        table = pd.DataFrame(values, self._index(), ["constant", *lags, "sigma2"])
        return table if self.df is None else table.assign(df=self.df.ravel())

    def spectra(self) -> pd.DataFrame:
        """Return the spectrum of each component, which describes the differenced series.

        Returns
        -------
        DataFrame
            A column for each component (and variable), and a row for each frequency from 0 to 0.5
            cycles per observation. The area under a stationary component's column is its variance,
            with `sigma2` taken for that of the noise.
        """
        frequencies, p = band_centres(_FREQUENCIES), self.order[0]
        columns = [
            2 * variance * arma_spectrum(model[1 : 1 + p], model[1 + p :], frequencies)
            for model, variance in zip(self._models(), self.sigma2.flat, strict=True)
        ]
        index = pd.Index(frequencies, name="frequency")
        return pd.DataFrame(np.column_stack(columns), index, self._index())

    def predict(self, series: SeriesSet, *, na: MissingPolicy = "error") -> Any:
        """Return the likeliest component of each new series.

        Parameters
        ----------
        series : array, DataFrame, list or dict
            A set of series of any lengths; write ``[x]`` for one. They are differenced as the
            fitted ones were.
        na : str, default "error"
            What to do with missing values, as in `diss`.

        Returns
        -------
        Series or ndarray
            Labels as in `clustering`.
        """
        panel = as_panel(series, na, whole_series("arma_mixture"), least=1)
        return _names.by_name(self._posterior(panel).argmax(axis=0) + 1, panel.names)

    def predict_proba(self, series: SeriesSet, *, na: MissingPolicy = "error") -> pd.DataFrame:
        """Return the posterior probabilities of new series.

        Parameters
        ----------
        series, na
            As for `predict`.

        Returns
        -------
        DataFrame
            Laid out as `posterior`.
        """
        panel = as_panel(series, na, whole_series("arma_mixture"), least=1)
        return pd.DataFrame(self._posterior(panel).T, panel.names, self.posterior.columns)

    def summary(self) -> str:
        """Describe the fit, its components, and whatever went wrong.

        Returns
        -------
        str
        """
        p, q = self.order
        model = f"ARIMA({p}, {self.d}, {q})" if self.d else f"ARMA({p}, {q})"
        steps = len(self.trace) - 1
        table = self.coefficients
        rows = table.index.get_level_values("cluster") - 1
        sizes = self.sizes
        table.insert(0, "series", sizes[rows])
        table.insert(1, "weight", self.weights[rows])
        lines = [
            f"Mixture of {self.k} {model} model{'s' * (self.k > 1)}"
            + " with t noise" * (self.df is not None)
            + f" for {sizes.sum():,} series",
            f"Log-likelihood {self.loglik:.2f}, BIC {self.bic:.2f}"
            + f" (the largest of {len(self.fits)} fits; see .fits)" * (len(self.fits) > 1),
            f"EM {'converged' if self.converged else 'stopped short'} "
            f"after {steps} iteration{'s' * (steps != 1)}",
            table.reset_index().to_string(index=False, float_format="{:.4g}".format),
        ]
        lines += [f"Component {label} is empty." for label in self.empty]
        lines += [f"Component {label} has collapsed: it has no noise." for label in self.collapsed]
        return "\n".join(lines)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the spectra of the components; see `plot_spectra`, and `plot_bic` for the fits."""
        return draw("plot_spectra", self, ax=ax)

    def __repr__(self) -> str:
        return self.summary()

    def _models(self) -> FloatArray:
        parts = [self.constant[..., None], self.ar, self.ma]
        return np.concatenate(parts, axis=-1).reshape(self.constant.size, -1)

    def _index(self) -> pd.Index:
        clusters = pd.RangeIndex(1, self.k + 1, name="cluster")
        if self.constant.ndim == 1:
            return clusters
        variables = pd.RangeIndex(self.constant.shape[1], name="variable")
        return pd.MultiIndex.from_product([clusters, variables])

    def _posterior(self, panel: Panel) -> FloatArray:
        variables, (p, q) = self.constant.size // self.k, self.order
        if panel.n_variables != variables:
            raise ValueError(
                f"The mixture was fitted to series of {variables} variable{'s' * (variables > 1)}, "
                f"but {panel.describe(0)} has {panel.n_variables}. Pass a set of series like the "
                "fitted ones; write [x] for one."
            )
        require_length(panel, self.d + self._given + 1, "This mixture")
        channels = make_channels(panel, self.d, self._given)
        kind = Problem if self.df is None else StudentProblem
        problem = kind(residuals_of(channels, p, q), self.k, np.zeros(variables))
        posterior, each = problem.expect(centred_mixture(self, channels))
        if not np.isfinite(each).all():
            raise ValueError(
                f"{panel.describe(int(np.isfinite(each).argmin()))} is so far from every component "
                "that its likelihood is out of range. Is it in the units of the fitted series?"
            )
        return posterior


def centred_mixture(fit: ArmaMixture, channels: Channels) -> Mixture:
    """Return the parameters of a fit as EM holds them: for values less the channels' centres."""
    models, p = fit._models(), fit.order[0]
    models[:, 0] -= (1 - models[:, 1 : 1 + p].sum(axis=1)) * np.tile(channels.centres, fit.k)
    freedom = None if fit.df is None else fit.df.ravel()
    return Mixture(fit.weights, Estimates(models, fit.sigma2.ravel()), freedom)
