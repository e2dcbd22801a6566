"""What the estimators share: reading series, and a measure that is fixed when they are fitted."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from sklearn.base import BaseEstimator
from sklearn.utils.validation import check_array, check_is_fitted, validate_data

from pytsclust.core import _names
from pytsclust.core._checks import Choice
from pytsclust.core._dist import Dist
from pytsclust.core._panel import Panel
from pytsclust.core._typing import FloatArray
from pytsclust.core._warnings import warn
from pytsclust.core.input._as_panel import as_panel
from pytsclust.core.input._containers import as_frame, column_names
from pytsclust.core.input._layouts import misreading
from pytsclust.core.input._xarray import from_xarray
from pytsclust.core.times._needs import Needs
from pytsclust.engine._method import Method, resolve_method
from pytsclust.engine._requirements import needs_of, require_suitable
from pytsclust.engine._space import require_common_options
from pytsclust.engine._tables import compute_tables
from pytsclust.measures.forecast._separate import for_any_batch

# Not "drop": every row needs a result.
_POLICIES = Choice("error", "interpolate", "trim", "trim+interpolate", "overlap", "auto")


class MeasureEstimator(BaseEstimator):  # type: ignore[misc]
    """An estimator that compares series by `metric`."""

    metric: Method
    metric_params: dict[str, Any] | None
    na: str
    n_jobs: int | None
    _needs = Needs()  # earlier releases stored none

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = self.na != "error"
        return tags

    def _fit_measure(
        self, X: Any, metric: Method | None = None, needs: Callable[..., Needs] = needs_of
    ) -> Panel:
        """Read the training series, and fix whatever the measure chooses from a whole set."""
        measure = resolve_method(metric or self.metric, (), dict(self.metric_params or {}))
        require_common_options(measure, "use diss(series, METHOD, against=...)")
        self._needs = needs(measure)
        panel = self._read(X, None, measure.least_length)
        require_suitable(measure, panel)
        self._measure = measure.settle(panel)
        self.metric_params_ = {
            option.name: getattr(self._measure, option.name) for option in measure.options()
        }
        return panel

    def _within(self, panel: Panel) -> Dist:
        return compute_tables(self._measure, panel, n_jobs=self._threads).dissimilarities

    def _against(self, X: Any, attribute: str) -> FloatArray:
        """Compare new series with the panel that fitting left in `attribute`."""
        check_is_fitted(self, attribute)
        known = getattr(self, attribute)
        return self._between(self._read(X, known), known)

    def _between(self, panel: Panel, known: Panel) -> FloatArray:
        tables = compute_tables(for_any_batch(self._measure), panel, known, n_jobs=self._threads)
        return tables.dissimilarities.to_numpy(copy=True)

    @property
    def _threads(self) -> int:
        # In scikit-learn None is one thread, so that a parallel search does not overload the cores.
        return 1 if self.n_jobs is None else self.n_jobs

    def _read(self, X: Any, known: Panel | None, least_length: int = 1) -> Panel:
        """Read the training series, or new ones that are to be compared with the `known`."""
        na, reset = _POLICIES("na", self.na), known is None
        rules = {
            "dtype": np.float64,
            "ensure_all_finite": True if na == "error" else "allow-nan",
            "ensure_min_features": least_length,
            "allow_nd": True,
        }
        if (converted := from_xarray(X)) is not X:
            X = converted.to_numpy().T if isinstance(converted, pd.DataFrame) else converted
        table = as_frame(X)
        if isinstance(table, pd.DataFrame) and (doubt := misreading(table, "rows")):
            warn(
                f"{doubt} Each row was taken for a series; if that is meant, pass "
                'to_series(frame, layout="rows").'
            )
        if isinstance(X, Mapping) and not hasattr(X, "tocsr"):  # one sparse format is a dict
            X = list(X.values())
        if isinstance(X, np.ndarray) and X.ndim == 3 and X.shape[1] == 1:  # one channel, time last
            X = X[:, 0]
        if _is_ragged(X) or _holds_frames(X):
            if reset:  # what an earlier fit saw no longer holds
                self.__dict__.pop("n_features_in_", None)
                self.__dict__.pop("feature_names_in_", None)
            series = list(X)
        elif na.startswith("trim") and not reset:
            series = check_array(X, **rules)  # the width is only that of the padding
        else:
            series = validate_data(self, X, reset=reset, **rules)
        panel = as_panel(series, na, self._needs, least=1, like=known)
        if lost := sorted({*range(len(series))} - {*(panel.names or ())}) * (
            len(panel) < len(series)
        ):
            raise ValueError(
                "Every row needs a result, but some have only missing values, or too many: "
                f"{_names.some_of([*map(str, lost)])}. Leave them out of X."
            )
        return replace(panel, names=None, describe=partial(_names.describe, None))


def _is_ragged(X: Any) -> bool:
    if not (isinstance(X, list | tuple) or (isinstance(X, np.ndarray) and X.dtype == object)):
        return False
    return len({_size(row) for row in X}) > 1


def _holds_frames(X: Any) -> bool:
    """Whether the series are frames, whose variables an array would no longer name."""
    return isinstance(X, list | tuple) and any(column_names(row) for row in X)


def _size(row: Any) -> tuple[int, ...] | None:
    if hasattr(row, "shape"):
        return tuple(row.shape)
    return (len(row),) if hasattr(row, "__len__") else None
