"""Good starts and restarts, for crisp and fuzzy clustering alike."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np

from pytsclust.centroids._base import CentroidRule
from pytsclust.centroids._by_name import CentroidKind, choose_rule
from pytsclust.centroids._medoid import Medoid
from pytsclust.centroids._shape import Shape
from pytsclust.clustering._distances import require_no_overflow
from pytsclust.core._checks import REPEATS, Flag, Integer
from pytsclust.core._dist import Dist
from pytsclust.core._panel import Panel
from pytsclust.core._scaling import standardized
from pytsclust.core._spelling import setting
from pytsclust.core._typing import FloatArray, SeriesSet
from pytsclust.core._values import TINY_VALUES, is_tiny
from pytsclust.core._warnings import warn
from pytsclust.core.input._as_panel import as_panel
from pytsclust.core.times._needs import Needs
from pytsclust.engine._measure import Measure
from pytsclust.engine._progress import Progress
from pytsclust.engine._requirements import first_constant, whole_series
from pytsclust.engine._space import Centre, Space
from pytsclust.engine._sweep import Engine

_SAMPLE, _SAMPLE_A_CLUSTER = 2000, 50
_ROUNDING = 1e-13
_PATIENCE = 5


@dataclass(frozen=True)
class Geometry:
    """What distance and centroid mean in one clustering."""

    measure: Measure[Any]
    rule: CentroidRule
    standardize: bool = False

    @classmethod
    def chosen(
        cls, measure: Measure[Any], centroid: CentroidKind, standardize: bool | None
    ) -> Self:
        rule = choose_rule(centroid, measure)
        if standardize is None:
            standardize = isinstance(rule, Shape)
        elif not Flag()("standardize", standardize) and isinstance(rule, Shape):
            raise ValueError(
                f'centroid="shape" gives standardised centroids, so the series must be '
                f"standardised too. Leave out {setting('standardize', False)}, or use another "
                f"centroid."
            )
        return cls(measure, rule, bool(standardize))

    @property
    def needs(self) -> Needs:
        if self.rule.unequal_lengths:
            return whole_series("Clustering around centroids", self.measure)
        return whole_series(f"A pointwise {self.rule.name}", self.measure, unequal_lengths=False)

    def space(self, panel: Panel, engine: Engine) -> Space:
        return Space(self.measure, scaled(panel) if self.standardize else panel, engine)


class Solution(NamedTuple):
    """Where a run ended."""

    centres: list[Centre]
    objective: float
    iterations: int
    converged: bool


Run = Callable[[Space, Sequence[Centre], int, Callable[[], None]], Solution]
"""Takes the series, the first centres, the most iterations, and what to call after each."""


def search(
    space: Space,
    rule: CentroidRule,
    run: Run,
    k: int,
    power: int,
    restarts: int,
    max_iter: int,
    random: np.random.Generator,
) -> Solution:
    """Return the best of `restarts` runs. Many series are sampled for them, and the best goes on.

    `power` is that of the dissimilarities in the objective.
    """
    restarts, max_iter = REPEATS("restarts", restarts), Integer(1)("max_iter", max_iter)
    rule.require_suitable(space.panel)
    trial, size = space, max(_SAMPLE, _SAMPLE_A_CLUSTER * k)
    if isinstance(rule, Medoid):
        space.tabulate()
    elif len(space) > 2 * size:
        trial = space.part(np.sort(random.choice(len(space), size, replace=False)))

    show = space.engine.progress
    found = []
    with Progress(restarts, f"{k} clusters", "starts", show) as bar:
        for _ in range(restarts):
            centres = spread_out(trial, k, power, random)
            found.append(run(trial, centres, max_iter, lambda: bar.advance(0)))
            bar.advance()
    best = min(found, key=lambda solution: solution.objective)
    if trial is not space:
        with Progress(max_iter, f"All {len(space):,} series", "iterations", show) as bar:
            centres = [Centre(centre.values) for centre in best.centres]
            best = run(space, centres, max_iter, bar.advance)
    if not best.converged:
        warn(f"The clusters were still changing after max_iter={max_iter} iterations. Raise it.")
    return best


def spread_out(space: Space, k: int, power: int, random: np.random.Generator) -> list[Centre]:
    """Choose series that lie far apart, by greedy k-means++ (Arthur and Vassilvitskii, 2007)."""
    everyone, tries = np.arange(len(space)), 2 + int(math.log(k))
    chosen: list[int] = []
    costs = np.full(len(space), np.inf)
    candidates = random.integers(len(space), size=1)
    for _ in range(k):
        table = np.minimum(raised(space.between(everyone, candidates), power), costs[:, None])
        best = int(table.sum(axis=0).argmin())
        chosen.append(int(candidates[best]))
        costs = table[:, best]
        costs[chosen] = 0
        shares = costs / costs.sum() if costs.any() else None
        candidates = random.choice(len(space), tries, p=shares)
    return [space.centre_at(position) for position in chosen]


def has_stalled(history: list[float], least_gain: float) -> bool:
    """Whether a run goes in circles, as it can if the centroid does not minimise the measure."""
    earlier = history[1:-_PATIENCE]  # the first centres are series, and not of the kind asked for
    return bool(earlier) and min(history[-_PATIENCE:]) >= min(earlier) * (1 - least_gain)


def raised(distances: FloatArray, power: int) -> FloatArray:
    """Raise to a power. A test statistic may dip below 0 for series that are alike."""
    with np.errstate(over="ignore"):
        costs = np.maximum(distances, 0) ** power
        require_no_overflow(costs.sum())
    return costs


def require_distinct(space: Space, k: int) -> None:
    """Raise unless `k` of the series differ. Call it on suspicion: it compares all with `k`."""
    everyone = np.arange(len(space))
    gaps, reach = np.full(len(space), np.inf), 0.0
    # Where all are copies, rounding is judged by the size of the values.
    floor = (_ROUNDING * min(float(np.abs(space.panel.values).max()), 1)) ** 2
    for count in range(1, k):
        farthest = int(gaps.argmax())
        column = np.abs(space.between(everyone, everyone[[farthest]])[:, 0])
        column[farthest] = 0
        gaps, reach = np.minimum(gaps, column), max(reach, float(column.max()))
        if gaps.max() <= max(_ROUNDING * reach, floor):
            raise too_few_distinct(space, k, count)


def too_few_distinct(space: Space, k: int, count: int) -> ValueError:
    if is_tiny(space.panel.values):
        return ValueError(f"{space.measure.name} cannot tell the series apart. {TINY_VALUES}")
    return ValueError(
        f"{setting('k', k)} is too many: under {space.measure.name} the {len(space):,} series are "
        f"copies of only {count}. Lower k, or use another measure."
    )


def checked_series(series: SeriesSet, na: str, needs: Needs) -> Panel:
    """Validate the series, and refuse a distance matrix in their place."""
    if not isinstance(series, Dist):
        panel = as_panel(series, na, needs)
        square = panel.equal_lengths and panel.values.size == len(panel) ** 2 == len(panel.values)
        if not (square and len(panel) > 3 and _is_distance_matrix(panel.matrix)):
            return panel
    raise TypeError(
        "This is a distance matrix, but centroids need the series themselves. "
        "pam and hclust start from a distance matrix."
    )


def _is_distance_matrix(square: FloatArray) -> bool:
    hollow = not square.diagonal().any() and square.min() >= 0 and square.any()
    return bool(hollow and np.array_equal(square, square.T))


def scaled(panel: Panel) -> Panel:
    """Standardise each series. A constant variable among several becomes 0."""
    if panel.n_variables == 1 and (constant := first_constant(panel)) is not None:
        raise ValueError(
            f"{panel.describe(constant)} is constant, so it has no shape and cannot be "
            "standardised. Leave it out, or cluster the values as they are, as kdba does."
        )
    return standardized(panel)
