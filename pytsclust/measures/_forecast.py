"""PRED: how far apart two series' forecast densities lie."""

import threading
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from pytsclust._checks import Flag, Integer
from pytsclust._memory import require_memory
from pytsclust._panel import Panel
from pytsclust._typing import FloatArray, IntArray
from pytsclust._warnings import warn_of_flaw
from pytsclust.measures._base import REQUIRED, option
from pytsclust.measures._bootstrap import BURN_IN, KernelAutoregression, transform
from pytsclust.measures._densities import Densities, Density, DensityMeasure, density_of, stacked
from pytsclust.measures._forecast_models import (
    check_model,
    model_forecasts,
    quiet_fitting,
    residual_count,
)
from pytsclust.measures._model_fits import Each
from pytsclust.measures._workers import Workers, each_series
from pytsclust.rstats._discard import discard_indices, discard_normals
from pytsclust.rstats._random import check_seed, generator, stream

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_LEAST_VALUES = 4
_SEED_HELP = "Draw as after set_seed(seed), but leave that stream alone."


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
        from pytsclust.plots._forecast import plot_forecast_densities

        return plot_forecast_densities(self, ax=ax)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> FloatArray:
        raise TypeError("PRED gives dissimilarities and densities. Take .dist.")


class _Turn(NamedTuple):
    """One series' turn at the stream: the random numbers are for `kept` transformed values."""

    series: int
    kept: int


class _Dealer:
    """Makes ``draw(0), draw(1), ...`` in that order, whichever thread asks first.

    Only the draws of tasks under way are held, so memory does not grow with the number of series.
    """

    def __init__(self, draw: Callable[[int], Any]) -> None:
        self._draw, self._next = draw, 0
        self._waiting: dict[int, Any] = {}
        self._lock = threading.Lock()

    def take(self, number: int) -> Any:
        with self._lock:
            while self._next <= number:
                self._waiting[self._next] = self._draw(self._next)
                self._next += 1
            return self._waiting.pop(number)


