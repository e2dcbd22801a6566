"""`features`: the numbers that a measure extracts from each series."""

from typing import Any

import numpy as np
import pandas as pd

from pytsclust.core._typing import MissingPolicy, SeriesSet
from pytsclust.core.input._as_panel import as_panel
from pytsclust.engine._measure import Measure
from pytsclust.engine._method import Method, resolve_method
from pytsclust.engine._prepared import prepare
from pytsclust.engine._registry import all_measures
from pytsclust.engine._requirements import whole_series
from pytsclust.engine._threads import threaded


def features(
    SERIES: SeriesSet,
    METHOD: Method,
    *arguments: Any,
    na: MissingPolicy = "error",
    n_jobs: int | None = None,
    progress: bool | None = None,
    **options: Any,
) -> pd.DataFrame:
    r"""Return the numbers by which a measure describes each series (not in R).

    These are the autocorrelations for ``ACF``, the coefficients for ``AR.PIC``, the ordinates for
    ``RAW.PER``, and so on. Weights and constant factors are included, so that for a Euclidean
    measure the rows :math:`f` give :math:`d(x, y) = \lVert f_x - f_y \rVert`.

    Parameters
    ----------
    SERIES : array_like, DataFrame, list or dict
        One or more series, as for `diss`.
    METHOD : str or pair function
        A measure that describes each series by one vector. The error for any other lists them.
    *arguments, **options
        The measure's options, as for `diss`.
    na, n_jobs, progress
        As for `diss`.

    Returns
    -------
    DataFrame
        A series a **row**, as `kmeans` and scikit-learn expect. The columns count from 1, so for
        autocorrelations they are the lags. Those of ``TRAITS`` are named, and unstandardised.

    References
    ----------
    Caiado, Crato and Peña (2006). A periodogram-based metric for time series classification.
    *Computational Statistics & Data Analysis* 50(10). doi:10.1016/j.csda.2005.04.012

    Examples
    --------
    >>> features({"rise": [1, 2, 3, 4, 5], "zigzag": [1, -1, 1, -1, 0]}, "ACF", lag_max=2)
    ACF        1    2
    rise    0.40 -0.1
    zigzag -0.75  0.5
    """
    measure = resolve_method(METHOD, arguments, options)
    panel = as_panel(SERIES, na, whole_series("features", measure), least=1)
    require_features(measure)
    prepared = prepare(measure, panel, threaded(n_jobs, measure.name, "series", progress))
    rows = prepared.measure.feature_rows(prepared.features)
    if rows is None:
        raise _no_features(measure)
    finite = np.isfinite(rows).all(axis=1)
    if not finite.all():
        raise ValueError(
            f"The {measure.name} features of {panel.describe(int(finite.argmin()))} are not "
            "finite. Its values may be too large or too small for floating point; rescale it."
        )
    if (table := prepared.measure.feature_table(prepared.features)) is not None:
        return table if panel.names is None else table.set_axis(panel.names)
    columns = pd.RangeIndex(1, rows.shape[1] + 1, name=measure.name)
    return pd.DataFrame(rows, index=panel.names, columns=columns, copy=True)


def require_features(measure: Measure[Any]) -> None:
    """Refuse a measure that compares something other than one vector for each series."""
    if not _has_features(type(measure)):
        raise _no_features(measure)


def _no_features(measure: Measure[Any]) -> ValueError:
    measures = all_measures().items()
    others = [name for name, other in measures if _has_features(other) and name != measure.name]
    return ValueError(
        f"{measure.name} does not describe a series by one vector of features. "
        f"These do: {', '.join(others)}."
    )


def _has_features(measure: type[Measure[Any]]) -> bool:
    return measure.feature_rows is not Measure.feature_rows
