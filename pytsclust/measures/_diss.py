"""`diss`: the dissimilarities within a set of series, or between two sets."""

from os import PathLike
from typing import TYPE_CHECKING, Any, Literal, overload

import pandas as pd

from pytsclust.core._dist import Dist
from pytsclust.core._typing import MissingPolicy, SeriesSet
from pytsclust.core.input._as_panel import as_panels
from pytsclust.engine._method import Method, resolve_method
from pytsclust.engine._requirements import needs_of
from pytsclust.engine._tables import compute_tables

if TYPE_CHECKING:
    from pytsclust.measures.forecast._results import ForecastDistances
    from pytsclust.measures.model._ar_mah import MaharajTest


@overload
def diss(
    SERIES: SeriesSet,
    METHOD: Literal["AR.MAH"],
    *arguments: Any,
    against: "SeriesSet | None" = None,
    **options: Any,
) -> "MaharajTest": ...
@overload
def diss(
    SERIES: SeriesSet,
    METHOD: Literal["PRED"],
    *arguments: Any,
    against: "SeriesSet | None" = None,
    **options: Any,
) -> "ForecastDistances": ...
@overload
def diss(
    SERIES: SeriesSet, METHOD: Method, *arguments: Any, against: None = None, **options: Any
) -> Dist: ...
@overload
def diss(
    SERIES: SeriesSet, METHOD: Method, *arguments: Any, against: SeriesSet, **options: Any
) -> pd.DataFrame: ...
def diss(
    SERIES: SeriesSet,
    METHOD: Method,
    *arguments: Any,
    against: "SeriesSet | None" = None,
    na: MissingPolicy = "error",
    n_jobs: int | None = None,
    progress: bool | None = None,
    out: str | PathLike[str] | None = None,
    client: Any = None,
    **options: Any,
) -> Any:
    r"""Compute the distance matrix: the dissimilarity of every two series (R: ``diss``).

    .. math:: d_{ij} = \mathrm{METHOD}(x = \text{series } i,\; y = \text{series } j), \qquad i < j

    Each series is prepared once, however many pairs it is in. The functions for one pair are
    attributes, as in R: ``diss.AR.PIC`` is `diss_AR_PIC`.

    Parameters
    ----------
    SERIES : array_like, DataFrame, list or dict
        A 2-D array has a series a row, a DataFrame a series a column, a list or dict a series an
        item. Names carry over; repeated ones become ``a``, ``a.1``, ...
    METHOD : str or callable
        A measure such as ``"ACF"`` or ``"DTWARP"`` (``pytsclust methods`` lists them), a prefix of
        just one of TSclust's 22, or any function of two series that returns a number.
    *arguments
        The measure's options, in R's order.
    against : array_like, DataFrame, list or dict, optional
        A second set. The result is then a DataFrame with a row for each of `SERIES`, as x, and a
        column for each of these. An option with an entry for each series covers both sets in turn.
    na : {"error", "auto", "overlap", "interpolate", "trim", "trim+interpolate", "drop"}
        What to do about missing values and differing dates: stop; do what suits the measure, and
        say what; compare each pair over the times that both have; fill by straight lines; cut off
        the start and end; cut and then fill; or leave the series out. See :doc:`/dates`.
    n_jobs : int, optional
        Threads: all usable cores by default, -2 for all but one. The result is the same for any
        number. A function of your own runs on several threads only if you give `n_jobs`.
    progress : bool, optional
        By default a bar appears after a second, in a terminal or notebook only.
    out : path, optional
        A ``.npy`` file to fill, in place of memory. The same call resumes a run that was stopped.
    client : dask.distributed.Client, optional
        Compare the pairs on this cluster.
    **options
        The measure's options by name, with ``_`` for R's ``.``.

    Returns
    -------
    Dist
        AR.MAH gives two, as ``.statistic`` and ``.p_value``; PRED gives ``.dist`` and
        ``.densities``.

    References
    ----------
    Montero and Vilar (2014). TSclust: An R package for time series clustering.
    *Journal of Statistical Software* 62(1). doi:10.18637/jss.v062.i01

    Examples
    --------
    >>> series = {"early": [0, 4, 0, 0], "late": [0, 0, 4, 0], "flat": [1, 1, 1, 1]}
    >>> diss(series, "DTWARP")
    Dist of 3 series (DTWARP)
          early  late
    late      0
    flat      9     9
    >>> diss({"new": [0, 3, 0, 0]}, "EUCL", against=series).round(2)
         early  late  flat
    new    1.0   5.0  2.65
    """
    measure = resolve_method(METHOD, arguments, options)
    panel, other = as_panels(SERIES, against, na, needs_of(measure))
    return compute_tables(
        measure, panel, other, n_jobs=n_jobs, progress=progress, out=out, client=client
    ).result
