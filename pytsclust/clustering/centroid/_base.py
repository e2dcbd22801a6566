"""What the algorithms with centroids share under the `Algorithm` contract."""

from dataclasses import dataclass
from typing import Any, ClassVar

from pytsclust.clustering._algorithm import Algorithm, AsAsked, Fit, Task
from pytsclust.clustering.centroid._result import CentroidPartition
from pytsclust.clustering.centroid._search import Geometry
from pytsclust.core._checks import REPEATS
from pytsclust.core.times._needs import Needs
from pytsclust.engine._measure import Measure
from pytsclust.engine._options import option

WINDOW_HELP = "How many steps a warping path may stray from the diagonal."
CENTROID_HELP = "The kind of centroid; auto takes the one that belongs to the measure."


def fit_of(found: CentroidPartition) -> Fit:
    medoids = None if found.id_med is None else found.id_med[: max(found.clustering)]
    return Fit(found.clustering, found, medoids=medoids, predict=found.predict)


@dataclass(frozen=True)
class AroundCentroids(Algorithm):
    """Its options are keywords of its `function`, which takes a METHOD if the algorithm does."""

    starts_from = "series"
    all_pairs = False
    predicts = True
    function: ClassVar[Any]
    restarts: int = option(10, "The number of starts.", REPEATS)

    def fit(self, task: Task, k: Any) -> Fit:
        panel, measure = task.series
        method = [measure] * self.takes_method
        found = self.function(panel, k, *method, **self.settings, seed=task.seed, **task.running)
        return fit_of(found)

    def needs(self, measure: Measure[Any]) -> Needs:
        return Geometry.chosen(measure, getattr(self, "centroid", "auto"), None).needs

    def code(self, run: AsAsked, fit: Fit) -> str:
        method, options = run.measure_arguments() if self.takes_method else ([], {})
        options |= self.settings | {"seed": run.seed}
        k = fit.result.k
        return f"{run.on_series(self.function.__name__, k, *method, **options)}.clustering"
