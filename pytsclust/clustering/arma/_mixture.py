"""Clustering by a mixture of ARMA models: the public function, its checks and its warnings."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Literal

import numpy as np

from pytsclust.clustering._algorithm import Algorithm, AsAsked, Fit, Task
from pytsclust.clustering._distances import check_k
from pytsclust.clustering.arma._channels import Channels, least_variances, make_channels
from pytsclust.clustering.arma._residuals import Recursive, residuals_of
from pytsclust.clustering.arma._result import ArmaMixture, centred_mixture
from pytsclust.clustering.arma._search import Search, best_by_bic
from pytsclust.clustering.arma._student import heavy_tails
from pytsclust.core._checks import REPEATS, Choice, Integer, Number
from pytsclust.core._memory import require_memory
from pytsclust.core._panel import Panel
from pytsclust.core._pictures import draw
from pytsclust.core._seed import Seed
from pytsclust.core._spelling import setting
from pytsclust.core._typing import FloatArray, MissingPolicy, SeriesSet
from pytsclust.core._warnings import warn
from pytsclust.core.input._as_panel import as_panel
from pytsclust.engine._options import option
from pytsclust.engine._requirements import whole_series
from pytsclust.engine._threads import thread_count, threaded
from pytsclust.rstats._random import generator

_MOST_COMPONENTS = 6  # where k is left open
_NOISES = Choice("gaussian", "t")
_BYTES_A_PAIR = 64  # the tables of an iteration, for each component and channel
_LEAST_SHARED_WORK = 5000  # below this many pairs or values, threads only wait for one another


def arma_mixture(
    series: SeriesSet,
    k: int | Iterable[int],
    order: Sequence[int] | Iterable[Sequence[int]] = (1, 0),
    *,
    d: int = 0,
    noise: Literal["gaussian", "t"] = "gaussian",
    init: Literal["both", "kmeans", "sem"] = "both",
    restarts: int = 10,
    tol: float = 1e-6,
    max_iter: int = 1000,
    seed: Seed = None,
    na: MissingPolicy = "error",
    n_jobs: int | None = None,
    progress: bool | None = None,
) -> ArmaMixture:
    r"""Cluster series by fitting a mixture of ARMA models (not in TSclust).

    With probability :math:`w_j`, a whole series comes from component :math:`j`:

    .. math:: x_t = c_j + \sum_{i=1}^p \phi_{ji} x_{t-i} + \sum_{i=1}^q \theta_{ji} e_{t-i} + e_t,
              \qquad e_t \sim N(0, \sigma_j^2).

    EM maximises the likelihood given the first :math:`p` values of each series, as R's
    ``arima(method="CSS")`` does for one. Levels and noise variances tell clusters apart as much as
    dynamics do; standardise the series first if they should not.

    Among several `k` or orders, the fit with the largest

    .. math:: \mathrm{BIC} = \log L - \tfrac12 V \log N

    is returned, for :math:`V` parameters and :math:`N` series. All orders are then conditional on
    the same values, as many as the largest :math:`p`.

    Parameters
    ----------
    series : array, DataFrame, list or dict
        Lengths may differ. A multivariate series is time by variables; in each component every
        variable has a model of its own, independent of the others.
    k : int or iterable of int
        The number of components, or those to choose among, such as ``range(1, 7)``.
    order : (int, int) or list of them, default (1, 0)
        The orders ``(p, q)`` of the AR and MA parts, or those to choose among.
    d : int, default 0
        How many times to difference the series first.
    noise : {"gaussian", "t"}, default "gaussian"
        With "t", the noise is :math:`\sigma_j` times Student's t, whose degrees of freedom are
        estimated for each component. Use it for heavy tails or outliers, which a Gaussian mixture
        takes for further clusters. It is slower.
    init : {"both", "kmeans", "sem"}, default "both"
        Start from k-means on a fit to each series, from stochastic EM, or from each in turn.
    restarts : int, default 10
        Starts for each `k` and order. Each is run roughly, and the best is run to the end.
    tol : float, default 1e-6
        EM has converged when an iteration adds less than this, per series, to the log-likelihood.
    max_iter : int, default 1000
        The most iterations of EM from one start.
    seed : int or numpy.random.Generator, optional
        By default the draws follow `set_seed`.
    na : str, default "error"
        What to do with missing values, as in `diss`.
    n_jobs : int, optional
        Threads for the restarts; by default all cores. The result does not depend on it.
    progress : bool, optional
        Whether to show a progress bar; by default only for long work in a terminal or notebook.

    Returns
    -------
    ArmaMixture
        With ``.clustering``, ``.posterior``, ``.coefficients``, ``.fits`` and ``.predict``.

    Warns
    -----
    UserWarning
        If a fit stops at `max_iter`, or the chosen one has an empty or a collapsed component, or
        if Gaussian noise was assumed and the residuals have heavy tails.

    See Also
    --------
    plot_bic, plot_spectra, impurity

    References
    ----------
    Xiong and Yeung (2004). Time series clustering with ARMA mixtures. *Pattern Recognition* 37.
    doi:10.1016/j.patcog.2003.12.018

    Examples
    --------
    >>> from pytsclust import simulate
    >>> smooth = simulate.arima(200, ar=0.7, count=5, seed=3)
    >>> rough = simulate.arima(300, ma=-0.5, count=5, seed=2)
    >>> fit = arma_mixture([*smooth, *rough], range(1, 5), order=(1, 1), seed=1)
    >>> fit.k, fit.clustering
    (2, array([1, 1, 1, 1, 1, 2, 2, 2, 2, 2]))
    """
    orders, d = _read_orders(order), Integer(0)("d", d)
    start = Choice("both", "kmeans", "sem")("init", init)
    tails = _NOISES("noise", noise)
    restarts, max_iter = REPEATS("restarts", restarts), Integer(1)("max_iter", max_iter)
    tol, threads = Number(0)("tol", tol), thread_count(n_jobs)
    panel = as_panel(series, na, whole_series("arma_mixture"), least=1)
    sizes = _read_sizes(k, len(panel))
    if len(panel) == 1 and len(orders) > 1:
        raise ValueError(
            "BIC cannot choose an order from one series, because its penalty grows with their "
            "number. Give one order."
        )
    given = max(p for p, _ in orders)
    _require_length(panel, d, given, max(orders, key=sum))
    each_value = tails == "t" or any(q for _, q in orders)
    work = max(sizes) * (panel.values.size if each_value else len(panel))
    if n_jobs is None and work < _LEAST_SHARED_WORK:
        threads = 1
    require_memory(
        _BYTES_A_PAIR * len(panel) * panel.n_variables * (max(sizes) * threads + sum(sizes)),
        f"Fitting up to {max(sizes):,} components to {len(panel):,} series",
        "Use fewer components, or fit a sample of the series and predict the rest.",
    )

    channels = make_channels(panel, d, given)
    floors = least_variances(channels, panel, d)
    entropy = int(generator(seed).integers(2**63))
    workers = threaded(threads, "arma_mixture", "fits", progress)
    search = Search(panel, d, floors, start, restarts, tol, max_iter, entropy, workers, tails)
    fit = best_by_bic(
        [fit for p, q in orders for fit in search.fits(residuals_of(channels, p, q), sizes)]
    )
    _report(fit, panel, max_iter)
    if fit.df is None:
        _check_tails(fit, channels, floors)
    return fit


def _read_sizes(k: Any, n_series: int) -> list[int]:
    several = np.iterable(k) and not isinstance(k, str)
    sizes = sorted({check_k(each, n_series) for each in (k if several else [k])})
    if not sizes:
        raise ValueError("k is empty. Give a number of components, or a range such as range(1, 7).")
    return sizes


def _read_orders(order: Any) -> list[tuple[int, int]]:
    expected = f"order must be a pair (p, q) or a list of pairs, not {order!r}."
    if isinstance(order, str) or not np.iterable(order):
        raise TypeError(f"{expected} AR(2) is (2, 0).")
    # A range can only be one pair, and may be too long to list.
    items: list[Any] = list(order[:4] if isinstance(order, range) else order)
    orders = []
    for item in items if items and all(map(np.iterable, items)) else [items]:
        pair = tuple(item)
        if len(pair) != 2:
            raise ValueError(expected + " Give the order of differencing as d=." * (len(pair) == 3))
        orders.append((Integer(0)("p in order", pair[0]), Integer(0)("q in order", pair[1])))
    return list(dict.fromkeys(orders))


def _require_length(panel: Panel, d: int, given: int, largest: tuple[int, int]) -> None:
    """Insist on more residuals than coefficients, or any series could be fitted exactly."""
    least = d + given + sum(largest) + 2
    if panel.shortest < least:
        raise ValueError(
            f"arma_mixture needs at least {least} values in a series for "
            f"{setting('order', largest)} and d={d}, but "
            f"{panel.describe(int(panel.lengths.argmin()))} has {panel.shortest}. Use a lower "
            f"order, or leave that series out."
        )


def _report(fit: ArmaMixture, panel: Panel, max_iter: int) -> None:
    short = fit.fits[~fit.fits["converged"]]
    if len(short):
        which = "; ".join(
            f"{setting('k', row.k)}, {setting('order', (row.p, row.q))}"
            for row in short.itertuples()
        )
        warn(f"EM stopped short after max_iter={max_iter} iterations for {which}. Raise max_iter.")
    if fit.empty:
        warn(
            f"The series fill only {fit.k - len(fit.empty)} of the {fit.k} components; the rest "
            "are empty. Use a smaller k, or give a range for BIC to choose from."
        )
    for label in fit.collapsed:
        members = np.flatnonzero(np.asarray(fit.clustering) == label)
        others = f" and {len(members) - 1} more" * (len(members) > 1)
        warn(
            f"Component {label} has collapsed: it fits {panel.describe(int(members[0]))}{others} "
            "exactly, so its variance was held at a floor and the likelihood and BIC mean little. "
            "Leave out series that are constant or free of noise"
            + (", or that mostly repeat one value." if fit.df is not None else ".")
        )


def _check_tails(fit: ArmaMixture, channels: Channels, floors: FloatArray) -> None:
    models, labels = centred_mixture(fit, channels).estimates.models, np.asarray(fit.clustering) - 1
    if excess := heavy_tails(Recursive(channels, *fit.order), models, labels, floors):
        warn(
            f"The residuals have heavy tails: their excess kurtosis is {excess:.1f}, and that of "
            "Gaussian noise is 0. A Gaussian mixture then splits series of one process by their "
            'largest values, and BIC finds too many clusters. Use noise="t".'
        )


def _check_order(name: str, order: Any) -> Any:
    orders = _read_orders(order)
    return orders[0] if len(orders) == 1 else orders


@dataclass(frozen=True)
class MixtureOfModels(Algorithm):
    """Model-based clustering with k chosen by BIC, by `arma_mixture`."""

    name = "arma-mixture"
    starts_from = "series"
    method = "AR.PIC"
    takes_method = False
    all_pairs = False
    finds_k = True
    predicts = True
    order: Any = option(
        (1, 0), "P,Q: the AR and MA orders. BIC chooses among several.", _check_order
    )
    restarts: int = option(10, "The number of starts.", REPEATS)
    noise: str = option("gaussian", "The distribution of the noise; t suits heavy tails.", _NOISES)

    def fit(self, task: Task, k: int | None) -> Fit:
        sizes = k or range(1, min(_MOST_COMPONENTS, task.size) + 1)
        found = arma_mixture(task.series[0], sizes, **self.settings, seed=task.seed, **task.running)
        fit = Fit(found.clustering, found, predict=found.predict)
        if k is not None:
            return fit
        best = found.fits.loc[found.fits.groupby("k")["bic"].idxmax()].set_index("k")
        return replace(
            fit,
            k_reason=f"of 1 to {len(best)}, it has the best BIC",
            k_table=best[["p", "q", "bic"]],
            k_plot=partial(draw, "plot_bic", found),
        )

    def described(self, measure: str, fit: Fit) -> str:
        models = "a mixture of ARMA({}, {}) models".format(*fit.result.order)
        return models + " with t noise" * (self.noise == "t")

    def code(self, run: AsAsked, fit: Fit) -> str:
        sizes = run.k or range(1, int(fit.result.fits["k"].max()) + 1)
        return f"{run.on_series('arma_mixture', sizes, **self.settings, seed=run.seed)}.clustering"