@dataclass(frozen=True)
class Forecast(DensityMeasure):
    """Area between the bootstrap densities of the forecasts h steps ahead."""

    name = "PRED"
    depends_on_set = True
    zero_for_equal = False
    least_length = _LEAST_VALUES

    h: int = option(REQUIRED, "The horizon: how many steps ahead to forecast.", Integer(1))
    B: int = option(500, "The number of bootstrap forecasts.", Integer(2))
    logarithms: tuple[bool, ...] | None = option(
        None, "For each series, whether to take logarithms.", Each(Flag()), per_series=True
    )
    differences: tuple[int, ...] | None = option(
        None, "For each series, how often to difference it.", Each(Integer(0)), per_series=True
    )
    plot: bool = option(False, "Draw the densities.", Flag())
    models: Sequence[Any] | None = option(
        None,
        'For each series "ets", "arima" or a fitted statsmodels result, to forecast with.',
        Each(check_model),
        per_series=True,
        keyword_only=True,
    )
    seed: int | None = option(None, _SEED_HELP, check_seed, keyword_only=True)
    corrected: bool = option(
        False, "Choose the bandwidths from the data.", Flag(), keyword_only=True
    )

    def prepare(self, panel: Panel, workers: Workers) -> Densities:
        require_memory(48 * self.B * self.h, "Simulating B paths of h steps", "Lower B or h.")
        require_memory(2**14 * len(panel), "Holding the densities", "Use fewer series.")
        if self.models is None:
            return stacked(self._by_kernel_regression(panel, workers))
        if any(self.logarithms or ()) or any(self.differences or ()):
            raise ValueError(
                "With models, PRED takes no logarithms or differences. Leave them to the models."
            )
        return stacked(self._by_models(panel, workers, self.models))

    def _by_kernel_regression(self, panel: Panel, workers: Workers) -> list[Density]:
        logarithms = self.logarithms or (False,) * len(panel)
        differences = self.differences or (0,) * len(panel)
        turns = self._turns(panel, differences)
        source, count = stream(self.seed), self.B * self.h

        def draw(number: int) -> tuple[IntArray, FloatArray]:
            n_residuals = turns[number].kept - 1
            with source.lock:
                if not self.corrected:  # TSclust draws whole series, and never uses them
                    discard_indices(source, n_residuals, self.B * (n_residuals + BURN_IN))
                    discard_normals(source, self.B * (n_residuals + BURN_IN))
                return source.indices(n_residuals, count), source.normal(count)

        dealer, flawed = _Dealer(draw), threading.Event()

        def forecast(number: int) -> Density:
            draws, (index, kept) = dealer.take(number), turns[number]
            series = transform(panel[index], logarithms[index], differences[index], kept)
            values = series.values
            fit = None if self.corrected else KernelAutoregression.fit(values, 1 / series.scale)
            if fit is not None and fit.jitter > 0:
                flawed.set()
            else:  # TSclust stops where its bandwidth is so narrow that no residuals are left
                fit = KernelAutoregression.data_driven(values)
            paths = fit.paths(fit.innovations(*draws).reshape(self.B, self.h))
            return density_of(series.restored(paths))

        order = [turn.series for turn in turns]
        densities = dict(zip(order, each_series(panel.take(order), forecast, workers), strict=True))
        if flawed.is_set():
            warn_of_flaw(
                "PRED smooths with bandwidths of 1 and 2 whatever the data, "
                "so the distance depends on the series' unit."
            )
        return list(densities.values())

    def _turns(self, panel: Panel, differences: Sequence[int]) -> list[_Turn]:
        """List the turns: two by two in TSclust, where an odd last series pairs with the former."""
        lengths = panel.lengths.tolist()
        left = [length - lost for length, lost in zip(lengths, differences, strict=True)]
        if min(left) < _LEAST_VALUES:
            raise ValueError(
                f"PRED needs at least {_LEAST_VALUES} values after differencing, but "
                f"{panel.describe(left.index(min(left)))} has {max(0, min(left))}."
            )
        if self.corrected or len(panel) == 1:
            return [_Turn(*entry) for entry in enumerate(left)]
        turns = []
        for start in range(0, len(panel), 2):
            x = min(start, len(panel) - 2)
            kept = left[x : x + 2]
            if lengths[x] == lengths[x + 1]:
                kept = [min(kept)] * 2
            turns += [_Turn(x, kept[0]), _Turn(x + 1, kept[1])]
        return turns

    def _by_models(self, panel: Panel, workers: Workers, models: Sequence[Any]) -> list[Density]:
        source, count = stream(self.seed), self.B * self.h
        dealer = _Dealer(lambda i: source.indices(residual_count(models[i], panel[i]), count))

        def forecast(index: int) -> Density:
            picks = dealer.take(index).reshape(self.B, self.h)
            period = max(1, round(panel.frequencies[index]))
            return density_of(model_forecasts(models[index], panel[index], period, picks))

        with quiet_fitting(models):
            return each_series(panel, forecast, workers)

    def result(self, tables: Sequence[Any], features: Densities, panel: Panel) -> ForecastDistances:
        [table] = tables
        labels = [*table.index, *table.columns] if hasattr(table, "columns") else panel.names
        result = ForecastDistances(table, list(features.tables), labels)
        if self.plot:
            result.plot()
        return result


@dataclass(frozen=True)
class RefittedForecast(DensityMeasure):
    """PRED with the regression fitted anew to each bootstrap series.

    Every series gets the same random numbers, so a pair's value does not depend on the others.
    """

    name = "distance.PRED"
    is_method = False
    least_length = _LEAST_VALUES

    k: int = option(5, "The horizon: how many steps ahead to forecast.", Integer(1))
    B: int = option(500, "The number of bootstrap forecasts.", Integer(2), keyword_only=True)
    seed: int | None = option(None, _SEED_HELP, check_seed, keyword_only=True)

    def prepare(self, panel: Panel, workers: Workers) -> Densities:
        require_memory(48 * self.B * self.k, "Simulating B paths of k steps", "Lower B or k.")
        [seed] = stream(self.seed).words(1)

        def forecast(index: int) -> Density:
            series = transform(panel[index], False, 0, len(panel[index]))
            fit = KernelAutoregression.data_driven(series.values)
            return density_of(series.restored(fit.refitted_paths(self.B, self.k, generator(seed))))

        return stacked(each_series(panel, forecast, workers))
